//go:build !solution

//nolint:revive // The parameters are unused until the functions are written.
package lab7

import "github.com/fleetbound/fleetbound/problem"

// Next returns the time at which a vehicle of type t starts service at j, if it starts service at i at the given
// time and then drives there. It is +Inf if that is too late. Place 0 is the depot.
func Next(p *problem.Problem, t *problem.Type, i int, start float64, j int) float64 {
	// See p.Service, p.Earliest, p.Latest and t.Roads.Time. The depot closes at t.Shift.LatestEnd, and p.Latest[0] is +Inf.
	return 0
}

// Deadlines returns, for each stop of a feasible route, the latest start of service with which that stop, all later
// ones and the return to the depot are on time.
func Deadlines(p *problem.Problem, r problem.Route) []float64 {
	return nil
}

// CanInsert reports whether a feasible route stays on time if customer j is put before the stop of index at, or after
// the last if at is their number. It does not look at the load. It takes constant time, given the route's Starts and Deadlines.
func CanInsert(p *problem.Problem, r problem.Route, starts, deadlines []float64, at, j int) bool {
	// Before the first stop comes the depot, which the vehicle leaves at p.Types[r.Type].Shift.Earliest.
	return false
}

// Dominates reports whether b may be dropped because of a, which has the same type: every way to finish
// b is open to a, and leaves a no dearer.
func Dominates(a, b *Label) bool {
	return false
}
