package marking

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
)

// Paths returns every feasible route that begins with start and is longer, in every order of its stops.
func Paths(p *problem.Problem, start problem.Route) (routes []problem.Route) {
	for j := 1; j <= p.N; j++ {
		longer := problem.Route{Type: start.Type, Stops: slices.Concat(start.Stops, []int{j})}
		if !slices.Contains(start.Stops, j) && p.Fits(longer) {
			routes = append(append(routes, longer), Paths(p, longer)...)
		}
	}
	return routes
}

// Routes returns the shortest route for each type and each set of customers that it can serve.
func Routes(p *problem.Problem) (routes []problem.Route) {
	for k := range p.Types {
		index := map[uint64]int{}
		for _, r := range Paths(p, problem.Route{Type: k}) {
			if at, seen := index[Set(r.Stops)]; !seen {
				index[Set(r.Stops)] = len(routes)
				routes = append(routes, r)
			} else if p.Length(r) < p.Length(routes[at]) {
				routes[at] = r
			}
		}
	}
	return routes
}

// Set has the bit i for each stop i.
func Set(stops []int) (set uint64) {
	for _, stop := range stops {
		set |= 1 << stop
	}
	return set
}

// Optimum returns the cost of the best plan that can be made of the routes, or +Inf if there is none.
// It tries each route for the first customer not yet served, and uses no solver.
func Optimum(p *problem.Problem, routes []problem.Route) float64 {
	byFirst := make([][]problem.Route, p.N+1)
	for _, r := range routes {
		first := slices.Min(r.Stops)
		byFirst[first] = append(byFirst[first], r)
	}
	used := make([]int, len(p.Types))
	var rest func(first int, served uint64) float64
	rest = func(first int, served uint64) float64 {
		best := math.Inf(1)
		switch {
		case first > p.N:
			for k, t := range p.Types {
				if used[k] < t.Min || used[k] > t.Max {
					return best
				}
			}
			return 0
		case served>>first&1 == 1:
			return rest(first+1, served)
		}
		for _, r := range byFirst[first] {
			if set := Set(r.Stops); set&served == 0 {
				used[r.Type]++
				best = min(best, p.RouteCost(r)+rest(first+1, served|set))
				used[r.Type]--
			}
		}
		return best
	}
	return rest(1, 0)
}

// Cheapest returns the route of least reduced cost, and that cost.
func Cheapest(p *problem.Problem, d pricing.Duals, routes []problem.Route) (best problem.Route, least float64) {
	least = math.Inf(1)
	for _, r := range routes {
		if cost := d.ReducedCost(p, r); cost < least {
			best, least = r, cost
		}
	}
	return best, least
}
