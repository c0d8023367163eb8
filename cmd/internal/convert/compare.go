package convert

import (
	"cmp"
	"fmt"
	"math"
	"slices"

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
	case in.OpenRoutes != copied.OpenRoutes:
		return openRoutes.name
	case wholeFleetFirst.binds(in) != wholeFleetFirst.binds(copied):
		return wholeFleetFirst.name
	}
	return cmp.Or(typeDifference(in, copied), customerDifference(in, copied), distanceDifference(in, copied))
}

var typeFields = []string{"capacity", "fixed_cost", "cost_per_distance", "min_count", "max_count", "max_distance", "max_duration", "speed", "max_trips"}

// effectiveFields gives a type's fields, with one value for all those that have the same effect.
func effectiveFields(in *vrp.Instance, k int, outOfReach float64) []float64 {
	t := &in.VehicleTypes[k]
	terms := t.Terms()
	if !wholeFleetFirst.binds(in) {
		terms.MaxCount = min(terms.MaxCount, enoughVehicles(in, t))
	}
	if terms.MaxTrips == 1 && terms.MaxDistance >= outOfReach {
		terms.MaxDistance = math.Inf(1)
	}
	if terms.MaxTrips == 1 && terms.Speed >= 1 && terms.MaxDuration >= outOfReach {
		terms.MaxDuration = math.Inf(1)
	}
	if math.IsInf(terms.MaxDuration, 1) {
		terms.Speed = 1
	}
	capacity := t.Capacity
	if !hasDemands(in) {
		capacity = math.Inf(1)
	}
	return []float64{
		capacity, t.FixedCost, terms.CostPerDistance, float64(fewestVehicles(in, t)), float64(terms.MaxCount),
		terms.MaxDistance, terms.MaxDuration, terms.Speed, float64(terms.MaxTrips),
	}
}

func typeDifference(in, copied *vrp.Instance) string {
	outOfReach := unreachable(in)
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
	timed := maxDuration.stated(in)
	for i, own := range in.Customers {
		var field string
		switch other := copied.Customers[i]; {
		case own.Demand != other.Demand:
			field = "demand"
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

func distanceDifference(in, copied *vrp.Instance) string {
	if in.Distances == nil && copied.Distances == nil && in.Rounding == copied.Rounding && samePositions(in, copied) {
		return ""
	}
	for from := range len(in.Customers) + 1 {
		for to := range len(in.Customers) + 1 {
			if in.Distance(from, to) != copied.Distance(from, to) {
				return fmt.Sprintf("the distance from %s to %s", placeName(in, from), placeName(in, to))
			}
		}
	}
	return ""
}

func samePositions(in, copied *vrp.Instance) bool {
	samePoint := func(a, b vrp.Customer) bool { return a.Point == b.Point }
	return in.Coordinates == copied.Coordinates && in.Depot == copied.Depot && slices.EqualFunc(in.Customers, copied.Customers, samePoint)
}

func placeName(in *vrp.Instance, place int) string {
	if place == 0 {
		return "the depot"
	}
	return fmt.Sprintf("%q", in.Customers[place-1].ID)
}
