package rvnd

import "math"

// move rebuilds two routes from pieces of themselves and each other.
type move struct {
	a, b       *route
	newA, newB [3]piece
	// delta is the change in cost plus penalty.
	delta float64
}

// emptyPiece fills the places of a move that it does not use.
var emptyPiece = piece{from: 1}

// consider evaluates a move exactly, and keeps it if it is the best so far. As in the paper, two feasible routes
// admit only feasible moves.
func (s *Search) consider(a, b *route, newA, newB [3]piece) {
	usedA, usedB := s.join(a.kind, newA[:]), s.join(b.kind, newB[:])
	before, after := a.penalty+b.penalty, s.penalty(a, usedA)+s.penalty(b, usedB)
	if before == 0 && after > 0 {
		return
	}
	delta := usedA.cost(a) + usedB.cost(b) - a.cost - b.cost + (after - before)
	if delta < s.best.delta {
		s.best = move{a, b, newA, newB, delta}
	}
}

// apply makes the move, and reports whether it gained. It can fail to gain only by rounding, where some distances
// are many orders of magnitude above the others.
func (s *Search) apply(m *move) bool {
	before := m.a.cost + m.a.penalty + m.b.cost + m.b.penalty
	s.stopsA = appendPieces(s.stopsA[:0], m.newA[:]...)
	s.stopsB = appendPieces(s.stopsB[:0], m.newB[:]...)
	s.assign(m.a, s.stopsA)
	s.assign(m.b, s.stopsB)
	return m.a.cost+m.a.penalty+m.b.cost+m.b.penalty < before
}

// transfer screens moves between two routes by the net load that goes from a to b.
type transfer struct {
	// Outside least..most the routes' excess load would grow.
	least, most  int64
	roomA, roomB int64
	penalty      float64
}

func (s *Search) newTransfer(a, b *route) transfer {
	t := transfer{roomA: a.Capacity - a.end().load, roomB: b.Capacity - b.end().load, penalty: a.penalty + b.penalty}
	t.least, t.most = math.MinInt64, math.MaxInt64
	if a.onlyExcess && b.onlyExcess {
		excess := a.excess + b.excess
		t.least, t.most = -t.roomA-excess, t.roomB+excess
	}
	return t
}

// leastPenaltyChange is a lower bound on the change in penalty when a net load is moved.
func (s *Search) leastPenaltyChange(t *transfer, load int64) float64 {
	if t.penalty == 0 {
		return 0
	}
	return s.overload(-load-t.roomA) + s.overload(load-t.roomB) - t.penalty
}

// openingCost is the fixed cost that giving the route a customer adds.
func (r *route) openingCost() float64 {
	if r.size() == 0 {
		return r.Fixed
	}
	return 0
}
