package sisr

import "math"

const (
	// blinkChance is the chance of a blink, in which a route's best position is skipped, so that the same ruin
	// need not lead to the same plan.
	blinkChance = 0.02
	// fewRoutes is the number of routes up to which a customer tries them all. Past it, it
	// tries the ruined routes and those of its nearRoutes nearest neighbours.
	fewRoutes  = 30
	nearRoutes = 20
)

// bestPosition compares positions as integers: the bits of the detour, with the position's index in place of the
// last indexBits. That makes its loop free of branches. A route of more than longRoute visits is scanned only near
// the customer.
const (
	indexBits = 7
	longRoute = 1 << indexBits
)

// placement is a way to serve a customer: before the visit with index at of the route in slot, which then has the
// given vehicle. The slot none stands for a new route.
type placement struct {
	slot, at int
	vehicleRef
	increase float64
}

// newRoute stands for a route that is not yet opened, and is never changed.
var newRoute = &route{slot: none, vehicleRef: noVehicle}

// recreate inserts the absent customers, each where it costs least. It gives up, and returns false, once the total
// would pass the ceiling.
func (an *annealer) recreate(ceiling float64) bool {
	for _, customer := range an.absent {
		best := an.cheapestPlacement(customer, ceiling-an.total)
		if best.kind == none {
			return false
		}
		an.place(customer, best)
	}
	an.absent = an.absent[:0]
	return true
}

func (an *annealer) place(customer int32, where placement) {
	if where.slot == none {
		where.slot = an.idleSlot()
	}
	an.insert(customer, where.slot, where.at, where.vehicleRef)
}

// sortAbsent puts the absent customers in one of the orders of insertion, drawn at random.
func (c *chain) sortAbsent() {
	key, absent := c.orders[c.rng.below(len(c.orders))], c.absent
	if key == nil {
		c.rng.shuffle(absent)
		return
	}
	for i, customer := range absent {
		for ; i > 0 && key[absent[i-1]] > key[customer]; i-- {
			absent[i] = absent[i-1]
		}
		absent[i] = customer
	}
}

// cheapestPlacement returns a customer's best placement. Its kind is none if every one tried costs budget or more.
func (an *annealer) cheapestPlacement(customer int32, budget float64) placement {
	best := placement{vehicleRef: noVehicle, increase: budget}
	for _, slot := range an.touched.slots {
		if an.reloading {
			an.tryTrip(customer, slot, &best)
		} else {
			an.tryRoute(customer, slot, true, &best)
		}
	}
	if len(an.routes) <= fewRoutes || an.noFeasibleYet {
		an.tryOtherRoutes(customer, &best)
	} else {
		an.tryNearRoutes(customer, &best)
	}
	alone := an.alone[customer]
	for kind := range an.vehicles {
		v := &an.vehicles[kind]
		if v.Fixed+v.Rate*alone.length >= best.increase || !an.available(kind) || !v.Serves[customer] {
			continue
		}
		if cost := an.penalties.penalisedCost(v, alone); cost < best.increase {
			best = placement{none, 0, spareVehicle(kind), cost}
		}
	}
	if an.reloading && an.leastRate*alone.length < best.increase {
		reload := vehicleOption{noVehicle, best.increase}
		an.tryDays(newRoute, customer, alone, &reload)
		if reload.vehicleRef != noVehicle {
			best = placement{none, 0, reload.vehicleRef, reload.penalisedCost}
		}
	}
	return best
}

func (an *annealer) tryOtherRoutes(customer int32, best *placement) {
	demand := an.Demand[customer]
	for slot := range an.routes {
		if r := &an.routes[slot]; an.mayTake(r, demand, best.increase) && !an.touched.has[slot] {
			an.tryRoute(customer, slot, false, best)
		}
	}
}

func (an *annealer) tryNearRoutes(customer int32, best *placement) {
	demand, near := an.Demand[customer], an.neighbours[customer]
	an.seen.clear()
	for _, neighbour := range near[:min(len(near), nearRoutes)] {
		slot := int(an.routeOf[neighbour])
		if slot != none && an.mayTake(&an.routes[slot], demand, best.increase) && !an.touched.has[slot] && !an.seen.has[slot] {
			an.seen.add(slot)
			an.tryRoute(customer, slot, false, best)
		}
	}
}

