//go:build solution

package lab3

import (
	"context"
	"errors"
	"math"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/clp"
	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
)

// Column returns a route's column in the master, whose row i − 1 is that of customer i.
func Column(p *problem.Problem, r problem.Route) mip.Column {
	column := mip.Column{Cost: p.RouteCost(r), Upper: math.Inf(1)}
	for _, stop := range r.Stops {
		column.Entries.Append(stop-1, 1)
	}
	return column
}

// Generate solves the linear program over all routes, for an unlimited fleet. It starts from Singles(p),
// and adds the pricer's routes until there are none. The error is the LP solver's or the pricer's.
func Generate(ctx context.Context, p *problem.Problem, pricer pricing.Pricer) (Solution, error) {
	model := &mip.Model{}
	for range p.N {
		model.AddRow("", 1, 1)
	}
	lp := clp.New(model)
	defer lp.Close()

	var s Solution
	for routes := Singles(p); len(routes) > 0; {
		for _, r := range routes {
			lp.AddColumns([]mip.Column{Column(p, r)})
		}
		s.Routes = append(s.Routes, routes...)
		status, err := lp.Solve(ctx, mip.LPOptions{})
		if err != nil {
			return Solution{}, err
		}
		if status != mip.Optimal {
			return Solution{}, errors.New("the master was not solved")
		}
		s.X, s.Duals = lp.Values(), append([]float64{0}, lp.Duals()...)
		found, err := pricer.Price(ctx, pricing.Duals{Customer: s.Duals, Vehicle: make([]float64, len(p.Types))})
		if err != nil {
			return Solution{}, err
		}
		routes = found.Routes
	}
	return s, nil
}
