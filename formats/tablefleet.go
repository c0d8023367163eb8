package formats

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/vrp"
)

func (r *tablesReader) readFleet() {
	t := r.fleet
	t.reviewColumns()
	t.need("vehicle types", "capacity")
	r.noteUnits(t, "capacity", "fixed_cost", "cost_per_distance", "max_distance", "max_duration", "speed")
	r.typeRows = t.records(vrp.MaxVehicleTypes, "vehicle types", func(row sheetRow) bool {
		return isTotalsLabel(row.cells[0]) || isTotalsLabel(t.cell(row, "name"))
	})
	for k, row := range r.typeRows {
		if t.err == nil {
			r.in.VehicleTypes = append(r.in.VehicleTypes, readTypeRow(t, row, strconv.Itoa(k+1)))
		}
	}
}

func readTypeRow(t *table, row sheetRow, number string) vrp.VehicleType {
	v := vrp.VehicleType{Name: number, Capacity: t.value(row, "capacity", t.amount)}
	if t.columns["name"] != nil {
		v.Name = t.label(row, "name")
	}
	if t.has(row, "fixed_cost") {
		v.FixedCost = t.value(row, "fixed_cost", t.number)
	}
	// A dash or "n/a" is 0 to some people and no value to others. Here the two differ.
	for _, field := range []string{"cost_per_distance", "max_count"} {
		if cell := t.cell(row, field); isBlank(cell) && (strings.EqualFold(cell.text, "none") || strings.ContainsAny(cell.text, "-–—/.")) {
			t.failAt(row, cell.column, field, "%s could mean 0 or no value; write 0, or leave the cell empty", quote(cell.text))
		}
	}
	if t.has(row, "cost_per_distance") {
		v.CostPerDistance = new(t.value(row, "cost_per_distance", t.number))
	}
	if t.has(row, "min_count") {
		v.MinCount = t.whole(row, "min_count")
	}
	if t.hasLimit(row, "max_count") {
		v.MaxCount = new(t.whole(row, "max_count"))
	}
	if t.hasLimit(row, "max_distance") {
		v.MaxDistance = new(t.value(row, "max_distance", t.number))
	}
	if t.hasLimit(row, "max_duration") {
		v.MaxDuration = new(t.value(row, "max_duration", t.number))
	}
	// The model would take these zeros for the defaults.
	if t.has(row, "speed") {
		if v.Speed = t.value(row, "speed", t.number); v.Speed == 0 {
			t.failAt(row, t.cell(row, "speed").column, "speed", "must be more than 0")
		}
	}
	if t.has(row, "max_trips") {
		if v.MaxTrips = t.whole(row, "max_trips"); v.MaxTrips == 0 {
			t.failAt(row, t.cell(row, "max_trips").column, "max_trips", "must be at least 1")
		}
	}
	return v
}

var unlimitedWords = []string{"unlimited", "no limit", "inf", "infinite", "infinity", "∞", "any", "unbounded"}

func (t *table) hasLimit(row sheetRow, field string) bool {
	cell := t.cell(row, field)
	return !isBlank(cell) && (cell.kind != textCell || !slices.Contains(unlimitedWords, strings.ToLower(cell.text)))
}

// refuseTypeColumns finds access rules written as a column of yes or no for each vehicle type.
func (t *table) refuseTypeColumns(types *labels) {
	for _, heading := range t.header.cells {
		if _, isField := t.fields.match(heading.text); !isField && !types.lacks(heading.text) && t.filled[heading.column] {
			t.failAt(t.header, heading.column, "", `the column is named after the vehicle type %s; list the types that may serve a customer in one column "allowed_types"`,
				quote(heading.text))
		}
	}
}

// listSeparators are tried in order, so that a name may hold the later ones.
var listSeparators = []string{";", "\n", "|", ",", "/", "+", "&", " or ", " and ", " "}

// readAllowedTypes returns nil for all types.
func (r *tablesReader) readAllowedTypes(row sheetRow, types *labels) []string {
	t := r.customers
	cell := t.cell(row, "allowed_types")
	text := t.textOf(row, cell, "allowed_types")
	if _, named := types.find(text); !named {
		switch word := strings.ToLower(text); {
		case word == "none":
			t.failAt(row, cell.column, "allowed_types", `%s could mean no type or no restriction; leave the cell empty to allow all`, quote(text))
		case isBlank(cell) || word == "all" || word == "any" || word == "*":
			return nil
		}
	}
	names := []string{}
	for _, name := range splitList(text, types, listSeparators) {
		k, ok := types.find(name)
		if !ok {
			t.failAt(row, cell.column, "allowed_types", "there is no vehicle type %s; the nearest is %s", quote(name), quote(nearest(name, types.names)))
			break
		}
		if !slices.Contains(names, types.names[k]) {
			names = append(names, types.names[k])
		}
	}
	if len(names) == 0 && text != "[]" {
		t.failAt(row, cell.column, "allowed_types", "%s names no vehicle type; leave the cell empty to allow all", quote(text))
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
