package sisr

import "math"

const (
	// blinkChance is how often a route's best position is overlooked, so that the same ruin
	// need not lead to the same plan.
	blinkChance = 0.02
	// fewRoutes is the number of routes up to which a customer tries them all. Past it, it
	// tries the ruined routes and those of its nearRoutes nearest neighbours.
	fewRoutes  = 30
	nearRoutes = 20
)

// Positions are ranked as integers: a detour's bits, with the index in place of the last few.
// That makes the scan free of branches. Longer routes are scanned near the customer only.
const (
	indexBits = 7
	longRoute = 1 << indexBits
)

// placement is a way to serve a customer: before visit at of a route, which gets the berth.
// The slot none stands for a new route.
type placement struct {
	slot, at int
	berth
	increase float64
}

// newRoute stands for a route that is not yet opened, and is never changed.
var newRoute = &route{slot: none, berth: nowhere}

// recreate puts back the customers that are out, each where it costs least. It gives up, and
// returns false, once the total is past the ceiling.
func (w *walk) recreate(ceiling float64) bool {
	for _, customer := range w.out {
		best := w.cheapestPlacement(customer, ceiling-w.total)
		if best.kind == none {
			return false
		}
		w.place(customer, best)
	}
	w.out = w.out[:0]
	return true
}

func (w *walk) place(customer int32, where placement) {
	if where.slot == none {
		where.slot = w.idleSlot()
	}
	w.insert(customer, where.slot, where.at, where.berth)
}

// orderOut sorts the customers that are out by a rule drawn at random.
func (w *walk) orderOut() {
	var key []float64
	switch draw := w.rng.below(11); {
	case draw < 4:
		w.rng.shuffle(w.out)
		return
	case draw < 8:
		key = w.largestFirst
	case draw < 10:
		key = w.farthestFirst
	default:
		key = w.nearestFirst
	}
	out := w.out
	for i, customer := range out {
		for ; i > 0 && key[out[i-1]] > key[customer]; i-- {
			out[i] = out[i-1]
		}
		out[i] = customer
	}
}

// cheapestPlacement has the type none if all that it tries cost budget or more.
func (w *walk) cheapestPlacement(customer int32, budget float64) placement {
	best := placement{berth: nowhere, increase: budget}
	for _, slot := range w.touched.slots {
		if w.reloading {
			w.tryTrip(customer, slot, &best)
		} else {
			w.tryRoute(customer, slot, true, &best)
		}
	}
	if len(w.routes) <= fewRoutes || w.desperate {
		w.tryOtherRoutes(customer, &best)
	} else {
		w.tryNearRoutes(customer, &best)
	}
	alone := w.alone[customer]
	for kind := range w.vehicles {
		v := &w.vehicles[kind]
		if v.Fixed+v.Rate*alone.length >= best.increase || !w.available(kind) || !v.Serves[customer] {
			continue
		}
		if price := w.weights.price(v, alone); price < best.increase {
			best = placement{none, 0, spareVehicle(kind), price}
		}
	}
	if w.reloading && w.leastRate*alone.length < best.increase {
		reload := bid{nowhere, best.increase}
		if w.tryHosts(newRoute, customer, alone, &reload); reload.berth != nowhere {
			best = placement{none, 0, reload.berth, reload.price}
		}
	}
	return best
}

func (w *walk) tryOtherRoutes(customer int32, best *placement) {
	demand := w.Demand[customer]
	for slot := range w.routes {
		if r := &w.routes[slot]; w.mayTake(r, demand, best.increase) && !w.touched.has[slot] {
			w.tryRoute(customer, slot, false, best)
		}
	}
}

func (w *walk) tryNearRoutes(customer int32, best *placement) {
	demand, near := w.Demand[customer], w.neighbours[customer]
	w.seen.clear()
	for _, neighbour := range near[:min(len(near), nearRoutes)] {
		slot := int(w.routeOf[neighbour])
		if slot != none && w.mayTake(&w.routes[slot], demand, best.increase) && !w.touched.has[slot] && !w.seen.has[slot] {
			w.seen.add(slot)
			w.tryRoute(customer, slot, false, best)
		}
	}
}

