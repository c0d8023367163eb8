package heuristics

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/heuristics/internal/routepool"
	"github.com/fleetbound/fleetbound/problem"
)

// Pool collects the routes of good plans, as columns for a set-partitioning model. For each set of
// customers and each vehicle type it keeps the cheapest route seen. It is safe for concurrent use.
type Pool struct {
	problem *problem.Problem
	routes  *routepool.Pool
}

// NewPool returns an empty pool for the routes of p, and of no other problem. When it outgrows limit
// routes, it forgets those that were seen only in the worst plans. A limit of 0 is no limit.
func NewPool(p *problem.Problem, limit int) *Pool {
	if limit <= 0 {
		limit = math.MaxInt
	}
	return &Pool{p, routepool.New(p, limit)}
}

// Add copies in the routes of a plan. It leaves out each route that no feasible plan could have on its
// own account, such as one that is overloaded or repeats a customer. The plan as a whole need not be feasible.
func (pool *Pool) Add(plan problem.Plan) {
	p := pool.problem
	plan = slices.DeleteFunc(slices.Clone(plan), func(route problem.Route) bool { return !isElementary(p, route) })
	pool.routes.Add(plan, p.Cost(plan))
}

// Routes returns the routes, those of the cheapest plans first. The caller must not change their stops.
func (pool *Pool) Routes() []problem.Route { return pool.routes.Routes() }

// inner is nil for a nil pool.
func (pool *Pool) inner() *routepool.Pool {
	if pool == nil {
		return nil
	}
	return pool.routes
}

// isElementary reports whether a route's type and customers exist, and it visits at least one customer and none twice.
func isElementary(p *problem.Problem, route problem.Route) bool {
	customers := slices.DeleteFunc(slices.Sorted(slices.Values(route.Stops)), func(stop int) bool { return stop == problem.Reload })
	count := len(customers)
	return route.Type >= 0 && route.Type < len(p.Types) &&
		count > 0 && customers[0] >= 1 && customers[count-1] <= p.N && len(slices.Compact(customers)) == count
}
