package auto

import (
	"cmp"
	"context"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fleetbound/fleetbound/formulations"
	"github.com/fleetbound/fleetbound/heuristics/decompose"
	"github.com/fleetbound/fleetbound/heuristics/routepool"
	"github.com/fleetbound/fleetbound/heuristics/savings"
	"github.com/fleetbound/fleetbound/heuristics/sisr"
	"github.com/fleetbound/fleetbound/heuristics/sweep"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// poolStops is the size of the pool, in routes times customers.
	poolStops = 2_000_000
	// firstRotations of the sweep are enough for a start.
	firstRotations = 2
	// sweepUpTo is the most customers for which the sweep is among the first plans.
	sweepUpTo = 300
	// stallSteps, times n², is how long a search on its own goes on without a better plan.
	stallSteps = 2000
	// lastShare of the time limit is when the last integer master may start.
	lastShare = 0.1
	// recombineUpTo is the most customers for which set partitioning pays.
	recombineUpTo = 200
	// wholeUpTo is the most customers that are searched only as a whole, and not also by districts.
	wholeUpTo = 100
)

// search is the hunt for plans: its searchers, and the routes that they have seen.
type search struct {
	Config
	problem *problem.Problem
	routes  *routepool.Pool
	// districts is nil for a small problem.
	districts *decompose.Planner
	// stepsLeft counts down Config.Iterations.
	stepsLeft atomic.Int64
	// lastCall is the time for the last integer master, which lastCalled lets run once.
	lastCall   time.Time
	lastCalled atomic.Bool

	mu        sync.Mutex
	idle      []*sisr.Search
	searchers uint64
	// steps counts all steps taken, and fruitful those up to the plan that costs bestCost.
	steps, fruitful int
	bestCost        float64
	// wholeSteps and districtSteps count those of wander, and opening says that a thread has the
	// opening of a large problem in hand.
	wholeSteps, districtSteps int
	opening                   bool
	sharing
}

func newSearch(ctx context.Context, p *problem.Problem, config Config) *search {
	s := &search{Config: config, problem: p, routes: routepool.New(p, max(1000, poolStops/max(p.N, 100))), bestCost: math.Inf(1)}
	s.stepsLeft.Store(int64(cmp.Or(config.Iterations, math.MaxInt64)))
	if p.N > wholeUpTo {
		s.districts = decompose.New(p, config.Seed, config.Best)
	}
	if deadline, ok := ctx.Deadline(); ok {
		s.lastCall = deadline.Add(-time.Duration(lastShare * float64(time.Until(deadline))))
	}
	return s
}

// construct offers the first plans, and pools their routes.
func (s *search) construct(ctx context.Context) {
	if !s.problem.MultiTrip {
		s.constructSingleTrips(ctx)
		return
	}
	// Savings and the sweep know nothing of reloads, and take long to give up where a plan needs them.
	s.spend(s.problem.N, func(searcher *sisr.Search, steps int) { searcher.Anneal(ctx, steps) })
	if math.IsInf(s.Best.Cost(), 1) || !rules.OneTripEachCarriesAll(s.problem) {
		return
	}
	if plan := s.constructSingleTrips(ctx); plan != nil {
		// The search begins by packing the trips into days.
		s.spend(s.problem.N, func(searcher *sisr.Search, steps int) { searcher.Improve(ctx, plan, steps) })
	}
}

// constructSingleTrips offers the plans of savings and of the rotating sweep. It returns that of
// savings, or nil.
func (s *search) constructSingleTrips(ctx context.Context) problem.Plan {
	keep := func(plan problem.Plan) {
		s.Best.Offer(plan)
		s.routes.Add(plan, s.problem.Cost(plan))
	}
	saved, ok := savings.Plan(ctx, s.problem)
	if ok {
		keep(saved)
	}
	if s.problem.N > sweepUpTo {
		return saved // on long routes the sweep is far behind, and its routes would not be used
	}
	rotations := 0
	for plan := range sweep.Plans(ctx, s.problem) {
		keep(plan)
		if rotations++; rotations == firstRotations {
			break
		}
	}
	return saved
}

// spend lends a searcher for up to so many of the steps that are left, and reports whether
// there were any. The last to come back goes out first, so one thread always has the same.
func (s *search) spend(steps int, work func(searcher *sisr.Search, steps int)) bool {
	if steps = s.allow(steps); steps == 0 {
		return false
	}
	searcher := s.borrow()
	work(searcher, steps)

	s.mu.Lock()
	defer s.mu.Unlock()
	s.idle = append(s.idle, searcher)
	s.count(steps)
	return true
}

func (s *search) borrow() *sisr.Search {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.idle) == 0 {
		s.idle = append(s.idle, sisr.New(s.problem, s.Seed+s.searchers<<32, s.Best, s.routes))
		s.searchers++
	}
	searcher := s.idle[len(s.idle)-1]
	s.idle = s.idle[:len(s.idle)-1]
	return searcher
}

// allow takes up to so many of the steps that are left.
func (s *search) allow(steps int) int {
	return int(max(0, min(int64(steps), s.stepsLeft.Add(-int64(steps))+int64(steps))))
}

// count notes steps that were taken. It needs the lock held.
func (s *search) count(steps int) {
	s.steps += steps
	cost := s.Best.Cost()
	if cost < s.bestCost {
		s.bestCost, s.fruitful = cost, s.steps
	}
	s.costs.add(float64(steps)*s.stepWork(), cost)
}

// alone gives all cores to the search. One of them recombines the pool at growing intervals.
func (s *search) alone(ctx context.Context) {
	n := s.problem.N
	slice, nextMaster := min(100*n, 20_000), 20*n*n*max(1, n/50)
	stalled := func() (steps int, stalled bool) {
		s.mu.Lock()
		defer s.mu.Unlock()
		return s.steps, s.Iterations == 0 && s.steps-s.fruitful > stallSteps*max(n*n, 100)
	}
	parallel.Together(ctx, s.Threads, func(ctx context.Context, thread int) {
		for ctx.Err() == nil && s.wander(ctx, slice) > 0 {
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
	return !s.lastCall.IsZero() && time.Now().After(s.lastCall) && !s.lastCalled.Swap(true)
}

// recombine solves the integer master over the given routes and the pool.
func (s *search) recombine(ctx context.Context, routes []problem.Route) {
	if s.problem.N > recombineUpTo {
		return
	}
	options := formulations.Options{Solver: s.Solver, MaxNodes: 100, MaxColumns: 25 * s.problem.N}
	_, err := formulations.Recombine(ctx, s.problem, append(routes, s.routes.Routes()...), s.Best, options)
	if err != nil && s.Proof.Log != nil {
		s.Proof.Log(err.Error()) // it costs a chance of a better plan, and nothing else
	}
}
