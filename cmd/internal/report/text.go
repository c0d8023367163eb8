// Package report words results for people.
package report

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/vrp"
)

// lineWidth is where a route's list of customers wraps.
const lineWidth = 80

// Summary gives a result as lines of text: the problem as it was understood, the figures, the
// fleet and the routes. The instance is nil if the run ended before it was read.
func Summary(in *vrp.Instance, result *fleetbound.Result) string {
	var text strings.Builder
	field := func(name, value string) { fmt.Fprintf(&text, "%-13s%s\n", name, value) }
	if in != nil {
		field("Instance", describeInstance(in))
		field("Distances", describeDistances(in))
	}
	field("Status", describeStatus(result))
	if result.Fault != "" {
		field("Fault", Escape(result.Fault))
	}
	if result.Cost != nil {
		field("Cost", amount(*result.Cost))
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
	field("Time", fmt.Sprintf("%.2f s, method %s", result.Seconds, Escape(result.Method)))
	if len(result.Routes) > 0 {
		field("Fleet", describeFleet(in, result.Fleet))
		writeRoutes(&text, in, result.Routes)
	}
	return text.String()
}

// ProgressLine gives the state of a run in one line of ASCII.
func ProgressLine(p fleetbound.Progress) string {
	costText, boundText, gapText := "-", "-", "-"
	if p.Cost != nil {
		costText = amount(*p.Cost)
	}
	if p.LowerBound != nil {
		boundText = boundOn(p.Cost, *p.LowerBound)
	}
	if p.Cost != nil && p.LowerBound != nil && *p.Cost > 0 {
		gapText = gap((*p.Cost - *p.LowerBound) / *p.Cost)
	}
	return fmt.Sprintf("cost %s  bound %s  gap %s  time %.1f s", costText, boundText, gapText, p.Elapsed.Seconds())
}

func describeInstance(in *vrp.Instance) string {
	text := fmt.Sprintf("%s: %s, %s", Escape(in.Name),
		count(len(in.Customers), "customer"), count(len(in.VehicleTypes), "vehicle type"))
	if in.OpenRoutes {
		text += ", open routes"
	}
	return text
}

func describeDistances(in *vrp.Instance) string {
	switch {
	case in.Distances != nil:
		return "as the file defines them"
	case in.Coordinates == vrp.Geographic:
		return "great-circle kilometres, rounding " + in.Rounding.String()
	}
	return "Euclidean, rounding " + in.Rounding.String()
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
			used = append(used, fmt.Sprintf("%d × %s", fleet[t.Name], typeLabel(t.Name)))
		}
	}
	return strings.Join(used, ", ")
}

// typeLabel keeps a type that has only a number for a name from reading like a count.
func typeLabel(name string) string {
	if strings.Trim(name, "0123456789") == "" {
		return "type " + name
	}
	return Escape(name)
}

func writeRoutes(text *strings.Builder, in *vrp.Instance, routes []fleetbound.Route) {
	capacity := map[string]float64{}
	for _, t := range in.VehicleTypes {
		capacity[t.Name] = t.Capacity
	}
	text.WriteString("\n")
	vehicleOf := func(route fleetbound.Route) string {
		return fmt.Sprintf("%s #%d", typeLabel(route.VehicleType), route.Vehicle)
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
		fmt.Fprintf(text, "%s: load %s of %s, distance %s, cost %s\n", vehicle,
			exact(route.Load), exact(capacity[route.VehicleType]), amount(route.Distance), amount(route.Cost))
		writeCustomers(text, route.Customers)
	}
}

func writeCustomers(text *strings.Builder, ids []string) {
	const indent = " "
	line := indent
	for i, id := range ids {
		stop := " " + Escape(id)
		if i < len(ids)-1 {
			stop += " →"
		}
		if i > 0 && utf8.RuneCountInString(line+stop) > lineWidth {
			text.WriteString(line + "\n")
			line = indent
		}
		line += stop
	}
	text.WriteString(line + "\n")
}
