package source

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// Error has the fields of formats.Error, which documents them.
type Error struct {
	File, Sheet                  string
	Line                         int
	Cell, Field, Customer, Cause string
	Err                          error
}

// Error gives "file:line: field (customer "id"): cause", without control characters. For a table it
// also names the sheet and the cell.
func (e *Error) Error() string {
	message := e.File + e.place()
	if e.Field != "" {
		message += ": " + Shorten(e.Field)
	}
	if e.Customer != "" {
		message += " (customer " + Quote(e.Customer) + ")"
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return unicode.ReplacementChar
	}, message+": "+e.Cause)
}

func (e *Error) place() string {
	switch sheet, line := ": sheet "+Quote(e.Sheet), strconv.Itoa(e.Line); {
	case e.Sheet != "" && e.Cell != "":
		return sheet + ", cell " + e.Cell
	case e.Sheet != "" && e.Line > 0:
		return sheet + ", row " + line
	case e.Sheet != "":
		return sheet
	case e.Cell != "":
		return ":" + line + ": cell " + e.Cell
	case e.Line > 0:
		return ":" + line
	}
	return ""
}

// Shorten cuts a user's text to a length that suits a message.
func Shorten(text string) string {
	if short := fmt.Sprintf("%.60s", text); len(short) < len(text) {
		return short + "…"
	}
	return text
}

// Quote shortens and quotes a user's text for a message.
func Quote(text string) string { return strconv.Quote(Shorten(text)) }

// Nearest returns the known name with the fewest edits from a name, whatever their case.
func Nearest(name string, known []string) string {
	name = strings.ToLower(Shorten(name))
	best, fewest := "", 0
	for _, candidate := range known {
		edits := levenshtein.ComputeDistance(name, strings.ToLower(Shorten(candidate)))
		if best == "" || edits < fewest {
			best, fewest = candidate, edits
		}
	}
	return best
}

// ListSome joins the first few items for a message.
func ListSome(items []string) string {
	const shown = 8
	if len(items) > shown {
		return strings.Join(items[:shown], ", ") + " and " + strconv.Itoa(len(items)-shown) + " more"
	}
	return strings.Join(items, ", ")
}

// ColumnLetters is the base in which a spreadsheet numbers its columns.
const ColumnLetters = 26

// ColumnName gives A for 1 and AA for 27.
func ColumnName(column int32) string {
	name := ""
	for ; column > 0; column = (column - 1) / ColumnLetters {
		name = string('A'+(column-1)%ColumnLetters) + name
	}
	return name
}

// CellName gives a name such as D5.
func CellName(row int, column int32) string { return ColumnName(column) + strconv.Itoa(row) }
