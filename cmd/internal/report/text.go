// Package report puts results, checks and comparisons into words and tables.
package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/certify"
	"github.com/fleetbound/fleetbound/vrp"
)

// lineWidth is where a route's list of customers wraps.
const lineWidth = 80

// Summary gives a result as lines of text: the problem as it was understood, the figures, the
// fleet and the routes. The instance is nil if the run ended before it was read.
func Summary(in *vrp.Instance, result *fleetbound.Result) string {
	var text strings.Builder
	field := startFields(&text, in)
	field("Status", describeStatus(result))
	if result.Fault != "" {
		field("Fault", Escape(result.Fault))
	}
	if result.Cost != nil {
		field("Cost", WithUnit(amount(*result.Cost), cmp.Or(in, &vrp.Instance{}).Units.Money))
	}
	if result.CostParts != nil && HasCostParts(in) {
		field("  Routes", describeRoutesCost(in, *result.CostParts))
	}
	if result.CostParts != nil && has(in, vrp.RulePenalty) {
		field("  Penalties", fmt.Sprintf("%s, for leaving out %d of %s", amount(result.CostParts.Penalties), len(result.Unserved), count(len(in.Customers), "customer")))
	}
	if result.LowerBound != nil {
		field("Lower bound", boundOn(result.Cost, *result.LowerBound))
	}
	if result.Gap != nil {
		field("Gap", gap(*result.Gap))
	}
	if result.Estimate != nil {
		field("Estimate", amount(*result.Estimate)+" (not a bound: the optimum may lie on either side)")
	}
	field("Time", Seconds(result.Seconds)+", method "+Escape(result.Method))
	if len(result.Routes) > 0 {
		field("Fleet", describeFleet(in, result.Fleet))
		writeRoutes(&text, in, result.Routes)
	} else if len(result.Unserved) > 0 {
		field("Fleet", describeFleet(in, result.Fleet))
	}
	if len(result.Unserved) > 0 {
		writeUnserved(&text, in, result.Unserved)
	}
	return text.String()
}

// startFields describes the instance, unless it is nil, and returns a function that writes further
// lines of a name and a value.
func startFields(text *strings.Builder, in *vrp.Instance) (field func(name, value string)) {
	field = func(name, value string) { fmt.Fprintf(text, "%-13s%s\n", name, value) }
	if in != nil {
		field("Instance", Escape(in.Name)+": "+describeInstance(in, count))
		field("Distances", describeDistances(in))
	}
	return field
}

// ProgressLine gives the state of a run in one line of ASCII.
func ProgressLine(p fleetbound.Progress) string {
	costText, boundText, gapText := OrDash(p.Cost, amount), "-", "-"
	if p.LowerBound != nil {
		boundText = boundOn(p.Cost, *p.LowerBound)
	}
	if p.Cost != nil && p.LowerBound != nil && *p.Cost > 0 {
		gapText = gap((*p.Cost - *p.LowerBound) / *p.Cost)
	}
	return fmt.Sprintf("cost %s  bound %s  gap %s  time %.1f s", costText, boundText, gapText, p.Elapsed.Seconds())
}

func describeInstance(in *vrp.Instance, printCount func(int, string) string) string {
	text := printCount(len(in.Customers), "customer")
	if optional := countOptional(in); optional > 0 {
		text += fmt.Sprintf(" (%d optional)", optional)
	}
	text += ", " + printCount(len(in.VehicleTypes), "vehicle type")
	if len(in.Depots) > 1 {
		text += ", " + printCount(len(in.Depots), "depot")
	}
	if slices.Contains(in.Rules(), vrp.RuleWindows) {
		text += ", time windows"
	}
	if capacities := in.VehicleTypes[0].Capacities; capacities != nil && len(*capacities) > 0 {
		text += fmt.Sprintf(", %d kinds of load", 1+len(*capacities))
	}
	if has(in, vrp.RulePickups) {
		text += ", pickups"
	}
	if in.OpenRoutes {
		text += ", open routes"
	}
	return text
}

