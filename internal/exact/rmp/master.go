// Package rmp is the restricted master problem, and the column generation that solves its linear relaxation:
//
//	minimise    Σ cost(r)·x(r)  over the routes r,  x ≥ 0,
//	subject to  each customer is visited once or left out, and each further master.Row holds.
//
// Master is the LP over the routes found so far. Relaxation is the loop that prices more routes into it.
package rmp

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// Costs are scaled so that a plan costs about costPerCustomer for each customer, or more. The LP's absolute
	// tolerances are then the same small fraction of any problem's cost.
	costPerCustomer = 100
	// firstPenalty is the artificial column's cost, as a multiple of the reference cost.
	firstPenalty = 3
	// dearestSkip is the most that the LP pays for leaving a customer out, as such a multiple. A dearer column in the basis
	// would make the duals so large that their rounding swamps the bound.
	dearestSkip = 10
	// leastValue is the value below which a column is not in a solution: ten times CLP's tolerance.
	leastValue = 1e-6
)

// Master is the LP over the routes generated so far. The LP's column 0 is artificial: at a high price it satisfies
// every row alone, so that there is always a solution. So columns[j] is its column j+1, and rows[r] its row N+r.
type Master struct {
	problem *problem.Problem
	lp      mip.LP
	rows    []*master.Row
	columns []*master.Column
	known   map[uint64]bool // the columns' keys
	// scale multiplies the routes' costs, and penalty is the artificial column's scaled cost.
	scale, penalty float64
	reference      float64
	// rowsAdded says that rows were added since the last solve, which suits the dual simplex method.
	rowsAdded bool

	// Work counts the effort spent on the LP.
	Work labelling.Work
}

// Snapshot is an immutable copy of a master, to start another from.
type Snapshot struct {
	Rows    []*master.Row
	Columns []*master.Column
	// Basis is empty where there is none.
	Basis mip.Basis
}

// NewMaster builds a master on the LP that newLP makes. The reference is a positive cost of about the optimum's size.
// The caller must Close it.
func NewMaster(p *problem.Problem, newLP func(*mip.Model) mip.LP, start Snapshot, reference float64) *Master {
	m := &Master{problem: p, known: map[uint64]bool{}, reference: reference, rowsAdded: true}
	// A large cost is proved to a finer relative tolerance, so it is scaled up by as much.
	scaled := costPerCustomer * float64(p.N) * (bounds.CoarsestTolerance / bounds.Tolerance(reference))
	m.scale, m.penalty = scaled/reference, firstPenalty*scaled
	artificial := mip.Column{Cost: m.penalty, Upper: math.Inf(1)}
	for i := range p.N {
		artificial.Entries.Append(i, 1)
	}
	m.lp = newLP(&mip.Model{Rows: slices.Repeat([]mip.Row{{Lower: 1, Upper: 1}}, p.N), Columns: []mip.Column{artificial}})
	m.AddRows(start.Rows)
	m.AddColumns(slices.Concat(start.Columns, master.Skips(p)))
	if len(start.Basis.Columns) == len(m.columns)+1 && len(start.Basis.Rows) == p.N+len(m.rows) {
		m.lp.SetBasis(start.Basis)
	}
	return m
}

// Close frees the LP.
func (m *Master) Close() { m.lp.Close() }

// Clone returns an independent copy, which the caller must Close.
func (m *Master) Clone() *Master {
	clone := *m
	clone.lp, clone.rows, clone.columns, clone.Work = m.lp.Clone(), slices.Clone(m.rows), slices.Clone(m.columns), 0
	clone.known = maps.Clone(m.known)
	return &clone
}

// Snapshot copies the master's state.
func (m *Master) Snapshot() Snapshot {
	return Snapshot{m.Rows(), slices.Clone(m.columns), m.lp.Basis()}
}

// Rows lists all rows but the customers'. Later changes to the master leave the returned slice as it is.
func (m *Master) Rows() []*master.Row { return slices.Clip(m.rows) }

// Columns lists the routes.
func (m *Master) Columns() []*master.Column {
	return slices.DeleteFunc(slices.Clone(m.columns), func(c *master.Column) bool { return !c.IsRoute() })
}

// AddColumns adds the columns that the master does not have yet.
func (m *Master) AddColumns(columns []*master.Column) {
	first := len(m.columns)
	for _, c := range columns {
		if !m.known[c.Key] {
			m.known[c.Key], m.columns = true, append(m.columns, c)
		}
	}
	m.lp.AddColumns(m.lpColumns(m.columns[first:]))
}

// lpColumns turns routes into the LP's columns.
func (m *Master) lpColumns(columns []*master.Column) []mip.Column {
	described := make([]mip.Column, len(columns))
	var block mip.Sparse // many columns share one allocation
	for j, c := range columns {
		if most := len(c.Customers) + len(m.rows); cap(block.Index) < most {
			size := max(most, min(most*(len(columns)-j), 1<<13))
			block = mip.Sparse{Index: make([]int32, 0, size), Value: make([]float64, 0, size)}
		}
		appendEntries(&block, m.problem, m.rows, c)
		described[j] = mip.Column{Cost: m.scale * m.costOf(c), Upper: math.Inf(1), Entries: block}
		block = mip.Sparse{Index: block.Index[len(block.Index):], Value: block.Value[len(block.Value):]}
	}
	m.Work += labelling.Work(len(columns) * (m.problem.N + 4*len(m.rows)))
	return described
}

// costOf is a column's cost in the LP, before scaling.
func (m *Master) costOf(c *master.Column) float64 {
	if c.Skipped != 0 {
		return min(c.Cost, dearestSkip*m.reference)
	}
	return c.Cost
}

