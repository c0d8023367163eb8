package rmp

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
)

const (
	// deferralRatio limits DeferExactPricing: the work between two exact pricings is at most so many times that of one.
	deferralRatio = 5
	// cyclesAtOnce is how many routes' cycles one pricing forbids. More would grow the neighbourhoods further than they must.
	cyclesAtOnce = 3
	// Where exact pricing is slow, a bound below this share of the master's value is worth one more of those.
	farBelow = 0.97
	// The duals have settled once no reduced cost is below this share of the master's value.
	settledBelow = 0.005
)

// price returns routes that would lower the master's cost, trying heuristic pricing first. If there are none,
// r.DualBound is that of the last pricing, or nil if exact pricing was aborted or deferred.
func (r *Relaxation) price(ctx context.Context, lpWork labelling.Work, cutoff func() float64) (columns []*master.Column, aborted bool) {
	duals, target := r.Duals(), r.target(cutoff())
	prices, suffice := r.prices(duals, 0, target)
	for misprices := 0; ctx.Err() == nil; {
		effort, overdue := r.chooseEffort(lpWork), r.boundIsOverdue()
		found := r.callPricing(ctx, prices, effort)
		if (overdue || r.hasManyResources() && r.Bound < farBelow*r.Value()) && r.box != nil && found.DualBound != nil {
			r.boundAtDiscount(ctx, prices, found.Columns, cutoff())
			r.DualBound = found.DualBound
		}
		if effort != labelling.Heuristic1 && r.growNGOnCycles(found.Columns, cutoff()) {
			r.effort = min(r.effort, labelling.Heuristic2)
			continue
		}
		r.settled = -found.Least < settledBelow*r.Value()*prices.Scale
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
		case prices != duals && (!suffice || found.Least < improving || effort == labelling.Exact):
			// A misprice: nothing found at these prices helps the master, so the next lie closer to its own duals.
			if misprices++; suffice && effort == labelling.Exact {
				target = math.Inf(1)
			}
			prices, suffice = r.prices(duals, misprices, target)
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

// prices returns the duals to price at, and whether they would prove the target. Those that would prove more are
// discounted, which leaves fewer routes negative.
func (r *Relaxation) prices(duals *labelling.Duals, misprices int, target float64) (prices *labelling.Duals, suffice bool) {
	prices = r.Smoother.smooth(duals, misprices)
	if share := target * duals.Scale / prices.Objective(); share > 0 && share < 1 {
		return prices.Discounted(share), true
	}
	return prices, false
}

// target is the bound with which column generation may end, or +Inf if it must reach the master's value.
func (r *Relaxation) target(cutoff float64) float64 {
	// The rest of the tolerance is for routes that are slightly negative. A node that will be pruned aims a little higher.
	const discounted, aboveCutoff = 0.8, 0.1
	value := r.Value()
	if !r.wantsEarlyEnd() || r.scale == 0 {
		return math.Inf(1)
	}
	if value > cutoff {
		return cutoff + aboveCutoff*(value-cutoff)
	}
	return value - discounted*r.tolerance(cutoff)
}

// wantsEarlyEnd reports whether the last rounds are slow enough to be left out. Otherwise the result gets exact duals.
func (r *Relaxation) wantsEarlyEnd() bool {
	_, isGraph := r.Routes.(*labelling.NGGraph)
	return r.EndEarly && isGraph && !r.boxBinds() && max(r.LastWork[labelling.Exact], r.LastWork[labelling.Heuristic2]) > labelling.NegligibleWork
}

// tolerance is how far below the master's value column generation may end. That is little beside the gap that it will
// leave, and its last rounds are the slowest. It is 0 for a solution that may have nothing to branch on.
func (r *Relaxation) tolerance(cutoff float64) float64 {
	const widestGap, fractional = 0.05, 0.99
	little := 0.1
	if r.DeferExactPricing {
		little = 0.2 // more cuts will follow
	}
	if !r.wantsEarlyEnd() || r.usesArtificial() ||
		!slices.ContainsFunc(r.Solution(), func(c master.ColumnValue) bool { return c.Value < fractional }) {
		return 0
	}
	return max(0, little*min(cutoff-r.Value(), widestGap*r.Value()))
}

// growNGOnCycles grows the neighbourhoods at once against routes that are mostly cycles, and
// reports whether it could. Such routes go round and round among customers with small demands,
// and it would take many slow rounds for the duals alone to make them unattractive. A master that costs more than the best
// plan has extreme duals, and the cycles that they cause will go by themselves. So will any once the bound is close.
func (r *Relaxation) growNGOnCycles(columns []*master.Column, cutoff float64) bool {
	const extreme = 1.001
	graph, isGraph := r.Routes.(*labelling.NGGraph)
	if !isGraph || !r.GrowNG || r.Value() > extreme*cutoff || r.Bound > farBelow*r.Value() {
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

// mayDeferExactPricing reports whether column generation can end without exact pricing this time.
func (r *Relaxation) mayDeferExactPricing(cutoff float64) bool {
	return r.DeferExactPricing && r.Value() < cutoff && r.workSinceExact < deferralRatio*r.LastWork[labelling.Exact] && !r.usesArtificial()
}

// mayEndEarly reports whether the last pricing's bound is within the tolerance.
func (r *Relaxation) mayEndEarly(cutoff float64) bool {
	tolerance := r.tolerance(cutoff)
	return tolerance > 0 && r.Bound < cutoff && r.Value()-r.DualBound.Value() < tolerance
}

// chooseEffort picks the next pricing's effort. A greater one finds better routes, and is taken where it
// costs less than the LP did, unless the duals are still extreme. Now and then pricing is exact anyway, so that a run that is stopped has a recent bound.
func (r *Relaxation) chooseEffort(lpWork labelling.Work) labelling.Effort {
	if r.boundIsOverdue() {
		return labelling.Exact
	}
	for effort := labelling.Exact; effort > r.effort && r.settled; effort-- {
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

// ifImproving returns all of the columns if any that the master lacks would lower its cost, and else nil.
func (r *Relaxation) ifImproving(duals *labelling.Duals, columns []*master.Column) []*master.Column {
	for _, c := range columns {
		if !r.known[c.Key] && duals.ReducedCost(c) < improving {
			return columns
		}
	}
	return nil
}
