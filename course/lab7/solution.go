//go:build solution

package lab7

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// Next returns the time at which a vehicle of type t starts service at j, if it starts service at i at the given
// time and then drives there. It is +Inf if that is too late. Place 0 is the depot.
func Next(p *problem.Problem, t *problem.Type, i int, start float64, j int) float64 {
	start = max(start+p.Service[i]+t.Roads.Time(i, j), p.Earliest[j])
	if start > p.Latest[j] || j == 0 && start > t.Shift.LatestEnd {
		return math.Inf(1)
	}
	return start
}

// Deadlines returns, for each stop of a feasible route, the latest start of service with which that stop, all later
// ones and the return to the depot are on time.
func Deadlines(p *problem.Problem, r problem.Route) []float64 {
	t, deadlines := &p.Types[r.Type], make([]float64, len(r.Stops))
	j, deadline := 0, t.Shift.LatestEnd
	for at, i := range slices.Backward(r.Stops) {
		deadlines[at] = min(p.Latest[i], deadline-t.Roads.Time(i, j)-p.Service[i])
		j, deadline = i, deadlines[at]
	}
	return deadlines
}

// CanInsert reports whether a feasible route stays on time if customer j is put before the stop of index at, or after
// the last if at is their number. It does not look at the load. It takes constant time, given the route's Starts and Deadlines.
func CanInsert(p *problem.Problem, r problem.Route, starts, deadlines []float64, at, j int) bool {
	t := &p.Types[r.Type]
	before, start := 0, t.Shift.Earliest
	if at > 0 {
		before, start = r.Stops[at-1], starts[at-1]
	}
	after, deadline := 0, t.Shift.LatestEnd
	if at < len(r.Stops) {
		after, deadline = r.Stops[at], deadlines[at]
	}
	start = Next(p, t, j, Next(p, t, before, start, j), after)
	return !math.IsInf(start, 1) && start <= deadline
}

// Dominates reports whether b may be dropped because of a, which has the same type: every way to finish
// b is open to a, and leaves a no dearer.
func Dominates(a, b *Label) bool {
	return a.At == b.At && a.Cost <= b.Cost && a.Load <= b.Load && a.Visited&^b.Visited == 0 && a.Start <= b.Start
}
