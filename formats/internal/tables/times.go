package tables

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

func (t *table) window(row sheet.Row) (w vrp.Window) {
	if t.Has(row, "earliest") {
		w.Earliest = t.time(row, "earliest")
	}
	if t.hasLimit(row, "latest") && !source.IsEndless(t.Cell(row, "latest").Text) {
		w.Latest = new(t.time(row, "latest"))
	}
	return w
}

// paddedTime is a time of day without its colon: 0830 or 08.30.
var paddedTime = regexp.MustCompile(`^0\d[.,]?[0-5]\d$`)

func (t *table) time(row sheet.Row, field string) float64 {
	if cell := t.Cell(row, field); paddedTime.MatchString(cell.Text) {
		t.FailAt(row, cell.Column, field, "%s", sheet.WrittenAsTime(cell.Text))
	}
	return t.Value(row, field, t.Number)
}

// checkSpeeds finds a speed that is meant for distances, where it would divide durations.
func (r *reader) checkSpeeds() {
	t := r.fleet
	at := slices.IndexFunc(r.in.VehicleTypes, func(v vrp.VehicleType) bool { return v.Terms().Speed != 1 })
	if at < 0 || r.in.Durations == nil {
		return
	}
	row, cell := r.typeRows[at], t.Cell(r.typeRows[at], "speed")
	if sheet.UnitIn(t.Columns["speed"].Unit+" "+strings.TrimLeft(cell.Text, "0123456789.,"), sheet.LengthMeasure) != "" {
		t.FailAt(row, cell.Column, "speed", "with durations, a speed has no unit: it divides them, so 2 is twice as fast; delete the column to take them as they are")
	}
	t.Warnf(row.Number, "speed", "the durations are divided by each type's speed, here %s", source.Shorten(cell.Text))
}

// noteTimeCostUnits keeps the units of cost_per_duration apart, for checkTimeCost.
func (r *reader) noteTimeCostUnits() {
	t := r.fleet
	if c := t.Columns["cost_per_duration"]; t.HasValues(c) {
		c.Style.Units = sheet.UnitsInUse{}
		c.Style.Units.Note(t.Sheet, t.Header, c.Heading.Column, c.Name, strings.ReplaceAll(strings.ToLower(c.Heading.Text), "hourly", "hour")+" "+c.Unit)
	}
}

// checkTimeCost refuses a cost per hour unless the times are known to be in hours. Most often they are in minutes,
// and it would count sixty times over.
func (r *reader) checkTimeCost() {
	t := r.fleet
	c := t.Columns["cost_per_duration"]
	if !t.HasValues(c) {
		return
	}
	r.units.Note(t.Sheet, t.Header, c.Heading.Column, c.Name, c.Style.Units.Of(sheet.MoneyMeasure))
	known := cmp.Or(r.units.Of(sheet.TimeMeasure), sheet.UnitIn(source.TimeUnitNames[r.in.TimeUnit], sheet.TimeMeasure))
	if own := c.Style.Units.Of(sheet.TimeMeasure); own != "" && own != known {
		others := "are in " + known
		if known == "" {
			others = "name no unit"
		}
		t.FailAt(t.Header, c.Heading.Column, c.Heading.Text, "this is a cost per %s, but the other times %s; units are not converted, so give the cost "+
			`of one unit of those times, in a column "cost_per_duration"`, own, others)
	}
}
