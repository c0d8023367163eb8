package rvnd

import (
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// load sets up the routes of a plan. Those that stand at the same index in optimum are not searched until they
// change.
func (s *Search) load(plan, optimum problem.Plan) {
	for _, r := range s.routes {
		s.retire(r)
	}
	s.routes = s.routes[:0]
	for at, given := range plan {
		r := s.addRoute(given.Type, given.Stops)
		if at < len(optimum) && optimum[at].Type == given.Type && slices.Equal(optimum[at].Stops, given.Stops) {
			r.pending = 0
			clear(r.bestPartners[:])
		}
	}
	s.updateFleet()
}

// retire keeps a route's memory for addRoute to reuse, and makes it stale as any route's best partner.
func (s *Search) retire(r *route) {
	r.key = 0
	s.idle = append(s.idle, r)
}

func (s *Search) addRoute(kind int, stops []int) *route {
	var r *route
	if last := len(s.idle) - 1; last >= 0 {
		r, s.idle = s.idle[last], s.idle[:last]
	} else {
		r = new(route)
	}
	r.kind, r.Type, r.needed = kind, &s.p.Types[kind], false
	s.assign(r, stops)
	s.routes = append(s.routes, r)
	return r
}

// updateFleet leaves one empty route, after the others, for each type that has a vehicle to
// spare. Moving customers into and out of these is how the fleet changes.
func (s *Search) updateFleet() {
	clear(s.used)
	inUse := s.routes[:0]
	for _, r := range s.routes {
		if r.size() == 0 {
			s.retire(r)
			continue
		}
		inUse = append(inUse, r)
		s.used[r.kind]++
	}
	s.routes, s.inUse = inUse, len(inUse)
	for kind, used := range s.used {
		if used < s.p.Types[kind].Max {
			s.addRoute(kind, nil)
		}
	}
	for _, r := range s.routes {
		others := s.used[r.kind] - min(r.size(), 1)
		if needed := others < r.Min; needed != r.needed {
			r.needed = needed
			s.evaluate(r)
		}
	}
}

// score sums the routes, and the vehicles that the minimum counts still ask for.
func (s *Search) score() Score {
	var score Score
	for _, r := range s.routes[:s.inUse] {
		score.Cost += r.cost
		score.Penalty += r.penalty
	}
	for kind, used := range s.used {
		score.Penalty += s.violation * float64(max(s.p.Types[kind].Min-used, 0))
	}
	return score
}

// store writes the routes in use over a plan, reusing its memory.
func (s *Search) store(plan problem.Plan) problem.Plan {
	plan = slices.Grow(plan[:0], s.inUse)[:s.inUse]
	for at, r := range s.routes[:s.inUse] {
		plan[at] = problem.Route{Type: r.kind, Stops: appendPieces(plan[at].Stops[:0], r.head(r.size()))}
	}
	return plan
}
