// Package dlp reads the mixed-fleet instances of Duhamel, Lacomme and Prodhon.
package dlp

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// The files give distances in metres, and costs for a kilometre.
const metresPerKilometre = 1000

// unusedValues end the first row of the published files, which do not say what they mean.
var unusedValues = []float64{999999, 0, 0, 0}

var firstRow = regexp.MustCompile(`^\d[\d.eE+]*([\s\pZ]+\d[\d.eE+]*){5}$`)

// Recognises recognises a first row of six numbers, and a second of four.
func Recognises(text string) bool {
	const typeColumns = 4
	rows := source.NewLines(text)
	first, _ := next(rows)
	second, _ := next(rows)
	return firstRow.MatchString(first.Text) &&
		(source.CountWords(second.Text) == typeColumns || strings.Contains(first.Text, "999999"))
}

// next returns the next row without its "//" comment.
func next(rows *source.Lines) (source.Line, bool) {
	for {
		row, ok := rows.Next()
		text, _, _ := strings.Cut(row.Text, "//")
		if row.Text = strings.TrimSpace(text); row.Text != "" || !ok {
			return row, ok
		}
	}
}

type reader struct {
	*source.File
	rows *source.Lines
	in   vrp.Instance
}

// Read parses a DLP file, but does not validate the instance.
func Read(src *source.File) (*vrp.Instance, error) {
	r := reader{File: src, rows: source.NewLines(src.Text), in: vrp.Instance{Coordinates: vrp.NoCoordinates}}
	customers, types := r.readSizes()
	for k := 0; k < types && r.Err == nil; k++ {
		r.readType(k, types)
	}
	const depot = "the depot's index"
	if word := r.columns(depot, "index")[0]; r.Number(word, depot) != 0 {
		r.Failf(word.Number, depot, "must be 0, since the demands are for the nodes from 1")
	}
	for from := 0; from <= customers && r.Err == nil; from++ {
		r.readDistances(from, customers+1)
	}
	for place := 1; place <= customers && r.Err == nil; place++ {
		r.readDemand(place, customers)
	}
	r.readEnd(customers)
	return &r.in, r.Err
}

func (r *reader) row(what string) source.Line {
	row, ok := next(r.rows)
	if !ok {
		r.Failf(row.Number, "", "the file ends before %s", what)
	}
	return row
}

func (r *reader) columns(what string, names ...string) []source.Line {
	return r.Columns(r.row(what), what, names...)
}

func (r *reader) readSizes() (customers, types int) {
	const what = "the first row of a DLP file"
	words := r.columns(what, "customers", "types", "999999", "0", "0", "0")
	for at, word := range words[2:] {
		if r.Number(word, what) != unusedValues[at] {
			r.Failf(word.Number, what, "must end in 999999 0 0 0; %s may state a rule, and which one is not known", source.Shorten(word.Text))
		}
	}
	return r.Count(words[0], "number of customers", source.MaxMatrixCustomers), r.Count(words[1], "number of vehicle types", vrp.MaxVehicleTypes)
}

func (r *reader) readType(k, types int) {
	words := r.columns(fmt.Sprintf("vehicle type %d of %d", k+1, types), "count", "capacity", "fixed_cost", "cost_per_km")
	r.LineOf[source.Indexed("vehicle_types", k)] = words[0].Number
	r.in.VehicleTypes = append(r.in.VehicleTypes, vrp.VehicleType{
		Name:            strconv.Itoa(k + 1),
		MaxCount:        new(r.Count(words[0], "count", source.MaxCount)),
		Capacity:        r.Amount(words[1], "capacity"),
		FixedCost:       r.Number(words[2], "fixed_cost"),
		CostPerDistance: new(r.Number(words[3], "cost_per_km")),
	})
}

func (r *reader) readDistances(from, nodes int) {
	what := fmt.Sprintf("the distances from node %d", from)
	row := r.row(what)
	if found := source.CountWords(row.Text); found != nodes {
		r.Failf(row.Number, what, "expected %d values, for the depot and each customer, found %d", nodes, found)
		return
	}
	distances := make([]float64, nodes)
	for to, word := range strings.Fields(row.Text) {
		if to == from {
			continue
		}
		if distances[to] = r.Number(source.Line{Number: row.Number, Text: word}, what) / metresPerKilometre; distances[to] < 0 {
			r.Failf(row.Number, what, "%s, to node %d, is negative", source.Shorten(word), to)
		}
	}
	r.in.Distances, r.LineOf[source.Indexed("distances", from)] = append(r.in.Distances, distances), row.Number
}

func (r *reader) readDemand(place, customers int) {
	what := fmt.Sprintf("the demand of customer %d of %d", place, customers)
	words := r.columns(what, "id", "demand")
	if r.Count(words[0], what, source.MaxCount) != place {
		r.Failf(words[0].Number, what, "the row is numbered %s; rows must be in the matrix's order, from 1", source.Shorten(words[0].Text))
	}
	r.LineOf[source.Indexed("customers", place-1)] = words[0].Number
	r.in.Customers = append(r.in.Customers, vrp.Customer{ID: strconv.Itoa(place), Demand: r.Amount(words[1], what)})
}

// readEnd allows one demand too many, which HVRP_DLP_43 has and its published values leave out.
func (r *reader) readEnd(customers int) {
	extra, ok := next(r.rows)
	if id, demand := source.CutWord(extra.Text); id == strconv.Itoa(customers+1) && source.CountWords(demand) == 1 {
		r.Warnf(extra.Number, "", "customer %s is left out: the file announces %d customers, and has distances for no more", id, customers)
		extra, ok = next(r.rows)
	}
	if ok {
		r.Failf(extra.Number, "", "unexpected %s after the demands of the %d customers", source.Quote(extra.Text), customers)
	}
}
