package formats

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// sheet is a CSV file or one sheet of a workbook, without its empty rows and cells.
type sheet struct {
	*source
	rows []sheetRow
	// separator is 0 in a workbook.
	separator rune
	// cells and textBytes count what the rows hold, for the limits.
	cells, textBytes int
	// assumedPoint is set once the user is warned of how "1.234" is read.
	assumedPoint bool
}

type sheetRow struct {
	// number is the row of a workbook or the line of a text, from 1.
	number int
	// cells are in the order of their columns.
	cells []sheetCell
	// width counts the fields of a CSV line, the empty ones too.
	width  int
	hidden bool
}

type sheetCell struct {
	text string
	// column counts from 1, and is 0 for a column that the table lacks.
	column int32
	kind   cellKind
}

// cellKind is what a workbook says of a cell. In CSV all is text.
type cellKind uint8

const (
	textCell cellKind = iota
	// numberCell has a decimal point and no thousands separator, whatever the sheet shows.
	numberCell
	dateCell
	errorCell
	uncalculatedCell
	mergedCell
)

// cellFaults say why a kind of cell has no value to rely on.
var cellFaults = map[cellKind]string{
	dateCell:         "the cell holds a date or a time of day; format it as a number or as text, and type the value again",
	errorCell:        "the cell's formula ends in an error",
	uncalculatedCell: "the cell's formula has never been calculated; open the workbook in a spreadsheet program and save it",
	mergedCell:       "the cell is merged with the one above it; give each row its own value",
}

// find returns the place in cells that a column has or would have.
func (r sheetRow) find(column int32) (at int, found bool) {
	return slices.BinarySearchFunc(r.cells, column, func(c sheetCell, column int32) int { return cmp.Compare(c.column, column) })
}

// at returns the cell in a column, which may be empty.
func (r sheetRow) at(column int32) sheetCell {
	if at, found := r.find(column); found {
		return r.cells[at]
	}
	return sheetCell{column: column}
}

// add appends a row unless it is empty.
func (s *sheet) add(row sheetRow) {
	for _, cell := range row.cells {
		s.textBytes += len(cell.text)
	}
	switch s.cells += len(row.cells); {
	case len(row.cells) == 0:
	case s.cells > maxSheetCells:
		s.failf(row.number, "", "the table has more than the limit of %d cells", maxSheetCells)
	case s.textBytes > MaxFileBytes:
		s.failf(row.number, "", "the table has more than the limit of %d MiB of text", MaxFileBytes>>20)
	default:
		s.rows = append(s.rows, row)
	}
}

// failAt is failf for one cell.
func (s *sheet) failAt(row sheetRow, column int32, field, format string, args ...any) {
	s.column = column
	s.failf(row.number, field, format, args...)
	s.column = 0
}

// textOf returns a cell's text, and fails if the cell has no value to rely on.
func (s *sheet) textOf(row sheetRow, cell sheetCell, field string) string {
	if cell.kind > numberCell {
		s.failAt(row, cell.column, field, "%s", cellFaults[cell.kind])
	}
	return cell.text
}

// headRows is how far down a header may be, below titles and notes.
const headRows = 50

// rowScore says how much a row looks like the header that is wanted; 0 is not at all.
type rowScore func(sheetRow) int

// bestRow returns the first of the top rows with the highest score.
func (s *sheet) bestRow(score rowScore) (at, points int) {
	for i, row := range s.rows[:min(len(s.rows), headRows)] {
		if p := score(row); p > points {
			at, points = i, p
		}
	}
	return at, points
}

// trimCell also removes the invisible characters that come with pasted text.
func trimCell(text string) string {
	return strings.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\u200e' || r == '\u200f'
	})
}

const columnLetters = 26

// columnName gives A for 1 and AA for 27.
func columnName(column int32) string {
	name := ""
	for ; column > 0; column = (column - 1) / columnLetters {
		name = string('A'+(column-1)%columnLetters) + name
	}
	return name
}

func cellName(row int, column int32) string { return columnName(column) + strconv.Itoa(row) }

// listed joins the first few items for a message.
func listed(items []string) string {
	const shown = 8
	if len(items) > shown {
		return strings.Join(items[:shown], ", ") + " and " + strconv.Itoa(len(items)-shown) + " more"
	}
	return strings.Join(items, ", ")
}
