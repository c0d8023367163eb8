package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// Table is a sheet with a header, whose columns are found by their headings.
type Table struct {
	*Sheet
	Fields *Fields
	// Above has the titles and notes over the header.
	Above  []Row
	Header Row
	Body   []Row
	// Columns has the fields that the header names, and Filled the columns that hold any value.
	Columns map[string]*Column
	Filled  map[int32]bool
	// width is the last column in use.
	width int32
}

// Column is a column whose heading names a field.
type Column struct {
	HeadingMatch
	Heading Cell
	Style   NumberStyle
}

// NewTable finds the header among the top rows, and the fields' columns. Where no row names a field it is the first.
func NewTable(s *Sheet, fields *Fields) *Table {
	t := FindTable(s, fields, fields.Score, nil)
	for _, heading := range t.Header.Cells {
		if found, ok := fields.Match(heading.Text); ok {
			if best, other := t.Offer(found, heading); other != nil && (best.Rank == other.Rank || best.Kind != TextField && best.Rank > 0) {
				t.FailAt(t.Header, heading.Column, "", "%s; give just one of them that name", Rivalry(best, other))
			}
		}
	}
	t.ObserveNumbers()
	return t
}

// FindTable is NewTable for a caller that offers the columns itself.
func FindTable(s *Sheet, fields *Fields, score RowScore, join JoinHeadings) *Table {
	t := &Table{Sheet: s, Fields: fields, Columns: map[string]*Column{}, Filled: map[int32]bool{}}
	if len(s.Rows) == 0 {
		s.Failf(0, "", "the table is empty")
		return t
	}
	header, first, last := s.findHeader(score, join)
	// Joined files and printed pages repeat the header.
	t.Above, t.Header, t.Body = s.Rows[:first], header, slices.DeleteFunc(slices.Clone(s.Rows[last+1:]), func(row Row) bool {
		return slices.Equal(row.Cells, s.Rows[first].Cells) || slices.Equal(row.Cells, s.Rows[last].Cells)
	})
	t.checkWidths()
	for _, row := range s.Rows {
		t.width = max(t.width, row.Cells[len(row.Cells)-1].Column)
	}
	t.Refill()
	return t
}

// Refill works out Filled from the body.
func (t *Table) Refill() {
	clear(t.Filled)
	for _, row := range t.Body {
		for _, cell := range row.Cells {
			t.Filled[cell.Column] = true
		}
	}
}

// checkWidths finds the separator that should have been in quotes, which shifts the cells after it.
// Where the last column may be empty, all that shows of the shift is one more empty field.
func (t *Table) checkWidths() {
	if t.Separator == 0 {
		return
	}
	lastMayBeEmpty := slices.ContainsFunc(t.Body[min(1, len(t.Body)):], func(row Row) bool {
		return row.Width == t.Header.Width && row.At(int32(row.Width)).Text == ""
	})
	for _, row := range t.Body {
		if row.Width <= t.Header.Width || IsComment(row) {
			continue
		}
		if int(row.Cells[len(row.Cells)-1].Column) > t.Header.Width || t.Separator == ',' && lastMayBeEmpty && hasSplitNumber(row) {
			t.FailTooWide(row, t.Header.Width)
		}
	}
}

// FailTooWide fails on a row with more fields than the header.
func (s *Sheet) FailTooWide(row Row, headerWidth int) {
	s.FailAt(row, row.Cells[len(row.Cells)-1].Column, "", "the row has %d fields and the header %d; a value with %q in it needs quotes around it",
		row.Width, headerWidth, string(s.Separator))
}

// IsComment reports whether a row is a "#" comment. An id such as "#7" is none.
func IsComment(row Row) bool {
	first := row.Cells[0].Text
	return first == "#" || strings.HasPrefix(first, "# ") || len(row.Cells) == 1 && strings.HasPrefix(first, "#")
}

// hasSplitNumber reports whether two neighbours could be the halves of 1,200 or 7,5.
func hasSplitNumber(row Row) bool {
	for i, cell := range row.Cells[1:] {
		if whole, _, _ := strings.Cut(cell.Text, "."); IsDigits(whole) && IsDigits(row.Cells[i].Text) {
			return true
		}
	}
	return false
}

