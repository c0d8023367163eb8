package tables

import (
	"slices"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// labelScore counts the places that a row names.
func (d *matrixReader) labelScore(row sheet.Row) int {
	seen := map[int]bool{}
	for _, cell := range row.Cells {
		if place, ok := d.places.find(cell.Text); ok {
			seen[place] = true
		}
	}
	return len(seen)
}

// readSquare reads a row for each place to leave, and a column for each to reach.
func (d *matrixReader) readSquare() {
	at, points := d.BestRow(d.labelScore)
	if points < min(2, len(d.matrix)-1) || at+1 >= len(d.Rows) {
		d.Failf(0, "", `expected a matrix with the customers' ids as its first row and column, or the columns "from", "to" and %q`, d.noun)
		return
	}
	header, body := d.Rows[at], d.Rows[at+1:]
	labelColumn := d.findLabelColumn(header, body)
	if _, ok := d.places.find(header.At(labelColumn).Text); ok && body[0].Width == header.Width+1 {
		header = withCorner(header)
	}
	corner := header.At(labelColumn).Text
	for _, title := range d.Rows[:at] {
		d.noteUnit(title.Cells[0].Text)
	}
	if d.places.lacks(corner) {
		d.noteUnit(corner)
	}
	columns, rows := d.placeColumns(header, labelColumn), d.placeRows(body, labelColumn, header.Width)
	transposed := sheet.Normalise(corner) == "tofrom"
	d.cellOf = func(from, to int) (sheet.Row, int32) {
		if transposed {
			from, to = to, from
		}
		if rows[from].Number == 0 {
			return sheet.Row{}, 0
		}
		return rows[from], columns[to]
	}
	all := source.Layout{Above: true, Below: true}.Cells(len(d.matrix))
	for from, to := range all {
		row, column := d.cellOf(from, to)
		d.style.Observe(row.At(column))
	}
	for from, to := range all {
		row, column := d.cellOf(from, to)
		d.set(row, row.At(column), from, to)
	}
	d.refuseZeroHalf(columns)
}

// describeMatrix reports whether a sheet has the same labels across and down, with numbers between them, and what its titles say.
func describeMatrix(s *sheet.Sheet) (about meaning, isMatrix bool) {
	const mostTitles, fewestPlaces = 6, 3
	down := map[string]bool{}
	for _, row := range s.Rows {
		if len(row.Cells) > 1 && isValue(row.Cells[len(row.Cells)-1]) {
			down[row.Cells[0].Text] = true
		}
	}
	for at, row := range s.Rows[:min(len(s.Rows), mostTitles)] {
		about.concepts = append(about.concepts, meaningOf(row.Cells[0].Text).concepts...)
		across := map[string]bool{}
		for _, cell := range row.Cells {
			if down[cell.Text] {
				across[cell.Text] = true
			}
		}
		if len(across) >= max(fewestPlaces, len(row.Cells)-2, len(s.Rows)-at-mostTitles) && s.Err == nil {
			about.concepts = append(about.concepts, unitConcepts(s.UnitsOf(s.Rows[len(s.Rows)/2].Cells[len(s.Rows[len(s.Rows)/2].Cells)-1]))...)
			return about, true
		}
	}
	return about, false
}

// findLabelColumn takes the column that names the most places. Whole distances may look like ids,
// so of two such columns it takes the one that is not headed by a place.
func (d *matrixReader) findLabelColumn(header sheet.Row, body []sheet.Row) int32 {
	// A number or a name may stand before the id.
	const mostCandidates = 8
	first := slices.MinFunc(body, func(a, b sheet.Row) int { return int(a.Cells[0].Column - b.Cells[0].Column) }).Cells[0].Column
	var candidates []int32
	for column := first; column <= header.Cells[len(header.Cells)-1].Column && len(candidates) < mostCandidates; column++ {
		if d.places.lacks(header.At(column).Text) {
			candidates = append(candidates, column)
		}
	}
	best, most := first, 0
	for _, column := range append(candidates, first) {
		var labels sheet.Row
		for _, row := range body {
			labels.Cells = append(labels.Cells, row.At(column))
		}
		if count := d.labelScore(labels); count > most {
			best, most = column, count
		}
	}
	return best
}

// withCorner moves a header that lacks the cell above the rows' labels, as R writes it.
func withCorner(header sheet.Row) sheet.Row {
	header.Cells, header.Width = slices.Clone(header.Cells), header.Width+1
	for i := range header.Cells {
		header.Cells[i].Column++
	}
	return header
}

// placeColumns returns each place's column, or 0.
func (d *matrixReader) placeColumns(header sheet.Row, labelColumn int32) []int32 {
	columns := make([]int32, len(d.matrix))
	for _, label := range header.Cells {
		if label.Column == labelColumn || label.Column < labelColumn && d.places.lacks(label.Text) {
			continue
		}
		if place, ok := d.place(header, label); ok && columns[place] > 0 {
			d.FailAt(header, label.Column, "", "%s has a column already, %s", source.Quote(label.Text), source.ColumnName(columns[place]))
		} else if ok {
			columns[place] = label.Column
		}
	}
	return columns
}

// placeRows returns each place's row, or an empty one.
func (d *matrixReader) placeRows(body []sheet.Row, labelColumn int32, width int) []sheet.Row {
	rows := make([]sheet.Row, len(d.matrix))
	for _, row := range body {
		label, last := row.At(labelColumn), row.Cells[len(row.Cells)-1]
		switch place, ok := d.place(row, label); {
		case !ok:
		case rows[place].Number > 0:
			d.FailAt(row, labelColumn, "", "%s has a row already, %d", source.Quote(label.Text), rows[place].Number)
		case d.Separator != 0 && int(last.Column) > width:
			d.FailTooWide(row, width)
		default:
			rows[place] = row
		}
	}
	return rows
}

// refuseZeroHalf finds a triangle whose other half was filled with zeros. Taken as it stands, it
// would make every trip in one direction free.
func (d *matrixReader) refuseZeroHalf(columns []int32) {
	if len(d.matrix) < 3 || d.Err != nil {
		return
	}
	var zeros, others [2]int // by the side of the diagonal
	for from, to := range (source.Layout{Above: true, Below: true}).Cells(len(d.matrix)) {
		side := 0
		if columns[from] < columns[to] {
			side = 1
		}
		if d.matrix[from][to] == 0 {
			zeros[side]++
		} else if d.matrix[from][to] > 0 {
			others[side]++
		}
	}
	for side := range zeros {
		if pairs := len(d.matrix) * (len(d.matrix) - 1) / 2; zeros[side] == pairs && others[1-side] > 0 {
			d.Failf(0, "", "every %s on one side of the diagonal is 0, which could mean free or the same as the way back; "+
				"empty those cells, or give the %[1]ss as rows of from, to and %[1]s", d.noun)
		}
	}
}
