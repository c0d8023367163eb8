package rmp

import (
	"context"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
)

const (
	// One pricing adds at most so many routes for a type, and about so many in all.
	routesPerType, routesPerRound = 100, 600
	// hastyRatio is how many exact pricings' worth of work a hasty relaxation does without one.
	hastyRatio = 5
	// spinnersAtOnce keeps the neighbourhoods from growing more than they must.
	spinnersAtOnce = 3
)

// price returns routes that would lower the master's cost, trying the cheap ways first. If it
// returns none, Proof is that of the master's own duals, or nil if it choked or was hasty.
func (r *Relaxation) price(ctx context.Context, lpWork labelling.Work, cutoff func() float64) (columns []*master.Column, choked bool) {
	duals := r.Duals()
	for ctx.Err() == nil {
		effort := r.worthwhile(lpWork)
		prices := r.Smoother.blend(duals, r.misses)
		found := r.ask(ctx, prices, effort)
		if effort != labelling.Heuristic1 && r.forbidSpinning(found.Columns) {
			r.effort = min(r.effort, labelling.Heuristic2)
			continue
		}
		r.Smoother.learn(r.Master, prices, &found)
		columns = r.useful(duals, found.Columns)
		switch {
		case len(columns) > 0 || r.Bound >= cutoff():
			r.effort = min(r.effort, labelling.Heuristic2)
			return columns, false
		case found.DualBound == nil && effort == labelling.Exact:
			return nil, true
		case prices != duals:
			r.misses++
		case found.DualBound != nil:
			return nil, false
		case effort == labelling.Heuristic2 && r.mayPutOffProof(cutoff()):
			return nil, false
		default:
			r.effort = effort + 1
		}
	}
	return nil, false
}

// forbidSpinning grows the neighbourhoods at once against routes that are mostly cycles, and
// reports whether it could. Such routes go round among light customers; the master would take
// many rounds of dear pricing to price them out.
func (r *Relaxation) forbidSpinning(columns []*master.Column) bool {
	network, labelled := r.Routes.(*labelling.NGGraph)
	if !labelled || !r.Growing {
		return false
	}
	var spinning []*master.Column
	for _, c := range columns {
		if len(spinning) < spinnersAtOnce && len(c.Customers) > 2*c.Visits.Common(c.Visits) {
			spinning = append(spinning, c)
		}
	}
	if network = network.GrowNG(spinning); network != nil {
		r.Routes = network
	}
	return network != nil
}

// mayPutOffProof reports whether a hasty relaxation can do without exact pricing this time.
func (r *Relaxation) mayPutOffProof(cutoff float64) bool {
	return r.DeferExactPricing && r.unproved < hastyRatio*r.LastWork[labelling.Exact] && r.Value() < cutoff && !r.artificial()
}

// worthwhile picks the effort. A greater one finds better routes, and is taken where it costs
// little beside the LP. Now and then pricing is exact anyway, so that a bound is never far behind.
func (r *Relaxation) worthwhile(lpWork labelling.Work) labelling.Effort {
	const unprovedWork, unprovedRatio = 5e8, 8
	if r.unproved > max(unprovedWork, unprovedRatio*r.LastWork[labelling.Exact]) {
		return labelling.Exact
	}
	for effort := labelling.Exact; effort > r.effort; effort-- {
		if last := r.LastWork[effort]; last > 0 && last < lpWork {
			return effort
		}
	}
	return r.effort
}

func (r *Relaxation) ask(ctx context.Context, duals *labelling.Duals, effort labelling.Effort) labelling.Result {
	found := r.Routes.Price(ctx, duals, labelling.Request{Effort: effort, Routes: min(routesPerType, 1+routesPerRound/len(r.problem.Types)), Budget: r.Budget})
	r.PricingWork += found.Work
	r.LastWork[effort], r.unproved = found.Work, r.unproved+found.Work
	if effort == labelling.Exact {
		r.unproved = 0
	}
	if r.DualBound = found.DualBound; r.DualBound != nil && r.DualBound.Value() > r.Bound {
		if r.Bound = r.DualBound.Value(); r.Improved != nil {
			r.Improved(r.Bound)
		}
	}
	return found
}

// useful returns the new columns, unless none of them would lower the master's cost.
func (r *Relaxation) useful(duals *labelling.Duals, columns []*master.Column) []*master.Column {
	for _, c := range columns {
		if !r.known[c.Key] && duals.ReducedCost(c) < improving {
			return columns
		}
	}
	return nil
}
