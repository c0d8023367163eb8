// Package cuts separates cuts: rows that every plan obeys, and a fractional solution of the master violates.
//
// The robust cuts, which leave pricing as it is, are rounded capacity cuts and their mixed-integer rounding for
// several types. fleet.go derives them, resource.go lets them count distance and time as well as load, capacity.go
// finds violated sets greedily, and overload.go cuts off overloaded routes. subtour.go has the cuts against cycles, and
// cluster.go and unserved.go find sets to branch on. The non-robust cuts are Chvátal–Gomory rank-1 cuts, among them subset-row cuts.
// rankone.go finds them, and memory.go gives each a limited memory.
package cuts

import (
	"math"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// Each family has the rules under which it is valid, and finds no row under any other.
var (
	// capacityRules also holds for the fleet-capacity row.
	capacityRules = rules.WithLoads
	rankOneRules  = rules.WithLoads
)

// If a vehicle holds more units than this, rounding gains nothing and only harms the LP's numerics.
const mostUnits = 1000

// isOutsized reports whether a demand has so many units that its row would do the same harm. An optional customer may be far
// too large for any vehicle.
func isOutsized(p *problem.Problem, demand, unit int64) bool {
	return p.Optional && demand/unit > mostUnits*int64(p.N)
}

// FleetRows returns the limits on each type's count, and a rounded fleet-capacity row for each load: with g
// the capacities' greatest common divisor, Σ capacity/g × vehicles ≥ ⌈total demand/g⌉. A
// capacity is here that of a whole day.
func FleetRows(p *problem.Problem) []*master.Row {
	p = derive.DaysAsTrips(p)
	var rows []*master.Row
	for k, t := range p.Types {
		if t.Min > 0 || t.Max < p.N {
			rows = append(rows, TypeCount(p, k).Between(float64(t.Min), float64(t.Max)))
		}
	}
	if rules.Unhandled(p, capacityRules) != "" {
		return rows
	}
	for _, load := range derive.Loads(p) {
		if unit, largest := commonCapacity(p, &load), largestCapacity(p, &load); load.Total > 0 && unit > 0 && largest/unit <= mostUnits && !isOutsized(p, load.Total, unit) {
			rows = append(rows, capacityCut(p, &load, nil, unit))
		}
	}
	return rows
}

// TypeCount returns a row, without limits, that counts the vehicles of one type.
func TypeCount(p *problem.Problem, vehicleType int) *master.Row {
	weight := make([]float64, len(p.Types))
	weight[vehicleType] = 1
	return master.NewRow(p.N, master.Row{Kind: master.Vehicles, Lower: math.Inf(-1), Upper: math.Inf(1), Weight: weight})
}

func commonCapacity(p *problem.Problem, load *derive.Load) (divisor int64) {
	for k, rest := range load.Capacity {
		for p.Types[k].Max > 0 && rest != 0 {
			divisor, rest = rest, divisor%rest
		}
	}
	return divisor
}

func largestCapacity(p *problem.Problem, load *derive.Load) (largest int64) {
	for k, capacity := range load.Capacity {
		if p.Types[k].Max > 0 {
			largest = max(largest, capacity)
		}
	}
	return largest
}

// capacityCut returns the capacity cut of a set of customers that has some of a load, or of all customers if the set
// is nil. The vehicles that enter the set must be able to carry its demand, but for those who are left out:
//
//	Σ min(capacity, demand) × inflow + Σ amount × skip ≥ demand.
//
// Mixed-integer rounding, with unit as the divisor, strengthens this. With one type, and its capacity as the unit,
// the result is the rounded capacity cut, inflow + skips ≥ ⌈demand/capacity⌉.
func capacityCut(p *problem.Problem, load *derive.Load, customers []int, unit int64) *master.Row {
	demand := load.Total
	if customers != nil {
		demand = amountOf(load, customers)
	}
	r := newRounding(demand, unit)
	return r.withSkips(p, load, r.cut(p, customers, load.Capacity))
}

func amountOf(load *derive.Load, customers []int) (amount int64) {
	for _, i := range customers {
		amount += load.Amount[i]
	}
	return amount
}

// cut is capacityCut for any resource and without the skips, given each type's capacity for it.
func (r rounding) cut(p *problem.Problem, customers []int, capacities []int64) *master.Row {
	row := master.Row{Kind: master.SetInflow, Lower: r.needed, Upper: math.Inf(1), Customers: customers, Unit: r.unit}
	if customers == nil {
		row.Kind = master.Vehicles
	}
	for _, capacity := range capacities {
		row.Weight = append(row.Weight, r.weight(capacity))
	}
	return master.NewRow(p.N, row)
}

// withSkips completes a new cut on a load. To leave a customer out counts as a vehicle that holds just its amount.
func (r rounding) withSkips(p *problem.Problem, load *derive.Load, row *master.Row) *master.Row {
	if row.Load = load.Number; !p.Optional {
		return row
	}
	row.Skip = make([]float64, p.N+1)
	inside := master.NewSet(p.N, row.Customers...)
	for i, penalty := range p.Penalty {
		if !math.IsInf(penalty, 1) && (row.Customers == nil || inside.Has(i)) {
			row.Skip[i] = r.weight(load.Amount[i])
		}
	}
	return row
}

// rounding is the mixed-integer rounding of a demand by a unit. The right-hand side is needed = ⌈demand/unit⌉, and
// last, from 1 to unit, is the part of the demand in the last of those units.
type rounding struct {
	demand, unit, last int64
	needed             float64
}

func newRounding(demand, unit int64) rounding {
	whole := (demand - 1) / unit
	return rounding{demand, unit, demand - whole*unit, float64(whole + 1)}
}

// weightSteps is the grid that weights are rounded up to, so that they are exact in binary.
const weightSteps = 1 << 20

// weight is a vehicle's coefficient: ⌊capacity/unit⌋ + min(1, (capacity mod unit)/last), and at most needed.
func (r rounding) weight(capacity int64) float64 {
	if capacity >= r.demand {
		return r.needed
	}
	whole, rest := capacity/r.unit, capacity%r.unit
	if rest == 0 {
		return float64(whole)
	}
	part := (math.Floor(float64(rest)/float64(r.last)*weightSteps) + 1) / weightSteps
	return float64(whole) + min(1, part)
}
