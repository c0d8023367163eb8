package formats

import "golang.org/x/text/unicode/norm"

// nameIndex finds a name as it is written, or else with its accents composed another way.
type nameIndex map[string]int

func (index nameIndex) add(name string, number int) {
	index[name] = number
	if _, taken := index[norm.NFC.String(name)]; !taken {
		index[norm.NFC.String(name)] = number
	}
}

func (index nameIndex) find(name string) (int, bool) {
	number, ok := index[name]
	if !ok {
		number, ok = index[norm.NFC.String(name)]
	}
	return number, ok
}

// readResult reads the plan in a result's JSON, or a bare list of routes. It passes over the
// other fields, which are figures that the checker works out again, or another program's own.
func (r *planReader) readResult() {
	types := nameIndex{}
	for k := range r.in.VehicleTypes {
		types.add(r.in.VehicleTypes[k].Name, k)
	}
	r.text = fromPython(r.text)
	c := newJSONCursor(r.source)
	c.skipUnknown = true
	readRoutes := func(path string) {
		c.list(path, maxListed, func(i int) { r.readResultRoute(c, indexed(path, i), types) })
	}
	if c.kind() == jsonList {
		readRoutes("")
		return
	}
	c.object("", jsonFields{
		"format_version": func(path string) { c.checkVersion(figure(c, path), path) },
		"cost":           func(path string) { r.file.ClaimedCost = new(c.number(figure(c, path), path)) },
		"routes":         readRoutes,
	}, "routes")
}

// figure takes a number, which other programs may put in quotes.
func figure(c *jsonCursor, path string) line {
	if c.kind() == jsonString {
		return line{c.line, c.string(path)}
	}
	return c.take(path, jsonNumber)
}

func (r *planReader) readResultRoute(c *jsonCursor, path string, types nameIndex) {
	route := r.newRoute(c.line)
	readCustomers := func(path string) {
		c.list(path, maxListed, func(i int) { r.visitID(&route, c.label(indexed(path, i)), c.line) })
	}
	if c.kind() == jsonList {
		readCustomers(path)
		r.addRoute(route)
		return
	}
	present := c.object(path, jsonFields{
		"vehicle_type": func(path string) {
			name := c.label(path)
			if k, ok := types.find(name); ok {
				route.Type = k
			} else {
				r.lacks("vehicle type", name)
			}
		},
		"vehicle":   func(path string) { route.Vehicle = c.count(figure(c, path), path, maxCount) },
		"customers": readCustomers,
	}, "customers")
	if present["vehicle"] && route.Vehicle == 0 {
		c.failf(c.lineOf[path+".vehicle"], path+".vehicle", "vehicles are numbered from 1")
	}
	clear(c.lineOf) // plans are not validated, and may have many routes
	r.addRoute(route)
}
