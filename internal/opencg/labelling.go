package opencg

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/crew"
	"github.com/fleetbound/fleetbound/internal/pricing"
	"github.com/fleetbound/fleetbound/internal/problem"
	"github.com/fleetbound/fleetbound/internal/tableau"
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
	cores   *crew.Crew
	network *pricing.Network
}

// newLabellingPricer fails only if ctx ends.
func newLabellingPricer(ctx context.Context, p *problem.Problem, threads, memory int) (pr *labellingPricer, err error) {
	pr = &labellingPricer{cores: crew.New(threads)}
	pr.cores.Occupy(func() {
		pr.network, err = pricing.NewNetwork(ctx, p, pr.cores, firstNeighbours, memory/2/min(threads, len(p.Types)))
	})
	return pr, err
}

func (pr *labellingPricer) price(ctx context.Context, duals *pricing.Duals) ([]*tableau.Column, float64, error) {
	routes, bound := pr.priceFrom(ctx, duals, pricing.Quick)
	return routes, bound, nil
}

// priceFrom tries each effort from the given one on, until it finds an improving route.
func (pr *labellingPricer) priceFrom(ctx context.Context, duals *pricing.Duals, effort pricing.Effort) ([]*tableau.Column, float64) {
	bound := math.Inf(-1)
	for effort <= pricing.Exact && ctx.Err() == nil {
		var found pricing.Found
		pr.cores.Occupy(func() {
			found = pr.network.Price(ctx, duals, pricing.Request{Effort: effort, Routes: routesPerType, Budget: math.MaxInt64})
		})
		if found.Proof != nil {
			bound = max(bound, found.Proof.Bound())
		}
		routes := onlyImproving(found.Columns, duals)
		if slices.ContainsFunc(routes, func(c *tableau.Column) bool { return c.Elementary }) {
			return slices.DeleteFunc(routes, func(c *tableau.Column) bool { return !c.Elementary }), bound
		}
		if grown := pr.network.Forbidding(routes); grown != nil {
			pr.network = grown
		} else {
			effort++
		}
	}
	return nil, bound
}
