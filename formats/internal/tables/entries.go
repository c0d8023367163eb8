package tables

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// matrixKind tells distances from durations, which are laid out alike.
type matrixKind struct {
	noun    string
	measure sheet.Measure
	role    *sheetRole
	// pairs are the columns of the layout with a row for each entry.
	pairs *sheet.Fields
}

var (
	distanceKind = matrixKind{"distance", sheet.Length, distancesSheet, pairFields}
	durationKind = matrixKind{"duration", sheet.Time, durationsSheet, timedPairFields}
)

// matrixSource is where a matrix is, if anywhere: in a sheet of the main workbook, or in a file, whose
// separator can be told only from the ids.
type matrixSource struct {
	matrixKind
	sheet *sheet.Sheet
	file  *sheet.Document
}

func (m matrixSource) isGiven() bool { return m.sheet != nil || m.file != nil }

// noValue stands in a matrix for a word such as "NaN", "null" or "-", until settleWords.
var noValue = math.Inf(-1)

// matrixReader collects the entries of a sheet, in whatever order it gives them.
type matrixReader struct {
	*sheet.Sheet
	matrixKind
	places *labels
	style  sheet.NumberStyle
	// unit is that of the entries, or "". depotIsUnnamed lets any label that is no customer's be the depot.
	unit           string
	depotIsUnnamed bool
	// matrix is NaN where nothing was given.
	matrix [][]float64
	// rank numbers the places from 1 as the sheet first names them, and unknownLabels are its other labels.
	rank          []int
	ranked        int
	unknownLabels []string
	isUnknown     map[string]bool
	// cellOf gives the cell where a distance belongs, if the layout has one.
	cellOf func(from, to int) (sheet.Row, int32)
}

// readMatrix returns nil if there is none.
func (r *reader) readMatrix(m matrixSource) [][]float64 {
	if !m.isGiven() {
		return nil
	}
	d := matrixReader{Sheet: m.sheet, matrixKind: m.matrixKind, places: r.placeLabels(), isUnknown: map[string]bool{}}
	d.depotIsUnnamed = r.depotRows[0].Number == 0
	if r.fault() != nil {
		return nil
	}
	if m.file != nil {
		d.Sheet = r.openMatrix(m, func(row sheet.Row) int { return max(d.pairScore(row), d.labelScore(row)) })
	}
	if r.fault() != nil || !d.allocate() {
		return nil
	}
	sheet.RepairEncoding(d.Sheet)
	d.style = sheet.NumberStyle{Field: d.noun}
	if d.Separator == r.customers.Separator {
		d.style.Around = cmp.Or(r.customers.Columns["demand"], r.customers.Columns["pickup"]).Style.Around
	}
	d.noteUnit(d.SheetTitle)
	d.nameDepot()
	if _, points := d.BestRow(d.pairScore); points > 0 {
		d.readPairs()
	} else {
		d.readSquare()
	}
	if d.Err == nil {
		d.settleWords()
		d.complete()
	}
	if d.unknownLabels != nil {
		d.Warnf(0, "", "ignored places that are not among the customers: %s", source.ListSome(d.unknownLabels))
	}
	if d.Err != nil {
		return nil
	}
	read := &series{heading: &heading{readAs: d.noun}, dimension: dimensions[d.noun], sheet: d.Sheet, matrix: r.withFurtherStops(d.matrix)}
	read.own[d.measure], read.bare[d.measure], r.matrices = d.unit, d.unit, append(r.matrices, read)
	return read.matrix
}

