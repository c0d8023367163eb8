// Package cordeau reads the format of Cordeau's instances with several depots (Cordeau, Gendreau and Laporte 1997),
// and with time windows as well (Cordeau, Laporte and Mercier 2001).
package cordeau

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// The kinds of problem that are read, as the first number of a file gives them.
const (
	severalDepots            = 2
	severalDepotsWithWindows = 6
)

var head = regexp.MustCompile(`^\s*[0-7]([ \t]+\d+){3}\s*\n\s*[\d.]+[ \t]+[\d.]+\s*\n`)

// Recognises recognises a line of four whole numbers, and then one of two numbers.
func Recognises(text string) bool { return head.MatchString(source.Head(text)) }

type reader struct {
	*source.File
	rows       *source.Lines
	in         vrp.Instance
	hasWindows bool
	// warned is set once the user is told of a customer's short list of depots.
	warned bool
}

// Read parses a Cordeau file, but does not validate the instance. Each depot gets a vehicle type.
func Read(src *source.File) (*vrp.Instance, error) {
	r := reader{File: src, rows: source.NewLines(src.Text)}
	first, _ := r.rows.Next()
	words := r.Columns(first, "", "kind", "vehicles", "customers", "depots")
	r.readKind(words[0])
	vehicles := r.Count(words[1], "vehicles", source.MaxCount)
	customers, depots := r.Count(words[2], "customers", vrp.MaxCustomers), r.Count(words[3], "depots", vrp.MaxDepots)
	for d := 0; d < depots && r.Err == nil; d++ {
		r.readType(r.row("vehicle_types", d, "the vehicles of depot", depots), vehicles)
	}
	for i := 0; i < customers && r.Err == nil; i++ {
		customer := r.readPlace(r.row("customers", i, "customer", customers), depots)
		r.NameCustomer(customer.ID)
		r.in.Customers = append(r.in.Customers, customer)
	}
	for d := 0; d < depots && r.Err == nil; d++ {
		row := r.row("depots", d, "depot", depots)
		depot := r.readPlace(row, 0)
		r.CheckDepot(row.Number, depot)
		r.in.Depots = append(r.in.Depots, vrp.Depot{ID: depot.ID, Point: depot.Point, Window: depot.Window})
		r.in.VehicleTypes[d].Start = depot.ID
	}
	if extra, ok := r.rows.Next(); ok {
		r.Failf(extra.Number, "", "unexpected %s after the %d depots", source.Quote(extra.Text), depots)
	}
	return &r.in, r.Err
}

func (r *reader) readKind(word source.Line) {
	switch kind := r.Count(word, "kind", source.MaxCount); kind {
	case severalDepots, severalDepotsWithWindows:
		r.hasWindows = kind == severalDepotsWithWindows
	case 1, 5:
		r.Failf(word.Number, "", "this is a Cordeau file of kind %d; %s", kind, source.Unmodelled("visits over several days"))
	default:
		r.Failf(word.Number, "", "this is a Cordeau file of kind %d; only the kinds 2 and 6, with several depots, are read", kind)
	}
}

// row returns the row of a list's entry, and notes its line under the list's path.
func (r *reader) row(path string, i int, what string, count int) source.Line {
	row, ok := r.rows.Next()
	if !ok {
		r.Failf(row.Number, "", "the file ends before %s %d of %d", what, i+1, count)
	}
	r.LineOf[source.Indexed(path, i)] = row.Number
	return row
}

func (r *reader) readType(row source.Line, vehicles int) {
	name := strconv.Itoa(len(r.in.VehicleTypes) + 1)
	words := r.Columns(row, "the vehicles of depot "+name, "max_duration", "capacity")
	t := vrp.VehicleType{Name: name, Capacity: r.Amount(words[1], "capacity"), MaxCount: new(vehicles)}
	if limit := r.Number(words[0], "max_duration"); limit != 0 {
		t.MaxDuration = &limit
	}
	r.in.VehicleTypes = append(r.in.VehicleTypes, t)
}

// readPlace reads a row. A customer's has a list with a code for each depot; a depot's has none, and depots is 0.
func (r *reader) readPlace(row source.Line, depots int) vrp.Customer {
	const leading = 7
	found := source.CountWords(row.Text)
	if found < leading || found > leading+vrp.MaxDepots+2 {
		r.Failf(row.Number, "", `expected the values "id x y service demand visits n", a list of n and any window; found %d values`, found)
		return vrp.Customer{}
	}
	words := strings.Fields(row.Text)
	word := func(at int) source.Line { return source.Line{Number: row.Number, Text: words[at]} }
	place := vrp.Customer{
		ID:          strings.Clone(words[0]),
		Point:       vrp.Point{X: r.Number(word(1), "x"), Y: r.Number(word(2), "y")},
		ServiceTime: r.Number(word(3), "service_time"),
		Demand:      r.Amount(word(4), "demand"),
	}
	visits, listed := r.Count(word(leading-2), "visits", source.MaxCount), r.Count(word(leading-1), "the list's length", vrp.MaxDepots)
	expected := leading + listed
	if r.hasWindows {
		expected += 2
	}
	switch {
	case found != expected:
		r.Failf(row.Number, "", "expected %d values, with a list of %d; found %d", expected, listed, found)
	case depots > 0 && visits != 1:
		r.Failf(row.Number, "visits", "%d, where each customer must have 1; is the count of customers on the first line right?", visits)
	case r.hasWindows:
		place.Window = r.Window(word(found-2), word(found-1), "")
	}
	if listed < depots && !r.warned {
		r.warned = true
		r.Warnf(row.Number, "", "the row lists %d of the %d depots, but such lists are not read: any depot may serve any customer", listed, depots)
	}
	return place
}
