package tables

import (
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// renaming is the user's word that the column with a heading is a field.
type renaming struct {
	heading, field string
	used           bool
}

// parseRenamings reads lines of HEADING=FIELD.
func parseRenamings(lines string) (renamings []*renaming) {
	for line := range strings.Lines(lines) {
		at := strings.LastIndex(line, "=")
		renamings = append(renamings, &renaming{heading: strings.TrimSpace(line[:max(at, 0)]), field: strings.TrimSpace(line[at+1:])})
	}
	return renamings
}

// renamingOf returns the renaming for a cell of a table with these fields, or nil.
func (r *reader) renamingOf(cell sheet.Cell, fields *sheet.Fields) *renaming {
	for _, n := range r.renamings {
		if fields.Has(n.field) && sheet.Normalise(n.heading) != "" && sheet.Normalise(n.heading) == sheet.Normalise(cell.Text) {
			return n
		}
	}
	return nil
}

// headerScore is a table's sheet.RowScore, with the renamed headings counted.
func (r *reader) headerScore(fields *sheet.Fields) sheet.RowScore {
	return func(row sheet.Row) int {
		points := fields.Score(row)
		for _, cell := range row.Cells[:min(len(row.Cells), sheet.MaxHeadings)] {
			if r.renamingOf(cell, fields) != nil {
				points++
			}
		}
		return points
	}
}

// newTable finds a sheet's columns. A renamed one keeps the unit that its heading has in brackets.
func (r *reader) newTable(s *sheet.Sheet, fields *sheet.Fields) *table {
	sheet.RepairEncoding(s)
	if at, points := s.BestRow(r.headerScore(fields)); points > 0 {
		header := s.Rows[at].Cells
		for i, cell := range header {
			if n := r.renamingOf(cell, fields); n != nil {
				header[i].Text, n.used = n.field+sheet.Bracketed.FindString(cell.Text), true
			}
		}
		if nameKinds(header, s.Rows[at+1:], fields); fields == fleetFields {
			chooseCostsA(s, s.Rows[at])
		}
	}
	return &table{sheet.NewTable(s, fields)}
}

// chooseCostsA takes the first of the three sets of fixed costs in Liu and Shen's (1999) tables, unless one is chosen.
func chooseCostsA(s *sheet.Sheet, header sheet.Row) {
	find := func(name string) int {
		return slices.IndexFunc(header.Cells, func(c sheet.Cell) bool {
			found, _ := fleetFields.Match(c.Text)
			return found.Name == name || sheet.Normalise(c.Text) == name
		})
	}
	if at := find("costa"); at >= 0 && find("costb") >= 0 && find("fixed_cost") < 0 {
		s.Warnf(header.Number, "", "%s is read as the fixed cost; to choose a column, add --column HEADING=fixed_cost", source.Quote(header.Cells[at].Text))
		header.Cells[at].Text = "fixed_cost"
	}
}

// checkRenamings fails on one that no table has taken.
func (r *reader) checkRenamings() {
	for _, n := range r.renamings {
		if !n.used {
			r.sources[0].Failf(0, "--column", "no table of customers, vehicle types or depots has both a heading %s and a field %s", source.Quote(n.heading), source.Quote(n.field))
		}
	}
}
