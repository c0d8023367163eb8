package opencg

import (
	"cmp"
	"context"
	"slices"

	"github.com/fleetbound/fleetbound/formulations"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

const (
	// firstRoutesPerCustomer makes an integer master that is solved in a moment.
	firstRoutesPerCustomer = 6
	// narrowNodes limits a search over some of the routes, since they may hold no good plan.
	narrowNodes = 2000
)

// coveringSuffices reports whether a customer can always be dropped from a route at no loss, so
// that routes which cover the customers give a plan that costs no more. That takes the triangle
// inequality, and no minimum count, which the route of a single customer may be needed for.
func coveringSuffices(p *problem.Problem) bool {
	if slices.ContainsFunc(p.Types, func(t problem.Type) bool { return t.Min > 0 }) {
		return false
	}
	if p.Instance.Distances == nil && p.Instance.Rounding == vrp.RoundNone {
		return true
	}
	const noise = 1e-12 // in distances that were computed from points on a line
	for i := 0; i <= p.N; i++ {
		for via := 1; via <= p.N; via++ {
			for j := 0; j <= p.N && via != i; j++ {
				if j != i && j != via && p.Dist(i, j) > (p.Dist(i, via)+p.Dist(via, j))*(1+noise) {
					return false
				}
			}
		}
	}
	return true
}

// solveIntegerMaster is step 6: the master over its routes so far, with each x 0 or 1. It has only some
// of the routes, so it proves nothing. A solver may take minutes to find a first plan, so short
// searches come before: over the routes of least reduced cost, and then twice as many each time.
func (g *generation) solveIntegerMaster(ctx context.Context) error {
	p, routes := g.problem, g.master.Routes()
	g.log("integer master: %d routes", len(routes))
	if duals, err := g.master.Solve(ctx); err == nil { // without duals, any order will do
		g.offerRounded()
		slices.SortStableFunc(routes, func(a, b problem.Route) int { return cmp.Compare(duals.ReducedCost(p, a), duals.ReducedCost(p, b)) })
	}
	for width := firstRoutesPerCustomer * p.N; width/2 < len(routes); width *= 2 {
		_ = g.solveOver(ctx, g.FirstSolver, routes[:min(width, len(routes))], narrowNodes) // the last solve makes up for a failure
	}
	return g.solveOver(ctx, g.Solver, routes, 0)
}

func (g *generation) solveOver(ctx context.Context, solver mip.Solver, routes []problem.Route, maxNodes int) error {
	model, err := formulations.SetPartitioning(g.problem, routes, formulations.PartitioningOptions{Covering: g.covering})
	if err == nil {
		_, err = model.Solve(ctx, solver, g.Best, formulations.Options{MaxNodes: maxNodes})
	}
	return err
}

// offerRounded offers the master's solution, rounded to the nearest integers. That is often no plan.
func (g *generation) offerRounded() {
	var routes []problem.Route
	var values []float64
	for _, c := range g.master.Solution() {
		routes, values = append(routes, c.Route), append(values, c.Value)
	}
	if model, err := formulations.SetPartitioning(g.problem, routes, formulations.PartitioningOptions{}); err == nil {
		g.Best.Offer(model.Plan(values))
	}
}
