package tables

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// What holds for all rows is often written once: above a table, below it, or on a sheet of settings.

// remark is a row outside any table.
type remark struct {
	sheet *sheet.Sheet
	sheet.Row
	// isSetting says that the row's sheet is meant for rules.
	isSetting bool
}

// constant is a label with its value, such as "Average speed" and "40 km/h".
type constant struct {
	label string
	value sheet.Cell
	// isSetting is that of its remark.
	isSetting bool
}

// constantFields are the fields of the fleet that a constant may give.
var constantFields = strings.Fields("speed cost_per_distance cost_per_duration fixed_cost max_duration max_distance earliest latest window max_stops max_trips reload_time")

var (
	betweenStatements = regexp.MustCompile(`\s*(\n|\||·|•|; | [-–—] |, (?:\pL))\s*`)
	labelAndValue     = regexp.MustCompile(`^(.*?\pL.*?)(?:\s*[:=]\s+|\s+)(\p{Sc}? ?-?\d.*?)\.?$`)
	fineDegrees       = regexp.MustCompile(`\d[.,]\d{4}`)
	degrees           = regexp.MustCompile(`(-?\b\d{1,3}[.,]\d+)(?: ?°? ?([NSEW])\b)?`)
)

func isValue(cell sheet.Cell) bool {
	content := contentOf(cell)
	return content != textContent && content != flagContent && content != dateContent
}

// isMeasure leaves out such as a telephone number.
func (c constant) isMeasure() bool {
	return !meaningOf(c.label).has("contact|address|date|id|number|total")
}

// constants finds a row's labels and values, in neighbouring cells or in one.
func (m remark) constants() (found []constant) {
	for at, cell := range m.Cells {
		if isValue(cell) {
			continue
		}
		if rest := m.Cells[at+1:]; len(rest) > 0 && isValue(rest[0]) {
			c := constant{strings.TrimRight(cell.Text, ": "), rest[0], m.isSetting}
			if len(rest) > 1 {
				if _, isUnit := sheet.UnitsIn(rest[1].Text); isUnit {
					c.label += " (" + rest[1].Text + ")"
				} else if contentOf(rest[0]) == clockContent && contentOf(rest[1]) == clockContent {
					c.value = sheet.Cell{Text: rest[0].Text + "-" + rest[1].Text, Column: rest[0].Column}
				}
			}
			found = append(found, c)
			continue
		}
		for statement := range strings.SplitSeq(betweenStatements.ReplaceAllStringFunc(cell.Text, cutBefore), "\x00") {
			if parts := labelAndValue.FindStringSubmatch(statement); parts != nil && isValue(sheet.Cell{Text: parts[2]}) {
				found = append(found, constant{parts[1], sheet.Cell{Text: parts[2], Column: cell.Column}, m.isSetting})
			}
		}
	}
	return found
}

// cutBefore replaces what stands between statements, and keeps the letter after a comma.
func cutBefore(between string) string {
	if letter, ok := strings.CutPrefix(strings.TrimSpace(between), ", "); ok {
		return "\x00" + letter
	}
	return "\x00"
}

// takeFooter takes from a table the block below it, if that has constants, and keeps it with the rows above the header.
func (r *reader) takeFooter(t *table) {
	const widestRemark, mostRemarks = 4, 60
	start := len(t.Body)
	for i := len(t.Body) - 1; i > 0 && len(t.Body)-i < mostRemarks && len(t.Body[i].Cells) <= widestRemark && len(t.Body[i].Cells) < len(t.Header.Cells); i-- {
		if t.Body[i].Number > t.Body[i-1].Number+1 && slices.ContainsFunc(t.Body[i:], func(row sheet.Row) bool {
			m := remark{sheet: t.Sheet, Row: row}
			return slices.ContainsFunc(m.constants(), func(c constant) bool { return fieldOf(t.Sheet, c) != "" }) ||
				m.hasDegrees() && (t.Fields == fleetFields || len(row.Cells) < 3) ||
				t.Fields == fleetFields && meaningOf(row.Cells[0].Text).has("depot") && !slices.ContainsFunc(row.Cells, isValue)
		}) {
			start = i
		}
	}
	for _, row := range slices.Concat(t.Above, t.Body[start:]) {
		t.remarks = append(t.remarks, remark{t.Sheet, row, row.Number > t.Header.Number && len(row.Cells) > 1 && !hasTotalsWord(row.Cells[0])})
	}
	t.Body = t.Body[:start]
	t.Refill()
}

// fieldOf returns the field that a constant gives, or "". A title such as "Daily sales 1,200 €" gives none.
func fieldOf(s *sheet.Sheet, c constant) string {
	m, content := meaningOf(c.label), contentOf(c.value)
	m.concepts = append(m.concepts, unitConcepts(s.UnitsOf(c.value))...)
	if m.has("total") || m.has("$money") && !m.has("cost|charge|per|fixed") {
		return ""
	}
	if field, _ := guess(placePatterns, m, content); field == "service_time" && m.has("service|per|place|customer") && !m.has("depot") {
		return field
	}
	field, _ := guess(fleetPatterns, m, content)
	switch isWindow := field == "earliest" || field == "latest" || field == "window"; {
	case !slices.Contains(constantFields, field), isWindow && content == numberContent && !c.isSetting:
		return ""
	case field == "max_duration" && !m.has("max|shift"), field == "max_stops" && !m.has("max"), field == "max_trips" && !m.has("max|per"):
		return ""
	}
	return field
}

