package formats

import (
	"errors"
	"strconv"

	"github.com/fleetbound/fleetbound/vrp"
)

// jsonReader reads the product's own format, which can state every rule of the model.
type jsonReader struct {
	*jsonCursor
	in vrp.Instance
	// placed is the first place with coordinates, and unplaced the first without.
	placed, unplaced string
}

func readJSON(src *source) (*vrp.Instance, error) {
	r := jsonReader{jsonCursor: newJSONCursor(src)}
	in := &r.in
	present := r.object("", jsonFields{
		"$schema":           into(new(string), r.string), // for editors
		"format_version":    r.version,
		"name":              into(&in.Name, r.label),
		"depot":             r.readDepot,
		"customers":         func(path string) { r.list(path, vrp.MaxCustomers, r.readCustomer) },
		"vehicle_types":     func(path string) { r.list(path, vrp.MaxVehicleTypes, r.readType) },
		"distances":         r.readMatrix,
		"rounding":          into(&in.Rounding, r.rounding),
		"open_routes":       into(&in.OpenRoutes, r.boolean),
		"whole_fleet_first": into(&in.WholeFleetFirst, r.boolean),
	}, "customers", "vehicle_types")
	switch {
	case present["depot"] && r.unplaced == "":
	case present["distances"]:
		in.Coordinates = vrp.NoCoordinates
	case !present["depot"]:
		r.failf(r.lineOf[""], "", `the field "depot" is missing`)
	case r.err == nil:
		return nil, r.locate(&vrp.FieldError{Field: r.unplaced, Cause: `needs "x" and "y", or "lat" and "lon", where there are no "distances"`}, in)
	}
	return in, r.err
}

func (r *jsonReader) readDepot(path string) {
	if r.kind() == jsonList {
		r.failf(r.line, path, `expected one object such as {"x": 0, "y": 0}, found a list; %s`, unmodelled(severalDepots))
	}
	r.readPlace(path, &r.in.Depot, jsonFields{})
}

func (r *jsonReader) readCustomer(i int) {
	var c vrp.Customer
	present := r.readPlace(indexed("customers", i), &c.Point, jsonFields{
		"id":           into(&c.ID, r.label),
		"demand":       into(&c.Demand, r.load),
		"service_time": into(&c.ServiceTime, r.float),
		"allowed_types": func(path string) {
			c.AllowedTypes = []string{}
			r.list(path, vrp.MaxVehicleTypes, func(int) { c.AllowedTypes = append(c.AllowedTypes, r.label(path)) })
		},
	}, "demand")
	r.blame(c.ID)
	if !present["id"] {
		c.ID = strconv.Itoa(i + 1)
	}
	r.in.Customers = append(r.in.Customers, c)
}

// readPlace reads an object with coordinates besides the given fields.
func (r *jsonReader) readPlace(path string, point *vrp.Point, fields jsonFields, required ...string) map[string]bool {
	fields["x"], fields["y"] = into(&point.X, r.float), into(&point.Y, r.float)
	fields["lon"], fields["lat"] = fields["x"], fields["y"]
	has := r.object(path, fields, required...)
	coordinates := vrp.Planar
	if has["lat"] {
		coordinates = vrp.Geographic
	}
	switch {
	case has["x"] != has["y"] || has["lat"] != has["lon"] || has["x"] && has["lat"]:
		r.failf(r.lineOf[path], path, `needs either both "x" and "y", or both "lat" and "lon"`)
	case !has["x"] && !has["lat"]:
		if r.unplaced == "" {
			r.unplaced = path
		}
	case r.placed == "":
		r.placed, r.in.Coordinates = path, coordinates
	case coordinates != r.in.Coordinates:
		r.failf(r.lineOf[path], path, `its coordinates are not of the kind that %s has; use "x" and "y" everywhere, or "lat" and "lon"`, r.placed)
	}
	return has
}

func (r *jsonReader) readType(k int) {
	path := indexed("vehicle_types", k)
	t := vrp.VehicleType{Name: strconv.Itoa(k + 1)}
	present := r.object(path, jsonFields{
		"name":              into(&t.Name, r.label),
		"capacity":          into(&t.Capacity, r.load),
		"fixed_cost":        into(&t.FixedCost, r.float),
		"cost_per_distance": intoOptional(&t.CostPerDistance, r.float),
		"min_count":         into(&t.MinCount, r.whole),
		"max_count":         intoOptional(&t.MaxCount, r.whole),
		"max_distance":      intoOptional(&t.MaxDistance, r.float),
		"max_duration":      intoOptional(&t.MaxDuration, r.float),
		"speed":             into(&t.Speed, r.float),
		"max_trips":         into(&t.MaxTrips, r.whole),
	}, "capacity")
	// The model would take these zeros for the defaults.
	if present["speed"] && t.Speed == 0 {
		r.failf(r.lineOf[path+".speed"], path+".speed", "must be more than 0")
	}
	if present["max_trips"] && t.MaxTrips == 0 {
		r.failf(r.lineOf[path+".max_trips"], path+".max_trips", "must be at least 1")
	}
	r.in.VehicleTypes = append(r.in.VehicleTypes, t)
}

func (r *jsonReader) rounding(path string) vrp.Rounding {
	name := r.string(path)
	for _, rounding := range []vrp.Rounding{vrp.RoundNone, vrp.RoundNearest} {
		if name == rounding.String() {
			return rounding
		}
	}
	r.failf(r.line, path, `expected "none" or "nearest", found %s`, quote(name))
	return vrp.RoundNone
}

func (r *jsonReader) readMatrix(path string) {
	const maxPlaces = MaxMatrixCustomers + 1
	r.in.Distances = [][]float64{}
	width := 0
	r.list(path, maxPlaces, func(i int) {
		rowPath, row := indexed(path, i), make([]float64, 0, width)
		r.lineOf[rowPath] = r.line
		r.list(rowPath, maxPlaces, func(j int) {
			row = append(row, r.float(rowPath))
			if r.err == nil {
				return
			}
			if fault, ok := errors.AsType[*Error](r.err); ok {
				fault.Field = indexed(rowPath, j)
			}
		})
		r.in.Distances, width = append(r.in.Distances, row), len(row)
	})
}
