package vrp

import "slices"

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
	return rules
}
