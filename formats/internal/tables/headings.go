package tables

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
)

// table is a table whose rows are customers, vehicle types or depots.
type table struct {
	*sheet.Table
	headings []*heading
	// byField has the heading of each of Columns, and details those of the text for a driver.
	byField map[string]*heading
	details map[string][]*heading
	// isPlanners says that some headings of the tables are known only by patterns, so that they were not made for this program.
	isPlanners bool
	// listsVehicles says that a fleet has a row for each vehicle.
	listsVehicles bool
	// remarks are the rows around it.
	remarks []remark
}

// heading is what is known of a column.
type heading struct {
	sheet.Cell
	meaning
	content string
	// field is what the column may be, and rank is lower the surer that is. readAs is what it is read as, if anything.
	field, readAs string
	rank          int
	// A column is guessed by a pattern, renamed or ignored by a flag, or else named by a synonym.
	guessed, renamed, ignored bool
	// harmless says that it is understood, and limits nothing.
	harmless bool
	// isConstant says that it has one value for all rows, from outside the table.
	isConstant bool
	// addends are further parts of a cost.
	addends []*heading
	// whole is the column of which it is one half, or nil.
	whole *heading
	columnUnits
}

// newTable finds a sheet's header, and what each column may be. The columns are chosen later, since that needs both tables.
func (r *reader) newTable(s *sheet.Sheet, fields *sheet.Fields) *table {
	join := func(upper, lower string) string {
		both := upper + " " + lower
		if _, known := fields.Match(both); known || fields.Guess(both) != "" || meaningOf(upper).has("break|wait|overtime|pickup|cost|max|min|not") {
			return both
		}
		return lower // below a group such as "Master data"
	}
	t := &table{Table: sheet.FindTable(sheet.RepairEncoding(s), fields, r.headerScore(fields), join), byField: map[string]*heading{}, details: map[string][]*heading{}}
	r.takeFooter(t)
	columns := maps.Clone(t.Filled)
	for _, cell := range t.Header.Cells {
		columns[cell.Column] = true
	}
	for _, column := range slices.Sorted(maps.Keys(columns)) {
		t.headings = append(t.headings, r.interpret(t, t.Header.At(column)))
	}
	return t
}

func patternsOf(fields *sheet.Fields) []pattern {
	return map[*sheet.Fields][]pattern{customerFields: customerPatterns, depotFields: placePatterns, fleetFields: fleetPatterns}[fields]
}

// interpret goes by the user's word, or else by a synonym whose units and cells fit its field, or else by a pattern.
func (r *reader) interpret(t *table, cell sheet.Cell) *heading {
	h := &heading{Cell: cell, meaning: meaningOf(cell.Text)}
	if t.Filled[cell.Column] {
		h.content, h.inCells = t.observe(cell.Column)
		h.concepts = append(h.concepts, unitConcepts(h.inCells)...)
	}
	found, listed := t.Fields.Match(cell.Text)
	switch n := r.renamingOf(cell.Text, t.Fields); {
	case n != nil:
		n.used, h.field, h.rank, h.renamed, h.ignored = true, n.field, -1, true, n.field == ""
	case listed && h.fits(found):
		h.field, h.rank = found.Name, found.Rank
		if remark, _ := sheet.UnitsIn(found.Unit); found.Name != "cost_per_duration" { // "TW min" has no minutes
			h.units[sheet.Time] = remark[sheet.Time]
		}
	case t.Filled[cell.Column]:
		h.field, h.rank = guess(patternsOf(t.Fields), h.meaning, h.content)
		if isLoose(patternsOf(t.Fields), h.rank) && unmodelledColumn(h.Text) != "" {
			h.field, h.rank = "", 0
		}
		h.guessed = h.field != ""
	}
	return h
}

