package qroute

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// Prices has a number for each constraint that is dualised.
type Prices struct {
	// Problem is the case that they are for.
	Problem *problem.Problem
	// Customer is indexed by place. Vehicle has the price that each vehicle of a type earns: it counts
	// for the type's Min if it is positive, and else for its Max.
	Customer, Vehicle []float64
	// Day has, by type and ring, a price for a unit of distance and one for a unit of duration. A vehicle pays them
	// for what it uses, and earns them for all that its limits allow. They are never negative. A type that reloads
	// has the same in all rings.
	Day  [][ringCount][dayResources]float64
	Cuts []PricedCut
}

// DualSolution is a set of prices under which no q-route has a negative reduced cost. It is immutable.
type DualSolution struct {
	Bound float64
	Prices
	// Load is the Number of the derive.Load that the weights and the capacity cuts count.
	Load int
	// Weights stand for loads, and Times for service times. Both are by place, and at least 1. A type uses Times if
	// it has Tiers: its distinct limits on a walk through a customer, in rising order. Times and Tiers may be nil.
	Weights, Times []int
	Tiers          [][]int
	// Order lists the customers so that neighbours are close.
	Order []int
	// Rings has each place's ring. A route belongs to the highest among its customers.
	Rings []int
}

// sumMargin, times the size of a sum's terms, covers its rounding.
const sumMargin = 1e-11

// objective returns the dual objective, less a margin for rounding.
func (m *Prices) objective() float64 {
	sum, size := 0.0, 0.0
	add := func(term float64) { sum, size = sum+term, size+math.Abs(term) }
	for _, price := range m.Customer {
		add(price)
	}
	for k, t := range m.Problem.Types {
		add(min(m.Vehicle[k]*float64(t.Min), m.Vehicle[k]*float64(t.Max)))
	}
	for _, c := range m.Cuts {
		add(c.Price * float64(c.Needed()))
	}
	return sum - sumMargin*size
}

// ceilings has the highest price of each place at which leaving it out has no negative reduced cost.
func (m *Prices) ceilings() []float64 {
	p := m.Problem
	ceilings := slices.Clone(p.Penalty)
	for _, c := range m.Cuts {
		for at := 0; p.Optional && at < len(c.Customers); at++ {
			ceilings[c.Customers[at]] -= c.Price * c.skipWeight(p.Demand[c.Customers[at]])
		}
	}
	return ceilings
}

// within returns the same prices for a problem with narrower limits on the types' counts.
func (d *DualSolution) within(p *problem.Problem) *DualSolution {
	narrowed := *d
	narrowed.Problem = p
	narrowed.Bound = narrowed.objective()
	return &narrowed
}

// Size is at least the sum of the objective's terms without their signs, and at least what any vehicle earns.
func (m *Prices) Size() (size float64) {
	for _, price := range m.Customer {
		size += math.Abs(price)
	}
	for k, price := range m.Vehicle {
		size += math.Abs(price) * float64(m.Problem.N)
		for _, prices := range m.Day[k] {
			_, _, refund := dayCharges(&m.Problem.Types[k], prices)
			size += refund
		}
	}
	for _, c := range m.Cuts {
		size += c.Price * float64(max(1, c.Needed()))
	}
	return size
}

// Shares returns what each customer adds to the bound: its own price, and a part of its cuts' prices by its demand.
func (m *Prices) Shares() []float64 {
	shares := slices.Clone(m.Customer)
	for _, c := range m.Cuts {
		for _, i := range c.Customers {
			shares[i] += c.Price * float64(c.Needed()) * float64(m.Problem.Demand[i]) / float64(max(1, c.Demand))
		}
	}
	return shares
}