// mayTake is a quick test that the penalty for more load is within the budget.
func (an *annealer) mayTake(r *route, demand int64, budget float64) bool {
	return an.penalties[loadLimit]*float64(demand-r.room) < budget
}

// tryRoute updates best if the customer is cheaper on this route. With mayRetype, a route
// whose vehicle cannot take the customer may change to another.
func (an *annealer) tryRoute(customer int32, slot int, mayRetype bool, best *placement) {
	r := &an.routes[slot]
	if r.kind == none {
		return
	}
	to, v, contribution, least := r.vehicleRef, &an.vehicles[r.kind], an.contribution(r), math.Inf(1)
	grown := r.with(an.Problem, customer, 0)
	if v.Serves[customer] {
		least = an.costOn(to, r, grown)
	}
	if mayRetype && least > contribution && an.used[r.kind] > v.Min {
		for other := range an.vehicles {
			o := &an.vehicles[other]
			if o.Capacity <= v.Capacity && !v.limitsDay && !v.barred || !an.available(other) || !o.Serves[customer] {
				continue
			}
			if cost := an.penalties.penalisedCost(o, grown); cost < least && an.admits(r, other) {
				to, least = spareVehicle(other), cost
			}
		}
	}
	if least-contribution >= best.increase {
		return
	}
	at, detour := an.shortestDetour(r, customer)
	grown.length += detour
	if increase := an.costOn(to, r, grown) - contribution; increase < best.increase {
		*best = placement{slot, at, to, increase}
	}
}

// shortestDetour finds the visit before which a customer lengthens a route least.
func (an *annealer) shortestDetour(r *route, customer int32) (at int, detour float64) {
	if len(r.visits) > longRoute {
		return an.shortestDetourNearby(r, customer)
	}
	if an.rng.chance(blinkChance) {
		return an.shortestDetourExcept(r, customer, an.bestPosition(r, customer))
	}
	at = an.bestPosition(r, customer)
	return at, an.detour(r, at, customer)
}

func (an *annealer) detour(r *route, at int, customer int32) float64 {
	return an.Dist(int(r.before(at)), int(customer)) + an.Dist(int(customer), int(r.visits[at].place)) - r.visits[at].leg
}

func (an *annealer) bestPosition(r *route, customer int32) int {
	if an.symmetricMatrix == nil {
		at, _ := an.shortestDetourExcept(r, customer, none)
		return at
	}
	row := an.symmetricMatrix[int(customer)*(an.N+1):][:an.N+1]
	best, in := int64(math.MaxInt64), an.symmetricMatrix[customer]
	for at, v := range r.visits {
		onward := row[v.place]
		bits := int64(math.Float64bits(in + onward - v.leg))
		bits ^= int64(uint64(bits>>63) >> 1) // negative floats are otherwise in reverse order
		best = min(best, bits&^(longRoute-1)|int64(at))
		in = onward
	}
	return int(best & (longRoute - 1))
}

func (an *annealer) shortestDetourExcept(r *route, customer int32, skipped int) (best int, shortest float64) {
	shortest = math.Inf(1)
	in := an.Dist(0, int(customer))
	for at, v := range r.visits {
		onward := an.Dist(int(customer), int(v.place))
		if detour := in + onward - v.leg; detour < shortest && at != skipped {
			best, shortest = at, detour
		}
		in = onward
		if !an.symmetricLegs {
			in = an.Dist(int(v.place), int(customer))
		}
	}
	return best, shortest
}

// shortestDetourNearby looks only beside the depot and the customer's neighbours.
func (an *annealer) shortestDetourNearby(r *route, customer int32) (best int, shortest float64) {
	for _, neighbour := range an.neighbours[customer] {
		an.nearTo[neighbour] = customer
	}
	shortest = math.Inf(1)
	afterNear := true
	for at, v := range r.visits {
		near := an.nearTo[v.place] == customer || v.place == 0
		if near || afterNear {
			if detour := an.detour(r, at, customer); detour < shortest {
				best, shortest = at, detour
			}
		}
		afterNear = near
	}
	return best, shortest
}
