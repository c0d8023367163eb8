package sweep

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// window is how many of a route's last positions a new customer may take. It keeps a very
// long route from taking quadratic time.
const window = 32

// cut assigns the customers to vehicles in order. At each step it fills one vehicle of every type that is left,
// and keeps the one with the least unit cost, but prefers a type that is below its minimum count. It skips
// customers that no vehicle takes, and reports whether the plan is feasible.
func cut(ctx context.Context, p *problem.Problem, order []int) (plan problem.Plan, feasible bool) {
	plan, feasible = problem.Plan{}, true
	used := make([]int, len(p.Types))
	var stops []int
	for len(order) > 0 {
		var best problem.Route
		bestUnitCost, bestNeeded := math.Inf(1), false
		for k := range p.Types {
			t := &p.Types[k]
			needed := used[k] < t.Min
			if used[k] == t.Max || bestNeeded && !needed {
				continue
			}
			if ctx.Err() != nil {
				return nil, false
			}
			var unitCost float64
			stops, unitCost = fill(p, t, order, stops[:0])
			if len(stops) > 0 && (unitCost < bestUnitCost || needed && !bestNeeded) {
				best = problem.Route{Type: k, Stops: append(best.Stops[:0], stops...)}
				bestUnitCost, bestNeeded = unitCost, needed
			}
		}
		if len(best.Stops) == 0 {
			order, feasible = order[1:], false
			continue
		}
		plan, order = append(plan, best), order[len(best.Stops):]
		used[best.Type]++
	}
	return plan, feasible && rules.SuitsFleet(p, plan)
}

// fill routes the first customers of order for as long as they fit the type. The unit cost is the
// route's cost for each unit of load, or for each customer where none has a demand.
func fill(p *problem.Problem, t *problem.Type, order, stops []int) (_ []int, unitCost float64) {
	load, length, service := int64(0), 0.0, 0.0
	for _, place := range order {
		if !t.Serves[place] || load+p.Demand[place] > t.Capacity {
			break
		}
		at, detour := shortestDetour(p, stops, place)
		if !t.FitsDay(length+detour, service+p.Service[place]) {
			break
		}
		stops = slices.Insert(stops, at, place)
		load, length, service = load+p.Demand[place], length+detour, service+p.Service[place]
	}
	if load == 0 {
		load = int64(len(stops))
	}
	return stops, (t.Fixed + t.Rate*length) / float64(max(load, 1))
}

func shortestDetour(p *problem.Problem, stops []int, place int) (best int, least float64) {
	least = math.Inf(1)
	for at, right := len(stops), 0; at >= max(0, len(stops)-window); at-- {
		left := 0
		if at > 0 {
			left = stops[at-1]
		}
		if detour := p.Dist(left, place) + p.Dist(place, right) - p.Dist(left, right); detour < least {
			best, least = at, detour
		}
		right = left
	}
	return best, least
}
