// Package mer has Prins's merge heuristic MER and its randomised form Rand-MER, after
// Caceres-Cruz, Grasas, Ramalhinho and Juan, "A savings-based randomized heuristic for the
// heterogeneous fixed fleet vehicle routing problem with multi-trips". Steps and figures are
// that paper's. What it calls a route is a trip here, and a problem.Route is a vehicle's day.
package mer

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fleetbound/fleetbound/heuristics/internal/fleetrepair"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/problem"
)

// MaxTypes is the most vehicle types that a problem may have: a set of them is one word.
const MaxTypes = 64

const (
	// gain is the least fraction by which a length or a cost must fall to count as lower. It
	// keeps rounding errors from passing for improvements, which might never end.
	gain = 1e-10
	// otherRuleEvery is how often a start tries the merge rule that did not give the best plan.
	otherRuleEvery = 8
)

// Config steers RandMER.
type Config struct {
	// Bias is the paper's α, above 0 and at most 1: the chance of taking the best saving left.
	Bias float64
	// Splits is the paper's maxSplitter: how often splitting rebuilds each region. Zero is no splitting.
	Splits int
	// Promising is how many starts before it a plan must beat to be split.
	Promising int
	// Starts counts the starts of all threads together. If it is zero they go on until the
	// context ends, or until long after the last improvement.
	Starts  int
	Threads int
	Seed    uint64
}

// MER offers best the plan that merging in order of savings gives, if it gives one.
func MER(ctx context.Context, p *problem.Problem, best *problem.Incumbent) {
	if plan := newBuilder(p).greedy(ctx, wholeTask(p)); plan.found() {
		best.Offer(plan.days)
	}
}

// RandMER offers best the plans of a multi-start on each thread. The threads share nothing but
// the savings list. The very first start is MER's, so the result is never worse than that.
func RandMER(ctx context.Context, p *problem.Problem, config Config, best *problem.Incumbent) {
	whole := wholeTask(p)
	parallel.Together(ctx, config.Threads, func(ctx context.Context, thread int) {
		starts := math.MaxInt
		if config.Starts > 0 {
			starts = (config.Starts + config.Threads - 1 - thread) / config.Threads
		}
		if starts > 0 {
			newSearch(p, config, thread, best).run(ctx, whole, starts, thread == 0)
		}
	})
}

// A task is a set of customers and the vehicles for them: the whole problem, or a region of it.
type task struct {
	customers []int
	fleet     *fleet
	savings   []link
	// rules lists the merge rules that could give a plan.
	rules []rule
}

func newTask(p *problem.Problem, customers []int, types []problem.Type) *task {
	f := newFleet(p, customers, types)
	return &task{customers, f, savingsList(p, customers), f.rules(customers)}
}

func wholeTask(p *problem.Problem) *task { return newTask(p, fleetrepair.Customers(p), p.Types) }

// A solution is a feasible plan for a task, or else costs +Inf.
type solution struct {
	days problem.Plan
	cost float64
	// rule is the one that it was merged by.
	rule rule
}

var noSolution = solution{cost: math.Inf(1)}

func (s solution) found() bool { return !math.IsInf(s.cost, 1) }

func (s solution) beats(cost float64) bool { return s.cost < cost*(1-gain) }

// search is one thread of Rand-MER.
type search struct {
	Config
	p         *problem.Problem
	rng       *rand.Rand
	builder   *builder
	shuffler  *shuffler
	cache     *cache
	incumbent *problem.Incumbent
}

func newSearch(p *problem.Problem, config Config, thread int, best *problem.Incumbent) *search {
	source := rand.NewPCG(config.Seed, uint64(thread))
	return &search{
		Config: config, p: p, rng: rand.New(source), builder: newBuilder(p), incumbent: best,
		shuffler: newShuffler(source, config.Bias), cache: newCache(p, cachedStops/config.Threads),
	}
}

// run is Figure 4.
func (s *search) run(ctx context.Context, whole *task, starts int, greedyFirst bool) {
	best, improvedAt := noSolution, 0
	recent := slices.Repeat([]float64{math.Inf(1)}, s.Promising)
	for start := 0; start < starts && start-improvedAt <= s.patience() && ctx.Err() == nil; start++ {
		var current solution
		if start == 0 && greedyFirst {
			current = s.applyCache(s.builder.greedy(ctx, whole))
		} else {
			current = s.sample(ctx, whole, whole.ruleFor(start, best))
		}
		promising := current.beats(slices.Min(recent))
		recent[start%len(recent)] = current.cost
		if promising {
			s.incumbent.Offer(current.days) // splitting a large plan takes long
			current = s.split(ctx, current)
		}
		if current.beats(best.cost) {
			best, improvedAt = current, start
			s.incumbent.Offer(best.days)
		}
	}
}

// sample is steps 1 and 2, and then the cache.
func (s *search) sample(ctx context.Context, t *task, r rule) solution {
	return s.applyCache(s.builder.build(ctx, t, s.shuffler.shuffled(t.savings), r))
}

// patience is how many starts in a row may bring nothing. It runs out within a second for ten
// customers, and only after minutes for fifty.
func (s *search) patience() int {
	if s.Starts > 0 {
		return math.MaxInt
	}
	return 100 + 10*s.p.N*s.p.N*s.p.N
}

// ruleFor returns the merge rule for a start: that of the best solution, but the other one every otherRuleEvery
// starts.
func (t *task) ruleFor(start int, best solution) rule {
	at := slices.Index(t.rules, best.rule)
	switch {
	case !best.found() || at < 0:
		at = start
	case start%otherRuleEvery == 0:
		at++
	}
	return t.rules[at%len(t.rules)]
}
