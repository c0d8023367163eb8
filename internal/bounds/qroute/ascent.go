// Package qroute bounds the cost of a single-trip problem with no LP, at any size.
//
// It relaxes routes to q-routes (Christofides, Mingozzi and Toth 1981): walks from the depot and
// back whose customers' weights are within a limit, and which never turn straight back. For any
// multipliers λ of the customers and μ of the types' counts, let a walk's reduced cost be its cost
// less its multipliers, and ρ(i) the least reduced cost per weight of any walk through i. Then
//
//	price(i) = λ(i) + weight(i) × ρ(i)
//
// leaves no walk a negative reduced cost (Baldacci, Christofides and Mingozzi 2008), so any plan
// costs at least Σ price + Σ μ × count. Volume steps move the multipliers to raise that sum.
//
// A type's weights stand for loads or for service times, whichever fill its routes first. With both
// kinds, a price is the lower of the two. A type's other limits are left out.
package qroute

import (
	"context"
	"math"

	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// DualSolution is a set of prices under which no q-route has a negative reduced cost. It does not change.
type DualSolution struct {
	Bound float64
	// Customer is indexed by place. Vehicle has the price that each route of a type earns: it counts
	// for the type's Min if it is positive, and else for its Max.
	Customer, Vehicle []float64
	// Weights, which stand for loads, and Times are by place, and at least 1. A type goes by Times if it has
	// Tiers: the limit on a walk through any one customer is among those, which rise. Both may be nil.
	Weights, Times []int
	Tiers          [][]int
	// Order lists the customers so that neighbours are close.
	Order []int
}

// Ascent raises a bound step by step, first on coarse loads and then on finer ones.
type Ascent struct {
	// Pause, if not nil, is called often during a step, with the work since the last call in about nanoseconds.
	Pause func(work float64)

	problem *problem.Problem
	pricer  *pricer
	volume  *volume
	// scales are the weights that are still to come, the coarsest first.
	scales []*weights
	best   *DualSolution
}

// New takes the size of costs from the plan, which may be empty. It returns nil if ctx ends, if the
// bound does not hold under the problem's rules, or if the tables would not fit in so many bytes.
func New(ctx context.Context, p *problem.Problem, plan problem.Plan, bytes int) *Ascent {
	if rules.Unhandled(p, rules.SingleTripRules) != "" || p.N > mostCustomers {
		return nil
	}
	times := timeWeights(ctx, p, bytes/2)
	scales := loadScales(p, times, bytes/2)
	if len(scales) == 0 {
		return nil
	}
	unit := costUnit(p, plan)
	pricer := newPricer(ctx, p, times, unit, bytes/2)
	if pricer == nil {
		return nil
	}
	pricer.loads = scales[0]
	return &Ascent{problem: p, pricer: pricer, volume: newVolume(p, unit), scales: scales[1:]}
}

// costUnit is about what a customer costs.
func costUnit(p *problem.Problem, plan problem.Plan) float64 {
	cost := p.Cost(plan)
	if cost > 0 {
		return cost / float64(p.N)
	}
	for k := range p.Types {
		cost = max(cost, p.RouteCost(problem.Route{Type: k, Stops: []int{p.N}}))
	}
	if cost > 0 {
		return cost
	}
	return 1
}

// divergence is the bound, in cost units a customer, past which the ascent is left to others: where
// there is no plan, it would climb for ever.
const divergence = 100

// Step prices all walks once and moves the multipliers. The target is the cost of a plan, or +Inf.
// It returns false once further steps would gain next to nothing, or ctx has ended.
func (a *Ascent) Step(ctx context.Context, target float64) bool {
	a.pricer.pause = a.Pause
	duals := a.pricer.price(ctx, a.volume.customer, a.volume.vehicle)
	if duals == nil {
		return false
	}
	if a.best == nil || duals.Bound > a.best.Bound {
		a.best = duals
	}
	if duals.Bound > divergence*a.pricer.unit*float64(a.problem.N) {
		return false
	}
	a.volume.move(duals, a.pricer, target)
	if !a.volume.converged(a.pricer.loads.loss, len(a.scales) == 0) {
		return true
	}
	if len(a.scales) == 0 {
		return false
	}
	a.pricer.loads, a.scales = a.scales[0], a.scales[1:]
	a.volume.restart()
	return true
}

// Best is the proof of the highest bound so far, or nil.
func (a *Ascent) Best() *DualSolution { return a.best }

// Routes lists the last step's walks with each customer's first visit only, where that makes a route.
func (a *Ascent) Routes() (routes []problem.Route) {
	seenIn := make([]int, a.problem.N+1)
	for i, walk := range a.pricer.walks {
		route := problem.Route{Type: walk.Type}
		for _, stop := range walk.Stops {
			if seenIn[stop] != i {
				seenIn[stop], route.Stops = i, append(route.Stops, stop)
			}
		}
		if len(route.Stops) > 0 && a.problem.Fits(route) {
			routes = append(routes, route)
		}
	}
	return routes
}

// countAt is the number of a type's vehicles at which a price on them is worth least.
func countAt(t *problem.Type, price float64) float64 {
	if price > 0 {
		return float64(t.Min)
	}
	return float64(t.Max)
}

// sumMargin, times the size of a sum's terms, covers its rounding.
const sumMargin = 1e-11

func objective(p *problem.Problem, customer, vehicle []float64) (bound float64, finite bool) {
	sum, size := 0.0, 0.0
	for _, price := range customer {
		sum, size = sum+price, size+math.Abs(price)
	}
	for k, price := range vehicle {
		term := price * countAt(&p.Types[k], price)
		sum, size = sum+term, size+math.Abs(term)
	}
	return sum - sumMargin*size, !math.IsNaN(size) && !math.IsInf(size, 0)
}
