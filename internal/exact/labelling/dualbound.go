package labelling

import (
	"math"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
)

// roundingMargin, times the magnitude of the duals, is taken off a bound to cover the rounding of float64 sums. One
// addition errs by 10⁻¹⁶ of its size, so this covers tens of thousands of them.
const roundingMargin = 1e-11

// DualBound is the lower bound that follows from some duals and each type's least reduced cost under them. Only exact
// pricing that ran to its end can make one, and the tree takes its bounds from nothing else.
type DualBound struct {
	problem *problem.Problem
	duals   *Duals
	// least is each type's least reduced cost, or 0 if that is positive.
	least []float64
	// most has the limit on each type's routes, and then on all. byType says that lagrangian rests on the former.
	most   []float64
	byType bool
	// lagrangian is the Lagrangian bound, in the duals' scale: the dual objective, plus the most negative sum that
	// the reduced costs of a plan's routes can have.
	lagrangian float64
	// farleyRatio is the most that a reduced cost can be below 0, as a fraction of its route's scaled cost.
	farleyRatio float64
	// objective is the dual objective, with the skips' negative reduced costs and less the margin for rounding.
	objective float64
}

// newDualBound takes, for each type k, lower bounds on its routes' reduced costs, least[k] ≤ 0, and on their costs.
func newDualBound(p *problem.Problem, duals *Duals, least, minRouteCost []float64) *DualBound {
	objective, magnitude := duals.sums()
	objective += duals.skipsTerm(p) - roundingMargin*magnitude
	b := &DualBound{problem: p, duals: duals, least: least, objective: objective}
	// The limits on the number of routes, by type or in all, limit the sum of a plan's reduced costs.
	b.most = master.MostRoutes(p, duals.Rows)
	sumByType, sumInAll := 0.0, 0.0
	for k, cost := range least {
		if cost < 0 {
			sumByType += b.most[k] * cost
			sumInAll = min(sumInAll, b.most[len(least)]*cost)
			b.farleyRatio = max(b.farleyRatio, -cost/(duals.Scale*minRouteCost[k])*(1+roundingMargin))
		}
	}
	loss := max(sumByType, sumInAll) * (1 + roundingMargin)
	b.byType, b.lagrangian = sumByType > sumInAll, objective+loss
	return b
}

// Duals returns the duals that were priced.
func (b *DualBound) Duals() *Duals { return b.duals }

// Least returns each type's least reduced cost, or 0 if that is positive. The slice must not be changed.
func (b *DualBound) Least() []float64 { return b.least }

// Value is a lower bound on the cost of every plan that obeys the rows and uses only routes that were priced: the
// better of the Lagrangian bound and Farley's (1990). It is +Inf if phase one shows that there is no such plan.
func (b *DualBound) Value() float64 {
	bound := 0.0
	if b.duals.Scale > 0 {
		// Farley's bound solves z ≥ objective − farleyRatio × z.
		bound = max(b.lagrangian, b.objective/(1+b.farleyRatio)) / b.duals.Scale
	} else if b.lagrangian > 0 { // in phase one every plan costs 0, so there is none
		bound = math.Inf(1)
	}
	if !(bound > 0) { // also where the duals were not numbers
		return 0
	}
	return bound
}

// gap is the cutoff less the Lagrangian bound, in the duals' scale. No route of a plan that is cheaper than the
// cutoff has a greater reduced cost.
func (b *DualBound) gap(cutoff float64) float64 {
	return cutoff*b.duals.Scale*(1+roundingMargin) - b.lagrangian
}
