package decompose

import (
	"context"

	"github.com/fleetbound/fleetbound/heuristics/internal/sisr"
	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/problem"
)

// subproblem is some routes of a plan, and the settings with which to search them.
type subproblem struct {
	// steps is the length of its annealing run. The caller may shorten it.
	steps int

	decomposer     *decomposer
	routes, others problem.Plan
	// customers lists those of routes, in order, and then some that the plan leaves out.
	customers     []int
	seed          uint64
	temperature   float64
	perturbations int
	// allowance is by how much the result may be dearer than routes, and still replace them.
	allowance float64
}

// solve runs SISR on the subproblem, and hands the result back to its decomposer.
func (sub *subproblem) solve(ctx context.Context) {
	var found problem.Plan
	solved := false
	if part, err := derive.Part(sub.decomposer.problem, sub.customers, sub.others); err == nil && sub.steps > 0 {
		// The part numbers its customers from 1, in the order of the routes.
		start := renumbered(sub.routes, func(rank, _ int) int { return rank + 1 })
		best := problem.NewIncumbent(part, nil)
		sisr.New(part, sub.seed, best, nil).Reoptimise(ctx, start, sub.temperature, sub.steps, sub.perturbations)
		found, solved = best.Plan()
	}
	sub.decomposer.conclude(sub, renumbered(found, func(_, stop int) int { return sub.customers[stop-1] }), solved)
}

// renumbered returns a copy of a plan in which each customer is replaced by number(its rank in the plan, itself).
func renumbered(plan problem.Plan, number func(rank, stop int) int) problem.Plan {
	plan, rank := plan.Clone(), 0
	for _, route := range plan {
		for at, stop := range route.Stops {
			if stop != problem.Reload {
				route.Stops[at], rank = number(rank, stop), rank+1
			}
		}
	}
	return plan
}
