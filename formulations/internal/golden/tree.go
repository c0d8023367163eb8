package golden

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// Tree is the bound at the end of the section "Underestimate procedure". A plan with m vehicles
// pays at least the fixed costs of the cheapest path of m arcs through the network. It has 2m
// edges at the depot, at most two for a customer, so they are no shorter than the m shortest
// taken twice. Its other n − m edges form a forest, so they are no shorter than the n − m
// shortest of a minimum spanning tree. The bound is the least such sum over m.
//
// In the paper no arc leaves the last node, which rules out more vehicles than the demand needs.
// That gives false bounds where distances break the triangle inequality, so here arcs do.
//
// The problem must have a customer and no rules.GoldenObstacle. The error is ctx's.
func Tree(ctx context.Context, p *problem.Problem) (float64, error) {
	_, total, err := boundsByCount(ctx, p)
	if err != nil {
		return 0, err
	}
	return withMargin(p, slices.Min(total)), nil
}

// boundsByCount bounds the fixed and the total cost of a plan with m vehicles, for m from 0 to n.
func boundsByCount(ctx context.Context, p *problem.Problem) (fixed, total []float64, err error) {
	fixed = fixedCosts(ctx, p)
	spokes, forest := shortestSums(depotDistances(p)[1:]), shortestSums(spanningTree(ctx, p))
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	total = unreached(p.N + 1)
	for m := 1; m <= p.N; m++ {
		total[m] = fixed[m] + rate(p)*(2*spokes[m]+forest[p.N-m])
	}
	return fixed, total, nil
}

// fixedCosts gives the shortest path of exactly m arcs for each m, by Bellman's recursion.
func fixedCosts(ctx context.Context, p *problem.Problem) []float64 {
	net := newNetwork(p, p.N)
	fixed, costs, next := unreached(p.N+1), unreached(net.last+1), unreached(net.last+1)
	costs[0] = 0
	for m := 1; m <= p.N && ctx.Err() == nil; m++ {
		for node, cost := range costs {
			if !math.IsInf(cost, 1) {
				net.leave(node, cost, next)
				costs[node] = math.Inf(1)
			}
		}
		fixed[m], costs, next = next[net.last], next, costs
	}
	return fixed
}

// spanningTree gives the lengths of the edges of a minimum spanning tree of the customers, by
// Prim's method.
func spanningTree(ctx context.Context, p *problem.Problem) []float64 {
	var edges []float64
	outside, reach := make([]int, p.N-1), unreached(p.N+1)
	for at := range outside {
		outside[at] = at + 1
	}
	for newest := p.N; len(outside) > 0 && ctx.Err() == nil; {
		nearest := 0
		for at, i := range outside {
			if reach[i] = min(reach[i], p.Dist(newest, i)); reach[i] < reach[outside[nearest]] {
				nearest = at
			}
		}
		newest, outside[nearest] = outside[nearest], outside[len(outside)-1]
		outside, edges = outside[:len(outside)-1], append(edges, reach[newest])
	}
	return edges
}

// shortestSums gives the sum of the k shortest lengths, for each k from 0.
func shortestSums(lengths []float64) []float64 {
	sums := make([]float64, len(lengths)+1)
	for k, length := range slices.Sorted(slices.Values(lengths)) {
		sums[k+1] = sums[k] + length
	}
	return sums
}
