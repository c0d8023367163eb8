package auto

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fleetbound/fleetbound/formulations"
	"github.com/fleetbound/fleetbound/heuristics"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// poolStops limits the pool's routes × the problem's customers.
	poolStops = 2_000_000
	// firstRotations is how many plans of the rotating sweep are taken as starts.
	firstRotations = 2
	// sweepUpTo is the most customers for which the sweep is among the first plans.
	sweepUpTo = 300
	// A search without a proof stops after stallSteps × n² steps without a better plan.
	stallSteps = 2000
	// The last set-partitioning solve starts when lastShare of the time limit is left.
	lastShare = 0.1
	// recombineUpTo is the most customers for which set partitioning pays.
	recombineUpTo = 200
	// Past largeProblem customers SISR keeps no population.
	largeProblem = 200
)

// search is the heuristic side of a run: SISR, its pool of routes, and its share of the time.
type search struct {
	Config
	problem *problem.Problem
	routes  *heuristics.Pool
	sisr    *heuristics.RuinRecreate
	// lastMasterAt is the time for the last set-partitioning solve, and lastMasterBegun lets that run only once.
	lastMasterAt    time.Time
	lastMasterBegun atomic.Bool

	// edges is nil unless branch-and-cut is part of the run.
	edges *edgeProof

	mu sync.Mutex
	// steps counts all steps taken, and stepsAtBest those up to the plan that costs bestCost.
	steps, stepsAtBest int
	bestCost           float64
	// stops is that plan's customers a day.
	stops float64
	// warmingUp is what sisr said after its latest steps.
	warmingUp bool
	sharing
}

func newSearch(ctx context.Context, p *problem.Problem, config Config) (*search, error) {
	routes := heuristics.NewPool(p, max(1000, poolStops/max(p.N, 100)))
	sisr, err := heuristics.NewRuinRecreate(p, config.Best, routes, config.Seed)
	if err != nil {
		return nil, err
	}
	if config.Iterations > 0 {
		sisr.LimitSteps(config.Iterations)
	}
	s := &search{Config: config, problem: p, routes: routes, sisr: sisr, bestCost: math.Inf(1), warmingUp: sisr.WarmingUp()}
	if deadline, ok := ctx.Deadline(); ok {
		s.lastMasterAt = deadline.Add(-time.Duration(lastShare * float64(time.Until(deadline))))
	}
	return s, nil
}

// construct offers the first plans, and pools their routes.
func (s *search) construct(ctx context.Context) {
	if !s.problem.MultiTrip {
		s.constructSingleTrips(ctx, s.problem)
		return
	}
	// Savings and the sweep know nothing of reloads, and take long to give up where a plan needs them.
	s.count(s.sisr.Anneal(ctx, s.problem.N))
	if math.IsInf(s.Best.Cost(), 1) || !rules.OneTripEachCarriesAll(s.problem) {
		return
	}
	types := slices.Clone(s.problem.Types)
	for k := range types {
		types[k].MaxTrips = 1
	}
	if plan := s.constructSingleTrips(ctx, s.problem.WithTypes(types)); plan != nil {
		// The search begins by packing the trips into days.
		s.count(s.sisr.Improve(ctx, plan, s.problem.N))
	}
}

// constructSingleTrips offers the plans of savings and of the rotating sweep for p, which is the problem without
// its reloads. It returns the plan of savings, or nil.
func (s *search) constructSingleTrips(ctx context.Context, p *problem.Problem) problem.Plan {
	keep := func(plan problem.Plan) {
		s.Best.Offer(plan)
		s.routes.Add(plan)
	}
	saved, err := heuristics.InitialPlan(ctx, p)
	if err == nil {
		keep(saved)
	}
	swept, err := heuristics.Sweep(ctx, p)
	if err != nil || p.N > sweepUpTo {
		return saved // on long routes the sweep is far behind, and its routes would not be used
	}
	rotations := 0
	for plan := range swept {
		keep(plan)
		if rotations++; rotations == firstRotations {
			break
		}
	}
	return saved
}

// count records the steps that SISR has just taken, and returns them.
func (s *search) count(steps int) int {
	if steps == 0 {
		return 0
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.warmingUp = s.sisr.WarmingUp()
	s.steps += steps
	cost := s.Best.Cost()
	if cost < s.bestCost {
		plan, _ := s.Best.Plan()
		served := s.problem.N
		if s.problem.Optional {
			served = 0
			for _, route := range plan {
				served += len(route.Stops)
			}
		}
		s.bestCost, s.stepsAtBest, s.stops = cost, s.steps, float64(served)/float64(max(len(plan), 1))
	}
	s.costs.add(float64(steps)*s.stepWork(), cost)
	return steps
}

// searchAlone gives all cores to the search. At growing intervals, one of them solves set partitioning over the
// pool.
func (s *search) searchAlone(ctx context.Context) {
	n := s.problem.N
	slice, nextMaster := min(100*n, 20_000), 20*n*n*max(1, n/50)
	stalled := func() (steps int, stalled bool) {
		s.mu.Lock()
		defer s.mu.Unlock()
		return s.steps, s.Iterations == 0 && s.steps-s.stepsAtBest > stallSteps*max(n*n, 100)
	}
	parallel.Together(ctx, s.Threads, func(ctx context.Context, thread int) {
		for ctx.Err() == nil && s.count(s.sisr.Run(ctx, slice)) > 0 {
			steps, stalled := stalled()
			if stalled {
				break
			}
			if thread == 0 && (steps > nextMaster || s.timeForLastMaster()) {
				nextMaster = 2 * steps
				s.recombine(ctx, nil)
			}
		}
	})
}

func (s *search) timeForLastMaster() bool {
	return !s.lastMasterAt.IsZero() && time.Now().After(s.lastMasterAt) && !s.lastMasterBegun.Swap(true)
}

// recombine solves set partitioning over the given routes and the pool, and offers the plans that it finds.
func (s *search) recombine(ctx context.Context, routes []problem.Route) {
	if s.problem.N > recombineUpTo {
		return
	}
	options := formulations.RecombineOptions{Solver: s.Solver, MaxNodes: 100, MaxColumns: 25 * s.problem.N}
	_, err := formulations.Recombine(ctx, s.problem, append(routes, s.routes.Routes()...), s.Best, options)
	if err != nil && s.Proof.Log != nil {
		s.Proof.Log(err.Error()) // it costs a chance of a better plan, and nothing else
	}
}
