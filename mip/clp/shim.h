// A C face for the parts of ClpSimplex that clp.go uses.
#ifndef FLEETBOUND_CLP_SHIM_H
#define FLEETBOUND_CLP_SHIM_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fb_clp fb_clp;

// The first four are the values of mip.Status.
enum { FB_CLP_STOPPED, FB_CLP_OPTIMAL, FB_CLP_INFEASIBLE, FB_CLP_UNBOUNDED, FB_CLP_FAILED };

fb_clp *fb_clp_new(void);
fb_clp *fb_clp_clone(const fb_clp *lp);
void fb_clp_free(fb_clp *lp);

void fb_clp_add_columns(fb_clp *lp, int count, const double *lower, const double *upper, const double *cost,
                        const int *start, const int *index, const double *value);
void fb_clp_add_rows(fb_clp *lp, int count, const double *lower, const double *upper, const int *start,
                     const int *index, const double *value);
void fb_clp_delete_columns(fb_clp *lp, int count, const int *which);
void fb_clp_delete_rows(fb_clp *lp, int count, const int *which);
void fb_clp_set_cost(fb_clp *lp, int column, double cost);
void fb_clp_set_column_bounds(fb_clp *lp, int column, double lower, double upper);
void fb_clp_set_row_bounds(fb_clp *lp, int row, double lower, double upper);

// fb_clp_solve polls *stop at every pivot.
int fb_clp_solve(fb_clp *lp, int dual, int max_iterations, const int *stop);
double fb_clp_objective(const fb_clp *lp);
int fb_clp_iterations(const fb_clp *lp);
const double *fb_clp_values(const fb_clp *lp);
const double *fb_clp_duals(const fb_clp *lp);
const double *fb_clp_reduced_costs(const fb_clp *lp);
// fb_clp_ray is NULL unless the last solve ended with a Farkas certificate.
const double *fb_clp_ray(const fb_clp *lp);

// A status is a value of mip.BasisStatus.
void fb_clp_basis(const fb_clp *lp, unsigned char *rows, unsigned char *columns);
void fb_clp_set_basis(fb_clp *lp, const unsigned char *rows, const unsigned char *columns);

#ifdef __cplusplus
}
#endif
#endif
