// Package spreadsheet writes tables for spreadsheets, such that a user's text stays text.
package spreadsheet

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/fleetbound/fleetbound/vrp"
)

// Table is a row of headings with rows under it.
type Table struct {
	// Name is that of its sheet in a workbook.
	Name     string
	Headings []string
	// Rows may be walked through more than once.
	Rows iter.Seq[Row]
}

// Row has cells that are each a string, an int, a float64, a Figure, or nil where empty.
type Row []any

// Figure is a computed number, of which a workbook holds all decimals and shows two.
type Figure float64

// WriteText writes a table as CSV with the given separator.
func WriteText(w io.Writer, table Table, separator rune) error {
	buffered := bufio.NewWriter(w)
	if !table.allTexts(isASCII) { // without the mark, Excel reads UTF-8 as the system's code page
		_, _ = buffered.WriteString("\ufeff") // Flush reports it
	}
	for row := range table.all {
		fields := make([]string, len(row))
		for at, cell := range row {
			if text, ok := cell.(string); ok {
				fields[at] = quoted(guard(text))
			} else {
				fields[at] = Spell(cell)
			}
		}
		if _, err := buffered.WriteString(strings.Join(fields, string(separator)) + "\n"); err != nil {
			return err
		}
	}
	return buffered.Flush()
}

// quoted also protects the separators of other kinds of CSV, which encoding/csv cannot be told to.
// LibreOffice offers to split at all of them at once.
func quoted(text string) string {
	if !strings.ContainsAny(text, ",;\t\"\r\n") && text == strings.TrimSpace(text) {
		return text
	}
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}

// all yields the headings and then the rows.
func (t Table) all(yield func(Row) bool) {
	headings := make(Row, len(t.Headings))
	for at, heading := range t.Headings {
		headings[at] = heading
	}
	if yield(headings) {
		t.Rows(yield)
	}
}

// allTexts reports whether every text in the table passes a test.
func (t Table) allTexts(passes func(string) bool) bool {
	for row := range t.all {
		for _, cell := range row {
			if text, ok := cell.(string); ok && !passes(text) {
				return false
			}
		}
	}
	return true
}

func isASCII(text string) bool { return utf8.RuneCountInString(text) == len(text) }

// formulaStart is where a spreadsheet could begin a formula. Where its own separator is the
// semicolon, it splits a line of commas at that and at line breaks, whatever the quotes.
var formulaStart = regexp.MustCompile(`(^|[;\r\n]"*)( *)('*[-=+@])`)

// guard puts an apostrophe before what a spreadsheet would run as a formula. A text that looks
// guarded already gets another, so that a reader can always take one off.
func guard(text string) string {
	if strings.IndexAny(strings.TrimLeft(text, "'"), "\t\r\n") == 0 {
		text = "'" + text
	}
	return formulaStart.ReplaceAllString(text, "$1$2'$3")
}

// Spell returns a cell as text. It writes a number in full and without an exponent.
func Spell(cell any) string {
	switch value := cell.(type) {
	case nil:
		return ""
	case Figure:
		return Spell(float64(value))
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return fmt.Sprint(cell)
}

// PositionHeadings names the columns of an instance's coordinates, if it has any.
func PositionHeadings(in *vrp.Instance) []string {
	return map[vrp.Coordinates][]string{vrp.Planar: {"x", "y"}, vrp.Geographic: {"lat", "lon"}}[in.Coordinates]
}

// Position gives a place's cells under PositionHeadings.
func Position(in *vrp.Instance, place int) Row {
	switch point := in.Point(place); in.Coordinates {
	case vrp.Planar:
		return Row{point.X, point.Y}
	case vrp.Geographic:
		return Row{point.Y, point.X}
	}
	return nil
}

// Optional gives an empty cell for a value that is not set.
func Optional[T any](value *T) any {
	if value == nil {
		return nil
	}
	return *value
}
