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
	// customers lists those of routes, in order.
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
	if part, err := derive.Part(sub.decomposer.problem, sub.customers, sub.others); err == nil && sub.steps > 0 {
		best := problem.NewIncumbent(part, nil)
		sisr.New(part, sub.seed, best, nil).Reoptimise(ctx, sub.inPart(), sub.temperature, sub.steps, sub.perturbations)
		found, _ = best.Plan()
	}
	sub.decomposer.conclude(sub, sub.inWhole(found))
}

// inPart returns the routes with their customers numbered as in the subproblem.
func (sub *subproblem) inPart() problem.Plan {
	number := 0
	return renumbered(sub.routes, func(int) int {
		number++
		return number
	})
}

// inWhole returns a plan of the subproblem with its customers numbered as in the whole problem.
func (sub *subproblem) inWhole(plan problem.Plan) problem.Plan {
	return renumbered(plan, func(stop int) int { return sub.customers[stop-1] })
}

func renumbered(plan problem.Plan, number func(stop int) int) problem.Plan {
	plan = plan.Clone()
	for _, route := range plan {
		for at, stop := range route.Stops {
			if stop != problem.Reload {
				route.Stops[at] = number(stop)
			}
		}
	}
	return plan
}
