// Package edgelp is the linear relaxation of the edge model, also called the two-index vehicle flow model, with a copy
// of the edges for each vehicle type:
//
//	minimise    Σ cost(e)·x(e),  0 ≤ x ≤ 1, or 2 on an undirected edge at the depot,
//	subject to  each customer is entered once or left out, and each further Row holds.
//
// A vehicle's fixed cost is split between its two edges at the depot. If the distances are not symmetric the edges are
// arcs, and each type must leave a customer as often as it enters. Vehicles make one trip. Where time is paid,
// an edge costs its driving and service, and waiting is free.
//
// The LP holds only a sparse core of the edges, and the others are priced. Read row.go, resource.go and path.go for the rows,
// lp.go for the LP, and dualbound.go for pricing and the bound.
package edgelp

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// Costs are scaled so that a plan costs about costPerCustomer for each customer, or more.
	costPerCustomer = 100
	// firstPenalty is the artificial column's cost, as a multiple of the reference cost.
	firstPenalty = 3
	// dearestSkip is the most that the LP pays for leaving a customer out, as such a multiple.
	dearestSkip = 10
	// leastValue is the value below which an edge is not in a solution: ten times CLP's tolerance.
	leastValue = 1e-6
	// firstNeighbours is how many of each customer's shortest edges the core starts with.
	firstNeighbours = 5
)

// LP is the model over a core of the edges. Its column 0 is artificial: at a high price it satisfies every row alone,
// so that there is always a solution. The skips follow it, and then the edges. The first rows are the customers', and
// then those of flow conservation.
type LP struct {
	problem *problem.Problem
	lp      mip.LP
	rows    []*Row
	skips   []*master.Column
	core    Graph
	// firstRow is the index of rows[0] in the LP, and firstEdge that of the core's first edge.
	firstRow, firstEdge int
	// scale multiplies the costs, and penalty is the artificial column's scaled cost.
	scale, penalty float64
	// An edge is left out if its type is unused, or if it costs more than costLimit with the type's fixed cost.
	unused    []bool
	costLimit float64
	// rowsAdded says that rows were added since the last solve, which suits the dual simplex method.
	rowsAdded bool
	// idle counts for each row the calls of DropSlackCuts in a row at which it was slack.
	idle []int
	// entries counts the rows' coefficients, roughly.
	entries int

	// Work counts the effort spent.
	Work labelling.Work
}

// Snapshot is an immutable copy of an LP, to start another from.
type Snapshot struct {
	Rows  []*Row
	Edges []Edge
	// Basis is empty where there is none.
	Basis mip.Basis
}

// FirstEdges returns a core to start from: the edges of a plan, at the depot, and between near customers.
func FirstEdges(p *problem.Problem, plan problem.Plan) (edges []Edge) {
	add := func(k, i, j int) { edges = append(edges, NewEdge(p, k, i, j), NewEdge(p, k, j, i)) }
	for k := range p.Types {
		for i, neighbours := range p.Neighbours(firstNeighbours) {
			for _, j := range neighbours {
				add(k, i, int(j))
			}
			add(k, 0, i)
		}
		for _, route := range plan {
			for s := 1; s < len(route.Stops); s++ {
				add(k, route.Stops[s-1], route.Stops[s])
			}
		}
	}
	slices.SortFunc(edges, func(a, b Edge) int { return cmp.Or(a.Type-b.Type, a.From-b.From, a.To-b.To) })
	return slices.Compact(edges)
}

// New builds an LP with the rows of start and more. The reference is a positive cost of about the optimum's size, and
// no plan of interest costs more than costLimit. The caller must Close the LP.
func New(p *problem.Problem, newLP func(*mip.Model) mip.LP, start Snapshot, more []*Row, reference, costLimit float64) *LP {
	m := &LP{problem: p, core: newGraph(p.N), skips: master.Skips(p), costLimit: costLimit, firstRow: p.N}
	// A large cost is proved to a finer relative tolerance, so it is scaled up by as much.
	scaled := costPerCustomer * float64(p.N) * (bounds.CoarsestTolerance / bounds.Tolerance(reference))
	m.scale, m.penalty = scaled/reference, firstPenalty*scaled
	for k, t := range p.Types {
		bans := func(r *Row) bool { return r.Master != nil && r.Master.Forbids() && r.Master.PerRoute(k) > 0 }
		m.unused = append(m.unused, t.Max == 0 || slices.ContainsFunc(start.Rows, bans) || slices.ContainsFunc(more, bans))
	}
	model := &mip.Model{Rows: slices.Repeat([]mip.Row{{Lower: 1, Upper: 1}}, p.N), Columns: []mip.Column{{Cost: m.penalty, Upper: math.Inf(1)}}}
	for i := range p.N {
		model.Columns[0].Entries.Append(i, 1)
	}
	for _, skip := range m.skips {
		column := mip.Column{Cost: min(m.scale*skip.Cost, dearestSkip*scaled), Upper: math.Inf(1)}
		column.Entries.Append(skip.Skipped-1, 1)
		model.Columns = append(model.Columns, column)
	}
	if m.firstEdge = len(model.Columns); !p.Symmetric {
		m.firstRow += p.N * len(p.Types)
		model.Rows = append(model.Rows, make([]mip.Row, m.firstRow-p.N)...)
	}
	m.lp = newLP(model)
	m.addEdges(start.Edges)
	m.AddRows(start.Rows)
	if start.Basis.Columns != nil {
		m.lp.SetBasis(start.Basis)
	}
	m.dropEdges(func(at int) bool { return !m.allows(m.core.Edges[at]) })
	m.AddRows(more)
	return m
}

