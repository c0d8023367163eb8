package formats

import (
	"fmt"
	"io"
	"slices"

	"github.com/fleetbound/fleetbound/formats/internal/jsonfile"
	"github.com/fleetbound/fleetbound/formats/internal/planfile"
	"github.com/fleetbound/fleetbound/vrp"
)

// firstRules are the rules of the first release, which every writer handles. Do not extend the
// list: a writer that learns a later rule passes it to checkRules as well.
var firstRules = []vrp.Rule{
	vrp.RuleMinCount, vrp.RuleMaxCount, vrp.RuleMaxTrips, vrp.RuleWholeFleetFirst, vrp.RuleAllowedTypes,
	vrp.RuleMaxDistance, vrp.RuleMaxDuration, vrp.RuleSpeed, vrp.RuleServiceTime, vrp.RuleOpenRoutes,
	vrp.RuleRounding, vrp.RuleDistances, vrp.RuleLatLon,
}

// clockRules are the rules on times, depots and roads.
var clockRules = []vrp.Rule{vrp.RuleWindows, vrp.RuleDurations, vrp.RuleReloadTime, vrp.RuleMissingRoads, vrp.RuleDepots, vrp.RuleProfiles}

// loadRules are the rules on loads and choices.
var loadRules = []vrp.Rule{vrp.RuleLoadKinds, vrp.RulePickups, vrp.RulePenalty, vrp.RuleCostPerDuration, vrp.RuleMaxStops}

// checkRules refuses an instance with a rule that a writer would leave out.
func checkRules(in *vrp.Instance, format string, handled []vrp.Rule) error {
	for _, rule := range in.Rules() {
		if !slices.Contains(handled, rule) {
			return fmt.Errorf("the %s format cannot hold %s", format, rule)
		}
	}
	return nil
}

// WriteJSON writes an instance in the JSON format, with a line for each customer, vehicle type
// and row of distances. Optional fields that are not set are left out, and numbers are written
// in full, so Read gives the same instance back.
//
// It fails and writes nothing if the instance is not valid, or has a matrix too large to read.
func WriteJSON(w io.Writer, in *vrp.Instance) error {
	if err := in.Validate(); err != nil {
		return err
	}
	if err := checkRules(in, "json", slices.Concat(firstRules, clockRules, loadRules)); err != nil {
		return err
	}
	if hasMatrix := in.Distances != nil || in.Durations != nil || len(in.Profiles) > 0; hasMatrix && len(in.Customers)+in.DepotCount()-1 > MaxMatrixCustomers {
		return fmt.Errorf("a matrix of %d customers cannot be read again; the limit is %d", len(in.Customers), MaxMatrixCustomers)
	}
	return jsonfile.Write(w, in)
}

// WriteSolution writes a plan for a valid instance as a VRPLIB solution, with each route's
// vehicle type and vehicle. Types are numbered from 1, and customers by [vrp.Instance.Index], which
// is from 1 where there is one depot. A vehicle's trips keep their order, and empty routes are
// left out. If the plan breaks a rule, it fails and writes nothing.
func WriteSolution(w io.Writer, in *vrp.Instance, plan vrp.Plan) error {
	if err := checkRules(in, "solution", slices.Concat(firstRules, clockRules, loadRules)); err != nil {
		return err
	}
	verdict := in.Check(plan)
	if !verdict.Feasible() {
		return fmt.Errorf("the plan is not a solution: %s", verdict.Violations[0].Message)
	}
	return planfile.WriteSolution(w, in, plan, verdict.Cost)
}
