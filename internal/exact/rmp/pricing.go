package rmp

import (
	"context"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
)

const (
	// One pricing adds at most so many routes for a type, and about so many in all.
	routesPerType, routesPerRound = 100, 600
	// deferralRatio limits DeferExactPricing: the work between two exact pricings is at most so many times that of one.
	deferralRatio = 5
	// cyclesAtOnce is how many routes' cycles one pricing forbids. More would grow the neighbourhoods further than they must.
	cyclesAtOnce = 3
	// Where exact pricing is slow, a bound below this share of the master's value is worth one more of those.
	farBelow = 0.97
)

// price returns routes that would lower the master's cost, trying heuristic pricing first. If there are none,
// r.DualBound is that of the last pricing, or nil if exact pricing was aborted or deferred.
func (r *Relaxation) price(ctx context.Context, lpWork labelling.Work, cutoff func() float64) (columns []*master.Column, aborted bool) {
	duals := r.Duals()
	for ctx.Err() == nil {
		effort, overdue := r.chooseEffort(lpWork), r.boundIsOverdue()
		prices := r.Smoother.smooth(duals, r.misprices)
		found := r.callPricing(ctx, prices, effort)
		if (overdue || r.hasManyResources() && r.Bound < farBelow*r.Value()) && r.box != nil && found.DualBound != nil {
			r.boundAtDiscount(ctx, prices, found.Columns, cutoff())
			r.DualBound = found.DualBound
		}
		if effort != labelling.Heuristic1 && r.growNGOnCycles(found.Columns, cutoff()) {
			r.effort = min(r.effort, labelling.Heuristic2)
			continue
		}
		r.Smoother.update(r.Master, prices, &found)
		columns = r.ifImproving(duals, found.Columns)
		switch {
		case found.DualBound != nil && r.mayEndEarly(cutoff()):
			return nil, false
		case len(columns) > 0 || r.Bound >= cutoff():
			r.effort = min(r.effort, labelling.Heuristic2)
			return columns, false
		case found.DualBound == nil && effort == labelling.Exact:
			return nil, true
		case prices != duals: // try again nearer to the master's own duals
			r.misprices++
		case found.DualBound != nil:
			return nil, false
		case effort == labelling.Heuristic2 && (r.boxBinds() || r.mayDeferExactPricing(cutoff())):
			return nil, false
		default:
			r.effort = effort + 1
		}
	}
	return nil, false
}

// growNGOnCycles grows the neighbourhoods at once against routes that are mostly cycles, and
// reports whether it could. Such routes go round and round among customers with small demands,
// and it would take many slow rounds for the duals alone to make them unattractive. A master that costs more than the best
// plan has extreme duals, and the cycles that they cause will go by themselves.
func (r *Relaxation) growNGOnCycles(columns []*master.Column, cutoff float64) bool {
	const extreme = 1.001
	graph, isGraph := r.Routes.(*labelling.NGGraph)
	if !isGraph || !r.GrowNG || r.Value() > extreme*cutoff {
		return false
	}
	var cycling []*master.Column
	for _, c := range columns {
		if len(cycling) < cyclesAtOnce && len(c.Customers) > 2*c.Visits.Len() {
			cycling = append(cycling, c)
		}
	}
	grown := graph.GrowNG(cycling)
	if grown != nil {
		r.Routes = grown
	}
	return grown != nil
}

// mayDeferExactPricing reports whether column generation can end without exact pricing this time. It cannot if that
// would close much of the gap, since a run may be stopped at any time. That is likely while the gap is wide.
func (r *Relaxation) mayDeferExactPricing(cutoff float64) bool {
	much := 0.3
	if bounds.IsWide(r.Bound, cutoff) {
		much = 0.04
	}
	return r.DeferExactPricing && r.workSinceExact < deferralRatio*r.LastWork[labelling.Exact] &&
		r.Value()-r.Bound < much*(cutoff-r.Bound) && !r.usesArtificial()
}

