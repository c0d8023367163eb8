// Package oracle solves tiny instances by dynamic programming over sets of customers. It
// is the tests' oracle, and so shares nothing with the solvers but package vrp.
package oracle

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// maxCustomers is where the search would take minutes.
const maxCustomers = 18

// Under rulesOnSums, the shortest way to serve a set of customers is also the quickest and the cheapest.
var rulesOnSums = []vrp.Rule{
	vrp.RuleMinCount, vrp.RuleMaxCount, vrp.RuleMaxTrips, vrp.RuleWholeFleetFirst, vrp.RuleAllowedTypes, vrp.RuleMaxDistance, vrp.RuleMaxDuration,
	vrp.RuleSpeed, vrp.RuleServiceTime, vrp.RuleOpenRoutes, vrp.RuleRounding, vrp.RuleDistances, vrp.RuleLatLon, vrp.RulePenalty,
}

// Optimum returns a cheapest plan and its cost, or an empty plan and +Inf if there is none.
// For n customers it takes time of order n·3ⁿ a vehicle type, which is quick up to about 13.
// Where the order of the stops matters for more than distance, it is quick up to about 10.
// It panics if the instance is invalid or has more than 18 customers.
func Optimum(in *vrp.Instance) (plan vrp.Plan, cost float64) {
	if err := in.Validate(); err != nil {
		panic(fmt.Sprintf("exhaustive: %v", err))
	}
	if len(in.Customers) > maxCustomers {
		panic(fmt.Sprintf("exhaustive: %d customers; the limit is %d", len(in.Customers), maxCustomers))
	}
	kinds, _ := in.LoadKinds() // Validate has tried it
	s := search{in: in, kinds: kinds}
	if !slices.ContainsFunc(in.Rules(), func(rule vrp.Rule) bool { return !slices.Contains(rulesOnSums, rule) }) {
		s.tours = shortestTours(in)
	}
	if !in.WholeFleetFirst {
		return s.cheapest(func(*vrp.VehicleType, *vrp.Terms) {})
	}
	// Either nobody reloads, or every vehicle is used.
	plan, cost = s.cheapest(func(_ *vrp.VehicleType, terms *vrp.Terms) { terms.MaxTrips = 1 })
	whole, wholeCost := s.cheapest(func(t *vrp.VehicleType, terms *vrp.Terms) { t.MinCount = terms.MaxCount })
	if wholeCost < cost {
		return whole, wholeCost
	}
	return plan, cost
}

// Sets of customers are bit masks, in which bit i stands for place i+1.
type search struct {
	in    *vrp.Instance
	kinds []vrp.Loads
	// tours has each set's shortest trip. It is nil where a longer one may be the better.
	tours []tour
}

// cheapest splits the customers into vehicles' days, one type after another, once restrict
// has changed a copy of each type.
func (s search) cheapest(restrict func(*vrp.VehicleType, *vrp.Terms)) (vrp.Plan, float64) {
	served := s.leftOut()
	days := make([][]day, len(s.in.VehicleTypes))
	for k, t := range s.in.VehicleTypes {
		terms := t.Terms()
		restrict(&t, &terms)
		days[k] = s.cheapestDays(k, terms)
		costs := make([]float64, len(days[k]))
		for set, day := range days[k] {
			costs[set] = t.FixedCost + day.cost
		}
		served = served.add(k, costs, t.MinCount, terms.MaxCount)
	}
	best := served[len(served)-1]
	var plan vrp.Plan
	vehicles := make([]int, len(days))
	for part := range best.parts {
		k := part.vehicleType
		vehicles[k]++
		for _, trip := range days[k][part.set].trips {
			plan.Routes = append(plan.Routes, vrp.Route{Type: k, Vehicle: vehicles[k], Customers: trip})
		}
	}
	return plan, best.cost
}

// leftOut covers each set of optional customers with no vehicle, at the cost of their penalties.
func (s search) leftOut() covers {
	table := nothingCovered(1 << len(s.in.Customers))
	for set := 1; set < len(table); set++ {
		if penalty := s.in.Customers[bits.TrailingZeros(uint(set))].Penalty; penalty != nil {
			table[set].cost = table[set&(set-1)].cost + *penalty
		}
	}
	return table
}

// tripDistances gives each set's distance in one trip of type k, or +Inf if there is none.
func (s search) tripDistances(k int) []float64 {
	distances := make([]float64, len(s.tours))
	for set, tour := range s.tours {
		load, allowed := int64(0), true
		for _, place := range tour.places {
			load += s.kinds[0].Demand[place]
			allowed = allowed && s.in.Customers[place-1].Allows(s.in.VehicleTypes[k].Name)
		}
		distances[set] = math.Inf(1)
		if allowed && load <= s.kinds[0].Capacity[k] {
			distances[set] = tour.distance
		}
	}
	return distances
}

// day is one vehicle's trips. Its cost leaves out the fixed cost, and is +Inf if there is no such day.
type day struct {
	cost  float64
	trips [][]int
}

// cheapestDays gives each set's cheapest day for a vehicle of type k.
func (s search) cheapestDays(k int, terms vrp.Terms) []day {
	const slack = 1 + vrp.LimitTolerance
	if s.tours == nil {
		return s.orderedDays(k, terms)
	}
	days := make([]day, len(s.tours))
	for set, trips := range nothingCovered(len(s.tours)).add(k, s.tripDistances(k), 1, terms.MaxTrips) {
		duration := trips.cost / terms.Speed
		for _, place := range s.tours[set].places {
			duration += s.in.Customers[place-1].ServiceTime
		}
		if days[set].cost = math.Inf(1); trips.cost <= min(terms.MaxDistance*slack, math.MaxFloat64) && duration <= terms.MaxDuration*slack {
			days[set].cost = terms.CostPerDistance * trips.cost
			for trip := range trips.parts {
				days[set].trips = append(days[set].trips, s.tours[trip.set].places)
			}
		}
	}
	return days
}
