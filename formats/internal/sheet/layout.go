package sheet

import (
	"maps"
	"slices"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// part returns a sheet with other rows, which keeps its own faults and warnings.
func (s *Sheet) part(rows []Row) *Sheet {
	return &Sheet{File: &source.File{Name: s.Name, SheetTitle: s.SheetTitle}, Rows: rows, Separator: s.Separator, Cells: s.Cells, book: s.book}
}

// CutBefore returns the rows before one, and those from there on.
func (s *Sheet) CutBefore(at int) (upper, lower *Sheet) {
	return s.part(s.Rows[:at:at]), s.part(s.Rows[at:])
}

// Transposed returns a sheet whose rows are this one's columns.
func (s *Sheet) Transposed() *Sheet {
	cells := map[int32][]Cell{}
	for _, row := range s.Rows {
		for _, cell := range row.Cells {
			column := cell.Column
			cell.Column = int32(row.Number)
			cells[column] = append(cells[column], cell)
		}
	}
	turned := s.part(nil)
	turned.Separator, turned.transposed = 0, true
	for _, column := range slices.Sorted(maps.Keys(cells)) {
		turned.Rows = append(turned.Rows, Row{Number: int(column), Cells: cells[column]})
	}
	return turned
}

// Parts cuts a sheet that holds several tables, at empty columns and empty rows. isHeader tells where another table starts.
// Two headers side by side are of two tables if they differ in kind.
func (s *Sheet) Parts(isHeader, kind func(Row) bool) (parts []*Sheet) {
	for _, side := range s.sides(isHeader, kind) {
		first, start := slices.IndexFunc(side[:min(len(side), headRows)], isHeader), 0
		for at := first + 1; first >= 0 && at < len(side); at++ {
			// A title may stand between the gap and the header. A header that comes again is that of a printed page.
			top := at
			if at-1 > first && len(side[at-1].Cells) == 1 && side[at-1].Number > side[at-2].Number+1 {
				top--
			}
			if side[top].Number > side[top-1].Number+1 && top > first+1 && !slices.Equal(side[at].Cells, side[first].Cells) && isHeader(side[at]) && at+1 < len(side) {
				parts, start, first = append(parts, s.part(side[start:top:top])), top, at
			}
		}
		parts = append(parts, s.part(side[start:]))
	}
	if len(parts) < 2 {
		return []*Sheet{s}
	}
	return parts
}

// sides cuts at an empty column if the tables on its two sides differ in length or kind. Otherwise it is a gap within one.
func (s *Sheet) sides(isHeader, kind func(Row) bool) [][]Row {
	const mostCuts = 10
	used := map[int32]bool{}
	for _, row := range s.Rows {
		for _, cell := range row.Cells {
			used[cell.Column] = true
		}
	}
	columns, cuts := slices.Sorted(maps.Keys(used)), 0
	for at := 1; at < len(columns) && cuts < mostCuts; at++ {
		if columns[at] == columns[at-1]+1 {
			continue
		}
		var sides [2][]Row
		for _, row := range s.Rows {
			cut, _ := row.find(columns[at])
			for side, cells := range [][]Cell{row.Cells[:cut:cut], row.Cells[cut:]} {
				if row.Cells = cells; len(cells) > 0 {
					sides[side] = append(sides[side], row)
				}
			}
		}
		hasHeader := func(rows []Row) bool { return slices.ContainsFunc(rows[:min(len(rows), headRows)], isHeader) }
		if cuts++; hasHeader(sides[0]) && hasHeader(sides[1]) && !isOneTable(sides, isHeader, kind) {
			return sides[:]
		}
	}
	return [][]Row{s.Rows}
}

// isOneTable reports whether two sides have their headers in one row, and about as many rows below.
func isOneTable(sides [2][]Row, isHeader, kind func(Row) bool) bool {
	const slack = 2 // for a depot and a total
	left, right := slices.IndexFunc(sides[0], isHeader), slices.IndexFunc(sides[1], isHeader)
	below := []int{len(sides[0]) - left, len(sides[1]) - right}
	return sides[0][left].Number == sides[1][right].Number && kind(sides[0][left]) == kind(sides[1][right]) && slices.Max(below)-slices.Min(below) <= slack
}

// AddColumn gives a table a further column, whose cells come from elsewhere. It returns the column's heading.
func (t *Table) AddColumn(heading string, cellOf func(Row) Cell, origin func(row int) Place) Cell {
	t.width++
	added := Cell{Text: heading, Column: t.width}
	t.Header.Cells = append(slices.Clip(t.Header.Cells), added)
	for at, row := range t.Body {
		if cell := cellOf(row); cell.Text != "" {
			cell.Column, t.Filled[t.width] = t.width, true
			t.Body[at].Cells = append(slices.Clip(row.Cells), cell)
		}
	}
	if t.origins == nil {
		t.origins = map[int32]func(int) Place{}
	}
	t.origins[t.width] = origin
	return added
}
