package sisr

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// typeNoise is the most by which a fresh start overrates a type's cost, so that starts differ
// in their fleet mix.
const typeNoise = 0.3

// load makes the walk's state from any plan, even an empty one: it keeps what is usable and
// inserts the other customers. It returns false if ctx ends first.
func (w *walk) load(ctx context.Context, plan problem.Plan) bool {
	w.reset()
	w.weights = w.strictWeights
	if len(plan) > 0 {
		w.weights = w.startWeights
	}
	for _, day := range plan {
		to := spareVehicle(day.Type)
		for trip := range problem.Trips(day.Stops) {
			to = w.adopt(trip, to)
		}
	}
	for kind := range w.bias {
		w.bias[kind] = 1 + typeNoise*w.rng.unit()
	}
	var unserved int64
	missing := w.missingInChains()
	for _, customer := range missing {
		unserved += w.Demand[customer]
	}
	for i, customer := range missing {
		if i%stepsPerCheck == 0 && ctx.Err() != nil {
			return false
		}
		w.place(customer, w.firstPlacement(customer, unserved))
		w.commit()
		unserved -= w.Demand[customer]
	}
	if w.broken == [limitCount]int{} { // no smaller vehicle may spoil a valid plan
		w.weights = w.strictWeights
	}
	w.repriceAll()
	for slot := range w.routes {
		if slot%stepsPerCheck == 0 && ctx.Err() != nil {
			return false
		}
		w.touch(slot)
		w.retype()
		w.commit()
	}
	for slot := range w.days {
		w.retypeDay(slot)
		w.commit()
	}
	w.staff()
	w.commit()
	w.fillMinimumCounts()
	w.repriceAll()
	w.faults = w.fleetFaults()
	return true
}

// adopt adds a trip, less the stops that are no customers, are served already or do not allow
// its type. If its berth is of no known type or taken, it gets another or is dropped. It returns
// the berth for the next trip of the same day.
func (w *walk) adopt(trip []int, to berth) (next berth) {
	typed := to.kind >= 0 && to.kind < len(w.vehicles) && w.vacant(to)
	slot, stops := w.idleSlot(), w.lists[0][:0]
	for _, stop := range trip {
		if stop >= 1 && stop <= w.N && w.routeOf[stop] == none && (!typed || w.vehicles[to.kind].Serves[stop]) {
			stops = append(stops, int32(stop))
			w.routeOf[stop] = int32(slot)
		}
	}
	if w.lists[0] = stops; len(stops) == 0 {
		return to
	}
	w.rewrite(slot, stops)
	r := &w.routes[slot]
	if typed {
		w.assign(r, to)
		to = r.berth
	} else if w.assign(r, w.cheapestBerth(r, math.Inf(1)).berth); r.kind == none {
		w.cut(r, 0, len(stops))
		w.tally(r)
		w.out = w.out[:0]
	}
	w.commit()
	return to
}

// missingInChains lists the customers on no route so that each is followed by its nearest
// one left. Inserted in this order they fill one vehicle after another with a compact group.
func (w *walk) missingInChains() []int32 {
	var chains []int32
	listed := make([]bool, w.N+1)
	left := func(customer int32) bool { return !listed[customer] && w.routeOf[customer] == none }
	starts := append([]int32{w.randomCustomer()}, w.byRemoteness...)
	for _, customer := range starts {
		for back := len(chains); left(customer); back = len(chains) {
			chains, listed[customer] = append(chains, customer), true
			// At a dead end, go on from the latest customer that still has a neighbour left.
			for i := back; i >= max(0, back-closeNeighbours) && !left(customer); i-- {
				if at := slices.IndexFunc(w.neighbours[chains[i]], left); at >= 0 {
					customer = w.neighbours[chains[i]][at]
				}
			}
		}
	}
	return chains
}

// firstPlacement prefers room on a route nearby, then a new route, then any route.
func (w *walk) firstPlacement(customer int32, unserved int64) placement {
	best := w.opening(customer, unserved)
	opening := best
	w.tryNearRoutes(customer, &best)
	if best.kind == none || w.wouldBreak(customer, best) || best == opening && len(w.routes) <= fewRoutes {
		w.tryOtherRoutes(customer, &best)
	}
	if best.kind == none { // the penalties have overflowed, so any route that is allowed will do
		slot := slices.IndexFunc(w.routes, func(r route) bool { return r.kind != none && w.vehicles[r.kind].Serves[customer] })
		best = placement{slot: slot, berth: w.routes[slot].berth}
	}
	return best
}

// opening chooses a new route for a customer. With the cost spread over what a vehicle can
// carry, that need not be the smallest. Only where no spare vehicle will do is it a further trip,
// of the day with the most time left: trips are packed better once their lengths are known.
func (w *walk) opening(customer int32, unserved int64) placement {
	best := placement{berth: nowhere, increase: math.Inf(1)}
	alone, least, mostTime := w.alone[customer], math.Inf(1), math.Inf(1)
	try := func(b berth, timeLeft float64) {
		v := &w.vehicles[b.kind]
		if !w.vacant(b) || !v.Serves[customer] {
			return
		}
		price := w.priceAt(b, newRoute, alone)
		unit := price * w.bias[b.kind] / float64(max(1, min(v.Capacity, unserved)))
		if best.kind == none || unit < least || unit == least && timeLeft > mostTime {
			best, least, mostTime = placement{none, 0, b, price}, unit, timeLeft
		}
	}
	for kind := range w.vehicles {
		try(spareVehicle(kind), math.Inf(1))
	}
	if best.kind != none && !w.wouldBreak(customer, best) {
		return best
	}
	for slot := range w.days {
		if d := &w.days[slot]; d.kind != none {
			try(berth{d.kind, slot}, w.vehicles[d.kind].timeLeft(d.resources))
		}
	}
	return best
}

func (w *walk) wouldBreak(customer int32, where placement) bool {
	r, grown := newRoute, w.alone[customer]
	if where.slot != none {
		r = &w.routes[where.slot]
		grown = r.with(w.Problem, customer, w.detour(r, where.at, customer))
	}
	return w.breaksAt(where.berth, r, grown) != [limitCount]int{}
}

// fillMinimumCounts gives each vehicle that must be used a customer that can be spared.
func (w *walk) fillMinimumCounts() {
	for kind := range w.vehicles {
		v := &w.vehicles[kind]
		for i := w.N - 1; i >= 0 && w.used[kind] < v.Min; i-- {
			customer := w.byRemoteness[i]
			slot := int(w.routeOf[customer])
			r := &w.routes[slot]
			if !v.Serves[customer] || len(r.customers()) == 1 && w.required(r) {
				continue
			}
			at := r.indexOf(customer)
			w.cut(w.touch(slot), at, at+1)
			w.tally(r)
			w.open(kind)
			w.commit()
		}
	}
}
