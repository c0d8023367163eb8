// Package ils is ILS-RVND, the iterated local search of Subramanian, Penna, Uchoa and Ochi
// (Algorithm 2 of "A Hybrid Algorithm for the Fleet Size and Mix Vehicle Routing Problem").
//
// The paper's fleet is unlimited, so its plans are always feasible. Here a construction or a perturbation may find
// no feasible plan. The descent then starts from an infeasible one, and repairs it.
package ils

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/fleetbound/fleetbound/heuristics/internal/routepool"
	"github.com/fleetbound/fleetbound/heuristics/internal/rvnd"
	"github.com/fleetbound/fleetbound/heuristics/internal/savings"
	"github.com/fleetbound/fleetbound/heuristics/internal/sweep"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/problem"
)

// quickInsertion is the size up to which the constructive procedure, which can take cubic time,
// is sure to end within a fraction of a second.
const quickInsertion = 300

// Parameters are the numbers that the paper chose. Its v is the number of vehicles in a plan.
type Parameters struct {
	// Restarts is MaxIter.
	Restarts int
	// Patience is MaxIterILS after a constructed start. Below 0 it stands for n + v.
	Patience int
	// StartPatience is MaxIterILS after a given start.
	StartPatience int
	// MaxGamma is the largest γ of equation 5.
	MaxGamma float64
	// Swaps × v is the number of moves in Multiple-Swap(1,1).
	Swaps float64
	// Shifts × v is the mean number of moves in Multiple-Shift(1,1).
	Shifts float64
	// Trials × v is the most moves that a perturbation tries, feasible or not.
	Trials int
}

// Paper returns the paper's own parameters.
func Paper() Parameters {
	return Parameters{Restarts: 30, Patience: -1, StartPatience: 1000, MaxGamma: 1.7, Swaps: 0.5, Shifts: 1, Trials: 2}
}

// Config steers a run.
type Config struct {
	Parameters
	Seed uint64
	// Threads is how many restarts run at once, and 1 if it is 0.
	Threads int
	// Start, if not nil, is s₀, the feasible plan that every restart begins from.
	Start problem.Plan
	// Pool, if not nil, receives the routes of every local optimum.
	Pool *routepool.Pool
}

// Run is Algorithm 2, with best as s*. It offers each better plan that it finds, until the
// restarts are done or ctx ends. With one thread, the same seed gives the same plans.
func Run(ctx context.Context, p *problem.Problem, config Config, best *problem.Incumbent) {
	r := run{Config: config, p: p, best: best}
	r.fallback = sync.OnceValue(func() problem.Plan { return anyPlan(ctx, p) })
	if config.Start == nil && p.N > quickInsertion {
		if plan := r.fallback(); plan != nil {
			defer func() {
				if _, found := best.Plan(); !found { // ctx ended before the first start was built
					best.Offer(plan)
				}
			}()
		}
	}
	var started atomic.Int64
	parallel.Together(ctx, min(config.Restarts, max(config.Threads, 1)), func(ctx context.Context, _ int) {
		w := r.newWorker()
		for n := started.Add(1); n <= int64(config.Restarts) && ctx.Err() == nil; n = started.Add(1) {
			w.source.Seed(config.Seed, uint64(n))
			w.restart(ctx)
		}
	})
}

// run is what the workers share.
type run struct {
	Config
	p    *problem.Problem
	best *problem.Incumbent
	// fallback is anyPlan, for where the paper's own start leads to no feasible plan.
	fallback func() problem.Plan
}

// anyPlan returns the plan of savings, or else that of the sweep, or else nil.
func anyPlan(ctx context.Context, p *problem.Problem) problem.Plan {
	plan, found := savings.Plan(ctx, p)
	if !found {
		plan, _ = sweep.Plan(ctx, p)
	}
	return plan
}

// worker runs restarts on one goroutine.
type worker struct {
	*run
	source *rand.PCG
	random *rand.Rand
	search *rvnd.Search

	used, kinds, stopsA, stopsB []int // scratch for the perturbations
}

func (r *run) newWorker() *worker {
	w := &worker{run: r, source: rand.NewPCG(0, 0), used: make([]int, len(r.p.Types))}
	w.random = rand.New(w.source)
	w.search = rvnd.New(r.p, w.random)
	return w
}

// restart is one turn of the outer loop, lines 3 to 24.
func (w *worker) restart(ctx context.Context) {
	if w.Start != nil {
		w.iterate(ctx, w.Start.Clone(), w.StartPatience)
		return
	}
	// Repair changes nothing unless the fleet's counts left customers or vehicles over.
	start, _ := w.search.Repair(ctx, w.construct(ctx))
	patience := w.Patience
	if patience < 0 {
		patience = w.p.N + len(start)
	}
	if start != nil && w.iterate(ctx, start, patience).Feasible() {
		return
	}
	if plan := w.fallback(); plan != nil {
		w.iterate(ctx, plan.Clone(), patience)
	}
}

// iterate is the inner loop, lines 10 to 20: it perturbs and improves its best plan until that
// fails patience times in a row. The paper's s is candidate, which is overwritten, and its s′ is
// current; its line 12 is read as s ← RVND(s).
func (w *worker) iterate(ctx context.Context, candidate problem.Plan, patience int) rvnd.Score {
	var current problem.Plan
	currentScore := rvnd.Worst
	for failures := 0; failures <= patience; failures++ {
		var score rvnd.Score
		candidate, score = w.search.Improve(ctx, candidate, current)
		if w.Pool != nil {
			w.Pool.Add(candidate, score.Cost+score.Penalty)
		}
		if score.Beats(currentScore) {
			current, currentScore, failures = copyInto(current, candidate), score, 0
			if score.Feasible() {
				w.best.Offer(current)
			}
		}
		if ctx.Err() != nil {
			break
		}
		candidate = w.perturb(copyInto(candidate, current))
	}
	return currentScore
}

// copyInto copies a plan into the memory of another.
func copyInto(target, plan problem.Plan) problem.Plan {
	target = target[:0]
	for _, route := range plan {
		target = appendRoute(target, route.Type, route.Stops...)
	}
	return target
}

// appendRoute reuses the stops of a route that the plan had before it was shortened.
func appendRoute(plan problem.Plan, kind int, stops ...int) problem.Plan {
	plan = slices.Grow(plan, 1)[:len(plan)+1]
	last := &plan[len(plan)-1]
	last.Type, last.Stops = kind, append(last.Stops[:0], stops...)
	return plan
}
