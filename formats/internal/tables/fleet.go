package tables

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

func (r *reader) readFleet() {
	t := r.fleet
	r.passOverOnlyDepot()
	t.reviewColumns()
	t.Need("vehicle types", "capacity")
	r.noteUnits(t, "capacity", "fixed_cost", "cost_per_distance", "max_distance", "max_duration", "speed", "earliest", "latest", "reload_time")
	r.noteKindUnits(t, capacitiesPrefix)
	r.noteTimeCostUnits()
	r.typeRows = t.records(vrp.MaxVehicleTypes, "vehicle types", func(row sheet.Row) bool {
		return isTotalsLabel(row.Cells[0]) || isTotalsLabel(t.Cell(row, "name"))
	})
	for k, row := range r.typeRows {
		if t.Err == nil {
			r.in.VehicleTypes = append(r.in.VehicleTypes, readTypeRow(t, row, strconv.Itoa(k+1)))
		}
	}
}

func readTypeRow(t *table, row sheet.Row, number string) vrp.VehicleType {
	v := vrp.VehicleType{Name: number, Capacity: t.Value(row, "capacity", t.Amount)}
	if t.Columns["name"] != nil {
		v.Name = t.Label(row, "name")
	}
	v.FixedCost = t.numberOrZero(row, "fixed_cost")
	v.ReloadTime, v.Window = t.numberOrZero(row, "reload_time"), t.window(row)
	if t.Has(row, "profile") {
		v.Profile = t.Label(row, "profile")
	}
	v.Capacities, v.CostPerDuration = t.capacities(row), t.numberOrZero(row, "cost_per_duration")
	if t.hasLimit(row, "max_stops") {
		v.MaxStops = new(t.Whole(row, "max_stops"))
	}
	t.refuseDash(row, "cost_per_distance")
	t.refuseDash(row, "max_count")
	if t.Has(row, "cost_per_distance") {
		v.CostPerDistance = new(t.Value(row, "cost_per_distance", t.Number))
	}
	if t.Has(row, "min_count") {
		v.MinCount = t.Whole(row, "min_count")
	}
	if t.hasLimit(row, "max_count") {
		v.MaxCount = new(t.Whole(row, "max_count"))
	}
	if t.hasLimit(row, "max_distance") {
		v.MaxDistance = new(t.Value(row, "max_distance", t.Number))
	}
	if t.hasLimit(row, "max_duration") {
		v.MaxDuration = new(t.Value(row, "max_duration", t.Number))
	}
	// The model would take these zeros for the defaults.
	if t.Has(row, "speed") {
		if v.Speed = t.Value(row, "speed", t.Number); v.Speed == 0 {
			t.FailAt(row, t.Cell(row, "speed").Column, "speed", "must be more than 0")
		}
	}
	if t.Has(row, "max_trips") {
		if v.MaxTrips = t.Whole(row, "max_trips"); v.MaxTrips == 0 {
			t.FailAt(row, t.Cell(row, "max_trips").Column, "max_trips", "must be at least 1")
		}
	}
	return v
}

// refuseDash is for a field in which 0 and no value differ. A dash or "n/a" is the one to some people, and the other to others.
func (t *table) refuseDash(row sheet.Row, field string) {
	if cell := t.Cell(row, field); sheet.IsBlank(cell) && (strings.EqualFold(cell.Text, "none") || strings.ContainsAny(cell.Text, "-–—/.")) {
		t.FailAt(row, cell.Column, field, "%s could mean 0 or no value; write 0, or leave the cell empty", source.Quote(cell.Text))
	}
}

var unlimitedWords = []string{"unlimited", "no limit", "inf", "infinite", "infinity", "∞", "any", "unbounded"}

func (t *table) hasLimit(row sheet.Row, field string) bool {
	cell := t.Cell(row, field)
	return !sheet.IsBlank(cell) && (cell.Kind != sheet.TextCell || !slices.Contains(unlimitedWords, strings.ToLower(cell.Text)))
}

// refuseTypeColumns finds access rules written as a column of yes or no for each vehicle type.
func (t *table) refuseTypeColumns(types *labels) {
	for _, heading := range t.Header.Cells {
		if _, isField := t.Fields.Match(heading.Text); !isField && !types.lacks(heading.Text) && t.Filled[heading.Column] {
			t.FailAt(t.Header, heading.Column, "", `the column is named after the vehicle type %s; list the types that may serve a customer in one column "allowed_types"`,
				source.Quote(heading.Text))
		}
	}
}

// listSeparators are tried in order, so that a name may hold the later ones.
var listSeparators = []string{";", "\n", "|", ",", "/", "+", "&", " or ", " and ", " "}

// readAllowedTypes returns nil for all types.
func (r *reader) readAllowedTypes(row sheet.Row, types *labels) []string {
	t := r.customers
	cell := t.Cell(row, "allowed_types")
	text := t.TextOf(row, cell, "allowed_types")
	if _, named := types.find(text); !named {
		switch word := strings.ToLower(text); {
		case word == "none":
			t.FailAt(row, cell.Column, "allowed_types", `%s could mean no type or no restriction; leave the cell empty to allow all`, source.Quote(text))
		case sheet.IsBlank(cell) || word == "all" || word == "any" || word == "*":
			return nil
		}
	}
	names := []string{}
	for _, name := range splitList(text, types, listSeparators) {
		k, ok := types.find(name)
		if !ok {
			t.FailAt(row, cell.Column, "allowed_types", "there is no vehicle type %s; the nearest is %s", source.Quote(name), source.Quote(source.Nearest(name, types.names)))
			break
		}
		if !slices.Contains(names, types.names[k]) {
			names = append(names, types.names[k])
		}
	}
	if len(names) == 0 && text != "[]" {
		t.FailAt(row, cell.Column, "allowed_types", "%s names no vehicle type; leave the cell empty to allow all", source.Quote(text))
	}
	return names
}

// splitList splits no further than to known names. It also takes a list as Python prints it.
func splitList(text string, known *labels, separators []string) []string {
	for _, name := range []string{text, strings.TrimSpace(text), strings.Trim(text, " []{}()"), strings.Trim(text, ` []{}()'"`)} {
		if _, ok := known.find(name); ok {
			return []string{name}
		}
	}
	if bare := strings.Trim(text, ` []{}()'"`); bare == "" {
		return nil
	} else if len(separators) == 0 {
		return []string{bare}
	}
	var names []string
	for part := range strings.SplitSeq(text, separators[0]) {
		names = append(names, splitList(part, known, separators[1:])...)
	}
	if separators[0] == " " && slices.ContainsFunc(names, known.lacks) {
		return []string{strings.TrimSpace(text)} // one unknown name of several words
	}
	return names
}

// numberOrZero reads an optional field whose default is 0.
func (t *table) numberOrZero(row sheet.Row, field string) float64 {
	if !t.Has(row, field) {
		return 0
	}
	return t.Value(row, field, t.Number)
}