// depotDegrees finds a latitude, a longitude or both in a row. No place but the depot has its position outside the tables.
func (m remark) depotDegrees() (lat, lon []float64) {
	text, found := m.degrees()
	var of meaning
	for _, cell := range m.Cells {
		of.concepts = append(of.concepts, meaningOf(degrees.ReplaceAllString(cell.Text, "")).concepts...)
	}
	switch {
	case of.has("cost|speed") || len(found) == 2 && !of.has("depot|lat|position") && len(fineDegrees.FindAllString(text, -1)) != 2:
	case len(found) == 2 && of.has("lat") && of.has("lon") && slices.Index(of.concepts, "lon") < slices.Index(of.concepts, "lat"):
		return found[1:], found[:1]
	case len(found) == 2:
		return found[:1], found[1:]
	case len(found) == 1 && of.has("lat"):
		return found, nil
	case len(found) == 1 && of.has("lon"):
		return nil, found
	}
	return nil, nil
}

func (m remark) hasDegrees() bool {
	lat, lon := m.depotDegrees()
	return lat != nil || lon != nil
}

// degrees returns a row's text, and the numbers in it that could be degrees.
func (m remark) degrees() (text string, found []float64) {
	for _, cell := range m.Cells {
		text += cell.Text + " | "
	}
	for _, parts := range degrees.FindAllStringSubmatch(sheet.NumberSigns.Replace(text), -1) {
		value, _ := strconv.ParseFloat(strings.Replace(parts[1], ",", ".", 1), 64)
		if parts[2] == "S" || parts[2] == "W" {
			value = -value
		}
		found = append(found, value)
	}
	return text, found
}

// applyRemarks gives the tables a column for each constant, and tells of what else looks like a rule.
func (r *reader) applyRemarks() {
	for _, t := range r.tables() {
		r.remarks = append(r.remarks, t.remarks...)
	}
	var lat, lon []float64
	for _, m := range r.remarks {
		text, _ := m.degrees()
		north, east := m.depotDegrees()
		lat, lon = append(lat, north...), append(lon, east...)
		used := north != nil || east != nil
		for _, c := range m.constants() {
			used = r.applyConstant(m, c) || used
		}
		if text = strings.TrimSuffix(text, " | "); !used && (looksLikeRule(text) || m.isSetting && slices.ContainsFunc(m.constants(), constant.isMeasure)) {
			m.sheet.Warnf(m.Number, "", "this is not read, though it may be a rule: %s", source.Quote(text))
		}
	}
	if len(lat) == 1 && len(lon) == 1 {
		r.depotAt = &vrp.Point{X: lon[0], Y: lat[0]}
	}
}

// looksLikeRule finds prose with a time, or with a number and a word for a limit or a cost.
func looksLikeRule(text string) bool {
	const piece = 50 // since a meaning is that of a text's first words
	for words := range slices.Chunk([]rune(text), piece) {
		if of := meaningOf(string(words)); !of.has("date|total") && (timeInText.MatchString(text) || strings.ContainsAny(text, "0123456789") && of.has(ruleConcepts+"|open|close|back")) {
			return true
		}
	}
	return false
}

const ruleConcepts = "max|min|cost|speed|shift|break|overtime|service|capacity|reload|wait"

// applyConstant reports whether it has dealt with a constant.
func (r *reader) applyConstant(m remark, c constant) bool {
	t, field := r.fleet, fieldOf(m.sheet, c)
	if field == "service_time" {
		t = r.customers
	}
	rivals := slices.Concat([]string{field}, map[string][]string{"window": {"earliest", "latest"}, "earliest": {"window"}, "latest": {"window"}}[field])
	if n := r.renamingOf(c.label, fleetFields); n != nil && n.field != "" {
		n.used, field = true, n.field
	}
	switch {
	case r.isIgnored(c.label):
		m.sheet.Warnf(m.Number, "", "ignored as asked: %s", source.Quote(c.label))
	case field == "" && m.isSetting && !m.hasDegrees() && (meaningOf(c.label).has(ruleConcepts+"|"+anyTime+"|open|close|back") || contentOf(c.value) == clockContent || contentOf(c.value) == rangeContent):
		m.sheet.FailAt(m.Row, c.value.Column, c.label, "this looks like a rule, and is not understood; %s", sayWhatItIs(c.label))
	case field == "" || t == nil:
		return false
	case slices.ContainsFunc(t.candidates(rivals...), func(h *heading) bool { return h.isConstant }):
		m.sheet.FailAt(m.Row, c.value.Column, c.label, "both this and %s could be %q; give the fleet a column for it, or %s", source.Quote(t.candidates(rivals...)[0].Text), field, orIgnore(c.label))
	case t.candidates(rivals...) != nil:
		m.sheet.Warnf(m.Number, "", "%s is not read, since %s gives the same", source.Quote(c.label), source.Quote(t.candidates(rivals...)[0].Text))
	default:
		added := t.AddColumn(c.label, func(row sheet.Row) sheet.Cell {
			if len(row.Cells) == 1 {
				return sheet.Cell{}
			}
			return c.value
		}, func(int) sheet.Place { return m.sheet.PlaceOf(m.Number, c.value.Column) })
		h := r.interpret(t, added)
		h.field, h.guessed, h.isConstant = field, true, true
		t.headings = append(t.headings, h)
	}
	return true
}
