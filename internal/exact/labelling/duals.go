// Package labelling finds the routes whose reduced cost is negative: duals in, routes out. It
// also narrows the routes that an improving plan can use, by fixing arcs and by enumeration.
package labelling

import (
	"math"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
)

// Duals price the master's rows. A route's reduced cost is
//
//	Scale × cost − Σ Customer[stop] − Σ Row[r] × coefficient in Rows[r].
type Duals struct {
	// Scale weighs the routes' costs. It is 0 in a first phase, which asks only for feasibility.
	Scale float64
	// Customer is indexed by place; the depot's is 0.
	Customer []float64
	Rows     []*master.Row
	Row      []float64
}

// NewDuals takes over the slices, and zeroes the depot's dual and each whose sign points at a limit
// that its row does not have. Whatever the numbers were, they then give a valid bound.
func NewDuals(scale float64, customer []float64, rows []*master.Row, row []float64) *Duals {
	customer[0] = 0
	for r, dual := range row {
		if dual > 0 && math.IsInf(rows[r].Lower, -1) || dual < 0 && math.IsInf(rows[r].Upper, 1) {
			row[r] = 0
		}
	}
	return &Duals{scale, customer, rows, row}
}

// ReducedCost prices one column.
func (d *Duals) ReducedCost(c *master.Column) float64 {
	cost := d.Scale * c.Cost
	for _, stop := range c.Customers {
		cost -= d.Customer[stop]
	}
	for r, dual := range d.Row {
		if dual != 0 {
			cost -= dual * d.Rows[r].Coefficient(c)
		}
	}
	return cost
}

// Prices gives each place's dual in units of cost, with its demand's part of the dual of the fleet's
// capacity. No route that is priced out then costs less than its customers' prices, but for what
// its type's count is worth. Scale must not be 0.
func (d *Duals) Prices(p *problem.Problem) []float64 {
	perLoad := 0.0
	for r, row := range d.Rows {
		if row.Kind == master.Vehicles && row.Unit > 0 {
			perLoad += d.Row[r] / float64(row.Unit)
		}
	}
	prices := make([]float64, len(d.Customer))
	for i := range prices {
		prices[i] = (d.Customer[i] + perLoad*float64(p.Demand[i])) / d.Scale
	}
	return prices
}

// Objective is the dual objective. Any plan that obeys the rows has
// Scale × cost ≥ Objective + the sum of its routes' reduced costs.
func (d *Duals) Objective() float64 {
	objective, _ := d.sums()
	return objective
}

func (d *Duals) sums() (objective, magnitude float64) {
	for _, dual := range d.Customer {
		objective += dual
		magnitude += math.Abs(dual)
	}
	for r, dual := range d.Row {
		limit := d.Rows[r].Limit(dual)
		objective += dual * limit
		magnitude += math.Abs(dual) * (1 + limit)
	}
	return objective, magnitude
}

// routeDual is the part of the duals that every route of a type earns.
func (d *Duals) routeDual(vehicleType int) float64 {
	sum := 0.0
	for r, row := range d.Rows {
		if row.Kind == master.Vehicles {
			sum += d.Row[r] * row.Weight[vehicleType]
		}
	}
	return sum
}

// roundingMargin, times the size of the duals, is given away for the rounding of float64
// sums. One addition errs by 10⁻¹⁶ of its size, so this covers tens of thousands of them.
const roundingMargin = 1e-11

// DualBound is what exact pricing knows: no route's reduced cost lies below the least one found
// for its type. Nothing else makes one, and nothing else gives a bound.
type DualBound struct {
	problem *problem.Problem
	duals   *Duals
	// least is each type's least reduced cost, or 0. byType says that floor counts the routes of
	// each type apart.
	least  []float64
	byType bool
	// lagrangian is at most Objective + the sum of the negative reduced costs in any plan.
	lagrangian float64
	// farleyRatio is the most negative reduced cost for each unit of a route's scaled cost.
	farleyRatio, objective float64
}

// newDualBound takes least[k] ≤ 0, a lower bound on type k's reduced costs, and cheapest[k], one on
// its routes' costs.
func newDualBound(p *problem.Problem, duals *Duals, least, cheapest []float64) *DualBound {
	objective, magnitude := duals.sums()
	objective -= roundingMargin * magnitude
	byType, worst, farleyRatio := 0.0, 0.0, 0.0
	for k, cost := range least {
		if cost < 0 {
			byType += float64(p.Types[k].Max) * cost
			worst = min(worst, cost)
			farleyRatio = max(farleyRatio, -cost/(duals.Scale*cheapest[k]))
		}
	}
	// A plan has at most Max routes of a type, and at most one for each customer.
	loss := max(byType, float64(p.N)*worst) * (1 + roundingMargin)
	return &DualBound{p, duals, least, byType > float64(p.N)*worst, objective + loss, farleyRatio * (1 + roundingMargin), objective}
}

// Duals are the prices at which pricing was exact.
func (b *DualBound) Duals() *Duals { return b.duals }

// Least returns, for each type, the least reduced cost or 0 if that is lower. Do not change it.
func (p *DualBound) Least() []float64 { return p.least }

// Value is a lower bound on the cost of every plan that obeys the rows and uses only routes
// that were priced. It is +Inf where a first phase shows that there is no such plan.
func (b *DualBound) Value() float64 {
	bound := 0.0
	if b.duals.Scale > 0 {
		// The second is Farley's bound: z ≥ objective − stretch × z.
		bound = max(b.lagrangian, b.objective/(1+b.farleyRatio)) / b.duals.Scale
	} else if b.lagrangian > 0 {
		bound = math.Inf(1)
	}
	if !(bound > 0) { // also where the duals were not numbers
		return 0
	}
	return bound
}

// gap is the most reduced cost that a route of a plan cheaper than the cutoff can have.
func (b *DualBound) gap(cutoff float64) float64 {
	return cutoff*b.duals.Scale*(1+roundingMargin) - b.lagrangian
}
