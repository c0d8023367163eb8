package decompose

import (
	"context"
	"math"
	"sync"

	"github.com/fleetbound/fleetbound/heuristics/internal/routepool"
	"github.com/fleetbound/fleetbound/heuristics/internal/sisr"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// maxUndecomposed is the most customers that are searched only as a whole.
	maxUndecomposed = 100
	// maxTurn is the most steps after which Run chooses again between the whole problem and subproblems.
	maxTurn = 50_000
)

// Search divides the steps of SISR between the whole problem and its subproblems. It is safe for concurrent use.
type Search struct {
	problem *problem.Problem
	// origin is forked for each search of the whole problem.
	origin *sisr.Search
	seed   uint64
	// decomposer is nil for a small problem.
	decomposer *decomposer
	// catchUp tells the search of the plans that others have found.
	catchUp func()

	mu sync.Mutex
	// idle has the searches of the whole problem that no goroutine is using, out of all that were created.
	idle      []*sisr.Search
	created   uint64
	stepsLeft int
	// wholeSteps and subproblemSteps count the steps of Run.
	wholeSteps, subproblemSteps int
	// warmUpBusy says that a goroutine is taking steps of the warm-up.
	warmUpBusy bool
}

// NewSearch returns a search without a step limit. The pool may be nil.
func NewSearch(p *problem.Problem, best *problem.Incumbent, pool *routepool.Pool, seed uint64) *Search {
	p, best, catchUp := withTamePenalties(p, best)
	s := &Search{problem: p, origin: sisr.New(p, seed, best, pool), seed: seed, stepsLeft: math.MaxInt, catchUp: catchUp}
	if p.N > maxUndecomposed {
		s.decomposer = newDecomposer(p, seed, best)
	}
	return s
}

// LimitSteps sets the number of steps that all later calls together may take.
func (s *Search) LimitSteps(steps int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stepsLeft = max(steps, 0)
}

// WarmingUp reports whether Run has yet to finish its first annealing runs on the whole of a large problem.
func (s *Search) WarmingUp() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.wholeSteps < sisr.WarmUpSteps(s.problem.N)
}

// Anneal is that of [sisr.Search], within the step limit.
func (s *Search) Anneal(ctx context.Context, steps int) (taken int) {
	return s.searchWhole(steps, func(whole *sisr.Search, steps int) int { return whole.Anneal(ctx, steps) })
}

// Improve is that of [sisr.Search], within the step limit.
func (s *Search) Improve(ctx context.Context, start problem.Plan, steps int) (taken int) {
	return s.searchWhole(steps, func(whole *sisr.Search, steps int) int { return whole.Improve(ctx, start, steps) })
}

// Run takes about so many steps, and returns how many it took.
func (s *Search) Run(ctx context.Context, steps int) (taken int) {
	for steps-taken > maxTurn {
		turn := s.takeTurn(ctx, maxTurn)
		if turn == 0 {
			return taken
		}
		taken += turn
	}
	return taken + s.takeTurn(ctx, steps-taken)
}

// takeTurn searches either the whole problem or subproblems. Up to sisr.MaxPopulationCustomers, each
// gets half of the steps. Past that, one goroutine does the warm-up, and subproblems get all other steps.
func (s *Search) takeTurn(ctx context.Context, steps int) (taken int) {
	s.catchUp()
	s.mu.Lock()
	warmUpLeft := sisr.WarmUpSteps(s.problem.N) - s.wholeSteps
	warmsUp := warmUpLeft > 0 && !s.warmUpBusy
	if warmsUp {
		s.warmUpBusy, steps = true, min(steps, warmUpLeft)
	}
	wholeIsDue := warmsUp || s.problem.N <= sisr.MaxPopulationCustomers && s.wholeSteps <= s.subproblemSteps
	s.mu.Unlock()

	if !wholeIsDue && s.decomposer != nil {
		taken = s.searchSubproblems(ctx, steps)
	}
	if taken > 0 {
		return taken
	}
	taken = s.searchWhole(steps, func(whole *sisr.Search, steps int) int { return whole.Run(ctx, steps) })
	s.mu.Lock()
	defer s.mu.Unlock()
	s.wholeSteps += taken
	if warmsUp {
		s.warmUpBusy = false
	}
	return taken
}

// searchSubproblems takes at least so many steps, unless the subproblems or the steps run out.
func (s *Search) searchSubproblems(ctx context.Context, steps int) (taken int) {
	for taken < steps && ctx.Err() == nil {
		sub := s.decomposer.next()
		if sub == nil {
			break
		}
		sub.steps = s.reserve(sub.steps)
		sub.solve(ctx) // with no steps, this only frees its routes
		if sub.steps == 0 {
			break
		}
		taken += sub.steps
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.subproblemSteps += taken
	return taken
}

// searchWhole calls work with an idle search of the whole problem and the steps that the limit allows.
// The search that came back last goes out first, so a single goroutine always gets the same one.
func (s *Search) searchWhole(steps int, work func(whole *sisr.Search, steps int) int) (taken int) {
	steps = s.reserve(steps)
	if steps == 0 {
		return 0
	}
	s.catchUp()
	s.mu.Lock()
	if len(s.idle) == 0 {
		s.idle = append(s.idle, s.origin.Fork(s.seed+s.created<<32))
		s.created++
	}
	whole := s.idle[len(s.idle)-1]
	s.idle = s.idle[:len(s.idle)-1]
	s.mu.Unlock()

	taken = work(whole, steps)

	s.mu.Lock()
	defer s.mu.Unlock()
	s.idle = append(s.idle, whole)
	return taken
}

// reserve takes up to so many steps from those left, and returns how many it got.
func (s *Search) reserve(steps int) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	steps = max(0, min(steps, s.stepsLeft))
	if s.stepsLeft != math.MaxInt {
		s.stepsLeft -= steps
	}
	return steps
}
