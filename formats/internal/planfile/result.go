package planfile

import (
	"github.com/fleetbound/fleetbound/formats/internal/jsonfile"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// readResult reads the plan in a result's JSON, or a bare list of routes. It passes over the
// other fields, which are figures that the checker works out again, or another program's own.
func (r *reader) readResult() {
	types := nameIndex{}
	for k := range r.in.VehicleTypes {
		types.add(r.in.VehicleTypes[k].Name, k)
	}
	r.Text = jsonfile.FromPython(r.Text)
	c := jsonfile.NewCursor(r.File)
	c.SkipUnknown = true
	readRoutes := func(path string) {
		c.List(path, source.MaxListed, func(i int) { r.readResultRoute(c, source.Indexed(path, i), types) })
	}
	if c.Kind() == jsonfile.KindList {
		readRoutes("")
		return
	}
	c.Object("", jsonfile.Fields{
		"format_version": func(path string) { c.CheckVersion(figure(c, path), path) },
		"cost":           func(path string) { r.file.ClaimedCost = new(c.Number(figure(c, path), path)) },
		"routes":         readRoutes,
	}, "routes")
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
		c.List(path, source.MaxListed, func(i int) { r.visitID(&route, c.Label(source.Indexed(path, i)), c.Line) })
	}
	if c.Kind() == jsonfile.KindList {
		readCustomers(path)
		r.addRoute(route)
		return
	}
	present := c.Object(path, jsonfile.Fields{
		"vehicle_type": func(path string) {
			name := c.Label(path)
			if k, ok := types.find(name); ok {
				route.Type = k
			} else {
				r.lacks("vehicle type", name)
			}
		},
		"vehicle":   func(path string) { route.Vehicle = c.Count(figure(c, path), path, source.MaxCount) },
		"customers": readCustomers,
	}, "customers")
	if present["vehicle"] && route.Vehicle == 0 {
		c.Failf(c.LineOf[path+".vehicle"], path+".vehicle", "vehicles are numbered from 1")
	}
	clear(c.LineOf) // plans are not validated, and may have many routes
	r.addRoute(route)
}
