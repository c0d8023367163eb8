package problem

import (
	"errors"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// Route is one vehicle's day: its type and the customers that it visits. The depot is not
// among the stops, but for one Reload between each two trips.
type Route struct {
	// Type indexes Problem.Types.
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

// Import turns a feasible plan of the model into one with a route for each vehicle's day. The
// error names the first rule that the plan breaks.
func (p *Problem) Import(plan vrp.Plan) (Plan, error) {
	if verdict := p.Instance.Check(plan); !verdict.Feasible() {
		return nil, errors.New(verdict.Violations[0].Message)
	}
	var days Plan
	dayOf := map[[2]int]int{}
	for _, route := range plan.Routes {
		if len(route.Customers) == 0 {
			continue
		}
		vehicle := [2]int{route.Type, route.Vehicle}
		if _, started := dayOf[vehicle]; !started || route.Vehicle == 0 {
			dayOf[vehicle], days = len(days), append(days, Route{Type: route.Type})
		}
		day := &days[dayOf[vehicle]]
		day.Stops = AppendTrip(day.Stops, route.Customers)
	}
	return days, nil
}

// Length is the distance that a route drives, which is +Inf if a road is missing.
func (p *Problem) Length(route Route) float64 {
	if !p.SharedRoads {
		return p.Types[route.Type].Roads.length(route.Stops)
	}
	length, previous := 0.0, 0
	for _, stop := range route.Stops {
		length += p.Dist(previous, stop)
		previous = stop
	}
	return length + p.Dist(previous, 0)
}

func (r *Roads) length(stops []int) float64 {
	length, last := 0.0, 0
	for trip := range Trips(stops) {
		if last != 0 {
			back, _ := r.Back(last)
			length, last = length+back, 0
		}
		for _, stop := range trip {
			length, last = length+r.Dist(last, stop), stop
		}
	}
	return length + r.Dist(last, 0)
}

// RouteCost is what a route costs, its vehicle's fixed cost included. An empty one is free.
func (p *Problem) RouteCost(route Route) float64 {
	if len(route.Stops) == 0 {
		return 0
	}
	t, length := &p.Types[route.Type], p.Length(route)
	if math.IsInf(length, 1) { // the rate may be 0
		return length
	}
	if t.TimeRate != 0 {
		return t.Fixed + t.Rate*length + t.TimeRate*p.paidDuration(route)
	}
	return t.Fixed + t.Rate*length
}

// Cost is what a plan costs, with the penalties of the optional customers that it leaves out.
func (p *Problem) Cost(plan Plan) float64 {
	cost := 0.0
	for _, route := range plan {
		cost += p.RouteCost(route)
	}
	if !p.Optional {
		return cost
	}
	served := make([]bool, p.N+1)
	for _, route := range plan {
		for _, stop := range route.Stops {
			served[stop] = true
		}
	}
	for i, penalty := range p.Penalty {
		if !served[i] && !math.IsInf(penalty, 1) {
			cost += penalty
		}
	}
	return cost
}

// Fits reports whether the route's type can drive it. It does not look for repeated visits.
// Like Length and RouteCost, it panics if the problem has no such type or stop.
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
	if trips > t.MaxTrips || t.MaxStops < p.N && len(route.Stops)-(trips-1) > t.MaxStops {
		return false
	}
	if len(p.Kinds) > 1 || p.Kinds[0].Pickup != nil {
		for trip := range Trips(route.Stops) {
			if !p.carries(route.Type, trip) {
				return false
			}
		}
	}
	if !p.Windows && !t.Roads.durations && t.ReloadTime == 0 && !slices.Contains(p.Rules, vrp.RuleMissingRoads) {
		return !t.HasDayLimit() || t.FitsDay(p.Length(route), service)
	}
	duration := p.Duration(route)
	return !math.IsInf(duration, 1) && duration <= t.MaxDuration && p.Length(route) <= t.MaxDistance
}

// carries reports whether what is on board fits the type all along a trip.
func (p *Problem) carries(vehicleType int, trip []int) bool {
	for k := range p.Kinds {
		kind := &p.Kinds[k]
		// A delivery is on board from the start, so it adds to the peak so far. A pickup stays on board to the end.
		var peak, picked int64
		for _, stop := range trip {
			if kind.Pickup != nil {
				picked += kind.Pickup[stop]
			}
			if peak = max(peak+kind.Demand[stop], picked); peak > kind.Capacity[vehicleType] {
				return false
			}
		}
	}
	return true
}
