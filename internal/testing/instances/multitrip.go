package instances

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/fleetbound/fleetbound/vrp"
)

// manyTrips is a limit on trips that no plan reaches.
const manyTrips = 1000

// RandomMultiTrip returns a valid instance that mixes Random's rules, but for open routes, with
// several trips a vehicle. Fleets are tight, and days are often too short for all the trips
// allowed. Most of those with up to a dozen customers are feasible.
func RandomMultiTrip(rng *rand.Rand, customers int) *vrp.Instance {
	g := generator{rng, &vrp.Instance{Name: fmt.Sprintf("random-trips-%08x", rng.Uint32())}}
	g.in.WholeFleetFirst = g.chance(0.3)
	g.addCustomers(customers)
	g.chooseDistances()
	g.addTypes()
	g.allowTrips()
	if g.in.WholeFleetFirst || g.chance(0.65) {
		g.limitFleetByTrips()
	}
	if g.chance(0.55) {
		g.limitDays()
		g.lengthenDays()
	}
	if g.chance(0.25) {
		g.restrictTypes()
	}
	return g.in
}

// allowTrips lets at least one type reload. It often shrinks the vehicles, so that they need to.
func (g generator) allowTrips() {
	types, largestDemand := g.in.VehicleTypes, 0.0
	for _, c := range g.in.Customers {
		largestDemand = max(largestDemand, c.Demand)
	}
	shrink := g.chance(0.6)
	for k := range types {
		types[k].MaxTrips = int(g.oneOf(1, 2, 2, 3, 4, manyTrips))
		if shrink && types[k].Capacity > 50 {
			types[k].Capacity = math.Round(types[k].Capacity / 2)
		}
	}
	types[0].Capacity = max(types[0].Capacity, largestDemand)
	reloader := &types[g.IntN(len(types))]
	reloader.MaxTrips = max(reloader.MaxTrips, 2)
}

// limitFleetByTrips adds vehicles until a few trips of each hold the total demand. Now and then
// one trip of each does, so that whole_fleet_first leaves a choice.
func (g generator) limitFleetByTrips() {
	types, missing := g.in.VehicleTypes, 0.0
	for _, c := range g.in.Customers {
		missing += c.Demand
	}
	missing *= g.between(1, 1.4)
	trips := int(g.oneOf(1, 2, 2, 3))
	for k := range types {
		types[k].MaxCount = new(types[k].MinCount)
	}
	for k := 0; k == 0 || missing > 0; k++ {
		t := &types[0]
		if k > 0 {
			t = &types[g.IntN(len(types))]
		}
		*t.MaxCount++
		missing -= t.Capacity * float64(min(t.MaxTrips, trips))
	}
	if !g.in.WholeFleetFirst && g.chance(0.15) {
		types[g.IntN(len(types))].MaxCount = nil
	}
}

// lengthenDays makes room for a second or third trip in the days of the types that may reload.
func (g generator) lengthenDays() {
	for k := range g.in.VehicleTypes {
		t := &g.in.VehicleTypes[k]
		factor := g.between(1.2, 1.2+0.5*float64(min(t.MaxTrips, 3)))
		for _, limit := range []*float64{t.MaxDistance, t.MaxDuration} {
			if limit != nil {
				*limit = math.Ceil(*limit * factor)
			}
		}
	}
}
