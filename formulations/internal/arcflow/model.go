// Package arcflow holds the integer programs that have a binary x(k,i,j) for "a vehicle of type
// k drives from place i to place j": the compact model of Golden, Assad, Levy and Gheysens (1984),
// and the flow model and pricing problem of Yousefikhoshbakht and Dolatnejad (2017).
//
// They take every rule of a problem with one trip a vehicle. On open routes the way home is free,
// so x(k,i,0) only says that a route ends at i.
package arcflow

import (
	"math"

	"github.com/fleetbound/fleetbound/formulations/internal/naming"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

// Model is a program whose first columns are the x.
type Model struct {
	mip.Model
	// Notes tell the reader of an exported model what its names and numbers mean.
	Notes []string

	problem   *problem.Problem
	precision Precision
	labels    *naming.Labels
	arcs      []arc
	// demand, by place, and capacity, by type, are in the model's unit of load.
	demand, capacity []float64
}

type arc struct{ vehicleType, from, to int }

// newPlanModel returns the part that the compact and the flow model share:
//
//	minimise   Σ (fixed cost if i is the depot + rate × distance)·x(k,i,j)
//	such that  Σ x(k,i,j) = 1                over the arcs into a customer j,
//	           min ≤ Σ x(k,0,j) ≤ max        for each type k.
func newPlanModel(p *problem.Problem, precision Precision, cutoff float64) *Model {
	m := newModel(p, precision)
	for k := range p.Types {
		m.addArcs(k, cutoff)
	}
	m.note("x_TYPE_A_B is 1 if a vehicle of that type drives from A to B.")
	if p.Instance.OpenRoutes {
		m.note("Routes are open: x_TYPE_A_depot costs nothing, and says that a route ends at A.")
	}
	m.addVisitRows(1)
	m.addBalanceRows()
	for k := range p.Types {
		least, most := math.Inf(-1), math.Inf(1)
		if t := &p.Types[k]; t.Min > 0 {
			least = float64(t.Min)
		}
		if t := &p.Types[k]; t.Max < p.N {
			most = float64(t.Max)
		}
		if !math.IsInf(least, -1) || !math.IsInf(most, 1) {
			m.addFleetRow(k, least, most)
		}
	}
	return m
}

func newModel(p *problem.Problem, precision Precision) *Model {
	m := &Model{problem: p, precision: precision, labels: naming.New(p.Instance)}
	m.measureLoads()
	return m
}

// addArcs leaves out the arcs that break a rule on their own, or that cost more than the cutoff
// together with their vehicle's fixed cost.
func (m *Model) addArcs(k int, cutoff float64) {
	p, t := m.problem, &m.problem.Types[k]
	for i := 0; i <= p.N && t.Max > 0; i++ {
		for j := 0; j <= p.N && t.Serves[i]; j++ {
			if i == j || !t.Serves[j] || p.Demand[i]+p.Demand[j] > t.Capacity || !t.FitsDay(p.Dist(i, j), p.Service[j]) {
				continue
			}
			if a := (arc{k, i, j}); t.Fixed+t.Rate*p.Dist(i, j) <= cutoff {
				m.arcs = append(m.arcs, a)
				m.AddVar(m.arcName("x", a), m.cost(a), 0, 1, true)
			}
		}
	}
}

func (m *Model) cost(a arc) float64 {
	t := &m.problem.Types[a.vehicleType]
	cost := t.Rate * m.problem.Dist(a.from, a.to)
	if a.from == 0 {
		cost += t.Fixed
	}
	return cost
}

// addVisitRows has each customer entered at most once, and at least the given number of times.
func (m *Model) addVisitRows(least float64) {
	visit := m.addCustomerRows("visit", least, 1)
	for x, a := range m.arcs {
		if a.to != 0 {
			m.Put(visit[a.to], x, 1)
		}
	}
}

// addBalanceRows makes the type that enters a customer leave it.
func (m *Model) addBalanceRows() {
	rows := map[[2]int]int{}
	put := func(k, place, x int, sign float64) {
		if place == 0 {
			return
		}
		row, known := rows[[2]int{k, place}]
		if !known {
			row = m.AddRow(naming.Join("balance", m.labels.Type[k], m.labels.Place[place]), 0, 0)
			rows[[2]int{k, place}] = row
		}
		m.Put(row, x, sign)
	}
	for x, a := range m.arcs {
		put(a.vehicleType, a.to, x, 1)
		put(a.vehicleType, a.from, x, -1)
	}
}

func (m *Model) addFleetRow(k int, least, most float64) {
	row := m.AddRow(naming.Join("fleet", m.labels.Type[k]), least, most)
	for x, a := range m.arcs {
		if a.vehicleType == k && a.from == 0 {
			m.Put(row, x, 1)
		}
	}
}

// addCustomerRows adds a row for each customer, and returns them by place.
func (m *Model) addCustomerRows(name string, lower, upper float64) []int {
	rows := make([]int, m.problem.N+1)
	for j := 1; j < len(rows); j++ {
		rows[j] = m.AddRow(naming.Join(name, m.labels.Place[j]), lower, upper)
	}
	return rows
}

func (m *Model) arcName(name string, a arc) string {
	return naming.Join(name, m.labels.Type[a.vehicleType], m.labels.Place[a.from], m.labels.Place[a.to])
}

func (m *Model) note(text string) { m.Notes = append(m.Notes, text) }

// Plan reads a solution.
func (m *Model) Plan(values []float64) problem.Plan {
	plan, next := problem.Plan{}, make([]int, m.problem.N+1)
	for x, a := range m.arcs {
		if math.Round(values[x]) == 0 {
			continue
		}
		if a.from == 0 {
			plan = append(plan, problem.Route{Type: a.vehicleType, Stops: []int{a.to}})
		} else {
			next[a.from] = a.to
		}
	}
	// In a solution no customer is entered twice. The limit of N stops is for other values.
	for r := range plan {
		for stop := next[plan[r].Stops[0]]; stop != 0 && len(plan[r].Stops) < m.problem.N; stop = next[stop] {
			plan[r].Stops = append(plan[r].Stops, stop)
		}
	}
	return plan
}
