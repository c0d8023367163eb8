#ifndef FLEETBOUND_CLP_STATE_HPP
#define FLEETBOUND_CLP_STATE_HPP

#include <ClpSimplex.hpp>
#include <vector>

#include "../internal/native/guard.hpp"
#include "shim.h"

// CLP reads a bound beyond this as absent.
constexpr double kNoBound = 1e27;

struct fb_clp {
  ClpSimplex simplex;
  std::vector<double> ray;
  int iterations = 0;
  // A call that was cut off in mid-step leaves a state that nothing can trust, not even the destructor.
  bool broken = false;
};

// A program that could not be made is null.
inline bool usable(const fb_clp *lp) { return lp != nullptr && !lp->broken; }

// change runs work on a usable program, which is broken if work throws or fails an assertion.
template <class Work>
void change(fb_clp *lp, Work work) {
  if (!usable(lp)) return;
  lp->broken = guarded(1, [&] {
    work(lp->simplex);
    return 0;
  });
}

#endif