// Close frees the LP.
func (m *LP) Close() { m.lp.Close() }

// Snapshot copies the LP's state.
func (m *LP) Snapshot() Snapshot { return Snapshot{m.Rows(), slices.Clone(m.core.Edges), m.lp.Basis()} }

// Rows lists the rows that were added. Later changes to the LP leave the returned slice as it is.
func (m *LP) Rows() []*Row { return slices.Clip(m.rows) }

// allows reports whether a plan of interest can use the edge.
func (m *LP) allows(e Edge) bool {
	p, t := m.problem, &m.problem.Types[e.Type]
	length := t.Roads.Dist(e.From, e.To)
	return e.From != e.To && !m.unused[e.Type] && t.Serves[e.From] && t.Serves[e.To] && p.Demand[e.From]+p.Demand[e.To] <= t.Capacity &&
		!math.IsInf(length, 1) && t.Fixed+t.Rate*length <= m.costLimit && (!p.Windows || !missesWindow(p, t, e.From, e.To))
}

func (m *LP) cost(e Edge) float64 {
	t := &m.problem.Types[e.Type]
	cost := t.Rate * min(t.Roads.Dist(e.From, e.To), math.MaxFloat32) // a missing road must not give a NaN
	if t.TimeRate != 0 {
		// Waiting is left out. The time has more roundings than roundDown allows for.
		service := m.problem.Service[e.From] + m.problem.Service[e.To]
		cost += t.TimeRate * (min(t.Roads.Time(e.From, e.To), math.MaxFloat32) + service/2) * (1 - 0x1p-48)
	}
	if e.From == 0 || e.To == 0 {
		return cost + t.Fixed/2
	}
	return cost
}

// upper is the most uses of an edge. A route with one stop drives the same edge out and back.
func (m *LP) upper(e Edge) int64 {
	if m.problem.Symmetric && e.From == 0 {
		return 2
	}
	return 1
}

// conservationRow is the index of the row that says that a type leaves a customer as often as it enters.
func (m *LP) conservationRow(vehicleType, customer int) int {
	return (1+vehicleType)*m.problem.N + customer - 1
}

// addEdges appends edges that the core lacks.
func (m *LP) addEdges(edges []Edge) {
	// The solver may see less than an edge's cost, since the bound does not rest on what it sees.
	const dearest = 1e12
	columns := make([]mip.Column, len(edges))
	for at, e := range edges {
		c := &columns[at]
		c.Cost, c.Upper = min(m.scale*m.cost(e), dearest), float64(m.upper(e))
		c.Entries = mip.Sparse{Index: make([]int32, 0, 4), Value: make([]float64, 0, 4)}
		for end, i := range [...]int{e.From, e.To} {
			if i != 0 {
				c.Entries.Append(i-1, 0.5)
			}
			if i != 0 && !m.problem.Symmetric {
				c.Entries.Append(m.conservationRow(e.Type, i), float64(1-2*end))
			}
		}
		for r, row := range m.rows {
			if coefficient := row.Coefficient(e); coefficient != 0 {
				c.Entries.Append(m.firstRow+r, coefficient)
			}
		}
		m.core.add(e)
		m.entries += len(c.Entries.Index)
	}
	m.lp.AddColumns(columns)
	m.Work += labelling.Work(len(edges) * (60 + 4*len(m.rows)))
}

// dropEdges deletes the core's edges that are picked by their index.
func (m *LP) dropEdges(drop func(at int) bool) {
	var dropped []int
	kept := newGraph(m.problem.N)
	for at, e := range m.core.Edges {
		if drop(at) {
			dropped = append(dropped, m.firstEdge+at)
		} else {
			kept.add(e)
		}
	}
	m.lp.DeleteColumns(dropped)
	m.entries = m.entries * len(kept.Edges) / max(1, len(m.core.Edges))
	m.core = kept
}

