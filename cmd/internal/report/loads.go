package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/vrp"
)

// KindName returns the name of a kind of load as it is shown. The first kind has none of its own.
func KindName(kind string) string {
	if kind == "" {
		return "load"
	}
	return Escape(kind)
}

// Capacity returns what a type holds of a kind of load.
func Capacity(t *vrp.VehicleType, kind string) float64 {
	if kind == "" {
		return t.Capacity
	}
	return (*t.Capacities)[kind]
}

// describeLoads returns how full a route is at most, and a line for each kind of load with what is on board along it.
func describeLoads(in *vrp.Instance, t *vrp.VehicleType, route fleetbound.Route) (fullest, lines string) {
	if route.OnBoard == nil {
		return "load " + exact(route.Load) + " of " + WithUnit(exact(t.Capacity), in.Units.Load), ""
	}
	var peaks []string
	for _, kind := range append([]string{""}, slices.Sorted(maps.Keys(route.KindsOnBoard))...) {
		onBoard := route.OnBoard
		if kind != "" {
			onBoard = route.KindsOnBoard[kind]
		}
		peak, upTo := slices.Max(onBoard), ""
		if peak > onBoard[0] {
			upTo = "up to "
		}
		peaks = append(peaks, fmt.Sprintf("%s %s%s of %s", KindName(kind), upTo, exact(peak), WithUnit(exact(Capacity(t, kind)), LoadUnit(in, kind))))
		var amounts []string
		for _, amount := range onBoard {
			amounts = append(amounts, exact(amount))
		}
		lines += wrapWords("    ", append([]string{KindName(kind) + " on board:"}, followed(amounts, " →")...))
	}
	return strings.Join(peaks, ", "), lines
}

// followed puts a mark after each word but the last.
func followed(words []string, mark string) []string {
	for at := range len(words) - 1 {
		words[at] += mark
	}
	return words
}
