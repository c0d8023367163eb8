package tables

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// series is the numbers that one column or one matrix gave the instance. They are read in their own units, and converted
// once all are known.
type series struct {
	*heading
	dimension dimension
	sheet     *sheet.Sheet
	header    sheet.Row
	values    []*float64
	matrix    [][]float64
}

func (s *series) apply(change func(float64) float64) {
	for _, value := range s.values {
		*value = change(*value)
	}
	for _, row := range s.matrix {
		for to := range row {
			row[to] = change(row[to])
		}
	}
}

// sample has the values above 0, or is nil. Those of a matrix's first row stand for all.
func (s *series) sample() (values []float64) {
	for _, value := range s.values {
		values = append(values, *value)
	}
	if s.matrix != nil {
		values = slices.Clone(s.matrix[0])
	}
	if values = slices.DeleteFunc(values, func(value float64) bool { return value <= 0 || math.IsInf(value, 1) }); len(values) == 0 {
		return nil
	}
	return values
}

func (s *series) warnf(format string, args ...any) {
	s.sheet.WarnAt(s.header, s.Column, s.Text, format, args...)
}
func (s *series) failf(format string, args ...any) {
	s.sheet.FailAt(s.header, s.Column, s.Text, format, args...)
}

// allSeries lists the columns with lengths, times and costs that have given any value, and then the matrices.
func (r *reader) allSeries() (all []*series) {
	values := map[*table]map[string][]*float64{r.customers: {}, r.depots: {}, r.fleet: {}}
	add := func(t *table, fields map[string]*float64) {
		for field, value := range fields {
			if value != nil {
				values[t][field] = append(values[t][field], value)
			}
		}
	}
	addPlace := func(t *table, p *vrp.Point, w *vrp.Window) {
		add(t, map[string]*float64{"x": &p.X, "y": &p.Y, "earliest": &w.Earliest, "latest": w.Latest})
	}
	if r.customers != nil {
		addPlace(r.depotTable(), &r.in.Depot, &r.in.DepotWindow)
		for d := range r.in.Depots {
			addPlace(r.depotTable(), &r.in.Depots[d].Point, &r.in.Depots[d].Window)
		}
		for i := range r.in.Customers {
			c := &r.in.Customers[i]
			addPlace(r.customers, &c.Point, &c.Window)
			add(r.customers, map[string]*float64{"service_time": &c.ServiceTime, "penalty": c.Penalty})
		}
	}
	for k := range r.in.VehicleTypes {
		v := &r.in.VehicleTypes[k]
		add(r.fleet, map[string]*float64{
			"fixed_cost": &v.FixedCost, "cost_per_distance": v.CostPerDistance, "cost_per_duration": &v.CostPerDuration, "max_distance": v.MaxDistance,
			"max_duration": v.MaxDuration, "speed": &v.Speed, "reload_time": &v.ReloadTime, "earliest": &v.Earliest, "latest": v.Latest,
		})
	}
	for _, t := range r.tables() {
		for _, h := range t.headings {
			isDrawing := (h.readAs == "x" || h.readAs == "y") && r.hasDistances()
			if own := values[t][h.readAs]; own != nil && t.Filled[h.Column] && !isDrawing {
				all = append(all, &series{heading: h, dimension: dimensions[h.readAs], sheet: t.Sheet, header: t.Header, values: own})
			}
		}
	}
	return append(all, r.matrices...)
}

// having returns the series that have a measure.
func having(all []*series, m sheet.Measure) []*series {
	return slices.DeleteFunc(slices.Clone(all), func(s *series) bool { return s.dimension[m] == 0 })
}

// convertUnits gives each measure one unit.
func (r *reader) convertUnits() {
	all := r.allSeries()
	base := sheet.Units{sheet.Money: r.settleMoney(having(all, sheet.Money))}
	base[sheet.Length] = r.settleLengths(having(all, sheet.Length))
	base[sheet.Time] = r.settleTimes(having(all, sheet.Time), base[sheet.Length])
	for _, s := range all {
		for m, unit := range s.own {
			if unit != "" && s.dimension[m] != 0 && sheet.Ratio(base[m], unit) == 0 {
				s.failf("the unit is %s here, which does not convert to %s; use one unit of %s throughout", unit, cmp.Or(base[m], "that of the other numbers"), sheet.Measure(m))
				return
			}
		}
		if by := factor(s.own, base, s.dimension); by != 1 {
			s.apply(func(value float64) float64 { return convert(value, by) })
		}
		if s.shown = convertedTo(unitText(s.own.Or(base), s.dimension), unitText(base, s.dimension)); s.hasClock {
			s.shown = "hours and minutes"
		}
	}
	r.reviewTimes(all, base)
}

// unitText writes the units of a dimension, such as "€/km", or "" if none is known.
func unitText(units sheet.Units, d dimension) string {
	var above, below string
	for m, unit := range units {
		if d[m] > 0 {
			above = unit
		} else if d[m] < 0 && unit != "" {
			below = "/" + unit
		}
	}
	if above == "" {
		return strings.Replace(below, "/", "per ", 1)
	}
	return above + below
}

func convertedTo(own, base string) string {
	if own == "" || own == base {
		return base
	}
	return own + ", converted to " + cmp.Or(base, "the main currency")
}

// settleMoney returns the currency, which may be "". Cents are kept only where several costs are all in cents.
func (r *reader) settleMoney(costs []*series) string {
	base, allCents := r.in.Units.Money, len(costs) > 1 && r.customers != nil
	for _, s := range costs {
		if allCents = allCents && s.own[sheet.Money] == sheet.Cents; s.own[sheet.Money] != sheet.Cents {
			base = cmp.Or(base, s.own[sheet.Money])
		}
	}
	if allCents && base == "" {
		base = sheet.Cents
	}
	r.in.Units.Money = base
	return base
}

// settleLengths returns the unit of the distances, which may be "". A column without a unit has that of the fleet's others.
func (r *reader) settleLengths(lengths []*series) string {
	base, usual, mixed := r.in.Units.Distance, "", false
	for _, s := range lengths {
		unit := strings.TrimPrefix(s.own[sheet.Length], "100 ")
		if isSource := s.matrix != nil || s.readAs == "x" || s.readAs == "y"; isSource {
			base = cmp.Or(base, unit)
		} else if unit != "" {
			usual, mixed = cmp.Or(usual, unit), mixed || usual != "" && usual != unit
		}
	}
	named := cmp.Or(base, usual) != ""
	if r.onRoads || r.in.Coordinates == vrp.Geographic && r.in.Distances == nil {
		base = "km"
	}
	for _, s := range lengths {
		if isOfFleet := s.sheet == r.fleet.Sheet; isOfFleet && s.own[sheet.Length] == "" && !mixed {
			s.own[sheet.Length] = usual
		} else if isOfFleet && base == "" && mixed {
			s.failf(`the fleet has several units of distance, and the distances name none; write theirs in brackets, as in "x (km)" or a sheet "distances (km)"`)
		}
	}
	if base = cmp.Or(base, usual); named {
		r.in.Units.Distance, r.in.Units.ShowMiles = base, r.in.Units.ShowMiles || base == "km" && usual == "mi" && !mixed
	}
	const longestLeg = 2000 // km
	for _, s := range lengths {
		if sample := s.sample(); s.matrix != nil && sample != nil && s.own[sheet.Length] == "" && median(sample)*sheet.Ratio("km", base) > longestLeg {
			s.warnf("the distances name no unit and are read as %s, though most are above %d km; if they are metres, write %s in the table's corner", base, longestLeg, source.Quote("(m)"))
		}
	}
	return base
}
