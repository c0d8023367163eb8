// Package mip is a sparse linear or integer program, and the interfaces of the solvers that take it.
// Build a [Model] by rows with AddVar and AddConstraint, or by columns with AddRow and AddColumn.
//
// The packages below it hold all of the project's cgo: clp solves linear programs, cbc and lpsolve solve
// integer programs, and backend picks one of those by name. Package modelfile writes LP and MPS files.
package mip

import "math"

// Model is: minimise Σ Cost·x, subject to each row's and each column's bounds. An absent
// bound is ±Inf.
type Model struct {
	Rows    []Row
	Columns []Column
}

// AddVar appends a variable, as yet in no row, and returns its index.
func (m *Model) AddVar(name string, cost, lower, upper float64, integer bool) int {
	return m.AddColumn(Column{Name: name, Cost: cost, Lower: lower, Upper: upper, Integer: integer})
}

// Term is Coefficient × the variable whose index is Var.
type Term struct {
	Var         int
	Coefficient float64
}

// AddConstraint appends the row lower ≤ Σ terms ≤ upper, and returns its index. Terms of the same
// variable add up. As with a slice, a variable that does not exist makes it panic.
func (m *Model) AddConstraint(name string, lower, upper float64, terms ...Term) int {
	row := m.AddRow(name, lower, upper)
	for _, term := range terms {
		entries := &m.Columns[term.Var].Entries
		if last := len(entries.Index) - 1; last >= 0 && int(entries.Index[last]) == row {
			entries.Value[last] += term.Coefficient
		} else {
			m.Put(row, term.Var, term.Coefficient)
		}
	}
	return row
}

// AddRow appends a row, as yet without coefficients, and returns its index.
func (m *Model) AddRow(name string, lower, upper float64) int {
	m.Rows = append(m.Rows, Row{name, lower, upper})
	return len(m.Rows) - 1
}

// AddColumn appends a column, and returns its index.
func (m *Model) AddColumn(column Column) int {
	m.Columns = append(m.Columns, column)
	return len(m.Columns) - 1
}

// Put sets a coefficient that has not been set before.
func (m *Model) Put(row, column int, value float64) {
	if value != 0 {
		m.Columns[column].Entries.Append(row, value)
	}
}

// roundingMargin, times the size of a sum's terms, covers the rounding of a million additions.
const roundingMargin = 1e-10

// DualBound is a lower bound on the cost of every solution, whatever the duals y are:
//
//	Σ y·(the row's limit on y's side) + Σ (Cost − y·Entries)·(the column's bound that makes this least).
//
// It owes nothing to a solver's tolerances. It is −Inf if a column lacks the bound that it needs.
func (m *Model) DualBound(duals []float64) float64 {
	bound, size := 0.0, 0.0
	add := func(price, priceSize, lower, upper float64) {
		limit := lower
		if price < 0 {
			limit = upper
		}
		if price != 0 {
			bound, size = bound+price*limit, size+priceSize*math.Abs(limit)
		}
	}
	usable := make([]float64, len(m.Rows))
	for i, y := range duals {
		if row := m.Rows[i]; y > 0 && !math.IsInf(row.Lower, 0) || y < 0 && !math.IsInf(row.Upper, 0) {
			usable[i] = y
			add(y, math.Abs(y), row.Lower, row.Upper)
		}
	}
	for _, c := range m.Columns {
		reduced, reducedSize := c.Cost, math.Abs(c.Cost)
		for at, i := range c.Entries.Index {
			term := usable[i] * c.Entries.Value[at]
			reduced, reducedSize = reduced-term, reducedSize+math.Abs(term)
		}
		add(reduced, reducedSize, c.Lower, c.Upper)
	}
	if bound -= roundingMargin * size; math.IsNaN(bound) {
		return math.Inf(-1)
	}
	return bound
}

// Row is a constraint Lower ≤ Σ coefficient·x ≤ Upper. Its coefficients are in the columns.
type Row struct {
	Name         string
	Lower, Upper float64
}

// Column is a variable with its coefficients.
type Column struct {
	Name               string
	Cost, Lower, Upper float64
	Integer            bool
	// Entries is indexed by row.
	Entries Sparse
}

// Sparse is a vector whose non-zero Value[i] stands at Index[i]. No index occurs twice.
type Sparse struct {
	Index []int32
	Value []float64
}

// Append adds an entry at an index that has none yet.
func (s *Sparse) Append(index int, value float64) {
	s.Index = append(s.Index, int32(index))
	s.Value = append(s.Value, value)
}

// Status says how a solve ended.
type Status int

const (
	// Stopped means that the context, a limit or a callback ended the solve early.
	Stopped Status = iota
	// Optimal means that the solver found no better solution. From an integer solver that is a
	// verdict within tolerances, and no proof.
	Optimal
	// Infeasible means that there is no solution, or none below the cutoff.
	Infeasible
	// Unbounded means that the cost can fall without end.
	Unbounded
)
