package source

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/fleetbound/fleetbound/vrp"
)

// largest is the largest number that the model holds.
const largest = 1e18

// IsEndless reports whether a word is an infinity, or a number too large for the model. Programs write the
// largest number that they have for "no road" and "no deadline".
func IsEndless(text string) bool {
	value, _ := strconv.ParseFloat(text, 64) // +Inf if it is out of range
	return value > largest && IsDecimal(text) || text == "∞"
}

// Road parses an entry of a matrix, and returns +Inf where there is no road.
func (s *File) Road(word Line, field string) float64 {
	// Most entries are short and start with a digit, and a matrix has millions.
	const shortDigits = 18
	plain := word.Text != "" && word.Text[0] <= '9' && word.Text[0] >= '0' && len(word.Text) <= shortDigits && !strings.ContainsAny(word.Text, "eE")
	if !plain && (IsEndless(word.Text) || strings.EqualFold(word.Text, "nan")) {
		return math.Inf(1)
	}
	return s.Number(word, field)
}

// Window parses a time window. Messages name the field, or else "earliest" or "latest".
func (s *File) Window(earliest, latest Line, field string) vrp.Window {
	fields := [2]string{field, field}
	if field == "" {
		fields = [2]string{"earliest", "latest"}
	}
	window := vrp.Window{Earliest: s.Number(earliest, fields[0])}
	if !IsEndless(latest.Text) {
		window.Latest = new(s.Number(latest, fields[1]))
	}
	return window
}

// CheckDepot fails if a depot's row, which was read like a customer's, has what only a customer can.
func (s *File) CheckDepot(line int, depot vrp.Customer) {
	if depot.Demand != 0 {
		s.Failf(line, "demand", "this row is a depot, whose demand must be 0")
	}
	if depot.ServiceTime != 0 {
		s.Failf(line, "service_time", "%s", Unmodelled("service times at the depot"))
	}
}

// Roundings and TimeUnits list for a message the names that RoundingNamed and TimeUnitNamed know.
const (
	Roundings = `"none", "nearest" or "dimacs"`
	TimeUnits = `"seconds", "minutes" or "hours"`
)

// RoundingNamed finds a rounding by its name in a file.
func RoundingNamed(name string) (vrp.Rounding, bool) {
	for _, rounding := range []vrp.Rounding{vrp.RoundNone, vrp.RoundNearest, vrp.RoundDIMACS} {
		if name == rounding.String() {
			return rounding, true
		}
	}
	return vrp.RoundNone, false
}

// TimeUnitNames has the values of time_unit.
var TimeUnitNames = map[time.Duration]string{time.Second: "seconds", time.Minute: "minutes", time.Hour: "hours"}

// TimeUnitNamed returns 0 for an unknown name.
func TimeUnitNamed(name string) time.Duration {
	for unit, known := range TimeUnitNames {
		if name == known {
			return unit
		}
	}
	return 0
}
