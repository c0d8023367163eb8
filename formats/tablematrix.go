package formats

import "slices"

// labelScore counts the places that a row names.
func (d *distanceReader) labelScore(row sheetRow) int {
	seen := map[int]bool{}
	for _, cell := range row.cells {
		if place, ok := d.places.find(cell.text); ok {
			seen[place] = true
		}
	}
	return len(seen)
}

// readMatrix reads a row for each place to leave, and a column for each to reach.
func (d *distanceReader) readMatrix() {
	at, points := d.bestRow(d.labelScore)
	if points < min(2, len(d.matrix)-1) || at+1 >= len(d.rows) {
		d.failf(0, "", `expected a matrix with the customers' ids as its first row and column, or the columns "from", "to" and "distance"`)
		return
	}
	header, body := d.rows[at], d.rows[at+1:]
	labelColumn := d.findLabelColumn(header, body)
	if _, ok := d.places.find(header.at(labelColumn).text); ok && body[0].width == header.width+1 {
		header = withCorner(header)
	}
	corner := header.at(labelColumn).text
	if _, isPlace := d.places.find(corner); !isPlace {
		d.style.ledger.note(d.sheet, header, labelColumn, "distance", lengthUnitIn(corner+" "+d.sheetTitle))
	}
	columns, rows := d.placeColumns(header, labelColumn), d.placeRows(body, labelColumn, header.width)
	transposed := squash(corner) == "tofrom"
	d.cellOf = func(from, to int) (sheetRow, int32) {
		if transposed {
			from, to = to, from
		}
		if rows[from].number == 0 {
			return sheetRow{}, 0
		}
		return rows[from], columns[to]
	}
	all := layout{above: true, below: true}.cells(len(d.matrix))
	for from, to := range all {
		row, column := d.cellOf(from, to)
		d.style.observe(row.at(column))
	}
	for from, to := range all {
		row, column := d.cellOf(from, to)
		d.set(row, row.at(column), from, to)
	}
	d.refuseZeroHalf(columns)
}

// lengthUnitIn finds the unit in a text such as "Distances (km)".
func lengthUnitIn(text string) string {
	words := headingWords(text)
	if at := slices.IndexFunc(words, func(word string) bool { return unitNamed(word).measure == lengthMeasure }); at >= 0 {
		return words[at]
	}
	return ""
}

// findLabelColumn takes the column that names the most places. Whole distances may look like ids,
// so of two such columns it takes the one that is not headed by a place.
func (d *distanceReader) findLabelColumn(header sheetRow, body []sheetRow) int32 {
	// A number or a name may stand before the id.
	const mostCandidates = 8
	first := slices.MinFunc(body, func(a, b sheetRow) int { return int(a.cells[0].column - b.cells[0].column) }).cells[0].column
	var candidates []int32
	for column := first; column <= header.cells[len(header.cells)-1].column && len(candidates) < mostCandidates; column++ {
		if d.places.lacks(header.at(column).text) {
			candidates = append(candidates, column)
		}
	}
	best, most := first, 0
	for _, column := range append(candidates, first) {
		var labels sheetRow
		for _, row := range body {
			labels.cells = append(labels.cells, row.at(column))
		}
		if count := d.labelScore(labels); count > most {
			best, most = column, count
		}
	}
	return best
}

// withCorner moves a header that lacks the cell above the rows' labels, as R writes it.
func withCorner(header sheetRow) sheetRow {
	header.cells, header.width = slices.Clone(header.cells), header.width+1
	for i := range header.cells {
		header.cells[i].column++
	}
	return header
}

// placeColumns returns each place's column, or 0.
func (d *distanceReader) placeColumns(header sheetRow, labelColumn int32) []int32 {
	columns := make([]int32, len(d.matrix))
	for _, label := range header.cells {
		if label.column == labelColumn || label.column < labelColumn && d.places.lacks(label.text) {
			continue
		}
		if place, ok := d.place(header, label); ok && columns[place] > 0 {
			d.failAt(header, label.column, "", "%s has a column already, %s", quote(label.text), columnName(columns[place]))
		} else if ok {
			columns[place] = label.column
		}
	}
	return columns
}

// placeRows returns each place's row, or an empty one.
func (d *distanceReader) placeRows(body []sheetRow, labelColumn int32, width int) []sheetRow {
	rows := make([]sheetRow, len(d.matrix))
	for _, row := range body {
		label, last := row.at(labelColumn), row.cells[len(row.cells)-1]
		switch place, ok := d.place(row, label); {
		case !ok:
		case rows[place].number > 0:
			d.failAt(row, labelColumn, "", "%s has a row already, %d", quote(label.text), rows[place].number)
		case d.separator != 0 && int(last.column) > width:
			d.failTooWide(row, width)
		default:
			rows[place] = row
		}
	}
	return rows
}

// refuseZeroHalf finds a triangle whose other half was filled with zeros. Taken as it stands, it
// would make every trip in one direction free.
func (d *distanceReader) refuseZeroHalf(columns []int32) {
	if len(d.matrix) < 3 || d.err != nil {
		return
	}
	var zeros, others [2]int // by the side of the diagonal
	for from, to := range (layout{above: true, below: true}).cells(len(d.matrix)) {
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
			d.failf(0, "", "every distance on one side of the diagonal is 0, which could mean free or the same as the way back; "+
				"empty those cells, or give the distances as rows of from, to and distance")
		}
	}
}
