package jsonfile

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// Write writes a valid instance.
func Write(w io.Writer, in *vrp.Instance) error {
	out := bufio.NewWriter(w) // Flush reports the first error
	field := func(key, value string) { fmt.Fprintf(out, ",\n  %q: %s", key, value) }
	list := func(key string, count int, item func(i int) string) {
		field(key, "[")
		for i := range count {
			if i > 0 {
				fmt.Fprint(out, ",")
			}
			fmt.Fprint(out, "\n    ", item(i))
		}
		fmt.Fprint(out, "\n  ]")
	}
	fmt.Fprintf(out, "{\n  \"format_version\": %d", source.FormatVersion)
	if in.Name != "" {
		field("name", stringLiteral(in.Name))
	}
	if in.TimeUnit != 0 {
		field("time_unit", stringLiteral(source.TimeUnitNames[in.TimeUnit]))
	}
	if units := unitMembers(in.Units); units != nil {
		field("units", units.String())
	}
	if in.Depots != nil {
		list("depots", len(in.Depots), func(d int) string { return depotMembers(in, in.Depots[d]).String() })
	} else if depot := depotMembers(in, in.DepotAt(0)); len(depot) > 0 {
		field("depot", depot.String())
	}
	list("customers", len(in.Customers), func(i int) string { return customerMembers(in, &in.Customers[i]).String() })
	list("vehicle_types", len(in.VehicleTypes), func(k int) string { return typeMembers(&in.VehicleTypes[k]).String() })
	writeMatrices(out, vrp.Profile{Distances: in.Distances, Durations: in.Durations}, ",", "\n  ")
	if len(in.Profiles) > 0 {
		separator := "{"
		field("profiles", "")
		for _, name := range slices.Sorted(maps.Keys(in.Profiles)) {
			fmt.Fprintf(out, "%s\n    %s: {", separator, stringLiteral(name))
			writeMatrices(out, in.Profiles[name], "", "\n      ")
			fmt.Fprint(out, "\n    }")
			separator = ","
		}
		fmt.Fprint(out, "\n  }")
	}
	if in.Rounding != vrp.RoundNone {
		field("rounding", stringLiteral(in.Rounding.String()))
	}
	if in.OpenRoutes {
		field("open_routes", "true")
	}
	if in.WholeFleetFirst {
		field("whole_fleet_first", "true")
	}
	fmt.Fprint(out, "\n}\n")
	return out.Flush()
}

// writeMatrices writes a field for each matrix that is not nil. The separator comes before the first.
func writeMatrices(out io.Writer, p vrp.Profile, separator, newLine string) {
	for m, matrix := range [][][]float64{p.Distances, p.Durations} {
		if matrix == nil {
			continue
		}
		fmt.Fprintf(out, "%s%s%q: [", separator, newLine, [...]string{"distances", "durations"}[m])
		for i, row := range matrix {
			if i > 0 {
				fmt.Fprint(out, ",")
			}
			if math.IsNaN(row[i]) || math.IsInf(row[i], 0) { // JSON has no such number, and the diagonal is not read
				row = slices.Clone(row)
				row[i] = 0
			}
			fmt.Fprint(out, newLine, "  ", listLiteral(row, numberLiteral))
		}
		fmt.Fprint(out, newLine, "]")
		separator = ","
	}
}

// members are the fields of an object that is written on one line.
type members []string

func (m members) String() string { return "{" + strings.Join(m, ", ") + "}" }

func (m *members) add(key, value string) { *m = append(*m, `"`+key+`": `+value) }

func (m *members) addUnlessZero(key string, value float64) {
	if value != 0 {
		m.add(key, numberLiteral(value))
	}
}

func (m *members) addIfSet(key string, value *float64) {
	if value != nil {
		m.add(key, numberLiteral(*value))
	}
}

func (m *members) addUnlessEmpty(key, value string) {
	if value != "" {
		m.add(key, stringLiteral(value))
	}
}

func (m *members) addAmounts(key string, amounts vrp.Amounts) {
	var kinds members
	for _, kind := range slices.Sorted(maps.Keys(amounts)) {
		kinds = append(kinds, stringLiteral(kind)+": "+numberLiteral(amounts[kind]))
	}
	if kinds != nil {
		m.add(key, kinds.String())
	}
}