// fits reports whether a column can be the field that its heading names. "Max hours" is no count, though "Max" is one.
func (h *heading) fits(found sheet.HeadingMatch) bool {
	dimension, isMeasured := dimensionOf(found.Name)
	isWindowEnd := found.Name == "earliest" || found.Name == "latest"
	switch {
	case h.content == clockContent || h.content == rangeContent:
		if found.Kind == sheet.TextField {
			return found.Name != "start" && found.Name != "end"
		} else if found.Rank > 0 && (dimension != ofTime || h.content == rangeContent) {
			return false
		}
	case found.Kind == sheet.TextField && h.content == numberContent && (h.units != sheet.Units{} || h.inCells != sheet.Units{}) && found.Name != "name": // "Stop mins" is no id
		return false
	case h.content == pairContent && found.Name == "id", h.content == dateContent && isWindowEnd:
		return false
	}
	if !isMeasured || found.Name == "max_count" && h.has("max") && h.has("pieces") {
		return !isMeasured
	}
	units, _ := sheet.UnitsIn(found.Unit)
	remark := meaningOf(found.Unit)
	if dimension == ofLoad && found.Rank == 0 && (found.Unit == "" || strings.ContainsAny(h.Text, "([")) && !remark.has("per") {
		return true // a load may be money or metres
	}
	perLoad := remark.has("per") && (remark.has("$load") || strings.Contains(found.Unit, "unit")) && !strings.HasPrefix(found.Name, "capacit")
	return !remark.has("period") && !perLoad && misfit(inMinutes(units.Or(h.inCells), dimension), dimension) == ""
}

// candidates returns the columns with values that may be a field.
func (t *table) candidates(fields ...string) (found []*heading) {
	for _, h := range t.headings {
		if slices.Contains(fields, h.field) && t.Filled[h.Column] {
			found = append(found, h)
		}
	}
	return found
}

// labelField is the field that names a table's rows.
func (t *table) labelField() string {
	if t.Fields == fleetFields {
		return "name"
	}
	return "id"
}

// chooseColumns settles which column is which field, in all tables.
func (r *reader) chooseColumns() {
	tables := slices.DeleteFunc([]*table{r.customers, r.fleet, r.depots, r.depotSheet}, func(t *table) bool { return t == nil })
	// Tables that need no pattern keep the ids that they always had, so that their stored plans still fit them.
	needsPatterns := slices.ContainsFunc(tables, func(t *table) bool {
		return slices.ContainsFunc(t.headings, func(h *heading) bool {
			return h.guessed && !slices.Contains([]string{"id", "name", "address", "note"}, h.field)
		})
	})
	r.fleet.tellCountsFromNumbers()
	r.fleet.chooseCostsA()
	r.findBasesColumn()
	if needsPatterns {
		r.guessByElimination()
	}
	r.matchLoads()
	for _, t := range tables {
		t.isPlanners = needsPatterns
		t.chooseLabel(needsPatterns)
		t.assign()
	}
}

// chooseLabel ranks the columns that could name the rows.
func (t *table) chooseLabel(byPatterns bool) {
	field := t.labelField()
	for _, h := range t.candidates(field) {
		if h.guessed && t.Fields == customerFields && (!t.isDistinct(h) || h.has("id|number") && t.namesSeveralPlaces(h)) {
			h.field, h.guessed = "", false
		} else if own, rank := guess(patternsOf(t.Fields), h.meaning, h.content); byPatterns && h.rank > 0 && own == field {
			h.rank = rank
		} else if !byPatterns && h.guessed {
			h.rank = unranked
		}
	}
	labels := t.candidates(field)
	if slices.ContainsFunc(labels, func(h *heading) bool { return h.content == textContent && !h.has("order|id|number|driver") }) {
		return
	}
	// pandas and R write an index without a heading. Other text that comes first is most likely the names.
	for _, h := range t.headings {
		isIndex := h.Text == "" && h.Column == 1 && labels == nil && t.Fields == customerFields
		if !isIndex && (h.field != "" || h.ignored || h.content != textContent || h.has(ruleConcepts+"|window|time|allowed|demand") || t.Fields != fleetFields && h.has("type") || !t.isDistinct(h)) {
			continue
		}
		if h.field, h.guessed, h.rank = field, true, rankOfNames(t.Fields); !byPatterns && !isIndex {
			h.rank = unranked
		}
		return
	}
}

// rankOfNames is above that of a customer's own id, and below that of an order's.
func rankOfNames(fields *sheet.Fields) int {
	_, rank := guess(patternsOf(fields), meaningOf("name"), textContent)
	return rank
}

// unranked is the rank of a column that may hold names, and gives no ids.
const unranked = 10 * firstGuess

// namesSeveralPlaces reports whether rows with one text in a column differ in their positions or, without those, in their first cells.
func (t *table) namesSeveralPlaces(h *heading) bool {
	placeOf, placed := map[string]string{}, t.candidates("lat", "x", "position")
	return slices.ContainsFunc(t.Body, func(row sheet.Row) bool {
		text, place := row.At(h.Column).Text, row.Cells[0].Text
		if placed != nil {
			place = row.At(placed[0].Column).Text
		} else if t.headings[0].has("order") {
			return false
		}
		other := placeOf[text]
		placeOf[text] = cmp.Or(other, place)
		return text != "" && place != "" && other != "" && other != place
	})
}

