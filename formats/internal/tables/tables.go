// Package tables reads an instance from tables of customers, vehicle types, distances and settings.
package tables

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// reader joins the tables of one instance.
type reader struct {
	in               vrp.Instance
	customers, fleet *table
	// distances and settings may be nil.
	distances, settings *sheet.Sheet
	// distanceSource is a file of distances, whose separator can be told only from the ids. It may be nil.
	distanceSource *sheet.Document
	// sources are all that was opened; they hold the faults and the warnings.
	sources []*source.File
	units   sheet.UnitsInUse

	// The rows that the places and the types came from. The depot's is first.
	placeRows, typeRows []sheet.Row
	depotID             string
}

// table is a table whose rows are customers, vehicle types or distances.
type table struct{ *sheet.Table }

// Recognises recognises a row with two known headings. Another format may have such words in a
// comment or among its fields, and those lines count only if allowComment is set.
func Recognises(text string, allowComment bool) bool {
	_, points := sheet.Separator(text, func(row sheet.Row) int {
		if first := row.Cells[0].Text; !allowComment && (first[0] == '#' && first != "#" || strings.ContainsAny(first, "{:")) {
			return 0
		}
		return max(customerFields.Score(row), fleetFields.Score(row), pairFields.Score(row))
	})
	return points >= 2
}

// Read reads a table of customers or a workbook. The other sources may be nil.
func Read(main, fleet, distances *sheet.Document) (*vrp.Instance, []string, error) {
	r := &reader{units: sheet.UnitsInUse{}, sources: []*source.File{main.File}}
	steps := []func(){
		func() { r.open(main, fleet, distances) },
		r.shareDecimalMarks, r.readFleet, r.readCustomers, r.readSettings, r.readDistances, r.validate,
	}
	for _, step := range steps {
		if step(); r.fault() != nil {
			return nil, nil, r.fault()
		}
	}
	var warnings []string
	for _, src := range r.sources {
		warnings = append(warnings, src.Warnings()...)
	}
	r.in.Name = cmp.Or(r.in.Name, tablesName(main.Name))
	return &r.in, warnings, nil
}

func (r *reader) fault() error {
	for _, src := range r.sources {
		if src.Err != nil {
			return src.Err
		}
	}
	return nil
}

// tablesName gives "bakery" for bakery.xlsx, bakery-customers.csv and bakery/customers.csv.
func tablesName(path string) string {
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	if folder := filepath.Base(filepath.Dir(path)); strings.EqualFold(name, "customers") && sheet.Normalise(folder) != "" {
		return folder
	}
	for _, joint := range "-_. " {
		if short, ok := strings.CutSuffix(name, string(joint)+"customers"); ok && short != "" {
			return short
		}
	}
	return name
}

func (r *reader) open(main, fleet, distances *sheet.Document) {
	customers := r.sheetOf(main, customersSheet)
	if r.fault() != nil {
		return
	}
	r.customers = &table{sheet.NewTable(sheet.RepairEncoding(customers), customerFields)}
	if _, points := customers.BestRow(fleetFields.Score); r.customers.Columns["demand"] == nil && points > len(r.customers.Columns) {
		customers.Failf(0, "", "this looks like a table of vehicle types; give the table of customers first, and this one with --fleet")
	}
	r.customers.nameByIndex()
	r.customers.reviewColumns()
	r.customers.Need("customers", "demand")
	if fleet == nil && main.Book == nil {
		main.Failf(0, "", "a table of customers needs a table of vehicle types; give it with --fleet FILE")
	}
	if r.fault() != nil {
		return
	}
	if types := r.sheetOf(cmp.Or(fleet, main), fleetSheet); r.fault() == nil {
		r.fleet = &table{sheet.NewTable(sheet.RepairEncoding(types), fleetFields)}
	}
	r.distanceSource = distances
	if main.Book != nil {
		r.openOtherSheets(main)
	}
}

// track keeps a source's faults and warnings.
func (r *reader) track(src *source.File) {
	if !slices.Contains(r.sources, src) {
		r.sources = append(r.sources, src)
	}
}

// shareDecimalMarks lets a table whose numbers prove no decimal mark go by one that was saved alike.
func (r *reader) shareDecimalMarks() {
	if r.customers.Separator != r.fleet.Separator {
		return
	}
	ofCustomers, ofFleet := r.customers.ProvenMarks(), r.fleet.ProvenMarks()
	r.customers.Assume(cmp.Or(ofCustomers, ofFleet))
	r.fleet.Assume(cmp.Or(ofFleet, ofCustomers))
}

// noteUnits enters the units in the headings of some fields, and has their cells' entered later.
func (r *reader) noteUnits(t *table, fields ...string) {
	for _, field := range fields {
		if c := t.Columns[field]; t.HasValues(c) {
			r.units.Note(t.Sheet, t.Header, c.Heading.Column, field, c.Unit)
			c.Style.Units = r.units
		}
	}
}

// validate finds the cell of what the model refuses.
func (r *reader) validate() {
	err := r.in.Validate()
	fault, ok := errors.AsType[*vrp.FieldError](err)
	if !ok {
		return
	}
	path, field, _ := strings.Cut(fault.Field, ".")
	t, row, customer := r.customers, sheet.Row{}, ""
	var i int
	if _, err := fmt.Sscanf(path, "customers[%d]", &i); err == nil {
		row, customer = r.placeRows[i+1], r.in.Customers[i].ID
	} else if _, err := fmt.Sscanf(path, "vehicle_types[%d]", &i); err == nil {
		t, row = r.fleet, r.typeRows[i]
	} else if path == "depot" {
		row = r.placeRows[0]
	}
	t.FailAt(row, t.Cell(row, field).Column, cmp.Or(field, path), "%s", fault.Cause)
	if located, ok := errors.AsType[*source.Error](t.Err); ok {
		located.Customer, located.Err = customer, err
	}
}
