package qroute

import (
	"math"

	"github.com/fleetbound/fleetbound/problem"
)

const (
	// The step factor is the share of the gap that a step aims to close. It starts at firstFactor, grows when the
	// bound rises and the new subgradient agrees with the average, and shrinks when the bound does not rise.
	firstFactor, maxFactor, growth, shrinkage = 0.1, 2, 1.15, 0.85
	// A new subgradient has a share between these in the average.
	leastShare, mostShare = 0.06, 0.6
	// fleetFactor lengthens the steps of the types' few multipliers, on which all others depend.
	fleetFactor = 3
	// The ascent ends when the step factor is below smallFactor, and window steps have raised the bound by less than
	// the fraction leastRise.
	smallFactor, window, leastRise = 0.05, 25, 2e-4
)

// volume is the volume algorithm (Barahona and Anbil 2000). It steps from the best multipliers so far along
// the average of the recent subgradients, which zigzags far less than each of them.
type volume struct {
	problem *problem.Problem
	// customer and vehicle are the multipliers to try next.
	customer, vehicle []float64
	// centre has the best prices so far, which are good multipliers too.
	centre *DualSolution
	// visits and vehicles are how often the average solution serves each customer and uses each type.
	visits, vehicles []float64
	// stepFactor is the share of the gap that a step aims to close.
	stepFactor, unit float64
	// bounds has the centre's bound after each step.
	bounds []float64
}

// newVolume starts from 0, for which the first prices are each customer's share by weight of the
// cheapest full route to it. A plan's own shares do worse: they differ between neighbours, and
// walks that circle among the highly priced ones drag all prices down.
func newVolume(p *problem.Problem, unit float64) *volume {
	return &volume{problem: p, customer: make([]float64, p.N+1), vehicle: make([]float64, len(p.Types)), stepFactor: firstFactor, unit: unit}
}

// restart forgets the centre's bound, which was for other weights.
func (v *volume) restart() {
	v.customer, v.vehicle = v.centre.Customer, v.centre.Vehicle
	v.centre, v.bounds, v.stepFactor = nil, nil, max(v.stepFactor, firstFactor/4)
}

// converged reports whether the last steps gained too little to go on with weights whose rounding
// costs about the given share of the bound.
func (v *volume) converged(loss float64, finest bool) bool {
	steps, gain := window, leastRise
	if !finest {
		steps, gain = window/3, max(gain, loss/10)
	}
	last := len(v.bounds) - 1
	return last >= steps && v.stepFactor < smallFactor && v.bounds[last]-v.bounds[last-steps] <= gain*math.Abs(v.bounds[last])
}

// move takes in the pricing of the last multipliers, and sets the next.
func (v *volume) move(duals *DualSolution, r *pricer, target float64) {
	visits, vehicles := r.usage()
	if v.visits == nil {
		v.visits, v.vehicles = visits, vehicles
	}
	agreement, away, norm := 0.0, 0.0, 0.0
	for i := 1; i < len(visits); i++ {
		agreement += (1 - visits[i]) * (1 - v.visits[i])
		away += (v.visits[i] - visits[i]) * (v.visits[i] - visits[i])
		norm += (1 - v.visits[i]) * (1 - v.visits[i])
	}
	// This share of the new subgradient makes the average shortest.
	share := mostShare
	if away > 0 {
		share = max(leastShare, min(mostShare, (norm-agreement)/away))
	}
	blend(v.visits, visits, share)
	blend(v.vehicles, vehicles, share)

	if v.centre != nil && duals.Bound <= v.centre.Bound {
		v.stepFactor *= shrinkage
	} else if v.centre = duals; agreement >= 0 {
		v.stepFactor = min(v.stepFactor*growth, maxFactor)
	}
	v.bounds = append(v.bounds, v.centre.Bound)
	v.step(target)
}

func blend(average, latest []float64, share float64) {
	for at := range average {
		average[at] += share * (latest[at] - average[at])
	}
}

func (v *volume) step(target float64) {
	p := v.problem
	customer, vehicle, norm := make([]float64, p.N+1), make([]float64, len(p.Types)), 0.0
	for i := 1; i <= p.N; i++ {
		customer[i] = 1 - v.visits[i]
		norm += customer[i] * customer[i]
	}
	for k, used := range v.vehicles {
		t := &p.Types[k]
		wanted := countAt(t, v.centre.Vehicle[k])
		if v.centre.Vehicle[k] == 0 {
			wanted = max(float64(t.Min), min(used, float64(t.Max)))
		}
		vehicle[k] = (wanted - used) * fleetFactor
		norm += vehicle[k] * (wanted - used)
	}
	// Without a plan, or with a poor one, the gap is taken to be a typical one.
	const typicalGap = 0.1
	if math.IsInf(target, 1) {
		target = v.centre.Bound + typicalGap*max(math.Abs(v.centre.Bound), v.unit)
	}
	length := v.stepFactor * max(0, target-v.centre.Bound) / max(norm, math.SmallestNonzeroFloat32)
	for i := range customer {
		customer[i] = v.limited(v.centre.Customer[i] + length*customer[i])
	}
	for k, price := range v.centre.Vehicle {
		// The bound has a kink at 0, past which the direction no longer holds.
		if vehicle[k] = v.limited(price + length*vehicle[k]); vehicle[k]*price < 0 && p.Types[k].Min < p.Types[k].Max {
			vehicle[k] = 0
		}
	}
	v.customer, v.vehicle = customer, vehicle
}

// limited keeps a multiplier within what the tables can add up.
func (v *volume) limited(multiplier float64) float64 {
	return max(-farthest*v.unit, min(multiplier, farthest*v.unit))
}
