package sheet

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// worksheetReader follows the XML of one sheet.
type worksheetReader struct {
	*Sheet
	// row is being filled, and lastColumn is that of its last cell, empty or not.
	row        Row
	lastColumn int32
}

// Sheet reads one sheet. It has a source of its own, which holds any fault.
func (b *Workbook) Sheet(tab Tab) *Sheet {
	if s := b.sheets[tab]; s != nil {
		return s
	}
	r := worksheetReader{Sheet: b.newSheet(tab)}
	err := b.scan(tab.part, r.visit)
	if r.endRow(); err != nil {
		r.Failf(0, "", "%v", err)
	}
	return r.Sheet
}

func (b *Workbook) newSheet(tab Tab) *Sheet {
	b.sheets[tab] = &Sheet{File: &source.File{Name: b.file, SheetTitle: tab.Title}, book: b}
	return b.sheets[tab]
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
		first, last, _ := strings.Cut(attribute(element, "ref"), ":")
		top, left := parseCellName(first)
		bottom, right := parseCellName(last)
		r.markMerged(top, bottom, left, right)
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

// markMerged marks the cells that show the value of one above them or on their left. They are stored empty, and
// would pass for a default.
func (s *Sheet) markMerged(top, bottom int, column, right int32) {
	at, found := slices.BinarySearchFunc(s.Rows, top, func(row Row, number int) int { return cmp.Compare(row.Number, number) })
	if !found || s.Rows[at].At(column).Text == "" {
		return
	}
	merged := s.Rows[at].At(column)
	merged.Merged = true
	span := func(row *Row) {
		if right > column && len(row.Spans) < MaxHeadings {
			row.Spans = append(row.Spans, [2]int32{column, right})
		}
	}
	span(&s.Rows[at])
	for at++; at < len(s.Rows) && s.Rows[at].Number <= bottom; at++ {
		place, filled := s.Rows[at].find(column)
		if filled {
			return
		}
		s.Rows[at].Cells = slices.Insert(s.Rows[at].Cells, place, merged)
		span(&s.Rows[at])
		if s.Cells++; s.Cells > maxSheetCells {
			s.Failf(s.Rows[at].Number, "", "the table has more than the limit of %d cells", maxSheetCells)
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

// storedCell is a cell as a workbook's XML has it. The value of a formula is its last result.
type storedCell struct {
	Reference string    `xml:"r,attr"`
	Style     int       `xml:"s,attr"`
	Type      string    `xml:"t,attr"`
	Formula   *struct{} `xml:"f"`
	Value     *string   `xml:"v"`
	Inline    richText  `xml:"is"`
}

// richText is a string, whole or in runs with a font each.
type richText struct {
	Whole string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t richText) String() string { return cellText(t.Whole + strings.Join(t.Runs, "")) }

// escapedCharacter is how a workbook holds a character that XML cannot.
var escapedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func cellText(stored string) string {
	return TrimCell(escapedCharacter.ReplaceAllStringFunc(stored, func(escape string) string {
		code, _ := strconv.ParseUint(strings.Trim(escape, "_x"), 16, 16)
		return string(rune(code))
	}))
}

// valueOf returns a cell without its column.
func (b *Workbook) valueOf(c storedCell) (Cell, error) {
	value := ""
	if c.Value != nil {
		value = strings.TrimSpace(*c.Value)
	}
	switch {
	case c.Type == "inlineStr":
		return Cell{Text: c.Inline.String()}, nil
	// XlsxWriter stores 0 as the result of every formula.
	case c.Formula != nil && (c.Value == nil || value == "" && c.Type != "str" || value == "0" && b.stale):
		return Cell{Text: "=", Kind: uncalculatedCell}, nil
	case value == "" || c.Type == "str":
		return Cell{Text: cellText(value)}, nil
	case c.Type == "s":
		index, err := strconv.Atoi(value)
		if err != nil || index < 0 || index >= len(b.texts) {
			return Cell{}, fmt.Errorf("there is no shared string %s", source.Quote(value))
		}
		return Cell{Text: b.texts[index]}, nil
	case c.Type == "b":
		return Cell{Text: strconv.FormatBool(value != "0" && value != "false")}, nil
	case c.Type == "e":
		return Cell{Text: value, Kind: errorCell}, nil
	case c.Type == "d":
		return isoTimeCell(value), nil
	}
	var format numberFormat
	if c.Style >= 0 && c.Style < len(b.formats) {
		format = b.formats[c.Style]
	}
	return format.cell(value, b.epoch), nil
}
