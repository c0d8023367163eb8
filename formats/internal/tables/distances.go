package tables

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// distanceReader collects the distances of a sheet, in whatever order it gives them.
type distanceReader struct {
	*sheet.Sheet
	places *labels
	style  sheet.NumberStyle
	// matrix is NaN where nothing was given.
	matrix [][]float64
	// named marks the places that the sheet has, and unknownLabels are its other labels.
	named         []bool
	unknownLabels []string
	isUnknown     map[string]bool
	// cellOf gives the cell where a distance belongs, if the layout has one.
	cellOf func(from, to int) (sheet.Row, int32)
}

func (r *reader) readDistances() {
	if !r.hasDistances() {
		return
	}
	d := distanceReader{Sheet: r.distances, places: r.placeLabels(), isUnknown: map[string]bool{}}
	if r.fault() != nil {
		return
	}
	if r.distanceSource != nil {
		d.Sheet = r.openDistances(func(row sheet.Row) int { return max(pairScore(row), d.labelScore(row)) })
	}
	if r.fault() != nil || !d.allocate() {
		return
	}
	sheet.RepairEncoding(d.Sheet)
	d.style = sheet.NumberStyle{Field: "distance", Units: r.units}
	if d.Separator == r.customers.Separator {
		d.style.Around = r.customers.Columns["demand"].Style.Around
	}
	if _, points := d.BestRow(pairScore); points > 0 {
		d.readPairs()
	} else {
		d.readMatrix()
	}
	if d.Err == nil {
		d.complete()
	}
	if d.unknownLabels != nil {
		d.Warnf(0, "", "ignored places that are not among the customers: %s", source.ListSome(d.unknownLabels))
	}
	r.in.Distances = d.matrix
}

// placeLabels names the depot as its row does, and also "depot" and 0.
func (r *reader) placeLabels() *labels {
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
			t.FailAt(row, t.Cell(row, "id").Column, "id", "must not be empty")
		} else if firstRow[id] > 0 {
			t.FailAt(row, t.Cell(row, "id").Column, "id", "%s is used already in row %d", source.Quote(id), firstRow[id])
		}
		firstRow[id] = row.Number
	}
	places.alias("depot", 0)
	places.alias("0", 0)
	return places
}

func (d *distanceReader) allocate() bool {
	// Below this size a matrix costs little, and the message can name what is missing.
	const smallMatrix = 1_000
	size := len(d.places.names)
	if pairs := size * (size - 1) / 2; size > smallMatrix && d.Cells < pairs {
		d.Failf(0, "", "the depot and %d customers need at least %d distances, and the table has %d cells", size-1, pairs, d.Cells)
		return false
	}
	d.matrix, d.named = source.NewMatrix(size), make([]bool, size)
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
func (d *distanceReader) place(row sheet.Row, label sheet.Cell) (int, bool) {
	place, ok := d.places.find(d.TextOf(row, label, ""))
	if ok {
		d.named[place] = true
	} else if label.Text != "" && !d.isUnknown[label.Text] {
		d.isUnknown[label.Text] = true
		d.unknownLabels = append(d.unknownLabels, source.Quote(label.Text))
	}
	return place, ok
}

// set reads one distance. The diagonal may hold anything.
func (d *distanceReader) set(row sheet.Row, cell sheet.Cell, from, to int) {
	const longest = 1e18 // as in the model
	if from == to || sheet.IsBlank(cell) || d.Err != nil {
		return
	}
	switch distance, before := d.NumberAt(row, cell, &d.style, d.Number), d.matrix[from][to]; {
	case distance < 0:
		d.FailAt(row, cell.Column, "distance", "%s is negative", source.Shorten(cell.Text))
	case distance > longest:
		d.FailAt(row, cell.Column, "distance", "%s is out of range; the limit is %g", source.Shorten(cell.Text), longest)
	case !math.IsNaN(before) && before != distance:
		d.FailAt(row, cell.Column, "distance", "%s is %s here, but was given before as %s",
			d.pair(from, to), source.Shorten(cell.Text), strconv.FormatFloat(before, 'f', -1, 64))
	default:
		d.matrix[from][to] = distance
	}
}

func (d *distanceReader) pair(from, to int) string {
	return "the distance from " + source.Quote(d.places.names[from]) + " to " + source.Quote(d.places.names[to])
}

// pairScore is above that of any matrix for a header of from, to and distance, and else 0.
func pairScore(row sheet.Row) int {
	if len(row.Cells) >= len(pairFields.All) && pairFields.Score(row) == len(pairFields.All) {
		return math.MaxInt
	}
	return 0
}

func (d *distanceReader) readPairs() {
	t := &table{sheet.NewTable(d.Sheet, pairFields)}
	if len(t.Body) == 0 {
		t.Failf(t.Header.Number, "", "there are no distances below the header")
	}
	t.reviewColumns()
	column := t.Columns["distance"]
	d.style.Own = column.Style.Own
	d.style.Units.Note(d.Sheet, t.Header, column.Heading.Column, "distance", column.Unit)
	for _, row := range t.Body {
		if sheet.IsComment(row) {
			continue
		}
		from, hasFrom := d.place(row, t.Cell(row, "from"))
		if to, hasTo := d.place(row, t.Cell(row, "to")); hasFrom && hasTo {
			d.set(row, t.Cell(row, "distance"), from, to)
		}
	}
}

// complete takes a missing distance from the way back, unless the two ways differ elsewhere.
func (d *distanceReader) complete() {
	if place := slices.Index(d.named, false); place >= 0 && len(d.named) > 1 {
		hint := ""
		if d.unknownLabels != nil {
			hint = "; it has " + source.ListSome(d.unknownLabels) + ", which the customers lack"
		}
		d.Failf(0, "", "the table has no distances for %s%s", source.Quote(d.places.names[place]), hint)
		return
	}
	var twoWay, mirrored int
	asymmetry := ""
	for from, to := range (source.Layout{Above: true}).Cells(len(d.matrix)) {
		if there, back := d.matrix[from][to], d.matrix[to][from]; !math.IsNaN(there + back) {
			if twoWay++; there != back && asymmetry == "" {
				asymmetry = d.pair(from, to)
			}
		}
	}
	for from, to := range (source.Layout{Above: true, Below: true}).Cells(len(d.matrix)) {
		switch back := d.matrix[to][from]; {
		case !math.IsNaN(d.matrix[from][to]):
		case math.IsNaN(back):
			d.failMissing(from, to, "and so is the way back")
			return
		case twoWay > 0 && d.unknownLabels != nil:
			d.failMissing(from, to, "perhaps for a misspelt id: the customers lack "+source.ListSome(d.unknownLabels))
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
		d.Warnf(0, "", "missing distances that are taken from the way back: %d", mirrored)
	}
}

func (d *distanceReader) failMissing(from, to int, why string) {
	row, column := sheet.Row{}, int32(0)
	if d.cellOf != nil {
		row, column = d.cellOf(from, to)
	}
	d.FailAt(row, column, "", "%s is missing, %s", d.pair(from, to), why)
}
