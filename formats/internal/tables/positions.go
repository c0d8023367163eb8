package tables

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// chooseCoordinates returns the fields of a point's X and Y, or nil.
func (r *reader) chooseCoordinates() []string {
	t := r.customers
	planar := t.HasValues(t.Columns["x"]) || t.HasValues(t.Columns["y"])
	switch geographic := t.HasValues(t.Columns["lat"]) || t.HasValues(t.Columns["lon"]); {
	case planar && geographic:
		t.Failf(t.Header.Number, "", `the table has both "x", "y" and "lat", "lon", which give different distances; keep one pair, or do without the other with --ignore HEADING`)
	case planar:
		t.Need("customers", "x", "y")
		return []string{"x", "y"}
	case geographic:
		t.Need("customers", "lat", "lon")
		r.in.Coordinates = vrp.Geographic
		return []string{"lon", "lat"}
	case !r.hasDistances():
		t.Failf(t.Header.Number, "", `the customers need the columns "x" and "y", or "lat" and "lon", or else a table of distances (--distances FILE, or a sheet "distances"); `+
			"addresses are not looked up; name a column with --column HEADING=lat")
	}
	r.in.Coordinates = vrp.NoCoordinates
	return nil
}

func (t *table) isPlaced(row sheet.Row, position []string) bool {
	return slices.ContainsFunc(position, func(field string) bool { return t.Has(row, field) })
}

// readPoint lets a place be without one where there are distances.
func (r *reader) readPoint(t *table, row sheet.Row, position []string) vrp.Point {
	if position == nil || r.hasDistances() && !t.isPlaced(row, position) {
		r.in.Coordinates = vrp.NoCoordinates
		return vrp.Point{}
	}
	if position[0] == "x" {
		return vrp.Point{X: t.number(row, "x"), Y: t.number(row, "y")}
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

// reviewPositions warns of positions that give distances which the user cannot have meant.
func (r *reader) reviewPositions() {
	if r.in.Distances != nil || len(r.in.Customers) == 0 {
		return
	}
	if r.warnOfStrayPlaces(); r.in.Coordinates == vrp.Planar && r.looksLikeDegrees() {
		first, last := r.customerRows[0].Number, r.customerRows[len(r.customerRows)-1].Number
		if row := r.depotRows[0].Number; row > 0 && r.depots == nil {
			first, last = min(first, row), max(last, row)
		}
		r.customers.Warnf(r.customers.Header.Number, "", `x and y look like degrees in rows %d to %d, and are read as plain distances; `+
			`if they are longitude and latitude, add --column x=lon --column y=lat`, first, last)
	}
}

// looksLikeDegrees reports whether all places lie in a small patch, with decimals, far from the origin and within the globe's range.
func (r *reader) looksLikeDegrees() bool {
	const widest, nearOrigin, mostDegrees = 4, 5, 180
	depot, fractional := r.in.Point(0), false
	for _, c := range r.in.Customers {
		if fractional = fractional || c.X != math.Trunc(c.X); math.Hypot(c.X-depot.X, c.Y-depot.Y) > widest {
			return false
		}
	}
	farthest := max(math.Abs(depot.X), math.Abs(depot.Y))
	return fractional && farthest > nearOrigin && farthest <= mostDegrees
}

// warnOfStrayPlaces finds the likes of 0, 0 for an address that was not found, of a lost sign, and of latitude and longitude swapped.
func (r *reader) warnOfStrayPlaces() {
	const leastKilometres, leastRatio, leastPlanarRatio, fewestPlanar = 80, 12, 50, 5
	in, n := &r.in, len(r.in.Customers)
	// The centre is the place that is nearest to the median of the coordinates, so that a stray depot shows too.
	var xs, ys, away []float64
	for place := 1 - in.DepotCount(); place <= n; place++ {
		xs, ys = append(xs, in.Point(place).X), append(ys, in.Point(place).Y)
	}
	centres := vrp.Instance{Coordinates: in.Coordinates, Depot: vrp.Point{X: median(xs), Y: median(ys)}, Customers: make([]vrp.Customer, 1)}
	for at := range xs {
		centres.Customers[0].Point = vrp.Point{X: xs[at], Y: ys[at]}
		away = append(away, centres.Distance(0, 1))
	}
	for i := 1; i <= n; i++ {
		for d := range in.DepotCount() {
			away[in.Index(i)] = min(away[in.Index(i)], in.Distance(-d, i))
		}
	}
	usual := slices.Sorted(slices.Values(away))[(len(away)-1)/2]
	if len(away) < fewestPlanar { // half of them may be astray
		usual = slices.Min(away[in.DepotCount():])
	}
	limit := max(leastKilometres, leastRatio*usual)
	if in.Coordinates == vrp.Planar {
		if limit = leastPlanarRatio * usual; n < fewestPlanar || usual == 0 {
			return
		}
	}
	var stray []string
	for i, row := range r.customerRows {
		if away[in.Index(i+1)] > limit && in.Distance(0, i+1) > limit {
			stray = append(stray, strconv.Itoa(row.Number)+" ("+source.Shorten(in.Customers[i].ID)+")")
		}
	}
	if stray != nil {
		r.customers.Warnf(0, "", "these rows lie far from all the others, so check their positions: %s", source.ListSome(stray))
	} else if in.DepotCount() == 1 && n >= fewestPlanar && away[0] > 3*limit {
		r.depotTable().Warnf(r.depotRows[0].Number, "", "the depot lies far from all customers, so check its position")
	}
}
