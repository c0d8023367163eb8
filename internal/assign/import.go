package assign

import (
	"context"
	"errors"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// Import turns a plan in the model's form into a feasible one, or says what is wrong with it.
// Routes of AnyType get their vehicles from Complete, which the end of ctx cuts short: the error is then ctx's.
func Import(ctx context.Context, p *problem.Problem, plan vrp.Plan) (problem.Plan, error) {
	if !slices.ContainsFunc(plan.Routes, func(route vrp.Route) bool { return isForeign(p, route) }) {
		done := Complete(ctx, p, plan)
		switch {
		case !done.Found && done.Proved:
			return nil, errors.New("no choice of vehicle types can drive its routes")
		case !done.Found && ctx.Err() != nil:
			return nil, ctx.Err()
		case !done.Found:
			return nil, errors.New("no way was found to pack its trips into the vehicles' days; name each route's type and vehicle")
		}
		plan = done.InOrder(done.Plan)
	}
	return p.Import(plan)
}

// isForeign reports whether a route has a type or a customer that the problem lacks.
func isForeign(p *problem.Problem, route vrp.Route) bool {
	return len(route.Customers) > 0 && (route.Type < AnyType || route.Type >= len(p.Types) ||
		slices.Min(route.Customers) < 1 || slices.Max(route.Customers) > p.N)
}
