package jsonfile

import (
	"bufio"
	"fmt"
	"io"
	"math"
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
	if in.Coordinates != vrp.NoCoordinates {
		field("depot", positionMembers(in, in.Depot).String())
	}
	list("customers", len(in.Customers), func(i int) string { return customerMembers(in, &in.Customers[i]).String() })
	list("vehicle_types", len(in.VehicleTypes), func(k int) string { return typeMembers(&in.VehicleTypes[k]).String() })
	if in.Distances != nil {
		list("distances", len(in.Distances), func(i int) string { return listLiteral(in.Distances[i], numberLiteral) })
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
	m.addUnlessZero("service_time", c.ServiceTime)
	if c.AllowedTypes != nil {
		m.add("allowed_types", listLiteral(c.AllowedTypes, stringLiteral))
	}
	return m
}

func typeMembers(t *vrp.VehicleType) (m members) {
	// A count above the reader's limit means the same as the limit: more than there are customers.
	count := func(n int) float64 { return float64(min(n, source.MaxCount)) }
	m.add("name", stringLiteral(t.Name))
	m.add("capacity", numberLiteral(t.Capacity))
	m.addUnlessZero("fixed_cost", t.FixedCost)
	m.addIfSet("cost_per_distance", t.CostPerDistance)
	m.addUnlessZero("min_count", count(t.MinCount))
	if t.MaxCount != nil {
		m.add("max_count", numberLiteral(count(*t.MaxCount)))
	}
	m.addIfSet("max_distance", t.MaxDistance)
	m.addIfSet("max_duration", t.MaxDuration)
	m.addUnlessZero("speed", t.Speed)
	m.addUnlessZero("max_trips", count(t.MaxTrips))
	return m
}

func listLiteral[T any](items []T, literal func(T) string) string {
	literals := make([]string, len(items))
	for i, item := range items {
		literals[i] = literal(item)
	}
	return "[" + strings.Join(literals, ", ") + "]"
}

// numberLiteral gives 0 for what JSON has no number for. A valid instance has that only on the
// diagonal of its matrix, which is not read.
func numberLiteral(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return "0"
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
