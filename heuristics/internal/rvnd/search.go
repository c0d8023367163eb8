// Package rvnd is the local search of Subramanian, Penna, Uchoa and Ochi: a variable
// neighbourhood descent in random order (RVND) over seven inter-route and five intra-route
// neighbourhoods. Each move is priced in constant time, also on asymmetric distances.
//
// A feasible plan stays feasible, as in the paper. With a limited fleet a first one can be hard
// to come by, so a plan may come in with broken rules, at a penalty that the same moves work off.
package rvnd

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/fleetbound/fleetbound/problem"
)

// An inter-route neighbourhood offers its moves between two routes to Search.consider.
type interNeighbourhood struct {
	name string
	scan func(s *Search, a, b *route)
}

const neighbourhoods = 7

var interRoute = [neighbourhoods]interNeighbourhood{
	{"Shift(1,0)", func(s *Search, a, b *route) { s.shift(a, b, 1); s.shift(b, a, 1) }},
	{"Shift(2,0)", func(s *Search, a, b *route) { s.shift(a, b, 2); s.shift(b, a, 2) }},
	{"Swap(1,1)", func(s *Search, a, b *route) { s.swap(a, b, 1, 1) }},
	{"Swap(2,1)", func(s *Search, a, b *route) { s.swap(a, b, 2, 1); s.swap(b, a, 2, 1) }},
	{"Swap(2,2)", func(s *Search, a, b *route) { s.swap(a, b, 2, 2) }},
	{"Cross", func(s *Search, a, b *route) { s.cross(a, b); s.crossReversed(a, b); s.crossReversed(b, a) }},
	{"K-Shift", func(s *Search, a, b *route) { s.kShift(a, b); s.kShift(b, a) }},
}

const everyNeighbourhood = 1<<neighbourhoods - 1

// Score is a plan's cost, and the penalty for the rules that it breaks.
type Score struct{ Cost, Penalty float64 }

// Worst is beaten by the score of any plan.
var Worst = Score{math.Inf(1), math.Inf(1)}

// Feasible reports whether the plan breaks no rule.
func (s Score) Feasible() bool { return s.Penalty == 0 }

// Beats reports whether s is better by more than rounding: by penalty first, then by cost.
func (s Score) Beats(other Score) bool {
	if s.Penalty < other.Penalty*(1-noise) {
		return true
	}
	return s.Penalty <= other.Penalty && s.Cost < other.Cost*(1-noise)
}

// Search is the working memory of a descent, for one goroutine at a time.
type Search struct {
	p      *problem.Problem
	random *rand.Rand
	done   <-chan struct{}
	weights
	matrix     []float64
	stride     int
	restricted bool // some customer does not allow some type

	routes  []*route // the inUse routes with customers, then the spare vehicles
	inUse   int
	used    []int // vehicles by type
	routeOf []*route
	memo    memo
	best    move
	round   int // counts the calls of findMove

	idle           []*route
	lone           route
	stopsA, stopsB []int
}

// New returns a search that draws its order of neighbourhoods from random.
func New(p *problem.Problem, random *rand.Rand) *Search {
	s := &Search{
		p: p, random: random, weights: newWeights(p), matrix: p.Matrix(), stride: p.N + 1,
		used: make([]int, len(p.Types)), routeOf: make([]*route, p.N+1), memo: newMemo(p.N),
		lone: route{Type: &problem.Type{}}, stopsA: make([]int, 0, p.N+1),
	}
	for i := range p.Instance.Customers {
		s.restricted = s.restricted || p.Instance.Customers[i].AllowedTypes != nil
	}
	return s
}

// Improve descends from a plan until no move improves it or ctx ends, and writes the result
// over it. The plan must serve each customer once and keep to the maximum counts.
//
// If the plan is a changed copy of an earlier result, passing that result as settled saves
// searching the routes that are the same, at the same index, in both.
func (s *Search) Improve(ctx context.Context, plan, settled problem.Plan) (problem.Plan, Score) {
	s.done = ctx.Done()
	s.load(plan, settled)
	for _, r := range s.routes {
		// The paper reorders a route only after a move between two. That may never come to a
		// lone route or to customers who allow one type, and a day too long may need none.
		if s.inUse == 1 || s.restricted || r.penalty > 0 {
			s.polish(r)
		}
	}
	s.descend(false)
	return s.store(plan), s.score()
}

// descend is the RVND loop of section 3.1.2.
func (s *Search) descend(brokenOnly bool) {
	for untried := uint8(everyNeighbourhood); untried != 0 && !s.stopped(); {
		n := s.pick(untried)
		if !s.findMove(n, brokenOnly) {
			untried &^= 1 << n
			continue
		}
		a, b := s.best.a, s.best.b
		opens := a.size() == 0 || b.size() == 0
		gained := s.apply(&s.best)
		s.polish(a)
		s.polish(b)
		if opens || a.size() == 0 || b.size() == 0 {
			s.updateFleet()
		}
		if !gained {
			return
		}
		untried = everyNeighbourhood
	}
}

// findMove leaves the best move of neighbourhood n in s.best, and reports whether it improves
// the plan. With brokenOnly it settles for the best move of the first broken route that has one.
func (s *Search) findMove(n int, brokenOnly bool) bool {
	s.round++
	var winner *route
	least := 0.0
	for _, a := range s.routes {
		if brokenOnly && (a.penalty == 0 || winner != nil) {
			continue
		}
		if a.pending&(1<<n) != 0 || a.prospects[n].stale() {
			if !s.survey(n, a) {
				return false
			}
		}
		if delta := a.prospects[n].delta; delta < least {
			winner, least = a, delta
		}
	}
	return winner != nil && s.scan(n, winner, winner.prospects[n].partner) < 0
}

// survey renews a's prospect in neighbourhood n, or returns false if the search is stopped. A
// pair of routes counts for the one that was surveyed first in the round.
func (s *Search) survey(n int, a *route) bool {
	a.surveyed = s.round
	var best prospect
	for _, b := range s.routes {
		if b.surveyed == s.round || a.size()+b.size() == 0 {
			continue
		}
		delta := &s.memo.pair(a, b)[n]
		if *delta == unknown {
			scanned := s.scan(n, a, b)
			if s.stopped() {
				return false
			}
			*delta = scanned
		}
		if *delta < best.delta {
			best = prospect{*delta, b, b.key}
		}
	}
	a.prospects[n] = best
	a.pending &^= 1 << n
	return true
}

// scan leaves the best move of neighbourhood n between two routes in s.best, and returns its
// delta, or 0 if no move improves them.
func (s *Search) scan(n int, a, b *route) float64 {
	s.best.a, s.best.delta = nil, -s.minGain
	if interRoute[n].scan(s, a, b); s.best.a == nil {
		return 0
	}
	return s.best.delta
}

// pick returns the position of a random set bit.
func (s *Search) pick(set uint8) int {
	for range s.random.IntN(bits.OnesCount8(set)) {
		set &= set - 1
	}
	return bits.TrailingZeros8(set)
}

// dist is Problem.Dist, in a form that the compiler inlines.
func (s *Search) dist(from, to int) float64 {
	if s.matrix == nil {
		return s.p.Dist(from, to)
	}
	return s.matrix[from*s.stride+to]
}

func (s *Search) stopped() bool {
	select {
	case <-s.done:
		return true
	default:
		return false
	}
}

// stoppedIn is stopped for use before each pass over a route. Short routes are not worth asking for.
func (s *Search) stoppedIn(r *route) bool {
	const longRoute = 64
	return len(r.visits) > longRoute && s.stopped()
}
