package formulations

import (
	"context"

	"github.com/fleetbound/fleetbound/formulations/internal/allroutes"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// ErrTooManyRoutes is the error of AllRoutes for a problem with more than 500,000 routes, or one that
// takes over 5 million partial routes to list. That is about 20 customers with 7 to a route.
var ErrTooManyRoutes = allroutes.ErrTooMany

// AllRoutes returns, for each type and each set of customers that one of its vehicles can serve, the
// shortest route that does. Under WholeFleetFirst it also has the shortest of a single trip. Some optimal
// plan has only these routes. It is the recursion of Held and Karp (1962), over the sets that fit.
//
// The error is ErrTooManyRoutes or that of ctx, or names a rule that is not handled.
func AllRoutes(ctx context.Context, p *problem.Problem) ([]problem.Route, error) {
	if err := rules.Refusal("the list of all routes", p, rules.FirstRules); err != nil {
		return nil, err
	}
	return allroutes.List(ctx, p)
}
