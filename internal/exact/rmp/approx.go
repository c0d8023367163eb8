package rmp

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/rmp/internal/densesimplex"
	"github.com/fleetbound/fleetbound/mip"
)

// cellsPerWork is how many cells of the tableau are updated in a unit of work.
const cellsPerWork = 25

// ApproxLP is a fast, inexact copy of a solved master, for strong branching and diving. It gives
// estimates, and no bound.
type ApproxLP struct {
	tableau densesimplex.Tableau
	columns []*master.Column
	scale   float64
	// optional says that some customer may be left out.
	optional bool
}

// ApproxLP copies the solved master, with more columns. Of the master's own it takes the basic ones, and those to keep.
func (m *Master) ApproxLP(more []*master.Column, keep func(c *master.Column) bool) *ApproxLP {
	basis := m.lp.Basis()
	d, seen := &ApproxLP{scale: m.scale, optional: m.problem.Optional}, map[uint64]bool{}
	var statuses []mip.BasisStatus
	for j, c := range m.columns {
		if status := basis.Columns[j+1]; status == mip.Basic || keep(c) {
			d.columns, statuses, seen[c.Key] = append(d.columns, c), append(statuses, status), true
		}
	}
	d.columns = append(d.columns, slices.DeleteFunc(slices.Clone(more), func(c *master.Column) bool { return seen[c.Key] })...)
	model := &mip.Model{Rows: slices.Repeat([]mip.Row{{Lower: 1, Upper: 1}}, m.problem.N), Columns: m.lpColumns(d.columns)}
	isCut := make([]bool, m.problem.N+len(m.rows))
	for r, row := range m.rows {
		model.Rows, isCut[m.problem.N+r] = append(model.Rows, mip.Row{Lower: row.Lower, Upper: row.Upper}), row.Cut
	}
	d.tableau = *densesimplex.New(model, mip.Basis{Rows: basis.Rows, Columns: statuses}, m.lp.Duals(), isCut)
	d.tableau.Cost = m.lp.Objective()
	d.tableau.Shrink(math.Inf(1))
	m.Work += d.Spent()
	return d
}

// CopyTo makes another LP a copy of this one.
func (d *ApproxLP) CopyTo(to *ApproxLP) {
	to.columns, to.scale, to.optional = d.columns, d.scale, d.optional
	d.tableau.CopyTo(&to.tableau)
}

// Spent returns the work done since it was last called.
func (d *ApproxLP) Spent() labelling.Work {
	work := labelling.Work(d.tableau.Work / cellsPerWork)
	d.tableau.Work = 0
	return work
}

// Ban fixes the chosen routes at 0.
func (d *ApproxLP) Ban(banned func(c *master.Column) bool) {
	d.tableau.Ban(func(j int) bool { return banned(d.columns[j]) })
}

// Branch adds a branching decision.
func (d *ApproxLP) Branch(row *master.Row) {
	switch {
	case row.Forbids():
		d.Ban(func(c *master.Column) bool { return row.Coefficient(c) > 0 })
	case row.Kind == master.RyanFoster: // the two customers must share a route
		d.Ban(func(c *master.Column) bool { return c.Visits.Has(row.Customers[0]) != c.Visits.Has(row.Customers[1]) })
		if !d.optional { // so some route does
			break
		}
		fallthrough
	case row.Lower > 0:
		d.tableau.AtMost(-row.Lower, func(j int) float64 { return -row.Coefficient(d.columns[j]) })
	default:
		d.tableau.AtMost(row.Upper, func(j int) float64 { return row.Coefficient(d.columns[j]) })
	}
}

// Solve takes at most so many pivots, and reports whether it reached an optimum below the cutoff.
func (d *ApproxLP) Solve(pivots int, cutoff float64) bool {
	return d.tableau.Solve(pivots, cutoff*d.scale)
}

// Shrink drops the columns that no solution below the cutoff uses, and the slack cuts.
func (d *ApproxLP) Shrink(cutoff float64) { d.tableau.Shrink(cutoff * d.scale) }

// Value is the cost so far; solving only raises it.
func (d *ApproxLP) Value() float64 { return d.tableau.Cost / d.scale }

// Solution lists the routes, the days and the skips in the solution.
func (d *ApproxLP) Solution() []master.ColumnValue {
	var solution []master.ColumnValue
	for j, value := range d.tableau.Solution {
		solution = append(solution, master.ColumnValue{Column: d.columns[j], Value: value})
	}
	return solution
}