func (d *matrixReader) allocate() bool {
	// Below this size a matrix costs little, and the message can name what is missing.
	const smallMatrix = 1_000
	size := len(d.places.names)
	if pairs := size * (size - 1) / 2; size > smallMatrix && d.Cells < pairs {
		d.Failf(0, "", "%d places need at least %d %ss, and the table has %d cells", size, pairs, d.noun, d.Cells)
		return false
	}
	d.matrix, d.rank = source.NewMatrix(size), make([]int, size)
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
func (d *matrixReader) place(row sheet.Row, label sheet.Cell) (int, bool) {
	place, ok := d.places.find(d.TextOf(row, label, ""))
	switch {
	case ok && d.rank[place] == 0:
		d.ranked++
		d.rank[place] = d.ranked
	case !ok && label.Text != "" && !d.isUnknown[label.Text]:
		d.isUnknown[label.Text] = true
		d.unknownLabels = append(d.unknownLabels, source.Quote(label.Text))
	}
	return place, ok
}

// saysNoRoad knows the words for it. Numbers that mean the same are left to Road.
func saysNoRoad(text string) bool {
	return text != "" && !sheet.IsDigits(text[:1]) && (source.IsEndless(text) || slices.Contains([]string{"no road", "no route", "unreachable"}, strings.ToLower(text)))
}

// set reads one entry. The diagonal may hold anything.
func (d *matrixReader) set(row sheet.Row, cell sheet.Cell, from, to int) {
	before, entry := d.matrix[from][to], math.Inf(1)
	switch {
	case from == to || d.Err != nil:
		return
	case sheet.IsBlank(cell):
		if cell.Text != "" && math.IsNaN(before) {
			d.matrix[from][to] = noValue
		}
		return
	case !saysNoRoad(cell.Text):
		entry = d.entry(row, cell)
	}
	switch {
	case entry < 0:
		d.FailAt(row, cell.Column, d.noun, "%s is negative; where there is no road, write inf", source.Shorten(cell.Text))
	case before >= 0 && before != entry:
		d.FailAt(row, cell.Column, d.noun, "%s is %s here, but was given before as %s",
			d.pair(from, to), source.Shorten(cell.Text), strconv.FormatFloat(before, 'f', -1, 64))
	default:
		d.matrix[from][to] = entry
	}
}

// entry reads a number, or a duration such as 0:25, in the matrix's unit.
func (d *matrixReader) entry(row sheet.Row, cell sheet.Cell) float64 {
	const secondsPerMinute = 60
	value, isClock := 0.0, false
	units := inMinutes(d.UnitsOf(cell), dimensions[d.noun])
	if d.measure == sheet.Time {
		value, isClock = sheet.ParseClock(cell.Text)
	}
	if isClock {
		value, units = value/secondsPerMinute, sheet.Units{sheet.Time: "min"}
	} else {
		value = d.NumberAt(row, cell, &d.style, d.Road)
	}
	if units == (sheet.Units{}) {
		return value
	}
	d.unit = cmp.Or(d.unit, units[d.measure])
	ratio := sheet.Ratio(d.unit, units[d.measure])
	if unit := misfit(units, dimensions[d.noun]); unit != "" || ratio == 0 {
		d.FailAt(row, cell.Column, d.noun, "%s is no unit for this table", cmp.Or(unit, units[d.measure]))
	}
	return convert(value, ratio)
}

// settleWords takes a word for no value to mean no road, unless such words only fill the empty half of a triangle.
func (d *matrixReader) settleWords() {
	all := source.Layout{Above: true, Below: true}.Cells(len(d.matrix))
	var hasNumbers [2]bool // by the side of the diagonal
	side := func(from, to int) int { return max(0, cmp.Compare(d.rank[from], d.rank[to])) }
	for from, to := range all {
		hasNumbers[side(from, to)] = hasNumbers[side(from, to)] || d.matrix[from][to] >= 0
	}
	missing, first := 0, ""
	for from, to := range all {
		switch own := side(from, to); {
		case d.matrix[from][to] != noValue:
		case !hasNumbers[own] && hasNumbers[1-own]:
			d.matrix[from][to] = math.NaN()
		default:
			if d.matrix[from][to], missing = math.Inf(1), missing+1; missing == 1 {
				first = d.pair(from, to)
			}
		}
	}
	if missing > 0 {
		d.Warnf(0, "", "cells with a word for no value are read as no road: %d, such as %s", missing, first)
	}
}

func (d *matrixReader) pair(from, to int) string {
	return "the " + d.noun + " from " + source.Quote(d.places.names[from]) + " to " + source.Quote(d.places.names[to])
}

// pairScore is above that of any matrix for a header such as from, to and distance, and else 0.
func (d *matrixReader) pairScore(row sheet.Row) int {
	if len(row.Cells) >= len(d.pairs.All) && d.pairs.Score(row) == len(d.pairs.All) {
		return math.MaxInt
	}
	return 0
}

func (d *matrixReader) readPairs() {
	t := sheet.NewTable(d.Sheet, d.pairs)
	if len(t.Body) == 0 {
		t.Failf(t.Header.Number, "", "there are no %ss below the header", d.noun)
	}
	var ignored []string
	for _, heading := range t.Header.Cells {
		if t.Filled[heading.Column] && !slices.ContainsFunc(d.pairs.All, func(f sheet.Field) bool { return t.Columns[f.Name].Heading.Column == heading.Column }) {
			ignored = append(ignored, source.ColumnName(heading.Column)+" ("+source.Shorten(heading.Text)+")")
		}
	}
	if ignored != nil {
		t.Warnf(t.Header.Number, "", "ignored columns: %s", source.ListSome(ignored))
	}
	column := t.Columns[d.noun]
	d.style.Own = column.Style.Own
	d.noteUnit(column.Heading.Text)
	for _, row := range t.Body {
		if sheet.IsComment(row) {
			continue
		}
		from, hasFrom := d.place(row, t.Cell(row, "from"))
		if to, hasTo := d.place(row, t.Cell(row, "to")); hasFrom && hasTo {
			d.set(row, t.Cell(row, d.noun), from, to)
		}
	}
}

// complete takes a missing entry from the way back, unless the two ways differ elsewhere.
func (d *matrixReader) complete() {
	if place := slices.Index(d.rank, 0); place >= 0 && len(d.rank) > 1 {
		hint := ""
		if d.unknownLabels != nil {
			hint = "; it has " + source.ListSome(d.unknownLabels) + ", which the customers lack"
		}
		d.Failf(0, "", "the table has no %ss for %s%s", d.noun, source.Quote(d.places.names[place]), hint)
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
		d.Warnf(0, "", "missing %ss that are taken from the way back: %d", d.noun, mirrored)
	}
}

func (d *matrixReader) failMissing(from, to int, why string) {
	row, column := sheet.Row{}, int32(0)
	if d.cellOf != nil {
		row, column = d.cellOf(from, to)
	}
	d.FailAt(row, column, "", "%s is missing, %s; where there is no road, write inf", d.pair(from, to), why)
}
