package kopt

import "math"

// partialRoute is a route from the depot to its last customer so far.
type partialRoute struct {
	last            int
	load            int64
	length, service float64
	// parts[:count] are the pieces of the tour that it is made of. No exchange has more than four.
	parts [4]piece
	count int
}

// leastCost returns a lower bound on the cost of the tour through the pieces, in constant time for each type. It
// gives each new route its cheapest available vehicle, even if another route takes the same one. It is +Inf if a
// route has none.
func (t *tour) leastCost(pieces []piece) float64 {
	total := 0.0
	var open partialRoute
	for _, pc := range pieces {
		firstDepot, lastDepot := t.nodes[pc.from].depotAfter, t.nodes[pc.to].depotBefore
		if firstDepot > pc.to {
			t.extend(&open, pc)
			continue
		}
		head, tail := piece{pc.from, firstDepot - 1, pc.reversed}, piece{lastDepot + 1, pc.to, pc.reversed}
		if pc.reversed {
			head, tail = tail, head
		}
		t.extend(&open, head)
		total += t.closedCost(&open, pieces) + (t.nodes[lastDepot].cost - t.nodes[firstDepot].cost)
		if math.IsInf(total, 1) {
			break
		}
		open = partialRoute{}
		t.extend(&open, tail)
	}
	return total
}

// extend appends a piece that has no depot to a partial route.
func (t *tour) extend(s *partialRoute, pc piece) {
	if pc.to < pc.from {
		return
	}
	before, first, last := &t.nodes[pc.from-1], &t.nodes[pc.from], &t.nodes[pc.to]
	s.load += last.load - before.load
	s.service += last.service - before.service
	inside := last.forward - first.forward
	if pc.reversed {
		inside, first, last = last.backward-first.backward, last, first
	}
	s.length += t.p.Dist(s.last, first.place) + inside
	s.last, s.parts[s.count], s.count = last.place, pc, s.count+1
}

// closedCost returns the cost of a partial route and its way home, with the cheapest available vehicle that fits.
func (t *tour) closedCost(s *partialRoute, pieces []piece) float64 {
	if s.count == 0 {
		return 0
	}
	length, least := s.length+t.p.Dist(s.last, 0), math.Inf(1)
	for k := range t.p.Types {
		vehicle := &t.p.Types[k]
		cost := vehicle.Fixed + vehicle.Rate*length
		if s.load <= vehicle.Capacity && cost < least && vehicle.FitsDay(length, s.service) && t.allows(s, k) && t.available(k, pieces) {
			least = cost
		}
	}
	return least
}

func (t *tour) allows(s *partialRoute, k int) bool {
	for _, pc := range s.parts[:s.count] {
		if barred := t.barred[k]; barred != nil && barred[pc.to] > barred[pc.from-1] {
			return false
		}
	}
	return true
}

// available reports whether a vehicle of type k is spare, or drives a route that the exchange cuts.
func (t *tour) available(k int, pieces []piece) bool {
	if t.used[k] < t.p.Types[k].Max {
		return true
	}
	for _, pc := range pieces {
		if r := t.nodes[pc.to].route; r < len(t.plan) && t.plan[r].Type == k {
			return true
		}
	}
	return false
}
