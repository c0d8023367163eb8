//go:build !solution

//nolint:revive // The parameters are unused until the functions are written.
package lab2

import (
	"context"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

// Model returns the set-partitioning model over the pool. Its column j is the route pool[j].
func Model(p *problem.Problem, pool []problem.Route) *mip.Model {
	// Start from &mip.Model{}, and use its methods AddRow, AddVar and Put. Names may be empty.
	return nil
}

// Solve returns the cheapest plan that can be made of the pool's routes. The error is the solver's, or ErrNoPlan.
func Solve(ctx context.Context, p *problem.Problem, pool []problem.Route, solver mip.Solver) (problem.Plan, error) {
	// Call solver.Solve with your model and mip.Options{}, and read the solution's Values.
	return nil, nil
}
