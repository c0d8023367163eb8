package sheet

import (
	"maps"
	"regexp"
	"slices"
	"strings"
)

// JoinHeadings makes one heading of a group's and a column's, such as "Time window" above "from".
type JoinHeadings func(upper, lower string) string

// findHeader returns the header and the index of its last row. It may take two rows: headings above their units or, if
// join is not nil, groups above their columns.
func (s *Sheet) findHeader(score RowScore, join JoinHeadings) (header Row, first, last int) {
	at, points := s.BestRow(score)
	header, first, last = s.Rows[at], at, at
	for _, top := range []int{at - 1, at} {
		if top < 0 || top+1 == len(s.Rows) || len(s.Rows[top].Cells) < 2 {
			continue
		}
		upper, lower := s.Rows[top], s.Rows[top+1]
		if slices.ContainsFunc(upper.Cells, isValue) || slices.ContainsFunc(lower.Cells, isValue) {
			continue
		}
		ofUnits := !slices.ContainsFunc(lower.Cells, func(c Cell) bool { return !isUnitCell(c) })
		if !ofUnits && (join == nil || lower.Number != upper.Number+1) {
			continue
		}
		merged := upper.Spans != nil && (top < at || len(lower.Cells) > 1 && spansFilled(upper, lower)) || slices.ContainsFunc(lower.Cells, func(c Cell) bool { return c.Merged })
		joined := joinRows(upper, lower, join)
		if p := score(joined); p > points || ofUnits || merged {
			header, first, last, points = joined, top, top+1, p
		}
	}
	return header, first, last
}

// manyDigits is more than any unit has, as in a position or a window.
var manyDigits = regexp.MustCompile(`(\d\D*){5}|^\d+ ?- ?\d`)

func isValue(cell Cell) bool {
	_, isClock := ParseClock(cell.Text)
	return IsNumber(cell) || isClock || cell.Kind == TimeCell || manyDigits.MatchString(cell.Text)
}

func isUnitCell(cell Cell) bool {
	units, only := UnitsIn(cell.Text)
	return only && (len(cell.Text) > 2 || units != Units{}) || cell.Text == "-" || cell.Merged || strings.Trim(cell.Text, "()[]°") == ""
}

// spansFilled reports whether a row has a cell below the far end of each group of another.
func spansFilled(upper, lower Row) bool {
	return !slices.ContainsFunc(upper.Spans, func(span [2]int32) bool { return lower.At(span[1]).Text == "" })
}

// joinRows takes a group to reach over its merged cells or, where the row has none, up to the next group.
func joinRows(upper, lower Row, join JoinHeadings) Row {
	columns := map[int32]bool{}
	for _, cell := range slices.Concat(upper.Cells, lower.Cells) {
		columns[cell.Column] = true
	}
	joined, group := Row{Number: upper.Number, Width: max(upper.Width, lower.Width)}, ""
	for _, column := range slices.Sorted(maps.Keys(columns)) {
		below := lower.At(column)
		if above := upper.shownAt(column).Text; above != "" || upper.Spans != nil {
			group = above
		}
		text := group
		switch {
		case below.Text == "" || below.Text == "-" || below.Merged:
			text, group = upper.At(column).Text, ""
		case group == "":
			text = below.Text
		case isUnitCell(below):
			text += " (" + strings.Trim(below.Text, "()[]") + ")"
		default:
			text = join(group, below.Text)
		}
		if text != "" {
			joined.Cells = append(joined.Cells, Cell{Text: text, Column: column})
		}
	}
	return joined
}
