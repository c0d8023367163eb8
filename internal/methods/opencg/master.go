package opencg

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/clp"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// The LP's objective is kept within a factor of drift of costPerCustomer for each customer,
	// since its solver's tolerances are absolute.
	costPerCustomer, drift = 100, 2
	// ceiling, times that objective, is the most that a column costs. A dearer one, though
	// unused, could make the duals so large that their errors swamp the bound.
	ceiling = 100
	// maxRescales lets one solve follow its objective over all the sizes that costs can have.
	maxRescales = 20
	// zero is the LP solver's tolerance on a value.
	zero = 1e-7
)

// phase says what a shortfall costs: a customer not covered, or a minimum count not reached.
type phase int

const (
	// penalised makes it as dear as the dearest of the first routes.
	penalised phase = iota
	// firstPhase makes it the only cost.
	firstPhase
	// strict forbids it.
	strict
)

// master is the restricted master problem of section 3.1.2:
//
//	(15)  minimise   Σ cost·x
//	(16)  such that  Σ x ≥ 1              over the routes that visit a customer,
//	(17)             min ≤ Σ x ≤ max      over the routes of a type,
//
// with x ≥ 0. The paper's x ≤ 1 binds no optimum, and would take a part of the duals. The LP's
// first columns are the rows' shortfalls.
type restricted struct {
	problem *problem.Problem
	lp      mip.LP
	rows    []mip.Row
	// fleet is the rows (17), as pricing reads them.
	fleet   []*master.Row
	columns []*master.Column
	known   map[uint64]bool
	phase   phase
	// unit is the cost that the LP counts as 1, and penalty the cost of a shortfall.
	unit, penalty float64
}

// newMaster makes equations of (16) unless covering is set. The caller must close its LP.
func newMaster(p *problem.Problem, routes []problem.Route, covering bool) *restricted {
	m := &restricted{problem: p, known: map[uint64]bool{}}
	visit := mip.Row{Lower: 1, Upper: 1}
	if covering {
		visit.Upper = math.Inf(1)
	}
	model := &mip.Model{Rows: slices.Repeat([]mip.Row{visit}, p.N)}
	for k, t := range p.Types {
		row := master.Row{Kind: master.Vehicles, Lower: math.Inf(-1), Upper: float64(t.Max), Weight: make([]float64, len(p.Types))}
		if row.Weight[k] = 1; t.Min > 0 {
			row.Lower = float64(t.Min)
		}
		m.fleet = append(m.fleet, master.NewRow(p.N, row))
		model.AddRow("", row.Lower, row.Upper)
	}
	for row := range model.Rows {
		model.Put(row, model.AddColumn(mip.Column{Upper: math.Inf(1)}), 1)
	}
	m.lp, m.rows = clp.New(model), model.Rows

	var columns []*master.Column
	for _, route := range routes {
		c := master.NewColumn(p, route)
		columns, m.penalty = append(columns, c), max(m.penalty, c.Cost)
	}
	m.penalty = cmp.Or(m.penalty, 1)
	m.unit = m.penalty / costPerCustomer
	m.add(columns)
	return m
}

// add counts the routes that were new.
func (m *restricted) add(routes []*master.Column) int {
	var added []mip.Column
	for _, c := range routes {
		if !m.known[c.Key] {
			m.known[c.Key], m.columns = true, append(m.columns, c)
			added = append(added, mip.Column{Cost: m.scaled(c.Cost), Upper: math.Inf(1), Entries: m.entries(c)})
		}
	}
	m.lp.AddColumns(added)
	return len(added)
}

func (m *restricted) entries(c *master.Column) (entries mip.Sparse) {
	for _, stop := range c.Stops {
		entries.Append(stop-1, 1)
	}
	entries.Append(m.problem.N+c.Type, 1)
	return entries
}

// scale weighs the routes' costs.
func (m *restricted) scale() float64 {
	if m.phase == firstPhase {
		return 0
	}
	return 1 / m.unit
}

func (m *restricted) scaled(cost float64) float64 { return min(m.scale()*cost, ceiling*m.target()) }

func (m *restricted) target() float64 { return costPerCustomer * float64(m.problem.N) }

// enter sets the LP's costs for a phase, in the present unit.
func (m *restricted) enter(phase phase) {
	m.phase = phase
	for shortfall := range m.rows {
		if phase == strict {
			m.lp.SetColumnBounds(shortfall, 0, 0)
		}
	}
	for j := range len(m.rows) + len(m.columns) {
		m.lp.SetCost(j, m.cost(j))
	}
}

// cost is that of a column of the LP.
func (m *restricted) cost(j int) float64 {
	switch {
	case j >= len(m.rows):
		return m.scaled(m.columns[j-len(m.rows)].Cost)
	case m.phase == firstPhase:
		return costPerCustomer
	}
	return m.scaled(m.penalty)
}

// objective leaves out the traces of dear columns, which would drown a solution of cheap ones.
func (m *restricted) objective() (sum float64) {
	for j, value := range m.lp.Values() {
		if value > zero {
			sum += value * m.cost(j)
		}
	}
	return sum
}

// solve returns the shadow prices, or nil if it was stopped or failed.
func (m *restricted) solve(ctx context.Context) (*labelling.Duals, error) {
	for rescales := 0; ; rescales++ {
		status, err := m.lp.Solve(ctx, mip.LPOptions{})
		if err != nil || status == mip.Stopped {
			return nil, err
		}
		if status != mip.Optimal {
			return nil, errors.New("the LP solver found no optimum of the master")
		}
		ratio := m.objective() / m.target()
		if m.phase == firstPhase || ratio == 0 || ratio > 1.0/drift && ratio < drift || rescales == maxRescales {
			duals, n := m.lp.Duals(), m.problem.N
			return labelling.NewDuals(m.scale(), append([]float64{0}, duals[:n]...), m.fleet, duals[n:]), nil
		}
		m.unit *= ratio
		m.enter(m.phase)
	}
}

// values has the last solution's x.
func (m *restricted) values() []float64 { return m.lp.Values()[len(m.rows):] }

func (m *restricted) fallsShort() bool { return slices.Max(m.lp.Values()[:len(m.rows)]) > zero }

func (m *restricted) describe() string {
	if m.phase == firstPhase {
		return fmt.Sprintf("shortfall %.6g", m.objective()/costPerCustomer)
	}
	return fmt.Sprintf("master %.6g", m.objective()*m.unit)
}
