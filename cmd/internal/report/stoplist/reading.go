package stoplist

import (
	"cmp"
	"slices"

	"github.com/fleetbound/fleetbound/cmd/internal/spreadsheet"
	"github.com/fleetbound/fleetbound/formats"
)

// Reading has a table of the warnings about the input, and one of how it was read. Either is left out if it would be empty.
func Reading(read *formats.Reading) (tables []spreadsheet.Table) {
	var warnings, rows []spreadsheet.Row
	for _, warning := range read.Warnings {
		warnings = append(warnings, spreadsheet.Row{warning})
	}
	if warnings != nil {
		tables = append(tables, spreadsheet.Table{Name: "warnings", Headings: []string{"warning"}, Rows: slices.Values(warnings)})
	}
	for _, c := range read.Columns {
		rows = append(rows, spreadsheet.Row{c.Table, c.Place, c.Heading, cmp.Or(c.Field, "not read"), c.Unit})
	}
	for _, note := range read.Notes {
		rows = append(rows, spreadsheet.Row{note})
	}
	if rows != nil {
		tables = append(tables, spreadsheet.Table{Name: "reading", Headings: []string{"table", "column", "heading", "read as", "unit"}, Rows: slices.Values(rows)})
	}
	return tables
}
