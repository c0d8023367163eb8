package kopt

import "math"

// stretch is a route in the making, from the depot to its last customer so far.
type stretch struct {
	last            int
	load            int64
	length, service float64
	// The first count of parts are where its customers stand in the tour. No exchange has more pieces.
	parts [4]piece
	count int
}

// leastCost is the cost of the tour through the pieces, in constant time for each type, if each
// new route could have its first choice of the vehicles at hand. It is +Inf if one has none.
func (t *tour) leastCost(pieces []piece) float64 {
	total := 0.0
	var open stretch
	for _, pc := range pieces {
		firstDepot, lastDepot := t.nodes[pc.from].closed, t.nodes[pc.to].opened
		if firstDepot > pc.to {
			t.extend(&open, pc)
			continue
		}
		head, tail := piece{pc.from, firstDepot - 1, pc.reversed}, piece{lastDepot + 1, pc.to, pc.reversed}
		if pc.reversed {
			head, tail = tail, head
		}
		t.extend(&open, head)
		if total += t.price(&open, pieces) + (t.nodes[lastDepot].cost - t.nodes[firstDepot].cost); math.IsInf(total, 1) {
			break
		}
		open = stretch{}
		t.extend(&open, tail)
	}
	return total
}

// extend drives on through a piece that has no depot.
func (t *tour) extend(s *stretch, pc piece) {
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

// price is the cost of a stretch and its way home, with the cheapest vehicle at hand that fits.
func (t *tour) price(s *stretch, pieces []piece) float64 {
	if s.count == 0 {
		return 0
	}
	length, least := s.length+t.p.Dist(s.last, 0), math.Inf(1)
	for k := range t.p.Types {
		vehicle := &t.p.Types[k]
		cost := vehicle.Fixed + vehicle.Rate*length
		if s.load <= vehicle.Capacity && cost < least && vehicle.FitsDay(length, s.service) && t.allows(s, k) && t.atHand(k, pieces) {
			least = cost
		}
	}
	return least
}

func (t *tour) allows(s *stretch, k int) bool {
	for _, pc := range s.parts[:s.count] {
		if barred := t.barred[k]; barred != nil && barred[pc.to] > barred[pc.from-1] {
			return false
		}
	}
	return true
}

// atHand reports whether a vehicle of type k is spare, or drives a route that the pieces part.
func (t *tour) atHand(k int, pieces []piece) bool {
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
