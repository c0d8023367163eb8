package formats

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/vrp"
)

func (r *tablesReader) readCustomers() {
	t := r.customers
	if len(t.body) == 0 {
		t.failf(t.header.number, "", "there are no customers below the header")
	}
	position := r.chooseCoordinates()
	r.noteUnits(t, "demand", "service_time")
	rows := t.records(vrp.MaxCustomers+1, "customers", customerTotals(t, position))
	if t.err != nil {
		return
	}
	depot := findDepotRow(t, rows)
	if t.err != nil {
		return
	}
	r.placeRows = slices.Concat(rows[depot:depot+1], rows[:depot], rows[depot+1:])
	r.depotID = t.label(rows[depot], "id")
	r.in.Depot = r.readPoint(rows[depot], position)
	r.checkDepot(rows[depot])
	types := newLabels(len(r.in.VehicleTypes), func(k int) string { return r.in.VehicleTypes[k].Name })
	t.refuseTypeColumns(types)
	for i, row := range r.placeRows[1:] {
		if t.err == nil {
			r.readCustomer(row, strconv.Itoa(i+1), position, types)
		}
	}
}

// nameByIndex takes the ids from a first column without a heading, which is how pandas and R write
// an index, if no other column has them.
func (t *table) nameByIndex() {
	if t.columns["id"] == nil && t.header.at(1).text == "" && t.filled[1] {
		t.columns["id"] = &tableColumn{headingMatch: t.fields.byHeading["id"], heading: sheetCell{column: 1}}
	}
}

func (r *tablesReader) hasDistances() bool { return r.distances != nil || r.distanceSource != nil }

// chooseCoordinates returns the fields of a point's X and Y, or nil.
func (r *tablesReader) chooseCoordinates() []string {
	t := r.customers
	planar := t.hasValues(t.columns["x"]) || t.hasValues(t.columns["y"])
	switch geographic := t.hasValues(t.columns["lat"]) || t.hasValues(t.columns["lon"]); {
	case planar && geographic:
		t.failf(t.header.number, "", `the table has both "x", "y" and "lat", "lon", which give different distances; keep one pair`)
	case planar:
		t.need("customers", "x", "y")
		if !r.hasDistances() {
			r.noteUnits(t, "x", "y")
		}
		return []string{"x", "y"}
	case geographic:
		t.need("customers", "lat", "lon")
		if r.in.Coordinates = vrp.Geographic; !r.hasDistances() && t.err == nil {
			r.units.note(t.sheet, t.header, t.columns["lat"].heading.column, "lat", "km")
		}
		return []string{"lon", "lat"}
	case !r.hasDistances():
		t.failf(t.header.number, "", `the customers need the columns "x" and "y", or "lat" and "lon", or else a table of distances (--distances FILE, or a sheet "distances")`)
	}
	r.in.Coordinates = vrp.NoCoordinates
	return nil
}

// depotLikeID is the id of one depot among several: "Depot 2" or "depot-north".
var depotLikeID = regexp.MustCompile(`(?i)^d[eé]p[oô]t([\d\s_-]|$)`)

// findDepotRow takes the row with the id "depot", else the first if it has no demand, else the one
// that another column marks.
func findDepotRow(t *table, rows []sheetRow) int {
	var marked []int
	for i, row := range rows {
		flagged, _ := parseYesNo(t.cell(row, "depot").text)
		called := slices.ContainsFunc(row.cells, func(c sheetCell) bool { return strings.EqualFold(c.text, "depot") })
		id := t.cell(row, "id").text
		if id == "depot" || (flagged || called || depotLikeID.MatchString(id)) && t.peek(row, "demand") == 0 {
			marked = append(marked, i)
		}
	}
	firstIsFree := t.peek(rows[0], "demand") == 0
	switch {
	case len(marked) > 1:
		row := rows[marked[1]]
		t.failAt(row, t.cell(row, "id").column, "", "this is a depot, and so is row %d; %s", rows[marked[0]].number, unmodelled(severalDepots))
	case len(marked) == 0 && !firstIsFree:
		t.failAt(rows[0], t.cell(rows[0], "demand").column, "", `there is no depot: no row has the id "depot", and the first row has a demand`)
	case len(marked) == 0:
	case marked[0] > 0 && firstIsFree && !strings.EqualFold(t.cell(rows[marked[0]], "id").text, "depot"):
		t.failf(rows[marked[0]].number, "", `the depot could be this row or row %d, the first; give one of them the id "depot"`, rows[0].number)
	default:
		return marked[0]
	}
	return 0
}

