// Package tables reads an instance from tables of customers, vehicle types, depots, distances, durations and settings.
//
// A column is known by a listed synonym (columns.go), or else by the concepts that its words stand for (vocabulary.go,
// guess.go). Each is read in its own units, and all are then converted to one unit for each measure (units.go, times.go).
// What is not read is refused if it looks like a rule, and else named (review.go).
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

// Companions are the tables beside that of the customers, or nil, and what the user says of them.
type Companions struct {
	Fleet, Depots, Distances, Durations *sheet.Document
	// Columns has lines of HEADING=FIELD, Ignore a heading on each line, and Depot an id or a position.
	Columns, Ignore, Depot string
	// OnRoads says that the distances and the durations will come from a map, and Profiles for which profiles a map has roads.
	OnRoads  bool
	Profiles []string
}

// reader joins the tables of one instance.
type reader struct {
	in vrp.Instance
	// depots may be nil, and so may customers where only the fleet is read.
	customers, fleet, depots *table
	distances, durations     matrixSource
	// settings may be nil, and so may depotSheet, which has the depot unless the customers' table does.
	settings   *sheet.Sheet
	depotSheet *table
	remarks    []remark
	parts      map[*sheet.Document][]*part
	// sources are all that was opened; they hold the faults and the warnings.
	sources []*source.File
	notes   []string

	renamings   []*renaming
	depotChoice string
	onRoads     bool
	profiles    []string

	kinds     []*loadKind
	equipment []equipment
	matrices  []*series
	// hasRealTimes says that the times are those of a clock, and not just numbers.
	hasRealTimes bool

	// The rows that the places and the types came from.
	depotRows, customerRows, typeRows []sheet.Row
	// depotID is that of a depot among the customers, and depotAt a position that is given apart from the tables.
	depotID string
	depotAt *vrp.Point
	// samePlaceAs has for a customer's further stop the index of its first.
	samePlaceAs map[int]int
}

func newReader(with Companions) *reader {
	return &reader{
		renamings: parseRenamings(with.Columns, with.Ignore), depotChoice: with.Depot, onRoads: with.OnRoads, profiles: with.Profiles,
		samePlaceAs: map[int]int{}, parts: map[*sheet.Document][]*part{},
		distances: matrixSource{matrixKind: distanceKind, file: with.Distances},
		durations: matrixSource{matrixKind: durationKind, file: with.Durations},
	}
}

// tables lists those that are read.
func (r *reader) tables() []*table {
	return slices.DeleteFunc([]*table{r.customers, r.depots, r.fleet}, func(t *table) bool { return t == nil })
}

func (r *reader) hasDistances() bool { return r.distances.isGiven() }
func (r *reader) hasDurations() bool { return r.durations.isGiven() || r.in.Durations != nil }

// Recognises recognises a row with two known headings. Another format may have such words in a
// comment or among its fields, and those lines count only if allowComment is set. So do headings that are no listed synonyms.
func Recognises(text string, allowComment bool) bool {
	_, points := sheet.Separator(text, func(row sheet.Row) int {
		if first := row.Cells[0].Text; !allowComment && (first[0] == '#' && first != "#" || strings.ContainsAny(first, "{:")) {
			return 0
		}
		score := (*sheet.Fields).Score
		if !allowComment {
			score = (*sheet.Fields).ScoreListed
		}
		return max(score(customerFields, row), score(fleetFields, row), score(pairFields, row))
	})
	return points >= 2
}

// Read reads a table of customers or a workbook.
func Read(main *sheet.Document, with Companions) (*Reading, error) {
	r := newReader(with)
	return r.run(
		func() { r.open(main, with) }, r.readSettings, r.applyRemarks, r.checkRenamings,
		r.chooseColumns, r.shareDecimalMarks, r.settleLoadUnits, r.matchEquipment,
		r.readFleet, r.readCustomers, r.reviewLoads, r.readBases,
		func() { r.in.Distances = r.readMatrix(r.distances) },
		func() { r.in.Durations = r.readMatrix(r.durations) },
		r.convertUnits, r.fillInCosts, r.validate, r.reviewPositions, r.reviewNotes,
		func() { r.reviewSheets(main) },
		func() { r.in.Name = cmp.Or(r.in.Name, tablesName(main.Name)) },
	)
}

// run takes the steps until one fails.
func (r *reader) run(steps ...func()) (*Reading, error) {
	for _, step := range steps {
		if step(); r.fault() != nil {
			return nil, r.fault()
		}
	}
	return r.reading(), nil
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
	_, ofCustomers := customers.BestRow(r.headerScore(customerFields))
	if _, ofFleet := customers.BestRow(fleetFields.Score); !r.customers.hasLoads() && ofFleet > ofCustomers && r.customers.candidates("lat", "x", "position") == nil {
		customers.Failf(0, "", "this looks like a table of vehicle types; give the table of customers first, and this one with --fleet")
	}
	if with.Fleet == nil && main.Book == nil {
		main.Failf(0, "", "a table of customers needs a table of vehicle types; give it with --fleet FILE")
	}
	if r.fault() == nil {
		r.openFleet(cmp.Or(with.Fleet, main))
	}
	if with.Depots != nil && r.fault() == nil {
		if depots := r.sheetOf(with.Depots, depotsSheet); r.fault() == nil {
			r.depots = r.newTable(depots, depotFields)
		}
	}
	if main.Book != nil && r.fault() == nil {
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

// validate finds the cell of what the model refuses.
func (r *reader) validate() {
	r.in.Profiles = WithProfiles(r.in.Profiles, r.profiles)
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
	if field == "profile" {
		fault.Cause += "; give its roads with --osrm PROFILE=URL"
	}
	t.FailAt(row, t.Cell(row, field).Column, cmp.Or(field, path), "%s", fault.Cause)
	if located, ok := errors.AsType[*source.Error](t.Err); ok {
		located.Customer, located.Err = customer, err
	}
}

// depotTable is the one that has depotRows.
func (r *reader) depotTable() *table { return cmp.Or(r.depots, r.customers) }

// WithProfiles adds an empty profile for each name, for roads that are yet to be measured.
func WithProfiles(profiles map[string]vrp.Profile, names []string) map[string]vrp.Profile {
	for _, name := range names {
		if profiles == nil {
			profiles = map[string]vrp.Profile{}
		}
		profiles[name] = vrp.Profile{}
	}
	return profiles
}
