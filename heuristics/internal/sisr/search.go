// Package sisr searches for cheap plans by ruin and recreate under simulated annealing.
//
// A step removes strings of customers from neighbouring routes and puts each customer back
// where it costs least (Christiaens and Vanden Berghe, "Slack induction by string removals",
// 2020). For mixed and tight fleets, loads and days may exceed their limits at a price that
// adapts, routes change their vehicle type as they grow and shrink, and some steps begin with a
// shake that splits, merges or re-equips routes. Cheap exchanges between two routes, called
// nudges, come between the ruins.
//
// A route here is one trip, and the vehicle that drives it is its berth. Where vehicles reload,
// a second layer groups routes into days, which pay the fixed cost and keep the day's limits. A
// route's berth may then be another's day as well as a spare vehicle, so the moves that open,
// split, merge and re-equip routes also open and close trips and move them between vehicles.
package sisr

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/fleetbound/fleetbound/heuristics/internal/routepool"
	"github.com/fleetbound/fleetbound/problem"
)

// Search is one thread of the search. Several may share an incumbent and a pool. Its methods
// offer the feasible plans that they find to the incumbent, and add the routes of good ones to
// the pool. They return at once if the problem has no customers, or one that no vehicle serves.
type Search struct {
	problem *problem.Problem
	best    *problem.Incumbent
	pool    *routepool.Pool
	rng     random

	terrain *terrain
	regimes []regime
	// Run has a cooling of its own, so that Anneal and Improve may come between its slices.
	single, running *cooling
	// strategies has one for each regime, of which current began the running cooling.
	strategies []*strategy
	current    *strategy
}

// New returns a search whose course is fixed by the seed. The pool may be nil.
func New(p *problem.Problem, seed uint64, best *problem.Incumbent, routes *routepool.Pool) *Search {
	return &Search{problem: p, best: best, pool: routes, rng: random(seed)}
}

// Anneal makes one cooling of the given number of steps, from a fresh start.
func (s *Search) Anneal(ctx context.Context, steps int) (taken int) {
	return s.cool(ctx, nil, hot, steps)
}

// Improve makes a cooler run from start. That may miss or repeat customers, name no types, have
// empty trips or break any limit: it is repaired first.
func (s *Search) Improve(ctx context.Context, start problem.Plan, steps int) (taken int) {
	return s.cool(ctx, start, warm, steps)
}

// Reheat kicks a plan some times and cools it from a temperature, in cost units. Like Run, it cools
// faster if it would outlast ctx's deadline.
func (s *Search) Reheat(ctx context.Context, start problem.Plan, heat float64, steps, kicks int) {
	if s.prepare(ctx, &s.single) && s.single.begin(ctx, s.regimesFor(start)[0], start, heat, steps, kicks) {
		deadline, _ := ctx.Deadline()
		s.single.advance(ctx, steps, deadline)
	}
}

// cool works in the regime that suits the start, and then in the other if no plan is known yet.
func (s *Search) cool(ctx context.Context, start problem.Plan, heat float64, steps int) (taken int) {
	if !s.prepare(ctx, &s.single) {
		return 0
	}
	for _, rules := range s.regimesFor(start) {
		if !s.single.begin(ctx, rules, start, heat, steps, 0) {
			break
		}
		taken = s.single.advance(ctx, steps, time.Time{})
		if !math.IsInf(s.best.Cost(), 1) {
			break
		}
	}
	return taken
}

// regimesFor lists the regimes, first the one that suits a plan. With no plan that is the one
// that reloads, where a first plan is easier to find.
func (s *Search) regimesFor(plan problem.Plan) []regime {
	regimes := slices.Clone(s.regimes)
	if len(plan) > 0 && !slices.ContainsFunc(plan, problem.Route.Reloads) {
		slices.Reverse(regimes)
	}
	return regimes
}

// Run makes coolings of growing length, from fresh starts and from earlier results, until ctx
// ends or it has taken the given number of steps.
// The next call goes on where it left off.
//
// Only if a cooling would outlast ctx's deadline does the clock set its pace.
func (s *Search) Run(ctx context.Context, steps int) (taken int) {
	if !s.prepare(ctx, &s.running) {
		return 0
	}
	c := s.running
	deadline, _ := ctx.Deadline()
	for taken < steps && ctx.Err() == nil {
		if c.finished() && !s.beginNext(ctx, c) {
			break
		}
		taken += c.advance(ctx, steps-taken, deadline)
	}
	return taken
}

// beginNext follows a finished cooling with one in the regime that has had least of its share.
// It returns false if ctx ends first.
func (s *Search) beginNext(ctx context.Context, c *cooling) bool {
	if s.strategies == nil {
		best, _ := s.best.Plan()
		s.strategies = newStrategies(s.regimesFor(best))
	}
	if s.current != nil {
		s.current.conclude(c)
	}
	s.current = slices.MinFunc(s.strategies, func(a, b *strategy) int { return cmp.Compare(a.charged, b.charged) })
	if !s.current.beginNext(ctx, c) {
		s.current = nil
	}
	return s.current != nil
}

// prepare makes a cooling on first use, and reports whether there is anything to search.
func (s *Search) prepare(ctx context.Context, c **cooling) bool {
	p := s.problem
	if p.N == 0 {
		s.best.Offer(problem.Plan{})
		return false
	}
	if ctx.Err() != nil {
		return false
	}
	if s.terrain == nil {
		if !servable(p) {
			return false
		}
		s.terrain, s.regimes = newTerrain(p), newRegimes(p)
	}
	if *c == nil {
		*c = &cooling{walk: newWalk(p, s.terrain, s.rng.next()), best: s.best, pool: s.pool}
	}
	return true
}

// servable reports whether each customer has a vehicle that may serve it.
func servable(p *problem.Problem) bool {
	for customer := 1; customer <= p.N; customer++ {
		if !slices.ContainsFunc(p.Types, func(t problem.Type) bool { return t.Max > 0 && t.Serves[customer] }) {
			return false
		}
	}
	return true
}
