package tables

import (
	"cmp"
	"slices"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// readDepots reads the table of depots, whose positions are of the customers' kind. A single depot needs no id.
func (r *reader) readDepots(position []string) {
	t := r.depots
	if t.reviewColumns(); len(t.Body) != 1 {
		t.Need("depots", "id")
	}
	if !r.hasDistances() || slices.ContainsFunc(position, func(field string) bool { return t.Columns[field] != nil }) {
		t.Need("depots", position...)
	}
	r.depotRows = t.records(vrp.MaxDepots, "depots", func(row sheet.Row) bool {
		return isTotalsLabel(row.Cells[0]) || isTotalsLabel(t.Cell(row, "id"))
	})
	r.readDepotRows(t, position)
}

func (r *reader) readDepotRows(t *table, position []string) {
	var ids []string
	for _, row := range r.depotRows {
		if cell := t.Cell(row, "id"); cell.Text == "" && t.Columns["id"] != nil {
			t.FailAt(row, cell.Column, "id", "must not be empty")
		}
		if t.Err == nil {
			t.checkDepot(row)
			depot := vrp.Depot{ID: cmp.Or(t.Label(row, "id"), "depot"), Point: r.readPoint(t, row, position), Window: t.window(row), Details: t.readDetails(row)}
			r.in.Depots, ids = append(r.in.Depots, depot), append(ids, source.Quote(depot.ID))
		}
	}
	r.notef("The %s %s.", map[bool]string{true: "depot is", false: "depots are"}[len(ids) == 1], source.ListSome(ids))
}

// refuseDepotsAmong keeps a depot that is also left among the customers from becoming one.
func (r *reader) refuseDepotsAmong(rows []sheet.Row) {
	t, depots := r.customers, r.depotLabels()
	for _, row := range rows {
		if t.marksDepot(row) || !depots.lacks(t.Cell(row, "id").Text) && !t.hasLoad(row) {
			t.FailAt(row, t.Cell(row, "id").Column, "", "this row is a depot; where there is a table of depots, list them only there")
		}
	}
	if !t.hasLoad(rows[0]) {
		t.Warnf(rows[0].Number, "", "the first row has no demand, and is read as a customer, since the depots have a table of their own")
	}
	for _, h := range t.headings {
		if depotHeading.MatchString(sheet.Normalise(h.Text)) && t.Filled[h.Column] && !h.ignored && len(r.in.Depots) > 1 {
			t.FailAt(t.Header, h.Column, h.Text, "%s, or %s", tiedToDepot, orIgnore(h.Text))
		}
	}
}

const tiedToDepot = `to tie a customer to a depot, list that depot's vehicle types in a column "allowed_types"`

// depotLabels names a single depot as its row does, and also "depot" and 0.
func (r *reader) depotLabels() *labels {
	depots := newLabels(r.in.DepotCount(), r.depotName)
	r.aliasDepot(depots)
	return depots
}

func (r *reader) depotName(index int) string {
	return cmp.Or(r.in.DepotAt(-index).ID, r.depotID, "depot")
}

func (r *reader) aliasDepot(l *labels) {
	if r.in.DepotCount() == 1 {
		l.alias("depot", 0)
		l.alias("0", 0)
		l.alias(r.in.DepotAt(0).Details.Name, 0)
	}
}

// passOverOnlyDepot leaves unread a fleet's column "Depot" with just one name, which is then that of the only depot.
func (r *reader) passOverOnlyDepot() {
	t := r.fleet
	severalOnSheet := r.depotSheet != nil && len(r.depotSheet.Body) > 1
	if h := t.byField["start"]; h != nil && r.depots == nil && r.in.Depots == nil && !severalOnSheet && (h.has("depot") || h.guessed) && !t.namesSeveralDepots(h.Column) && t.Columns["end"] == nil {
		delete(t.Columns, "start")
		h.readAs, h.harmless = "", true
	}
}

// readBases reads where each type's day starts and ends, once the depots are known.
func (r *reader) readBases() {
	depots, used := r.depotLabels(), map[string]bool{}
	for k, row := range r.typeRows {
		v := &r.in.VehicleTypes[k]
		v.Start, v.End = r.readBase(row, "start", depots), r.readBase(row, "end", depots)
		used[cmp.Or(v.Start, r.in.DepotAt(0).ID)], used[v.End] = true, true
	}
	var idle []string
	for _, depot := range r.in.Depots {
		if !used[depot.ID] {
			idle = append(idle, source.Quote(depot.ID))
		}
	}
	if idle != nil {
		r.fleet.Warnf(0, "", `no vehicle type starts or ends at these depots: %s; the column "start" gives a type's depot, which is by default the first`, source.ListSome(idle))
	}
}

// readBase returns the id of a depot, or "" for the default.
func (r *reader) readBase(row sheet.Row, field string, depots *labels) string {
	t := r.fleet
	cell := t.Cell(row, field)
	switch index, known := depots.find(t.TextOf(row, cell, field)); {
	case known:
		return r.in.DepotAt(-index).ID
	case sheet.IsBlank(cell):
	case r.in.Depots != nil:
		t.FailAt(row, cell.Column, field, "there is no depot %s; the depots are %s", source.Quote(cell.Text), source.ListSome(depots.names))
	default:
		t.FailAt(row, cell.Column, field, `there is no depot %s; %s, and a shift's times in the columns "earliest" and "latest"`, source.Quote(cell.Text), whereDepotsGo)
	}
	return ""
}

const whereDepotsGo = `give several depots in a table of their own (--depots FILE, or a sheet "depots")`

// findBasesColumn takes a fleet's column that names only depots for "start", whatever its heading.
func (r *reader) findBasesColumn() {
	t, depots := r.fleet, cmp.Or(r.depots, r.depotSheet)
	if t.candidates("start") != nil {
		return
	}
	if ends := t.candidates("end"); len(ends) == 1 && ends[0].guessed { // such as "Home depot"
		ends[0].field = "start"
		return
	} else if depots == nil {
		return
	}
	names := map[string]bool{}
	for _, row := range depots.Body {
		names[looseLabel(row.Cells[0].Text)] = true
	}
	for _, h := range t.candidates("", "name") {
		if h.content == textContent && !h.renamed && (h.field == "" || h.guessed) && !t.anyCell(h.Column, func(cell sheet.Cell) bool { return !names[looseLabel(cell.Text)] }) {
			h.field, h.guessed = "start", true
			return
		}
	}
}
