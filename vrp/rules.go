package vrp

import (
	"cmp"
	"slices"
)

// Rule is something that an instance says beyond the base model. That model has one depot, points
// in the plane, demands, and any number of vehicles of each type, with a capacity and costs; each
// vehicle makes one round trip. A rule's value is its name in the JSON format.
type Rule string

// Later releases add rules, so code that bounds or rewrites an instance should list those that it
// handles, and refuse any other.
const (
	RuleMinCount        Rule = "min_count"
	RuleMaxCount        Rule = "max_count"
	RuleMaxTrips        Rule = "max_trips"
	RuleWholeFleetFirst Rule = "whole_fleet_first"
	RuleAllowedTypes    Rule = "allowed_types"
	RuleMaxDistance     Rule = "max_distance"
	RuleMaxDuration     Rule = "max_duration"
	RuleSpeed           Rule = "speed"
	RuleServiceTime     Rule = "service_time"
	RuleOpenRoutes      Rule = "open_routes"
	RuleRounding        Rule = "rounding"
	RuleDistances       Rule = "distances"
	RuleLatLon          Rule = "lat/lon"
	RuleWindows         Rule = "earliest/latest"
	RuleDurations       Rule = "durations"
	RuleReloadTime      Rule = "reload_time"
	RuleMissingRoads    Rule = "null"
	RuleDepots          Rule = "depots"
	RuleProfiles        Rule = "profiles"
	RuleLoadKinds       Rule = "demands"
	RulePickups         Rule = "pickup"
	RulePenalty         Rule = "penalty"
	RuleCostPerDuration Rule = "cost_per_duration"
	RuleMaxStops        Rule = "max_stops"
)

// Rules lists the rules that the instance states, in the order of their constants, whether or not
// they affect any plan. A matrix overrides rounding and lat/lon, which are then not listed.
func (in *Instance) Rules() []Rule {
	var rules []Rule
	add := func(rule Rule, stated bool) {
		if stated {
			rules = append(rules, rule)
		}
	}
	anyType := func(has func(VehicleType) bool) bool { return slices.ContainsFunc(in.VehicleTypes, has) }
	anyCustomer := func(has func(Customer) bool) bool { return slices.ContainsFunc(in.Customers, has) }

	add(RuleMinCount, anyType(func(t VehicleType) bool { return t.MinCount > 0 }))
	add(RuleMaxCount, anyType(func(t VehicleType) bool { return t.MaxCount != nil }))
	add(RuleMaxTrips, anyType(func(t VehicleType) bool { return t.MaxTrips > 1 }))
	add(RuleWholeFleetFirst, in.WholeFleetFirst)
	add(RuleAllowedTypes, anyCustomer(func(c Customer) bool { return c.AllowedTypes != nil }))
	add(RuleMaxDistance, anyType(func(t VehicleType) bool { return t.MaxDistance != nil }))
	add(RuleMaxDuration, anyType(func(t VehicleType) bool { return t.MaxDuration != nil }))
	add(RuleSpeed, anyType(func(t VehicleType) bool { return t.Terms().Speed != 1 }))
	add(RuleServiceTime, anyCustomer(func(c Customer) bool { return c.ServiceTime != 0 }))
	add(RuleOpenRoutes, in.OpenRoutes)
	add(RuleRounding, in.Distances == nil && in.Rounding != RoundNone)
	add(RuleDistances, in.Distances != nil)
	add(RuleLatLon, in.Distances == nil && in.Coordinates == Geographic)
	add(RuleWindows, in.hasWindows())
	add(RuleDurations, in.hasDurations())
	add(RuleReloadTime, in.hasReloadTime())
	add(RuleMissingRoads, in.hasMissingRoad())
	add(RuleDepots, in.Depots != nil)
	add(RuleProfiles, len(in.Profiles) > 0)
	add(RuleLoadKinds, len(in.kindNames()) > 0)
	add(RulePickups, anyCustomer(func(c Customer) bool { return c.Pickup != 0 || len(c.Pickups) > 0 }))
	add(RulePenalty, anyCustomer(func(c Customer) bool { return c.Penalty != nil }))
	add(RuleCostPerDuration, anyType(func(t VehicleType) bool { return t.CostPerDuration != 0 }))
	add(RuleMaxStops, anyType(func(t VehicleType) bool { return t.MaxStops != nil }))
	return rules
}

// Phrase returns what a message calls the rule.
func (r Rule) Phrase() string {
	return cmp.Or(phrases[r], string(r))
}

var phrases = map[Rule]string{
	RuleMaxTrips: "several trips a vehicle (max_trips)", RuleOpenRoutes: "open routes",
	RuleWindows: "time windows (earliest/latest)", RuleMissingRoads: "missing roads", RuleDepots: "several depots (depots)",
	RuleLoadKinds: "several kinds of load (demands)", RulePickups: "pickups (pickup)", RulePenalty: "optional customers (penalty)",
}

func (in *Instance) hasWindows() bool {
	return in.DepotWindow.isSet() || slices.ContainsFunc(in.Depots, Depot.isSet) ||
		slices.ContainsFunc(in.Customers, Customer.isSet) || slices.ContainsFunc(in.VehicleTypes, VehicleType.isSet)
}

func (in *Instance) hasDurations() bool {
	has := in.Durations != nil
	for _, profile := range in.Profiles {
		has = has || profile.Durations != nil
	}
	return has
}

func (in *Instance) hasReloadTime() bool {
	return slices.ContainsFunc(in.VehicleTypes, func(t VehicleType) bool { return t.ReloadTime != 0 })
}
