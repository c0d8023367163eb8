package view

import (
	"fmt"
	"math"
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
	// LeftOut has the optional customers that no route visits, and Unserved the others: all, where there is no plan.
	Unserved, LeftOut []int
	// Parts is nil unless the plan obeys every rule.
	Parts *vrp.CostParts
	// Fleet is by vehicle type.
	Fleet      []Use
	Legend     []Key
	LegendNote string
	// Timeline is nil where the instance has no times, or no route a type.
	Timeline *Timeline
}

// Route is a trip with at least one stop.
type Route struct {
	vrp.RouteFigures
	// Number counts from 1, as violations do.
	Number int
	// Day is the same for the trips of one vehicle.
	Type, Day int
	// Vehicle says which vehicle drives it, and Name also on which of its trips.
	Vehicle, Name string
	Stops         []int
	// Start and End are its depots' places, unless NoDepots: it has no type, and the types differ in theirs.
	Start, End int
	NoDepots   bool
	// NoDistance says that a road is missing, or that it has no type and the types differ in their roads.
	NoDistance bool
	// Faulty says that a violation names the route.
	Faulty bool
	Style  Style
	// Carried has each kind of load, where the instance has pickups or further kinds.
	Carried []Carried
	// Schedule and LegLengths are set where it has a type. Road is the line that it drives on the map, if that is known.
	Schedule   vrp.Schedule
	LegLengths []float64
	Road       []vrp.Point
}

// Use is what a plan asks of one vehicle type.
type Use struct {
	vrp.RouteFigures
	Name            string
	Vehicles, Trips int
	Style           Style
}

// Path returns the places that a route passes, from its depot on.
func (r *Route) Path(in *vrp.Instance) []int {
	switch {
	case r.NoDepots:
		return r.Stops
	case in.OpenRoutes:
		return slices.Concat([]int{r.Start}, r.Stops)
	}
	return slices.Concat([]int{r.Start}, r.Stops, []int{r.End})
}

// Legs returns the depot and the customer of each leg between those that is to be drawn.
func (r *Route) Legs(in *vrp.Instance) [][2]int {
	legs := [][2]int{{r.Start, r.Stops[0]}, {r.End, r.Stops[len(r.Stops)-1]}}
	switch {
	case r.NoDepots || r.Road != nil:
		return nil
	case in.OpenRoutes:
		return legs[:1]
	}
	return slices.Compact(legs)
}

// Line returns what is drawn of a route besides its Legs: its road, or else a line through its stops.
func (r *Route) Line(l *Layout) (points []vrp.Point) {
	if r.Road != nil {
		return r.Road
	}
	for _, place := range r.Stops {
		points = append(points, l.At(place))
	}
	return points
}

func (r *Route) lacksRoad(in *vrp.Instance, roads vrp.Roads) bool {
	path := r.Path(in)
	for to := 1; to < len(path); to++ {
		if math.IsInf(roads.Distance(path[to-1], path[to]), 1) {
			return true
		}
	}
	return false
}

// newPlan takes every figure from the model's checker, and none from a file.
func newPlan(in *vrp.Instance, given vrp.Plan) *Plan {
	p, served := &Plan{}, make([]bool, len(in.Customers)+1)
	evaluation, untyped, schedules := in.Check(given), onFirstType(in, given), in.Schedules(given)
	first, otherDepots, otherRoads := in.Roads(0), false, false
	for k, t := range in.VehicleTypes {
		p.Fleet = append(p.Fleet, Use{Name: report.TypeName(t.Name), Vehicles: evaluation.Fleet[k]})
		roads := in.Roads(k)
		otherDepots = otherDepots || roads.Start != first.Start || roads.End != first.End
		otherRoads = otherRoads || otherDepots || t.Profile != in.VehicleTypes[0].Profile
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
			drawn.Start, drawn.End, drawn.NoDepots = first.Start, first.End, otherDepots
			drawn.NoDistance = otherRoads || drawn.lacksRoad(in, first)
		} else {
			drawn.Start, drawn.End = in.DepotsOf(given, r)
			roads, path := in.Roads(route.Type), drawn.Path(in)
			drawn.NoDistance, drawn.Schedule = drawn.lacksRoad(in, roads), schedules[r]
			for to := 1; to < len(path); to++ {
				drawn.LegLengths = append(drawn.LegLengths, roads.Distance(path[to-1], path[to]))
			}
		}
		p.Routes = append(p.Routes, drawn)
	}
	for place := 1; place < len(served); place++ {
		if !served[place] && in.Customers[place-1].Penalty == nil {
			p.Unserved = append(p.Unserved, place)
		}
	}
	if p.LeftOut = evaluation.Unserved; evaluation.Feasible() {
		p.Parts = &evaluation.Parts
	}
	p.addLoads(in)
	for _, route := range p.Routes {
		if route.Type != NoType {
			p.Fleet[route.Type].add(route.RouteFigures)
		}
	}
	p.nameRoutes(given)
	p.Timeline = newTimeline(in, p, schedules)
	return p
}

// noPlan shows the customers alone. It differs from a plan that leaves them all out.
func noPlan(in *vrp.Instance) *Plan {
	p := newPlan(in, vrp.Plan{})
	p.Unserved, p.LeftOut, p.Parts = append(p.Unserved, p.LeftOut...), nil, nil
	return p
}

// onFirstType gives the loads and distances of routes without a type, which the checker passes over.
func onFirstType(in *vrp.Instance, plan vrp.Plan) []vrp.RouteFigures {
	routes := slices.Clone(plan.Routes)
	for r := range routes {
		routes[r].Type, routes[r].Vehicle = 0, 0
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
		route.Vehicle = route.Name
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
	p.Invalid, p.Parts = judged.Status == fleetbound.Infeasible, judged.CostParts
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
