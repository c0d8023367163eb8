// Package classic reads the plain table in which the instances of Golden et al. and Taillard circulate.
package classic

import (
	"fmt"
	"strconv"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// Recognises recognises a first line that is one number: the count of customers.
func Recognises(text string) bool {
	first, _ := source.NewLines(text).Next()
	_, err := strconv.ParseFloat(first.Text, 64)
	return err == nil
}

// reader reads the table in which the instances of Golden et al. and Taillard circulate.
type reader struct {
	*source.File
	rows *source.Lines
	in   vrp.Instance
}

// Read parses a classic table, but does not validate the instance.
func Read(src *source.File) (*vrp.Instance, error) {
	r := reader{File: src, rows: source.NewLines(src.Text)}
	customers := r.size("number of customers", vrp.MaxCustomers)
	for place := 0; place <= customers && r.Err == nil; place++ {
		r.readPlace(place, customers)
	}
	types := r.size("number of vehicle types", vrp.MaxVehicleTypes)
	for k := 0; k < types && r.Err == nil; k++ {
		r.readType(k, types)
	}
	if extra, ok := r.rows.Next(); ok {
		r.Failf(extra.Number, "", "unexpected %s after the %d vehicle types", source.Quote(extra.Text), types)
	}
	return &r.in, r.Err
}

func (r *reader) row(what string) source.Line {
	row, ok := r.rows.Next()
	if !ok {
		r.Failf(row.Number, "", "the file ends before %s", what)
	}
	return row
}

func (r *reader) size(what string, limit int) int {
	row := r.row("the " + what)
	if source.CountWords(row.Text) > 1 {
		r.Failf(row.Number, "", "expected the %s, found %s; is the count on the first line right?", what, source.Quote(row.Text))
	}
	return r.Count(row, what, limit)
}

func (r *reader) readPlace(place, customers int) {
	what := fmt.Sprintf("customer %d of %d", place, customers)
	if place == 0 {
		what = "the depot"
	}
	row := r.row(what)
	if words := source.CountWords(row.Text); words == 6 || words == 7 {
		r.Failf(row.Number, what, "expected the 4 values \"id x y demand\", found %d; this format has no time windows, but Solomon's and JSON do", words)
	}
	words := r.Columns(row, what, "id", "x", "y", "demand")
	if r.Err != nil {
		return
	}
	customer := vrp.Customer{
		ID:     words[0].Text,
		Point:  vrp.Point{X: r.Number(words[1], "x"), Y: r.Number(words[2], "y")},
		Demand: r.Amount(words[3], "demand"),
	}
	if place > 0 {
		r.NameCustomer(customer.ID)
		r.LineOf[source.Indexed("customers", place-1)] = row.Number
		r.in.Customers = append(r.in.Customers, customer)
		return
	}
	if customer.Demand != 0 {
		r.Failf(row.Number, "demand", "the first row is the depot, whose demand must be 0")
	}
	r.in.Depot, r.LineOf["depot"] = customer.Point, row.Number
}

func (r *reader) readType(k, types int) {
	what := fmt.Sprintf("vehicle type %d of %d", k+1, types)
	row := r.row(what)
	words := r.Columns(row, what, "capacity", "fixed_cost", "cost_per_distance", "min_count", "max_count")
	r.LineOf[source.Indexed("vehicle_types", k)] = row.Number
	r.in.VehicleTypes = append(r.in.VehicleTypes, vrp.VehicleType{
		Name:            strconv.Itoa(k + 1),
		Capacity:        r.Amount(words[0], "capacity"),
		FixedCost:       r.Number(words[1], "fixed_cost"),
		CostPerDistance: new(r.Number(words[2], "cost_per_distance")),
		MinCount:        r.Count(words[3], "min_count", source.MaxCount),
		MaxCount:        new(r.Count(words[4], "max_count", source.MaxCount)),
	})
}
