package rmp

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/rmp/internal/densesimplex"
	"github.com/fleetbound/fleetbound/mip"
)

// cellsPerWork is how many cells of a sketch are updated in a unit of work.
const cellsPerWork = 25

// ApproxLP is a sketch of a master, with the routes that its columns stand for. It gives
// estimates, and no bound.
type ApproxLP struct {
	sketch  densesimplex.Tableau
	columns []*master.Column
	scale   float64
}

// ApproxLP sketches the solved master with more columns. Of its own it keeps those picked, and the basis.
func (m *Master) ApproxLP(more []*master.Column, keep func(c *master.Column) bool) *ApproxLP {
	basis := m.lp.Basis()
	d, seen := &ApproxLP{scale: m.scale}, map[uint64]bool{}
	var statuses []mip.BasisStatus
	for j, c := range m.columns {
		if status := basis.Columns[j+1]; status == mip.Basic || keep(c) {
			d.columns, statuses, seen[c.Key] = append(d.columns, c), append(statuses, status), true
		}
	}
	d.columns = append(d.columns, slices.DeleteFunc(slices.Clone(more), func(c *master.Column) bool { return seen[c.Key] })...)
	loose := make([]bool, m.problem.N+len(m.rows))
	for r, row := range m.rows {
		loose[m.problem.N+r] = row.Cut
	}
	model := &mip.Model{Rows: slices.Repeat([]mip.Row{{Lower: 1, Upper: 1}}, m.problem.N), Columns: m.describe(d.columns)}
	for _, row := range m.rows {
		model.Rows = append(model.Rows, mip.Row{Lower: row.Lower, Upper: row.Upper})
	}
	d.sketch = *densesimplex.New(model, mip.Basis{Rows: basis.Rows, Columns: statuses}, m.lp.Duals(), loose)
	d.sketch.Cost = m.lp.Objective()
	d.sketch.Shrink(math.Inf(1))
	m.Work += d.Spent()
	return d
}

// CopyTo makes another draft a copy of this one.
func (d *ApproxLP) CopyTo(to *ApproxLP) {
	to.columns, to.scale = d.columns, d.scale
	d.sketch.CopyTo(&to.sketch)
}

// Spent returns the work done since it was last called.
func (d *ApproxLP) Spent() labelling.Work {
	work := labelling.Work(d.sketch.Work / cellsPerWork)
	d.sketch.Work = 0
	return work
}

// Ban rules out the routes picked.
func (d *ApproxLP) Ban(banned func(c *master.Column) bool) {
	d.sketch.Ban(func(j int) bool { return banned(d.columns[j]) })
}

// Branch adds a branching decision.
func (d *ApproxLP) Branch(row *master.Row) {
	switch {
	case row.Forbids():
		d.Ban(func(c *master.Column) bool { return row.Coefficient(c) > 0 })
	case row.Kind == master.RyanFoster:
		d.Ban(func(c *master.Column) bool { return c.Visits.Has(row.Customers[0]) != c.Visits.Has(row.Customers[1]) })
	case row.Lower > 0:
		d.sketch.AtMost(-row.Lower, func(j int) float64 { return -row.Coefficient(d.columns[j]) })
	default:
		d.sketch.AtMost(row.Upper, func(j int) float64 { return row.Coefficient(d.columns[j]) })
	}
}

// Solve takes at most so many pivots, and reports whether it reached an optimum below the cutoff.
func (d *ApproxLP) Solve(pivots int, cutoff float64) bool {
	return d.sketch.Solve(pivots, cutoff*d.scale)
}

// Shrink forgets what no solution below the cutoff needs.
func (d *ApproxLP) Shrink(cutoff float64) { d.sketch.Shrink(cutoff * d.scale) }

// Value is the cost so far; solving only raises it.
func (d *ApproxLP) Value() float64 { return d.sketch.Cost / d.scale }

// Solution lists the routes in the solution.
func (d *ApproxLP) Solution() []master.ColumnValue {
	var solution []master.ColumnValue
	for j, value := range d.sketch.Solution {
		solution = append(solution, master.ColumnValue{Column: d.columns[j], Value: value})
	}
	return solution
}
