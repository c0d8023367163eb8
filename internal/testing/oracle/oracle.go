// Package oracle solves tiny instances by dynamic programming over sets of customers. It
// is the tests' oracle, and so shares nothing with the solvers but package vrp.
package oracle

import (
	"fmt"
	"math"

	"github.com/fleetbound/fleetbound/vrp"
)

// maxCustomers is where the search would take minutes.
const maxCustomers = 18

// Optimum returns a cheapest plan and its cost, or an empty plan and +Inf if there is none.
// For n customers it takes time of order n·3ⁿ a vehicle type, which is quick up to about 13.
// It panics if the instance is invalid or has more than 18 customers.
func Optimum(in *vrp.Instance) (plan vrp.Plan, cost float64) {
	if err := in.Validate(); err != nil {
		panic(fmt.Sprintf("exhaustive: %v", err))
	}
	if len(in.Customers) > maxCustomers {
		panic(fmt.Sprintf("exhaustive: %d customers; the limit is %d", len(in.Customers), maxCustomers))
	}
	loads, _ := in.Loads() // Validate has tried it
	s := search{in, loads, shortestTours(in)}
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
	loads vrp.Loads
	tours []tour // by set
}

// cheapest splits the customers into vehicles' days, one type after another, once restrict
// has changed a copy of each type.
func (s search) cheapest(restrict func(*vrp.VehicleType, *vrp.Terms)) (vrp.Plan, float64) {
	served := nothingCovered(len(s.tours))
	days := make([]covers, len(s.in.VehicleTypes))
	for k, t := range s.in.VehicleTypes {
		terms := t.Terms()
		restrict(&t, &terms)
		// The shortest way to serve a set is also the quickest and the cheapest.
		days[k] = nothingCovered(len(s.tours)).add(k, s.tripDistances(k), 1, terms.MaxTrips)
		served = served.add(k, s.dayCosts(&t, terms, days[k]), t.MinCount, terms.MaxCount)
	}
	best := served[len(served)-1]
	var plan vrp.Plan
	vehicles := make([]int, len(days))
	for day := range best.parts {
		k := day.vehicleType
		vehicles[k]++
		for trip := range days[k][day.set].parts {
			plan.Routes = append(plan.Routes, vrp.Route{Type: k, Vehicle: vehicles[k], Customers: s.tours[trip.set].places})
		}
	}
	return plan, best.cost
}

// tripDistances gives each set's distance in one trip of type k, or +Inf if there is none.
func (s search) tripDistances(k int) []float64 {
	distances := make([]float64, len(s.tours))
	for set, tour := range s.tours {
		load, allowed := int64(0), true
		for _, place := range tour.places {
			load += s.loads.Demand[place]
			allowed = allowed && s.in.Customers[place-1].Allows(s.in.VehicleTypes[k].Name)
		}
		distances[set] = math.Inf(1)
		if allowed && load <= s.loads.Capacity[k] {
			distances[set] = tour.distance
		}
	}
	return distances
}

// dayCosts gives each set's cost for one vehicle, or +Inf if it cannot serve the set.
func (s search) dayCosts(t *vrp.VehicleType, terms vrp.Terms, days covers) []float64 {
	const slack = 1 + vrp.LimitTolerance
	costs := make([]float64, len(days))
	for set, day := range days {
		distance := day.cost
		duration := distance / terms.Speed
		for _, place := range s.tours[set].places {
			duration += s.in.Customers[place-1].ServiceTime
		}
		costs[set] = math.Inf(1)
		if !math.IsInf(distance, 1) && distance <= terms.MaxDistance*slack && duration <= terms.MaxDuration*slack {
			costs[set] = t.FixedCost + terms.CostPerDistance*distance
		}
	}
	return costs
}
