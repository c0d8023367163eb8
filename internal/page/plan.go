package page

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/internal/picture"
	"github.com/fleetbound/fleetbound/internal/report"
	"github.com/fleetbound/fleetbound/vrp"
)

// mostIdle is the most unused types that the table of the fleet lists without being asked.
const mostIdle = 6

type planView struct {
	*picture.Plan
	Anchor string
	Open   bool
	// Map is nil where the page has no room for the plan.
	Map        *mapView
	OpenRoutes bool
	Routes     []routeView
	// Idle draws the customers that no route serves, and IdleIDs names them.
	Idle    string
	IdleIDs []string
	Total   figures
	// Fleet has the types in use, and Spare the others where they are many.
	Fleet, Spare []useView
}

// figures are the columns that the tables of routes and of the fleet share.
type figures struct {
	Load, Capacity, Filled, Distance, Cost string
	Overloaded                             bool
}

type routeView struct {
	picture.Route
	Figures          figures
	Legs, Line, Dots string
	IDs              []string
}

type useView struct {
	picture.Use
	Terms, Limit string
	Figures      figures
}

func newPlanView(s *picture.Subject, plan *picture.Plan, drawn bool) *planView {
	view := &planView{Plan: plan, OpenRoutes: s.Instance.OpenRoutes}
	if !drawn {
		return view
	}
	view.Map, view.Idle = newMapView(s, plan.Routes, nil), dots(pointsOf(s.Layout, plan.Unserved)...)
	for _, place := range plan.Unserved {
		view.IdleIDs = append(view.IdleIDs, s.ID(place))
	}
	var total vrp.RouteFigures
	for _, route := range plan.Routes {
		view.Routes = append(view.Routes, newRouteView(s, route))
		total.Load, total.Distance, total.Cost = total.Load+route.Load, total.Distance+route.Distance, total.Cost+route.Cost
	}
	view.Total = newFigures(total, nil)
	if slices.ContainsFunc(plan.Routes, func(r picture.Route) bool { return r.Type == picture.NoType }) {
		view.Total.Cost = "-"
	} else if len(plan.Routes) > 0 {
		view.listFleet(s.Instance)
	}
	return view
}

func newFigures(of vrp.RouteFigures, capacity *float64) figures {
	f := figures{Load: load(of.Load), Distance: report.Amount(of.Distance), Cost: report.Amount(of.Cost)}
	if capacity != nil {
		f.Capacity, f.Overloaded = load(*capacity), of.Load > *capacity && f.Load != load(*capacity)
		f.Filled = percent(min(of.Load/cmp.Or(*capacity, 1), 1))
	}
	return f
}

// load drops the noise that a sum of loads has in its last digits.
func load(value float64) string {
	tidied, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 14, 64), 64)
	return report.Quantity(tidied)
}

func newRouteView(s *picture.Subject, route picture.Route) routeView {
	stops, depot := pointsOf(s.Layout, route.Stops), s.Layout.Points[0]
	view := routeView{Route: route, Legs: line(depot, stops[0]), Line: line(stops...), Dots: dots(stops...)}
	if !s.Instance.OpenRoutes && len(stops) > 1 {
		view.Legs += line(depot, stops[len(stops)-1])
	}
	for _, place := range route.Stops {
		view.IDs = append(view.IDs, s.ID(place))
	}
	if route.Type == picture.NoType {
		view.Figures = newFigures(route.RouteFigures, nil)
		view.Figures.Cost = "-"
	} else {
		view.Figures = newFigures(route.RouteFigures, &s.Instance.VehicleTypes[route.Type].Capacity)
	}
	return view
}

func (view *planView) listFleet(in *vrp.Instance) {
	for k, use := range view.Plan.Fleet {
		t := &in.VehicleTypes[k]
		row := useView{Use: use, Terms: describeTerms(t), Figures: newFigures(use.RouteFigures, new(float64(use.Trips)*t.Capacity))}
		if t.MaxCount != nil {
			row.Limit = report.Quantity(float64(*t.MaxCount))
		}
		if use.Vehicles > 0 {
			view.Fleet = append(view.Fleet, row)
		} else {
			view.Spare = append(view.Spare, row)
		}
	}
	if len(view.Spare) <= mostIdle {
		view.Fleet, view.Spare = append(view.Fleet, view.Spare...), nil
	}
}

func describeTerms(t *vrp.VehicleType) string {
	terms := t.Terms()
	parts := []string{
		"holds " + report.Quantity(t.Capacity),
		"costs " + report.Quantity(t.FixedCost) + " + " + report.Quantity(terms.CostPerDistance) + " × distance",
	}
	if t.MinCount > 0 {
		parts = append(parts, "at least "+report.Count(t.MinCount, "vehicle"))
	}
	if terms.MaxTrips > 1 {
		parts = append(parts, "up to "+report.Count(terms.MaxTrips, "trip"))
	}
	if t.MaxDistance != nil {
		parts = append(parts, "distance up to "+report.Quantity(*t.MaxDistance))
	}
	if t.MaxDuration != nil {
		parts = append(parts, "duration up to "+report.Quantity(*t.MaxDuration))
	}
	return strings.Join(parts, " · ")
}
