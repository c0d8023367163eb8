// Package planfile reads plans as JSON, VRPLIB solutions, TSPLIB tours, Cordeau's solutions, lists of
// stops, lines of ids or the output of OR-Tools, vrpy and VROOM, and writes VRPLIB solutions.
package planfile

import (
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/jsonfile"
	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// PlanFile has the fields of formats.PlanFile, which documents them.
type PlanFile struct {
	Plan        vrp.Plan
	ClaimedCost *float64
	Violations  []vrp.Violation
}

// ReadFile reads a plan in any of the formats, and tries other code pages if its names are unknown.
func ReadFile(path string, in *vrp.Instance) (PlanFile, error) {
	src, err := sheet.Open(path, nil)
	if err != nil {
		return PlanFile{}, err
	}
	file, err := Read(src, in)
	if src.GuessedEncoding && (err != nil || len(file.Violations) > 0) {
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

type reader struct {
	*sheet.Document
	in     *vrp.Instance
	places nameIndex
	// depots has the stop for each depot's id.
	depots nameIndex
	file   PlanFile
	visits int
	// hasNumberedIDs is nil until it is needed, and vroomVehicles numbers the vehicles of VROOM's output from 1.
	hasNumberedIDs *bool
	vroomVehicles  map[string]int
}

// Read recognises a plan's format by its content, and parses it.
func Read(src *sheet.Document, in *vrp.Instance) (PlanFile, error) {
	r := reader{Document: src, in: in, places: nameIndex{}, depots: nameIndex{}, vroomVehicles: map[string]int{}}
	for d := range in.Depots {
		r.depots.add(in.Depots[d].ID, r.depotStop(d))
	}
	for i := range in.Customers {
		r.places.add(in.Customers[i].ID, i+1)
	}
	// In a list of stops, a Markdown fence could only be part of a cell.
	if first, _ := source.NewLines(src.Text).Next(); hasFence(src.Text) && !r.isStopList(first.Text) {
		r.keepInsideFence()
	}
	switch {
	case r.Err != nil:
	case src.Book != nil:
		r.readStopBook()
	case jsonfile.Recognises(src.Text):
		r.readResult()
	case r.hasLine(tourLine):
		r.readTour()
	case r.hasLine(salesmenLine):
		r.readSalesmenTours()
	case r.hasLine(orToolsRoute) && strings.Contains(src.Text, "->"):
		r.readORTools()
	case r.isCordeau():
		r.readCordeau()
	case r.isStopList(r.Text):
		r.readStops(stopTable(sheet.FromCSV(r.File, r.stopHeader)))
	case r.hasLine(solutionLine):
		r.readSolution()
	default:
		r.readIDLines()
	}
	if r.Err == nil {
		r.fillInVehicles()
	}
	if r.Err != nil {
		return PlanFile{}, r.Err
	}
	for at, lack := range r.file.Violations { // only now are the routes' numbers known
		r.file.Violations[at].Message = fmt.Sprintf("route %d: the instance has no %s", lack.Route+1, lack.Message)
	}
	return r.file, nil
}

func (r *reader) newRoute(line int) vrp.Route {
	if len(r.file.Plan.Routes) == source.MaxListed {
		r.Failf(line, "", "more than the limit of %d routes", source.MaxListed)
	}
	return vrp.Route{Type: untyped}
}

func (r *reader) addRoute(route vrp.Route) {
	route.Customers = withoutEnds(route.Customers)
	r.file.Plan.Routes = append(r.file.Plan.Routes, route)
}

// withoutEnds drops the depot from a route's ends, where many programs write it.
func withoutEnds(stops []int) []int {
	for len(stops) > 0 && stops[0] == depot {
		stops = stops[1:]
	}
	for len(stops) > 0 && stops[len(stops)-1] == depot {
		stops = stops[:len(stops)-1]
	}
	if len(stops) == 0 {
		return nil
	}
	return stops
}

func (r *reader) countVisit(line int) {
	if r.visits++; r.visits > source.MaxListed {
		r.Failf(line, "", "more than the limit of %d visits", source.MaxListed)
	}
}

func (r *reader) visit(route *vrp.Route, place, line int) {
	r.countVisit(line)
	route.Customers = append(route.Customers, place)
}

func (r *reader) visitID(route *vrp.Route, id string, line int) {
	if place, ok := r.placeOf(id); ok {
		r.visit(route, place, line)
		return
	}
	r.countVisit(line)
	r.lacks("customer", id)
}

// placeOf finds a customer, also by a whole number spelled as 7.0 or 07, or else a depot.
func (r *reader) placeOf(id string) (int, bool) {
	if place, ok := r.named(id); ok {
		return place, true
	}
	if number, err := strconv.ParseFloat(id, 64); err == nil && source.IsDecimal(id) && number == math.Trunc(number) && math.Abs(number) <= source.MaxCount {
		place, ok := r.named(strconv.Itoa(int(number)))
		return place, ok || number == depot
	}
	return depot, id == "|" || strings.EqualFold(id, "depot")
}

// named finds a customer or else a depot by its id.
func (r *reader) named(id string) (int, bool) {
	if place, ok := r.places.find(id); ok {
		return place, true
	}
	return r.depots.find(id)
}

// lacks notes that the route being read names something unknown.
func (r *reader) lacks(what, name string) {
	r.file.Violations = append(r.file.Violations, vrp.Violation{Route: len(r.file.Plan.Routes), Message: what + " " + source.Quote(name)})
}

// fillInVehicles fills in the only type where that leaves nothing to choose and, if vehicles may
// reload, makes trips of the routes that pass the depot.
func (r *reader) fillInVehicles() {
	r.settleDepots()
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

func (r *reader) splitDays() {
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

// codePages are those in which spreadsheets save CSV, apart from Windows-1252.
var codePages = []string{
	"windows-1250", "windows-1251", "windows-1253", "windows-1254", "windows-1255", "windows-1256", "windows-1257", "windows-1258",
	"windows-874", "shift_jis", "gbk", "big5", "euc-kr", "macintosh", "ibm850", "ibm437",
}

// readInOtherCodePage tries each of codePages. It returns the plan if the instance knows all of
// its names in at least one, and all such code pages give the same plan.
func readInOtherCodePage(path string, in *vrp.Instance) (plan PlanFile, found bool) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // a pipe can be read only once
		return PlanFile{}, false
	}
	for _, name := range codePages {
		src, err := sheet.Open(path, source.CodePageNamed(name))
		if err != nil {
			continue
		}
		switch file, err := Read(src, in); {
		case err != nil || len(file.Violations) > 0:
		case found && !reflect.DeepEqual(file, plan):
			return PlanFile{}, false
		default:
			plan, found = file, true
		}
	}
	return plan, found
}

// keepInsideFence empties the lines around a plan in a Markdown fence, such as the prose of a page or
// a chat. No rule can be lost that way: the plan is checked against the whole instance.
func (r *reader) keepInsideFence() {
	var kept strings.Builder
	fences, number := 0, 0
	for text := range strings.Lines(r.Text) {
		isFence := strings.HasPrefix(strings.TrimSpace(text), source.MarkdownFence)
		if number++; isFence {
			fences++
		}
		switch {
		case isFence && fences > 2:
			r.Failf(number, "", "a second Markdown fence (%s); keep only the one with the plan", source.MarkdownFence)
		case isFence || fences != 1:
			text = "\n"
		}
		kept.WriteString(text)
	}
	if r.Text = kept.String(); fences == 1 {
		r.Failf(0, "", "a Markdown fence (%s) lacks its other half", source.MarkdownFence)
	} else if strings.TrimSpace(r.Text) == "" {
		r.Failf(0, "", "the Markdown fence (%s) is empty", source.MarkdownFence)
	}
}

func hasFence(text string) bool {
	for text := range strings.Lines(text) {
		if strings.HasPrefix(strings.TrimSpace(text), source.MarkdownFence) {
			return true
		}
	}
	return false
}
