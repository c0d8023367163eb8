package opencg

import (
	"cmp"
	"context"
	"slices"

	"github.com/fleetbound/fleetbound/internal/formulations/arcmodel"
	"github.com/fleetbound/fleetbound/internal/mip"
	"github.com/fleetbound/fleetbound/internal/pricing"
	"github.com/fleetbound/fleetbound/internal/problem"
	"github.com/fleetbound/fleetbound/internal/tableau"
)

// mipPricer is the paper's: an integer program PSP(k) for each type. A solver's optimum
// proves nothing, so the bound comes from exact labelling at the same duals.
type mipPricer struct {
	problem   *problem.Problem
	byType    []*arcmodel.Pricer
	search    arcmodel.Search
	labelling *labellingPricer
}

func newMIPPricer(p *problem.Problem, solver mip.Solver, labelling *labellingPricer) *mipPricer {
	pr := &mipPricer{problem: p, search: arcmodel.Search{Solver: solver}, labelling: labelling}
	for k := range p.Types {
		pr.byType = append(pr.byType, arcmodel.NewPricer(p, k))
	}
	return pr
}

func (pr *mipPricer) price(ctx context.Context, duals *pricing.Duals) ([]*tableau.Column, float64, error) {
	routes, failures := make([][]problem.Route, len(pr.byType)), make([]error, len(pr.byType))
	pr.labelling.cores.Occupy(func() {
		pr.labelling.cores.Each(len(pr.byType), func(k int) {
			prices := arcmodel.Prices{Scale: duals.Scale, Customer: duals.Customer, Vehicle: duals.Row[k]}
			routes[k], failures[k] = pr.byType[k].Cheapest(ctx, pr.search, prices)
		})
	})
	var columns []*tableau.Column
	for _, route := range slices.Concat(routes...) {
		columns = append(columns, tableau.NewColumn(pr.problem, route))
	}
	missed, bound := pr.labelling.priceFrom(ctx, duals, pricing.Exact)
	if columns = onlyImproving(columns, duals); len(columns) == 0 {
		columns = missed
	}
	return columns, bound, cmp.Or(failures...)
}
