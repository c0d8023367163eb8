// Package roster numbers a plan's vehicles alike for every file that lists them.
package roster

import (
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// Numbered gives the routes that have customers. One without a vehicle gets its type's next number.
func Numbered(plan vrp.Plan) vrp.Plan {
	last := map[int]int{}
	for _, route := range plan.Routes {
		last[route.Type] = max(last[route.Type], route.Vehicle)
	}
	routes := slices.DeleteFunc(slices.Clone(plan.Routes), func(route vrp.Route) bool { return len(route.Customers) == 0 })
	for at, route := range routes {
		if route.Vehicle == 0 {
			last[route.Type]++
			routes[at].Vehicle = last[route.Type]
		}
	}
	return vrp.Plan{Routes: routes}
}
