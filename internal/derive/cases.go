// Package derive works things out from a problem: its cases, its parts, a relaxation of its trips, and its shortest paths.
package derive

import (
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// Cases returns problems of which the one with the cheapest plan has p's optimum. Their plans are
// p's, and none has the rule WholeFleetFirst: either no vehicle reloads, or all are used.
func Cases(p *problem.Problem) []*problem.Problem {
	switch {
	case p.WholeFleetFirst:
		return []*problem.Problem{varied(p, func(t *problem.Type) { t.MaxTrips = 1 }), varied(p, func(t *problem.Type) { t.Min = t.Max })}
	case p.MultiTrip:
		return []*problem.Problem{varied(p, func(t *problem.Type) {
			if t.Fixed == 0 && t.Max == p.N && t.Roads.EndsAtStart() { // another vehicle can make each later trip
				t.MaxTrips = 1
			}
		})}
	}
	return []*problem.Problem{p}
}

// DaysAsTrips returns the problem in which a vehicle carries all of its day's loads at once.
// What follows from its capacities alone holds for the days of p.
func DaysAsTrips(p *problem.Problem) *problem.Problem {
	if !p.MultiTrip {
		return p
	}
	return varied(p, func(t *problem.Type) {
		if t.Capacity <= p.TotalDemand/int64(t.MaxTrips) {
			t.Capacity *= int64(t.MaxTrips)
		} else {
			t.Capacity = max(t.Capacity, p.TotalDemand)
		}
		t.MaxTrips = 1
	})
}

// varied returns the problem with each type changed, and without WholeFleetFirst.
func varied(p *problem.Problem, change func(t *problem.Type)) *problem.Problem {
	types := slices.Clone(p.Types)
	for k := range types {
		change(&types[k])
	}
	return p.WithTypes(types)
}
