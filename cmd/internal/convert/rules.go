package convert

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// rule is something that an instance may say and a format may have no words for.
type rule struct {
	name string
	// stated reports whether the instance says it.
	stated func(*vrp.Instance) bool
	// matters, if it is not nil, reports whether a stated rule can affect any plan.
	matters func(*vrp.Instance) bool
	// waiver is the flag by which a user may drop the rule on purpose, if there is one.
	waiver string
}

// declared gives a rule of the model. Unless it is said otherwise here, it matters wherever it is stated.
func declared(of vrp.Rule) rule {
	r := rule{name: string(of), stated: func(in *vrp.Instance) bool { return slices.Contains(in.Rules(), of) }}
	switch of {
	case vrp.RuleMinCount:
		r.matters = func(in *vrp.Instance) bool {
			return slices.ContainsFunc(in.VehicleTypes, func(t vrp.VehicleType) bool { return t.MinCount > fewestVehicles(in, &vrp.VehicleType{}) })
		}
	case vrp.RuleOpenRoutes:
		r.waiver = "--open=false"
	case vrp.RuleRounding:
		r.waiver = "--rounding none"
	case vrp.RuleDistances:
		r.name = "a matrix of distances"
	case vrp.RuleSpeed:
		r.matters = anyType(func(in *vrp.Instance, t *vrp.VehicleType) bool { return t.Terms().Speed != 1 && isTimed(in, t) })
	case vrp.RuleServiceTime:
		r.matters = timesMatter
	case vrp.RuleDurations:
		r.matters = func(in *vrp.Instance) bool {
			return timesMatter(in) || slices.Contains(in.Rules(), vrp.RuleMissingRoads)
		}
	case vrp.RuleReloadTime:
		r.matters = anyType(func(in *vrp.Instance, t *vrp.VehicleType) bool {
			return t.ReloadTime != 0 && t.MaxTrips > 1 && isTimed(in, t)
		})
	case vrp.RuleProfiles:
		r.matters = anyType(func(_ *vrp.Instance, t *vrp.VehicleType) bool { return t.Profile != "" })
	case vrp.RuleDepots:
		r.name, r.matters = of.Phrase(), func(in *vrp.Instance) bool { return in.DepotCount() > 1 }
	case vrp.RuleWindows, vrp.RuleMissingRoads, vrp.RuleLoadKinds, vrp.RulePickups, vrp.RulePenalty:
		r.name = of.Phrase()
	case vrp.RuleWholeFleetFirst:
		r.matters = declared(vrp.RuleMaxTrips).stated
	case vrp.RuleAllowedTypes:
		r.matters = barsAType
	}
	return r
}

var (
	maxTrips        = declared(vrp.RuleMaxTrips)
	severalDepots   = declared(vrp.RuleDepots)
	durations       = declared(vrp.RuleDurations)
	openRoutes      = declared(vrp.RuleOpenRoutes)
	rounding        = declared(vrp.RuleRounding)
	matrix          = declared(vrp.RuleDistances)
	greatCircles    = declared(vrp.RuleLatLon)
	serviceTime     = declared(vrp.RuleServiceTime)
	wholeFleetFirst = declared(vrp.RuleWholeFleetFirst)
	allowedTypes    = declared(vrp.RuleAllowedTypes)
	loadKinds       = declared(vrp.RuleLoadKinds)
	pickups         = declared(vrp.RulePickups)
	penalties       = declared(vrp.RulePenalty)

	// A prize of 0 marks a customer that must be served.
	zeroPenalty = rule{name: "a penalty of 0", stated: func(in *vrp.Instance) bool {
		return slices.ContainsFunc(in.Customers, func(c vrp.Customer) bool { return c.Penalty != nil && *c.Penalty == 0 })
	}}

	// In a table, an empty cell allows every type.
	noAllowedType = rule{name: "an empty list of allowed_types", stated: func(in *vrp.Instance) bool {
		return slices.ContainsFunc(in.Customers, func(c vrp.Customer) bool { return c.AllowedTypes != nil && len(c.AllowedTypes) == 0 })
	}}
	unequalLimits = rule{name: "a max_distance or max_duration that differs by type", stated: func(in *vrp.Instance) bool {
		first := in.VehicleTypes[0].Terms()
		return slices.ContainsFunc(in.VehicleTypes, func(t vrp.VehicleType) bool {
			return t.Terms().MaxDistance != first.MaxDistance || t.Terms().MaxDuration != first.MaxDuration
		})
	}}
	shifts   = rule{name: "a vehicle type's earliest/latest", stated: anyType(func(_ *vrp.Instance, t *vrp.VehicleType) bool { return isSet(t.Window) })}
	otherEnd = rule{name: "an end other than the start", stated: anyType(func(in *vrp.Instance, t *vrp.VehicleType) bool {
		return t.End != "" && t.End != cmp.Or(t.Start, in.DepotAt(0).ID)
	})}
)

