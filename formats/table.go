package formats

import (
	"slices"
	"strings"
)

// table is a sheet with a header, whose columns are found by their headings.
type table struct {
	*sheet
	fields *tableFields
	header sheetRow
	body   []sheetRow
	// columns has the fields that the header names, and filled the columns that hold any value.
	columns map[string]*tableColumn
	filled  map[int32]bool
}

type tableColumn struct {
	headingMatch
	heading sheetCell
	style   numberStyle
}

// table finds the header among the top rows. Where no row names a field it is the first.
func (s *sheet) table(fields *tableFields) *table {
	t := &table{sheet: s, fields: fields, columns: map[string]*tableColumn{}, filled: map[int32]bool{}}
	if len(s.rows) == 0 {
		s.failf(0, "", "the table is empty")
		return t
	}
	at, _ := s.bestRow(fields.score)
	t.header = s.rows[at]
	// Joined files and printed pages repeat the header.
	t.body = slices.DeleteFunc(slices.Clone(s.rows[at+1:]), func(row sheetRow) bool { return slices.Equal(row.cells, t.header.cells) })
	t.checkWidths()
	for _, row := range t.body {
		for _, cell := range row.cells {
			t.filled[cell.column] = true
		}
	}
	t.matchColumns()
	t.takeUnitsRow()
	t.observeNumbers()
	return t
}

// checkWidths finds the separator that should have been in quotes, which shifts the cells after it.
// Where the last column may be empty, all that shows of the shift is one more empty field.
func (t *table) checkWidths() {
	if t.separator == 0 {
		return
	}
	lastMayBeEmpty := slices.ContainsFunc(t.body[min(1, len(t.body)):], func(row sheetRow) bool {
		return row.width == t.header.width && row.at(int32(row.width)).text == ""
	})
	for _, row := range t.body {
		if row.width <= t.header.width || isComment(row) {
			continue
		}
		if int(row.cells[len(row.cells)-1].column) > t.header.width || t.separator == ',' && lastMayBeEmpty && hasSplitNumber(row) {
			t.failTooWide(row, t.header.width)
		}
	}
}

func (s *sheet) failTooWide(row sheetRow, headerWidth int) {
	s.failAt(row, row.cells[len(row.cells)-1].column, "", "the row has %d fields and the header %d; a value with %q in it needs quotes around it",
		row.width, headerWidth, string(s.separator))
}

func isComment(row sheetRow) bool {
	first := row.cells[0].text
	return first == "#" || strings.HasPrefix(first, "# ") || len(row.cells) == 1 && strings.HasPrefix(first, "#")
}

// hasSplitNumber reports whether two neighbours could be the halves of 1,200 or 7,5.
func hasSplitNumber(row sheetRow) bool {
	for i, cell := range row.cells[1:] {
		if whole, _, _ := strings.Cut(cell.text, "."); isDigits(whole) && isDigits(row.cells[i].text) {
			return true
		}
	}
	return false
}

func (t *table) matchColumns() {
	var candidates []*tableColumn
	for _, heading := range t.header.cells {
		if found, ok := t.fields.match(heading.text); ok {
			candidates = append(candidates, &tableColumn{headingMatch: found, heading: heading, style: numberStyle{field: found.name}})
		}
	}
	for _, c := range candidates {
		best := t.columns[c.name]
		if best == nil || t.hasValues(c) && !t.hasValues(best) || t.hasValues(c) == t.hasValues(best) && c.rank < best.rank {
			t.columns[c.name] = c
		}
	}
	for _, c := range candidates {
		best := t.columns[c.name]
		if rivals := c.rank == best.rank || c.kind != textField && best.rank > 0; c != best && rivals && t.hasValues(c) {
			t.failAt(t.header, c.heading.column, "", "both %s and %s in column %s could be the column %q; give just one of them that name",
				quote(c.heading.text), quote(best.heading.text), columnName(best.heading.column), c.name)
		}
	}
}

func (t *table) hasValues(c *tableColumn) bool { return c != nil && t.filled[c.heading.column] }

// takeUnitsRow joins to the header a row below it that has only units for the numbers, or dashes.
func (t *table) takeUnitsRow() {
	if len(t.body) == 0 {
		return
	}
	units := map[*tableColumn]string{}
	for _, c := range t.columns {
		cell := t.body[0].at(c.heading.column)
		if _, only := unitsIn(cell.text); only && c.kind != textField {
			units[c] = cell.text
		} else if cell.text == "-" {
			units[c] = ""
		} else if cell.text != "" && cell.kind != mergedCell {
			return
		}
	}
	for c, text := range units {
		c.unit += " " + text
	}
	if len(units) > 0 {
		t.body = t.body[1:]
	}
}

func (t *table) observeNumbers() {
	for _, c := range t.columns {
		if c.kind == textField {
			continue
		}
		for _, row := range t.body {
			c.style.observe(row.at(c.heading.column))
		}
	}
	t.assume(t.provenMarks())
}

// provenMarks returns the decimal marks that the table's numbers prove. Degrees with a point prove
// nothing among semicolons: they are pasted from maps, whatever the writer's habit.
func (t *table) provenMarks() (marks decimalMarks) {
	for _, c := range t.columns {
		if c.kind == degreesField && t.separator != ',' {
			marks |= c.style.own &^ decimalPoint
		} else {
			marks |= c.style.own
		}
	}
	return marks
}

// assume gives the columns the marks to go by where their own numbers prove none.
func (t *table) assume(marks decimalMarks) {
	for _, c := range t.columns {
		c.style.around = marks
	}
}

// need fails unless the header names all the fields.
func (t *table) need(what string, fields ...string) {
	for _, field := range fields {
		if t.columns[field] != nil {
			continue
		}
		var headings []string
		for _, heading := range t.header.cells {
			headings = append(headings, quote(heading.text))
		}
		t.failf(t.header.number, "", "a table of %s needs a column %q; the headings are %s", what, field, listed(headings))
	}
}

// cell returns an empty cell where the table lacks the field.
func (t *table) cell(row sheetRow, field string) sheetCell {
	if c := t.columns[field]; c != nil {
		return row.at(c.heading.column)
	}
	return sheetCell{}
}

// label returns an id or a name, as it was typed.
func (t *table) label(row sheetRow, field string) string {
	return strings.Clone(t.textOf(row, t.cell(row, field), field))
}

// blankWords are what people and programs write for no value.
var blankWords = []string{"", "-", "--", "–", "—", "na", "n/a", "n.a.", "nan", "<na>", "null", "none", `\n`}

func isBlank(cell sheetCell) bool {
	return cell.kind == textCell && len(cell.text) <= len("none") && slices.Contains(blankWords, strings.ToLower(cell.text))
}

// has reports whether a row has a value for a field.
func (t *table) has(row sheetRow, field string) bool { return !isBlank(t.cell(row, field)) }

// value parses a field that the table has, with a parser such as number or amount.
func (t *table) value(row sheetRow, field string, parse func(line, string) float64) float64 {
	return t.numberAt(row, t.cell(row, field), &t.columns[field].style, parse)
}

// whole parses a count, in a field that the table has.
func (t *table) whole(row sheetRow, field string) int {
	return int(t.value(row, field, func(word line, field string) float64 { return float64(t.count(word, field, maxCount)) }))
}
