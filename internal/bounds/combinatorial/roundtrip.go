// Package combinatorial has the arguments that need no LP and next to no time: the radial and nearest-arc lower
// bounds (bound.go), and simple proofs of infeasibility (impossible.go). Both rest on shortest round trips
// (roundtrip.go).
package combinatorial

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// margin is the fraction taken off a bound to cover the rounding of sums and of distances.
const margin = 1e-10

// handled lists the rules under which these arguments hold. Under any other, bounds are 0 and nothing is impossible.
var handled = rules.FirstRules

// RoundTrips returns, for each customer, a lower bound on the length of a route that visits it.
func RoundTrips(ctx context.Context, p *problem.Problem) []float64 {
	in := p.Instance
	trips := make([]float64, p.N+1)
	if rules.Unhandled(p, handled) != "" {
		return trips
	}
	if in.Distances == nil && in.Rounding == vrp.RoundNone && in.Coordinates == vrp.Planar {
		for i := range trips {
			trips[i] = p.Dist(0, i) + p.Dist(i, 0)
		}
		return trips
	}
	// A detour can be shorter than the direct way, also where distances are merely rounded.
	out := shortestPaths(ctx, p.N, p.Dist)
	home := out
	if in.OpenRoutes {
		return out
	} else if !p.Symmetric {
		home = shortestPaths(ctx, p.N, func(i, j int) float64 { return p.Dist(j, i) })
	}
	for i := range trips {
		trips[i] = out[i] + home[i]
	}
	return trips
}

// LongestRoundTrip is at least the length of the shortest route to any customer.
func LongestRoundTrip(p *problem.Problem) (longest float64) {
	if p.Instance.Distances != nil { // a direct way may be far longer, to stand for no road
		return slices.Max(RoundTrips(context.Background(), p))
	}
	for i := 1; i <= p.N; i++ {
		longest = max(longest, p.Dist(0, i)+p.Dist(i, 0))
	}
	return longest
}

// shortestPaths is Dijkstra's method from the depot. If ctx ends, the places not yet reached
// get the distance of the last that was, which is no more than their own.
func shortestPaths(ctx context.Context, n int, distance func(from, to int) float64) []float64 {
	length, open := make([]float64, n+1), make([]int, n)
	for at := range open {
		open[at], length[at+1] = at+1, math.Inf(1)
	}
	settled := 0
	for len(open) > 0 && ctx.Err() == nil {
		nearest := 0
		for at, i := range open {
			if through := length[settled] + distance(settled, i); through < length[i] {
				length[i] = through
			}
			if length[i] < length[open[nearest]] {
				nearest = at
			}
		}
		settled, open[nearest] = open[nearest], open[len(open)-1]
		open = open[:len(open)-1]
	}
	for _, i := range open {
		length[i] = length[settled]
	}
	return length
}

// shortestArcsInto returns the shortest arc into each customer, or 0 for those that ctx left no time for.
func shortestArcsInto(ctx context.Context, p *problem.Problem) []float64 {
	shortest := make([]float64, p.N+1)
	for i := 1; i <= p.N && ctx.Err() == nil; i++ {
		least := p.Dist(0, i)
		for j := 1; j <= p.N; j++ {
			if distance := p.Dist(j, i); distance < least && j != i {
				least = distance
			}
		}
		shortest[i] = least
	}
	return shortest
}
