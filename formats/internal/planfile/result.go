package planfile

import (
	"github.com/fleetbound/fleetbound/formats/internal/jsonfile"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// readResult reads the plan in a result's JSON, in VROOM's or vrpy's, or a bare list of routes. It passes over the
// other fields, which are figures that the checker works out again, or another program's own.
func (r *reader) readResult() {
	types := nameIndex{}
	for k := range r.in.VehicleTypes {
		types.add(r.in.VehicleTypes[k].Name, k)
	}
	if r.Text = jsonfile.FromPython(r.Text); vrpyStart.MatchString(r.Text) {
		r.readVRPy()
		return
	}
	c := jsonfile.NewCursor(r.File)
	c.SkipUnknown = true
	readRoutes := func(path string) {
		c.List(path, source.MaxListed, func(i int) { r.readResultRoute(c, source.Indexed(path, i), types) })
	}
	if c.Kind() == jsonfile.KindList {
		readRoutes("")
		return
	}
	readCost := func(path string) { r.file.ClaimedCost = new(c.Number(figure(c, path), path)) }
	failure := ""
	present := c.Object("", jsonfile.Fields{
		"format_version": func(path string) { c.CheckVersion(figure(c, path), path) },
		"cost":           readCost,
		"routes":         readRoutes,
		// These two are VROOM's. Another program may have any value there.
		"summary": func(path string) {
			if c.Kind() == jsonfile.KindObject && r.file.ClaimedCost == nil {
				c.Object(path, jsonfile.Fields{"cost": readCost})
			} else {
				c.Skip(path)
			}
		},
		"error": func(path string) {
			if c.Kind() == jsonfile.KindString {
				failure = ", and the file has the error " + source.Quote(c.String(path))
			} else {
				c.Skip(path)
			}
		},
	})
	if !present["routes"] {
		c.Failf(c.LineOf[""], "", `the field "routes" is missing%s`, failure)
	}
}

// figure takes a number, which other programs may put in quotes.
func figure(c *jsonfile.Cursor, path string) source.Line {
	if c.Kind() == jsonfile.KindString {
		return source.Line{Number: c.Line, Text: c.String(path)}
	}
	return c.Take(path, jsonfile.KindNumber)
}

func (r *reader) readResultRoute(c *jsonfile.Cursor, path string, types nameIndex) {
	route := r.newRoute(c.Line)
	readCustomers := func(path string) {
		route.Customers = nil // which any steps have given
		c.List(path, source.MaxListed, func(i int) { r.visitID(&route, c.Label(source.Indexed(path, i)), c.Line) })
	}
	if c.Kind() == jsonfile.KindList {
		readCustomers(path)
		r.addRoute(route)
		return
	}
	var vehicle source.Line
	present := c.Object(path, jsonfile.Fields{
		"vehicle_type": func(path string) {
			name := c.Label(path)
			if k, ok := types.find(name); ok {
				route.Type = k
			} else {
				r.lacks("vehicle type", name)
			}
		},
		"vehicle":   func(path string) { vehicle = figure(c, path) },
		"customers": readCustomers,
		"steps": func(path string) {
			if c.Kind() != jsonfile.KindList || route.Customers != nil {
				c.Skip(path)
				return
			}
			c.List(path, source.MaxListed, func(i int) { r.readStep(c, source.Indexed(path, i), &route) })
		},
	})
	switch {
	case !present["customers"] && present["steps"]:
		r.takeVROOMsVehicle(&route, vehicle.Text)
	case !present["customers"]:
		c.Failf(c.LineOf[path], path, `the field "customers" is missing`)
	case present["vehicle"]:
		if route.Vehicle = c.Count(vehicle, path+".vehicle", source.MaxCount); route.Vehicle == 0 {
			c.Failf(vehicle.Number, path+".vehicle", "vehicles are numbered from 1")
		}
	}
	clear(c.LineOf) // plans are not validated, and may have many routes
	r.addRoute(route)
}
