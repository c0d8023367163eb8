package opencg

import (
	"cmp"
	"context"
	"slices"

	"github.com/fleetbound/fleetbound/formulations/arcflow"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

// mipPricer is the paper's: an integer program PSP(k) for each type. A solver's optimum
// proves nothing, so the bound comes from exact labelling at the same duals.
type mipPricer struct {
	problem   *problem.Problem
	byType    []*arcflow.Pricer
	search    arcflow.Search
	labelling *labellingPricer
}

func newMIPPricer(p *problem.Problem, solver mip.Solver, labelling *labellingPricer) *mipPricer {
	pr := &mipPricer{problem: p, search: arcflow.Search{Solver: solver}, labelling: labelling}
	for k := range p.Types {
		pr.byType = append(pr.byType, arcflow.NewPricer(p, k))
	}
	return pr
}

func (pr *mipPricer) price(ctx context.Context, duals *labelling.Duals) ([]*master.Column, float64, error) {
	routes, failures := make([][]problem.Route, len(pr.byType)), make([]error, len(pr.byType))
	pr.labelling.cores.Occupy(func() {
		pr.labelling.cores.Each(len(pr.byType), func(k int) {
			prices := arcflow.Prices{Scale: duals.Scale, Customer: duals.Customer, Vehicle: duals.Row[k]}
			routes[k], failures[k] = pr.byType[k].Cheapest(ctx, pr.search, prices)
		})
	})
	var columns []*master.Column
	for _, route := range slices.Concat(routes...) {
		columns = append(columns, master.NewColumn(pr.problem, route))
	}
	missed, bound := pr.labelling.priceFrom(ctx, duals, labelling.Exact)
	if columns = onlyImproving(columns, duals); len(columns) == 0 {
		columns = missed
	}
	return columns, bound, cmp.Or(failures...)
}
