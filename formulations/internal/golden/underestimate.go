package golden

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

const (
	// maxEstimated is the most customers for which the underestimate takes no more than seconds.
	maxEstimated = 500
	// maxStartWork limits random starts × customers² for each number of vehicles, up to mostStarts.
	maxStartWork = 250_000
	mostStarts   = 25
	// leastGain is the fraction of two edges that an exchange must save, so that rounding
	// cannot make exchanges undo each other.
	leastGain = 1e-12
)

// Underestimate is the section "Underestimate procedure": the least, over the number of vehicles
// m, of Tree's fixed costs plus a 2-optimal solution of the m-travelling-salesman problem that
// ignores capacities and has at least two customers on each route.
//
// It is not a bound: the solution may not be the shortest, and a best plan may have routes of
// one customer. There is none if the demand needs more than n/2 vehicles, if there are more than
// 500 customers, or if ctx ends first. The problem must have a customer and no rules.GoldenObstacle.
func Underestimate(ctx context.Context, p *problem.Problem, seed uint64) (estimate float64, ok bool) {
	if p.N > maxEstimated {
		return 0, false
	}
	fixed, total, err := boundsByCount(ctx, p)
	if err != nil {
		return 0, false
	}
	counts := make([]int, p.N/2)
	for at := range counts {
		counts[at] = at + 1
	}
	slices.SortStableFunc(counts, func(a, b int) int { return cmp.Compare(total[a], total[b]) })

	random := rand.New(rand.NewPCG(seed, 0))
	estimate = math.Inf(1)
	for _, m := range counts {
		if total[m] >= estimate || ctx.Err() != nil {
			break
		}
		for range min(max(maxStartWork/(p.N*p.N), 1), mostStarts) {
			tour := randomSalesmen(p.N, m, random)
			tour.twoOpt(ctx, p)
			estimate = min(estimate, fixed[m]+rate(p)*p.Length(problem.Route{Stops: tour}))
		}
	}
	return estimate, ctx.Err() == nil && !math.IsInf(estimate, 1)
}

// salesmen is a tour that starts and ends at the depot, and returns to it between two routes.
type salesmen []int

// randomSalesmen deals n customers to m routes, as evenly as can be.
func randomSalesmen(n, m int, random *rand.Rand) salesmen {
	tour, order := salesmen{0}, random.Perm(n)
	for route := range m {
		for _, customer := range order[route*n/m : (route+1)*n/m] {
			tour = append(tour, customer+1)
		}
		tour = append(tour, 0)
	}
	return tour
}

// twoOpt reverses paths for as long as that shortens the tour and leaves two customers on each route.
func (tour salesmen) twoOpt(ctx context.Context, p *problem.Problem) {
	for improved := true; improved && ctx.Err() == nil; {
		improved = false
		for i := range len(tour) - 1 {
			for j := i + 2; j < len(tour)-1; j++ {
				a, b, c, d := tour[i], tour[i+1], tour[j], tour[j+1]
				shorter := p.Dist(a, c)+p.Dist(b, d) < (p.Dist(a, b)+p.Dist(c, d))*(1-leastGain)
				if shorter && !tour.shortRoute(i, j, -1) && !tour.shortRoute(i+1, j+1, +1) {
					slices.Reverse(tour[i+1 : j+1])
					improved = true
				}
			}
		}
	}
}

// shortRoute reports whether an edge between two positions would be on a route of under two
// customers, if that route led away from both in the direction of step.
func (tour salesmen) shortRoute(i, j, step int) bool {
	customers := 0
	for _, at := range [2]int{i, j} {
		for ; tour[at] != 0 && customers < 2; at += step {
			customers++
		}
	}
	return customers < 2
}