// Offer makes a column that of its field, unless another has more values or a lower rank. It returns the field's
// column, and any other with values that is passed over.
func (t *Table) Offer(found HeadingMatch, heading Cell) (best, other *Column) {
	best, other = t.Columns[found.Name], &Column{HeadingMatch: found, Heading: heading, Style: NumberStyle{Field: found.Name}}
	if best == nil || t.HasValues(other) && !t.HasValues(best) || t.HasValues(other) == t.HasValues(best) && other.Rank < best.Rank {
		best, other = other, best
	}
	if t.Columns[found.Name] = best; !t.HasValues(other) {
		return best, nil
	}
	return best, other
}

// Rivalry words the fault of two columns for one field.
func Rivalry(best, other *Column) string {
	if other.Heading.Column < best.Heading.Column {
		best, other = other, best
	}
	return fmt.Sprintf("both %s and %s in column %s could be the column %q",
		source.Quote(other.Heading.Text), source.Quote(best.Heading.Text), source.ColumnName(best.Heading.Column), best.Name)
}

// HasValues reports whether a column, which may be nil, has any filled cell.
func (t *Table) HasValues(c *Column) bool { return c != nil && t.Filled[c.Heading.Column] }

// ObserveNumbers finds which decimal marks the columns prove.
func (t *Table) ObserveNumbers() {
	for _, c := range t.Columns {
		if c.Kind == TextField {
			continue
		}
		for _, row := range t.Body {
			c.Style.Observe(row.At(c.Heading.Column))
		}
	}
	t.Assume(t.ProvenMarks())
}

// ProvenMarks returns the decimal marks that the table's numbers prove. Degrees with a point prove
// nothing among semicolons: they are pasted from maps, whatever the writer's habit.
func (t *Table) ProvenMarks() (marks DecimalMarks) {
	for _, c := range t.Columns {
		if c.Kind == DegreesField && t.Separator != ',' {
			marks |= c.Style.Own &^ decimalPoint
		} else {
			marks |= c.Style.Own
		}
	}
	return marks
}

// Assume gives the columns the marks to go by where their own numbers prove none.
func (t *Table) Assume(marks DecimalMarks) {
	for _, c := range t.Columns {
		c.Style.Around = marks
	}
}

// Need fails unless the header names all the fields.
func (t *Table) Need(what string, fields ...string) {
	for _, field := range fields {
		if t.Columns[field] != nil {
			continue
		}
		var headings []string
		for _, heading := range t.Header.Cells {
			headings = append(headings, source.Quote(heading.Text))
		}
		t.Failf(t.Header.Number, "", "a table of %s needs a column %q; the headings are %s", what, field, source.ListSome(headings)+t.Fields.advice(field))
	}
}

// Cell returns an empty cell where the table lacks the field.
func (t *Table) Cell(row Row, field string) Cell {
	if c := t.Columns[field]; c != nil {
		return row.shownAt(c.Heading.Column)
	}
	return Cell{}
}

// Label returns an id or a name, as it was typed.
func (t *Table) Label(row Row, field string) string {
	return strings.Clone(t.TextOf(row, t.Cell(row, field), field))
}

// blankWords are what people and programs write for no value.
var blankWords = []string{"", "-", "--", "–", "—", "na", "n/a", "n.a.", "nan", "<na>", "null", "none", `\n`}

// IsBlank reports whether a cell is empty or says "no value".
func IsBlank(cell Cell) bool {
	return cell.Kind == TextCell && len(cell.Text) <= len("none") && slices.Contains(blankWords, strings.ToLower(cell.Text))
}

// Has reports whether a row has a value for a field.
func (t *Table) Has(row Row, field string) bool { return !IsBlank(t.Cell(row, field)) }

// Value parses a field that the table has, with a parser such as number or amount.
func (t *Table) Value(row Row, field string, parse func(source.Line, string) float64) float64 {
	return t.NumberAt(row, t.Cell(row, field), &t.Columns[field].Style, parse)
}

// Whole parses a count, in a field that the table has.
func (t *Table) Whole(row Row, field string) int {
	return int(t.Value(row, field, func(word source.Line, field string) float64 { return float64(t.Count(word, field, source.MaxCount)) }))
}
