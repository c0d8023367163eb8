package planfile

import (
	"slices"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// depotStop is what stands for the depot of an index in a route that is being read. It is below depot where the
// instance has several, so that settleDepots can tell which one the file names.
func (r *reader) depotStop(index int) int {
	if r.in.DepotCount() == 1 {
		return depot
	}
	return depot - 1 - index
}

func isNamedDepot(stop int) bool { return stop < depot }

// settleDepots takes the named depots out of the routes. The vehicle type decides where a route starts and ends,
// so they choose the type where the file gives none, and else must agree with it.
func (r *reader) settleDepots() {
	for at, route := range r.file.Plan.Routes {
		if !slices.ContainsFunc(route.Customers, isNamedDepot) {
			continue
		}
		if slices.Max(route.Customers) > depot {
			route.Type = r.typeAtDepots(at, route)
		}
		stops := make([]int, len(route.Customers))
		for i, stop := range route.Customers {
			stops[i] = max(stop, depot)
		}
		route.Customers = withoutEnds(stops)
		r.file.Plan.Routes[at] = route
	}
}

func (r *reader) typeAtDepots(at int, route vrp.Route) int {
	var names []string
	for _, stop := range route.Customers {
		if isNamedDepot(stop) {
			names = append(names, source.Quote(r.in.Depots[depot-1-stop].ID))
		}
	}
	names = slices.Compact(names)
	where := "depot " + source.ListSome(names)
	var fitting []int
	for k := range r.in.VehicleTypes {
		if (route.Type == untyped || route.Type == k) && r.callsAt(k, route.Customers) {
			fitting = append(fitting, k)
		}
	}
	switch {
	case len(fitting) == 1:
		return fitting[0]
	case len(fitting) == 0 && route.Type == untyped:
		r.file.Violations = append(r.file.Violations, vrp.Violation{Route: at, Message: "vehicle type that calls at " + where})
	case len(fitting) == 0:
		r.file.Violations = append(r.file.Violations, vrp.Violation{Route: at, Message: "vehicle type " + source.Quote(r.in.VehicleTypes[route.Type].Name) + " that calls at " + where})
	case len(fitting) < len(r.in.VehicleTypes):
		r.Failf(0, "", "route %d: several vehicle types call at %s; give the plan with its types, as JSON or a list of stops", at+1, where)
	}
	return route.Type
}

// callsAt reports whether a type's vehicles may be at the named depots of a route: at its end only last of all.
func (r *reader) callsAt(vehicleType int, stops []int) bool {
	roads := r.in.Roads(vehicleType)
	reloads := r.in.VehicleTypes[vehicleType].MaxTrips > 1
	for i, stop := range stops {
		last := i == len(stops)-1
		atStart, atEnd := stop == r.depotStop(-roads.Start) && (!last || reloads), stop == r.depotStop(-roads.End) && last
		if isNamedDepot(stop) && !atStart && !atEnd {
			return false
		}
	}
	return true
}
