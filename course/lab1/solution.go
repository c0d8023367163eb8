//go:build solution

package lab1

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// Saving returns the combined saving of driving the stops a and then the stops b with one vehicle, in
// place of two. It is −Inf if no type can carry both.
func Saving(p *problem.Problem, a, b []int) float64 {
	both, ok := Vehicle(p, slices.Concat(a, b))
	if !ok {
		return math.Inf(-1)
	}
	first, _ := Vehicle(p, a)
	second, _ := Vehicle(p, b)
	i, j := a[len(a)-1], b[0]
	fixed := p.Types[first].Fixed + p.Types[second].Fixed - p.Types[both].Fixed
	return p.Dist(i, 0) + p.Dist(0, j) - p.Dist(i, j) + fixed
}

// Savings starts with a route for each customer, and makes the join of greatest saving for as long as
// that is positive.
func Savings(p *problem.Problem) problem.Plan {
	var routes [][]int
	for i := 1; i <= p.N; i++ {
		routes = append(routes, []int{i})
	}
	for {
		x, y, joined := bestJoin(p, routes)
		if joined == nil {
			break
		}
		routes[x] = joined
		routes = slices.Delete(routes, y, y+1)
	}
	var plan problem.Plan
	for _, stops := range routes {
		k, _ := Vehicle(p, stops)
		plan = append(plan, problem.Route{Type: k, Stops: stops})
	}
	return plan
}

// bestJoin returns the two routes whose join saves most, and its stops, which are nil if none saves anything.
func bestJoin(p *problem.Problem, routes [][]int) (first, second int, joined []int) {
	best := 0.0
	for x := range routes {
		for y := x + 1; y < len(routes); y++ {
			for _, a := range bothWays(routes[x]) {
				for _, b := range bothWays(routes[y]) {
					if saving := Saving(p, a, b); saving > best {
						best, first, second, joined = saving, x, y, slices.Concat(a, b)
					}
				}
			}
		}
	}
	return first, second, joined
}

func bothWays(stops []int) [][]int {
	reversed := slices.Clone(stops)
	slices.Reverse(reversed)
	return [][]int{stops, reversed}
}
