// Package qroute computes a Lagrangian bound on a single-trip problem, with no LP and at any size.
//
// It relaxes routes to q-routes (Christofides, Mingozzi and Toth 1981): walks from the depot and back that have no
// 2-cycle, and whose customers' weights are within a limit. Take any multipliers λ of the customers and μ of the
// types' counts. Let a walk's reduced cost be its cost less its multipliers, and ρ(i) the least reduced cost per
// weight of any walk through i. Then
//
//	price(i) = λ(i) + weight(i) × ρ(i)
//
// leaves no walk a negative reduced cost (Baldacci, Christofides and Mingozzi 2008), so any plan costs at least Σ
// price + Σ μ × count. The volume algorithm moves the multipliers to raise that sum.
//
// A type's weights stand for loads or for service times, whichever fill its routes first. With both kinds, a price is
// the lower of the two. A type's other limits are relaxed.
//
// Read ascent.go, then pricer.go for ρ, table.go for the dynamic program, concatenate.go, and volume.go. weights.go,
// time.go and knapsack.go choose the weights; graph.go and relax.go are there for speed.
package qroute

import (
	"context"
	"math"

	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// DualSolution is a set of prices under which no q-route has a negative reduced cost. It is immutable.
type DualSolution struct {
	Bound float64
	// Customer is indexed by place. Vehicle has the price that each route of a type earns: it counts
	// for the type's Min if it is positive, and else for its Max.
	Customer, Vehicle []float64
	// Weights stand for loads, and Times for service times. Both are by place, and at least 1. A type uses Times if
	// it has Tiers: its distinct limits on a walk through a customer, in rising order. Times and Tiers may be nil.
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

// divergence is the bound, in cost units a customer, at which the ascent stops. If there is no plan, the bound would
// rise for ever.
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

// Best returns the dual solution with the highest bound so far, or nil.
func (a *Ascent) Best() *DualSolution { return a.best }

// Routes returns the last step's walks without their repeated visits, if they are then feasible routes.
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

// countAt is the limit on a type's count that its multiplier applies to: Min if that is positive, and else Max.
func countAt(t *problem.Type, price float64) float64 {
	if price > 0 {
		return float64(t.Min)
	}
	return float64(t.Max)
}

// sumMargin, times the size of a sum's terms, covers its rounding.
const sumMargin = 1e-11

// objective returns the dual objective, less a margin for rounding.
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
