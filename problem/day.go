package problem

import (
	"iter"
	"slices"
)

// Reload is the stop with which a vehicle returns to the depot between two trips.
const Reload = 0

// Trips yields the trips of a day, which share its memory. It skips empty ones.
func Trips(stops []int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for rest := stops; len(rest) > 0; {
			end := slices.Index(rest, Reload)
			if end < 0 {
				end = len(rest)
			}
			if end > 0 && !yield(rest[:end:end]) {
				return
			}
			rest = rest[min(end+1, len(rest)):]
		}
	}
}

// AppendTrip adds a trip to the end of a day.
func AppendTrip(day, trip []int) []int {
	if len(day) > 0 && len(trip) > 0 {
		day = append(day, Reload)
	}
	return append(day, trip...)
}

// Reloads reports whether the day has a second trip.
func (r Route) Reloads() bool {
	trips := 0
	for range Trips(r.Stops) {
		trips++
	}
	return trips > 1
}
