package heuristics

import (
	"context"

	"github.com/fleetbound/fleetbound/heuristics/internal/decompose"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// RuinRecreate is SISR, the ruin-and-recreate search of Christiaens and Vanden Berghe, extended to mixed
// fleets, several trips, time windows, several depots, each type's own roads, several kinds of load,
// pickups, paid time and optional customers. A step removes strings of customers from neighbouring routes,
// inserts each customer again where it costs least, and accepts the result by the rule of simulated annealing.
//
// Its methods offer each better plan to the incumbent and return the number of steps that they took.
// That is 0 once ctx has ended or the step limit is reached, and where there is nothing to search: no
// customers, or one that must be served and that no vehicle may serve. Several goroutines may call them at
// once, and then search in parallel. On one goroutine and without a deadline, a seed always gives the
// same plans.
type RuinRecreate struct{ search *decompose.Search }

// NewRuinRecreate returns a search that offers its plans to best. If pool is not nil, it receives the
// routes of good plans. It fails on a rule that it does not handle.
func NewRuinRecreate(p *problem.Problem, best *problem.Incumbent, pool *Pool, seed uint64) (*RuinRecreate, error) {
	if err := checkSearch("RuinRecreate", p, rules.WithLoads, best); err != nil {
		return nil, err
	}
	return &RuinRecreate{decompose.NewSearch(p, best, pool.inner(), seed)}, nil
}

// Run follows the search's own strategy for about so many steps, and the next call goes on from there.
// Up to 200 customers it evolves a population of plans, with a short annealing run for each offspring.
// Past 100 customers it also re-optimises subproblems of a few neighbouring routes, and past 200 it does
// only that after a warm-up. An annealing run that would outlast ctx's deadline cools faster.
func (s *RuinRecreate) Run(ctx context.Context, steps int) (taken int) {
	return s.search.Run(ctx, steps)
}

// Anneal makes one annealing run of so many steps, from a new plan and a high temperature.
func (s *RuinRecreate) Anneal(ctx context.Context, steps int) (taken int) {
	return s.search.Anneal(ctx, steps)
}

// Improve makes one annealing run of so many steps, from start and a lower temperature. The start is
// repaired first, so it may miss or repeat customers, name unknown ones or unknown types, or break any
// limit. A rounded LP solution will do. It is not changed.
func (s *RuinRecreate) Improve(ctx context.Context, start problem.Plan, steps int) (taken int) {
	return s.search.Improve(ctx, start, steps)
}

// LimitSteps lets all later calls together take at most so many steps.
func (s *RuinRecreate) LimitSteps(steps int) { s.search.LimitSteps(steps) }

// WarmingUp reports whether Run is still in its first annealing runs on a problem of more than 200
// customers. Those gain mostly near their end, so until then the progress says little about what is to come.
func (s *RuinRecreate) WarmingUp() bool { return s.search.WarmingUp() }
