package labelling

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
)

// Duals price the master's rows. A route's reduced cost is
//
//	Scale × cost − Σ Customer[stop] − Σ Row[r] × coefficient in Rows[r].
type Duals struct {
	// Scale multiplies the routes' costs. It is 0 in phase one, which asks only for feasibility.
	Scale float64
	// Customer is indexed by place; the depot's is 0.
	Customer []float64
	Rows     []*master.Row
	Row      []float64
}

// NewDuals takes over the slices. It zeroes the depot's dual, and each dual that is no usable number or whose sign is
// wrong for its row. Whatever the LP solver says, the bound and the reductions by reduced cost are then valid.
func NewDuals(scale float64, customer []float64, rows []*master.Row, row []float64) *Duals {
	const largest = 1e30 // sums of larger ones could overflow a float32
	customer[0] = 0
	for _, duals := range [][]float64{customer, row} {
		for at, dual := range duals {
			if !(math.Abs(dual) < largest) {
				duals[at] = 0
			}
		}
	}
	for r, dual := range row {
		if dual > 0 && math.IsInf(rows[r].Lower, -1) || dual < 0 && math.IsInf(rows[r].Upper, 1) {
			row[r] = 0
		}
	}
	return &Duals{scale, customer, rows, row}
}

// skipsTerm is the sum of the negative reduced costs of the columns that leave a customer out. A plan takes each at most once.
func (d *Duals) skipsTerm(p *problem.Problem) (sum float64) {
	if !p.Optional {
		return 0
	}
	earned := slices.Clone(d.Customer)
	for r, row := range d.Rows {
		for i := 0; d.Row[r] != 0 && i < len(row.Skip); i++ {
			earned[i] += d.Row[r] * row.Skip[i]
		}
	}
	for i, penalty := range p.Penalty {
		if !math.IsInf(penalty, 1) {
			sum += min(0, d.Scale*penalty-earned[i])
		}
	}
	return sum
}

// ReducedCost returns a column's reduced cost, in the same scale as the duals.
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

// Discounted returns a share of the duals.
func (d *Duals) Discounted(share float64) *Duals {
	discounted := &Duals{d.Scale, slices.Clone(d.Customer), d.Rows, slices.Clone(d.Row)}
	for _, duals := range [][]float64{discounted.Customer, discounted.Row} {
		for at := range duals {
			duals[at] *= share
		}
	}
	return discounted
}

// Prices returns each customer's dual in units of cost, plus its share, by load, of the duals of the fleet-capacity
// rows. Apart from the duals of the types' counts, a route whose reduced cost is not negative then costs at least the
// sum of its customers' prices. Scale must not be 0.
func (d *Duals) Prices(p *problem.Problem) []float64 {
	prices := slices.Clone(d.Customer)
	for _, load := range derive.Loads(p) {
		perLoad := 0.0
		for r, row := range d.Rows {
			if row.Kind == master.Vehicles && row.Unit > 0 && row.Load == load.Number {
				perLoad += d.Row[r] / float64(row.Unit)
			}
		}
		for i, amount := range load.Amount {
			prices[i] += perLoad * float64(amount)
		}
	}
	for i := range prices {
		prices[i] /= d.Scale
	}
	return prices
}

// Objective is the dual objective. Any plan that obeys the rows has
// Scale × cost ≥ Objective + the sum of the reduced costs of its routes and of its skips.
func (d *Duals) Objective() float64 {
	objective, _ := d.sums()
	return objective
}

// sums returns the dual objective, and the size of its terms, from which rounding errors are bounded.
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
	for _, day := range d.Days() { // a plan has no more days than customers
		objective += min(0, d.ReducedCost(day)) * float64(len(d.Customer)-1)
	}
	return objective, magnitude
}

// Days lists the columns that are days. Pricing does not look at those, since the master has them all.
func (d *Duals) Days() (days []*master.Column) {
	for _, row := range d.Rows {
		if row.Kind == master.DayLimit && row.Usage.PerTrip > 0 {
			days = append(days, row.Usage.Day)
		}
	}
	return days
}

// routeDual is the part of the duals that every route of a type earns.
func (d *Duals) routeDual(vehicleType int) float64 {
	sum := 0.0
	for r, row := range d.Rows {
		sum += d.Row[r] * row.PerRoute(vehicleType)
	}
	return sum
}
