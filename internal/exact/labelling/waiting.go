package labelling

import "math"

// Where a day's duration is paid, driving and service are costs of the arcs, but waiting is not. A vehicle waits least
// if it is everywhere as late as the deadlines so far allow. A label's earliness is how long before the horizon that
// is. It pays for a wait when it reaches a window that is not yet open even then.
//
// Earliness is a soft resource (Liberatore, Righini and Salani 2011). It has no limit, but a label that has more of it
// may come to wait for that much longer, and dominates another only if it is cheaper by the price of that. Two labels
// that are joined wait for as long as their earlinesses together exceed the horizon.

// earlinessResource takes a copy of the time of day, which lies between first and last.
func earlinessResource(clock resource, vehicleType int, customers []int, first, last float64) *resource {
	// Each route's wait is understated by this many roundings of the horizon, so that the verifier finds it no shorter.
	const roundings = 32
	// The cost leaves the windows' tolerance unused.
	p, in := clock.problem, clock.problem.Instance
	deadlines := []float64{max(first, in.DepotAt(in.Roads(vehicleType).Start).Close())}
	for i := range in.Customers {
		deadlines = append(deadlines, max(first, in.Customers[i].Close()))
	}
	clock.role, clock.limit, clock.windows = earliness, math.Inf(1), newWindows(&clock, customers, first, last, deadlines)
	clock.windows.horizon = (last - first) * (1 + roundings*p.ClockRounding())
	return &clock
}

// earlinessOnArrival is a label's earliness at the end of an arc that takes use, before it meets the window there.
func (r *resource) earlinessOnArrival(early, use float64, d direction, o origin) float64 {
	if o.tail == 0 {
		early = r.windows.firstStart[d]
	} else if o.reload && d == forward {
		early = max(early, r.windows.beforeReload[o.tail])
	}
	return early - use
}

// wait is how long a label of some earliness must wait after an arc.
func (r *resource) wait(early, use float64, d direction, o origin, head int) float64 {
	opening := r.windows.opening[d][head]
	if o.reload && d == backward {
		opening = max(opening, r.windows.beforeReload[head])
	}
	return r.waitBetween(r.earlinessOnArrival(early, use, d, o), opening)
}

// waitBetween is how long a route must wait where two labels are joined, given their earlinesses.
func (r *resource) waitBetween(a, b float64) float64 { return max(0, a+b-r.windows.horizon) }
