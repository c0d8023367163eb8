package tables

import (
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// ReplaceFleet gives a valid instance the vehicle types of a table, in place of its own.
func ReplaceFleet(in *vrp.Instance, with Companions) (*Reading, error) {
	r := newReader(with)
	r.in = *in
	r.in.VehicleTypes, r.in.ListedVehicles = nil, nil
	return r.run(
		func() { r.openFleet(with.Fleet) }, r.applyRemarks, r.checkRenamings, r.chooseColumns, r.settleLoadUnits,
		r.readFleet, r.readBases, r.convertUnits, r.fillInCosts, r.validate, func() { r.warnOfLostRules(in) },
	)
}

// warnOfLostRules tells of the limits that went with the old vehicles, which a table of costs is apt to forget.
func (r *reader) warnOfLostRules(old *vrp.Instance) {
	kept := r.in.Rules()
	for _, rule := range old.Rules() {
		if rule != vrp.RuleMaxCount && !slices.Contains(kept, rule) {
			r.fleet.Warnf(0, "", "the instance's own vehicles had %s, and these have none", string(rule))
		}
	}
}
