package opencg

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

const (
	// firstRoutesPerCustomer makes an integer master that is solved in a moment.
	firstRoutesPerCustomer = 6
	// narrowNodes keeps a part of the routes that holds no good plan from taking all the time.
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

// solveWhole is step 6: the master over its routes so far, with each x 0 or 1. It has only some
// of the routes, so it proves nothing. A solver may take minutes to find a first plan, so short
// searches come before: over the routes of least reduced cost, and then twice as many each time.
func (m *restricted) solveWhole(ctx context.Context, diver, solver mip.Solver, best *problem.Incumbent) error {
	routes := slices.Clone(m.columns)
	if duals, _ := m.solve(ctx); duals != nil { // without them, any order will do
		slices.SortStableFunc(routes, func(a, b *master.Column) int { return cmp.Compare(duals.ReducedCost(a), duals.ReducedCost(b)) })
	}
	for width := firstRoutesPerCustomer * m.problem.N; width/2 < len(routes); width *= 2 {
		_ = m.choose(ctx, diver, routes[:min(width, len(routes))], narrowNodes, best) // the last solve has the last word
	}
	return m.choose(ctx, solver, routes, 0, best)
}

func (m *restricted) choose(ctx context.Context, solver mip.Solver, routes []*master.Column, maxNodes int, best *problem.Incumbent) error {
	model := &mip.Model{Rows: m.rows}
	for _, c := range routes {
		model.AddColumn(mip.Column{Cost: min(c.Cost, best.Cost()), Upper: 1, Integer: true, Entries: m.entries(c)})
	}
	options := mip.Options{MaxNodes: maxNodes, Incumbent: func(values []float64, _ float64) float64 {
		best.Offer(m.plan(routes, values))
		return best.Cost()
	}}
	if cutoff := best.Cost(); !math.IsInf(cutoff, 1) {
		options.Cutoff = &cutoff
	}
	if _, err := solver.Solve(ctx, model, options); err != nil {
		return fmt.Errorf("solving the integer master: %w", err)
	}
	return nil
}

// plan takes the routes whose x rounds to 1, and keeps each customer's first visit. It may leave
// customers out unless the solution is whole.
func (m *restricted) plan(routes []*master.Column, values []float64) problem.Plan {
	plan, served := problem.Plan{}, make([]bool, m.problem.N+1)
	for j, value := range values {
		if math.Round(value) < 1 {
			continue
		}
		route := problem.Route{Type: routes[j].Type}
		for _, stop := range routes[j].Stops {
			if !served[stop] {
				served[stop], route.Stops = true, append(route.Stops, stop)
			}
		}
		if len(route.Stops) > 0 {
			plan = append(plan, route)
		}
	}
	return plan
}
