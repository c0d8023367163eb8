package tables

import (
	"slices"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// A workbook may keep the day's orders on one sheet, and what is known of each customer on another. The same goes for
// vehicles and their types.

// joinSheets adds to the customers and the fleet the columns of any other sheet that has their ids and further fields.
func (r *reader) joinSheets(main *sheet.Document) {
	for _, p := range r.unread(main) {
		for _, t := range []**table{&r.customers, &r.fleet} {
			isTable := p.Err == nil && !p.tab.Hidden && (p.role == nil || p.role.fields != nil)
			if _, points := p.BestRow((*t).Fields.Score); points >= 2 && isTable && (*t).Name == main.Name && !r.hasRead(p) {
				*t = r.join(*t, r.newTable(p.Sheet, (*t).Fields))
			}
		}
	}
}

// rules lists the fields other than text that a table may have.
func (t *table) rules() (fields []string) {
	for _, h := range t.headings {
		if _, isMeasured := dimensionOf(h.field); t.Filled[h.Column] && (isMeasured || slices.Contains([]string{"window", "position", "lat", "lon", "allowed_types"}, h.field)) {
			fields = append(fields, h.field)
		}
	}
	return fields
}

func (t *table) hasLoads() bool { return t.loadColumns("demand", "pickup") != nil }

// join returns the table that has the rows to be read, with the other's columns if they belong together.
func (r *reader) join(t, other *table) *table {
	own, key := sharedKey(t, other)
	if own == nil || other.Err != nil {
		return t
	}
	main, master := t, other
	if !t.hasLoads() && other.hasLoads() || other.repeats(key) && !t.repeats(own) && !t.hasLoads() {
		main, master, own, key = other, t, key, own
	}
	rules := main.rules()
	if further := master.rules(); master.repeats(key) || further == nil || slices.ContainsFunc(further, func(field string) bool { return slices.Contains(rules, field) }) {
		return t
	}
	r.track(other.File)
	r.notef("The sheet %q is joined to %q by the column %q.", master.SheetTitle, main.SheetTitle, own.Text)
	rowOf, again := r.matchRows(main, master, own, key)
	for _, h := range master.headings {
		if h == key || slices.ContainsFunc(main.headings, func(other *heading) bool { return sheet.Normalise(other.Text) == sheet.Normalise(h.Text) }) {
			continue
		}
		added := main.AddColumn(h.Text, func(row sheet.Row) sheet.Cell {
			cell := rowOf[row.Number].At(h.Column)
			cell.Merged = cell.Merged || again[row.Number]
			return cell
		}, func(row int) sheet.Place {
			return master.PlaceOf(max(rowOf[row].Number, master.Header.Number), h.Column)
		})
		main.headings = append(main.headings, r.interpret(main, added))
	}
	main.remarks = append(main.remarks, master.remarks...)
	return main
}

// sharedKey returns the two columns of ids that have the most in common, if that is half of either table's rows.
func sharedKey(t, other *table) (own, key *heading) {
	best := 0
	for _, b := range other.candidates(t.labelField()) {
		ids := map[string]bool{}
		for _, row := range other.Body {
			ids[looseLabel(row.At(b.Column).Text)] = true
		}
		for _, a := range t.candidates(t.labelField()) {
			shared := 0
			for _, row := range t.Body {
				if id := row.At(a.Column).Text; id != "" && ids[looseLabel(id)] {
					shared++
				}
			}
			// Running numbers agree by chance.
			isRunning := a.content == numberContent && (!a.has("customer|id") || !b.has("customer|id"))
			if shared > best && 2*shared >= min(len(t.Body), len(other.Body)) && !isRunning {
				best, own, key = shared, a, b
			}
		}
	}
	return own, key
}

// matchRows gives the master's row for each of the main table's, and says which of those repeat an id. It adds a row for the depot,
// which has no order.
func (r *reader) matchRows(main, master *table, own, key *heading) (rowOf map[int]sheet.Row, again map[int]bool) {
	ids := newLabels(len(master.Body), func(at int) string { return master.Body[at].At(key.Column).Text })
	rowOf, again, used := map[int]sheet.Row{}, map[int]bool{}, map[int]bool{}
	isNeeded := slices.ContainsFunc(master.rules(), func(field string) bool {
		return field == "lat" || field == "x" || field == "position" || field == "capacity"
	})
	for _, row := range main.Body {
		id := row.At(own.Column)
		if at, ok := ids.find(id.Text); ok {
			rowOf[row.Number], again[row.Number], used[at] = master.Body[at], used[at], true
		} else if isNeeded && id.Text != "" && len(row.Cells) > 1 && !hasTotalsWord(id) {
			main.FailAt(row, own.Column, own.Text, "the sheet %s has no %s; add it there", source.Quote(master.SheetTitle), source.Quote(id.Text))
		}
	}
	var idle []string
	for at, row := range master.Body {
		switch id := row.At(key.Column); {
		case used[at] || id.Text == "":
		case main.Fields == customerFields && (master.isNamedLikeDepot(row) || r.depotChoice != "" && master.isCalled(row, r.depotChoice)):
			id.Column = own.Column
			number := main.Body[len(main.Body)-1].Number + 1
			main.Body, rowOf[number] = append(main.Body, sheet.Row{Number: number, Cells: []sheet.Cell{id}}), row
		default:
			idle = append(idle, source.Quote(id.Text))
		}
	}
	if idle != nil {
		master.Warnf(0, "", "these rows are not read, since the sheet %s does not name them: %s", source.Quote(main.SheetTitle), source.ListSome(idle))
	}
	return rowOf, again
}
