package arcflow

import (
	"math"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

// Flow builds the model (1) to (10) of Yousefikhoshbakht and Dolatnejad. With y(k,i,j) the load
// on board along an arc:
//
//	(6)  Σ y(k,i,j) − Σ y(k,j,i) = demand(j)    over the arcs into and out of a customer j,
//	(7)  demand(j)·x(k,i,j) ≤ y(k,i,j) ≤ (capacity(k) − demand(i))·x(k,i,j).
//
// The paper has no arcs home (8), and lets a route end by the slack in its row (4). Here that
// slack is x(k,i,0), which closed routes pay for, and (3) follows from (2) and (4).
func Flow(p *problem.Problem, precision Precision, cutoff float64) *Model {
	m := newPlanModel(p, precision, cutoff)
	m.note("y_TYPE_A_B is the load on board between A and B.")
	deliver := m.addFlows()
	for j := 1; j <= p.N; j++ {
		m.Rows[deliver[j]].Lower, m.Rows[deliver[j]].Upper = m.demand[j], m.demand[j]
	}
	m.addOtherRules()
	return m
}

// addFlows adds the y, with (7), and returns by place the rows (6) with a right side of 0.
func (m *Model) addFlows() (deliver []int) {
	deliver = m.addCustomerRows("deliver", 0, 0)
	for x, a := range m.arcs {
		if a.to == 0 {
			continue
		}
		room := m.capacity[a.vehicleType] - m.demand[a.from]
		y := m.AddColumn(mip.Column{Name: m.arcName("y", a), Upper: room})
		m.Put(deliver[a.to], y, 1)
		if a.from != 0 {
			m.Put(deliver[a.from], y, -1)
		}
		least := m.AddRow(m.arcName("least", a), 0, math.Inf(1))
		m.Put(least, y, 1)
		m.Put(least, x, -m.demand[a.to])
		most := m.AddRow(m.arcName("most", a), math.Inf(-1), 0)
		m.Put(most, y, 1)
		m.Put(most, x, -room)
	}
	return deliver
}
