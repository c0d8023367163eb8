package tables

import (
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

var settingNames = []string{"format_version", "name", "rounding", "open_routes", "whole_fleet_first"}

// readSettings reads rows of a name and a value. Further cells are remarks.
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
		case sheet.IsComment(row) || name == "" && len(row.Cells) == 1:
		case name == "":
			s.FailAt(row, key.Column, "", "%s", source.UnknownName("setting", key.Text, settingNames))
		case firstRow[name] > 0:
			s.FailAt(row, key.Column, name, "given already in row %d", firstRow[name])
		case value.Text != "":
			firstRow[name] = row.Number
			r.applySetting(row, name, value)
		}
	}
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
		if strings.EqualFold(text, vrp.RoundNearest.String()) {
			r.in.Rounding = vrp.RoundNearest
		} else if !strings.EqualFold(text, vrp.RoundNone.String()) {
			s.FailAt(row, value.Column, name, `expected "none" or "nearest", found %s`, source.Quote(text))
		}
	default:
		on, ok := parseYesNo(text)
		if !ok {
			s.FailAt(row, value.Column, name, "expected true or false, found %s", source.Quote(text))
		}
		if name == "open_routes" {
			r.in.OpenRoutes = on
		} else {
			r.in.WholeFleetFirst = on
		}
	}
}
