package sisr

import (
	"math"
	"slices"
)

const (
	// Up to fewCustomers, a customer tries every position. Past that, it tries the ruined tours and the positions
	// beside its besideNeighbours nearest neighbours.
	fewCustomers     = 30
	besideNeighbours = 16
)

// insertion is a way to serve a customer: before the node with index at of the tour in slot, which then has the given
// type. The slot none stands for a new tour.
type insertion struct {
	slot, at, kind int
	// reloadBefore and reloadAfter say that a new reload comes with the customer.
	reloadBefore, reloadAfter bool
	increase                  float64
}

// recreate inserts the absent customers, each where it costs least, or leaves out an optional one that costs too much.
// It gives up, and returns false, once the total would pass the ceiling.
func (an *timedAnnealer) recreate(ceiling float64) bool {
	if an.Optional {
		for _, customer := range an.absent {
			ceiling -= an.reserve(customer)
		}
	}
	for _, customer := range an.absent {
		best, optional := insertion{kind: none, increase: ceiling - an.total}, false
		if an.Optional && isOptional(an.Problem, customer) {
			ceiling += an.reserve(customer)
			room, price := ceiling-an.total, an.price(customer)
			best.increase, optional = min(room, an.hope*price), price < room
		}
		for _, slot := range an.touched.slots {
			an.tryTour(customer, slot, &best)
		}
		if an.N <= fewCustomers || an.noFeasibleYet {
			an.tryOtherTours(customer, &best)
		} else {
			an.tryBesideNeighbours(customer, &best)
		}
		for kind := range an.fleet {
			if cost := an.costAlone(customer, kind, best.increase); cost < best.increase {
				best = insertion{slot: none, kind: kind, increase: cost}
			}
		}
		switch {
		case best.kind != none:
			if an.insert(customer, best); optional && best.increase > an.price(customer) {
				an.doubtful = append(an.doubtful, customer)
			}
		case optional:
			an.toggle(customer)
			ceiling += an.Penalty[customer] - an.price(customer)
		default:
			return false
		}
	}
	an.absent = an.absent[:0]
	return true
}

func (an *timedAnnealer) insert(customer int32, where insertion) {
	depot := an.fleet[where.kind].startNode
	switch {
	case where.slot == none:
		an.rewrite(an.idleSlot(), where.kind, []int32{customer})
	case where.reloadBefore:
		an.replace(where.slot, where.kind, where.at, where.at, []int32{depot, customer})
	case where.reloadAfter:
		an.replace(where.slot, where.kind, where.at, where.at, []int32{customer, depot})
	default:
		an.replace(where.slot, where.kind, where.at, where.at, []int32{customer})
	}
}

// costAlone returns the cost of serving a customer by a spare vehicle of a type. It is +Inf if there is none that
// may, and can be if the cost is above the budget.
func (an *timedAnnealer) costAlone(customer int32, kind int, budget float64) float64 {
	v := &an.fleet[kind]
	if v.Fixed >= budget || !an.available(kind) || !v.Serves[customer] {
		return math.Inf(1)
	}
	out, home := v.arc(v.startNode, customer), v.arc(customer, v.endNode)
	if v.Fixed+v.detourRate*(out.distance+home.distance) >= budget {
		return math.Inf(1)
	}
	var day stretch
	day.join(&v.start, out, &an.customers[customer])
	day.join(&day, home, &v.end)
	return v.cost(&day, &an.penalties)
}

func (an *timedAnnealer) tryOtherTours(customer int32, best *insertion) {
	for slot := range an.tours {
		if !an.touched.has[slot] {
			an.tryTour(customer, slot, best)
		}
	}
}

// tryBesideNeighbours tries the positions before and after a customer's nearest neighbours, on the tours that are
// not touched.
func (an *timedAnnealer) tryBesideNeighbours(customer int32, best *insertion) {
	near, stop := an.neighbours[customer], &an.customers[customer]
	for _, neighbour := range near[:min(len(near), besideNeighbours)] {
		slot := int(an.routeOf[neighbour])
		if slot == none || an.touched.has[slot] {
			continue
		}
		t := &an.tours[slot]
		v, at := &an.fleet[t.kind], int(an.position[neighbour])
		least := v.leastCost(t.whole(), stop, &an.penalties) - t.penalisedCost
		if an.costsMore {
			least += an.leastMore(v, t, customer, at, at+1)
		}
		if least < best.increase && v.Serves[customer] {
			an.tryPositions(customer, slot, t.kind, at, at+1, least, best)
		}
	}
}

// leastMore returns what paid time and the cargo add to leastCost, for a customer before the nodes first to last. It
// leaves out the customer's service.
func (s *timedState) leastMore(v *timedVehicle, t *tour, customer int32, first, last int) float64 {
	cost := v.TimeRate * t.whole().work()
	if s.cargo != nil && v.MaxTrips == 1 {
		cost += s.overloadCost(s.overloadWith(v, t, customer, first, last))
	}
	return cost
}

// tryTour updates best if the customer is cheaper on this tour.
func (an *timedAnnealer) tryTour(customer int32, slot int, best *insertion) {
	if t := &an.tours[slot]; t.kind != none {
		if kind, least := an.kindToGrow(slot, customer); least-t.penalisedCost < best.increase {
			an.tryPositions(customer, slot, kind, 1, len(t.nodes)-1, least-t.penalisedCost, best)
		}
	}
}

