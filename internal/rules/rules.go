// Package rules lets each part of the engine list the rules that it handles, and find any other.
package rules

import (
	"slices"

	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// These sets are frozen. Code that learns a later rule names it beside the set.
var (
	// SingleTripRules are the FirstRules that need no second trip.
	SingleTripRules = []vrp.Rule{
		vrp.RuleMinCount, vrp.RuleMaxCount, vrp.RuleAllowedTypes, vrp.RuleMaxDistance, vrp.RuleMaxDuration, vrp.RuleSpeed,
		vrp.RuleServiceTime, vrp.RuleOpenRoutes, vrp.RuleRounding, vrp.RuleDistances, vrp.RuleLatLon,
	}
	// FirstRules are those of the first release: one depot, every customer served, and limits only on sums.
	FirstRules = slices.Concat(SingleTripRules, []vrp.Rule{vrp.RuleMaxTrips, vrp.RuleWholeFleetFirst})
	// ClockRules are those on times, depots and roads.
	ClockRules = []vrp.Rule{vrp.RuleWindows, vrp.RuleDurations, vrp.RuleReloadTime, vrp.RuleMissingRoads, vrp.RuleDepots, vrp.RuleProfiles}
	// WithClocks are the FirstRules and the ClockRules, and SingleTripWithClocks those that need no second trip.
	WithClocks           = slices.Concat(FirstRules, ClockRules)
	SingleTripWithClocks = slices.Concat(SingleTripRules, ClockRules)
	// LoadRules are those on loads and choices: kinds of load, pickups, optional customers, paid time and stops.
	LoadRules = []vrp.Rule{vrp.RuleLoadKinds, vrp.RulePickups, vrp.RulePenalty, vrp.RuleCostPerDuration, vrp.RuleMaxStops}
	// WithLoads are WithClocks and the LoadRules, and SingleTripWithLoads those that need no second trip.
	WithLoads           = slices.Concat(WithClocks, LoadRules)
	SingleTripWithLoads = slices.Concat(SingleTripWithClocks, LoadRules)
)

// Unhandled names the problem's first rule that is not among the handled ones, or returns "".
// The rules on trips do not count where no plan can have a second trip.
func Unhandled(p *problem.Problem, handled []vrp.Rule) string {
	for _, rule := range p.Rules {
		idle := (rule == vrp.RuleMaxTrips || rule == vrp.RuleReloadTime) && !p.MultiTrip || rule == vrp.RuleWholeFleetFirst && !p.WholeFleetFirst
		if !idle && !slices.Contains(handled, rule) {
			return rule.Phrase()
		}
	}
	return ""
}
