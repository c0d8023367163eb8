package decompose

import (
	"context"

	"github.com/fleetbound/fleetbound/heuristics/internal/sisr"
	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/problem"
)

// Subproblem is some routes of a plan, and how to search them.
type Subproblem struct {
	// Steps is the length of its search. The caller may shorten it.
	Steps int

	planner        *Planner
	routes, others problem.Plan
	// customers lists those of routes, in order.
	customers []int
	seed      uint64
	heat      float64
	kicks     int
	// allowance is by how much the result may be dearer than routes, and still replace them.
	allowance float64
}

// Search cools the district anew, and hands it back to its planner.
func (d *Subproblem) Search(ctx context.Context) {
	var found problem.Plan
	if part, err := derive.Part(d.planner.problem, d.customers, d.others); err == nil && d.Steps > 0 {
		best := problem.NewIncumbent(part, nil)
		sisr.New(part, d.seed, best, nil).Reheat(ctx, d.inPart(), d.heat, d.Steps, d.kicks)
		found, _ = best.Plan()
	}
	d.planner.conclude(d, d.inWhole(found))
}

// inPart numbers the district's routes as its own problem does.
func (d *Subproblem) inPart() problem.Plan {
	number := 0
	return renumbered(d.routes, func(int) int {
		number++
		return number
	})
}

// inWhole numbers a plan of the district's own problem as the whole one does.
func (d *Subproblem) inWhole(plan problem.Plan) problem.Plan {
	return renumbered(plan, func(stop int) int { return d.customers[stop-1] })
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
