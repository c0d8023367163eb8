// Package singletrip relaxes a multi-trip problem to a single-trip one: each trip gets a vehicle
// of its own, and a type has as many of those as its vehicles could make trips. A day's limits
// then hold only for each trip. Trips are far easier to price than long days.
package singletrip

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds/combinatorial"
	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// margin is the fraction taken off a bound to cover the rounding of the shares of a fixed cost.
const margin = 1e-12

// dayMargin covers a day that is longer than its limit by the rounding of the checker's sums.
const dayMargin = 1e-10

// maxRate keeps a cost per distance within what an instance may have.
const maxRate = 1e15

// Rules are those under which the relaxation is valid.
var Rules = rules.FirstRules

// Relaxation is a single-trip problem. The trips of any plan of the original are one of its
// plans, and cost at most the original's cost less Offset.
type Relaxation struct {
	Problem *problem.Problem
	Offset  float64
	// WholeFleet says that every plan uses all vehicles, since none can do without a second trip.
	WholeFleet bool
	// maxCost is what the original costs if every vehicle drives as far as it may.
	maxCost float64
}

// Bound turns a lower bound on the relaxation into one on the original problem. It is +Inf
// where the fleet's days are too short to cost that much.
func (r *Relaxation) Bound(bound float64) float64 {
	if bound = (r.Offset + bound) * (1 - margin); bound > r.maxCost*(1+margin) {
		return math.Inf(1)
	}
	return bound
}

// New relaxes a problem. The fixed costs are either charged to the trips, or bounded for the fleet
// as a whole: whichever leaves more of them in the given plan, which may be empty.
func New(ctx context.Context, p *problem.Problem, plan problem.Plan) (*Relaxation, error) {
	if rule := rules.Unhandled(p, Rules); rule != "" {
		return nil, fmt.Errorf("the relaxation to single trips cannot handle %s", rule)
	}
	r := &Relaxation{maxCost: combinatorial.MaxCost(p)}
	if cases := derive.Cases(p); p.WholeFleetFirst && combinatorial.Impossible(ctx, cases[0]) != "" {
		p, r.WholeFleet = cases[1], true
	}
	charges, charged := make([]charge, len(p.Types)), 0.0
	for k := range charges {
		trips, distance := 0.0, 0.0
		for _, trip := range Split(plan) {
			if trip.Type == k {
				trips, distance = trips+1, distance+p.Length(trip)
			}
		}
		charges[k] = bestCharge(&p.Types[k], trips, distance)
		charged += charges[k].on(trips, distance)
	}
	if fleet := combinatorial.FleetCost(p); fleet >= charged {
		r.Offset = fleet
		clear(charges)
	}
	var err error
	r.Problem, err = problem.New(instance(p, charges))
	return r, err
}

// charge is a share of a vehicle's fixed cost. The shares of a day's trips add up to no more than the whole.
type charge struct{ perTrip, perDistance float64 }

func (c charge) on(trips, distance float64) float64 { return c.perTrip*trips + c.perDistance*distance }

// bestCharge shares by trips or by distance, whichever yields more from those given.
func bestCharge(t *problem.Type, trips, distance float64) charge {
	byTrips := charge{perTrip: t.Fixed / float64(t.MaxTrips)}
	if math.FMA(byTrips.perTrip, float64(t.MaxTrips), -t.Fixed) > 0 { // the division rounded up
		byTrips.perTrip = math.Nextafter(byTrips.perTrip, 0)
	}
	byDistance := charge{perDistance: t.Fixed / combinatorial.LongestDay(t) * (1 - dayMargin)}
	if byDistance.on(trips, distance) > byTrips.on(trips, distance) && t.Rate+byDistance.perDistance < maxRate {
		return byDistance
	}
	return byTrips
}

func instance(p *problem.Problem, charges []charge) *vrp.Instance {
	in := *p.Instance
	in.WholeFleetFirst, in.VehicleTypes = false, slices.Clone(in.VehicleTypes)
	for k, t := range p.Types {
		relaxed := &in.VehicleTypes[k]
		relaxed.MinCount, relaxed.MaxCount, relaxed.MaxTrips = t.Min, new(max(t.Min, t.Max*t.MaxTrips)), 1
		relaxed.FixedCost, relaxed.CostPerDistance = charges[k].perTrip, new(t.Rate)
		if charges[k].perDistance > 0 {
			*relaxed.CostPerDistance = math.Nextafter(t.Rate+charges[k].perDistance, 0) // the sum may have rounded up
		}
	}
	return &in
}

// Split makes each trip of the days a route of its own. They share the days' memory.
func Split(days []problem.Route) (trips problem.Plan) {
	for _, day := range days {
		for trip := range problem.Trips(day.Stops) {
			trips = append(trips, problem.Route{Type: day.Type, Stops: trip})
		}
	}
	return trips
}
