// Package formulations states routing problems as integer programs.
package formulations

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// meanCost is what the average route costs in the model. The solvers' tolerances are
	// absolute, and suit numbers of about this size.
	meanCost = 100
	// maxDivisors limits the rounded capacity rows, which are dense.
	maxDivisors = 8
)

// Fleet is a number of vehicles for each type.
type Fleet []int

// FleetOf counts the vehicles that a plan uses.
func FleetOf(p *problem.Problem, plan problem.Plan) Fleet {
	fleet := make(Fleet, len(p.Types))
	for _, route := range plan {
		if len(route.Stops) > 0 {
			fleet[route.Type]++
		}
	}
	return fleet
}

// Partitioning is the set-partitioning model, with a binary y for each route, which is a vehicle's day:
//
//	minimise   Σ cost·y
//	such that  Σ y = 1                     over the routes that visit a customer,
//	           min ≤ Σ y ≤ max             over the routes of a type,
//	           Σ trips·⌈capacity/q⌉·y ≥ ⌈demand/q⌉  over all routes, for some capacities q.
//
// The last rows say that the fleet holds the total demand. They cut off no plan, but keep the
// relaxation from paying for a fraction of a vehicle.
//
// The model has only the routes that it is given, so its optimum is no bound on the problem's.
type Partitioning struct {
	mip.Model
	// Routes has the route of each column.
	Routes []problem.Route
	// Scale turns a plan's cost into the model's.
	Scale float64
}

// NewPartitioning builds the model over routes, each of which must be feasible and visit no
// customer twice. If fleet is not nil, exactly those vehicles are used. The model has no row for
// WholeFleetFirst: build one for each of the problem's Cases.
func NewPartitioning(p *problem.Problem, routes []problem.Route, fleet Fleet) *Partitioning {
	m := &Partitioning{Routes: routes, Scale: 1}
	for range p.N {
		m.Rows = append(m.Rows, mip.Row{Lower: 1, Upper: 1})
	}
	byType, firstCapacityRow := m.addFleetRows(p, fleet)
	m.Columns = make([]mip.Column, len(routes))
	total := 0.0
	for j, route := range routes {
		shared := byType[route.Type]
		size := len(route.Stops) + len(shared.Index)
		entries := mip.Sparse{Index: make([]int32, 0, size), Value: make([]float64, 0, size)}
		trips := 0.0
		for trip := range problem.Trips(route.Stops) {
			trips++
			for _, stop := range trip {
				entries.Append(stop-1, 1)
			}
		}
		for at, row := range shared.Index {
			value := shared.Value[at]
			if int(row) >= firstCapacityRow {
				value *= trips
			}
			entries.Append(int(row), value)
		}
		m.Columns[j] = mip.Column{Cost: p.RouteCost(route), Upper: 1, Integer: true, Entries: entries}
		total += m.Columns[j].Cost
	}
	if total > 0 {
		m.Scale = meanCost * float64(len(routes)) / total
	}
	for j := range m.Columns {
		m.Columns[j].Cost *= m.Scale
	}
	return m
}

// addFleetRows adds the rows of counts and then those of capacity. It returns each type's entries
// for one trip.
func (m *Partitioning) addFleetRows(p *problem.Problem, fleet Fleet) (byType []mip.Sparse, firstCapacityRow int) {
	byType = make([]mip.Sparse, len(p.Types))
	for k := range p.Types {
		least, most := p.Types[k].Min, p.Types[k].Max
		if fleet != nil {
			least, most = max(least, fleet[k]), min(most, fleet[k])
		}
		if least > 0 || most < p.N {
			byType[k].Append(len(m.Rows), 1)
			m.Rows = append(m.Rows, mip.Row{Lower: float64(least), Upper: float64(most)})
		}
	}
	if firstCapacityRow = len(m.Rows); fleet != nil {
		return byType, firstCapacityRow
	}
	for _, divisor := range divisors(p) {
		needed := ceilDiv(p.TotalDemand, divisor)
		for k := range p.Types {
			if capacity := p.Types[k].Capacity; capacity > 0 {
				byType[k].Append(len(m.Rows), float64(ceilDiv(capacity, divisor)))
			}
		}
		m.Rows = append(m.Rows, mip.Row{Lower: float64(needed), Upper: math.Inf(1)})
	}
	return byType, firstCapacityRow
}

// divisors returns the largest capacities and their greatest common divisor, but none so small
// that rounding to it gains nothing and the coefficients grow large.
func divisors(p *problem.Problem) []int64 {
	var capacities []int64
	common := int64(0)
	for k := range p.Types {
		if t := &p.Types[k]; t.Max > 0 && t.Capacity > 0 {
			capacities = append(capacities, t.Capacity)
			for rest := t.Capacity; rest != 0; {
				common, rest = rest, common%rest
			}
		}
	}
	capacities = append(capacities, common)
	slices.Sort(capacities)
	capacities = slices.Compact(capacities)
	const maxCoefficient = 100
	smallest := capacities[len(capacities)-1] / maxCoefficient
	capacities = slices.DeleteFunc(capacities, func(q int64) bool { return q <= smallest })
	return capacities[max(0, len(capacities)-maxDivisors):]
}

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }

// Plan reads a solution. It shares its stops with Routes.
func (m *Partitioning) Plan(values []float64) problem.Plan {
	plan := problem.Plan{}
	for j, value := range values {
		if math.Round(value) == 1 {
			plan = append(plan, m.Routes[j])
		}
	}
	return plan
}

// restrict returns the model with only some of its columns.
func (m *Partitioning) restrict(columns []int) *Partitioning {
	part := &Partitioning{Model: mip.Model{Rows: m.Rows}, Scale: m.Scale}
	for _, j := range columns {
		part.Columns, part.Routes = append(part.Columns, m.Columns[j]), append(part.Routes, m.Routes[j])
	}
	return part
}
