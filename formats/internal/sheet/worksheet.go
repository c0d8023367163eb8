package sheet

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// worksheetReader follows the XML of one sheet.
type worksheetReader struct {
	*Sheet
	book *Workbook
	// row is being filled, and lastColumn is that of its last cell, empty or not.
	row        Row
	lastColumn int32
}

// Sheet reads one sheet. It has a source of its own, which holds any fault.
func (b *Workbook) Sheet(tab Tab) *Sheet {
	r := worksheetReader{Sheet: &Sheet{File: &source.File{Name: b.file, SheetTitle: tab.Title}}, book: b}
	err := b.scan(tab.part, r.visit)
	if r.endRow(); err != nil {
		r.Failf(0, "", "%v", err)
	}
	return r.Sheet
}

func (r *worksheetReader) visit(decoder *xml.Decoder, element xml.StartElement) error {
	switch element.Name.Local {
	case "row":
		next := r.row.Number + 1
		number, err := strconv.Atoi(cmp.Or(attribute(element, "r"), strconv.Itoa(next)))
		if err != nil || number < next || number > maxSheetRows {
			return fmt.Errorf("the row after row %d has the number %s", next-1, source.Quote(attribute(element, "r")))
		}
		r.endRow()
		hidden, _ := strconv.ParseBool(attribute(element, "hidden"))
		r.row, r.lastColumn = Row{Number: number, Hidden: hidden}, 0
	case "c":
		var stored storedCell
		if err := decoder.DecodeElement(&stored, &element); err != nil {
			return err
		}
		return r.addCell(stored)
	case "mergeCell":
		r.endRow()
		r.markMerged(attribute(element, "ref"))
	}
	return r.Err
}

func (r *worksheetReader) endRow() {
	r.add(r.row)
	r.row.Cells = nil
}

func (r *worksheetReader) addCell(stored storedCell) error {
	column := r.lastColumn + 1
	if stored.Reference != "" {
		_, column = parseCellName(stored.Reference)
	}
	if column <= r.lastColumn || column > maxSheetColumns || r.row.Number == 0 {
		return errors.New("the cell " + source.Quote(stored.Reference) + " is out of place")
	}
	cell, err := r.book.valueOf(stored)
	if cell.Column, r.lastColumn = column, column; cell.Text != "" {
		r.row.Cells = append(r.row.Cells, cell)
	}
	return err
}

// markMerged marks the cells that show the value of one above them. They are stored empty, and
// would pass for a default.
func (r *worksheetReader) markMerged(area string) {
	first, last, _ := strings.Cut(area, ":")
	top, column := parseCellName(first)
	bottom, _ := parseCellName(last)
	at, found := slices.BinarySearchFunc(r.Rows, top, func(row Row, number int) int { return cmp.Compare(row.Number, number) })
	if !found || r.Rows[at].At(column).Text == "" {
		return
	}
	merged := Cell{Text: r.Rows[at].At(column).Text, Column: column, Kind: MergedCell}
	for at++; at < len(r.Rows) && r.Rows[at].Number <= bottom; at++ {
		place, filled := r.Rows[at].find(column)
		if filled {
			return
		}
		r.Rows[at].Cells = slices.Insert(r.Rows[at].Cells, place, merged)
		if r.Cells++; r.Cells > maxSheetCells {
			r.Failf(r.Rows[at].Number, "", "the table has more than the limit of %d cells", maxSheetCells)
			return
		}
	}
}

// parseCellName is the reverse of source.CellName. What it cannot read is 0.
func parseCellName(name string) (row int, column int32) {
	for ; name != "" && 'A' <= name[0] && name[0] <= 'Z' && column <= maxSheetColumns; name = name[1:] {
		column = column*source.ColumnLetters + int32(name[0]-'A') + 1
	}
	row, _ = strconv.Atoi(name)
	return row, column
}
