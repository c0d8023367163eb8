package combinatorial

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// Bound reports ever better lower bounds on the cost of any plan; the first comes at once.
//
// A trip of capacity Q is at least as long as the round trip to any of its customers, hence
// at least Σ demand/Q × round trip (the radial bound), and at least as long as the shortest
// arcs into its customers. Any convex combination of the two, at the cheapest type for each customer, holds
// too. The fixed costs are shared by demand, or bounded for the fleet as a whole. An optional customer counts for
// no more than its penalty.
func Bound(ctx context.Context, p *problem.Problem, report func(bound float64)) {
	if rules.Unhandled(p, handled) != "" {
		report(0)
		return
	}
	fleet := FleetCost(p)
	report(fleet * (1 - margin))
	trips := RoundTrips(ctx, p)
	report(blendedBound(p, fleet, trips, make([]float64, p.N+1), 1))
	nearest := derive.ShortestArcsInto(ctx, p)
	for _, radial := range []float64{0, 0.5} {
		report(blendedBound(p, fleet, trips, nearest, radial))
	}
}

// blendedBound gives the radial bound the weight radial, and the shortest arcs the rest.
func blendedBound(p *problem.Problem, fleet float64, trips, nearest []float64, radial float64) float64 {
	travel, whole := 0.0, 0.0
	for i := 1; i <= p.N; i++ {
		leastTravel, leastWhole := p.Penalty[i], p.Penalty[i]
		for k := range p.Types {
			if t := &p.Types[k]; t.Max > 0 && t.Serves[i] {
				share := float64(p.Demand[i]) / float64(max(t.Capacity, 1))
				cost := (t.Rate+t.TimeRate*t.Pace)*(radial*share*trips[i]+(1-radial)*min(nearest[i], noRoad)) + t.TimeRate*p.Service[i]
				leastTravel, leastWhole = min(leastTravel, cost), min(leastWhole, cost+share*t.Fixed/float64(t.MaxTrips))
			}
		}
		travel, whole = travel+leastTravel, whole+leastWhole
	}
	return max(fleet+travel, whole) * (1 - margin)
}

// FleetCost bounds the fixed costs, but for rounding: the vehicles that must be used, and then fractions of
// those with the cheapest capacity until all that must be served fits, for the load that makes this dearest.
func FleetCost(p *problem.Problem) (cost float64) {
	if rules.Unhandled(p, handled) != "" {
		return 0
	}
	p = derive.DaysAsTrips(p)
	for _, load := range derive.Loads(p) {
		types := slices.Clone(p.Types)
		for k := range types {
			types[k].Capacity = load.Capacity[k]
		}
		cost = max(cost, costOfCarrying(types, load.Required))
	}
	return cost
}

func costOfCarrying(types []problem.Type, missing int64) (cost float64) {
	// take uses vehicles of a type, and counts in whole numbers so that nothing is left over by rounding.
	take := func(t *problem.Type, vehicles int) {
		cost += float64(vehicles) * t.Fixed
		if t.Capacity > 0 {
			missing -= min(int64(vehicles), missing/t.Capacity+1) * t.Capacity
			missing = max(missing, 0)
		}
	}
	var spare []problem.Type
	for _, t := range types {
		if take(&t, t.Min); t.Max > t.Min && t.Capacity > 0 {
			spare = append(spare, t)
		}
	}
	slices.SortFunc(spare, func(a, b problem.Type) int {
		return cmp.Compare(a.Fixed/float64(a.Capacity), b.Fixed/float64(b.Capacity))
	})
	for _, t := range spare {
		if missing/t.Capacity < int64(t.Max-t.Min) {
			if len(spare) == 1 { // no other vehicle can take the last part load
				missing = (missing + t.Capacity - 1) / t.Capacity * t.Capacity
			}
			return cost + float64(missing)/float64(t.Capacity)*t.Fixed
		}
		take(&t, t.Max-t.Min)
	}
	return cost
}

// LongestDay is how far a vehicle may drive, or +Inf.
func LongestDay(t *problem.Type) float64 {
	if t.Pace == 0 {
		return t.MaxDistance
	}
	return min(t.MaxDistance, t.MaxDuration/t.Pace)
}

// MaxCost is what the fleet costs if every vehicle drives as far as it may. No plan costs more, but for rounding. It is
// +Inf where time or penalties are paid too.
func MaxCost(p *problem.Problem) (cost float64) {
	if p.Optional || derive.PaysForTime(p) {
		return math.Inf(1)
	}
	for _, t := range p.Types {
		if cost += float64(t.Max) * t.Fixed; t.Max > 0 && t.Rate > 0 {
			cost += float64(t.Max) * t.Rate * LongestDay(&t)
		}
	}
	return cost
}
