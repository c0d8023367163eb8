package arcflow

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/formulations/internal/naming"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

// lightShare of the largest capacity is a demand so small that a solver could miss it. On a subtour
// of a hundred arcs, each 10⁻⁶ from an integer, the errors add up to that much.
const lightShare = 1e-4

// Compact builds the model of Golden et al.'s section "Formulation". With r(j) the demand served
// up to and including j, r(0) = 0, and A the largest capacity:
//
//	(*)   r(j) − r(i) ≥ (demand(j) + A)·Σ x(k,i,j) − A    summed over the types,
//	(**)  r(j) ≤ Σ capacity(k)·x(k,i,j)                   summed over the arcs into j.
func Compact(p *problem.Problem, precision Precision, cutoff float64) *Model {
	m := newPlanModel(p, precision, cutoff)
	m.note("load_A is the demand that a route has served when it leaves A.")
	m.addResource("load", m.capacity, func(a arc) float64 { return m.demand[a.to] })
	m.addOtherRules()
	return m
}

// addResource adds (*) and (**) for a resource that a route uses arc by arc, within its type's limit.
// What the arc to the depot uses is added to the left side of (**).
func (m *Model) addResource(name string, limit []float64, use func(arc) float64) {
	most := slices.Max(limit)
	within, level := m.addCustomerRows(name+"Limit", math.Inf(-1), 0), make([]int, m.problem.N+1)
	for j := 1; j < len(level); j++ {
		level[j] = m.AddColumn(mip.Column{Name: naming.Join(name, m.labels.Place[j]), Upper: most})
		m.Put(within[j], level[j], 1)
	}
	steps := m.newMTZRows(name, level, most)
	for x, a := range m.arcs {
		if a.to == 0 {
			m.Put(within[a.from], x, use(a))
			continue
		}
		m.Put(within[a.to], x, -limit[a.vehicleType])
		steps.add(x, use(a))
	}
}

// mtzRows are the Miller-Tucker-Zemlin rows (*), one for each pair of places that an arc joins.
type mtzRows struct {
	*Model
	name string
	// level has each customer's column, whose value is from 0 to most.
	level []int
	most  float64
	rows  map[[2]int]int
}

func (m *Model) newMTZRows(name string, level []int, most float64) *mtzRows {
	return &mtzRows{m, name + "Step", level, most, map[[2]int]int{}}
}

// add makes the level rise along an arc into a customer, if it is driven.
func (s *mtzRows) add(x int, rise float64) {
	a := s.arcs[x]
	row, known := s.rows[[2]int{a.from, a.to}]
	if !known {
		row = s.AddRow(naming.Join(s.name, s.labels.Place[a.from], s.labels.Place[a.to]), -s.most, math.Inf(1))
		s.rows[[2]int{a.from, a.to}] = row
		s.Put(row, s.level[a.to], 1)
		if a.from != 0 {
			s.Put(row, s.level[a.from], -1)
		}
	}
	s.Put(row, x, -(rise + s.most))
}

// addOtherRules adds the rules that neither paper has, as further resources.
func (m *Model) addOtherRules() {
	p := m.problem
	m.limitDay("distance", func(t *problem.Type) float64 { return t.MaxDistance },
		func(a arc) float64 { return p.Dist(a.from, a.to) })
	m.limitDay("duration", func(t *problem.Type) float64 { return t.MaxDuration },
		func(a arc) float64 { return p.Dist(a.from, a.to)*p.Types[a.vehicleType].Pace + p.Service[a.to] })
	m.orderLightCustomers()
}

// limitDay adds a limit on distance or duration. Each type has its own unit, which is possible since
// a route has only one type. A type without the limit uses none of the resource.
func (m *Model) limitDay(name string, limitOf func(*problem.Type) float64, use func(arc) float64) {
	types := m.problem.Types
	limit, scales := make([]float64, len(types)), map[int]scale{}
	for _, a := range m.arcs {
		k := a.vehicleType
		if _, known := scales[k]; !known && !math.IsInf(limitOf(&types[k]), 1) {
			scales[k] = m.newScale("The "+name+" of type "+m.labels.Type[k], limitOf(&types[k]))
			limit[k] = scales[k].dayLimit(limitOf(&types[k]))
		}
	}
	if len(scales) == 0 {
		return
	}
	m.note(name + "_A is at least a route's " + name + " when it leaves A, if its type has a limit.")
	m.addResource(name, limit, func(a arc) float64 {
		if g, limited := scales[a.vehicleType]; limited {
			return g.amount(use(a))
		}
		return 0
	})
}

// orderLightCustomers forbids subtours among customers with almost no demand, which the load rows miss.
func (m *Model) orderLightCustomers() {
	var light []int
	isLight, threshold := make([]bool, len(m.demand)), lightShare*slices.Max(m.capacity)
	for j := 1; j < len(m.demand); j++ {
		if isLight[j] = m.demand[j] <= threshold; isLight[j] {
			light = append(light, j)
		}
	}
	if len(light) < 2 {
		return
	}
	m.note("order_A rises along a stretch of customers with next to no demand, so that they form no cycle.")
	level, most := make([]int, len(m.demand)), float64(len(light)-1)
	for _, j := range light {
		level[j] = m.AddColumn(mip.Column{Name: naming.Join("order", m.labels.Place[j]), Upper: most})
	}
	steps := m.newMTZRows("order", level, most)
	for x, a := range m.arcs {
		if isLight[a.from] && isLight[a.to] {
			steps.add(x, 1)
		}
	}
}
