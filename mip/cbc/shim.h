// A C face for one solve by CBC.
#ifndef FLEETBOUND_CBC_SHIM_H
#define FLEETBOUND_CBC_SHIM_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { FB_CBC_STOPPED, FB_CBC_COMPLETE, FB_CBC_FAILED };

// fb_cbc_solve polls *stop, and reports to the functions below with the handle search.
int fb_cbc_solve(double step, int rows, const double *row_lower, const double *row_upper,
    int columns, const double *lower, const double *upper, const double *cost, const bool *integer,
    const int *start, const int *index, const double *value,
    uintptr_t search, int max_nodes, const int *stop, int *nodes);

// These are the methods of search.Search, exported by cbc.go.
double fb_cbc_cutoff(uintptr_t search);
bool fb_cbc_root(uintptr_t search, double bound);
bool fb_cbc_offer(uintptr_t search, double *values);

#ifdef __cplusplus
}
#endif
#endif
