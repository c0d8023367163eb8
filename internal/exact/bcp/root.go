package bcp

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds/combinatorial"
	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/cuts"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/rmp"
	"github.com/fleetbound/fleetbound/internal/exact/trace"
	"github.com/fleetbound/fleetbound/problem"
)

// firstNeighbours is the size that ng-neighbourhoods start with. Windows leave time for many cycles that a small one
// misses, and rule out enough paths to afford a larger one, unless further resources multiply the labels.
func firstNeighbours(p *problem.Problem) int {
	const usual, withWindows, mostCustomers = 8, 16, 150
	if p.Windows && p.N <= mostCustomers && !derive.PaysForTime(p) && len(derive.Loads(p)) == 1 {
		return withWindows
	}
	return usual
}

// Up to fewCustomers, pricing is quick enough with all of its resources.
const fewCustomers = 6

// seedsPerCustomer is how many of the search's routes a root starts with.
const seedsPerCustomer = 5

// newRoot returns the node of all plans of one case.
func (pr *Proof) newRoot(ctx context.Context, inCase int) (*node, error) {
	p := pr.cases[inCase]
	// Each core may hold a labelling and an enumeration at once. Together those get half of the memory.
	graph, err := labelling.NewNGGraph(ctx, p, pr.Cores, firstNeighbours(p), pr.Memory/4/pr.Cores.Size())
	if err != nil {
		return nil, err
	}
	if !pr.RootOnly && p.N > fewCustomers {
		graph = graph.WithoutSecondaryResources()
	}
	log := pr.ProofLog.Root(inCase)
	if !pr.RootOnly && pr.Relaxed == nil && pr.uses(Addresses) {
		var shared [][]int
		graph, shared = graph.ByAddress(firstNeighbours(p))
		log.ByAddress(shared)
	}
	never := math.Inf(1)
	root := &node{
		bound: pr.Bound, ceiling: never, inCase: inCase, routes: graph, decisions: cuts.FleetRows(p),
		reducedAt: [...]float64{never, never, never, never}, budget: firstBudget,
		oneOfSeveralRoots: len(pr.cases) > 1, givesPrices: true, log: log,
	}
	if root.oneOfSeveralRoots && combinatorial.Impossible(ctx, p) != "" {
		root.bound = math.Inf(1)
		root.log.Impossible()
	}
	root.traced = trace.From(ctx).Root(p, pr.scope(p), root.bound)
	plan, _ := pr.Best.Plan()
	if pr.uses(Smoothing) {
		root.smoother = rmp.NewSmoother(p, plan)
	}
	seeds := pr.KnownRoutes()
	seeds = slices.Concat(plan, problem.Plan(seeds[:min(len(seeds), seedsPerCustomer*p.N)]).Clone())
	if pr.WarmStart != nil {
		root.smoother.Recentre(pr.WarmStart.Customer, pr.WarmStart.prices(root.decisions), pr.Bound)
		seeds = append(seeds, pr.WarmStart.Routes...)
		if pr.mayStabilise(root) {
			root.goodDuals = pr.WarmStart.Customer
		}
	}
	if pr.Relaxed != nil {
		for _, k := range pr.Relaxed.Reloading() {
			day := master.NewDay(pr.Relaxed.Days, k)
			root.start.Columns, root.decisions = append(root.start.Columns, day), append(root.decisions, master.DayRows(pr.Relaxed.Days, day)...)
		}
	}
	for _, route := range seeds {
		// A route that alone costs more than the best plan would only strain the LP.
		if p.Fits(route) && p.RouteCost(route) <= pr.Best.Cost() {
			root.start.Columns = append(root.start.Columns, master.NewColumn(p, route))
		}
	}
	return root, nil
}

// prices returns duals for the fleet's rows: a row that counts one type's vehicles gets that type's price.
func (s *WarmStart) prices(rows []*master.Row) map[*master.Row]float64 {
	prices := map[*master.Row]float64{}
	for _, row := range rows {
		if row.Unit == 0 { // not the fleet-capacity row
			prices[row] = s.Vehicle[slices.Index(row.Weight, 1)]
		}
	}
	return prices
}

// scope says in words which plans a case holds.
func (pr *Proof) scope(p *problem.Problem) string {
	switch {
	case len(pr.cases) == 1:
		return cmp.Or(pr.Scope, "all plans")
	case p.MultiTrip:
		return "the plans that use every vehicle"
	}
	return "the plans with no second trip"
}
