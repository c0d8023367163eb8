package formulations

import (
	"cmp"
	"context"

	"github.com/fleetbound/fleetbound/formulations/internal/arcflow"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
)

// NewPricer returns the pricer of Yousefikhoshbakht and Dolatnejad (2017). For each type it solves an
// integer program: the [Flow] model for one vehicle, which may visit any of the customers. Price returns
// every route of negative reduced cost that the solver meets on its way to the cheapest.
//
// Price gives no Least, because a solver's optimum proves nothing. Its error is that of ctx or of the
// solver. The error of NewPricer names a rule that is not handled, such as several trips a vehicle.
func NewPricer(p *problem.Problem, s mip.Solver) (pricing.Pricer, error) {
	if err := rules.Refusal("pricing by an integer program", p, rules.SingleTripRules); err != nil {
		return nil, err
	}
	pr := &mipPricer{problem: p, solver: s}
	for k, t := range p.Types {
		if t.Max > 0 {
			pr.byType = append(pr.byType, arcflow.NewPricer(p, k))
		}
	}
	return pr, nil
}

type mipPricer struct {
	problem *problem.Problem
	solver  mip.Solver
	byType  []*arcflow.Pricer
}

func (pr *mipPricer) Price(ctx context.Context, d pricing.Duals) (result pricing.Result, err error) {
	if err := d.Check(pr.problem); err != nil {
		return result, err
	}
	for _, ofType := range pr.byType {
		routes, failure := ofType.Cheapest(ctx, arcflow.Search{Solver: pr.solver}, d)
		err = cmp.Or(err, failure)
		for _, route := range routes {
			if d.ReducedCost(pr.problem, route) < -d.Tolerance(pr.problem) {
				result.Routes = append(result.Routes, route)
			}
		}
	}
	return result, cmp.Or(err, ctx.Err())
}
