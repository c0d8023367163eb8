package opencg

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// firstNeighbours is how many customers each one remembers at first.
	firstNeighbours = 8
	// routesPerType is the most that a round adds. More would slow the integer master.
	routesPerType = 20
)

// labellingPricer solves the paper's pricing problem by dynamic programming. Labelling lets a
// route return to a customer that it has forgotten. Such routes are not passed on; where only
// they improve the master, the customers are made to remember more.
type labellingPricer struct {
	cores   *parallel.Pool
	network *labelling.NGGraph
}

// newLabellingPricer fails only if ctx ends.
func newLabellingPricer(ctx context.Context, p *problem.Problem, threads, memory int) (pr *labellingPricer, err error) {
	pr = &labellingPricer{cores: parallel.New(threads)}
	pr.cores.Occupy(func() {
		pr.network, err = labelling.NewNGGraph(ctx, p, pr.cores, firstNeighbours, memory/2/min(threads, len(p.Types)))
	})
	return pr, err
}

func (pr *labellingPricer) price(ctx context.Context, duals *labelling.Duals) ([]*master.Column, float64, error) {
	routes, bound := pr.priceFrom(ctx, duals, labelling.Heuristic1)
	return routes, bound, nil
}

// priceFrom tries each effort from the given one on, until it finds an improving route.
func (pr *labellingPricer) priceFrom(ctx context.Context, duals *labelling.Duals, effort labelling.Effort) ([]*master.Column, float64) {
	bound := math.Inf(-1)
	for effort <= labelling.Exact && ctx.Err() == nil {
		var found labelling.Result
		pr.cores.Occupy(func() {
			found = pr.network.Price(ctx, duals, labelling.Request{Effort: effort, Routes: routesPerType, Budget: math.MaxInt64})
		})
		if found.DualBound != nil {
			bound = max(bound, found.DualBound.Value())
		}
		routes := onlyImproving(found.Columns, duals)
		if slices.ContainsFunc(routes, func(c *master.Column) bool { return c.Elementary }) {
			return slices.DeleteFunc(routes, func(c *master.Column) bool { return !c.Elementary }), bound
		}
		if grown := pr.network.GrowNG(routes); grown != nil {
			pr.network = grown
		} else {
			effort++
		}
	}
	return nil, bound
}
