//go:build solution

package lab2

import (
	"context"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

// Model returns the set-partitioning model over the pool. Its column j is the route pool[j].
func Model(p *problem.Problem, pool []problem.Route) *mip.Model {
	m := &mip.Model{}
	for range p.N {
		m.AddRow("", 1, 1)
	}
	for _, t := range p.Types {
		m.AddRow("", float64(t.Min), float64(t.Max))
	}
	for _, r := range pool {
		column := m.AddVar("", p.RouteCost(r), 0, 1, true)
		for _, stop := range r.Stops {
			m.Put(stop-1, column, 1)
		}
		m.Put(p.N+r.Type, column, 1)
	}
	return m
}

// Solve returns the cheapest plan that can be made of the pool's routes. The error is the solver's, or ErrNoPlan.
func Solve(ctx context.Context, p *problem.Problem, pool []problem.Route, solver mip.Solver) (problem.Plan, error) {
	solution, err := solver.Solve(ctx, Model(p, pool), mip.Options{})
	if err != nil {
		return nil, err
	}
	if solution.Values == nil {
		return nil, ErrNoPlan
	}
	var plan problem.Plan
	for j, value := range solution.Values {
		if value > 0.5 {
			plan = append(plan, pool[j])
		}
	}
	return plan, nil
}
