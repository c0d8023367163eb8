// Package formulations states routing problems as integer programs: over arcs ([Compact], [Flow]) and
// over routes ([SetPartitioning]). A [Model] can be solved, extended, or written to a file. The package
// also has a pricer that solves an integer program, and the bounds of Golden et al. (1984).
//
// No bound from this package rests on an integer solver's verdict. Solvers drop nodes by tolerances,
// and where an LP fails, so they are trusted only for the plans that they find.
package formulations

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/formulations/internal/naming"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/clp"
	"github.com/fleetbound/fleetbound/mip/modelfile"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// formatVersion is that of a written model. It changes when the meaning of a name does.
	formatVersion = 1
	// The relaxation's costs are scaled to this median, and cut off at this ceiling, because the LP
	// solver's tolerances are absolute.
	scaledMedian, scaledCeiling = 100, 1e9
)

// Model is an integer program whose objective is a plan's cost. You may append rows and columns, such as
// valid inequalities. The bound of Solve then holds for the plans that keep those rows.
type Model struct {
	mip.Model

	name    string
	problem *problem.Problem
	form    form
	// maxBound limits the bound of Solve. A plan that is no solution of the model costs at least this much.
	maxBound float64
}

// form is what differs between the models over arcs and over routes.
type form interface {
	// plan reads a solution.
	plan(values []float64) problem.Plan
	// search offers the plans that a solver finds in a program, which it may change.
	search(ctx context.Context, program *mip.Model, s mip.Solver, best *problem.Incumbent, maxNodes int) error
	// describe gives a program any names that it lacks, and returns notes that explain them.
	describe(program *mip.Model, labels *naming.Labels) []string
}

// Options steer Model.Solve.
type Options struct {
	// MaxNodes limits each branch and bound, unless it is 0.
	MaxNodes int
	// Relaxed, if not nil, is called with the bound as soon as it is known, before the integer search.
	Relaxed func(bound float64)
}

// Plan returns the routes of a solution, which has a value for each column. If the solution is not
// integer, the plan may be infeasible.
func (m *Model) Plan(values []float64) problem.Plan { return m.form.plan(values) }

// Solve has s search for plans that cost less than best's, and offers each one to best. It leaves the
// model unchanged.
//
// The bound is a lower bound on the cost of every plan. It is computed from the duals of the linear
// relaxation by [mip.Model.DualBound], so it stays below the optimum even when the solver finishes. It is
// 0 for an Unrounded model, and for a set-partitioning model that is not Complete or has a fixed Fleet.
//
// The end of ctx is no error. An error means that the solver gave up; the bound and best are still valid.
func (m *Model) Solve(ctx context.Context, s mip.Solver, best *problem.Incumbent, o Options) (bound float64, err error) {
	if m.maxBound > 0 {
		bound = min(m.relaxationBound(ctx), m.maxBound)
	}
	if o.Relaxed != nil {
		o.Relaxed(bound)
	}
	return bound, m.form.search(ctx, m.program(), s, best, o.MaxNodes)
}

// relaxationBound holds also where the LP is stopped or fails, since any duals give a bound.
func (m *Model) relaxationBound(ctx context.Context) float64 {
	var costs []float64
	for _, c := range m.Columns {
		if c.Cost != 0 {
			costs = append(costs, math.Abs(c.Cost))
		}
	}
	if len(costs) == 0 {
		return 0
	}
	slices.Sort(costs)
	unit, relaxation := costs[(len(costs)-1)/2]/scaledMedian, m.program()
	for j := range relaxation.Columns {
		c := &relaxation.Columns[j]
		if c.Cost /= unit; c.Lower >= 0 {
			c.Cost = min(c.Cost, scaledCeiling)
		}
	}
	lp := clp.New(relaxation)
	defer lp.Close()
	_, _ = lp.Solve(ctx, mip.LPOptions{Dual: true})
	return max(0, relaxation.DualBound(lp.Duals())*unit)
}

// program returns a copy of the model in which names, costs and bounds may be changed and rows appended.
func (m *Model) program() *mip.Model {
	program := &mip.Model{Rows: slices.Clone(m.Rows), Columns: slices.Clone(m.Columns)}
	for j := range program.Columns {
		entries := &program.Columns[j].Entries
		entries.Index, entries.Value = slices.Clip(entries.Index), slices.Clip(entries.Value)
	}
	return program
}

// Write writes the model for another solver to read, with comments that explain its names. Rows and
// columns that you added need names that [modelfile.Write] takes. The error is that of w.
func (m *Model) Write(w io.Writer, format modelfile.Format) error {
	program, labels := m.program(), naming.New(m.problem.Instance)
	comments := slices.Concat([]string{
		fmt.Sprintf("fleetbound model, format version %d", formatVersion),
		fmt.Sprintf("The %s formulation of the instance %s.", m.name, naming.Quote(m.problem.Instance.Name)),
	}, m.form.describe(program, labels), labels.Legend)
	if len(program.Columns) == 0 { // no vehicle can go anywhere, but a file needs a variable
		program.AddColumn(mip.Column{Name: "nothing"})
	}
	return modelfile.Write(w, format, m.name, comments, program)
}
