package savings

import (
	"context"
	"iter"
	"slices"

	"github.com/fleetbound/fleetbound/heuristics/internal/fleetrepair"
	"github.com/fleetbound/fleetbound/problem"
)

// Orders yields orders of all the customers, until ctx ends. Each strings together the routes
// that Clarke and Wright's method builds for one of the fleet's capacities: after each route
// comes the one that starts nearest to its end.
func Orders(ctx context.Context, p *problem.Problem) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		links := candidates(p, fleetrepair.Customers(p))
		for _, ceiling := range ceilings(p) {
			m := merge(ctx, p, links, ceiling)
			var order []int
			for chains, at := m.chains(), 0; len(chains) > 0; at = order[len(order)-1] {
				if ctx.Err() != nil {
					return
				}
				next := nearestStart(p, at, chains)
				order = append(order, m.stops(chains[next])...)
				chains = slices.Delete(chains, next, next+1)
			}
			if !yield(order) {
				return
			}
		}
	}
}

func nearestStart(p *problem.Problem, from int, chains []*chain) int {
	nearest, least := 0, p.Dist(from, chains[0].first)
	for at, c := range chains {
		if distance := p.Dist(from, c.first); distance < least {
			nearest, least = at, distance
		}
	}
	return nearest
}
