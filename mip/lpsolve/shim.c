#include "shim.h"

#include <math.h>
#include <stdlib.h>

#if __has_include(<lpsolve/lp_lib.h>)
#include <lpsolve/lp_lib.h>
#else
#include <lp_lib.h>
#endif

// A value this near a whole number counts as whole; it is small so that rounding a solution
// does not break a row with large coefficients.
static const double integer_tolerance = 1e-9;

// search_link ties lp_solve's callbacks to the search in Go.
typedef struct {
  uintptr_t search;
  const int *stop;
  int max_nodes;
  double cutoff;
  bool found, refused, stopped;
} search_link;

static double clamp(lprec *lp, double bound) { return fmax(-get_infinite(lp), fmin(bound, get_infinite(lp))); }

static bool load_columns(lprec *lp, int rows, int columns, const double *lower, const double *upper,
                         const double *cost, const bool *integer, const int *start, const int *index,
                         const double *value) {
  // lp_solve counts from 1, and row 0 is the objective.
  int *where = malloc((rows + 1) * sizeof *where);
  double *what = malloc((rows + 1) * sizeof *what);
  bool ok = where != NULL && what != NULL;
  for (int j = 0; ok && j < columns; j++) {
    int count = 1;
    where[0] = 0;
    what[0] = cost[j];
    for (int k = start[j]; k < start[j + 1]; k++, count++) {
      where[count] = index[k] + 1;
      what[count] = value[k];
    }
    ok = add_columnex(lp, count, what, where) && set_bounds(lp, j + 1, clamp(lp, lower[j]), clamp(lp, upper[j])) &&
         set_int(lp, j + 1, integer[j]);
  }
  free(where);
  free(what);
  return ok;
}

static bool load_row(lprec *lp, int row, double lower, double upper) {
  if (lower == upper) return set_constr_type(lp, row, EQ) && set_rh(lp, row, lower);
  if (is_infinite(lp, lower)) return set_constr_type(lp, row, LE) && set_rh(lp, row, upper);
  return set_constr_type(lp, row, GE) && set_rh(lp, row, lower) &&
         (is_infinite(lp, upper) || set_rh_range(lp, row, upper - lower));
}

// on_pivot says whether to stop.
static int __WINAPI on_pivot(lprec *lp, void *handle) {
  search_link *link = handle;
  // lp_solve heeds its bound only while it has no solution. After one, it prunes by that
  // solution's cost less a guessed step, which can skip the optimum. So it forgets each one.
  if (link->found) {
    lp->solutioncount = 0;
    lp->bb_heuristicOF = clamp(lp, link->cutoff);
  }
  link->stopped |= link->refused || __atomic_load_n(link->stop, __ATOMIC_RELAXED) != 0 ||
                   get_total_nodes(lp) > link->max_nodes;
  return link->stopped;
}

// lp_solve may call an unbounded program optimal, with a variable at its infinity.
static bool has_infinite_value(lprec *lp) {
  for (int j = 1; j <= lp->columns; j++) {
    if (fabs(lp->solution[lp->rows + j]) > get_infinite(lp) / 2) return true;
  }
  return false;
}

static void __WINAPI on_message(lprec *lp, void *handle, int message) {
  search_link *link = handle;
  if (link->refused) return;
  if (message == MSG_LPOPTIMAL) {
    lp->bb_deltaOF = 0;
    lp->bb_heuristicOF = clamp(lp, link->cutoff);
    link->refused = has_infinite_value(lp) || !fb_lpsolve_root(link->search, lp->solution[0]);
    return;
  }
  link->refused = !fb_lpsolve_offer(link->search, lp->best_solution + 1 + lp->rows);
  link->cutoff = fb_lpsolve_cutoff(link->search);
  link->found = true;
}

static void configure(lprec *lp, search_link *link) {
  set_mip_gap(lp, TRUE, 0);
  set_mip_gap(lp, FALSE, 0);
  set_bb_depthlimit(lp, 0);
  set_epsint(lp, integer_tolerance);
  // Its perturbations are seeded by the clock.
  set_anti_degen(lp, ANTIDEGEN_NONE);
  // Setting a route to 1 settles far more than setting it to 0.
  set_bb_floorfirst(lp, BRANCH_CEILING);
  // Otherwise it flips or splits columns with low bounds, and reports solutions in those terms.
  set_negrange(lp, -get_infinite(lp));
  put_abortfunc(lp, on_pivot, link);
  put_msgfunc(lp, on_message, link, MSG_LPOPTIMAL | MSG_MILPFEASIBLE | MSG_MILPBETTER | MSG_MILPEQUAL);
}

static int run(lprec *lp, search_link *link) {
  configure(lp, link);
  const int status = solve(lp);
  if (link->stopped || link->refused) return FB_LPSOLVE_STOPPED;
  if (status == INFEASIBLE) return FB_LPSOLVE_COMPLETE;
  // If the cutoff prunes the root, lp_solve goes on to check a solution that it does not have.
  if (status == ACCURACYERROR && lp->int_vars > 0 && !link->found) return FB_LPSOLVE_COMPLETE;
  if (status != OPTIMAL) return FB_LPSOLVE_FAILED;
  // A program without integer columns sends no messages.
  if (lp->int_vars == 0) {
    on_message(lp, link, MSG_LPOPTIMAL);
    on_message(lp, link, MSG_MILPFEASIBLE);
  }
  return FB_LPSOLVE_COMPLETE;
}

int fb_lpsolve_solve(int rows, const double *row_lower, const double *row_upper,
    int columns, const double *lower, const double *upper, const double *cost, const bool *integer,
    const int *start, const int *index, const double *value,
    uintptr_t search, int max_nodes, const int *stop, int *nodes) {
  lprec *lp = make_lp(rows, 0);
  if (lp == NULL) return FB_LPSOLVE_FAILED;
  set_verbose(lp, NEUTRAL);
  bool ok = resize_lp(lp, rows, columns);
  for (int i = 0; ok && i < rows; i++) ok = load_row(lp, i + 1, clamp(lp, row_lower[i]), clamp(lp, row_upper[i]));
  ok = ok && load_columns(lp, rows, columns, lower, upper, cost, integer, start, index, value);

  search_link link = {.search = search, .stop = stop, .max_nodes = max_nodes, .cutoff = fb_lpsolve_cutoff(search)};
  const int outcome = ok ? run(lp, &link) : FB_LPSOLVE_FAILED;
  *nodes = (int)fmin(get_total_nodes(lp), max_nodes);
  delete_lp(lp);
  return outcome;
}