func (m *members) addWindow(w vrp.Window) {
	m.addUnlessZero("earliest", w.Earliest)
	m.addIfSet("latest", w.Latest)
}

func depotMembers(in *vrp.Instance, depot vrp.Depot) (m members) {
	m.addUnlessEmpty("id", depot.ID)
	m = append(m, positionMembers(in, depot.Point)...)
	m.addWindow(depot.Window)
	m.addDetails(depot.Details)
	return m
}

func (m *members) addDetails(d vrp.Details) {
	m.addUnlessEmpty("name", d.Name)
	m.addUnlessEmpty("address", d.Address)
	m.addUnlessEmpty("note", d.Note)
}

func unitMembers(u vrp.Units) (m members) {
	m.addUnlessEmpty("distance", u.Distance)
	m.addUnlessEmpty("load", u.Load)
	m.addUnlessEmpty("money", u.Money)
	if u.ShowMiles {
		m.add("show_miles", "true")
	}
	return m
}

func positionMembers(in *vrp.Instance, point vrp.Point) (m members) {
	switch in.Coordinates {
	case vrp.NoCoordinates:
	case vrp.Geographic:
		m.add("lat", numberLiteral(point.Y))
		m.add("lon", numberLiteral(point.X))
	default:
		m.add("x", numberLiteral(point.X))
		m.add("y", numberLiteral(point.Y))
	}
	return m
}

func customerMembers(in *vrp.Instance, c *vrp.Customer) (m members) {
	m.add("id", stringLiteral(c.ID))
	m = append(m, positionMembers(in, c.Point)...)
	m.add("demand", numberLiteral(c.Demand))
	m.addAmounts("demands", c.Demands)
	m.addUnlessZero("pickup", c.Pickup)
	m.addAmounts("pickups", c.Pickups)
	m.addIfSet("penalty", c.Penalty)
	m.addUnlessZero("service_time", c.ServiceTime)
	m.addWindow(c.Window)
	if c.AllowedTypes != nil {
		m.add("allowed_types", listLiteral(c.AllowedTypes, stringLiteral))
	}
	m.addDetails(c.Details)
	return m
}

func typeMembers(t *vrp.VehicleType) (m members) {
	// A count above the reader's limit means the same as the limit: more than there are customers.
	count := func(n int) float64 { return float64(min(n, source.MaxCount)) }
	m.add("name", stringLiteral(t.Name))
	m.add("capacity", numberLiteral(t.Capacity))
	if t.Capacities != nil {
		m.addAmounts("capacities", *t.Capacities)
	}
	m.addUnlessZero("fixed_cost", t.FixedCost)
	m.addIfSet("cost_per_distance", t.CostPerDistance)
	m.addUnlessZero("cost_per_duration", t.CostPerDuration)
	m.addUnlessZero("min_count", count(t.MinCount))
	if t.MaxCount != nil {
		m.add("max_count", numberLiteral(count(*t.MaxCount)))
	}
	m.addIfSet("max_distance", t.MaxDistance)
	m.addIfSet("max_duration", t.MaxDuration)
	if t.MaxStops != nil {
		m.add("max_stops", numberLiteral(count(*t.MaxStops)))
	}
	m.addUnlessZero("speed", t.Speed)
	m.addUnlessZero("max_trips", count(t.MaxTrips))
	m.addUnlessZero("reload_time", t.ReloadTime)
	m.addUnlessEmpty("start", t.Start)
	m.addUnlessEmpty("end", t.End)
	m.addWindow(t.Window)
	m.addUnlessEmpty("profile", t.Profile)
	return m
}

func listLiteral[T any](items []T, literal func(T) string) string {
	literals := make([]string, len(items))
	for i, item := range items {
		literals[i] = literal(item)
	}
	return "[" + strings.Join(literals, ", ") + "]"
}

// numberLiteral gives null for a missing road.
func numberLiteral(x float64) string {
	if math.IsInf(x, 1) {
		return "null"
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// stringLiteral escapes every control character, also those that encoding/json would let
// through to a terminal.
func stringLiteral(text string) string {
	literal := []byte{'"'}
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			literal = append(literal, '\\', byte(r))
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			literal = fmt.Appendf(literal, `\u%04x`, r)
		default:
			literal = append(literal, string(r)...)
		}
	}
	return string(append(literal, '"'))
}
