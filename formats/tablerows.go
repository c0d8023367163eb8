package formats

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	totalsLabel = regexp.MustCompile(`^(grand|sub)?(totals?|sum|summe|gesamt|totaal|totale|suma|somme)(demand|load|weight|fleet|capacity)?$`)
	// rowCount is how a database's export ends.
	rowCount = regexp.MustCompile(`^\(\d+ rows?( affected)?\)$`)
)

func isTotalsLabel(cell sheetCell) bool { return totalsLabel.MatchString(squash(cell.text)) }

// records returns the body without totals and notes, of which it warns. isTotal is shown every
// other row, in order.
func (t *table) records(limit int, what string, isTotal func(sheetRow) bool) []sheetRow {
	var (
		records []sheetRow
		skipped []string
	)
	footer := t.footerStart()
	for i, row := range t.body {
		if i >= footer || isComment(row) || !t.hasAnyField(row) || isTotal(row) {
			skipped = append(skipped, strconv.Itoa(row.number)+" ("+shorten(row.cells[0].text)+")")
		} else if records = append(records, row); len(records) > limit {
			t.failf(row.number, "", "more than the limit of %d rows of %s", limit, what)
			return nil
		}
	}
	if len(records) == 0 {
		t.failf(t.header.number, "", "there are no %s below the header", what)
	}
	if skipped != nil {
		t.warnf(0, "", "rows skipped as totals or notes: %s", listed(skipped))
	}
	warnOfHidden(t, records)
	return records
}

func (t *table) hasAnyField(row sheetRow) bool {
	for field := range t.columns {
		if t.cell(row, field).text != "" {
			return true
		}
	}
	return false
}

// footerStart finds the remarks below the table: rows of one cell each, after an empty row. Without
// the empty row such a cell may be a record that was left unfinished, which must not be lost.
func (t *table) footerStart() int {
	start := len(t.body)
	for i := len(t.body) - 1; i > 0 && len(t.body[i].cells) == 1; i-- {
		text := t.body[i].cells[0].text
		if !strings.ContainsAny(text, " :") {
			break
		}
		if t.body[i].number > t.body[i-1].number+1 || rowCount.MatchString(text) {
			start = i
		}
	}
	return start
}

// columnSum follows a column down the table, to know its totals and subtotals.
type columnSum struct{ all, sinceTotal float64 }

func (s *columnSum) add(value float64) { s.all, s.sinceTotal = s.all+value, s.sinceTotal+value }

// isShownBy tries both readings of a cell.
func (s *columnSum) isShownBy(cell sheetCell) bool {
	// A total is often shown with fewer decimals than it has.
	const tolerance = 1e-3
	n := parseWritten(cell.text)
	return slices.ContainsFunc([]string{n.byPoint, n.byComma}, func(text string) bool {
		value, err := strconv.ParseFloat(text, 64)
		return err == nil && min(math.Abs(value-s.all), math.Abs(value-s.sinceTotal)) <= tolerance*math.Abs(value)
	})
}

// customerTotals returns the test for a row of totals. The label is not enough, since a customer
// may be called Total: the row must also lack a position, or hold the sums of the rows above.
func customerTotals(t *table, position []string) func(sheetRow) bool {
	sums := map[string]*columnSum{"demand": {}}
	for _, field := range position {
		sums[field] = &columnSum{}
	}
	return func(row sheetRow) bool {
		labelled := isTotalsLabel(row.cells[0]) || isTotalsLabel(t.cell(row, "id"))
		unnamed := t.columns["id"] != nil && t.cell(row, "id").text == ""
		placed := slices.ContainsFunc(position, func(field string) bool { return t.has(row, field) })
		if labelled || unnamed {
			summed := sums["demand"].all > 0
			for field, sum := range sums {
				summed = summed && (sum.isShownBy(t.cell(row, field)) || field != "demand" && !placed)
			}
			if summed || labelled && !placed && (position != nil || unnamed || !t.has(row, "demand")) {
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
func (t *table) peek(row sheetRow, field string) float64 {
	if !t.has(row, field) {
		return 0
	}
	scratch, style := sheet{source: &source{}, separator: t.separator}, t.columns[field].style
	style.ledger = nil
	return scratch.numberAt(row, t.cell(row, field), &style, scratch.number)
}
