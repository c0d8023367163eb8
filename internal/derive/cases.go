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
	days := varied(p, func(t *problem.Type) { t.MaxTrips = 1 })
	days.Kinds = slices.Clone(p.Kinds)
	for at := range days.Kinds {
		kind, total := &days.Kinds[at], int64(0)
		for _, amount := range slices.Concat(kind.Demand, kind.Pickup) {
			total += amount
		}
		kind.Capacity = slices.Clone(kind.Capacity)
		for k, capacity := range kind.Capacity {
			if trips := int64(p.Types[k].MaxTrips); capacity <= total/trips {
				kind.Capacity[k] = capacity * trips
			} else {
				kind.Capacity[k] = total
			}
			days.Types[k].Capacity = days.Kinds[0].Capacity[k]
		}
	}
	return days
}

// varied returns the problem with each type changed, and without WholeFleetFirst.
func varied(p *problem.Problem, change func(t *problem.Type)) *problem.Problem {
	types := slices.Clone(p.Types)
	for k := range types {
		change(&types[k])
	}
	return p.WithTypes(types)
}
