package bcp

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds/combinatorial"
	"github.com/fleetbound/fleetbound/internal/exact/cuts"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/rmp"
	"github.com/fleetbound/fleetbound/internal/exact/trace"
	"github.com/fleetbound/fleetbound/problem"
)

// firstNeighbours is the size that ng-neighbourhoods start with.
const firstNeighbours = 8

// seedsPerCustomer is how many of the search's routes a root starts with.
const seedsPerCustomer = 5

// newRoot returns the node of all plans of one case.
func (t *Tree) newRoot(ctx context.Context, inCase int) (*node, error) {
	p := t.cases[inCase]
	// Each core may hold a labelling and an enumeration; the other half is for the open nodes.
	network, err := labelling.NewNGGraph(ctx, p, t.Cores, firstNeighbours, t.Memory/4/t.Cores.Size())
	if err != nil {
		return nil, err
	}
	root := &node{bound: t.Bound, inCase: inCase, rivalled: len(t.cases) > 1, space: network, habits: newHabits(), decisions: cuts.FleetRows(p), trail: t.ProofLog.Root(inCase)}
	if root.rivalled && combinatorial.Impossible(ctx, p) != "" {
		root.bound = math.Inf(1)
		root.trail.Impossible()
	}
	root.traced = trace.From(ctx).Root(p, t.scope(p), root.bound)
	plan, _ := t.Best.Plan()
	if t.uses(Smoothing) {
		root.smoother = rmp.NewSmoother(p, plan)
	}
	seeds := t.KnownRoutes()
	seeds = slices.Concat(plan, problem.Plan(seeds[:min(len(seeds), seedsPerCustomer*p.N)]).Clone())
	if t.Start != nil {
		root.smoother.Recentre(t.Start.Customer, t.Start.prices(root.decisions), t.Bound)
		seeds = append(seeds, t.Start.Routes...)
	}
	for _, route := range seeds {
		// A route that alone costs more than the best plan would only strain the LP.
		if p.Fits(route) && p.RouteCost(route) <= t.Best.Cost() {
			root.start.Columns = append(root.start.Columns, master.NewColumn(p, route))
		}
	}
	return root, nil
}

// prices gives each row that counts one type's vehicles that type's price.
func (s *Start) prices(rows []*master.Row) map[*master.Row]float64 {
	prices := map[*master.Row]float64{}
	for _, row := range rows {
		if row.Unit == 0 {
			prices[row] = s.Vehicle[slices.Index(row.Weight, 1)]
		}
	}
	return prices
}

func (t *Tree) scope(p *problem.Problem) string {
	switch {
	case len(t.cases) == 1:
		return cmp.Or(t.Scope, "all plans")
	case p.MultiTrip:
		return "the plans that use every vehicle"
	}
	return "the plans with no second trip"
}
