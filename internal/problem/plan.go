package problem

import (
	"context"
	"errors"
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// Route is one vehicle's day: its type and the customers that it visits. The depot is not
// among the stops, but for one Reload between each two trips.
type Route struct {
	Type  int
	Stops []int
}

// Plan has a route for each vehicle used.
type Plan []Route

// Clone returns a copy that shares no memory with the plan.
func (plan Plan) Clone() Plan {
	clone := make(Plan, len(plan))
	for r, route := range plan {
		clone[r] = Route{route.Type, slices.Clone(route.Stops)}
	}
	return clone
}

// Export turns the plan into the model's form, ordered by type with the vehicles numbered.
func (plan Plan) Export() vrp.Plan {
	sorted := slices.DeleteFunc(plan.Clone(), func(r Route) bool { return len(r.Stops) == 0 })
	slices.SortFunc(sorted, func(a, b Route) int {
		if a.Type != b.Type {
			return a.Type - b.Type
		}
		return slices.Compare(a.Stops, b.Stops)
	})
	var exported vrp.Plan
	vehicles := map[int]int{}
	for _, route := range sorted {
		vehicles[route.Type]++
		for trip := range Trips(route.Stops) {
			exported.Routes = append(exported.Routes, vrp.Route{Type: route.Type, Vehicle: vehicles[route.Type], Customers: trip})
		}
	}
	return exported
}

// Import turns a plan in the model's form into a feasible one, or says what is wrong with it.
// Routes of AnyType get their vehicles from Complete, which the end of ctx cuts short: the error is then ctx's.
func (p *Problem) Import(ctx context.Context, plan vrp.Plan) (Plan, error) {
	if !slices.ContainsFunc(plan.Routes, p.isForeign) {
		done := p.Complete(ctx, plan)
		switch {
		case !done.Found && done.Proved:
			return nil, errors.New("no choice of vehicle types can drive its routes")
		case !done.Found && ctx.Err() != nil:
			return nil, ctx.Err()
		case !done.Found:
			return nil, errors.New("no way was found to pack its trips into the vehicles' days; name each route's type and vehicle")
		}
		plan = done.Plan
	}
	if verdict := p.Instance.Check(plan); !verdict.Feasible() {
		return nil, errors.New(verdict.Violations[0].Message)
	}
	days, _ := gatherDays(plan)
	return days, nil
}

// isForeign reports whether a route has a type or a customer that the problem lacks.
func (p *Problem) isForeign(route vrp.Route) bool {
	return len(route.Customers) > 0 && (route.Type < AnyType || route.Type >= len(p.Types) ||
		slices.Min(route.Customers) < 1 || slices.Max(route.Customers) > p.N)
}

// Length is the distance of a day that visits the stops in order.
func (p *Problem) Length(stops []int) float64 {
	length, previous := 0.0, 0
	for _, stop := range stops {
		length += p.Dist(previous, stop)
		previous = stop
	}
	return length + p.Dist(previous, 0)
}

// RouteCost is what a route costs, its vehicle's fixed cost included. An empty one is free.
func (p *Problem) RouteCost(route Route) float64 {
	if len(route.Stops) == 0 {
		return 0
	}
	t := &p.Types[route.Type]
	return t.Fixed + t.Rate*p.Length(route.Stops)
}

// Cost is what a plan costs.
func (p *Problem) Cost(plan Plan) float64 {
	cost := 0.0
	for _, route := range plan {
		cost += p.RouteCost(route)
	}
	return cost
}

// Fits reports whether the route's type can drive it. It does not look for repeated visits.
func (p *Problem) Fits(route Route) bool {
	t := &p.Types[route.Type]
	load, service, trips := int64(0), 0.0, 1
	for _, stop := range route.Stops {
		if stop == Reload {
			load, trips = 0, trips+1
		}
		if load += p.Demand[stop]; load > t.Capacity || !t.Serves[stop] {
			return false
		}
		service += p.Service[stop]
	}
	return trips <= t.MaxTrips && (!t.HasDayLimit() || t.FitsDay(p.Length(route.Stops), service))
}
