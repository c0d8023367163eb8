package report

import "github.com/fleetbound/fleetbound/vrp"

const kmPerMile = 1.609344

// ShownDistance returns a distance in the unit that the user thinks in, and that unit or "".
func ShownDistance(in *vrp.Instance, distance float64) (float64, string) {
	if in.Units.ShowMiles && in.Units.Distance == "km" {
		return distance / kmPerMile, "mi"
	}
	return distance, Escape(in.Units.Distance)
}

// Distance prints a distance with its unit, if that is known.
func Distance(in *vrp.Instance, distance float64, format func(float64) string) string {
	value, unit := ShownDistance(in, distance)
	return WithUnit(format(value), unit)
}

// LoadUnit is that of a kind of load, or "". A further kind's name says enough.
func LoadUnit(in *vrp.Instance, kind string) string {
	if kind != "" {
		return ""
	}
	return in.Units.Load
}

// WithUnit puts a unit, which may be "", after a number.
func WithUnit(number, unit string) string {
	if unit == "" {
		return number
	}
	return number + " " + Escape(unit)
}
