//go:build !solution

//nolint:revive // The parameters are unused until the functions are written.
package lab3

import (
	"context"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
)

// Column returns a route's column in the master, whose row i − 1 is that of customer i.
func Column(p *problem.Problem, r problem.Route) mip.Column {
	// Set Cost and Upper, and call Entries.Append for each stop.
	return mip.Column{}
}

// Generate solves the linear program over all routes, for an unlimited fleet. It starts from Singles(p),
// and adds the pricer's routes until there are none. The error is the LP solver's or the pricer's.
func Generate(ctx context.Context, p *problem.Problem, pricer pricing.Pricer) (Solution, error) {
	// clp.New, of github.com/fleetbound/fleetbound/mip/clp, turns a mip.Model with the rows into a mip.LP.
	// Use its methods AddColumns, Solve, Duals, Values and Close.
	return Solution{}, nil
}