// appendEntries appends a column's coefficients: the customers' rows come first.
func appendEntries(entries *mip.Sparse, p *problem.Problem, rows []*master.Row, c *master.Column) {
	first := len(entries.Index)
	for _, stop := range c.Customers {
		if !c.Elementary {
			if at := slices.Index(entries.Index[first:], int32(stop-1)); at >= 0 {
				entries.Value[first+at]++
				continue
			}
		}
		entries.Append(stop-1, 1)
	}
	for r, row := range rows {
		if coefficient := row.Coefficient(c); coefficient != 0 {
			entries.Append(p.N+r, coefficient)
		}
	}
}

// AddRows appends rows.
func (m *Master) AddRows(rows []*master.Row) {
	limits, entries := make([]mip.Row, len(rows)), make([]mip.Sparse, len(rows))
	for r, row := range rows {
		limits[r] = mip.Row{Lower: row.Lower, Upper: row.Upper}
		if row.Lower > 0 { // the artificial column satisfies the row alone
			entries[r].Append(0, row.Lower)
		}
		for j, c := range m.columns {
			if coefficient := row.Coefficient(c); coefficient != 0 {
				entries[r].Append(j+1, coefficient)
			}
		}
	}
	m.lp.AddRows(limits, entries)
	m.rows, m.rowsAdded = append(m.Rows(), rows...), true
	m.Work += labelling.Work(10 * len(rows) * len(m.columns))
}

// DropRows deletes the rows picked; slack says that a row's slack is in the basis.
func (m *Master) DropRows(drop func(row *master.Row, slack bool) bool) {
	status := m.lp.Basis().Rows[m.problem.N:]
	var kept []*master.Row
	var dropped []int
	for r, row := range m.rows {
		if drop(row, status[r] == mip.Basic) {
			dropped = append(dropped, m.problem.N+r)
		} else {
			kept = append(kept, row)
		}
	}
	m.lp.DeleteRows(dropped)
	m.rows = kept
}

// DropColumns deletes the routes picked.
func (m *Master) DropColumns(drop func(c *master.Column) bool) {
	var dropped []int
	kept := make([]*master.Column, 0, len(m.columns))
	for j, c := range m.columns {
		if c.IsRoute() && drop(c) {
			dropped = append(dropped, j+1)
			delete(m.known, c.Key)
		} else {
			kept = append(kept, c)
		}
	}
	m.lp.DeleteColumns(dropped)
	m.columns = kept
}

// trim keeps the basis of a solved master, and the given number of other columns, those of
// least reduced cost. A pivot takes time in proportion to the columns.
func (m *Master) trim(spare int) {
	costs, status := m.lp.ReducedCosts()[1:], m.lp.Basis().Columns[1:]
	var idle []int
	for j := range m.columns {
		if status[j] != mip.Basic {
			idle = append(idle, j)
		}
	}
	if len(idle) <= spare {
		return
	}
	slices.SortFunc(idle, func(a, b int) int { return cmp.Or(cmp.Compare(costs[a], costs[b]), b-a) })
	drop := make(map[*master.Column]bool, len(idle)-spare)
	for _, j := range idle[spare:] {
		drop[m.columns[j]] = true
	}
	m.DropColumns(func(c *master.Column) bool { return drop[c] })
}

var errNotOptimal = errors.New("the LP solver found no optimum of the master")

// Solve optimises the master.
func (m *Master) Solve(ctx context.Context) error {
	status, err := m.lp.Solve(ctx, mip.LPOptions{Dual: m.rowsAdded})
	rows, columns := m.lp.Size()
	const startUp = 20 // a factorisation takes about as long as so many pivots
	m.Work += labelling.Work((m.lp.Iterations() + startUp) * (rows*rows/4 + columns*(10+rows/20)))
	m.rowsAdded = false
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil || status != mip.Optimal:
		return cmp.Or(err, errNotOptimal)
	}
	return nil
}

// Value is the cost of the last solution. It is no bound.
func (m *Master) Value() float64 { return m.lp.Objective() / m.scale }

// Duals returns the last solution's prices.
func (m *Master) Duals() *labelling.Duals {
	duals := m.lp.Duals()
	return labelling.NewDuals(m.scale, append([]float64{0}, duals[:m.problem.N]...), m.Rows(), duals[m.problem.N:])
}

// Solution lists the routes in the last solution.
func (m *Master) Solution() []master.ColumnValue { return m.used(true) }

// NonRoutes lists the days and the skips in the last solution.
func (m *Master) NonRoutes() []master.ColumnValue { return m.used(false) }

func (m *Master) used(routes bool) (solution []master.ColumnValue) {
	for j, value := range m.lp.Values()[1:] {
		if value > leastValue && m.columns[j].IsRoute() == routes {
			solution = append(solution, master.ColumnValue{Column: m.columns[j], Value: value})
		}
	}
	return solution
}

// usesArtificial reports whether the last solution has some of the artificial column.
func (m *Master) usesArtificial() bool {
	const unused = 1e-9 // the column is dear, so even a trace of it holds the bound down
	return m.lp.Values()[0] > unused
}

// setCosts sets the factor on the routes' costs, and the artificial column's cost.
func (m *Master) setCosts(scale, penalty float64) {
	if scale != m.scale {
		for j, c := range m.columns {
			m.lp.SetCost(j+1, scale*m.costOf(c))
		}
	}
	m.scale, m.penalty = scale, penalty
	m.lp.SetCost(0, penalty)
}
