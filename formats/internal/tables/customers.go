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

func (r *reader) readCustomers() {
	t := r.customers
	if len(t.Body) == 0 {
		t.Failf(t.Header.Number, "", "there are no customers below the header")
	}
	position := r.chooseCoordinates()
	r.noteUnits(t, "demand", "pickup", "penalty", "service_time", "earliest", "latest")
	r.noteKindUnits(t, demandsPrefix)
	r.noteKindUnits(t, pickupsPrefix)
	rows := t.records(vrp.MaxCustomers+1, "customers", customerTotals(t, position))
	if t.Err != nil {
		return
	}
	if r.customerRows = rows; r.depots == nil {
		r.takeDepotRow(position)
	} else if r.readDepots(position); r.fault() == nil {
		r.refuseDepotsAmong(rows)
	}
	if r.fault() != nil {
		return
	}
	types := newLabels(len(r.in.VehicleTypes), func(k int) string { return r.in.VehicleTypes[k].Name })
	t.refuseTypeColumns(types)
	for i, row := range r.customerRows {
		if t.Err == nil {
			r.readCustomer(row, strconv.Itoa(i+1), position, types)
		}
	}
}

// takeDepotRow reads the row of the only depot, and takes it from those of the customers.
func (r *reader) takeDepotRow(position []string) {
	t, rows := r.customers, r.customerRows
	at := findDepotRow(t, rows)
	r.depotRows, r.customerRows = rows[at:at+1], slices.Concat(rows[:at], rows[at+1:])
	r.depotID = t.Label(rows[at], "id")
	r.in.Depot, r.in.DepotWindow = r.readPoint(t, rows[at], position), t.window(rows[at])
	t.checkDepot(rows[at])
}

// nameByIndex takes the ids from a first column without a heading, which is how pandas and R write
// an index, if no other column has them.
func (t *table) nameByIndex() {
	if t.Columns["id"] == nil && t.Header.At(1).Text == "" && t.Filled[1] {
		t.Columns["id"] = &sheet.Column{HeadingMatch: t.Fields.ByHeading["id"], Heading: sheet.Cell{Column: 1}}
	}
}

func (r *reader) hasDistances() bool { return r.distances.isGiven() }

// chooseCoordinates returns the fields of a point's X and Y, or nil.
func (r *reader) chooseCoordinates() []string {
	t := r.customers
	planar := t.HasValues(t.Columns["x"]) || t.HasValues(t.Columns["y"])
	switch geographic := t.HasValues(t.Columns["lat"]) || t.HasValues(t.Columns["lon"]); {
	case planar && geographic:
		t.Failf(t.Header.Number, "", `the table has both "x", "y" and "lat", "lon", which give different distances; keep one pair`)
	case planar:
		t.Need("customers", "x", "y")
		if !r.hasDistances() {
			r.noteUnits(t, "x", "y")
		}
		return []string{"x", "y"}
	case geographic:
		t.Need("customers", "lat", "lon")
		if r.in.Coordinates = vrp.Geographic; !r.hasDistances() && t.Err == nil {
			r.units.Note(t.Sheet, t.Header, t.Columns["lat"].Heading.Column, "lat", "km")
		}
		return []string{"lon", "lat"}
	case !r.hasDistances():
		t.Failf(t.Header.Number, "", `the customers need the columns "x" and "y", or "lat" and "lon", or else a table of distances (--distances FILE, or a sheet "distances")`)
	}
	r.in.Coordinates = vrp.NoCoordinates
	return nil
}

// depotLikeID is the id of one depot among several: "Depot 2" or "depot-north".
var depotLikeID = regexp.MustCompile(`(?i)^d[eé]p[oô]t([\d\s_-]|$)`)

func (t *table) marksDepot(row sheet.Row) bool {
	flagged, _ := parseYesNo(t.Cell(row, "depot").Text)
	called := slices.ContainsFunc(row.Cells, func(c sheet.Cell) bool { return strings.EqualFold(c.Text, "depot") })
	id := t.Cell(row, "id").Text
	return id == "depot" || (flagged || called || depotLikeID.MatchString(id)) && t.peek(row, "demand") == 0
}