func anyType(has func(*vrp.Instance, *vrp.VehicleType) bool) func(*vrp.Instance) bool {
	return func(in *vrp.Instance) bool {
		return slices.ContainsFunc(in.VehicleTypes, func(t vrp.VehicleType) bool { return has(in, &t) })
	}
}

func isSet(w vrp.Window) bool { return w != vrp.Window{} }

// placesHaveWindows reports whether any depot or customer has one.
func placesHaveWindows(in *vrp.Instance) bool {
	return slices.ContainsFunc(places(in), func(place int) bool { return isSet(windowAt(in, place)) })
}

// isTimed reports whether the time that a type's days take can affect a plan.
func isTimed(in *vrp.Instance, t *vrp.VehicleType) bool {
	return hasOwnClock(*t) || placesHaveWindows(in)
}

func hasOwnClock(t vrp.VehicleType) bool {
	return t.MaxDuration != nil || isSet(t.Window) || t.CostPerDuration != 0
}

func timesMatter(in *vrp.Instance) bool {
	return placesHaveWindows(in) || slices.ContainsFunc(in.VehicleTypes, hasOwnClock)
}

// places lists the depots and then the customers, as a matrix does.
func places(in *vrp.Instance) []int {
	all := make([]int, in.DepotCount()+len(in.Customers))
	for place := 1 - in.DepotCount(); place <= len(in.Customers); place++ {
		all[in.Index(place)] = place
	}
	return all
}

func windowAt(in *vrp.Instance, place int) vrp.Window {
	if place <= 0 {
		return in.DepotAt(place).Window
	}
	return in.Customers[place-1].Window
}

// roadCell spells an entry of a matrix.
func roadCell(entry float64) any {
	if math.IsInf(entry, 1) {
		return "inf"
	}
	return entry
}

func (r rule) binds(in *vrp.Instance) bool {
	return r.stated(in) && (r.matters == nil || r.matters(in))
}

func isRounded(in *vrp.Instance) bool { return in.Rounding != vrp.RoundNone && in.Distances == nil }

func barsAType(in *vrp.Instance) bool {
	return slices.ContainsFunc(in.Customers, func(c vrp.Customer) bool {
		return c.AllowedTypes != nil && slices.ContainsFunc(in.VehicleTypes, func(t vrp.VehicleType) bool { return !c.Allows(t.Name) })
	})
}

// fewestVehicles is min_count, or 1 if that is more and no other type could serve a customer that must be served.
func fewestVehicles(in *vrp.Instance, t *vrp.VehicleType) int {
	if len(in.VehicleTypes) == 1 && slices.ContainsFunc(in.Customers, func(c vrp.Customer) bool { return c.Penalty == nil }) {
		return max(t.MinCount, 1)
	}
	return t.MinCount
}

// enoughVehicles is a count that means "unlimited", since each vehicle used serves a customer.
func enoughVehicles(in *vrp.Instance, t *vrp.VehicleType) int {
	return max(len(in.Customers), t.MinCount, 1)
}

// countOrEnough is max_count, for a format that needs one.
func countOrEnough(in *vrp.Instance, t *vrp.VehicleType) int {
	if t.MaxCount == nil {
		return enoughVehicles(in, t)
	}
	return *t.MaxCount
}

// longestLeg is at least the distance between any two places that have a road.
func longestLeg(in *vrp.Instance) float64 {
	longest, all := 0.0, places(in)
	for _, from := range all {
		if in.Distances == nil { // by way of the first depot, and 1 for each rounding
			longest = max(longest, 2*(in.Distance(from, 0)+1))
			continue
		}
		for _, to := range all {
			if distance := in.Distance(from, to); !math.IsInf(distance, 1) {
				longest = max(longest, distance)
			}
		}
	}
	return longest
}

// unreachable is a power of ten above the distance of any day, and above its duration and the time at which it ends
// if a leg takes no longer than its distance and reloading takes no time. As a limit it means "unlimited".
func unreachable(in *vrp.Instance) float64 {
	legs := len(in.Customers) + 1
	if maxTrips.stated(in) {
		legs *= 2
	}
	longest, lastOpening := float64(legs)*longestLeg(in), 0.0
	for _, c := range in.Customers {
		longest += c.ServiceTime
	}
	for _, place := range places(in) {
		lastOpening = max(lastOpening, windowAt(in, place).Earliest)
	}
	for _, t := range in.VehicleTypes {
		lastOpening = max(lastOpening, t.Earliest)
	}
	return math.Pow10(len(fmt.Sprintf("%.0f", lastOpening+longest)))
}
