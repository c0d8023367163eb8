package rmp

import (
	"cmp"
	"context"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// The ascent starts from routes that may cycle, and break limits that pricing has left out. This file tightens them.

const (
	// Resources that pricing left out come back only if the share oftenBroken of the solution breaks them. They also do
	// after a warm start, whose duals rest on them.
	oftenBroken = 0.2
	// They do so at once if heuristic pricing takes less than quickPricing, or veryQuickPricing where there are many.
	quickPricing, veryQuickPricing labelling.Work = 1e7, 1e6
	// Exact pricing that takes more than slowPricing without many resources would not end with them. If it takes less
	// than easyPricing with them, column generation can do the rest.
	slowPricing, easyPricing labelling.Work = 4e8, 2e8
)

// tightenRoutes makes pricing forbid the excesses of the routes that the solution rests on, and if asked their cycles.
func (a *ascent) tightenRoutes(cycles bool) {
	graph, isGraph := a.Routes.(*labelling.NGGraph)
	if !isGraph {
		return
	}
	var used []*master.Column
	for _, c := range a.bundle.solution() {
		used = append(used, c.Column)
	}
	tighter, quick := graph, quickPricing
	if a.hasManyResources() {
		quick = veryQuickPricing
	}
	if a.startedWarm || (a.proved != nil || a.LastWork[labelling.Heuristic1] < quick) && a.breaksOften() {
		tighter = cmp.Or(graph.EnforceResources(used), graph)
	}
	if cycles && a.GrowNG {
		tighter = cmp.Or(tighter.GrowNG(used), tighter)
	}
	if tighter == graph {
		return
	}
	a.Routes = tighter
	lacks := func(c *master.Column) bool {
		return c.IsRoute() && (!c.Elementary || !a.problem.Fits(c.Route)) && !tighter.Has(c)
	}
	a.bundle.drop(func(r *bundleRoute) bool { return lacks(r.route) })
	a.DropColumns(lacks)
}

// breaksOften reports whether much of the solution breaks limits that pricing has left out.
func (a *ascent) breaksOften() bool {
	broken, all := 0.0, 0.0
	for _, c := range a.bundle.solution() {
		if all += c.Value; c.Elementary && !a.problem.Fits(c.Route) {
			broken += c.Value
		}
	}
	return broken > oftenBroken*all
}

// climbWithAllResources follows a climb that left many resources out. With those, exact pricing may take a hundred times
// as long, so it first proves the bound that it has. It then approaches the new centre from those duals, by half of the way at
// a time: the nearer to them, the more labels a coarse run rules out.
func (a *ascent) climbWithAllResources(ctx context.Context, cutoff func() float64) {
	const leastGain = 0.01
	proved := a.boundMeanwhile(ctx, a.centre)
	if a.LastWork[labelling.Exact] > slowPricing {
		return
	}
	a.proved, a.checked, a.step = proved, nil, firstStep
	a.tightenRoutes(false)
	a.climb(ctx, cutoff)
	for ctx.Err() == nil && a.Bound < min(cutoff(), (1-leastGain)*a.bundle.objective(a.centre)) {
		before, between := a.Bound, times(0.5, a.centre)
		for row, dual := range a.proved {
			between[row] += dual / 2
		}
		a.proved = a.boundMeanwhile(ctx, between)
		a.centre = a.bundle.repaired(a.centre)
		if a.Bound == before || a.LastWork[labelling.Exact] < easyPricing {
			return
		}
	}
}
