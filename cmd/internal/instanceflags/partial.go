package instanceflags

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// makeOptional gives each customer that has no penalty the first power of ten above all other costs of any plan.
// A plan that serves more of those customers is then always the cheaper.
func makeOptional(in *vrp.Instance) error {
	const margin = 1.001 // for the rounding of sums
	penalty := 1.0
	for ceiling := margin * costCeiling(in); penalty <= ceiling && !math.IsInf(penalty, 1); {
		penalty *= 10
	}
	for i := range in.Customers {
		in.Customers[i].Penalty = cmp.Or(in.Customers[i].Penalty, new(penalty))
	}
	if in.Validate() != nil {
		return errors.New("--partial needs a penalty above the cost of any plan, and that is out of range; give the costs in a larger unit")
	}
	return nil
}

// costCeiling is at least the cost of any plan: the penalties, the dearest visit to each customer, and the dearest
// vehicles, of which there is at most one for each customer.
func costCeiling(in *vrp.Instance) (ceiling float64) {
	type fleet struct {
		cost  float64
		count int
	}
	var fleets []fleet
	visits, longest := make([]float64, len(in.Customers)), map[string][]leg{}
	for k := range in.VehicleTypes {
		t, roads := &in.VehicleTypes[k], in.Roads(k)
		terms := t.Terms()
		if terms.MaxCount == 0 {
			continue
		}
		if longest[t.Profile] == nil {
			longest[t.Profile] = longestLegsTo(in, k)
		}
		for i, c := range in.Customers {
			there, home, end := longest[t.Profile][i], legOf(roads, i+1, roads.Start), legOf(roads, i+1, roads.End)
			distance := there.distance + max(home.distance, end.distance)
			duration := there.time/terms.Speed + c.ServiceTime + max(home.time+t.ReloadTime, end.time)
			visits[i] = max(visits[i], terms.CostPerDistance*distance+t.CostPerDuration*duration)
		}
		fleets = append(fleets, fleet{t.FixedCost + t.CostPerDuration*min(longestWait(in, roads.Start), terms.MaxDuration), terms.MaxCount})
	}
	slices.SortStableFunc(fleets, func(a, b fleet) int { return cmp.Compare(b.cost, a.cost) })
	left := len(in.Customers)
	for _, f := range fleets {
		used := min(f.count, left)
		ceiling, left = ceiling+float64(used)*f.cost, left-used
	}
	for i, c := range in.Customers {
		ceiling += max(visits[i], *cmp.Or(c.Penalty, new(0.0)))
	}
	return ceiling
}

type leg struct{ distance, time float64 }

// legOf is zero where there is no road.
func legOf(roads vrp.Roads, from, to int) leg {
	if l := (leg{roads.Distance(from, to), roads.TravelTime(from, to)}); !math.IsInf(l.distance+l.time, 1) {
		return l
	}
	return leg{}
}

// longestLegsTo bounds the legs that lead to each customer on a type's roads, at speed 1.
func longestLegsTo(in *vrp.Instance, vehicleType int) []leg {
	legs, roads, speed := make([]leg, len(in.Customers)), in.Roads(vehicleType), in.VehicleTypes[vehicleType].Terms().Speed
	lastOrigin, rounding := len(in.Customers), 0.0
	if in.Distances == nil && in.Durations == nil && len(in.Profiles) == 0 {
		// No leg is longer than the way through the depot, and the way home is counted for every customer.
		if lastOrigin = 0; in.Rounding != vrp.RoundNone {
			rounding = 2
		}
	}
	for from := 1 - in.DepotCount(); from <= lastOrigin; from++ {
		for i := range legs {
			l := legOf(roads, from, i+1)
			legs[i] = leg{max(legs[i].distance, l.distance+rounding), max(legs[i].time, l.time*speed+rounding)}
		}
	}
	return legs
}

// longestWait bounds the waiting of a day. A vehicle waits only where some deadline keeps it from leaving later.
func longestWait(in *vrp.Instance, depot int) float64 {
	firstClose, lastOpening := in.DepotAt(depot).Close(), 0.0
	for _, c := range in.Customers {
		firstClose, lastOpening = min(firstClose, c.Close()), max(lastOpening, c.Earliest)
	}
	return max(0, lastOpening-firstClose)
}