func describeDistances(in *vrp.Instance) string {
	text := "Euclidean, rounding " + in.Rounding.String()
	switch {
	case in.Distances != nil || in.Coordinates == vrp.NoCoordinates:
		if text = "as the file defines them"; in.Units.Distance != "" {
			text = "from a matrix, in " + Escape(in.Units.Distance)
		}
	case in.Coordinates == vrp.Geographic:
		text = "great-circle kilometres, rounding " + in.Rounding.String()
	}
	if len(in.Profiles) > 0 {
		text += "; " + count(len(in.Profiles), "profile")
	}
	rules := in.Rules()
	if slices.Contains(rules, vrp.RuleMissingRoads) {
		text += "; some roads are missing"
	}
	if slices.Contains(rules, vrp.RuleDurations) {
		text += "; travel times from a matrix"
	}
	return text
}

func describeStatus(result *fleetbound.Result) string {
	var meaning string
	switch result.Status {
	case fleetbound.Optimal:
		if meaning = "no plan is cheaper"; !isClosed(result.Cost, result.LowerBound) {
			meaning = nearlyOptimal(*result.Cost, *result.LowerBound)
		}
	case fleetbound.Feasible:
		meaning = "the plan obeys every rule; a cheaper one may exist"
	case fleetbound.Infeasible:
		meaning = "no plan obeys every rule"
	case fleetbound.Unknown:
		meaning = "no plan was found, and none was ruled out"
	}
	if result.Reason != "" {
		meaning = Escape(result.Reason)
	}
	return string(result.Status) + ": " + meaning
}

func describeFleet(in *vrp.Instance, fleet map[string]int) string {
	var used []string
	for _, t := range in.VehicleTypes {
		if fleet[t.Name] > 0 {
			used = append(used, fmt.Sprintf("%d × %s", fleet[t.Name], TypeName(t.Name)))
		}
	}
	return cmp.Or(strings.Join(used, ", "), "no vehicle")
}

// TypeName returns a vehicle type's name as it is shown. A bare number would read like a count.
func TypeName(name string) string {
	if strings.Trim(name, "0123456789") == "" {
		return "type " + name
	}
	return Escape(name)
}

func writeRoutes(text *strings.Builder, in *vrp.Instance, routes []fleetbound.Route) {
	types, clock := map[string]*vrp.VehicleType{}, HasClock(in)
	for k, t := range in.VehicleTypes {
		types[t.Name] = &in.VehicleTypes[k]
	}
	text.WriteString("\n")
	vehicleOf := func(route fleetbound.Route) string {
		return fmt.Sprintf("%s #%d", TypeName(route.VehicleType), route.Vehicle)
	}
	trips, written := map[string]int{}, map[string]int{}
	for _, route := range routes {
		trips[vehicleOf(route)]++
	}
	for _, route := range routes {
		vehicle := vehicleOf(route)
		if written[vehicle]++; trips[vehicle] > 1 {
			vehicle += fmt.Sprintf(", trip %d of %d", written[vehicle], trips[vehicle])
		}
		t, duration := types[route.VehicleType], ""
		if t.CostPerDuration != 0 && route.Duration != nil {
			duration = ", duration " + Span(in, *route.Duration)
		}
		fullest, onBoard := describeLoads(in, t, route)
		fmt.Fprintf(text, "%s: %s, distance %s%s, cost %s\n", vehicle, fullest, Distance(in, route.Distance, amount), duration, WithUnit(amount(route.Cost), in.Units.Money))
		text.WriteString(wrapWords("  ", followed(describeStops(in, route, clock), " →")) + onBoard)
	}
}

// Verdict says in a line what a certificate proves.
func Verdict(v certify.Verdict) string {
	switch {
	case !v.Verified:
		return "Not verified: " + Escape(v.Reason) + ".\n"
	case v.Infeasible:
		return "Verified: the instance has no plan.\n"
	case v.Optimal && !isClosed(v.Cost, v.LowerBound):
		return "Verified: the plan costs " + amount(*v.Cost) + ", and is optimal " + nearlyOptimal(*v.Cost, *v.LowerBound) + ".\n"
	case v.Optimal:
		return "Verified: the plan costs " + amount(*v.Cost) + ", and is optimal.\n"
	case v.Cost == nil:
		return "Verified: no plan costs less than " + lowerBound(*v.LowerBound) + ".\n"
	}
	return "Verified: the plan costs " + amount(*v.Cost) + ", and none costs less than " + lowerBound(*v.LowerBound) +
		", a gap of " + gap((*v.Cost-*v.LowerBound) / *v.Cost) + ".\n"
}
