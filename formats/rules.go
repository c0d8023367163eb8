package formats

import (
	"fmt"
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// firstRules is frozen. A writer that learns a later rule names it beside the set.
var firstRules = []vrp.Rule{
	vrp.RuleMinCount, vrp.RuleMaxCount, vrp.RuleMaxTrips, vrp.RuleWholeFleetFirst, vrp.RuleAllowedTypes,
	vrp.RuleMaxDistance, vrp.RuleMaxDuration, vrp.RuleSpeed, vrp.RuleServiceTime, vrp.RuleOpenRoutes,
	vrp.RuleRounding, vrp.RuleDistances, vrp.RuleLatLon,
}

// checkRules refuses an instance with a rule that a writer would leave out.
func checkRules(in *vrp.Instance, format string, handled []vrp.Rule) error {
	for _, rule := range in.Rules() {
		if !slices.Contains(handled, rule) {
			return fmt.Errorf("the %s format cannot hold %s", format, rule)
		}
	}
	return nil
}
