package ilssp

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/clp"
)

// wholeTolerance is well above the LP solver's own, so a count this near a whole number is one.
const wholeTolerance = 1e-5

// fleetFirst solves a set-partitioning model exactly, by branching on the number of vehicles of
// each type before its Solver branches on any route. With fixed costs the relaxation pays for
// fractions of vehicles, which branching on routes is very slow to undo.
//
// Two columns count as the same type if they have the same coefficients in the rows after the customers'. MaxNodes
// applies to each fleet by itself.
type fleetFirst struct {
	mip.Solver
	customers int
}

func (f fleetFirst) Solve(ctx context.Context, model *mip.Model, options mip.Options) (mip.Solution, error) {
	t := fleetTree{solver: f.Solver, options: options, cutoff: math.Inf(1), best: mip.Solution{Status: mip.Infeasible}}
	if options.Cutoff != nil {
		t.cutoff = *options.Cutoff
	}
	t.addCountRows(model, f.customers)
	t.lp = clp.New(&t.Model)
	defer t.lp.Close()
	if finished, err := t.explore(ctx); !finished {
		t.best.Status = mip.Stopped
		return t.best, err
	}
	return t.best, nil
}

// fleetTree is a depth-first search whose Model has the bounds of the current node.
type fleetTree struct {
	mip.Model
	// countRow has, for each column, the row that counts its type. Those rows start at firstCount.
	countRow   []int
	firstCount int

	lp      mip.LP
	solver  mip.Solver
	options mip.Options
	cutoff  float64
	best    mip.Solution
}

func (t *fleetTree) addCountRows(model *mip.Model, customers int) {
	t.Rows, t.Columns, t.firstCount = slices.Clone(model.Rows), slices.Clone(model.Columns), len(model.Rows)
	rowOf := map[string]int{}
	for j := range t.Columns {
		entries := &t.Columns[j].Entries
		var signature []byte
		for at, row := range entries.Index {
			if int(row) >= customers {
				signature = fmt.Appendln(signature, row, entries.Value[at])
			}
		}
		row, known := rowOf[string(signature)]
		if !known {
			row, rowOf[string(signature)] = len(t.Rows), len(t.Rows)
			t.Rows = append(t.Rows, mip.Row{Upper: float64(customers)})
		}
		*entries = mip.Sparse{Index: slices.Clip(entries.Index), Value: slices.Clip(entries.Value)} // so that Append copies
		entries.Append(row, 1)
		t.countRow = append(t.countRow, row)
	}
}

// explore searches the current node, and reports whether it got to the end.
func (t *fleetTree) explore(ctx context.Context) (finished bool, err error) {
	status, err := t.lp.Solve(ctx, mip.LPOptions{Dual: true})
	if err != nil || status != mip.Optimal {
		return err == nil && status == mip.Infeasible, err
	}
	t.best.Nodes++
	if t.best.Nodes == 1 && t.options.Root != nil && !t.options.Root(t.lp.Objective()) {
		return false, nil
	}
	if t.lp.Objective() >= t.cutoff {
		return true, nil
	}
	row, count, found := t.freeCount()
	if !found {
		return t.solveFleet(ctx)
	}
	parent, near := t.Rows[row], math.Round(count)
	defer t.bound(row, parent)
	for _, child := range []mip.Row{{Lower: near, Upper: near}, {Lower: parent.Lower, Upper: near - 1}, {Lower: near + 1, Upper: parent.Upper}} {
		if child.Lower > child.Upper {
			continue
		}
		t.bound(row, child)
		if finished, err = t.explore(ctx); !finished {
			return false, err
		}
	}
	return true, nil
}

func (t *fleetTree) bound(row int, bounds mip.Row) {
	t.Rows[row] = bounds
	t.lp.SetRowBounds(row, bounds.Lower, bounds.Upper)
}

// freeCount returns, of the counts that are not fixed yet, the one furthest from a whole number.
func (t *fleetTree) freeCount() (row int, count float64, found bool) {
	counts := make([]float64, len(t.Rows))
	for j, value := range t.lp.Values() {
		counts[t.countRow[j]] += value
	}
	furthest := -1.0
	for i := t.firstCount; i < len(t.Rows); i++ {
		if off := math.Abs(counts[i] - math.Round(counts[i])); t.Rows[i].Lower < t.Rows[i].Upper && off > furthest+wholeTolerance {
			row, furthest = i, off
		}
	}
	return row, counts[row], furthest >= 0
}

// solveFleet calls the solver on the model of one fleet, after fixing routes to 0 by their reduced costs.
func (t *fleetTree) solveFleet(ctx context.Context) (finished bool, err error) {
	part := mip.Model{Rows: t.Rows}
	var kept []int
	gap := t.cutoff - t.lp.Objective()
	for j, reduced := range t.lp.ReducedCosts() {
		if reduced <= gap && t.Rows[t.countRow[j]].Upper > 0 {
			part.Columns, kept = append(part.Columns, t.Columns[j]), append(kept, j)
		}
	}
	options := mip.Options{MaxNodes: t.options.MaxNodes, Incumbent: func(values []float64, cost float64) float64 {
		t.best.Status, t.best.Cost, t.best.Values = mip.Optimal, cost, make([]float64, len(t.Columns))
		for at, j := range kept {
			t.best.Values[j] = values[at]
		}
		if t.cutoff = cost; t.options.Incumbent != nil {
			t.cutoff = min(cost, t.options.Incumbent(t.best.Values, cost))
		}
		return t.cutoff
	}}
	if !math.IsInf(t.cutoff, 1) {
		options.Cutoff = new(t.cutoff)
	}
	solution, err := t.solver.Solve(ctx, &part, options)
	t.best.Nodes += solution.Nodes
	return err == nil && solution.Status != mip.Stopped, err
}
