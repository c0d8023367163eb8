package view

import (
	"fmt"
	"slices"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/vrp"
)

// NoType is the type of a route whose plan does not name one.
const NoType = -1

// Plan is a plan to draw, whether or not it obeys the rules.
type Plan struct {
	// Title and Verdict tell it from the other plans of its subject.
	Title, Verdict string
	// Remarks has what is wrong with it or in doubt.
	Remarks []string
	// Invalid marks the plan as breaking a rule, and then its Unserved as a fault.
	Invalid bool
	Routes  []Route
	// Unserved has the places that no route visits: all customers, where there is no plan.
	Unserved []int
	// Fleet is by vehicle type.
	Fleet      []Use
	Legend     []Key
	LegendNote string
}

// Route is a trip with at least one stop.
type Route struct {
	vrp.RouteFigures
	// Number counts from 1, as violations do.
	Number int
	// Day is the same for the trips of one vehicle.
	Type, Day int
	// Name says which vehicle drives it, and on which of its trips.
	Name  string
	Stops []int
	// Faulty says that a violation names the route.
	Faulty bool
	Style  Style
}

// Use is what a plan asks of one vehicle type.
type Use struct {
	vrp.RouteFigures
	Name            string
	Vehicles, Trips int
	Style           Style
}

// Path returns the places that a route passes, from the depot on.
func (r *Route) Path(in *vrp.Instance) []int {
	if in.OpenRoutes {
		return slices.Concat([]int{0}, r.Stops)
	}
	return slices.Concat([]int{0}, r.Stops, []int{0})
}

// newPlan takes every figure from the model's checker, and none from a file.
func newPlan(in *vrp.Instance, given vrp.Plan) *Plan {
	p, served := &Plan{}, make([]bool, len(in.Customers)+1)
	evaluation, untyped := in.Check(given), onFirstType(in, given)
	for k, t := range in.VehicleTypes {
		p.Fleet = append(p.Fleet, Use{Name: report.TypeName(t.Name), Vehicles: evaluation.Fleet[k]})
	}
	for r, route := range given.Routes {
		stops := slices.DeleteFunc(slices.Clone(route.Customers), func(place int) bool { return place < 1 || place >= len(served) })
		if len(stops) == 0 {
			continue
		}
		for _, place := range stops {
			served[place] = true
		}
		drawn := Route{RouteFigures: evaluation.Routes[r], Number: r + 1, Type: route.Type, Stops: stops}
		if route.Type == NoType {
			drawn.Load, drawn.Distance = untyped[r].Load, untyped[r].Distance
		} else {
			p.Fleet[route.Type].add(drawn.RouteFigures)
		}
		p.Routes = append(p.Routes, drawn)
	}
	for place := 1; place < len(served); place++ {
		if !served[place] {
			p.Unserved = append(p.Unserved, place)
		}
	}
	p.nameRoutes(given)
	return p
}

// onFirstType gives the loads and distances of routes without a type, which the checker passes over.
func onFirstType(in *vrp.Instance, plan vrp.Plan) []vrp.RouteFigures {
	routes := slices.Clone(plan.Routes)
	for r := range routes {
		routes[r].Type = 0
	}
	return in.Check(vrp.Plan{Routes: routes}).Routes
}

func (u *Use) add(trip vrp.RouteFigures) {
	u.Trips++
	u.Load += trip.Load
	u.Distance += trip.Distance
	u.Cost += trip.Cost
}

func (p *Plan) nameRoutes(given vrp.Plan) {
	days, trips, named := map[[2]int]int{}, map[int]int{}, map[int]int{}
	for at := range p.Routes {
		route := &p.Routes[at]
		vehicle := [2]int{route.Type, given.Routes[route.Number-1].Vehicle}
		if _, known := days[vehicle]; !known || vehicle[1] == 0 {
			days[vehicle] = route.Number
		}
		route.Day = days[vehicle]
		trips[route.Day]++
	}
	for at := range p.Routes {
		route := &p.Routes[at]
		if route.Name = "no type"; route.Type != NoType {
			route.Name = Shorten(p.Fleet[route.Type].Name, longestName)
		}
		if vehicle := given.Routes[route.Number-1].Vehicle; vehicle != 0 {
			route.Name += fmt.Sprintf(" #%d", vehicle)
		}
		if named[route.Day]++; trips[route.Day] > 1 {
			route.Name += fmt.Sprintf(", trip %d of %d", named[route.Day], trips[route.Day])
		}
	}
}

// judgedPlan draws a valid plan on the vehicles that were chosen for it, and any other as its file
// has it.
func judgedPlan(in *vrp.Instance, judged *report.CheckedPlan, given vrp.Plan) *Plan {
	if judged.Valid {
		given = numbered(in, judged.Routes)
	}
	p := newPlan(in, given)
	p.Title, p.Verdict, p.Remarks = report.Escape(judged.File), judged.Summary, judged.Remarks(in)
	p.Invalid = judged.Status == fleetbound.Infeasible
	faulty := map[int]bool{}
	for _, violation := range judged.Violations {
		var number int
		if _, err := fmt.Sscanf(violation, "route %d:", &number); err == nil {
			faulty[number] = true
		}
	}
	for at := range p.Routes {
		p.Routes[at].Faulty = faulty[p.Routes[at].Number]
	}
	return p
}

// numbered turns a result's routes back into the model's numbering.
func numbered(in *vrp.Instance, routes []fleetbound.Route) (plan vrp.Plan) {
	places, types := map[string]int{}, map[string]int{}
	for at, customer := range in.Customers {
		places[customer.ID] = at + 1
	}
	for k, t := range in.VehicleTypes {
		types[t.Name] = k
	}
	for _, route := range routes {
		trip := vrp.Route{Type: types[route.VehicleType], Vehicle: route.Vehicle}
		for _, id := range route.Customers {
			trip.Customers = append(trip.Customers, places[id])
		}
		plan.Routes = append(plan.Routes, trip)
	}
	return plan
}