// mayEndEarly reports whether all that column generation can still gain is little beside the gap that it will leave.
// Its last rounds are the slowest. A narrow gap is never left so, since arc fixing needs the best duals there. Nor is a
// solution that may have nothing to branch on.
func (r *Relaxation) mayEndEarly(cutoff float64) bool {
	const little, narrowGap, widestGap, fractional = 0.1, 0.005, 0.05, 0.99
	value := r.Value()
	return r.EndEarly && r.Bound < cutoff && value-r.Bound < little*(min(cutoff-value, widestGap*value)-narrowGap*value) &&
		!r.usesArtificial() && !r.boxBinds() && slices.ContainsFunc(r.Solution(), func(c master.ColumnValue) bool { return c.Value < fractional })
}

// chooseEffort picks the next pricing's effort. A greater one finds better routes, and is taken where it
// costs less than the LP did. Now and then pricing is exact anyway, so that a run that is stopped has a recent bound.
func (r *Relaxation) chooseEffort(lpWork labelling.Work) labelling.Effort {
	if r.boundIsOverdue() {
		return labelling.Exact
	}
	for effort := labelling.Exact; effort > r.effort; effort-- {
		if last := r.LastWork[effort]; last > 0 && last < lpWork {
			return effort
		}
	}
	return r.effort
}

func (r *Relaxation) hasManyResources() bool {
	graph, isGraph := r.Routes.(*labelling.NGGraph)
	return isGraph && graph.HasManyResources()
}

func (r *Relaxation) boundIsOverdue() bool {
	const mostWorkBetween, mostRatio = 5e8, 8
	return r.workSinceExact > max(mostWorkBetween, mostRatio*r.LastWork[labelling.Exact])
}

// boundAtDiscount gets a bound from duals under which the given routes are negative. The Lagrangian bound assumes that
// every vehicle drives the worst of them, which is far off where few vehicles are needed. So this looks for the greatest
// share of the duals at which no route is negative (Dinkelbach 1967), as long as that would close much of the gap.
func (r *Relaxation) boundAtDiscount(ctx context.Context, duals *labelling.Duals, negative []*master.Column, cutoff float64) {
	const mostTries, margin, much = 3, 0.998, 0.3
	for try := 0; try < mostTries && len(negative) > 0 && duals.Scale > 0; try++ {
		share := 1.0
		for _, c := range negative {
			share = min(share, duals.Scale*c.Cost/(duals.Scale*c.Cost-min(0, duals.ReducedCost(c))))
		}
		duals = duals.Discounted(margin * share)
		if promised := duals.Objective() / duals.Scale; !(promised-r.Bound > much*(min(cutoff, r.Value())-r.Bound)) {
			return
		}
		negative = r.callPricing(ctx, duals, labelling.Exact).Columns
	}
}

// callPricing prices once, and raises Bound if it can.
func (r *Relaxation) callPricing(ctx context.Context, duals *labelling.Duals, effort labelling.Effort) labelling.Result {
	count := min(routesPerType, 1+routesPerRound/len(r.problem.Types))
	return r.priceAsAsked(ctx, duals, labelling.Request{Effort: effort, Routes: count, Known: r.columns})
}

func (r *Relaxation) priceAsAsked(ctx context.Context, duals *labelling.Duals, request labelling.Request) labelling.Result {
	request.Budget = r.Budget
	effort, found := request.Effort, r.Routes.Price(ctx, duals, request)
	r.PricingWork += found.Work
	r.LastWork[effort], r.workSinceExact = found.Work, r.workSinceExact+found.Work
	if effort == labelling.Exact {
		r.workSinceExact = 0
	}
	r.DualBound = found.DualBound
	if r.DualBound != nil && r.DualBound.Value() > r.Bound {
		r.Bound = r.DualBound.Value()
		if r.Improved != nil {
			r.Improved(r.Bound)
		}
	}
	return found
}

// ifImproving returns all of the columns if any that the master lacks would lower its cost, and else nil.
func (r *Relaxation) ifImproving(duals *labelling.Duals, columns []*master.Column) []*master.Column {
	for _, c := range columns {
		if !r.known[c.Key] && duals.ReducedCost(c) < improving {
			return columns
		}
	}
	return nil
}
