package tables

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// dimension gives the power of each measure in a field. A count has none.
type dimension [sheet.Money + 1]float64

var ofLoad, ofLength, ofTime, ofMoney = dimension{sheet.Load: 1}, dimension{sheet.Length: 1}, dimension{sheet.Time: 1}, dimension{sheet.Money: 1}

var dimensions = map[string]dimension{
	"demand": ofLoad, "pickup": ofLoad, "capacity": ofLoad, "penalty": ofMoney, "fixed_cost": ofMoney,
	"x": ofLength, "y": ofLength, "max_distance": ofLength, "distance": ofLength, "speed": {sheet.Length: 1, sheet.Time: -1},
	"service_time": ofTime, "earliest": ofTime, "latest": ofTime, "max_duration": ofTime, "reload_time": ofTime, "duration": ofTime,
	"cost_per_distance": {sheet.Money: 1, sheet.Length: -1}, "cost_per_duration": {sheet.Money: 1, sheet.Time: -1},
	"min_count": {}, "max_count": {}, "max_trips": {}, "max_stops": {},
}

func dimensionOf(field string) (d dimension, isMeasured bool) {
	if strings.Contains(field, ".") {
		return ofLoad, true
	}
	field, _, _ = strings.Cut(field, "+") // after which the part of a cost has its number
	d, isMeasured = dimensions[field]
	return d, isMeasured
}

// inMinutes takes the "m" of a time for minutes.
func inMinutes(units sheet.Units, d dimension) sheet.Units {
	if d == ofTime && units[sheet.Length] == "m" {
		return sheet.Units{sheet.Time: "min"}
	}
	return units
}

// misfit returns a unit that a field of some dimension cannot have, or "".
func misfit(units sheet.Units, d dimension) string {
	for m, unit := range units {
		if d[m] == 0 && unit != "" && unit != sheet.Pieces {
			return unit
		}
	}
	return ""
}

// factor converts a number of some dimension between units. It keeps the measures for which either has none.
func factor(from, to sheet.Units, d dimension) float64 {
	product := 1.0
	for m := range d {
		if d[m] != 0 && from[m] != "" && from[m] != to[m] && (to[m] != "" || from[m] == sheet.Cents) {
			product *= math.Pow(sheet.Ratio(to[m], from[m]), d[m])
		}
	}
	return product
}

func convert(value, factor float64) float64 {
	if factor == 1 {
		return value
	}
	return sheet.Tidy(value * factor)
}

// columnUnits are the units of a column of numbers.
type columnUnits struct {
	// inCells has the first that its cells name, and bare those of a cell that names none. All are read in own.
	inCells, bare, own sheet.Units
	// hasClock says that some cells are times such as 8:30, and isMixed that the cells name several units.
	hasClock, isMixed bool
	// date is the day of its times, if they name one.
	date string
	// shown says how the column was read.
	shown string
}

// unitsOfCell takes a time such as 8:30 to be in minutes.
func (t *table) unitsOfCell(cell sheet.Cell, d dimension) (units sheet.Units, isClock bool) {
	if _, rest := sheet.CutDate(cell.Text); d == ofTime {
		if _, isClock = sheet.ParseClock(rest); isClock {
			return sheet.Units{sheet.Time: "min"}, true
		}
	}
	return inMinutes(t.UnitsOf(cell), d), false
}

// surveyUnits finds the units of a column: the smallest that its heading and its cells name.
func (t *table) surveyUnits(h *heading) {
	d, isMeasured := dimensionOf(h.field)
	if !isMeasured {
		return
	}
	for m, unit := range inMinutes(h.units, d) {
		if d[m] != 0 && (d != ofLoad || sheet.IsUnit(unit)) {
			h.bare[m] = unit
		}
	}
	h.own = h.bare
	hasBare, hasNamed := false, false
	for _, row := range t.Body {
		cell := row.At(h.Column)
		units, isClock := t.unitsOfCell(cell, d)
		h.hasClock, hasNamed = h.hasClock || isClock, hasNamed || units != sheet.Units{}
		hasBare = hasBare || units == sheet.Units{} && sheet.IsNumber(cell) && strings.Trim(cell.Text, "0.,") != "" && !hasTotalsWord(row.Cells[0])
		for m, unit := range units {
			if unit == "" || d[m] == 0 || unit == h.own[m] || unit == sheet.Pieces {
				continue
			}
			ratio := sheet.Ratio(h.own[m], unit)
			if h.own[m] != "" && h.own[m] != sheet.Pieces && ratio == 0 {
				t.FailAt(row, h.Column, h.field, "the unit is %s here, but %s elsewhere in the column, and the two do not convert", unit, h.own[m])
			}
			if h.isMixed = h.isMixed || h.own[m] != ""; h.own[m] == "" || ratio < 1 {
				h.own[m] = unit
			}
		}
	}
	if !h.isMixed && !h.hasClock && h.bare != h.own {
		if h.bare = h.own; hasBare && hasNamed && (d != ofMoney || h.own[sheet.Money] == sheet.Cents) {
			t.WarnAt(t.Header, h.Column, h.Text, "only some cells name a unit, and the others are read in the same")
		}
	}
}

