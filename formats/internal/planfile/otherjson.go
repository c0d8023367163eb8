package planfile

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/fleetbound/fleetbound/formats/internal/jsonfile"
	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/formats/internal/vroom"
	"github.com/fleetbound/fleetbound/vrp"
)

var (
	// vrpyStart is that of vrpy's best_routes, such as {1: ['Source', 4, 7, 'Sink']}, as Python prints it or as JSON.
	vrpyStart = regexp.MustCompile(`^\s*\{\s*"?\d+"?\s*:\s*\[`)
	bareKey   = regexp.MustCompile(`([{,]\s*)(\d+)(\s*:\s*\[)`)
)

// readVRPy reads a text that FromPython has made JSON of, but for its keys.
func (r *reader) readVRPy() {
	r.Text = bareKey.ReplaceAllString(r.Text, `$1"$2"$3`)
	c := jsonfile.NewCursor(r.File)
	c.Entries("", func(_, path string) {
		route := r.newRoute(c.Line)
		c.List(path, source.MaxListed, func(i int) {
			id := c.Label(source.Indexed(path, i))
			if _, isCustomer := r.places.find(id); isCustomer || id != "Source" && id != "Sink" {
				r.visitNumbered(&route, id, c.Line)
			}
		})
		r.addRoute(route)
	})
}

// visitNumbered is visitID for a program whose ids must be numbers. Where no customer has a number for an id, they are rows of the matrix.
func (r *reader) visitNumbered(route *vrp.Route, id string, line int) {
	if r.hasNumberedIDs == nil {
		r.hasNumberedIDs = new(slices.ContainsFunc(r.in.Customers, func(c vrp.Customer) bool { return sheet.IsDigits(c.ID) }))
	}
	if row, err := strconv.Atoi(id); err == nil && !*r.hasNumberedIDs && row >= r.in.DepotCount() {
		r.visit(route, row-r.in.DepotCount()+1, line)
		return
	}
	r.visitID(route, id, line)
}

// readStep reads a step of a route in VROOM's output. Its first versions name a job as "job".
func (r *reader) readStep(c *jsonfile.Cursor, path string, route *vrp.Route) {
	var kind, id string
	readID := func(path string) { id = c.Label(path) }
	c.Object(path, jsonfile.Fields{"type": func(path string) { kind = c.String(path) }, "id": readID, "job": readID}, "type")
	switch kind {
	case "job":
		r.visitNumbered(route, id, c.Line)
	case "pickup", "delivery":
		c.Failf(c.Line, path, "%s", source.Unmodelled(source.Shipments))
	case "start", "end", "break":
	default:
		c.Failf(c.Line, path+".type", `expected "start", "job" or "end", found %s`, source.Quote(kind))
	}
}

// takeVROOMsVehicle gives a route the type of a vehicle, if the instance came from VROOM too. Any other's types are left to be chosen.
func (r *reader) takeVROOMsVehicle(route *vrp.Route, id string) {
	if k, isVROOMs := vroom.TypeOf(r.in, id); k >= 0 {
		route.Type = k
		if r.vroomVehicles[id] == 0 {
			r.vroomVehicles[id] = len(r.vroomVehicles) + 1
		}
		route.Vehicle = r.vroomVehicles[id]
	} else if isVROOMs && id != "" {
		r.lacks("vehicle", id)
	}
}