func (r *tablesReader) checkDepot(row sheetRow) {
	t := r.customers
	if t.has(row, "demand") && t.value(row, "demand", t.number) != 0 {
		t.failAt(row, t.cell(row, "demand").column, "demand", "this row is the depot, whose demand must be 0 or empty")
	}
	if t.has(row, "service_time") && t.value(row, "service_time", t.number) != 0 {
		t.failAt(row, t.cell(row, "service_time").column, "service_time", "%s", unmodelled("service times at the depot"))
	}
}

func (r *tablesReader) readCustomer(row sheetRow, number string, position []string, types *labels) {
	t := r.customers
	c := vrp.Customer{ID: number}
	if t.columns["id"] != nil {
		c.ID = t.label(row, "id")
	}
	c.Point = r.readPoint(row, position)
	if t.cell(row, "demand").text == "" {
		t.failAt(row, t.cell(row, "demand").column, "demand", "the cell is empty; write 0 for a visit without a load")
	}
	c.Demand = t.value(row, "demand", t.amount)
	if t.has(row, "service_time") {
		c.ServiceTime = t.value(row, "service_time", t.number)
	}
	c.AllowedTypes = r.readAllowedTypes(row, types)
	t.blame(c.ID)
	r.in.Customers = append(r.in.Customers, c)
}

// readPoint lets a place be without one where there are distances.
func (r *tablesReader) readPoint(row sheetRow, position []string) vrp.Point {
	t := r.customers
	if position == nil || r.hasDistances() && !t.has(row, position[0]) && !t.has(row, position[1]) {
		r.in.Coordinates = vrp.NoCoordinates
		return vrp.Point{}
	}
	if position[0] == "x" {
		return vrp.Point{X: t.value(row, "x", t.number), Y: t.value(row, "y", t.number)}
	}
	lat := t.degrees(row, "lat", "NS")
	return vrp.Point{X: t.degrees(row, "lon", "EW"), Y: lat}
}

// angleParts are a hemisphere, a sign, degrees, minutes, seconds and a hemisphere, as in 52°31'12"N.
var angleParts = regexp.MustCompile(`^([NSEW]?) *([+-]?)(\d{1,3}(?:[.,]\d+)?) *(?:[°º] *(?:(\d\d?(?:[.,]\d+)?) *['′] *(?:(\d\d?(?:[.,]\d+)?) *(?:"|″|''))?)?)? *([NSEW]?)$`)

// degrees reads a latitude or a longitude. The second of the hemispheres is the negative one.
func (t *table) degrees(row sheetRow, field, hemispheres string) float64 {
	cell := t.cell(row, field)
	parts := angleParts.FindStringSubmatch(numberSigns.Replace(cell.text))
	if parts == nil || cell.kind != textCell {
		return t.value(row, field, t.number)
	}
	const sixtieths = 60
	value, scale := 0.0, 1.0
	for _, part := range parts[3:6] {
		amount, _ := strconv.ParseFloat(strings.Replace(part, ",", ".", 1), 64) // 0 if it is absent
		if scale > 1 && amount >= sixtieths {
			t.failAt(row, cell.column, field, "%s has 60 or more minutes or seconds", quote(cell.text))
		}
		value, scale = value+amount/scale, scale*sixtieths
	}
	hemisphere := parts[1] + parts[6]
	if len(hemisphere+parts[2]) > 1 || !strings.Contains(hemispheres, hemisphere) {
		t.failAt(row, cell.column, field, "%s needs either a sign, or %c or %c", quote(cell.text), hemispheres[0], hemispheres[1])
	}
	if parts[2] == "-" || hemisphere == hemispheres[1:] {
		return -value
	}
	return value
}
