package generate

import (
	"cmp"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// enlargeFleet raises capacities until the orders fit. Few draws of a usual size need it.
func enlargeFleet(in *vrp.Instance) {
	types := in.VehicleTypes
	if last := &types[len(types)-1]; last.MaxCount == nil {
		for _, c := range in.Customers {
			last.Capacity = max(last.Capacity, c.Demand)
		}
		return
	}
	for firstFit(in) == nil {
		for k := range types {
			types[k].Capacity += math.Ceil(types[k].Capacity / 100)
		}
	}
}

// firstFit loads a limited fleet by first-fit decreasing, and returns nil if an order is left over.
func firstFit(in *vrp.Instance) []vrp.Route {
	var routes []vrp.Route
	var room []float64
	for k, t := range in.VehicleTypes {
		for range *t.MaxCount {
			routes, room = append(routes, vrp.Route{Type: k}), append(room, t.Capacity)
		}
	}
	order := make([]int, len(in.Customers))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(in.Customers[b].Demand, in.Customers[a].Demand) })
	for _, i := range order {
		demand := in.Customers[i].Demand
		r := slices.IndexFunc(room, func(left float64) bool { return left >= demand })
		if r < 0 {
			return nil
		}
		routes[r].Customers, room[r] = append(routes[r].Customers, i+1), room[r]-demand
	}
	return routes
}

// plainPlan loads a limited fleet, and otherwise gives each customer a vehicle.
func plainPlan(in *vrp.Instance) (plan vrp.Plan) {
	last := len(in.VehicleTypes) - 1
	if in.VehicleTypes[last].MaxCount != nil {
		return vrp.Plan{Routes: firstFit(in)}
	}
	first, used := in.VehicleTypes[0], 0
	for i, c := range in.Customers {
		route := vrp.Route{Type: last, Customers: []int{i + 1}}
		if c.AllowedTypes != nil || used < first.MinCount && c.Demand <= first.Capacity {
			route.Type = 0
			used++
		}
		plan.Routes = append(plan.Routes, route)
	}
	return plan
}
