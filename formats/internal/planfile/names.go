package planfile

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// spreadsheetDigits is how many digits of a number a spreadsheet keeps.
const spreadsheetDigits = 15

// retyped returns the same key for a name and for what a spreadsheet makes of it on opening a CSV file:
// 007 and 7, 1.50 and 1,5, 1e3 and 1.00E+03, true and TRUE, =a and the guarded '=a.
func retyped(name string) string {
	name = strings.Map(func(r rune) rune {
		if r == '\'' || unicode.IsControl(r) && !unicode.IsSpace(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(name))
	name = sheet.TrimCell(strings.Join(strings.Fields(name), " "))
	number, err := strconv.ParseFloat(strings.Replace(name, ",", ".", 1), 64)
	if err != nil || !source.IsDecimal(name) || math.IsInf(number, 0) || math.IsNaN(number) {
		return name
	}
	return strconv.FormatFloat(number, 'g', spreadsheetDigits, 64)
}

// retypedIndex finds a name as it is written, or else as a spreadsheet has retyped it.
type retypedIndex struct {
	exact nameIndex
	alike map[string][]string
}

func newRetypedIndex() retypedIndex { return retypedIndex{nameIndex{}, map[string][]string{}} }

func (index retypedIndex) add(name string, number int) {
	index.exact.add(name, number)
	if _, taken := index.exact[sheet.TrimCell(name)]; !taken {
		index.exact[sheet.TrimCell(name)] = number
	}
	index.alike[retyped(name)] = append(index.alike[retyped(name)], name)
}

// findIn looks up a cell of a table, and fails where it could be either of two names.
func (index retypedIndex) findIn(t *sheet.Table, row sheet.Row, field, name string) (int, bool) {
	if number, ok := index.exact.find(name); ok && name != "" {
		return number, true
	} else if name == "" || name == "depot" && field == "id" { // as it is written, also beside a customer "Depot"
		return 0, false
	}
	alike := index.alike[retyped(name)]
	if len(alike) == 0 {
		return 0, false
	}
	if len(alike) > 1 {
		t.FailAt(row, t.Cell(row, field).Column, field, "%s could be %s or %s; a spreadsheet may have changed it, which it does not in an .xlsx file",
			source.Quote(name), source.Quote(alike[0]), source.Quote(alike[1]))
	}
	return index.exact.find(alike[0])
}

// nameIndex finds a name as it is written, or else with its accents composed another way.
type nameIndex map[string]int

func (index nameIndex) add(name string, number int) {
	index[name] = number
	if _, taken := index[norm.NFC.String(name)]; !taken {
		index[norm.NFC.String(name)] = number
	}
}

func (index nameIndex) find(name string) (int, bool) {
	number, ok := index[name]
	if !ok {
		number, ok = index[norm.NFC.String(name)]
	}
	return number, ok
}
