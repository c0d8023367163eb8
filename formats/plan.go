package formats

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/vrp"
)

// PlanFile is a plan as a file states it, whether or not it obeys the rules.
type PlanFile struct {
	// Plan has the file's routes in order, empty ones included. A route has Type -1 where the
	// file leaves a choice of its vehicle.
	Plan vrp.Plan
	// ClaimedCost is the cost that the file states, or nil. It is not verified.
	ClaimedCost *float64
	// Violations has one for each customer id or vehicle type that the instance lacks. Plan
	// is without them, and the file is not a valid plan whatever Instance.Check says of Plan.
	Violations []vrp.Violation
}

// ReadPlanFile reads a result in JSON, of which it needs only "routes" with their
// "customers", a VRPLIB solution, a list of stops as CSV or .xlsx, or lines of customer ids.
// Every error is an *Error.
func ReadPlanFile(path string, in *vrp.Instance) (PlanFile, error) {
	src, err := openDocument(path, nil)
	if err != nil {
		return PlanFile{}, err
	}
	file, err := readPlan(src, in)
	if src.guessedEncoding && (err != nil || len(file.Violations) > 0) {
		if other, ok := readInOtherCodePage(path, in); ok {
			return other, nil
		}
	}
	return file, err
}

const (
	untyped = -1
	depot   = 0
)

type planReader struct {
	*source
	in     *vrp.Instance
	places nameIndex
	file   PlanFile
	visits int
}

func readPlan(src *source, in *vrp.Instance) (PlanFile, error) {
	r := planReader{source: src, in: in, places: nameIndex{}}
	for i := range in.Customers {
		r.places.add(in.Customers[i].ID, i+1)
	}
	if hasFence(src.text) && !r.startsAsStopList() { // where one could only be part of a cell
		r.keepFenced()
	}
	switch {
	case r.err != nil:
	case src.book != nil:
		r.readStopBook()
	case isJSON(src.text):
		r.readResult()
	case r.isStopList():
		r.readStops(stopTable(r.csvSheet(r.stopHeader)))
	case r.isSolution():
		r.readSolution()
	default:
		r.readIDLines()
	}
	if r.err != nil {
		return PlanFile{}, r.err
	}
	r.settleVehicles()
	for at, lack := range r.file.Violations { // only now are the routes' numbers known
		r.file.Violations[at].Message = fmt.Sprintf("route %d: the instance has no %s", lack.Route+1, lack.Message)
	}
	return r.file, nil
}

func (r *planReader) newRoute(line int) vrp.Route {
	if len(r.file.Plan.Routes) == maxListed {
		r.failf(line, "", "more than the limit of %d routes", maxListed)
	}
	return vrp.Route{Type: untyped}
}

// addRoute drops the depot from the route's ends, where many programs write it.
func (r *planReader) addRoute(route vrp.Route) {
	stops := route.Customers
	for len(stops) > 0 && stops[0] == depot {
		stops = stops[1:]
	}
	for len(stops) > 0 && stops[len(stops)-1] == depot {
		stops = stops[:len(stops)-1]
	}
	if route.Customers = stops; len(stops) == 0 {
		route.Customers = nil
	}
	r.file.Plan.Routes = append(r.file.Plan.Routes, route)
}

func (r *planReader) countVisit(line int) {
	if r.visits++; r.visits > maxListed {
		r.failf(line, "", "more than the limit of %d visits", maxListed)
	}
}

func (r *planReader) visit(route *vrp.Route, place, line int) {
	r.countVisit(line)
	route.Customers = append(route.Customers, place)
}

func (r *planReader) visitID(route *vrp.Route, id string, line int) {
	if place, ok := r.placeOf(id); ok {
		r.visit(route, place, line)
		return
	}
	r.countVisit(line)
	r.lacks("customer", id)
}

// placeOf finds a customer, also by a whole number spelled as 7.0 or 07, or else the depot.
func (r *planReader) placeOf(id string) (int, bool) {
	if place, ok := r.places.find(id); ok {
		return place, true
	}
	if number, err := strconv.ParseFloat(id, 64); err == nil && isDecimal(id) && number == math.Trunc(number) && math.Abs(number) <= maxCount {
		place, ok := r.places.find(strconv.Itoa(int(number)))
		return place, ok || number == depot
	}
	return depot, id == "|" || strings.EqualFold(id, "depot")
}

// lacks notes that the route being read names something unknown.
func (r *planReader) lacks(what, name string) {
	r.file.Violations = append(r.file.Violations, vrp.Violation{Route: len(r.file.Plan.Routes), Message: what + " " + quote(name)})
}

// settleVehicles fills in the only type where that leaves nothing to choose and, if vehicles may
// reload, makes trips of the routes that pass the depot.
func (r *planReader) settleVehicles() {
	types, routes := r.in.VehicleTypes, r.file.Plan.Routes
	reloading := slices.ContainsFunc(types, func(t vrp.VehicleType) bool { return t.MaxTrips > 1 })
	statesDays := slices.ContainsFunc(routes, passesDepot)
	for at, route := range routes {
		if route.Type == untyped && len(types) == 1 && (!reloading || statesDays || route.Vehicle != 0) {
			routes[at].Type = 0
		}
	}
	if reloading && statesDays {
		r.splitDays()
	}
}

func (r *planReader) splitDays() {
	lastVehicle := 0
	for _, day := range r.file.Plan.Routes {
		lastVehicle = max(lastVehicle, day.Vehicle)
	}
	var trips []vrp.Route
	var firstTrip []int
	for _, day := range r.file.Plan.Routes {
		if firstTrip = append(firstTrip, len(trips)); day.Vehicle == 0 {
			lastVehicle++
			day.Vehicle = lastVehicle
		}
		for passesDepot(day) {
			end := slices.Index(day.Customers, depot)
			trips = append(trips, vrp.Route{Type: day.Type, Vehicle: day.Vehicle, Customers: day.Customers[:end:end]})
			day.Customers = day.Customers[end+1:]
		}
		trips = append(trips, day)
	}
	r.file.Plan.Routes = trips
	for at, violation := range r.file.Violations {
		r.file.Violations[at].Route = firstTrip[violation.Route]
	}
}

func passesDepot(route vrp.Route) bool { return slices.Contains(route.Customers, depot) }
