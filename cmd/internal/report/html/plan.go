package html

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/vrp"
)

// maxUnusedTypes is the most unused types that the table of the fleet lists without being asked.
const maxUnusedTypes = 6

type planView struct {
	*view.Plan
	Anchor string
	Open   bool
	// Map is nil where the page has no room for the plan.
	Map        *mapView
	OpenRoutes bool
	// OnRoads says that the routes are drawn whole, on their roads.
	OnRoads bool
	Routes  []routeView
	// Idle draws the customers that no route serves, and IdleIDs names them.
	Idle    string
	IdleIDs []string
	// Rings draws the customers that are left out, and Left lists them.
	Rings string
	Left  []leftOutView
	// Costs is empty where the cost has only the usual parts.
	Costs                            []costPart
	RoutesCost, Penalties, WholeCost string
	// HasLoads says that the routes have Profiles.
	HasLoads bool
	Total    figures
	// Fleet has the types in use, and Spare the others where they are many.
	Fleet, Spare []useView
	Timeline     *timelineView
}

// figures are the columns that the tables of routes and of the fleet share.
type figures struct {
	Load, Capacity, Filled, Distance, Cost string
	Overloaded                             bool
}

type routeView struct {
	view.Route
	Figures          figures
	Legs, Line, Dots string
	IDs              []string
	// From and To name its depots, where the instance lists those.
	From, To string
	Profiles []carriedView
	// LoadRows is empty where the plan is too large for a row for each stop.
	LoadRows []loadRow
}

type useView struct {
	view.Use
	Terms, Limit string
	Figures      figures
}

func newPlanView(s *view.Subject, plan *view.Plan, drawn, timed bool) *planView {
	v := &planView{Plan: plan, OpenRoutes: s.Instance.OpenRoutes}
	if !drawn {
		return v
	}
	v.Map, v.Idle = newMapView(s, plan.Routes, nil), dots(pointsOf(s.Layout, plan.Unserved)...)
	for _, place := range plan.Unserved {
		v.IdleIDs = append(v.IdleIDs, s.ID(place))
	}
	v.Rings = dots(pointsOf(s.Layout, plan.LeftOut)...)
	for _, place := range plan.LeftOut {
		v.Left = append(v.Left, leftOutView{s.ID(place), report.Amount(*s.Instance.Customers[place-1].Penalty)})
	}
	v.listCosts(s.Instance)
	var total vrp.RouteFigures
	detailed := stopsOf(plan) <= maxTimedStops
	for _, route := range plan.Routes {
		row := newRouteView(s, route)
		v.OnRoads = v.OnRoads || route.Road != nil
		row.addLoads(s, detailed)
		v.Routes, v.HasLoads = append(v.Routes, row), route.Carried != nil
		total.Load, total.Distance, total.Cost = total.Load+route.Load, total.Distance+route.Distance, total.Cost+route.Cost
	}
	v.Total, v.Timeline = newFigures(s.Instance, total, nil), newTimelineView(plan, timed)
	switch {
	case slices.ContainsFunc(plan.Routes, func(r view.Route) bool { return r.NoDistance }):
		v.Total.Distance, v.Total.Cost = "-", "-"
	case slices.ContainsFunc(plan.Routes, func(r view.Route) bool { return r.Type == view.NoType }):
		v.Total.Cost = "-"
	case len(plan.Routes) > 0:
		v.listFleet(s.Instance)
	}
	return v
}

func newFigures(in *vrp.Instance, of vrp.RouteFigures, capacity *float64) figures {
	load := func(value float64) string { return report.Quantity(report.Tidy(value, 14)) }
	f := figures{Load: load(of.Load), Distance: report.Distance(in, of.Distance, report.Amount), Cost: report.Amount(of.Cost)}
	if capacity != nil {
		f.Capacity, f.Overloaded = report.WithUnit(load(*capacity), in.Units.Load), of.Load > *capacity && f.Load != load(*capacity)
		f.Filled = percent(min(of.Load/cmp.Or(*capacity, 1), 1))
	}
	return f
}

