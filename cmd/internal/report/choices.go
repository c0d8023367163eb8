package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/vrp"
)

func has(in *vrp.Instance, rule vrp.Rule) bool { return slices.Contains(in.Rules(), rule) }

// HasCostParts reports whether an instance pays for more than vehicles and distance.
func HasCostParts(in *vrp.Instance) bool {
	return has(in, vrp.RulePenalty) || has(in, vrp.RuleCostPerDuration)
}

// RoutesCost is a plan's cost without its penalties. It is summed from the parts, since a huge penalty would take its digits.
func RoutesCost(parts vrp.CostParts) float64 { return parts.Fixed + parts.Distance + parts.Duration }

func describeRoutesCost(in *vrp.Instance, parts vrp.CostParts) string {
	text := fmt.Sprintf("%s = fixed %s + distance %s", amount(RoutesCost(parts)), amount(parts.Fixed), amount(parts.Distance))
	if has(in, vrp.RuleCostPerDuration) {
		text += " + time " + amount(parts.Duration)
	}
	return text
}

func countOptional(in *vrp.Instance) (optional int) {
	for _, c := range in.Customers {
		if c.Penalty != nil {
			optional++
		}
	}
	return optional
}

// writeUnserved lists the customers that are left out, with their penalties.
func writeUnserved(text *strings.Builder, in *vrp.Instance, ids []string) {
	penalties := map[string]*float64{}
	for _, c := range in.Customers {
		penalties[c.ID] = c.Penalty
	}
	var words []string
	for _, id := range ids {
		words = append(words, Escape(id)+" ("+OrDash(penalties[id], exact)+")")
	}
	text.WriteString("\nLeft out, with their penalties:\n" + wrapWords("  ", followed(words, ",")))
}

// describeUnserved says in a sentence whom a valid plan leaves out.
func describeUnserved(ids []string, parts vrp.CostParts) string {
	const mostNamed = 10
	names := Escape(strings.Join(ids[:min(len(ids), mostNamed)], ", "))
	if len(ids) > mostNamed {
		names += fmt.Sprintf(" and %d more", len(ids)-mostNamed)
	}
	return fmt.Sprintf("its routes cost %s, and it pays %s for leaving out %s", amount(RoutesCost(parts)), amount(parts.Penalties), names)
}

// PartialAdvice says how to get the best partial plan for an instance that has no plan so far, or is "".
func PartialAdvice(in *vrp.Instance) string {
	const advice = "solve with --partial for the plan that serves as many customers as possible"
	switch optional, counted := countOptional(in) == len(in.Customers), has(in, vrp.RuleMinCount); {
	case optional && counted:
		return "every customer is optional, so only min_count can stand in the way of a plan; lower it"
	case optional:
		return ""
	case counted:
		return advice + "; min_count then still holds"
	}
	return advice
}

// Hint is PartialAdvice as a last line for Summary.
func Hint(in *vrp.Instance) string {
	var text strings.Builder
	if advice := PartialAdvice(in); advice != "" {
		startFields(&text, nil)("Hint", advice)
	}
	return text.String()
}
