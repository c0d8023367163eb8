package report

import (
	"math"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/vrp"
)

// HasClock reports whether an instance's times are more than sums of distances and service times.
func HasClock(in *vrp.Instance) bool {
	return slices.ContainsFunc(in.Rules(), func(rule vrp.Rule) bool {
		return rule == vrp.RuleWindows || rule == vrp.RuleDurations || rule == vrp.RuleReloadTime
	})
}

// Time prints a time to the minute, as on a clock, or else as a number with no more decimals than a cost has.
func Time(in *vrp.Instance, t float64) string {
	if minutes := in.TimeUnit.Minutes(); minutes > 0 {
		if text := in.FormatTime(math.Round(t*minutes) / minutes); strings.Contains(text, ":") {
			return text
		}
	}
	return short(t)
}

// Span prints a length of time, with its unit if that is known.
func Span(in *vrp.Instance, span float64) string {
	switch minutes := span * in.TimeUnit.Minutes(); {
	case in.TimeUnit == 0:
		return short(span)
	case minutes < 1:
		return exact(Tidy(60*minutes, 2)) + " s"
	case math.Round(minutes) < 60:
		return fixed(minutes, 0) + " min"
	default:
		minutes = math.Round(minutes)
		return strings.TrimSuffix(exact(math.Floor(minutes/60))+" h "+exact(math.Mod(minutes, 60))+" min", " 0 min")
	}
}

// Window prints a time window, or "" for one that allows any time.
func Window(in *vrp.Instance, w vrp.Window) string {
	switch {
	case w.Latest == nil && w.Earliest == 0:
		return ""
	case w.Latest == nil:
		return "from " + Time(in, w.Earliest)
	case w.Earliest == 0:
		return "by " + Time(in, *w.Latest)
	}
	return Time(in, w.Earliest) + "–" + Time(in, *w.Latest)
}

// Waits reports whether a vehicle waits long enough for it to show in the printed times.
func Waits(in *vrp.Instance, arrival, start float64) bool {
	return Time(in, arrival) != Time(in, start)
}

func short(value float64) string {
	return strings.TrimSuffix(strings.TrimRight(amount(value), "0"), ".")
}

// describeStops returns the words for each place of a route. They include the depots where the instance lists
// those or has a clock, and then the time at which the vehicle leaves, starts each service and arrives.
func describeStops(in *vrp.Instance, route fleetbound.Route, clock bool) (stops []string) {
	for _, id := range route.Customers {
		stops = append(stops, Escape(id))
	}
	start, end := "depot", "depot"
	if in.Depots != nil {
		start, end = Escape(route.Start), Escape(route.End)
	} else if !clock {
		return stops
	}
	if clock && route.Departure != nil {
		for at, stop := range route.Schedule {
			if stops[at] += " at " + Time(in, stop.Start); Waits(in, stop.Arrival, stop.Start) {
				stops[at] += " (waits " + Span(in, stop.Start-stop.Arrival) + ")"
			}
		}
		start, end = start+" at "+Time(in, *route.Departure), end+" at "+Time(in, *route.Departure+*route.Duration)
	}
	if stops = slices.Insert(stops, 0, start); in.OpenRoutes {
		return stops
	}
	return append(stops, end)
}
