package tables

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

var (
	totalsLabel = regexp.MustCompile(`^(grand|sub|sous|zwischen|gesamt|teil|eind)?(totals?|totaux|sum|summe|gesamt|ergebnis|totaal|totale|totali|suma|soma|somme)(demand|load|weight|fleet|capacity|general|generale|geral)?$`)
	// rowCount is how a database's export ends.
	rowCount = regexp.MustCompile(`^\(\d+ rows?( affected)?\)$`)
)

func isTotalsLabel(cell sheet.Cell) bool { return totalsLabel.MatchString(sheet.Normalise(cell.Text)) }

// hasTotalsWord holds also for the likes of "North total".
func hasTotalsWord(cell sheet.Cell) bool {
	return cell.Kind == sheet.TextCell && strings.ContainsAny(cell.Text, "tTsS") && slices.ContainsFunc(sheet.HeadingWords(cell.Text), totalsLabel.MatchString)
}

// records returns the body without totals and notes, of which it warns. isTotal is shown every
// other row, in order.
func (t *table) records(limit int, what string, isTotal func(sheet.Row) bool) []sheet.Row {
	var records []sheet.Row
	var skipped, hidden []string
	footer, groups := t.footerStart(), t.groupTitles()
	for i, row := range t.Body {
		unmerged := row // as a total's label may reach over other columns
		if unmerged.Spans = nil; i >= footer || groups[i] || sheet.IsComment(row) || !t.hasAnyField(unmerged) || isTotal(unmerged) {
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

// groupTitles finds the rows of one cell that head a group of rows. Such a cell is merged across the table, or else the table starts
// with one and each follows a gap or a total. Any other may be a record that was left unfinished.
func (t *table) groupTitles() map[int]bool {
	titles, startsWithOne := map[int]bool{}, len(t.Body) > 2 && slices.ContainsFunc(t.Body[:2], func(row sheet.Row) bool { return len(row.Cells) == 1 })
	for i, row := range t.Body {
		startsGroup := i < 2 || row.Number > t.Body[i-1].Number+1 || slices.ContainsFunc(t.Body[i-1].Cells[:1], hasTotalsWord) || hasTotalsWord(t.Cell(t.Body[i-1], t.labelField()))
		if len(row.Cells) == 1 && (row.Spans != nil || startsWithOne && startsGroup && i+1 < len(t.Body) && !sheet.IsNumber(row.Cells[0])) {
			titles[i] = true
		}
	}
	// One alone is no grouping.
	if len(titles) == 1 {
		maps.DeleteFunc(titles, func(i int, _ bool) bool { return t.Body[i].Spans == nil })
	}
	return titles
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
type columnSum struct {
	all, sinceTotal float64
	// rows counts those since the last total that have a value.
	rows int
}

func (s *columnSum) add(value float64) {
	if s.all, s.sinceTotal = s.all+value, s.sinceTotal+value; value != 0 {
		s.rows++
	}
}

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
	load := "demand"
	if t.Columns[load] == nil {
		load = "pickup"
	}
	sums := map[string]*columnSum{load: {}}
	for _, field := range position {
		sums[field] = &columnSum{}
	}
	return func(row sheet.Row) bool {
		labelled := isTotalsLabel(row.Cells[0]) || isTotalsLabel(t.Cell(row, "id"))
		unnamed := t.Columns["id"] != nil && t.Cell(row, "id").Text == ""
		placed := t.isPlaced(row, position)
		if labelled || unnamed || !placed && (position != nil && sums[load].rows > 1 || slices.ContainsFunc(row.Cells, hasTotalsWord)) {
			labelled = labelled || position != nil && slices.ContainsFunc(row.Cells, hasTotalsWord) && (unnamed || hasTotalsWord(t.Cell(row, "id")))
			summed := sums[load].all > 0
			for field, sum := range sums {
				summed = summed && (sum.isShownBy(t.Cell(row, field)) || field != load && !placed)
			}
			if summed || labelled && !placed && (position != nil || unnamed || !t.Has(row, load)) {
				for _, sum := range sums {
					sum.sinceTotal, sum.rows = 0, 0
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