// number reads a cell of a field that the table has, in its column's units.
func (t *table) number(row sheet.Row, field string) float64 { return t.measure(row, field, t.Number) }

// amount is number for a load. One that is converted keeps six decimals, since the model holds loads exactly.
func (t *table) amount(row sheet.Row, field string) float64 {
	const millionths = 1e6
	typed := 0.0
	value := t.measure(row, field, func(word source.Line, field string) float64 {
		typed = t.Amount(word, field)
		return typed
	})
	if value != typed {
		return math.Round(value*millionths) / millionths
	}
	return value
}

func (t *table) measure(row sheet.Row, field string, parse func(source.Line, string) float64) float64 {
	h, cell := t.byField[field], t.Cell(row, field)
	d, _ := dimensionOf(field)
	if cell.Merged && t.Fields == customerFields && (d == ofLoad || d == ofMoney) {
		t.FailAt(row, cell.Column, field, "%s", mergedDown)
	}
	units, isClock := t.unitsOfCell(cell, d)
	if isClock && cell.Text == row.At(cell.Column).Text {
		return convert(t.minutes(row, h), factor(units, h.own, d))
	}
	if h.whole != nil && !sheet.IsNumber(cell) || h.whole != nil && cell.Text == row.At(h.whole.Column).Text {
		t.failWindow(row, h.whole)
	}
	value := t.Value(row, field, parse)
	if unit := misfit(units, d); unit != "" && d != ofLoad {
		t.FailAt(row, cell.Column, field, "%s is no unit for this column", unit)
	}
	const hoursInDay = 24
	isTimeOfDay := h.hasClock && (field == "earliest" || field == "latest") && value == math.Trunc(value)
	switch units = units.Or(h.bare); {
	case value == 0 || units.Or(h.own) == units:
	case isTimeOfDay && value <= hoursInDay:
		units[sheet.Time] = "h"
	case isTimeOfDay && h.whole != nil && value >= hundred && value <= hoursInDay*hundred && math.Mod(value, hundred) < minutesPerHour:
		value, units[sheet.Time] = unpack(value), "min"
	case h.hasClock || h.isMixed:
		t.FailAt(row, cell.Column, field, "%s needs a unit, since the column's other cells differ in theirs", source.Quote(cell.Text))
	}
	if units[sheet.Load] == sheet.Pieces {
		return value
	}
	return convert(value, factor(units, h.own, d))
}

const mergedDown = "the cell is merged with the one above it; give each row its own value"

// minutes reads a time such as 8:30. The model has one day, so all dates in a column must be the same.
func (t *table) minutes(row sheet.Row, h *heading) float64 {
	const secondsPerMinute = 60
	cell := row.At(h.Column)
	date, rest := sheet.CutDate(cell.Text)
	if h.date = cmp.Or(h.date, date); date != "" && (date != h.date || h.field != "earliest" && h.field != "latest") {
		t.FailAt(row, cell.Column, h.field, "%s has a date, and a plan is for one day; keep only that day's rows, or write the times without dates", source.Quote(cell.Text))
	}
	seconds, _ := sheet.ParseClock(rest)
	if cell.Kind == sheet.TextCell && strings.Count(rest, ":") == 1 && strings.Contains(strings.ToLower(h.Text), "m:ss") && !strings.Contains(strings.ToLower(h.Text), "h:m") {
		seconds /= secondsPerMinute
	}
	return seconds / secondsPerMinute
}

// whole reads a count, in a field that the table has.
func (t *table) whole(row sheet.Row, field string) int {
	cell := t.Cell(row, field)
	if cell.Merged && field != "max_stops" && field != "max_trips" { // it could count both rows together
		t.FailAt(row, cell.Column, field, "%s", mergedDown)
	}
	if unit := misfit(t.UnitsOf(cell), dimension{}); unit != "" {
		t.FailAt(row, cell.Column, field, "a count is not in %s", unit)
	}
	return t.Whole(row, field)
}

// numberOrZero reads an optional field whose default is 0.
func (t *table) numberOrZero(row sheet.Row, field string) float64 {
	if !t.Has(row, field) {
		return 0
	}
	return t.number(row, field)
}

// peek returns a cell's number as it is typed, or 0, and leaves any fault for the reading proper.
func (t *table) peek(row sheet.Row, field string) float64 {
	if !t.Has(row, field) {
		return 0
	}
	scratch, style := sheet.Sheet{File: &source.File{}, Separator: t.Separator}, t.Columns[field].Style
	return scratch.NumberAt(row, t.Cell(row, field), &style, scratch.Number)
}

// sample has a column's numbers that are above 0.
func (t *table) sample(field string) (values []float64) {
	for _, row := range t.Body {
		if value := t.peek(row, field); value > 0 {
			values = append(values, value)
		}
	}
	return values
}

// median needs at least one value.
func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[(len(values)-1)/2] }
