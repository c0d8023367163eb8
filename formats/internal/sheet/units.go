package sheet

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Measure is what a unit measures. The model has no units, but needs one for each measure.
type Measure string

const (
	// LoadMeasure is the measure of demands and capacities.
	LoadMeasure Measure = "load"
	// LengthMeasure is the measure of distances.
	LengthMeasure Measure = "distance"
	// TimeMeasure is the measure of durations.
	TimeMeasure Measure = "time"
	// MoneyMeasure is the measure of costs.
	MoneyMeasure Measure = "money"
)

// Unit is a unit's usual name, and what it measures.
type Unit struct {
	Measure Measure
	name    string
}

// unitSpellings has the units with commas between them, each as its name and its other spellings.
var unitSpellings = map[Measure]string{
	LoadMeasure: "kg kgs kilo kilos kilogram kilograms, g gram grams, t tonne tonnes ton tons, lb lbs pound pounds, " +
		"l litre litres liter liters, m3 cbm, ft3 cuft, gal gallons, pallets pallet, boxes box, crates crate, cases, " +
		"parcels, pieces pcs items",
	LengthMeasure: "km kms kilometre kilometres kilometer kilometers, m metre metres meter meters, mi mile miles, ft feet",
	TimeMeasure:   "min mins minute minutes, h hr hrs hour hours, s sec secs second seconds",
	MoneyMeasure:  "€ eur euro euros, $ usd cad aud nzd mxn brl, £ gbp, ¥ jpy cny, ₹ inr rs, chf fr, kr sek nok dkk, zł pln, kc czk, huf",
	// These say nothing that another column could contradict.
	"": "units unit, degrees deg",
}

// speedUnits are the words that name a length and a time at once.
var speedUnits = map[string]string{"kmh": "km h", "kph": "km h", "kmph": "km h", "mph": "mi h"}

var unitsBySpelling = func() map[string]Unit {
	units := map[string]Unit{}
	for measure, list := range unitSpellings {
		for one := range strings.SplitSeq(list, ",") {
			spellings := strings.Fields(one)
			for _, spelling := range spellings {
				units[spelling] = Unit{measure, spellings[0]}
			}
		}
	}
	return units
}()

// UnitNamed takes one of HeadingWords, and returns no name for a word that is no unit.
func UnitNamed(word string) Unit {
	if known, ok := unitsBySpelling[word]; ok {
		return known
	}
	if sign, size := utf8.DecodeRuneInString(word); size == len(word) && unicode.Is(unicode.Sc, sign) {
		return Unit{MoneyMeasure, word}
	}
	if strings.HasSuffix(word, "$") { // such as US$ and R$
		return unitsBySpelling["$"]
	}
	return Unit{}
}

// IsUnit reports whether a normalised word names a unit.
func IsUnit(word string) bool { return UnitNamed(word).name != "" || speedUnits[word] != "" }

// unitsIn returns the units that a text names, and whether it has nothing else.
func unitsIn(text string) (units []Unit, only bool) {
	only = true
	for _, word := range HeadingWords(text) {
		if pair, ok := speedUnits[word]; ok {
			both, _ := unitsIn(pair)
			units = append(units, both...)
		} else if u := UnitNamed(word); u.name != "" {
			units = append(units, u)
		} else if word != "per" {
			only = false
		}
	}
	return units, only && units != nil
}

// UnitIn finds the first unit of a measure in a text such as "Distances (km)", or returns "".
func UnitIn(text string, of Measure) string {
	units, _ := unitsIn(text)
	if at := slices.IndexFunc(units, func(u Unit) bool { return u.Measure == of }); at >= 0 {
		return units[at].name
	}
	return ""
}

// UnitsInUse has the first unit that the tables of an instance give each measure. Units are not
// converted, so a second one is a fault: 2 t is not less than 300 kg.
type UnitsInUse map[Measure]unitUse

type unitUse struct{ unit, field string }

// timeFields are those in which "m" is a minute.
var timeFields = []string{"service_time", "max_duration", "earliest", "latest", "reload_time", "duration"}

// Note records the units in a cell, a heading or a number, and fails on one that conflicts.
func (l UnitsInUse) Note(s *Sheet, row Row, column int32, field, text string) {
	units, _ := unitsIn(text)
	for _, u := range units {
		if u.name == "m" && slices.Contains(timeFields, field) {
			u = UnitNamed("min")
		}
		if first, ok := l[u.Measure]; !ok {
			l[u.Measure] = unitUse{u.name, field}
		} else if u.Measure != "" && first.unit != u.name {
			s.FailAt(row, column, field, "the unit is %s here, but %s for %s; units are not converted, so use one unit of %s throughout",
				u.name, first.unit, first.field, u.Measure)
		}
	}
}

// Of returns the unit that is in use for a measure, or "".
func (l UnitsInUse) Of(measure Measure) string { return l[measure].unit }
