package formats

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/vrp"
)

// tablesReader joins the tables of one instance.
type tablesReader struct {
	in               vrp.Instance
	customers, fleet *table
	// distances and settings may be nil.
	distances, settings *sheet
	// distanceSource is a file of distances, whose separator can be told only from the ids. It may be nil.
	distanceSource *source
	// sources are all that was opened; they hold the faults and the warnings.
	sources []*source
	units   unitLedger

	// The rows that the places and the types came from. The depot's is first.
	placeRows, typeRows []sheetRow
	depotID             string
}

// isTable recognises a row with two known headings. Another format may have such words in a
// comment or among its fields, and those lines count only if allowComment is set.
func isTable(src *source, allowComment bool) bool {
	_, points := src.csvSeparator(func(row sheetRow) int {
		if first := row.cells[0].text; !allowComment && (first[0] == '#' && first != "#" || strings.ContainsAny(first, "{:")) {
			return 0
		}
		return max(customerFields.score(row), fleetFields.score(row), pairFields.score(row))
	})
	return points >= 2
}

// readTables reads a table of customers or a workbook. The other sources may be nil.
func readTables(main, fleet, distances *source) (*vrp.Instance, []string, error) {
	r := &tablesReader{units: unitLedger{}, sources: []*source{main}}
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
		warnings = append(warnings, src.warnings()...)
	}
	r.in.Name = cmp.Or(r.in.Name, tablesName(main.name))
	return &r.in, warnings, nil
}

func (r *tablesReader) fault() error {
	for _, src := range r.sources {
		if src.err != nil {
			return src.err
		}
	}
	return nil
}

// tablesName gives "bakery" for bakery.xlsx, bakery-customers.csv and bakery/customers.csv.
func tablesName(path string) string {
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	if folder := filepath.Base(filepath.Dir(path)); strings.EqualFold(name, "customers") && squash(folder) != "" {
		return folder
	}
	for _, joint := range "-_. " {
		if short, ok := strings.CutSuffix(name, string(joint)+"customers"); ok && short != "" {
			return short
		}
	}
	return name
}

func (r *tablesReader) open(main, fleet, distances *source) {
	customers := r.sheetOf(main, customersSheet)
	if r.fault() != nil {
		return
	}
	r.customers = repairEncoding(customers).table(customerFields)
	if _, points := customers.bestRow(fleetFields.score); r.customers.columns["demand"] == nil && points > len(r.customers.columns) {
		customers.failf(0, "", "this looks like a table of vehicle types; give the table of customers first, and this one with --fleet")
	}
	r.customers.nameByIndex()
	r.customers.reviewColumns()
	r.customers.need("customers", "demand")
	if fleet == nil && main.book == nil {
		main.failf(0, "", "a table of customers needs a table of vehicle types; give it with --fleet FILE")
	}
	if r.fault() != nil {
		return
	}
	if types := r.sheetOf(cmp.Or(fleet, main), fleetSheet); r.fault() == nil {
		r.fleet = repairEncoding(types).table(fleetFields)
	}
	r.distanceSource = distances
	if main.book != nil {
		r.openOtherSheets(main)
	}
}

// track keeps a source's faults and warnings.
func (r *tablesReader) track(src *source) {
	if !slices.Contains(r.sources, src) {
		r.sources = append(r.sources, src)
	}
}

// shareDecimalMarks lets a table whose numbers prove no decimal mark go by one that was saved alike.
func (r *tablesReader) shareDecimalMarks() {
	if r.customers.separator != r.fleet.separator {
		return
	}
	ofCustomers, ofFleet := r.customers.provenMarks(), r.fleet.provenMarks()
	r.customers.assume(cmp.Or(ofCustomers, ofFleet))
	r.fleet.assume(cmp.Or(ofFleet, ofCustomers))
}

// noteUnits enters the units in the headings of some fields, and has their cells' entered later.
func (r *tablesReader) noteUnits(t *table, fields ...string) {
	for _, field := range fields {
		if c := t.columns[field]; t.hasValues(c) {
			r.units.note(t.sheet, t.header, c.heading.column, field, c.unit)
			c.style.ledger = r.units
		}
	}
}

// validate finds the cell of what the model refuses.
func (r *tablesReader) validate() {
	err := r.in.Validate()
	fault, ok := errors.AsType[*vrp.FieldError](err)
	if !ok {
		return
	}
	path, field, _ := strings.Cut(fault.Field, ".")
	t, row, customer := r.customers, sheetRow{}, ""
	var i int
	if _, err := fmt.Sscanf(path, "customers[%d]", &i); err == nil {
		row, customer = r.placeRows[i+1], r.in.Customers[i].ID
	} else if _, err := fmt.Sscanf(path, "vehicle_types[%d]", &i); err == nil {
		t, row = r.fleet, r.typeRows[i]
	} else if path == "depot" {
		row = r.placeRows[0]
	}
	t.failAt(row, t.cell(row, field).column, cmp.Or(field, path), "%s", fault.Cause)
	if located, ok := errors.AsType[*Error](t.err); ok {
		located.Customer, located.Err = customer, err
	}
}

// warnOfHidden tells of rows that a filter hides: their owner may think them gone.
func warnOfHidden(t *table, rows []sheetRow) {
	var numbers []string
	for _, row := range rows {
		if row.hidden {
			numbers = append(numbers, fmt.Sprint(row.number))
		}
	}
	if numbers != nil {
		t.warnf(0, "", "hidden rows are read like the others: %s", listed(numbers))
	}
}