// mayTake is a quick test that the penalty for more load is within the budget.
func (w *walk) mayTake(r *route, demand int64, budget float64) bool {
	return w.weights[loadLimit]*float64(demand-r.room) < budget
}

// tryRoute updates best if the customer is cheaper on this route. With mayRetype, a route
// whose vehicle cannot take the customer may change to another.
func (w *walk) tryRoute(customer int32, slot int, mayRetype bool, best *placement) {
	r := &w.routes[slot]
	if r.kind == none {
		return
	}
	to, v, worth, least := r.berth, &w.vehicles[r.kind], w.worth(r), math.Inf(1)
	grown := r.with(w.Problem, customer, 0)
	if v.Serves[customer] {
		least = w.priceAt(to, r, grown)
	}
	if mayRetype && least > worth && w.used[r.kind] > v.Min {
		for other := range w.vehicles {
			o := &w.vehicles[other]
			if o.Capacity <= v.Capacity && !v.limitsDay && !v.barred || !w.available(other) || !o.Serves[customer] {
				continue
			}
			if price := w.weights.price(o, grown); price < least && w.admits(r, other) {
				to, least = spareVehicle(other), price
			}
		}
	}
	if least-worth >= best.increase {
		return
	}
	at, detour := w.shortestDetour(r, customer)
	grown.length += detour
	if increase := w.priceAt(to, r, grown) - worth; increase < best.increase {
		*best = placement{slot, at, to, increase}
	}
}

// shortestDetour finds the visit before which a customer lengthens a route least.
func (w *walk) shortestDetour(r *route, customer int32) (at int, detour float64) {
	if len(r.visits) > longRoute {
		return w.shortestDetourNearby(r, customer)
	}
	if w.rng.chance(blinkChance) {
		return w.shortestDetourExcept(r, customer, w.bestPosition(r, customer))
	}
	at = w.bestPosition(r, customer)
	return at, w.detour(r, at, customer)
}

func (w *walk) detour(r *route, at int, customer int32) float64 {
	return w.Dist(int(r.before(at)), int(customer)) + w.Dist(int(customer), int(r.visits[at].place)) - r.visits[at].leg
}

func (w *walk) bestPosition(r *route, customer int32) int {
	if w.mirrored == nil {
		at, _ := w.shortestDetourExcept(r, customer, none)
		return at
	}
	row := w.mirrored[int(customer)*(w.N+1):][:w.N+1]
	best, in := int64(math.MaxInt64), w.mirrored[customer]
	for at, v := range r.visits {
		onward := row[v.place]
		bits := int64(math.Float64bits(in + onward - v.leg))
		bits ^= int64(uint64(bits>>63) >> 1) // negative floats are otherwise in reverse order
		best = min(best, bits&^(longRoute-1)|int64(at))
		in = onward
	}
	return int(best & (longRoute - 1))
}

func (w *walk) shortestDetourExcept(r *route, customer int32, skipped int) (best int, shortest float64) {
	shortest = math.Inf(1)
	in := w.Dist(0, int(customer))
	for at, v := range r.visits {
		onward := w.Dist(int(customer), int(v.place))
		if detour := in + onward - v.leg; detour < shortest && at != skipped {
			best, shortest = at, detour
		}
		if in = onward; !w.twoWay {
			in = w.Dist(int(v.place), int(customer))
		}
	}
	return best, shortest
}

// shortestDetourNearby looks only beside the depot and the customer's neighbours.
func (w *walk) shortestDetourNearby(r *route, customer int32) (best int, shortest float64) {
	for _, neighbour := range w.neighbours[customer] {
		w.nearTo[neighbour] = customer
	}
	shortest = math.Inf(1)
	afterNear := true
	for at, v := range r.visits {
		near := w.nearTo[v.place] == customer || v.place == 0
		if near || afterNear {
			if detour := w.detour(r, at, customer); detour < shortest {
				best, shortest = at, detour
			}
		}
		afterNear = near
	}
	return best, shortest
}
