// Package fleetbound solves vehicle routing problems with a mixed fleet, and proves how good
// its plans are.
//
// Describe a problem with package vrp, or read one with package formats, and pass it to [Solve].
// The [Result] has the best plan found and a lower bound that no plan can beat.
// [Check] judges plans from other sources against such a bound.
//
// To write algorithms of your own, start from package problem, and build on the packages heuristics,
// pricing, colgen, formulations and mip.
package fleetbound

// Version is the release of this module.
const Version = "0.1.0"
