package tables

import (
	"cmp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

var settingNames = []string{"format_version", "name", "rounding", "open_routes", "whole_fleet_first", "time_unit", "distance_unit", "load_unit", "currency", "show_miles"}

// readSettings reads rows of a name and a value. Further cells are passed over, and other rows are left to applyRemarks.
func (r *reader) readSettings() {
	s := r.settings
	if s == nil {
		return
	}
	header, found := s.BestRow(func(row sheet.Row) int {
		if len(row.Cells) > 1 && sheet.Normalise(row.Cells[1].Text) == "value" && settingNamed(row.Cells[0].Text) == "" {
			return 1
		}
		return 0
	})
	firstRow := map[string]int{}
	for _, row := range s.Rows[header+found:] {
		key := row.Cells[0]
		name, value := settingNamed(key.Text), row.At(key.Column+1)
		switch {
		case sheet.IsComment(row):
		case name == "" && len(row.Cells) > 1 && isNearlySetting(key.Text):
			s.FailAt(row, key.Column, "", "%s", source.UnknownName("setting", key.Text, settingNames))
		case name == "":
			r.remarks = append(r.remarks, remark{s, row, true})
		case firstRow[name] > 0:
			s.FailAt(row, key.Column, name, "given already in row %d", firstRow[name])
		case value.Text != "":
			firstRow[name] = row.Number
			r.applySetting(row, name, value)
		}
	}
}

func isNearlySetting(text string) bool {
	const shortest, maxEdits = 6, 2
	nearest := source.Nearest(text, settingNames)
	return len(nearest) >= shortest && levenshtein.ComputeDistance(sheet.Normalise(text), sheet.Normalise(nearest)) <= maxEdits
}

func settingNamed(text string) string {
	if at := slices.IndexFunc(settingNames, func(name string) bool { return sheet.Normalise(name) == sheet.Normalise(text) }); at >= 0 {
		return settingNames[at]
	}
	return ""
}

func (r *reader) applySetting(row sheet.Row, name string, value sheet.Cell) {
	s := r.settings
	text := s.TextOf(row, value, name)
	switch name {
	case "format_version":
		s.CheckVersion(source.Line{Number: row.Number, Text: text}, name)
	case "name":
		r.in.Name = text
	case "rounding":
		var known bool
		if r.in.Rounding, known = source.RoundingNamed(strings.ToLower(text)); !known {
			s.FailAt(row, value.Column, name, "expected %s, found %s", source.Roundings, source.Quote(text))
		}
	case "time_unit":
		if r.in.TimeUnit = source.TimeUnitNamed(strings.ToLower(text)); r.in.TimeUnit == 0 {
			s.FailAt(row, value.Column, name, "expected %s, found %s", source.TimeUnits, source.Quote(text))
		}
	case "distance_unit":
		r.in.Units.Distance = unitNamed(text, sheet.Length)
	case "load_unit":
		r.in.Units.Load = unitNamed(text, sheet.Load)
	case "currency":
		r.in.Units.Money = unitNamed(text, sheet.Money)
	default:
		on, ok := parseYesNo(text)
		if !ok {
			s.FailAt(row, value.Column, name, "expected true or false, found %s", source.Quote(text))
		}
		*map[string]*bool{"open_routes": &r.in.OpenRoutes, "whole_fleet_first": &r.in.WholeFleetFirst, "show_miles": &r.in.Units.ShowMiles}[name] = on
	}
}

// unitNamed gives a unit's usual name, or else the text.
func unitNamed(text string, m sheet.Measure) string {
	units, _ := sheet.UnitsIn(text)
	return cmp.Or(units[m], text)
}
