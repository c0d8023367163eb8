// Package jsonfile reads and writes instances in fleetbound's JSON format. Its Cursor also reads plans.
package jsonfile

import (
	"cmp"
	"errors"
	"math"
	"strconv"
	"time"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// reader reads the product's own format, which can state every rule of the model.
type reader struct {
	*Cursor
	in vrp.Instance
	// placed is the first place with coordinates, and unplaced the first without.
	placed, unplaced string
}

// Read parses an instance in JSON, but does not validate it.
func Read(src *source.File) (*vrp.Instance, error) {
	r := reader{Cursor: NewCursor(src)}
	in := &r.in
	present := r.Object("", Fields{
		"$schema":           into(new(string), r.String), // for editors
		"format_version":    r.version,
		"name":              into(&in.Name, r.Label),
		"depot":             r.readDepot,
		"depots":            r.readDepots,
		"customers":         func(path string) { r.List(path, vrp.MaxCustomers, r.readCustomer) },
		"vehicle_types":     func(path string) { r.List(path, vrp.MaxVehicleTypes, r.readType) },
		"distances":         into(&in.Distances, r.matrix),
		"durations":         into(&in.Durations, r.matrix),
		"profiles":          r.readProfiles,
		"time_unit":         into(&in.TimeUnit, r.timeUnit),
		"units":             r.readUnits,
		"rounding":          into(&in.Rounding, r.rounding),
		"open_routes":       into(&in.OpenRoutes, r.boolean),
		"whole_fleet_first": into(&in.WholeFleetFirst, r.boolean),
	}, "customers", "vehicle_types")
	switch hasDepot := present["depot"] || present["depots"]; {
	case present["depot"] && present["depots"]:
		r.Failf(r.LineOf["depots"], "depots", `give either "depot" or "depots", not both`)
	case hasDepot && r.unplaced == "":
	case present["distances"] || len(in.Profiles) > 0:
		in.Coordinates = vrp.NoCoordinates
	case !hasDepot:
		r.Failf(r.LineOf[""], "", `the field "depot" is missing`)
	case r.Err == nil:
		return nil, r.Locate(&vrp.FieldError{Field: r.unplaced, Cause: `needs "x" and "y", or "lat" and "lon", where there are no "distances"`}, in)
	}
	return in, r.Err
}

func (r *reader) readDepot(path string) {
	if r.Kind() == KindList {
		r.Failf(r.Line, path, `expected one object such as {"x": 0, "y": 0}, found a list; several depots go under "depots"`)
	}
	r.readPlace(path, &r.in.Depot, &r.in.DepotDetails, r.withWindow(&r.in.DepotWindow, Fields{}))
}

func (r *reader) readDepots(path string) {
	r.in.Depots = []vrp.Depot{}
	r.List(path, vrp.MaxDepots, func(d int) {
		var depot vrp.Depot
		r.readPlace(source.Indexed(path, d), &depot.Point, &depot.Details, r.withWindow(&depot.Window, Fields{"id": into(&depot.ID, r.Label)}), "id")
		r.in.Depots = append(r.in.Depots, depot)
	})
}

// withWindow adds the fields of a time window.
func (r *reader) withWindow(w *vrp.Window, fields Fields) Fields {
	fields["earliest"], fields["latest"] = into(&w.Earliest, r.float), intoOptional(&w.Latest, r.float)
	return fields
}

func (r *reader) readProfiles(path string) {
	r.in.Profiles = map[string]vrp.Profile{}
	r.Take(path, KindObject)
	for r.more() {
		name := r.String(path)
		field := path + "." + source.Shorten(name)
		if _, repeated := r.in.Profiles[name]; repeated {
			r.Failf(r.Line, field, "the profile is given twice")
		} else if len(r.in.Profiles) == vrp.MaxVehicleTypes {
			r.Failf(r.Line, path, "more than the limit of %d entries", vrp.MaxVehicleTypes)
		}
		var profile vrp.Profile
		r.Object(field, Fields{"distances": into(&profile.Distances, r.matrix), "durations": into(&profile.Durations, r.matrix)})
		r.in.Profiles[name] = profile
	}
}

func (r *reader) readUnits(path string) {
	u := &r.in.Units
	r.Object(path, Fields{
		"distance": into(&u.Distance, r.String), "load": into(&u.Load, r.String), "money": into(&u.Money, r.String), "show_miles": into(&u.ShowMiles, r.boolean),
	})
}

func (r *reader) timeUnit(path string) time.Duration {
	name := r.String(path)
	unit := source.TimeUnitNamed(name)
	if unit == 0 {
		r.Failf(r.Line, path, "expected %s, found %s", source.TimeUnits, source.Quote(name))
	}
	return unit
}

func (r *reader) readCustomer(i int) {
	var c vrp.Customer
	present := r.readPlace(source.Indexed("customers", i), &c.Point, &c.Details, r.withWindow(&c.Window, Fields{
		"id":           into(&c.ID, r.Label),
		"demand":       into(&c.Demand, r.load),
		"demands":      into(&c.Demands, r.amounts),
		"pickup":       into(&c.Pickup, r.load),
		"pickups":      into(&c.Pickups, r.amounts),
		"penalty":      intoOptional(&c.Penalty, r.float),
		"service_time": into(&c.ServiceTime, r.float),
		"allowed_types": func(path string) {
			c.AllowedTypes = []string{}
			r.List(path, vrp.MaxVehicleTypes, func(int) { c.AllowedTypes = append(c.AllowedTypes, r.Label(path)) })
		},
	}), "demand")
	r.NameCustomer(c.ID)
	if !present["id"] {
		c.ID = strconv.Itoa(i + 1)
	}
	r.in.Customers = append(r.in.Customers, c)
}

// amounts reads an amount for each kind of load. One that is null counts as absent.
func (r *reader) amounts(path string) vrp.Amounts {
	if r.Kind() == KindList {
		r.Failf(r.Line, path, `expected an amount for each kind of load by its name, such as {"pallets": 2}, found a list`)
	}
	amounts, seen := vrp.Amounts{}, map[string]bool{}
	r.Take(path, KindObject)
	for r.more() {
		kind := r.String(path)
		switch field := path + "." + source.Shorten(kind); {
		case seen[kind]:
			r.Failf(r.Line, field, "the kind of load is given twice")
		case len(seen) == source.MaxFurtherKinds:
			r.Failf(r.Line, path, "more than the limit of %d entries", source.MaxFurtherKinds)
		case r.Kind() == kindNull:
			r.skip(field)
		default:
			amounts[kind] = r.load(field)
		}
		seen[kind] = true
	}
	return amounts
}

// readPlace reads an object with coordinates and details besides the given fields.
func (r *reader) readPlace(path string, point *vrp.Point, details *vrp.Details, fields Fields, required ...string) map[string]bool {
	fields["name"], fields["address"], fields["note"] = into(&details.Name, r.Label), into(&details.Address, r.Label), into(&details.Note, r.Label)
	fields["x"], fields["y"] = into(&point.X, r.float), into(&point.Y, r.float)
	fields["lon"], fields["lat"] = fields["x"], fields["y"]
	has := r.Object(path, fields, required...)
	coordinates := vrp.Planar
	if has["lat"] {
		coordinates = vrp.Geographic
	}
	switch {
	case has["x"] != has["y"] || has["lat"] != has["lon"] || has["x"] && has["lat"]:
		r.Failf(r.LineOf[path], path, `needs either both "x" and "y", or both "lat" and "lon"`)
	case !has["x"] && !has["lat"]:
		r.unplaced = cmp.Or(r.unplaced, path)
	case r.placed == "":
		r.placed, r.in.Coordinates = path, coordinates
	case coordinates != r.in.Coordinates:
		r.Failf(r.LineOf[path], path, `its coordinates are not of the kind that %s has; use "x" and "y" everywhere, or "lat" and "lon"`, r.placed)
	}
	return has
}

func (r *reader) readType(k int) {
	path := source.Indexed("vehicle_types", k)
	t := vrp.VehicleType{Name: strconv.Itoa(k + 1)}
	present := r.Object(path, r.withWindow(&t.Window, Fields{
		"name":              into(&t.Name, r.Label),
		"capacity":          into(&t.Capacity, r.load),
		"fixed_cost":        into(&t.FixedCost, r.float),
		"cost_per_distance": intoOptional(&t.CostPerDistance, r.float),
		"capacities":        intoOptional(&t.Capacities, r.amounts),
		"cost_per_duration": into(&t.CostPerDuration, r.float),
		"max_stops":         intoOptional(&t.MaxStops, r.whole),
		"min_count":         into(&t.MinCount, r.whole),
		"max_count":         intoOptional(&t.MaxCount, r.whole),
		"max_distance":      intoOptional(&t.MaxDistance, r.float),
		"max_duration":      intoOptional(&t.MaxDuration, r.float),
		"speed":             into(&t.Speed, r.float),
		"max_trips":         into(&t.MaxTrips, r.whole),
		"reload_time":       into(&t.ReloadTime, r.float),
		"start":             into(&t.Start, r.Label),
		"end":               into(&t.End, r.Label),
		"profile":           into(&t.Profile, r.Label),
	}), "capacity")
	// The model would take these zeros for the defaults.
	if present["speed"] && t.Speed == 0 {
		r.Failf(r.LineOf[path+".speed"], path+".speed", "must be more than 0")
	}
	if present["max_trips"] && t.MaxTrips == 0 {
		r.Failf(r.LineOf[path+".max_trips"], path+".max_trips", "must be at least 1")
	}
	r.in.VehicleTypes = append(r.in.VehicleTypes, t)
}

func (r *reader) rounding(path string) vrp.Rounding {
	name := r.String(path)
	rounding, known := source.RoundingNamed(name)
	if !known {
		r.Failf(r.Line, path, "expected %s, found %s", source.Roundings, source.Quote(name))
	}
	return rounding
}

// road reads an entry of a matrix. Null means that there is no road, and so does an infinity, also in quotes.
func (r *reader) road(path string) float64 {
	// A copy of the cursor reads the string, so that any other is refused like one in any field.
	if kind := r.Kind(); kind == kindNull || kind == KindString && source.IsEndless(new(*r.Cursor).String(path)) {
		r.skip(path)
		return math.Inf(1)
	}
	return r.Road(r.Take(path, KindNumber), path)
}

func (r *reader) matrix(path string) [][]float64 {
	const maxPlaces = source.MaxMatrixCustomers + 1
	matrix, width := [][]float64{}, 0
	r.List(path, maxPlaces, func(i int) {
		rowPath, row := source.Indexed(path, i), make([]float64, 0, width)
		r.LineOf[rowPath] = r.Line
		r.List(rowPath, maxPlaces, func(j int) {
			row = append(row, r.road(rowPath))
			if r.Err == nil {
				return
			}
			if fault, ok := errors.AsType[*source.Error](r.Err); ok {
				fault.Field = source.Indexed(rowPath, j)
			}
		})
		if i < len(row) && math.IsInf(row[i], 1) {
			row[i] = 0
		}
		matrix, width = append(matrix, row), len(row)
	})
	return matrix
}
