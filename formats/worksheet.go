package formats

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// worksheetReader follows the XML of one sheet.
type worksheetReader struct {
	*sheet
	book *workbook
	// row is being filled, and lastColumn is that of its last cell, empty or not.
	row        sheetRow
	lastColumn int32
}

// sheet reads one sheet. It has a source of its own, which holds any fault.
func (b *workbook) sheet(tab workbookTab) *sheet {
	r := worksheetReader{sheet: &sheet{source: &source{name: b.file, sheetTitle: tab.title}}, book: b}
	err := b.scan(tab.part, r.visit)
	if r.endRow(); err != nil {
		r.failf(0, "", "%v", err)
	}
	return r.sheet
}

func (r *worksheetReader) visit(decoder *xml.Decoder, element xml.StartElement) error {
	switch element.Name.Local {
	case "row":
		next := r.row.number + 1
		number, err := strconv.Atoi(cmp.Or(attribute(element, "r"), strconv.Itoa(next)))
		if err != nil || number < next || number > maxSheetRows {
			return fmt.Errorf("the row after row %d has the number %s", next-1, quote(attribute(element, "r")))
		}
		r.endRow()
		hidden, _ := strconv.ParseBool(attribute(element, "hidden"))
		r.row, r.lastColumn = sheetRow{number: number, hidden: hidden}, 0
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
	return r.err
}

func (r *worksheetReader) endRow() {
	r.add(r.row)
	r.row.cells = nil
}

func (r *worksheetReader) addCell(stored storedCell) error {
	column := r.lastColumn + 1
	if stored.Reference != "" {
		_, column = parseCellName(stored.Reference)
	}
	if column <= r.lastColumn || column > maxSheetColumns || r.row.number == 0 {
		return errors.New("the cell " + quote(stored.Reference) + " is out of place")
	}
	cell, err := r.book.valueOf(stored)
	if cell.column, r.lastColumn = column, column; cell.text != "" {
		r.row.cells = append(r.row.cells, cell)
	}
	return err
}

// markMerged marks the cells that show the value of one above them. They are stored empty, and
// would pass for a default.
func (r *worksheetReader) markMerged(area string) {
	first, last, _ := strings.Cut(area, ":")
	top, column := parseCellName(first)
	bottom, _ := parseCellName(last)
	at, found := slices.BinarySearchFunc(r.rows, top, func(row sheetRow, number int) int { return cmp.Compare(row.number, number) })
	if !found || r.rows[at].at(column).text == "" {
		return
	}
	merged := sheetCell{text: r.rows[at].at(column).text, column: column, kind: mergedCell}
	for at++; at < len(r.rows) && r.rows[at].number <= bottom; at++ {
		place, filled := r.rows[at].find(column)
		if filled {
			return
		}
		r.rows[at].cells = slices.Insert(r.rows[at].cells, place, merged)
		if r.cells++; r.cells > maxSheetCells {
			r.failf(r.rows[at].number, "", "the table has more than the limit of %d cells", maxSheetCells)
			return
		}
	}
}

// parseCellName is the reverse of cellName. What it cannot read is 0.
func parseCellName(name string) (row int, column int32) {
	for ; name != "" && 'A' <= name[0] && name[0] <= 'Z' && column <= maxSheetColumns; name = name[1:] {
		column = column*columnLetters + int32(name[0]-'A') + 1
	}
	row, _ = strconv.Atoi(name)
	return row, column
}
