package labelling

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// With pickups, what is on board falls and rises along a trip. That takes a pair of resources (Dell'Amico, Righini and
// Salani 2006), one that adds up the deliveries and one the pickups. A forward label raises the first to what is on
// board whenever that is more, so it holds the trip's peak so far; each later delivery adds to that peak. A backward
// label does the same with the second. Two labels then fit together if each one's peak and the other's plain sum do,
// which is the usual test on both resources.

// loadSums returns a resource for each load of which a day cannot take all. implied has those that loadsOfTrips makes
// needless, unless one is the main resource.
func loadSums(p *problem.Problem, vehicleType int, customers []int) (sums, implied []*resource) {
	t := &p.Types[vehicleType]
	for _, load := range derive.Loads(p) {
		trips := t.MaxTrips
		if load.IsStops(p) {
			trips = 1
		}
		r := newLoad(p, customers, trips, load.Capacity[vehicleType], load.Amount)
		if r == nil {
			continue
		}
		if sums = append(sums, r); !load.IsStops(p) && (trips > 1 || goesBothWays(&p.Kinds[load.Number/2], customers)) {
			implied = append(implied, r)
		}
	}
	return sums, implied
}

// surrogate returns the mean of the tight loads' shares of their limits, or nil if only one is tight. It is a surrogate
// constraint (Glover 1975): it follows from those limits, and alone it admits far fewer routes than any one of them does.
func surrogate(t *problem.Type, sums []*resource, customers []int) *resource {
	// A load is tight if it calls for this share of the routes that the tightest does.
	const tight, units = 0.7, 1 << 24
	most := 0.0
	for _, r := range sums {
		most = max(most, r.tightness(t, customers))
	}
	sums = slices.DeleteFunc(slices.Clone(sums), func(r *resource) bool { return r.tightness(t, customers) < tight*most })
	if len(sums) < 2 {
		return nil
	}
	mean := &resource{problem: sums[0].problem, atPlace: make([]float64, len(sums[0].atPlace)), limit: units * float64(len(sums)), standsFor: sums}
	for _, r := range sums {
		for i, amount := range r.atPlace {
			mean.atPlace[i] += math.Floor(amount / r.limit * units)
		}
	}
	return mean
}

// loadsOfTrips returns the resources that keep what is on board within the capacities, where no sum over the day does.
func loadsOfTrips(p *problem.Problem, vehicleType int, customers []int) (resources []*resource) {
	reloads := p.Types[vehicleType].MaxTrips > 1
	for at := range p.Kinds {
		kind := &p.Kinds[at]
		paired := goesBothWays(kind, customers)
		r := newLoad(p, customers, 1, kind.Capacity[vehicleType], kind.Demand, kind.Pickup)
		if r == nil || !paired && !reloads {
			continue
		}
		if r.perTrip, resources = reloads, append(resources, r); !paired {
			continue
		}
		pickups := *r
		r.atPlace, pickups.atPlace = inFloats(p, customers, kind.Demand), inFloats(p, customers, kind.Pickup)
		r.partner, pickups.partner, r.peaksIn, pickups.peaksIn = &pickups, r, forward, backward
		resources = append(resources, &pickups)
	}
	return resources
}

// goesBothWays reports whether the customers have both deliveries and pickups of a kind.
func goesBothWays(kind *vrp.Loads, customers []int) bool {
	return kind.Pickup != nil && slices.ContainsFunc(customers, func(i int) bool { return kind.Pickup[i] > 0 }) &&
		slices.ContainsFunc(customers, func(i int) bool { return kind.Demand[i] > 0 })
}

// newLoad returns the resource that limits the sum of some amounts to trips × capacity, or nil if all of them fit in that.
func newLoad(p *problem.Problem, customers []int, trips int, capacity int64, amounts ...[]int64) *resource {
	total := int64(0)
	for _, amount := range amounts {
		for at := 0; amount != nil && at < len(customers); at++ {
			total += amount[customers[at]]
		}
	}
	if total == 0 || (total-1)/int64(trips) < capacity {
		return nil
	}
	r := &resource{problem: p, atPlace: inFloats(p, customers, amounts...), limit: float64(trips) * float64(capacity)}
	if r.limit > exactFloats {
		r.limit *= 1 + sumTolerance
	}
	return r
}

// inFloats adds up some amounts by place. Any of them may be nil.
func inFloats(p *problem.Problem, customers []int, amounts ...[]int64) []float64 {
	atPlace := make([]float64, p.N+1)
	for _, amount := range amounts {
		for at := 0; amount != nil && at < len(customers); at++ {
			atPlace[customers[at]] += float64(amount[customers[at]])
		}
	}
	return atPlace
}

// peakAfter is resource.after for the one of a pair that holds the peak, on an arc with no reload. On the arc, the
// vehicle has on board the partner's sum up to the end of the tail, and this one's from the head on.
func (r *resource) peakAfter(used []float64, at int, use float64, o origin, head int) float64 {
	partner := at + 1 - 2*int(r.peaksIn)
	return max(used[at]+use, used[partner]+(r.partner.atPlace[o.tail]+r.atPlace[head])/2)
}

// HasExactLoads reports whether labelling adds up a trip's load with no rounding. If not, it may admit a trip that is
// very slightly overloaded.
func HasExactLoads(p *problem.Problem) bool {
	return !slices.ContainsFunc(derive.Loads(p), func(load derive.Load) bool {
		return slices.ContainsFunc(load.Capacity, func(capacity int64) bool { return capacity > exactFloats && capacity < load.Total })
	})
}
