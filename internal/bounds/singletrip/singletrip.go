// Package singletrip relaxes a multi-trip problem to a single-trip one (Mingozzi, Roberti and Toth 2013). Trips are
// far easier to price than long days. The trips of a type need no longer fit into days one by one: it is enough that
// the type's vehicles together have the trips, the distance and the time for them.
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

// Rules are those under which the relaxation is valid. It counts a day's time by the distance, on one set of roads, and
// lets a vehicle go from one trip to the next without waiting.
var Rules = slices.Concat(rules.FirstRules, rules.LoadRules, []vrp.Rule{vrp.RuleWindows, vrp.RuleReloadTime})

// Relaxation is a single-trip problem, and the problem that it relaxes.
type Relaxation struct {
	// Trips gives each trip a vehicle of its own. That has no fixed cost if the type reloads.
	Trips *problem.Problem
	// Days has the types' true fixed costs and counts.
	Days *problem.Problem
	// WholeFleet says that every plan uses all vehicles, since none can do without a second trip.
	WholeFleet bool
}

// New relaxes a problem.
func New(ctx context.Context, p *problem.Problem) (*Relaxation, error) {
	if rule := rules.Unhandled(p, Rules); rule != "" {
		return nil, fmt.Errorf("the relaxation to single trips cannot handle %s", rule)
	}
	r := &Relaxation{Days: p}
	if cases := derive.Cases(p); !p.WholeFleetFirst {
		r.Days = cases[0] // without the reloads that save nothing, as the verifier has it
	} else if combinatorial.Impossible(ctx, cases[0]) != "" {
		r.Days, r.WholeFleet = cases[1], true
	}
	in := *p.Instance
	in.WholeFleetFirst, in.VehicleTypes = false, slices.Clone(in.VehicleTypes)
	for k, t := range r.Days.Types {
		relaxed := &in.VehicleTypes[k]
		relaxed.MinCount, relaxed.MaxCount, relaxed.MaxTrips = t.Min, new(max(t.Min, t.Max*t.MaxTrips)), 1
		if t.MaxTrips > 1 {
			relaxed.FixedCost = 0
		}
	}
	var err error
	r.Trips, err = problem.New(&in)
	return r, err
}

// Reloading lists the types that may make several trips.
func (r *Relaxation) Reloading() (types []int) {
	for k, t := range r.Days.Types {
		if t.MaxTrips > 1 {
			types = append(types, k)
		}
	}
	return types
}

// Cost is what a plan of trips costs with the fewest vehicles that the relaxation allows. It is +Inf if the trips are
// no solution of the relaxation.
func (r *Relaxation) Cost(trips problem.Plan) float64 {
	const slack = 1e-6 // as an LP may overfill a day
	verdict := r.Trips.Instance.Check(trips.Export())
	if !verdict.Feasible() {
		return math.Inf(1)
	}
	cost := verdict.Cost
	for _, k := range r.Reloading() {
		t, count, distance, service := &r.Days.Types[k], 0.0, 0.0, 0.0
		for _, trip := range trips {
			if trip.Type == k {
				count, distance = count+1, distance+r.Trips.Length(trip)
				for _, i := range trip.Stops {
					service += r.Trips.Service[i]
				}
			}
		}
		days := float64(t.Min)
		for _, needed := range []float64{count / float64(t.MaxTrips), distance / t.MaxDistance, (distance*t.Pace + service) / t.MaxDuration} {
			if needed > days+slack {
				days = math.Ceil(needed - slack)
			}
		}
		if days > float64(t.Max) {
			return math.Inf(1)
		}
		cost += days * t.Fixed
	}
	return cost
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