// TrimCore keeps the edges of the last solution and its basis, and the given number of others, those of least reduced
// cost. None is kept whose reduced cost exceeds the gap. Pricing brings an edge back if it is needed after all.
func (m *LP) TrimCore(spare int, gap float64) {
	costs, status := m.lp.ReducedCosts()[m.firstEdge:], m.lp.Basis().Columns[m.firstEdge:]
	var idle []float64
	for at, cost := range costs {
		if status[at] == mip.AtLower {
			idle = append(idle, cost)
		}
	}
	limit := gap * m.scale
	if len(idle) > spare {
		slices.Sort(idle)
		limit = min(limit, idle[spare])
	}
	m.dropEdges(func(at int) bool { return status[at] == mip.AtLower && costs[at] > limit })
}

// AddRows appends rows.
func (m *LP) AddRows(rows []*Row) {
	limits, entries := make([]mip.Row, len(rows)), make([]mip.Sparse, len(rows))
	for r, row := range rows {
		limits[r] = mip.Row{Lower: row.Lower, Upper: row.Upper}
		if row.Lower > 0 { // the artificial column satisfies the row alone
			entries[r].Append(0, row.Lower)
		}
		for at, skip := range m.skips {
			if coefficient := row.onSkip(skip); coefficient != 0 {
				entries[r].Append(1+at, coefficient)
			}
		}
		row.eachEntry(&m.core, func(edge int, coefficient float64) { entries[r].Append(m.firstEdge+edge, coefficient) })
		m.entries += len(entries[r].Index)
		m.Work += labelling.Work(60 * len(entries[r].Index))
	}
	m.lp.AddRows(limits, entries)
	m.rows, m.idle, m.rowsAdded = append(m.Rows(), rows...), append(m.idle, make([]int, len(rows))...), true
}

// DropSlackCuts deletes the cuts that were slack at so many calls in a row.
func (m *LP) DropSlackCuts(calls int) {
	status := m.lp.Basis().Rows[m.firstRow:]
	var kept []*Row
	var idle, dropped []int
	for r, row := range m.rows {
		if m.idle[r]++; status[r] != mip.Basic {
			m.idle[r] = 0
		}
		if row.Cut && m.idle[r] >= calls {
			dropped = append(dropped, m.firstRow+r)
		} else {
			kept, idle = append(kept, row), append(idle, m.idle[r])
		}
	}
	m.lp.DeleteRows(dropped)
	m.entries = m.entries * (m.firstRow + 4*len(kept)) / (m.firstRow + 4*len(m.rows))
	m.rows, m.idle = kept, idle
}

var errNotOptimal = errors.New("the LP solver found no optimum of the edge model")

// solve optimises over the core, in at most so many pivots unless that is 0.
func (m *LP) solve(ctx context.Context, pivots int) error {
	status, err := m.lp.Solve(ctx, mip.LPOptions{Dual: m.rowsAdded, MaxIterations: pivots})
	rows, _ := m.lp.Size()
	const startUp = 20 // a factorisation takes about as long as so many pivots
	m.Work += labelling.Work((m.lp.Iterations() + startUp) * (2000 + 20*rows + m.entries))
	m.rowsAdded = false
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil || status != mip.Optimal && pivots == 0:
		return cmp.Or(err, errNotOptimal)
	}
	return nil
}

// Value is the cost of the last solution. It is no bound.
func (m *LP) Value() float64 { return m.lp.Objective() / m.scale }

// Solution returns the last solution.
func (m *LP) Solution() *Solution {
	s := NewSolution(m.problem.N)
	values := m.lp.Values()
	for at, skip := range m.skips {
		if values[1+at] > leastValue {
			s.skips = append(s.skips, master.ColumnValue{Column: skip, Value: values[1+at]})
		}
	}
	for at, value := range values[m.firstEdge:] {
		if value > leastValue {
			s.Add(m.core.Edges[at], value)
		}
	}
	return s
}

// Estimates returns, for each row, about the value that the solved LP would have with it. Each gets at most so many
// pivots, and no pricing. The LP must be solved again before its solution is read.
func (m *LP) Estimates(ctx context.Context, rows []*Row, pivots int) []float64 {
	first, values := len(m.rows), make([]float64, len(rows))
	m.AddRows(rows)
	var added []int
	for r := range rows {
		added = append(added, m.firstRow+first+r)
		m.lp.SetRowBounds(added[r], math.Inf(-1), math.Inf(1))
	}
	basis := m.lp.Basis()
	for r, row := range rows {
		m.lp.SetRowBounds(added[r], row.Lower, row.Upper)
		if m.rowsAdded = true; m.solve(ctx, pivots) == nil {
			values[r] = m.Value()
		}
		m.lp.SetRowBounds(added[r], math.Inf(-1), math.Inf(1))
		m.lp.SetBasis(basis)
	}
	m.lp.DeleteRows(added)
	m.rows, m.idle, m.rowsAdded = m.rows[:first:first], m.idle[:first], true
	return values
}
