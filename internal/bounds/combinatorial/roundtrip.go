// Package combinatorial has the arguments that need no LP and next to no time: the radial and nearest-arc lower
// bounds (bound.go), and simple proofs of infeasibility (impossible.go, unreachable.go). Both rest on shortest round trips
// (roundtrip.go).
package combinatorial

import (
	"context"
	"slices"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// margin is the fraction taken off a bound to cover the rounding of sums and of distances.
const margin = 1e-10

// noRoad stands in for the length of a missing road. It is longer than any other, and can be multiplied by 0.
const noRoad = 1 << 61

// handled lists the rules under which these arguments hold. Under any other, bounds are 0 and nothing is impossible.
var handled = rules.WithLoads

// RoundTrips returns, for each customer, a lower bound on the length of a route that visits it.
func RoundTrips(ctx context.Context, p *problem.Problem) []float64 {
	in := p.Instance
	trips := make([]float64, p.N+1)
	if rules.Unhandled(p, handled) != "" {
		return trips
	}
	if !derive.HasMatrix(p) && in.Rounding == vrp.RoundNone && in.Coordinates == vrp.Planar {
		for i := range trips {
			trips[i] = p.Dist(0, i) + p.Dist(i, 0)
		}
		return trips
	}
	// A detour can be shorter than the direct way, also where distances are merely rounded.
	out := derive.ShortestPaths(ctx, p.N, p.Dist)
	home := out
	if in.OpenRoutes {
		home = make([]float64, p.N+1)
	} else if !p.Symmetric {
		home = derive.ShortestPaths(ctx, p.N, func(i, j int) float64 { return p.Dist(j, i) })
	}
	for i := range trips {
		trips[i] = min(out[i]+home[i], noRoad)
	}
	return trips
}

// LongestRoundTrip is at least the length of the shortest route to any customer.
func LongestRoundTrip(p *problem.Problem) (longest float64) {
	if derive.HasMatrix(p) { // a direct way may be far longer, to stand for no road
		return slices.Max(RoundTrips(context.Background(), p))
	}
	for i := 1; i <= p.N; i++ {
		longest = max(longest, p.Dist(0, i)+p.Dist(i, 0))
	}
	return longest
}
