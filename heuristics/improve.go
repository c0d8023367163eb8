package heuristics

import (
	"context"

	"github.com/fleetbound/fleetbound/heuristics/internal/kopt"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// TwoOpt returns a local optimum under exchanges of two arcs, and leaves the given plan unchanged. As in
// Golden et al., the plan is written as one tour with a copy of the depot for each vehicle. An exchange
// can therefore reorder a route, trade customers between routes, join two or split one, and the routes
// that it changes get the cheapest vehicles left. Past 200 customers only nearby arcs are exchanged.
//
// It fails on a rule that it does not handle, or a plan that is not feasible.
func TwoOpt(ctx context.Context, p *problem.Problem, plan problem.Plan) (problem.Plan, error) {
	return localSearch(ctx, "TwoOpt", p, plan, kopt.TwoOpt)
}

// OrOpt is [TwoOpt] with Or's move as well: a string of one, two or three nodes of the tour, which may
// include depots, goes to another position, either way round. It fails as TwoOpt does.
func OrOpt(ctx context.Context, p *problem.Problem, plan problem.Plan) (problem.Plan, error) {
	return localSearch(ctx, "OrOpt", p, plan, kopt.OrOpt)
}

func localSearch(ctx context.Context, name string, p *problem.Problem, plan problem.Plan,
	descend func(context.Context, *problem.Problem, problem.Plan) problem.Plan,
) (problem.Plan, error) {
	if err := checkRules(name, p, rules.SingleTripRules); err != nil {
		return nil, err
	}
	plan, err := feasibleCopy(p, plan)
	if err != nil {
		return nil, err
	}
	return descend(ctx, p, plan), nil
}
