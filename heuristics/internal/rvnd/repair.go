package rvnd

import (
	"context"
	"math"

	"github.com/fleetbound/fleetbound/problem"
)

// Repair turns a draft into a plan that serves every customer, and moves customers only for as long as it breaks a
// rule. The draft may leave customers out and break any rule but the maximum counts, and is not changed. The plan
// is feasible if the score says so. It is nil if there is no vehicle at all, or ctx ends before all customers are
// placed.
func (s *Search) Repair(ctx context.Context, draft problem.Plan) (problem.Plan, Score) {
	s.done = ctx.Done()
	clear(s.routeOf)
	s.load(draft, nil)
	for place := 1; place <= s.p.N; place++ {
		if s.routeOf[place] == nil && (s.stopped() || !s.insert(place)) {
			return nil, Worst
		}
	}
	for _, r := range s.routes {
		if r.penalty > 0 {
			s.intraDescent(r)
		}
	}
	s.descend(true)
	return s.store(problem.Plan{}), s.score()
}

// insert puts a customer where cost and penalty grow least, if there is any vehicle.
func (s *Search) insert(place int) bool {
	lone := &s.lone
	s.assign(lone, append(s.stopsA[:0], place))
	var into *route
	var best [3]piece
	least := math.Inf(1)
	for _, r := range s.routes {
		if s.overload(r.end().load+s.p.Demand[place]-r.Capacity)-s.overload(r.excess) >= least {
			continue
		}
		at := s.shortestDetour(r, place)
		pieces := [3]piece{r.head(at), lone.head(1), r.tail(at + 1)}
		used := s.join(r.kind, pieces[:])
		if delta := used.cost(r) - r.cost + s.penalty(r, used) - r.penalty; delta < least {
			into, best, least = r, pieces, delta
		}
	}
	if into == nil {
		return false
	}
	s.stopsA = appendPieces(s.stopsA[:0], best[:]...)
	s.assign(into, s.stopsA)
	if into.size() == 1 {
		s.updateFleet()
	}
	return true
}

// shortestDetour returns the visit after which a place lengthens the route least.
func (s *Search) shortestDetour(r *route, place int) int {
	best, least := 0, math.Inf(1)
	for j := 0; j <= r.size(); j++ {
		left, right := &r.visits[j], &r.visits[j+1]
		if detour := s.dist(left.place, place) + s.dist(place, right.place) - (right.length - left.length); detour < least {
			best, least = j, detour
		}
	}
	return best
}
