// A C face for one solve by lp_solve.
#ifndef FLEETBOUND_LPSOLVE_SHIM_H
#define FLEETBOUND_LPSOLVE_SHIM_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { FB_LPSOLVE_STOPPED, FB_LPSOLVE_COMPLETE, FB_LPSOLVE_FAILED };

// fb_lpsolve_solve polls *stop, and reports to the functions below with the handle search.
int fb_lpsolve_solve(int rows, const double *row_lower, const double *row_upper,
    int columns, const double *lower, const double *upper, const double *cost, const bool *integer,
    const int *start, const int *index, const double *value,
    uintptr_t search, int max_nodes, const int *stop, int *nodes);

// These are the methods of search.Search, exported by lpsolve.go.
double fb_lpsolve_cutoff(uintptr_t search);
bool fb_lpsolve_root(uintptr_t search, double bound);
bool fb_lpsolve_offer(uintptr_t search, double *values);

#ifdef __cplusplus
}
#endif
#endif
