package golden

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// Path is the section "Lower bound procedure". With the units of demand in order of falling
// distance from the depot, an arc from node i costs its vehicle's fixed cost plus C(i), the
// round trip to the next unit. The bound is the shortest path to the last node.
//
// It holds because a route is at least as long as the round trip to its farthest customer, and
// the j−1 longest such trips cannot carry more than the j−1 largest vehicles do.
//
// The problem must have no rules.GoldenPathObstacle. The error is ctx's.
func Path(ctx context.Context, p *problem.Problem) (float64, error) {
	direct, farthestFirst := depotDistances(p), make([]int, p.N)
	for i := range farthestFirst {
		farthestFirst[i] = i + 1
	}
	slices.SortFunc(farthestFirst, func(a, b int) int { return cmp.Compare(direct[b], direct[a]) })

	net, perDistance := newNetwork(p, 1), rate(p)
	costs := unreached(net.last + 1)
	costs[0] = 0
	node, demand := 0, int64(0)
	for _, customer := range farthestFirst {
		for demand += p.Demand[customer]; int64(node)*net.unit < demand; node++ {
			if err := ctx.Err(); err != nil {
				return 0, err
			}
			net.leave(node, costs[node]+perDistance*2*direct[customer], costs)
		}
	}
	return withMargin(p, costs[net.last]), nil
}

func unreached(nodes int) []float64 { return slices.Repeat([]float64{math.Inf(1)}, nodes) }
