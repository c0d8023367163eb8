package vrp

import "slices"

// Route is one trip from the depot.
type Route struct {
	// Type indexes Instance.VehicleTypes.
	Type int
	// Vehicle numbers the vehicles of the type from 1: routes with the same Type and Vehicle
	// are one vehicle's trips, in the order driven. Zero means a vehicle that drives this route alone.
	Vehicle int
	// Customers are the places visited, in order, without the depot.
	Customers []int
}

// Plan is an answer to an instance.
type Plan struct {
	Routes []Route
}

// Violation is one rule that a plan breaks.
type Violation struct {
	// Route indexes Plan.Routes, and is -1 where no single route is at fault.
	Route int
	// Message says what is wrong in the user's terms, numbering routes from 1.
	Message string
}

// RouteFigures are what one route delivers, drives and costs. A vehicle's fixed cost, and the cost of its day's
// duration, are part of its first trip's cost. Load is of the first kind; see [Loads.OnBoard] for more. Duration leaves
// out waiting and reloading; see [Instance.Schedules].
type RouteFigures struct {
	Load, Distance, Duration, Cost float64
}

// Evaluation is the checker's verdict on a plan.
type Evaluation struct {
	Cost float64
	// Routes has an entry for each route of the plan.
	Routes []RouteFigures
	// Fleet counts the vehicles used, by type.
	Fleet      []int
	Violations []Violation
	// Unserved lists the places that have a penalty and that no route visits.
	Unserved []int
	// Parts add up to Cost.
	Parts CostParts
}

// CostParts splits a plan's cost by what is paid for.
type CostParts struct {
	Fixed     float64 `json:"fixed"`
	Distance  float64 `json:"distance"`
	Duration  float64 `json:"duration"`
	Penalties float64 `json:"penalties"`
}

// Feasible reports whether the plan obeys every rule.
func (e Evaluation) Feasible() bool { return len(e.Violations) == 0 }

// Numbered gives the routes that have customers. One without a vehicle gets its type's next number.
func (plan Plan) Numbered() Plan {
	last := map[int]int{}
	for _, route := range plan.Routes {
		last[route.Type] = max(last[route.Type], route.Vehicle)
	}
	routes := slices.DeleteFunc(slices.Clone(plan.Routes), func(route Route) bool { return len(route.Customers) == 0 })
	for at, route := range routes {
		if route.Vehicle == 0 {
			last[route.Type]++
			routes[at].Vehicle = last[route.Type]
		}
	}
	return Plan{Routes: routes}
}
