package rmp

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
)

// One pricing adds at most so many routes for a type, and about so many in all.
const routesPerType, routesPerRound = 100, 600

// callPricing prices once, and raises Bound if it can. Heuristic pricing is partial: it first tries only the types that
// gave it routes the last time.
func (r *Relaxation) callPricing(ctx context.Context, duals *labelling.Duals, effort labelling.Effort) labelling.Result {
	request := labelling.Request{Effort: effort, Routes: min(routesPerType, 1+routesPerRound/len(r.problem.Types)), Known: r.columns}
	if _, isGraph := r.Routes.(*labelling.NGGraph); !isGraph || effort == labelling.Exact {
		return r.priceAsAsked(ctx, duals, request)
	}
	request.Skip = r.gaveNoRoute[effort]
	found := r.priceAsAsked(ctx, duals, request)
	if slices.Contains(request.Skip, true) && r.ifImproving(duals, found.Columns) == nil {
		for k, skipped := range request.Skip {
			request.Skip[k] = !skipped
		}
		found = r.priceAsAsked(ctx, duals, request)
	}
	r.gaveNoRoute[effort] = slices.Repeat([]bool{len(found.Columns) > 0}, len(r.problem.Types))
	for _, c := range found.Columns {
		r.gaveNoRoute[effort][c.Type] = false
	}
	return found
}

func (r *Relaxation) priceAsAsked(ctx context.Context, duals *labelling.Duals, request labelling.Request) labelling.Result {
	request.Budget, request.Doubt = r.Budget, r.Doubt
	effort, last := request.Effort, &r.LastWork
	// After new cuts, the same doubt can make Heuristic2 slower than exact pricing. It is then stopped, and tried with less.
	if effort == labelling.Heuristic2 && last[labelling.Exact] > 0 && !r.problem.Windows {
		request.Budget = min(r.Budget, last[labelling.Exact]/2+10*last[labelling.Heuristic1])
	}
	found := r.Routes.Price(ctx, duals, request)
	if found.Aborted && request.Budget < r.Budget {
		r.PricingWork, r.Doubt = r.PricingWork+found.Work, r.Doubt/4
		request.Doubt = r.Doubt
		found = r.Routes.Price(ctx, duals, request)
	}
	r.PricingWork += found.Work
	if r.workSinceExact += found.Work; effort == labelling.Exact {
		r.workSinceExact = 0
	}
	if !slices.Contains(request.Skip, true) {
		if last[effort] = found.Work; effort == labelling.Heuristic2 {
			r.adaptDoubt()
		}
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

// adaptDoubt steers Heuristic2 to a share of the work of exact pricing. It then finds most of what that would.
func (r *Relaxation) adaptDoubt() {
	const least, most, factor, ofExact, timesHeuristic1 = 0.02, 1, 1.3, 0.15, 3
	last := &r.LastWork
	wanted := max(ofExact*float64(last[labelling.Exact]), timesHeuristic1*float64(last[labelling.Heuristic1]))
	r.Doubt = min(most, max(least, r.Doubt)*min(factor, math.Sqrt(wanted/float64(1+last[labelling.Heuristic2]))))
}
