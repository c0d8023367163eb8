package spreadsheet

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// The numbers of Excel's built-in formats.
const (
	twoDecimals = 2
	// asText also keeps what is typed into the cell later from becoming a number or a formula.
	asText = 49
)

// A column is as wide as the texts in its first rows, within limits, in characters.
const (
	measuredRows = 200
	leastWidth   = 10
	mostWidth    = 40
	margin       = 2
)

// WriteWorkbook writes the tables as the sheets of an .xlsx file. No cell is a formula.
func WriteWorkbook(w io.Writer, tables ...Table) (err error) {
	book := workbook{File: excelize.NewFile()}
	defer func() { err = errors.Join(err, book.Close()) }()
	if err := errors.Join(book.addStyles(), book.SetDocProps(&excelize.DocProperties{Creator: "fleetbound"}),
		book.SetSheetName(book.GetSheetName(0), tables[0].Name)); err != nil {
		return err
	}
	for _, table := range tables {
		if err := book.add(table); err != nil {
			return err
		}
	}
	return book.Write(w)
}

// FitsCells reports whether a workbook would keep each of the table's texts whole.
func (t Table) FitsCells() bool {
	return t.allTexts(func(text string) bool { return len(utf16.Encode([]rune(escaped(text)))) <= excelize.TotalCellChars })
}

type workbook struct {
	*excelize.File
	headingStyle, textStyle, figureStyle int
}

func (b *workbook) addStyles() error {
	var errs [3]error
	b.headingStyle, errs[0] = b.NewStyle(&excelize.Style{NumFmt: asText, Font: &excelize.Font{Bold: true}})
	b.textStyle, errs[1] = b.NewStyle(&excelize.Style{NumFmt: asText})
	b.figureStyle, errs[2] = b.NewStyle(&excelize.Style{NumFmt: twoDecimals})
	return errors.Join(errs[:]...)
}

// add does not use excelize's stream, which cuts every number to 15 digits.
func (b *workbook) add(table Table) error {
	if _, err := b.NewSheet(table.Name); err != nil {
		return err
	}
	for at, width := range table.widths() {
		column, err := excelize.ColumnNumberToName(at + 1)
		if err = cmp.Or(err, b.SetColWidth(table.Name, column, column, float64(width))); err != nil {
			return err
		}
	}
	number := 0
	for row := range table.all {
		number++
		for at, value := range row {
			cell, err := excelize.CoordinatesToCellName(at+1, number)
			if err = cmp.Or(err, b.set(table.Name, cell, value, number == 1)); err != nil {
				return err
			}
		}
	}
	return b.SetPanes(table.Name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
}

func (b *workbook) set(sheet, cell string, value any, isHeading bool) error {
	switch value := value.(type) {
	case nil:
		return nil
	case string:
		style := b.textStyle
		if isHeading {
			style = b.headingStyle
		}
		return cmp.Or(b.SetCellStr(sheet, cell, escaped(value)), b.SetCellStyle(sheet, cell, cell, style))
	case Figure:
		return cmp.Or(b.set(sheet, cell, float64(value), false), b.SetCellStyle(sheet, cell, cell, b.figureStyle))
	case float64:
		_, decimals, _ := strings.Cut(Spell(value), ".")
		return b.SetCellFloat(sheet, cell, value, len(decimals), 64)
	default:
		return b.SetCellValue(sheet, cell, value)
	}
}

// needsEscape is a character that XML cannot hold, or the start of what would pass for an escape.
var needsEscape = regexp.MustCompile(`[\x00-\x08\x0b\x0c\x0e-\x1f\x{fffe}\x{ffff}]|_x[[:xdigit:]]{4}`)

// escaped does what excelize leaves undone for shared strings. Its digits are in lower case,
// since excelize files each string under an escape of its own, and would mix the two up.
func escaped(text string) string {
	return needsEscape.ReplaceAllStringFunc(text, func(found string) string {
		first, size := utf8.DecodeRuneInString(found)
		return fmt.Sprintf("_x%04x_%s", first, found[size:])
	})
}

func (t Table) widths() []int {
	widths, measured := make([]int, len(t.Headings)), 0
	for row := range t.all {
		for at, cell := range row {
			text, _ := cell.(string)
			widths[at] = min(max(widths[at], leastWidth, utf8.RuneCountInString(text)+margin), mostWidth)
		}
		if measured++; measured == measuredRows {
			break
		}
	}
	return widths
}
