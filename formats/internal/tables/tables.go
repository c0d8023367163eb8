// Package tables reads an instance from tables of customers, vehicle types, depots, distances, durations
// and settings.
package tables

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// Companions are the tables beside that of the customers, or nil, and what the user says of their columns.
type Companions struct {
	Fleet, Depots, Distances, Durations *sheet.Document
	// Columns has lines of HEADING=FIELD.
	Columns string
}

// reader joins the tables of one instance.
type reader struct {
	in vrp.Instance
	// depots may be nil, and so may customers where only the fleet is read.
	customers, fleet, depots *table
	distances, durations     matrixSource
	// settings may be nil.
	settings *sheet.Sheet
	// sources are all that was opened; they hold the faults and the warnings.
	sources []*source.File
	units   sheet.UnitsInUse
	// kindUnits has the units of each further kind of load.
	kindUnits map[string]sheet.UnitsInUse
	renamings []*renaming

	// The rows that the places and the types came from.
	depotRows, customerRows, typeRows []sheet.Row
	// depotID is that of a depot among the customers.
	depotID string
}

func newReader(with Companions) *reader {
	return &reader{
		units: sheet.UnitsInUse{}, kindUnits: map[string]sheet.UnitsInUse{}, renamings: parseRenamings(with.Columns),
		distances: matrixSource{matrixKind: distanceKind, file: with.Distances},
		durations: matrixSource{matrixKind: durationKind, file: with.Durations},
	}
}

// table is a table whose rows are customers, vehicle types, depots or pairs of places.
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

// Read reads a table of customers or a workbook.
func Read(main *sheet.Document, with Companions) (*vrp.Instance, []string, error) {
	r := newReader(with)
	warnings, err := r.run(
		func() { r.open(main, with) }, r.checkRenamings,
		r.shareDecimalMarks, r.readFleet, r.matchKinds, r.readCustomers, r.reviewLoads, r.readBases, r.readSettings,
		func() { r.in.Distances = r.readMatrix(r.distances) },
		func() { r.in.Durations = r.readMatrix(r.durations) },
		r.checkSpeeds, r.checkTimeCost, r.validate,
	)
	if err != nil {
		return nil, nil, err
	}
	r.in.Name = cmp.Or(r.in.Name, tablesName(main.Name))
	return &r.in, warnings, nil
}

// run takes the steps until one fails.
func (r *reader) run(steps ...func()) (warnings []string, err error) {
	for _, step := range steps {
		if step(); r.fault() != nil {
			return nil, r.fault()
		}
	}
	for _, src := range r.sources {
		warnings = append(warnings, src.Warnings()...)
	}
	return warnings, nil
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

func (r *reader) open(main *sheet.Document, with Companions) {
	customers := r.sheetOf(main, customersSheet)
	if r.fault() != nil {
		return
	}
	r.customers = r.newTable(customers, customerFields)
	if _, points := customers.BestRow(fleetFields.Score); r.customers.Columns["demand"] == nil && points > len(r.customers.Columns) {
		customers.Failf(0, "", "this looks like a table of vehicle types; give the table of customers first, and this one with --fleet")
	}
	r.customers.nameByIndex()
	r.customers.reviewColumns()
	r.customers.Need("customers", "demand")
	if with.Fleet == nil && main.Book == nil {
		main.Failf(0, "", "a table of customers needs a table of vehicle types; give it with --fleet FILE")
	}
	if r.fault() != nil {
		return
	}
	r.openFleet(cmp.Or(with.Fleet, main))
	if with.Depots != nil {
		if depots := r.sheetOf(with.Depots, depotsSheet); r.fault() == nil {
			r.depots = r.newTable(depots, depotFields)
		}
	}
	if main.Book != nil {
		r.openOtherSheets(main)
	}
}

func (r *reader) openFleet(src *sheet.Document) {
	if types := r.sheetOf(src, fleetSheet); r.fault() == nil {
		r.fleet = r.newTable(types, fleetFields)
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
	if r.depots != nil && r.depots.Separator == r.customers.Separator {
		r.depots.Assume(cmp.Or(r.depots.ProvenMarks(), r.customers.ProvenMarks()))
	}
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
	list, index, indexed := strings.Cut(strings.TrimSuffix(path, "]"), "[")
	i, _ := strconv.Atoi(index)
	t, row, customer := cmp.Or(r.customers, r.fleet), sheet.Row{}, ""
	switch {
	case list == "customers" && indexed:
		if customer = r.in.Customers[i].ID; r.customers != nil {
			row = r.customerRows[i]
		}
	case list == "vehicle_types" && indexed:
		t, row = r.fleet, r.typeRows[i]
	case list == "depot" || list == "depots" && indexed:
		t, row = r.depotTable(), r.depotRows[i]
	}
	t.FailAt(row, t.Cell(row, field).Column, cmp.Or(field, path), "%s", fault.Cause)
	if located, ok := errors.AsType[*source.Error](t.Err); ok {
		located.Customer, located.Err = customer, err
	}
}

// depotTable is the one that has depotRows.
func (r *reader) depotTable() *table { return cmp.Or(r.depots, r.customers) }
