package formats

import (
	"cmp"
	"math"
	"slices"
	"strconv"
)

// distanceReader collects the distances of a sheet, in whatever order it gives them.
type distanceReader struct {
	*sheet
	places *labels
	style  numberStyle
	// matrix is NaN where nothing was given.
	matrix [][]float64
	// named marks the places that the sheet has, and strangers are its other labels.
	named      []bool
	strangers  []string
	isStranger map[string]bool
	// cellOf gives the cell where a distance belongs, if the layout has one.
	cellOf func(from, to int) (sheetRow, int32)
}

func (r *tablesReader) readDistances() {
	if !r.hasDistances() {
		return
	}
	d := distanceReader{sheet: r.distances, places: r.placeLabels(), isStranger: map[string]bool{}}
	if r.fault() != nil {
		return
	}
	if r.distanceSource != nil {
		d.sheet = r.openDistances(func(row sheetRow) int { return max(pairScore(row), d.labelScore(row)) })
	}
	if r.fault() != nil || !d.allocate() {
		return
	}
	repairEncoding(d.sheet)
	d.style = numberStyle{field: "distance", ledger: r.units}
	if d.separator == r.customers.separator {
		d.style.around = r.customers.columns["demand"].style.around
	}
	if _, points := d.bestRow(pairScore); points > 0 {
		d.readPairs()
	} else {
		d.readMatrix()
	}
	if d.err == nil {
		d.complete()
	}
	if d.strangers != nil {
		d.warnf(0, "", "ignored places that are not among the customers: %s", listed(d.strangers))
	}
	r.in.Distances = d.matrix
}

// placeLabels names the depot as its row does, and also "depot" and 0.
func (r *tablesReader) placeLabels() *labels {
	t, firstRow := r.customers, map[string]int{}
	places := newLabels(len(r.placeRows), func(place int) string {
		if place == 0 {
			return cmp.Or(r.depotID, "depot")
		}
		return r.in.Customers[place-1].ID
	})
	for place, id := range places.names {
		row := r.placeRows[place]
		if id == "" {
			t.failAt(row, t.cell(row, "id").column, "id", "must not be empty")
		} else if firstRow[id] > 0 {
			t.failAt(row, t.cell(row, "id").column, "id", "%s is used already in row %d", quote(id), firstRow[id])
		}
		firstRow[id] = row.number
	}
	places.alias("depot", 0)
	places.alias("0", 0)
	return places
}

func (d *distanceReader) allocate() bool {
	// Below this size a matrix costs little, and the message can name what is missing.
	const smallMatrix = 1_000
	size := len(d.places.names)
	if pairs := size * (size - 1) / 2; size > smallMatrix && d.cells < pairs {
		d.failf(0, "", "the depot and %d customers need at least %d distances, and the table has %d cells", size-1, pairs, d.cells)
		return false
	}
	d.matrix, d.named = newMatrix(size), make([]bool, size)
	for from, row := range d.matrix {
		for to := range row {
			if to != from {
				row[to] = math.NaN()
			}
		}
	}
	return true
}

// place looks up a label, and notes whether the customers have it.
func (d *distanceReader) place(row sheetRow, label sheetCell) (int, bool) {
	place, ok := d.places.find(d.textOf(row, label, ""))
	if ok {
		d.named[place] = true
	} else if label.text != "" && !d.isStranger[label.text] {
		d.isStranger[label.text] = true
		d.strangers = append(d.strangers, quote(label.text))
	}
	return place, ok
}

// set reads one distance. The diagonal may hold anything.
func (d *distanceReader) set(row sheetRow, cell sheetCell, from, to int) {
	const longest = 1e18 // as in the model
	if from == to || isBlank(cell) || d.err != nil {
		return
	}
	switch distance, before := d.numberAt(row, cell, &d.style, d.number), d.matrix[from][to]; {
	case distance < 0:
		d.failAt(row, cell.column, "distance", "%s is negative", shorten(cell.text))
	case distance > longest:
		d.failAt(row, cell.column, "distance", "%s is out of range; the limit is %g", shorten(cell.text), longest)
	case !math.IsNaN(before) && before != distance:
		d.failAt(row, cell.column, "distance", "%s is %s here, but was given before as %s",
			d.pair(from, to), shorten(cell.text), strconv.FormatFloat(before, 'f', -1, 64))
	default:
		d.matrix[from][to] = distance
	}
}

func (d *distanceReader) pair(from, to int) string {
	return "the distance from " + quote(d.places.names[from]) + " to " + quote(d.places.names[to])
}

// pairScore is above that of any matrix for a header of from, to and distance, and else 0.
func pairScore(row sheetRow) int {
	if len(row.cells) >= len(pairFields.all) && pairFields.score(row) == len(pairFields.all) {
		return math.MaxInt
	}
	return 0
}

func (d *distanceReader) readPairs() {
	t := d.table(pairFields)
	if len(t.body) == 0 {
		t.failf(t.header.number, "", "there are no distances below the header")
	}
	t.reviewColumns()
	column := t.columns["distance"]
	d.style.own = column.style.own
	d.style.ledger.note(d.sheet, t.header, column.heading.column, "distance", column.unit)
	for _, row := range t.body {
		if isComment(row) {
			continue
		}
		from, hasFrom := d.place(row, t.cell(row, "from"))
		if to, hasTo := d.place(row, t.cell(row, "to")); hasFrom && hasTo {
			d.set(row, t.cell(row, "distance"), from, to)
		}
	}
}

// complete takes a missing distance from the way back, unless the two ways differ elsewhere.
func (d *distanceReader) complete() {
	if place := slices.Index(d.named, false); place >= 0 && len(d.named) > 1 {
		hint := ""
		if d.strangers != nil {
			hint = "; it has " + listed(d.strangers) + ", which the customers lack"
		}
		d.failf(0, "", "the table has no distances for %s%s", quote(d.places.names[place]), hint)
		return
	}
	var twoWay, mirrored int
	asymmetry := ""
	for from, to := range (layout{above: true}).cells(len(d.matrix)) {
		if there, back := d.matrix[from][to], d.matrix[to][from]; !math.IsNaN(there + back) {
			if twoWay++; there != back && asymmetry == "" {
				asymmetry = d.pair(from, to)
			}
		}
	}
	for from, to := range (layout{above: true, below: true}).cells(len(d.matrix)) {
		switch back := d.matrix[to][from]; {
		case !math.IsNaN(d.matrix[from][to]):
		case math.IsNaN(back):
			d.failMissing(from, to, "and so is the way back")
			return
		case twoWay > 0 && d.strangers != nil:
			d.failMissing(from, to, "perhaps for a misspelt id: the customers lack "+listed(d.strangers))
			return
		case asymmetry != "":
			d.failMissing(from, to, "and the way back cannot stand in, since "+asymmetry+" differs from its own way back")
			return
		default:
			d.matrix[from][to] = back
			mirrored++
		}
	}
	if mirrored > 0 && twoWay > 0 {
		d.warnf(0, "", "missing distances that are taken from the way back: %d", mirrored)
	}
}

func (d *distanceReader) failMissing(from, to int, why string) {
	var (
		row    sheetRow
		column int32
	)
	if d.cellOf != nil {
		row, column = d.cellOf(from, to)
	}
	d.failAt(row, column, "", "%s is missing, %s", d.pair(from, to), why)
}