// isDistinct reports whether a column is filled in nearly all rows, and many have a text of their own.
func (t *table) isDistinct(h *heading) bool {
	const spare = 2 // for the depot and a total
	texts, rows, empty := map[string]bool{}, 0, 0
	for _, row := range t.Body {
		if text := row.At(h.Column).Text; len(row.Cells) == 1 || slices.ContainsFunc(row.Cells, hasTotalsWord) {
			continue
		} else if rows, texts[text] = rows+1, true; text == "" {
			empty++
		}
	}
	return empty <= spare && empty < rows && 3*len(texts) > rows
}

func (t *table) assign() {
	t.splitColumns()
	t.combineCosts()
	for _, h := range t.headings {
		found, isField := t.Fields.Match(h.field)
		if !isField || found.Name != h.field || h.rank == unranked {
			continue
		}
		found.Rank = h.rank
		best, other := t.Offer(found, h.Cell)
		if other != nil && t.areRivals(best, other) {
			t.FailAt(t.Header, h.Column, "", "%s; %s", sheet.Rivalry(best, other), sayWhatItIs(other.Heading.Text))
		}
	}
	for _, h := range t.headings {
		if c := t.Columns[h.field]; c != nil && c.Heading.Column == h.Column {
			t.byField[h.field], h.readAs = h, h.field
		}
		// A length of time or a small number could be anything.
		isDoubtful := h.field == "service_time" && !h.has("service") || h.field == "max_count" || h.field == "fixed_cost" && !h.has("fixed|day")
		if h.readAs != "" && !h.isConstant && isDoubtful && isLoose(patternsOf(t.Fields), h.rank) {
			t.warnOfGuess(h)
		}
	}
	if t.Fields != fleetFields {
		t.assignDetails()
	}
	for _, h := range t.headings {
		for _, part := range h.addends {
			t.Offer(sheet.HeadingMatch{Field: sheet.Field{Name: part.field, Kind: sheet.NumberField}}, part.Cell)
			t.byField[part.field], part.readAs = part, "added to "+h.field
		}
	}
	t.ObserveNumbers()
	for _, field := range slices.Sorted(maps.Keys(t.byField)) {
		t.surveyUnits(t.byField[field])
	}
}

// areRivals reports whether neither of two columns is the surer. For numbers, a field's own name beats a synonym, which beats a
// strict pattern, which beats a loose one.
func (t *table) areRivals(best, other *sheet.Column) bool {
	if best.Kind == sheet.TextField {
		return best.Rank == other.Rank && best.Rank < firstGuess
	}
	tier := func(rank int) int {
		return slices.Index([]bool{rank < 0, rank == 0, rank < firstGuess, !isLoose(patternsOf(t.Fields), rank), true}, true)
	}
	return tier(best.Rank) == tier(other.Rank)
}

// splitColumns makes two columns of one that has both ends of a window, or both coordinates.
func (t *table) splitColumns() {
	for _, h := range t.candidates("window", "position") {
		fields, split := []string{"earliest", "latest"}, splitWindow
		if h.field == "position" {
			fields, split = []string{"lat", "lon"}, splitPair
			if h.has("lat") && h.has("lon") && slices.Index(h.concepts, "lon") < slices.Index(h.concepts, "lat") {
				slices.Reverse(fields)
			}
		}
		if t.candidates(fields...) != nil {
			h.harmless = h.field == "position"
			continue
		}
		h.readAs = strings.Join(fields, " and ")
		for half, field := range fields {
			added := t.AddColumn(h.Text, func(row sheet.Row) sheet.Cell {
				cell := row.At(h.Column)
				if halves, ok := split(cell.Text); ok || sheet.IsBlank(cell) {
					return sheet.Cell{Text: halves[half]}
				}
				return cell // for the reader of the rows to refuse, unless the row is a total
			}, func(row int) sheet.Place { return t.PlaceOf(row, h.Column) })
			t.headings = append(t.headings, &heading{Cell: added, meaning: meaning{units: h.units}, field: field, rank: h.rank, guessed: true, isConstant: h.isConstant, whole: h})
		}
	}
}

func splitWindow(text string) ([2]string, bool) {
	if sheet.IsAnyTime(text) {
		return [2]string{}, true
	}
	return sheet.SplitWindow(text)
}
