// Package rvnd is the local search of Subramanian, Penna, Uchoa and Ochi: a variable
// neighbourhood descent in random order (RVND) over seven inter-route and five intra-route
// neighbourhoods. Each move is evaluated in constant time, also on asymmetric distances.
//
// A feasible plan stays feasible, as in the paper. With a limited fleet a first one can be hard to find, so the
// search also accepts a plan that breaks rules. It charges a penalty for them, which the same moves reduce.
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

// Improve descends from a plan until no move improves it or ctx ends, and writes the result over it. The plan must
// serve each customer once and keep to the maximum counts.
//
// If the plan is a changed copy of an earlier result, pass that result as optimum. The routes that are the same in
// both, at the same index, are then not searched until they change.
func (s *Search) Improve(ctx context.Context, plan, optimum problem.Plan) (problem.Plan, Score) {
	s.done = ctx.Done()
	s.load(plan, optimum)
	for _, r := range s.routes {
		// The paper reorders a route only after an inter-route move. There may be no such move if the plan has one
		// route or customers allow few types, and reordering alone may repair a day that is too long.
		if s.inUse == 1 || s.restricted || r.penalty > 0 {
			s.intraDescent(r)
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
		s.intraDescent(a)
		s.intraDescent(b)
		if opens || a.size() == 0 || b.size() == 0 {
			s.updateFleet()
		}
		if !gained {
			return
		}
		untried = everyNeighbourhood
	}
}

// findMove leaves the best move of neighbourhood n in s.best, and reports whether it improves the plan. With
// brokenOnly it takes the best move of the first infeasible route that has one.
func (s *Search) findMove(n int, brokenOnly bool) bool {
	s.round++
	var winner *route
	least := 0.0
	for _, a := range s.routes {
		if brokenOnly && (a.penalty == 0 || winner != nil) {
			continue
		}
		if a.pending&(1<<n) != 0 || a.bestPartners[n].stale() {
			if !s.updateBestPartner(n, a) {
				return false
			}
		}
		if delta := a.bestPartners[n].delta; delta < least {
			winner, least = a, delta
		}
	}
	return winner != nil && s.scan(n, winner, winner.bestPartners[n].partner) < 0
}

// updateBestPartner finds the best partner of route a in neighbourhood n, or returns false if the search is
// stopped. Each pair of routes is looked at once a round, for the route that is updated first.
func (s *Search) updateBestPartner(n int, a *route) bool {
	a.updatedIn = s.round
	var best bestPartner
	for _, b := range s.routes {
		if b.updatedIn == s.round || a.size()+b.size() == 0 {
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
			best = bestPartner{*delta, b, b.key}
		}
	}
	a.bestPartners[n] = best
	a.pending &^= 1 << n
	return true
}

// scan leaves the best move of neighbourhood n between two routes in s.best, and returns its
// delta, or 0 if no move improves them.
func (s *Search) scan(n int, a, b *route) float64 {
	s.best.a, s.best.delta = nil, -s.minGain
	interRoute[n].scan(s, a, b)
	if s.best.a == nil {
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

// stoppedIn is stopped for use before each pass over a route. It is false for a short route, where the pass is
// quicker than the check.
func (s *Search) stoppedIn(r *route) bool {
	const longRoute = 64
	return len(r.visits) > longRoute && s.stopped()
}
