package tables

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// This file matches the labels of a matrix with the instance's places.

// withFurtherStops gives a customer's further stops the row and the column of its first.
func (r *reader) withFurtherStops(matrix [][]float64) [][]float64 {
	if len(r.samePlaceAs) == 0 {
		return matrix
	}
	depots := len(r.depotRows)
	rowOf, next := make([]int, depots+len(r.in.Customers)), 0
	for index := range rowOf {
		if first, isFurther := r.samePlaceAs[index-depots]; isFurther {
			rowOf[index] = rowOf[depots+first]
		} else {
			rowOf[index], next = next, next+1
		}
	}
	if len(rowOf) > source.MaxMatrixCustomers {
		r.customers.Failf(0, "", "more than the limit of %d stops with a matrix", source.MaxMatrixCustomers)
		return matrix
	}
	wide := source.NewMatrix(len(rowOf))
	for from, to := range (source.Layout{Above: true, Below: true}).Cells(len(rowOf)) {
		wide[from][to] = matrix[rowOf[from]][rowOf[to]]
	}
	return wide
}

// noteUnit takes the unit that a title or a heading names, if any. In a sentence the first counts, as in "Miles, 3 m from the gate".
func (d *matrixReader) noteUnit(text string) {
	const longestHeading = 4
	d.unit = cmp.Or(meaningOf(text).units[d.measure], d.unit)
	if words := strings.Fields(text); len(words) > longestHeading {
		for _, word := range words {
			if units, _ := sheet.UnitsIn(word); units[d.measure] != "" && len(word) > 1 {
				d.unit = units[d.measure]
				return
			}
		}
	}
}

// nameDepot finds what the sheet calls the only depot, where that is not its id: a word for a depot, or else its first label.
func (d *matrixReader) nameDepot() {
	at, points := d.BestRow(d.labelScore)
	if points == 0 || d.places.lacks("depot") {
		return
	}
	labels := d.Rows[at].Cells
	if slices.ContainsFunc(labels, func(cell sheet.Cell) bool { place, ok := d.places.find(cell.Text); return ok && place == 0 }) {
		return
	}
	isInBody := func(label sheet.Cell) bool {
		return slices.ContainsFunc(d.Rows[at+1:], func(row sheet.Row) bool {
			return row.Cells[0].Text == label.Text || len(row.Cells) > 1 && row.Cells[1].Text == label.Text
		})
	}
	unknown := slices.DeleteFunc(slices.Clone(labels), func(cell sheet.Cell) bool { return !d.places.lacks(cell.Text) })
	named := slices.DeleteFunc(slices.Clone(unknown), func(cell sheet.Cell) bool { return !meaningOf(cell.Text).has("depot") })
	if len(named) == 0 && d.depotIsUnnamed && len(unknown) <= 3 {
		named = slices.DeleteFunc(unknown, func(cell sheet.Cell) bool { return !isInBody(cell) })
	}
	if len(named) == 1 {
		d.places.alias(named[0].Text, 0)
	}
}

// placeLabels names the rows of a matrix, by their ids or their names.
func (r *reader) placeLabels() *labels {
	depots, rows, firstRow := len(r.depotRows), slices.Clone(r.depotRows), map[string]int{}
	var ids []string
	for d := range depots {
		ids = append(ids, r.depotName(d))
	}
	for i, c := range r.in.Customers {
		if _, isFurther := r.samePlaceAs[i]; !isFurther {
			ids, rows = append(ids, c.ID), append(rows, r.customerRows[i])
		}
	}
	places := newLabels(len(rows), func(index int) string { return ids[index] })
	for index, id := range places.names {
		t, row := r.customers, rows[index]
		if index < depots {
			t = r.depotTable()
		}
		switch {
		case id == "":
			t.FailAt(row, t.Cell(row, "id").Column, "id", "must not be empty")
		case r.depots != nil && index >= depots && slices.Contains(places.names[:depots], id):
			t.FailAt(row, t.Cell(row, "id").Column, "id", "%s is also a depot's id, and a matrix needs to tell them apart", source.Quote(id))
		case firstRow[id] > 0:
			t.FailAt(row, t.Cell(row, "id").Column, "id", "%s is used already in row %d", source.Quote(id), firstRow[id])
		}
		firstRow[id] = row.Number
	}
	r.aliasDepot(places)
	for _, h := range r.customers.candidates("id", "name") {
		if h.readAs == "id" || h.content != textContent && !h.has("customer") {
			continue
		}
		names := newLabels(len(rows), func(index int) string { return rows[index].At(h.Column).Text })
		for index, name := range names.names {
			if only, ok := names.loose[looseLabel(name)]; ok && only == index && (index >= depots || r.depots == nil) {
				places.alias(name, index)
			}
		}
	}
	return places
}
