package tables

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// takeDepots finds the depots: in a table of their own, among the customers' rows, or at a position that is given apart.
func (r *reader) takeDepots(position []string) {
	t, rows := r.customers, r.customerRows
	if r.depots != nil {
		if r.depotChoice != "" {
			r.depots.Failf(0, "--depot", "there is a table of depots already")
		}
		if r.readDepots(position); r.fault() == nil {
			r.refuseDepotsAmong(rows)
		}
		return
	}
	found := r.findDepotRows(rows, position)
	r.customerRows = nil
	for at, row := range rows {
		if slices.Contains(found, at) {
			r.depotRows = append(r.depotRows, row)
		} else {
			r.customerRows = append(r.customerRows, row)
		}
	}
	switch {
	case t.Err != nil:
	case len(found) > 1:
		r.readDepotRows(t, position)
	case len(found) == 1:
		r.readOnlyDepot(r.depotRows[0], position)
	case r.depotSheet != nil && r.depotChoice == "":
		r.depots = r.depotSheet
		r.track(r.depots.File)
		r.readDepots(position)
	case r.depotAt != nil && (r.depotChoice != "" || r.in.Coordinates == vrp.Geographic):
		r.depotRows, r.in.Depot = []sheet.Row{{}}, *r.depotAt
		r.notef("The depot is at %s.", r.describePoint(r.in.Depot))
	case r.hasDistances() && r.depotChoice == "":
		r.depotRows, r.in.Coordinates = []sheet.Row{{}}, vrp.NoCoordinates
		r.notef("The depot is the place in the table of distances that is no customer.")
	default:
		example := map[bool]string{true: "LAT,LON", false: "X,Y"}[r.in.Coordinates == vrp.Geographic]
		t.FailAt(rows[0], t.Cell(rows[0], "demand").Column, "", `there is no depot: no row has the id "depot", and the first row has a demand; add such a row, or --depot %s`, example)
	}
}

func (r *reader) describePoint(p vrp.Point) string {
	if r.in.Coordinates == vrp.Geographic {
		p.X, p.Y = p.Y, p.X
	}
	return strconv.FormatFloat(p.X, 'f', -1, 64) + ", " + strconv.FormatFloat(p.Y, 'f', -1, 64)
}

func (r *reader) readOnlyDepot(row sheet.Row, position []string) {
	t := r.customers
	r.depotID, r.in.DepotDetails = t.Label(row, "id"), t.readDetails(row)
	if r.depotAt != nil && (r.depotChoice != "" || !t.isPlaced(row, position)) && position != nil {
		r.in.Depot = *r.depotAt
		r.notef("The depot is at %s.", r.describePoint(r.in.Depot))
	} else {
		r.in.Depot = r.readPoint(t, row, position)
	}
	r.in.DepotWindow = t.window(row)
	t.checkDepot(row)
	if id := r.depotID; !strings.EqualFold(id, "depot") && !sheet.IsDigits(id) {
		r.in.DepotDetails.Name = cmp.Or(r.in.DepotDetails.Name, id)
	}
	place, name := t.PlaceOf(row.Number, t.Cell(row, cmp.Or(position...)).Column), cmp.Or(r.in.DepotDetails.Name, r.depotID)
	if name != "" {
		name = ", " + source.Quote(name)
	}
	r.notef("The depot is row %d%s.", place.Row, name)
}

// depotLikeID is the id of one depot among several: "Depot 2" or "depot-north".
var depotLikeID = regexp.MustCompile(`(?i)^d[eé]p[oô]t([\d\s_-]|$)`)

func (t *table) marksDepot(row sheet.Row) bool {
	flagged, _ := parseYesNo(t.Cell(row, "depot").Text)
	called := slices.ContainsFunc(row.Cells, func(c sheet.Cell) bool { return strings.EqualFold(c.Text, "depot") })
	id := t.Cell(row, "id").Text
	return id == "depot" || (flagged || called || depotLikeID.MatchString(id)) && !t.hasLoad(row)
}

// isNamedLikeDepot looks at all text but addresses and notes, for words such as "warehouse".
func (t *table) isNamedLikeDepot(row sheet.Row) bool {
	return slices.ContainsFunc(t.headings, func(h *heading) bool {
		return h.readAs != "address" && h.readAs != "note" && (h.content == textContent || h.field == "id") && meaningOf(row.At(h.Column).Text).has("depot")
	})
}

// isCalled reports whether a row has a name as its id, or in a column of names.
func (t *table) isCalled(row sheet.Row, name string) bool {
	return slices.ContainsFunc(t.candidates("id", "name"), func(h *heading) bool { return looseLabel(row.At(h.Column).Text) == looseLabel(name) })
}