func newRouteView(s *view.Subject, route view.Route) routeView {
	stops := pointsOf(s.Layout, route.Stops)
	v := routeView{Route: route, Line: line(route.Line(s.Layout)...), Dots: dots(stops...)}
	for _, leg := range route.Legs(s.Instance) {
		v.Legs += line(pointsOf(s.Layout, leg[:])...)
	}
	if s.Instance.Depots != nil && !route.NoDepots {
		if v.From = s.ID(route.Start); !s.Instance.OpenRoutes {
			v.To = s.ID(route.End)
		}
	}
	for _, place := range route.Stops {
		v.IDs = append(v.IDs, s.ID(place))
		if name := s.Instance.Customers[place-1].Details.Name; name != "" {
			v.IDs[len(v.IDs)-1] += " " + report.Escape(name)
		}
	}
	if route.Type == view.NoType {
		v.Figures = newFigures(s.Instance, route.RouteFigures, nil)
		v.Figures.Cost = "-"
	} else {
		v.Figures = newFigures(s.Instance, route.RouteFigures, &s.Instance.VehicleTypes[route.Type].Capacity)
	}
	if route.NoDistance {
		v.Figures.Distance, v.Figures.Cost = "-", "-"
	}
	return v
}

func (v *planView) listFleet(in *vrp.Instance) {
	for k, use := range v.Plan.Fleet {
		t := &in.VehicleTypes[k]
		row := useView{Use: use, Terms: describeTerms(in, k), Figures: newFigures(in, use.RouteFigures, new(float64(use.Trips)*t.Capacity))}
		if t.MaxCount != nil {
			row.Limit = report.Quantity(float64(*t.MaxCount))
		}
		if use.Vehicles > 0 {
			v.Fleet = append(v.Fleet, row)
		} else {
			v.Spare = append(v.Spare, row)
		}
	}
	if len(v.Spare) <= maxUnusedTypes {
		v.Fleet, v.Spare = append(v.Fleet, v.Spare...), nil
	}
}

func describeTerms(in *vrp.Instance, vehicleType int) string {
	t, roads := &in.VehicleTypes[vehicleType], in.Roads(vehicleType)
	terms := t.Terms()
	// Six digits hide what a conversion of units has added.
	rate := func(value float64) string { return report.Quantity(report.Tidy(value, 6)) }
	parts := []string{
		"holds " + report.WithUnit(report.Quantity(t.Capacity), in.Units.Load),
		"costs " + report.WithUnit(report.Quantity(t.FixedCost), in.Units.Money) + " + ",
	}
	if one, unit := report.ShownDistance(in, 1); unit != "" {
		parts[1] += rate(terms.CostPerDistance/one) + " per " + unit
	} else {
		parts[1] += report.Quantity(terms.CostPerDistance) + " × distance"
	}
	for _, kind := range slices.Sorted(maps.Keys(*cmp.Or(t.Capacities, &vrp.Amounts{}))) {
		parts[0] += ", " + report.KindName(kind) + " " + report.Quantity(report.Capacity(t, kind))
	}
	if t.CostPerDuration != 0 && in.TimeUnit != 0 {
		parts[1] += " + " + rate(t.CostPerDuration/in.TimeUnit.Hours()) + " per hour"
	} else if t.CostPerDuration != 0 {
		parts[1] += " + " + report.Quantity(t.CostPerDuration) + " × duration"
	}
	if t.MaxStops != nil {
		parts = append(parts, "up to "+report.Count(*t.MaxStops, "stop"))
	}
	if t.MinCount > 0 {
		parts = append(parts, "at least "+report.Count(t.MinCount, "vehicle"))
	}
	if terms.MaxTrips > 1 {
		parts = append(parts, "up to "+report.Count(terms.MaxTrips, "trip"))
	}
	if t.MaxDistance != nil {
		parts = append(parts, "distance up to "+report.Distance(in, *t.MaxDistance, func(limit float64) string { return report.Quantity(report.Tidy(limit, 12)) }))
	}
	if t.MaxDuration != nil && in.TimeUnit != 0 {
		parts = append(parts, "duration up to "+report.Span(in, *t.MaxDuration))
	} else if t.MaxDuration != nil {
		parts = append(parts, "duration up to "+report.Quantity(*t.MaxDuration))
	}
	if t.ReloadTime > 0 {
		parts = append(parts, "reloading takes "+report.Span(in, t.ReloadTime))
	}
	if shift := report.Window(in, t.Window); shift != "" {
		parts = append(parts, "shift "+shift)
	}
	if len(in.Depots) > 1 {
		parts = append(parts, "starts at "+view.PlaceName(in, roads.Start))
	}
	if roads.End != roads.Start {
		parts = append(parts, "ends at "+view.PlaceName(in, roads.End))
	}
	if t.Profile != "" {
		parts = append(parts, "profile "+report.Escape(t.Profile))
	}
	return strings.Join(parts, " · ")
}
