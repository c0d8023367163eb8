// Package sisr is SISR, the ruin-and-recreate search of Christiaens and Vanden Berghe ("Slack induction by string
// removals for vehicle routing problems", 2020), extended to mixed fleets, several trips and depots.
//
// A step removes strings of customers from neighbouring routes (ruin.go), inserts them again greedily with blinks
// (recreate.go), and accepts the result by simulated annealing (annealer.go, run.go). Beyond the paper, a route
// may exceed its capacity or its day's limits at an adaptive penalty (penalties.go), and changes its vehicle type
// as it grows and shrinks (vehicles.go). Some steps begin with a shake that splits or merges routes or changes
// their vehicles (shake.go), and each ends with many small moves (granular.go, crossexchange.go). Short annealing
// runs are combined in a genetic algorithm (strategy.go, population.go).
//
// A route here is one trip. Where vehicles reload, a second layer groups the routes into days (day.go, pack.go),
// which pay the fixed cost and have the limits on distance and duration. Wherever a route could take a spare
// vehicle it may then also join a day, so the same moves open and close trips and move them between vehicles.
//
// All that holds for the first of two kernels (chain.go), which subtracts sums along a route. Time windows, several
// depots, profiles and missing roads need the second, in the files timed_*.go. There a route is a whole day in the
// order driven, with its reloads as stops, and a move is judged by joining stretches (timed_segment.go). It also
// has paid time, further kinds of load and pickups (timed_cargo.go), and optional customers (timed_optional.go,
// timed_prices.go).
package sisr

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/fleetbound/fleetbound/heuristics/internal/routepool"
	"github.com/fleetbound/fleetbound/problem"
)

// Search is one thread of the search. Several may share an incumbent and a pool. Its methods offer the feasible
// plans that they find to the incumbent, add the routes of good ones to the pool, and return the steps taken. They
// take none if the problem has no customers, or one that must be served and that no vehicle serves.
type Search struct {
	problem *problem.Problem
	best    *problem.Incumbent
	pool    *routepool.Pool
	rng     random

	// precompute does its work once, for a search and all its forks.
	precompute func() *precomputed
	fleetCases []fleetCase
	// running is the annealing run of Run, and single that of the other methods, which may so be called between
	// two calls of Run.
	single, running *annealingRun
	// strategies has one for each fleet case. current is the one that began running.
	strategies []*strategy
	current    *strategy
}

// New returns a search whose course is fixed by the seed. The pool may be nil.
func New(p *problem.Problem, seed uint64, best *problem.Incumbent, routes *routepool.Pool) *Search {
	return &Search{problem: p, best: best, pool: routes, rng: random(seed), precompute: sync.OnceValue(func() *precomputed { return precompute(p) })}
}

// Fork returns a new search with another seed, which shares the tables of s. It may be called while s is in use.
func (s *Search) Fork(seed uint64) *Search {
	return &Search{problem: s.problem, best: s.best, pool: s.pool, rng: random(seed), precompute: s.precompute}
}

// Anneal makes one annealing run of the given number of steps, from a new plan.
func (s *Search) Anneal(ctx context.Context, steps int) (taken int) {
	return s.anneal(ctx, nil, newPlanTemperature, steps)
}

// Improve makes one annealing run from start, at a lower temperature. The start is repaired first, so it may miss
// or repeat customers, name no types, have empty trips or break any limit.
func (s *Search) Improve(ctx context.Context, start problem.Plan, steps int) (taken int) {
	return s.anneal(ctx, start, givenPlanTemperature, steps)
}

// Reoptimise perturbs a plan some times, and anneals it from a temperature in cost units. Like Run, it cools
// faster if it would outlast ctx's deadline.
func (s *Search) Reoptimise(ctx context.Context, start problem.Plan, startTemperature float64, steps, perturbations int) {
	if s.prepare(ctx, &s.single) && s.single.begin(ctx, s.casesFor(start)[0], start, startTemperature, steps, perturbations) {
		deadline, _ := ctx.Deadline()
		s.single.advance(ctx, steps, deadline)
	}
}

// anneal makes a run in the fleet case that suits the start. If no plan is known after that, it makes one in the
// other case too, whose steps are not counted again.
func (s *Search) anneal(ctx context.Context, start problem.Plan, startTemperature float64, steps int) (taken int) {
	if !s.prepare(ctx, &s.single) {
		return 0
	}
	for _, fleet := range s.casesFor(start) {
		if !s.single.begin(ctx, fleet, start, startTemperature, steps, 0) {
			break
		}
		taken = s.single.advance(ctx, steps, time.Time{})
		if !math.IsInf(s.best.Cost(), 1) {
			break
		}
	}
	return taken
}

// casesFor lists the fleet cases, first the one that suits a plan. With no plan that is the one with reloads,
// where a first feasible plan is easier to find.
func (s *Search) casesFor(plan problem.Plan) []fleetCase {
	fleetCases := slices.Clone(s.fleetCases)
	if len(plan) > 0 && !slices.ContainsFunc(plan, problem.Route.Reloads) {
		slices.Reverse(fleetCases)
	}
	return fleetCases
}

// Run makes annealing runs of growing length, from new plans and from earlier results, until ctx ends or it has
// taken the given number of steps. The next call goes on where it left off. It reads the clock only to speed up a
// run that would outlast ctx's deadline.
func (s *Search) Run(ctx context.Context, steps int) (taken int) {
	if !s.prepare(ctx, &s.running) {
		return 0
	}
	run := s.running
	deadline, _ := ctx.Deadline()
	for taken < steps && ctx.Err() == nil {
		if run.finished() && !s.beginNext(ctx, run) {
			break
		}
		taken += run.advance(ctx, steps-taken, deadline)
	}
	return taken
}

// beginNext follows a finished run with one in the fleet case that has had the least of its share of the steps. It
// returns false if ctx ends first.
func (s *Search) beginNext(ctx context.Context, run *annealingRun) bool {
	if s.strategies == nil {
		best, _ := s.best.Plan()
		s.strategies = newStrategies(s.casesFor(best))
	}
	if s.current != nil {
		s.current.conclude(run)
	}
	s.current = slices.MinFunc(s.strategies, func(a, b *strategy) int { return cmp.Compare(a.charged, b.charged) })
	if !s.current.beginNext(ctx, run) {
		s.current = nil
	}
	return s.current != nil
}

// prepare allocates a run on first use, and reports whether there is anything to search.
func (s *Search) prepare(ctx context.Context, run **annealingRun) bool {
	p := s.problem
	if p.N == 0 {
		s.best.Offer(problem.Plan{})
		return false
	}
	if ctx.Err() != nil {
		return false
	}
	if s.fleetCases == nil {
		if !servable(p) {
			return false
		}
		s.fleetCases = newFleetCases(p)
	}
	if *run == nil {
		*run = newAnnealingRun(p, s.precompute(), s.rng.next(), s.best, s.pool)
	}
	return true
}

// servable reports whether each customer that must be served has a vehicle that may serve it.
func servable(p *problem.Problem) bool {
	for customer := 1; customer <= p.N; customer++ {
		if !isOptional(p, int32(customer)) && !slices.ContainsFunc(p.Types, func(t problem.Type) bool { return t.Max > 0 && t.Serves[customer] }) {
			return false
		}
	}
	return true
}