// findDepotRows takes the row that the user names, else those that are marked, else the likeliest. It may find none.
func (r *reader) findDepotRows(rows []sheet.Row, position []string) []int {
	t := r.customers
	where := func(test func(sheet.Row) bool) (found []int) {
		for at, row := range rows {
			if test(row) {
				found = append(found, at)
			}
		}
		return found
	}
	marked := where(t.marksDepot)
	if r.depotChoice != "" {
		if named := where(func(row sheet.Row) bool { return t.isCalled(row, r.depotChoice) }); named != nil {
			if others := slices.DeleteFunc(marked, func(at int) bool { return at == named[0] }); len(others) > 0 {
				t.Warnf(rows[others[0]].Number, "", "this row is read as a customer, since --depot names another")
			}
			r.depotAt = nil
			return named[:1]
		}
		r.parseDepotChoice(position)
		return marked[:min(len(marked), 1)]
	}
	free := where(func(row sheet.Row) bool { return !t.hasLoad(row) })
	named := where(func(row sheet.Row) bool { return t.marksDepot(row) || !t.hasLoad(row) && t.isNamedLikeDepot(row) })
	firstIsFree := len(free) > 0 && free[0] == 0
	switch {
	case len(named) > 1 && len(named) <= vrp.MaxDepots && r.fleet.HasValues(r.fleet.Columns["start"]):
		return named
	case len(marked) > 1:
		row := rows[marked[1]]
		t.FailAt(row, t.Cell(row, "id").Column, "", "this is a depot, and so is row %d; %s, or choose one with --depot ID", rows[marked[0]].Number, whereDepotsGo)
	case len(marked) == 0:
		return r.guessDepotRow(rows, free, named)
	case marked[0] > 0 && firstIsFree && !strings.EqualFold(t.Cell(rows[marked[0]], "id").Text, "depot") && !t.Has(rows[marked[0]], "depot"):
		t.Failf(rows[marked[0]].Number, "", `the depot could be this row or row %d, the first; give one of them the id "depot", or choose with --depot ID`, rows[0].Number)
	}
	return marked
}

// guessDepotRow chooses among the rows without a load: one that is named like a depot, or else the first of the table, or else
// the only one. It warns where another could be meant.
func (r *reader) guessDepotRow(rows []sheet.Row, free, named []int) []int {
	t := r.customers
	var depot int
	switch {
	case len(named) > 0:
		depot = named[0]
	case len(free) == 0 || r.depotAt != nil || r.depotSheet != nil:
		return nil
	case free[0] == 0 || len(free) == 1 && !t.Has(rows[free[0]], "demand"):
		depot = free[0]
	default:
		return nil
	}
	isPlain := depot == 0 && (len(free) == 1 || len(free) == len(rows) || len(named) == 1 || sheet.IsDigits(cmp.Or(t.Cell(rows[0], "id").Text, "0")))
	if id := t.Cell(rows[depot], "id").Text; !isPlain && (len(free) > 1 || named == nil) {
		t.Warnf(rows[depot].Number, "", "%s is taken as the depot; if that is wrong, name it with --depot ID", source.Quote(cmp.Or(id, "this row")))
	}
	return []int{depot}
}

// parseDepotChoice takes --depot for a position.
func (r *reader) parseDepotChoice(position []string) {
	first, second, _ := strings.Cut(r.depotChoice, ",")
	x, xErr := strconv.ParseFloat(strings.TrimSpace(first), 64)
	y, yErr := strconv.ParseFloat(strings.TrimSpace(second), 64)
	if r.in.Coordinates == vrp.Geographic {
		x, y = y, x
	}
	switch {
	case xErr != nil || yErr != nil:
		r.customers.Failf(0, "--depot", "no row has the id %s, and that is no position such as 52.5,13.4", source.Quote(r.depotChoice))
	case position == nil:
		r.customers.Failf(0, "--depot", "the table has no positions, so give a row's id")
	}
	r.depotAt = &vrp.Point{X: x, Y: y}
}

func (t *table) checkDepot(row sheet.Row) {
	if t.numberOrZero(row, "demand") != 0 {
		t.FailAt(row, t.Cell(row, "demand").Column, "demand", "this row is the depot, whose demand must be 0 or empty")
	}
	t.refuseLoadsAt(row)
	if !t.isConstant("service_time") && t.numberOrZero(row, "service_time") != 0 {
		t.FailAt(row, t.Cell(row, "service_time").Column, "service_time", "%s; empty the cell, and let the shifts start that much later", source.Unmodelled("service times at the depot"))
	}
}