// tryPositions tries a customer before the nodes first to last of a tour, where it adds at least least. Each position
// passes lower bounds from the windows and from the detour before its stretches are joined.
func (an *timedAnnealer) tryPositions(customer int32, slot, kind, first, last int, least float64, best *insertion) {
	t, v, stop := &an.tours[slot], &an.fleet[kind], &an.customers[customer]
	least += v.TimeRate * stop.busy
	if v.MaxTrips > 1 && t.whole().reloads+1 < v.MaxTrips && kind == t.kind {
		an.tryReloads(customer, slot, first, last, least, best)
	}
	nodes, calls, warpPenalty := t.nodes[:last+1], t.calls[:last+1], an.penalties[dayLimit]
	for first <= last && least+warpPenalty*(stop.earliestEnd-calls[first].tail.latestStart) >= best.increase {
		first++
	}
	into, from := an.distancesAt(v, customer, nodes[first-1:])
	for at := first; at < len(nodes); at++ {
		head, tail := &calls[at-1].head, &calls[at].tail
		if least+warpPenalty*(head.earliestEnd-stop.latestStart) >= best.increase {
			break
		}
		bound := least + v.detourRate*(float64(into[nodes[at-1]])+float64(from[nodes[at]])-calls[at].leg.distance)
		if bound >= best.increase {
			continue
		}
		in, onward := v.arc(nodes[at-1], customer), v.arc(customer, nodes[at])
		arrival := head.earliestEnd + in.time
		late := max(arrival-stop.latestStart, max(arrival+stop.busy, stop.earliestEnd)+onward.time-tail.latestStart, 0)
		if bound+warpPenalty*(head.warp+late+tail.warp) >= best.increase {
			continue
		}
		var day stretch
		day.join(head, in, stop)
		day.join(&day, onward, tail)
		increase := v.cost(&day, &an.penalties) - t.penalisedCost
		if an.cargo != nil && increase < best.increase {
			increase += an.overloadCost(an.overloadWith(v, t, customer, at, at))
		}
		if increase < best.increase && !an.blinks(best) {
			*best = insertion{slot: slot, at: at, kind: kind, increase: increase}
		}
	}
}

// blinks draws whether to skip a position that is the best so far. It never skips the only one.
func (an *timedAnnealer) blinks(best *insertion) bool {
	return an.rng.chance(blinkChance/2) && !math.IsInf(best.increase, 1)
}

// distancesAt returns the distances into a customer and from it, by node. Only those of the given nodes are sure to be set.
func (an *timedAnnealer) distancesAt(v *timedVehicle, customer int32, nodes []int32) (into, from []float32) {
	if v.from != nil {
		return v.into[customer*v.nodes:], v.from[customer*v.nodes:]
	}
	for _, node := range nodes {
		an.into[node], an.from[node] = roundDown(v.measure(node, customer).distance), roundDown(v.measure(customer, node).distance)
	}
	return an.into, an.from
}

// tryReloads is tryPositions for a customer that begins or ends a further trip.
func (an *timedAnnealer) tryReloads(customer int32, slot, from, to int, least float64, best *insertion) {
	t := &an.tours[slot]
	v := &an.fleet[t.kind]
	try := func(at int, first, second int32) {
		detour := v.arc(t.nodes[at-1], first).distance + v.arc(first, second).distance + v.arc(second, t.nodes[at]).distance - t.calls[at].leg.distance
		if least+v.detourRate*detour >= best.increase {
			return
		}
		if increase := an.costWith(t, at, at, []int32{first, second}) - t.penalisedCost; increase < best.increase && !an.blinks(best) {
			*best = insertion{slot, at, t.kind, second == customer, first == customer, increase}
		}
	}
	for at := from; at <= to; at++ {
		if an.isCustomer(t.nodes[at]) {
			try(at, customer, v.startNode)
		}
		if an.isCustomer(t.nodes[at-1]) {
			try(at, v.startNode, customer)
		}
	}
}

// kindToGrow returns the type on which a tour should take a customer, and its leastCost, which is +Inf if there is
// none. A touched tour whose vehicle cannot take the customer may change to a spare one of its class.
func (an *timedAnnealer) kindToGrow(slot int, customer int32) (kind int, least float64) {
	t, stop := &an.tours[slot], &an.customers[customer]
	v, day := &an.fleet[t.kind], t.whole()
	kind, least = t.kind, math.Inf(1)
	if v.Serves[customer] {
		if least = v.leastCost(day, stop, &an.penalties); an.costsMore {
			least += an.leastMore(v, t, customer, 1, len(t.nodes)-1)
		}
	}
	if len(an.fleet) == 1 || least <= t.penalisedCost || !an.touched.has[slot] || an.used[kind] <= v.Min {
		return kind, least
	}
	for other := range an.fleet {
		if o := &an.fleet[other]; o.class == v.class && an.available(other) && o.Serves[customer] && day.reloads < o.MaxTrips {
			cost := o.leastCost(day, stop, &an.penalties)
			if an.costsMore && cost < least {
				cost += an.leastMore(o, t, customer, 1, len(t.nodes)-1)
			}
			if cost < least && an.admits(other, t.stops()) {
				kind, least = other, cost
			}
		}
	}
	return kind, least
}

// admits reports whether a type may serve all customers among some stops.
func (s *timedState) admits(kind int, stops []int32) bool {
	serves := s.fleet[kind].Serves
	return !slices.ContainsFunc(stops, func(stop int32) bool { return s.isCustomer(stop) && !serves[stop] })
}
