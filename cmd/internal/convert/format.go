package convert

import (
	"io"
	"slices"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/vrp"
)

// formatVersion is written where a format has a place for it.
const formatVersion = 1

// Format is a way to write an instance.
type Format struct {
	Name string
	// Ending is that of its files. Of formats that share one, the first is meant.
	Ending string
	// holds lists the rules that it can state, and except the cases of those that it cannot.
	holds  []vrp.Rule
	except []rule
	// layOut fails with the name of what the format cannot hold, beyond what it always lacks.
	layOut func(*vrp.Instance) (layout, error)
}

// layout is the files of an instance, yet to be written, and what a user should know of them.
type layout struct {
	parts []part
	notes []string
}

type part struct {
	role  string
	write func(io.Writer) error
}

var (
	vrplibTypesHolds = []vrp.Rule{
		vrp.RuleMaxCount, vrp.RuleMaxDistance, vrp.RuleMaxDuration, vrp.RuleServiceTime, vrp.RuleOpenRoutes,
		vrp.RuleRounding, vrp.RuleDistances, vrp.RuleLatLon, vrp.RuleWindows, vrp.RuleMissingRoads, vrp.RulePickups, vrp.RulePenalty,
	}
	vrplibHolds    = slices.Concat(vrplibTypesHolds, []vrp.Rule{vrp.RuleAllowedTypes, vrp.RuleMaxTrips, vrp.RuleDepots, vrp.RuleLoadKinds})
	tspHolds       = []vrp.Rule{vrp.RuleMinCount, vrp.RuleMaxCount, vrp.RuleRounding, vrp.RuleDistances, vrp.RuleLatLon, vrp.RuleMissingRoads}
	textTablesHold = []vrp.Rule{
		vrp.RuleMinCount, vrp.RuleMaxCount, vrp.RuleMaxTrips, vrp.RuleAllowedTypes, vrp.RuleMaxDistance, vrp.RuleMaxDuration,
		vrp.RuleSpeed, vrp.RuleServiceTime, vrp.RuleRounding, vrp.RuleDistances, vrp.RuleLatLon,
		vrp.RuleWindows, vrp.RuleDurations, vrp.RuleReloadTime, vrp.RuleMissingRoads, vrp.RuleDepots,
		vrp.RuleLoadKinds, vrp.RulePickups, vrp.RulePenalty, vrp.RuleCostPerDuration, vrp.RuleMaxStops,
	}
	workbookHolds = slices.Concat(textTablesHold, []vrp.Rule{vrp.RuleOpenRoutes, vrp.RuleWholeFleetFirst})
)

// Formats lists them all.
var Formats = []Format{
	{"json", ".json", rules.WithLoads, nil, layOutJSON},
	{"xlsx", ".xlsx", workbookHolds, []rule{noAllowedType}, layOutWorkbook},
	{"csv", ".csv", textTablesHold, []rule{noAllowedType}, layOutText(',')},
	{"tsv", ".tsv", textTablesHold, []rule{noAllowedType}, layOutText('\t')},
	{"vrplib", ".vrp", vrplibHolds, []rule{shifts, otherEnd, zeroPenalty}, layOutByVehicle},
	{"vrplib-types", ".vrp", vrplibTypesHolds, []rule{unequalLimits, shifts, zeroPenalty}, layOutByType},
	{"classic", ".txt", []vrp.Rule{vrp.RuleMinCount, vrp.RuleMaxCount}, nil, layOutClassic},
	{"tsp", ".tsp", tspHolds, nil, layOutTSP},
	{"atsp", ".atsp", tspHolds, nil, layOutATSP},
}

// lacks lists what the instance states and the format has no words for.
func (f Format) lacks(in *vrp.Instance) (lacked []rule) {
	for _, exception := range f.except {
		if exception.stated(in) {
			lacked = append(lacked, exception)
		}
	}
	for _, stated := range in.Rules() {
		if !slices.Contains(f.holds, stated) {
			lacked = append(lacked, declared(stated))
		}
	}
	return lacked
}

func layOutJSON(in *vrp.Instance) (layout, error) {
	return layout{parts: []part{{write: func(w io.Writer) error { return formats.WriteJSON(w, in) }}}}, nil
}
