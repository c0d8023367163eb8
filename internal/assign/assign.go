// Package assign chooses vehicles for given routes: a transportation problem where each vehicle makes
// one trip, and bin packing where it may make several. complete.go is the entry point. assign.go solves the
// transportation problem; pack.go and packbranch.go pack by branch and bound, with a large neighbourhood search.
// packorder.go puts a day's trips in order where that matters, and days.go judges a day that is not yet complete.
package assign

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// AnyType is the Type of a route whose vehicle CheapestTypes is to choose.
const AnyType = -1

// CheapestTypes returns a copy of the plan, less its empty routes, in which each route of
// AnyType has a type. The other routes keep theirs. The choice is the cheapest in which every
// route fits its type and the fleet is within its counts; false means that there is none.
// The stops must be customers of the problem.
//
// This is a transportation problem, solved by successive shortest paths.
func CheapestTypes(p *problem.Problem, plan problem.Plan) (problem.Plan, bool) {
	plan = slices.DeleteFunc(plan.Clone(), func(r problem.Route) bool { return len(r.Stops) == 0 })
	a := assignment{types: p.Types, used: make([]int, len(p.Types))}
	var free []*problem.Route
	for r, route := range plan {
		switch {
		case route.Type == AnyType:
			free = append(free, &plan[r])
		case route.Type < 0 || route.Type >= len(p.Types) || !p.Fits(route):
			return nil, false
		default:
			a.used[route.Type]++
		}
	}
	for _, costs := range costsByType(p, free) {
		if !a.add(costs) {
			return nil, false
		}
	}
	for k, used := range a.used {
		if used < p.Types[k].Min || used > p.Types[k].Max {
			return nil, false
		}
	}
	for r, route := range free {
		route.Type = a.typeOf[r]
	}
	return plan, true
}

// costsByType has each route's cost on each type, which is infinite where the type cannot drive it.
// The sums of those costs are exact, so that rounding cannot make a cycle of moves seem to pay.
func costsByType(p *problem.Problem, routes []*problem.Route) [][]fixedPoint {
	costs, largest := make([]float64, 0, len(routes)*len(p.Types)), 0.0
	for _, route := range routes {
		for k := range p.Types {
			cost := math.Inf(1)
			if typed := (problem.Route{Type: k, Stops: route.Stops}); p.Fits(typed) {
				cost = p.RouteCost(typed)
				largest = max(largest, cost)
			}
			costs = append(costs, cost)
		}
	}
	return slices.Collect(slices.Chunk(toFixedPoint(costs, largest), len(p.Types)))
}

// assignment is optimal for the routes added so far: it fills as many of the minimum counts
// as can be filled, and is the cheapest that does.
type assignment struct {
	types  []problem.Type
	used   []int
	costs  [][]fixedPoint // by route and type
	typeOf []int
}

// add takes in a route, moving others along the cheapest chain that ends at a spare vehicle.
func (a *assignment) add(costs []fixedPoint) bool {
	price, mover := a.shortestPaths(costs)
	end, endNeeded := -1, false
	for k := range a.types {
		if a.used[k] >= a.types[k].Max || price[k] == infinite {
			continue
		}
		needed := a.used[k] < a.types[k].Min
		if end < 0 || needed && !endNeeded || needed == endNeeded && price[k].less(price[end]) {
			end, endNeeded = k, needed
		}
	}
	if end < 0 {
		return false
	}
	a.used[end]++
	for mover[end] >= 0 {
		r := mover[end]
		mover[end] = -1
		a.typeOf[r], end = end, a.typeOf[r]
	}
	a.costs, a.typeOf = append(a.costs, costs), append(a.typeOf, end)
	return true
}

// shortestPaths is Bellman and Ford's algorithm on the types. price[k] is the least cost of
// taking in a route so that type k has one more in use. mover[k] is the route that then moves
// to k, or −1 for the new one.
func (a *assignment) shortestPaths(costs []fixedPoint) (price []fixedPoint, mover []int) {
	price, mover = slices.Clone(costs), slices.Repeat([]int{-1}, len(costs))
	for pass, changed := 0, true; changed && pass < len(a.types); pass++ {
		changed = false
		for r, from := range a.typeOf {
			if price[from] == infinite {
				continue
			}
			freed := price[from].minus(a.costs[r][from])
			for to, cost := range a.costs[r] {
				if cost != infinite && freed.plus(cost).less(price[to]) {
					price[to], mover[to], changed = freed.plus(cost), r, true
				}
			}
		}
	}
	return price, mover
}
