// Package sheet reads CSV files and .xlsx and .ods workbooks as rows of cells, finds columns by their
// headings, and parses numbers as people write them.
package sheet

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// Sheet is a CSV file or one sheet of a workbook, without its empty rows and cells.
type Sheet struct {
	*source.File
	Rows []Row
	// Separator is 0 in a workbook.
	Separator rune
	// Cells and textBytes count what the rows hold, for the limits.
	Cells, textBytes int
	// assumedPoint is set once the user is warned of how "1.234" is read.
	assumedPoint bool
	// book is nil for a text.
	book *Workbook
	// origins say where the cells of some columns came from, and transposed that all rows were columns.
	origins    map[int32]func(row int) Place
	transposed bool
}

// Place is where the user finds a cell.
type Place struct {
	Title  string
	Row    int
	Column int32
}

// PlaceOf returns where a cell came from.
func (s *Sheet) PlaceOf(row int, column int32) Place {
	switch origin := s.origins[column]; {
	case origin != nil:
		return origin(row)
	case s.transposed:
		return Place{s.SheetTitle, int(column), int32(row)}
	}
	return Place{s.SheetTitle, row, column}
}

// at has the messages of a step name a cell.
func (s *Sheet) at(row Row, column int32, step func(line int)) {
	title, place := s.SheetTitle, s.PlaceOf(row.Number, column)
	s.SheetTitle, s.Column = place.Title, place.Column
	step(place.Row)
	s.SheetTitle, s.Column = title, 0
}

// Row is a row that has at least one filled cell.
type Row struct {
	// Number is the row of a workbook or the line of a text, from 1.
	Number int
	// Cells are in the order of their columns.
	Cells []Cell
	// Width counts the fields of a CSV line, the empty ones too.
	Width  int
	Hidden bool
	// Spans are the first and last columns of the cells that are merged sideways.
	Spans [][2]int32
}

// Cell is a cell's trimmed text and its position in the row.
type Cell struct {
	Text string
	// Column counts from 1, and is 0 for a column that the table lacks.
	Column int32
	Kind   cellKind
	// Merged says that it shows the value of a cell above it.
	Merged bool
	// format indexes the workbook's formatUnits.
	format uint16
}

// cellKind is what a workbook says of a cell. In CSV all is text.
type cellKind uint8

const (
	// TextCell is the kind of text, and of every cell in CSV.
	TextCell cellKind = iota
	// numberCell has a decimal point and no thousands separator, whatever the sheet shows.
	numberCell
	// TimeCell has a date, a time or both, as CutDate and ParseClock read them.
	TimeCell
	errorCell
	uncalculatedCell
	// sidewaysCell shows the value of a cell on its left.
	sidewaysCell
)

// cellFaults say why a kind of cell has no value to rely on.
var cellFaults = map[cellKind]string{
	TimeCell:         "the cell holds a date or a time of day; format it as a number or as text, and type the value again",
	errorCell:        "the cell's formula ends in an error",
	uncalculatedCell: "the cell's formula has never been calculated; open the workbook in a spreadsheet program and save it",
	sidewaysCell:     "the cell is merged with the one on its left; give each column its own value",
}

// find returns the place in cells that a column has or would have.
func (r Row) find(column int32) (at int, found bool) {
	return slices.BinarySearchFunc(r.Cells, column, func(c Cell, column int32) int { return cmp.Compare(c.Column, column) })
}

// At returns the cell in a column, which may be empty.
func (r Row) At(column int32) Cell {
	if at, found := r.find(column); found {
		return r.Cells[at]
	}
	return Cell{Column: column}
}

// shownAt is At, but for a cell that is merged with one on its left.
func (r Row) shownAt(column int32) Cell {
	for _, span := range r.Spans {
		if left := r.At(span[0]); span[0] < column && column <= span[1] && !IsBlank(left) {
			return Cell{Text: left.Text, Column: column, Kind: sidewaysCell}
		}
	}
	return r.At(column)
}

// add appends a row unless it is empty.
func (s *Sheet) add(row Row) {
	for _, cell := range row.Cells {
		s.textBytes += len(cell.Text)
	}
	switch s.Cells += len(row.Cells); {
	case len(row.Cells) == 0:
	case s.Cells > maxSheetCells:
		s.Failf(row.Number, "", "the table has more than the limit of %d cells", maxSheetCells)
	case s.textBytes > source.MaxFileBytes:
		s.Failf(row.Number, "", "the table has more than the limit of %d MiB of text", source.MaxFileBytes>>20)
	default:
		s.Rows = append(s.Rows, row)
	}
}

// FailAt is Failf for one cell.
func (s *Sheet) FailAt(row Row, column int32, field, format string, args ...any) {
	s.at(row, column, func(line int) { s.Failf(line, field, format, args...) })
}

// WarnAt is Warnf for one cell.
func (s *Sheet) WarnAt(row Row, column int32, field, format string, args ...any) {
	s.at(row, column, func(line int) { s.Warnf(line, field, format, args...) })
}

// TextOf returns a cell's text, and fails if the cell has no value to rely on.
func (s *Sheet) TextOf(row Row, cell Cell, field string) string {
	if cell.Kind > numberCell {
		s.FailAt(row, cell.Column, field, "%s", cellFaults[cell.Kind])
	}
	return cell.Text
}

// headRows is how far down a header may be, below titles and notes.
const headRows = 50

// RowScore says how much a row looks like the header that is wanted; 0 is not at all.
type RowScore func(Row) int

// BestRow returns the first of the top rows with the highest score.
func (s *Sheet) BestRow(score RowScore) (at, points int) {
	for i, row := range s.Rows[:min(len(s.Rows), headRows)] {
		if p := score(row); p > points {
			at, points = i, p
		}
	}
	return at, points
}

// TrimCell also removes the invisible characters that come with pasted text.
func TrimCell(text string) string {
	return strings.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\u200e' || r == '\u200f'
	})
}

const (
	// maxSheetCells keeps a table to about half a gigabyte, and holds a matrix of 4,000 customers.
	maxSheetCells = 1 << 24
	// maxSheetRows and maxSheetColumns are the size of a sheet in Excel.
	maxSheetRows, maxSheetColumns = 1 << 20, 1 << 14
	maxWorkbookSheets             = 1_000
	// MaxHeadings is how many cells of a row are looked at to tell whether it is the header.
	MaxHeadings = 500
	// HarmlessPartBytes is the size above which a part of a workbook may unpack to at most
	// maxPackingRatio times its packed size. Real sheets stay below 50, as each cell has its own name.
	HarmlessPartBytes, maxPackingRatio = 8 << 20, 100
)
