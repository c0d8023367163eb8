package sisr

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// typeNoise is the largest fraction by which a new start overrates a type's cost, so that starts differ in their
// fleet mix.
const typeNoise = 0.3

func (an *annealer) load(ctx context.Context, plan problem.Plan) bool {
	an.reset()
	an.penalties = an.strictPenalties
	if len(plan) > 0 {
		an.penalties = an.startPenalties
	}
	for _, day := range plan {
		to := spareVehicle(day.Type)
		for trip := range problem.Trips(day.Stops) {
			to = an.addTrip(trip, to)
		}
	}
	for kind := range an.bias {
		an.bias[kind] = 1 + typeNoise*an.rng.unit()
	}
	var unserved int64
	missing := an.missingByProximity()
	for _, customer := range missing {
		unserved += an.Demand[customer]
	}
	for i, customer := range missing {
		if i%stepsPerCheck == 0 && ctx.Err() != nil {
			return false
		}
		an.place(customer, an.firstPlacement(customer, unserved))
		an.commit()
		unserved -= an.Demand[customer]
	}
	if an.broken == [limitCount]int{} { // no smaller vehicle may spoil a valid plan
		an.penalties = an.strictPenalties
	}
	an.updateAllCosts()
	for slot := range an.routes {
		if slot%stepsPerCheck == 0 && ctx.Err() != nil {
			return false
		}
		an.touch(slot)
		an.retype()
		an.commit()
	}
	for slot := range an.days {
		an.retypeDay(slot)
		an.commit()
	}
	an.fillFromTrips()
	an.commit()
	an.fillMinimumCounts()
	an.updateAllCosts()
	an.violations = an.fleetViolations()
	return true
}

// addTrip adds a trip, without the stops that are no customers, are served already or do not allow its type. If
// its vehicle is of no known type or not available, the trip gets another or is dropped. It returns the vehicle
// for the next trip of the same day.
func (an *annealer) addTrip(trip []int, to vehicleRef) (next vehicleRef) {
	typed := to.kind >= 0 && to.kind < len(an.vehicles) && an.takesTrip(to)
	slot, stops := an.idleSlot(), an.lists[0][:0]
	for _, stop := range trip {
		if stop >= 1 && stop <= an.N && an.routeOf[stop] == none && (!typed || an.vehicles[to.kind].Serves[stop]) {
			stops = append(stops, int32(stop))
			an.routeOf[stop] = int32(slot)
		}
	}
	an.lists[0] = stops
	if len(stops) == 0 {
		return to
	}
	an.rewrite(slot, stops)
	r := &an.routes[slot]
	if typed {
		an.assign(r, to)
		to = r.vehicleRef
	} else {
		an.assign(r, an.cheapestVehicle(r, math.Inf(1)).vehicleRef)
	}
	if r.kind == none {
		an.cut(r, 0, len(stops))
		an.recompute(r)
		an.absent = an.absent[:0]
	}
	an.commit()
	return to
}

// missingByProximity lists the customers on no route in nearest-neighbour order. Inserted in this order, they fill
// one vehicle after another with a compact group.
func (c *chain) missingByProximity() []int32 {
	var chains []int32
	listed := make([]bool, c.N+1)
	left := func(customer int32) bool { return !listed[customer] && c.routeOf[customer] == none }
	starts := append([]int32{c.randomCustomer()}, c.byRemoteness...)
	for _, customer := range starts {
		for back := len(chains); left(customer); back = len(chains) {
			chains, listed[customer] = append(chains, customer), true
			// At a dead end, go on from the latest customer that still has a neighbour left.
			for i := back; i >= max(0, back-closeNeighbours) && !left(customer); i-- {
				if at := slices.IndexFunc(c.neighbours[chains[i]], left); at >= 0 {
					customer = c.neighbours[chains[i]][at]
				}
			}
		}
	}
	return chains
}

// firstPlacement chooses a customer's place in a new plan. It prefers room on a route nearby, then a new route,
// then any route. unserved is the demand that is still to be placed.
func (an *annealer) firstPlacement(customer int32, unserved int64) placement {
	best := an.bestNewRoute(customer, unserved)
	opening := best
	an.tryNearRoutes(customer, &best)
	if best.kind == none || an.wouldBreak(customer, best) || best == opening && len(an.routes) <= fewRoutes {
		an.tryOtherRoutes(customer, &best)
	}
	if best.kind == none { // the penalties have overflowed, so any route that is allowed will do
		slot := slices.IndexFunc(an.routes, func(r route) bool { return r.kind != none && an.vehicles[r.kind].Serves[customer] })
		best = placement{slot: slot, vehicleRef: an.routes[slot].vehicleRef}
	}
	return best
}

// bestNewRoute chooses the vehicle of a new route for a customer, by its cost for each unit of load that it could
// still carry. Only if no spare vehicle fits does the route become a further trip, of the day with the most time
// left. Trips are packed better later, once their lengths are known.
func (an *annealer) bestNewRoute(customer int32, unserved int64) placement {
	best := placement{vehicleRef: noVehicle, increase: math.Inf(1)}
	alone, least, mostTime := an.alone[customer], math.Inf(1), math.Inf(1)
	try := func(b vehicleRef, timeLeft float64) {
		v := &an.vehicles[b.kind]
		if !an.takesTrip(b) || !v.Serves[customer] {
			return
		}
		cost := an.costOn(b, newRoute, alone)
		unit := cost * an.bias[b.kind] / float64(max(1, min(v.Capacity, unserved)))
		if best.kind == none || unit < least || unit == least && timeLeft > mostTime {
			best, least, mostTime = placement{none, 0, b, cost}, unit, timeLeft
		}
	}
	for kind := range an.vehicles {
		try(spareVehicle(kind), math.Inf(1))
	}
	if best.kind != none && !an.wouldBreak(customer, best) {
		return best
	}
	for slot := range an.days {
		if d := &an.days[slot]; d.kind != none {
			try(vehicleRef{d.kind, slot}, an.vehicles[d.kind].timeLeft(d.resources))
		}
	}
	return best
}

func (an *annealer) wouldBreak(customer int32, where placement) bool {
	r, grown := newRoute, an.alone[customer]
	if where.slot != none {
		r = &an.routes[where.slot]
		grown = r.with(an.Problem, customer, an.detour(r, where.at, customer))
	}
	return an.breaksOn(where.vehicleRef, r, grown) != [limitCount]int{}
}

// fillMinimumCounts gives each vehicle that must be used a customer that can be spared.
func (an *annealer) fillMinimumCounts() {
	for kind := range an.vehicles {
		v := &an.vehicles[kind]
		for i := an.N - 1; i >= 0 && an.used[kind] < v.Min; i-- {
			customer := an.byRemoteness[i]
			slot := int(an.routeOf[customer])
			r := &an.routes[slot]
			if !v.Serves[customer] || len(r.customers()) == 1 && an.required(r) {
				continue
			}
			at := r.indexOf(customer)
			an.cut(an.touch(slot), at, at+1)
			an.recompute(r)
			an.open(kind)
			an.commit()
		}
	}
}
