package formats

import (
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/vrp"
)

var settingNames = []string{"format_version", "name", "rounding", "open_routes", "whole_fleet_first"}

// readSettings reads rows of a name and a value. Further cells are remarks.
func (r *tablesReader) readSettings() {
	s := r.settings
	if s == nil {
		return
	}
	header, found := s.bestRow(func(row sheetRow) int {
		if len(row.cells) > 1 && squash(row.cells[1].text) == "value" && settingNamed(row.cells[0].text) == "" {
			return 1
		}
		return 0
	})
	firstRow := map[string]int{}
	for _, row := range s.rows[header+found:] {
		key := row.cells[0]
		name, value := settingNamed(key.text), row.at(key.column+1)
		switch {
		case isComment(row) || name == "" && len(row.cells) == 1:
		case name == "":
			s.failAt(row, key.column, "", "%s", unknownName("setting", key.text, settingNames))
		case firstRow[name] > 0:
			s.failAt(row, key.column, name, "given already in row %d", firstRow[name])
		case value.text != "":
			firstRow[name] = row.number
			r.applySetting(row, name, value)
		}
	}
}

func settingNamed(text string) string {
	if at := slices.IndexFunc(settingNames, func(name string) bool { return squash(name) == squash(text) }); at >= 0 {
		return settingNames[at]
	}
	return ""
}

func (r *tablesReader) applySetting(row sheetRow, name string, value sheetCell) {
	s := r.settings
	text := s.textOf(row, value, name)
	switch name {
	case "format_version":
		s.checkVersion(line{row.number, text}, name)
	case "name":
		r.in.Name = text
	case "rounding":
		if strings.EqualFold(text, vrp.RoundNearest.String()) {
			r.in.Rounding = vrp.RoundNearest
		} else if !strings.EqualFold(text, vrp.RoundNone.String()) {
			s.failAt(row, value.column, name, `expected "none" or "nearest", found %s`, quote(text))
		}
	default:
		on, ok := parseYesNo(text)
		if !ok {
			s.failAt(row, value.column, name, "expected true or false, found %s", quote(text))
		}
		if name == "open_routes" {
			r.in.OpenRoutes = on
		} else {
			r.in.WholeFleetFirst = on
		}
	}
}
