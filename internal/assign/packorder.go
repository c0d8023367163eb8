package assign

import (
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// stopsPerWork is how many stops of a day are judged in the time that one unit of work takes.
const stopsPerWork = 3

// sequence is the order of a day's trips. It is empty where that does not matter.
type sequence struct {
	// routes indexes the plan's routes. It is never changed in place.
	routes []int
	// extra is what the day costs beyond its workload, which takes the cheaper way home for every trip and
	// leaves out waiting and reloading. It is the penalty if the day fits only with a further trip.
	extra float64
}

// sequenceOf judges an order of the day's trips, and returns false if no further trip could make it fit.
func (k *packer) sequenceOf(day *packedDay, routes []int) (sequence, bool) {
	route := k.routeOf(day.vehicleType, routes)
	k.spent += 1 + len(route.Stops)/stopsPerWork
	switch t := &k.types[day.vehicleType]; {
	case !k.p.Fits(route):
		return sequence{routes, k.penalty}, !day.closed && k.MayGoOn(route)
	case t.TimeRate != 0:
		return sequence{routes, max(0, k.p.RouteCost(route)-t.Fixed-day.cost(t))}, true
	case k.reloading == k.p:
		return sequence{routes, 0}, true
	}
	return sequence{routes, k.types[day.vehicleType].Rate * max(0, k.p.Length(route)-day.distance)}, true
}

// routeOf joins some of the plan's routes into a day, whose stops the next call overwrites.
func (k *packer) routeOf(vehicleType int, routes []int) problem.Route {
	k.stops = k.stops[:0]
	for _, r := range routes {
		k.stops = problem.AppendTrip(k.stops, k.plan.Routes[r].Customers)
	}
	return problem.Route{Type: vehicleType, Stops: k.stops}
}

// appendPositions appends a placement on a day once for each position of the trip that could lead to a different packing.
func (k *packer) appendPositions(placements []placement, b placement, day packedDay, trip *untypedTrip) []placement {
	before := day.routes
	day.workload = day.plus(trip.on[day.vehicleType])
	for at := len(before); at >= 0; at-- {
		if !k.p.Windows && at > 0 && at < len(before) { // then all that matters is which trip is the last
			continue
		}
		if s, possible := k.sequenceOf(&day, slices.Concat(before[:at], []int{trip.route}, before[at:])); possible {
			there := b
			there.sequence, there.rank = new(s), b.rank+(s.extra-day.extra)
			placements = append(placements, there)
		}
	}
	return placements
}

// order returns the indices of the plan's routes, such that each vehicle's trips in the best packing are in the order
// driven. They keep the plan's order where that is as good. It returns nil if they all do.
func (k *packer) order() []int {
	if !k.isOrdered() {
		return nil
	}
	order := make([]int, len(k.plan.Routes))
	for r := range order {
		order[r] = r
	}
	for _, day := range k.best.days {
		listed := slices.Sorted(slices.Values(day.routes))
		if as, _ := k.sequenceOf(&day, listed); as.extra > day.extra+leastGain(k.best.cost) {
			for at, r := range listed {
				order[r] = day.routes[at]
			}
		}
	}
	if slices.IsSorted(order) {
		return nil
	}
	return order
}
