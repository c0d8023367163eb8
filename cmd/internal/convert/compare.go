package convert

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/cmd/internal/spreadsheet"
	"github.com/fleetbound/fleetbound/vrp"
)

// difference names a way in which the copy of an instance is another problem, or returns "".
// Labels do not count, nor does what can affect no plan.
func difference(in, copied *vrp.Instance) string {
	switch {
	case len(in.Customers) != len(copied.Customers):
		return "the number of customers"
	case len(in.VehicleTypes) != len(copied.VehicleTypes):
		return "the number of vehicle types"
	case in.DepotCount() != copied.DepotCount():
		return "the number of depots"
	case in.OpenRoutes != copied.OpenRoutes:
		return openRoutes.name
	case wholeFleetFirst.binds(in) != wholeFleetFirst.binds(copied):
		return wholeFleetFirst.name
	}
	outOfReach := unreachable(in)
	return cmp.Or(typeDifference(in, copied, outOfReach), customerDifference(in, copied), kindDifference(in, copied),
		windowDifference(in, copied, outOfReach), roadDifference(in, copied))
}

// typeFields are a type's fields but its name and its profile. Every table of the fleet has the first few.
var typeFields = []string{
	"capacity", "fixed_cost", "cost_per_distance", "min_count", "max_count", "max_distance", "max_duration", "speed", "max_trips",
	"reload_time", "earliest", "latest", "start", "end", "cost_per_duration", "max_stops",
}

// The fields up to clockTypeFields are those on times and depots.
const usualTypeFields, clockTypeFields = 9, 14

// takesItsDistance reports whether unreachable holds for a type's times.
func takesItsDistance(in *vrp.Instance, t *vrp.VehicleType) bool {
	return t.Terms().Speed >= 1 && in.Durations == nil && t.Profile == "" && (t.ReloadTime == 0 || t.MaxTrips <= 1)
}

// effectiveFields gives a type's fields, with one value for all those that have the same effect.
func effectiveFields(in *vrp.Instance, k int, outOfReach float64) []float64 {
	t := &in.VehicleTypes[k]
	terms := t.Terms()
	if !wholeFleetFirst.binds(in) {
		terms.MaxCount = min(terms.MaxCount, enoughVehicles(in, t))
	}
	if t.Profile == "" && terms.MaxDistance >= outOfReach {
		terms.MaxDistance = math.Inf(1)
	}
	if takesItsDistance(in, t) && terms.MaxDuration >= outOfReach {
		terms.MaxDuration = math.Inf(1)
	}
	reloadTime, roads := t.ReloadTime, in.Roads(k)
	if math.IsInf(terms.MaxDuration, 1) && !isSet(t.Window) && !placesHaveWindows(in) && t.CostPerDuration == 0 {
		terms.Speed, reloadTime = 1, 0
	} else if terms.MaxTrips == 1 {
		reloadTime = 0
	}
	capacity := t.Capacity
	if !hasDemands(in) {
		capacity = math.Inf(1)
	}
	return []float64{
		capacity, t.FixedCost, terms.CostPerDistance, float64(fewestVehicles(in, t)), float64(terms.MaxCount),
		terms.MaxDistance, terms.MaxDuration, terms.Speed, float64(terms.MaxTrips),
		reloadTime, t.Earliest, t.Close(), float64(roads.Start), float64(roads.End), t.CostPerDuration, float64(min(terms.MaxStops, len(in.Customers))),
	}
}

func typeDifference(in, copied *vrp.Instance, outOfReach float64) string {
	for k := range in.VehicleTypes {
		own, other := effectiveFields(in, k, outOfReach), effectiveFields(copied, k, outOfReach)
		for at, field := range typeFields {
			if own[at] != other[at] {
				return fmt.Sprintf("the %s of type %q", field, in.VehicleTypes[k].Name)
			}
		}
	}
	return ""
}

func customerDifference(in, copied *vrp.Instance) string {
	timed := timesMatter(in)
	for i, own := range in.Customers {
		var field string
		switch other := copied.Customers[i]; {
		case own.Demand != other.Demand:
			field = "demand"
		case own.Pickup != other.Pickup:
			field = "pickup"
		case spreadsheet.Optional(own.Penalty) != spreadsheet.Optional(other.Penalty):
			field = "penalty"
		case timed && own.ServiceTime != other.ServiceTime:
			field = serviceTime.name
		case (own.AllowedTypes != nil || other.AllowedTypes != nil) && !slices.Equal(allowed(in, i), allowed(copied, i)):
			field = allowedTypes.name
		default:
			continue
		}
		return fmt.Sprintf("the %s of customer %q", field, own.ID)
	}
	return ""
}

// allowed lists by number the types that may serve a customer.
func allowed(in *vrp.Instance, customer int) (types []int) {
	for k := range in.VehicleTypes {
		if in.Customers[customer].Allows(in.VehicleTypes[k].Name) {
			types = append(types, k)
		}
	}
	return types
}

func windowDifference(in, copied *vrp.Instance, outOfReach float64) string {
	if slices.ContainsFunc(in.VehicleTypes, func(t vrp.VehicleType) bool { return !takesItsDistance(in, &t) }) {
		outOfReach = math.Inf(1)
	}
	for _, place := range places(in) {
		if own, other := windowAt(in, place), windowAt(copied, place); own.Earliest != other.Earliest || min(own.Close(), outOfReach) != min(other.Close(), outOfReach) {
			return "the time window of " + placeName(in, place)
		}
	}
	return ""
}

// roadDifference compares the roads of the types, whose speeds are known to agree where they matter.
func roadDifference(in, copied *vrp.Instance) string {
	hasMatrix := func(in *vrp.Instance) bool { return in.Distances != nil || in.Durations != nil || len(in.Profiles) > 0 }
	if !hasMatrix(in) && !hasMatrix(copied) && in.Rounding == copied.Rounding && samePositions(in, copied) {
		return ""
	}
	type comparison struct {
		own, other string
		timed      bool
	}
	done, hasDurations := map[comparison]bool{}, durations.stated(in) || durations.stated(copied)
	for k := range in.VehicleTypes {
		t := &in.VehicleTypes[k]
		if c := (comparison{t.Profile, copied.VehicleTypes[k].Profile, hasDurations && isTimed(in, t)}); !done[c] {
			if found := legDifference(in, in.Roads(k), copied.Roads(k), c.timed); found != "" {
				return found
			}
			done[c] = true
		}
	}
	return ""
}

func legDifference(in *vrp.Instance, own, other vrp.Roads, timed bool) string {
	all := places(in)
	for _, from := range all {
		for _, to := range all {
			if own.Distance(from, to) != other.Distance(from, to) {
				return fmt.Sprintf("the distance from %s to %s", placeName(in, from), placeName(in, to))
			} else if timed && own.TravelTime(from, to) != other.TravelTime(from, to) {
				return fmt.Sprintf("the duration from %s to %s", placeName(in, from), placeName(in, to))
			}
		}
	}
	return ""
}

func samePositions(in, copied *vrp.Instance) bool {
	return in.Coordinates == copied.Coordinates && !slices.ContainsFunc(places(in), func(place int) bool { return in.Point(place) != copied.Point(place) })
}

func placeName(in *vrp.Instance, place int) string {
	switch {
	case place > 0:
		return fmt.Sprintf("%q", in.Customers[place-1].ID)
	case in.Depots == nil:
		return "the depot"
	}
	return fmt.Sprintf("depot %q", in.DepotAt(place).ID)
}
