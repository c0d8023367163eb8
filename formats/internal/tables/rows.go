package tables

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

var (
	totalsLabel = regexp.MustCompile(`^(grand|sub)?(totals?|sum|summe|gesamt|totaal|totale|suma|somme)(demand|load|weight|fleet|capacity)?$`)
	// rowCount is how a database's export ends.
	rowCount = regexp.MustCompile(`^\(\d+ rows?( affected)?\)$`)
)

func isTotalsLabel(cell sheet.Cell) bool { return totalsLabel.MatchString(sheet.Normalise(cell.Text)) }

// records returns the body without totals and notes, of which it warns. isTotal is shown every
// other row, in order.
func (t *table) records(limit int, what string, isTotal func(sheet.Row) bool) []sheet.Row {
	var records []sheet.Row
	var skipped, hidden []string
	footer := t.footerStart()
	for i, row := range t.Body {
		if i >= footer || sheet.IsComment(row) || !t.hasAnyField(row) || isTotal(row) {
			skipped = append(skipped, strconv.Itoa(row.Number)+" ("+source.Shorten(row.Cells[0].Text)+")")
		} else if records = append(records, row); len(records) > limit {
			t.Failf(row.Number, "", "more than the limit of %d rows of %s", limit, what)
			return nil
		} else if row.Hidden {
			hidden = append(hidden, strconv.Itoa(row.Number))
		}
	}
	if len(records) == 0 {
		t.Failf(t.Header.Number, "", "there are no %s below the header", what)
	}
	if skipped != nil {
		t.Warnf(0, "", "rows skipped as totals or notes: %s", source.ListSome(skipped))
	}
	if hidden != nil { // by a filter, so that their owner may think them gone
		t.Warnf(0, "", "hidden rows are read like the others: %s", source.ListSome(hidden))
	}
	return records
}

func (t *table) hasAnyField(row sheet.Row) bool {
	for field := range t.Columns {
		if t.Cell(row, field).Text != "" {
			return true
		}
	}
	return false
}

// footerStart finds the remarks below the table: rows of one cell each, after an empty row. Without
// the empty row such a cell may be a record that was left unfinished, which must not be lost.
func (t *table) footerStart() int {
	start := len(t.Body)
	for i := len(t.Body) - 1; i > 0 && len(t.Body[i].Cells) == 1; i-- {
		text := t.Body[i].Cells[0].Text
		if !strings.ContainsAny(text, " :") {
			break
		}
		if t.Body[i].Number > t.Body[i-1].Number+1 || rowCount.MatchString(text) {
			start = i
		}
	}
	return start
}

// columnSum follows a column down the table, to know its totals and subtotals.
type columnSum struct{ all, sinceTotal float64 }

func (s *columnSum) add(value float64) { s.all, s.sinceTotal = s.all+value, s.sinceTotal+value }

// isShownBy tries both readings of a cell.
func (s *columnSum) isShownBy(cell sheet.Cell) bool {
	// A total is often shown with fewer decimals than it has.
	const tolerance = 1e-3
	n := sheet.ParseWritten(cell.Text)
	return slices.ContainsFunc([]string{n.ByPoint, n.ByComma}, func(text string) bool {
		value, err := strconv.ParseFloat(text, 64)
		return err == nil && min(math.Abs(value-s.all), math.Abs(value-s.sinceTotal)) <= tolerance*math.Abs(value)
	})
}

// customerTotals returns the test for a row of totals. The label is not enough, since a customer
// may be called Total: the row must also lack a position, or hold the sums of the rows above.
func customerTotals(t *table, position []string) func(sheet.Row) bool {
	sums := map[string]*columnSum{"demand": {}}
	for _, field := range position {
		sums[field] = &columnSum{}
	}
	return func(row sheet.Row) bool {
		labelled := isTotalsLabel(row.Cells[0]) || isTotalsLabel(t.Cell(row, "id"))
		unnamed := t.Columns["id"] != nil && t.Cell(row, "id").Text == ""
		placed := slices.ContainsFunc(position, func(field string) bool { return t.Has(row, field) })
		if labelled || unnamed {
			summed := sums["demand"].all > 0
			for field, sum := range sums {
				summed = summed && (sum.isShownBy(t.Cell(row, field)) || field != "demand" && !placed)
			}
			if summed || labelled && !placed && (position != nil || unnamed || !t.Has(row, "demand")) {
				for _, sum := range sums {
					sum.sinceTotal = 0
				}
				return true
			}
		}
		for field, sum := range sums {
			sum.add(t.peek(row, field))
		}
		return false
	}
}

// peek returns a cell's number, or 0, and leaves any fault for the reading proper.
func (t *table) peek(row sheet.Row, field string) float64 {
	if !t.Has(row, field) {
		return 0
	}
	scratch, style := sheet.Sheet{File: &source.File{}, Separator: t.Separator}, t.Columns[field].Style
	style.Units = nil
	return scratch.NumberAt(row, t.Cell(row, field), &style, scratch.Number)
}
