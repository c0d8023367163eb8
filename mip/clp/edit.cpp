// Building, changing and reading a program.
#include <ClpPackedMatrix.hpp>
#include <ClpDualRowSteepest.hpp>
#include <ClpPrimalColumnSteepest.hpp>
#include <numeric>

#include "state.hpp"

namespace {

// The values of mip.BasisStatus.
enum : unsigned char { kAtLower, kAtUpper, kBasic, kFree };

unsigned char exportStatus(ClpSimplex::Status status) {
  switch (status) {
    case ClpSimplex::basic:
      return kBasic;
    case ClpSimplex::atUpperBound:
      return kAtUpper;
    case ClpSimplex::atLowerBound:
    case ClpSimplex::isFixed:
      return kAtLower;
    default:
      return kFree;
  }
}

// place gives a variable the wanted status, or the nearest that its bounds allow, and moves
// its value there. CLP starts from the values as well as from the statuses.
ClpSimplex::Status place(unsigned char wanted, double lower, double upper, double &value) {
  if (wanted == kBasic) return ClpSimplex::basic;
  const bool hasLower = lower > -kNoBound, hasUpper = upper < kNoBound;
  if (hasUpper && (wanted == kAtUpper || !hasLower)) {
    value = upper;
    return ClpSimplex::atUpperBound;
  }
  value = hasLower ? lower : 0;
  return hasLower ? ClpSimplex::atLowerBound : ClpSimplex::isFree;
}

void placeColumn(ClpSimplex &s, int j, unsigned char wanted) {
  s.setColumnStatus(j, place(wanted, s.columnLower()[j], s.columnUpper()[j], s.primalColumnSolution()[j]));
}

void placeRow(ClpSimplex &s, int i, unsigned char wanted) {
  s.setRowStatus(i, place(wanted, s.rowLower()[i], s.rowUpper()[i], s.primalRowSolution()[i]));
}

// CLP does not grow its matrix for rows or columns that have no entries, and drops its basis
// when the program is emptied.
void fitArrays(ClpSimplex &s) {
  s.clpMatrix()->setDimensions(s.numberRows(), s.numberColumns());
  if (!s.statusExists()) s.createStatus();
}

// On small, degenerate masters the exact pricing rules save pivots. Other
// factorisations, and skipping CLP's checks, gain nothing that stands out from the noise.
void tune(ClpSimplex &s) {
  constexpr int kPerturbAtOnce = 50, kExactDevex = 0, kFullSteepestEdge = 1;
  s.setLogLevel(0);
  s.scaling(0);  // The tolerances then hold for the caller's own numbers.
  s.setPerturbation(kPerturbAtOnce);
  ClpPrimalColumnSteepest primalPricing(kExactDevex);
  s.setPrimalColumnPivotAlgorithm(primalPricing);
  ClpDualRowSteepest dualPricing(kFullSteepestEdge);
  s.setDualRowPivotAlgorithm(dualPricing);
}

// made returns what make does, or null if it fails.
template <class Make>
fb_clp *made(Make make) {
  fb_clp *lp = nullptr;
  const int failed = guarded(1, [&] {
    lp = make();
    return 0;
  });
  return failed ? nullptr : lp;
}

}  // namespace

fb_clp *fb_clp_new(void) {
  fb_clp *lp = made([] { return new fb_clp; });
  change(lp, [](ClpSimplex &s) {
    const CoinBigIndex start = 0;
    s.loadProblem(0, 0, &start, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr);
    tune(s);
  });
  return lp;
}

fb_clp *fb_clp_clone(const fb_clp *lp) {
  return usable(lp) ? made([=] { return new fb_clp(*lp); }) : nullptr;
}

void fb_clp_free(fb_clp *lp) {
  if (!usable(lp)) return;
  guarded(0, [=] {
    delete lp;
    return 0;
  });
}

void fb_clp_add_columns(fb_clp *lp, int count, const double *lower, const double *upper, const double *cost,
                        const int *start, const int *index, const double *value) {
  change(lp, [=](ClpSimplex &s) {
    const int first = s.numberColumns();
    s.addColumns(count, lower, upper, cost, start, index, value);
    fitArrays(s);
    for (int j = first; j < first + count; j++) placeColumn(s, j, kAtLower);
  });
}

void fb_clp_add_rows(fb_clp *lp, int count, const double *lower, const double *upper, const int *start,
                     const int *index, const double *value) {
  change(lp, [=](ClpSimplex &s) {
    const int first = s.numberRows();
    s.addRows(count, lower, upper, start, index, value);
    fitArrays(s);
    for (int i = first; i < first + count; i++) placeRow(s, i, kBasic);
  });
}

void fb_clp_delete_columns(fb_clp *lp, int count, const int *which) {
  change(lp, [=](ClpSimplex &s) { s.deleteColumns(count, which); });
}

void fb_clp_delete_rows(fb_clp *lp, int count, const int *which) {
  change(lp, [=](ClpSimplex &s) { s.deleteRows(count, which); });
}

void fb_clp_set_cost(fb_clp *lp, int column, double cost) {
  change(lp, [=](ClpSimplex &s) { s.setObjectiveCoefficient(column, cost); });
}

void fb_clp_set_column_bounds(fb_clp *lp, int column, double lower, double upper) {
  change(lp, [=](ClpSimplex &s) {
    s.setColumnBounds(column, lower, upper);
    placeColumn(s, column, exportStatus(s.getColumnStatus(column)));
  });
}

void fb_clp_set_row_bounds(fb_clp *lp, int row, double lower, double upper) {
  change(lp, [=](ClpSimplex &s) {
    s.setRowBounds(row, lower, upper);
    placeRow(s, row, exportStatus(s.getRowStatus(row)));
  });
}

// After a stop, CLP's own objective may include its perturbation and its penalties.
double fb_clp_objective(const fb_clp *lp) {
  if (!usable(lp)) return 0;
  const double *cost = lp->simplex.getObjCoefficients();
  return std::inner_product(cost, cost + lp->simplex.numberColumns(), fb_clp_values(lp), 0.0);
}

int fb_clp_iterations(const fb_clp *lp) { return usable(lp) ? lp->iterations : 0; }
const double *fb_clp_values(const fb_clp *lp) { return usable(lp) ? lp->simplex.getColSolution() : nullptr; }
const double *fb_clp_duals(const fb_clp *lp) { return usable(lp) ? lp->simplex.getRowPrice() : nullptr; }
const double *fb_clp_reduced_costs(const fb_clp *lp) { return usable(lp) ? lp->simplex.getReducedCost() : nullptr; }

const double *fb_clp_ray(const fb_clp *lp) {
  const bool current = usable(lp) && !lp->ray.empty() && static_cast<int>(lp->ray.size()) == lp->simplex.numberRows();
  return current ? lp->ray.data() : nullptr;
}

void fb_clp_basis(const fb_clp *lp, unsigned char *rows, unsigned char *columns) {
  if (!usable(lp)) return;
  const ClpSimplex &s = lp->simplex;
  for (int i = 0; i < s.numberRows(); i++) rows[i] = exportStatus(s.getRowStatus(i));
  for (int j = 0; j < s.numberColumns(); j++) columns[j] = exportStatus(s.getColumnStatus(j));
}

void fb_clp_set_basis(fb_clp *lp, const unsigned char *rows, const unsigned char *columns) {
  change(lp, [=](ClpSimplex &s) {
    for (int i = 0; i < s.numberRows(); i++) placeRow(s, i, rows[i]);
    for (int j = 0; j < s.numberColumns(); j++) placeColumn(s, j, columns[j]);
  });
}
