package tables

import (
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// renaming is the user's word that the column with a heading is a field or, if that is "", no rule.
type renaming struct {
	heading, field string
	used           bool
}

// parseRenamings reads lines of HEADING=FIELD, and lines of headings to ignore.
func parseRenamings(lines, ignored string) (renamings []*renaming) {
	for line := range strings.Lines(ignored) {
		renamings = append(renamings, &renaming{heading: strings.TrimSpace(line)})
	}
	for line := range strings.Lines(lines) {
		at := strings.LastIndex(line, "=")
		renamings = append(renamings, &renaming{heading: strings.TrimSpace(line[:max(at, 0)]), field: strings.TrimSpace(line[at+1:])})
	}
	return renamings
}

// names allows for other case and spacing, and for a heading given without its brackets.
func (n *renaming) names(heading string) bool {
	own := sheet.Normalise(n.heading)
	return n.heading == heading || own != "" && (own == sheet.Normalise(heading) || own == sheet.Normalise(sheet.Bracketed.ReplaceAllString(heading, "")))
}

// renamingOf returns the renaming for a heading in a table with these fields, or nil. The fields are nil for a sheet's title.
func (r *reader) renamingOf(heading string, fields *sheet.Fields) *renaming {
	extras := placeExtras
	if fields == fleetFields {
		extras = fleetExtras
	}
	for _, n := range r.renamings {
		if (n.field == "" || fields != nil && (fields.Has(n.field) || slices.Contains(extras, n.field))) && n.names(heading) {
			return n
		}
	}
	return nil
}

// isIgnored reports whether the user has asked to do without a sheet or a setting.
func (r *reader) isIgnored(name string) bool {
	n := r.renamingOf(name, nil)
	if n != nil {
		n.used = true
	}
	return n != nil
}

// headerScore is a table's sheet.RowScore, with the renamed headings counted.
func (r *reader) headerScore(fields *sheet.Fields) sheet.RowScore {
	return func(row sheet.Row) int {
		points := fields.Score(row)
		for _, cell := range row.Cells[:min(len(row.Cells), sheet.MaxHeadings)] {
			if r.renamingOf(cell.Text, fields) != nil {
				points++
			}
		}
		return points
	}
}

// checkRenamings fails on one that no table has taken.
func (r *reader) checkRenamings() {
	for _, n := range r.renamings {
		if !n.used && n.field == "" {
			r.sources[0].Failf(0, "--ignore", "no table of customers, vehicle types or depots has a heading %s", source.Quote(n.heading))
		} else if !n.used {
			r.sources[0].Failf(0, "--column", "no table of customers, vehicle types or depots has both a heading %s and a field %s", source.Quote(n.heading), source.Quote(n.field))
		}
	}
}