// findDepotRow takes the row with the id "depot", else the first if it has no demand, else the one
// that another column marks.
func findDepotRow(t *table, rows []sheet.Row) int {
	var marked []int
	for i, row := range rows {
		if t.marksDepot(row) {
			marked = append(marked, i)
		}
	}
	firstIsFree := t.peek(rows[0], "demand") == 0
	switch {
	case len(marked) > 1:
		row := rows[marked[1]]
		t.FailAt(row, t.Cell(row, "id").Column, "", "this is a depot, and so is row %d; %s", rows[marked[0]].Number, whereDepotsGo)
	case len(marked) == 0 && !firstIsFree:
		t.FailAt(rows[0], t.Cell(rows[0], "demand").Column, "", `there is no depot: no row has the id "depot", and the first row has a demand`)
	case len(marked) == 0:
	case marked[0] > 0 && firstIsFree && !strings.EqualFold(t.Cell(rows[marked[0]], "id").Text, "depot"):
		t.Failf(rows[marked[0]].Number, "", `the depot could be this row or row %d, the first; give one of them the id "depot"`, rows[0].Number)
	default:
		return marked[0]
	}
	return 0
}

func (t *table) checkDepot(row sheet.Row) {
	if t.numberOrZero(row, "demand") != 0 {
		t.FailAt(row, t.Cell(row, "demand").Column, "demand", "this row is the depot, whose demand must be 0 or empty")
	}
	t.refuseLoadsAt(row)
	if t.numberOrZero(row, "service_time") != 0 {
		t.FailAt(row, t.Cell(row, "service_time").Column, "service_time", "%s", source.Unmodelled("service times at the depot"))
	}
}

func (r *reader) readCustomer(row sheet.Row, number string, position []string, types *labels) {
	t := r.customers
	c := vrp.Customer{ID: number}
	if t.Columns["id"] != nil {
		c.ID = t.Label(row, "id")
	}
	c.Point = r.readPoint(t, row, position)
	if t.Cell(row, "demand").Text == "" {
		t.FailAt(row, t.Cell(row, "demand").Column, "demand", "the cell is empty; write 0 for a visit without a load")
	}
	c.Demand = t.Value(row, "demand", t.Amount)
	t.readLoads(row, &c)
	c.ServiceTime = t.numberOrZero(row, "service_time")
	c.Window = t.window(row)
	c.AllowedTypes = r.readAllowedTypes(row, types)
	t.NameCustomer(c.ID)
	r.in.Customers = append(r.in.Customers, c)
}

// readPoint lets a place be without one where there are distances.
func (r *reader) readPoint(t *table, row sheet.Row, position []string) vrp.Point {
	if position == nil || r.hasDistances() && !t.Has(row, position[0]) && !t.Has(row, position[1]) {
		r.in.Coordinates = vrp.NoCoordinates
		return vrp.Point{}
	}
	if position[0] == "x" {
		return vrp.Point{X: t.Value(row, "x", t.Number), Y: t.Value(row, "y", t.Number)}
	}
	lat := t.degrees(row, "lat", "NS")
	return vrp.Point{X: t.degrees(row, "lon", "EW"), Y: lat}
}

// angleParts are a hemisphere, a sign, degrees, minutes, seconds and a hemisphere, as in 52°31'12"N.
var angleParts = regexp.MustCompile(`^([NSEW]?) *([+-]?)(\d{1,3}(?:[.,]\d+)?) *(?:[°º] *(?:(\d\d?(?:[.,]\d+)?) *['′] *(?:(\d\d?(?:[.,]\d+)?) *(?:"|″|''))?)?)? *([NSEW]?)$`)

// degrees reads a latitude or a longitude. The second of the hemispheres is the negative one.
func (t *table) degrees(row sheet.Row, field, hemispheres string) float64 {
	cell := t.Cell(row, field)
	parts := angleParts.FindStringSubmatch(sheet.NumberSigns.Replace(cell.Text))
	if parts == nil || cell.Kind != sheet.TextCell {
		return t.Value(row, field, t.Number)
	}
	const sixtieths = 60
	value, scale := 0.0, 1.0
	for _, part := range parts[3:6] {
		amount, _ := strconv.ParseFloat(strings.Replace(part, ",", ".", 1), 64) // 0 if it is absent
		if scale > 1 && amount >= sixtieths {
			t.FailAt(row, cell.Column, field, "%s has 60 or more minutes or seconds", source.Quote(cell.Text))
		}
		value, scale = value+amount/scale, scale*sixtieths
	}
	hemisphere := parts[1] + parts[6]
	if len(hemisphere+parts[2]) > 1 || !strings.Contains(hemispheres, hemisphere) {
		t.FailAt(row, cell.Column, field, "%s needs either a sign, or %c or %c", source.Quote(cell.Text), hemispheres[0], hemispheres[1])
	}
	if parts[2] == "-" || hemisphere == hemispheres[1:] {
		return -value
	}
	return value
}
