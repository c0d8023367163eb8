package formulations

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/fleetbound/fleetbound/formulations/internal/arcflow"
	"github.com/fleetbound/fleetbound/formulations/internal/naming"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

// ModelOptions steer Compact and Flow.
type ModelOptions struct {
	// Cutoff, unless it is 0, is the cost of a known plan. An arc is left out if it costs more than that
	// with only its vehicle's fixed cost added.
	Cutoff float64
	// Unrounded keeps the instance's own loads, distances and durations in the rows, which suits Write.
	// Otherwise they are rounded down to 2¹⁶ steps of their limit, so that no solver's tolerance decides
	// whether a route fits. Every plan is then still a solution, and Solve cuts off any other solution.
	Unrounded bool
}

// Compact returns the model of Golden, Assad, Levy and Gheysens (1984). The binary x(k,i,j) says that a
// vehicle of type k drives from i to j. Each customer is entered once, and left by the same type. With
// r(j) the demand served up to and including j, and A the largest capacity, the Miller-Tucker-Zemlin rows
//
//	r(j) − r(i) ≥ (demand(j) + A)·Σ x(k,i,j) − A,     r(j) ≤ Σ capacity(k)·x(k,i,j)
//
// keep the capacities and forbid subtours. The model is small, but its relaxation is weak.
//
// The error names a rule that is not handled, such as several trips a vehicle, or a negative Cutoff.
func Compact(p *problem.Problem, o ModelOptions) (*Model, error) {
	return overArcs("compact", arcflow.Compact, p, o)
}

// Flow returns the single-commodity flow model of Yousefikhoshbakht and Dolatnejad (2017). It has the
// binaries of [Compact], and the load y(k,i,j) on board along each arc:
//
//	Σ y(k,i,j) − Σ y(k,j,i) = demand(j),
//	demand(j)·x(k,i,j) ≤ y(k,i,j) ≤ (capacity(k) − demand(i))·x(k,i,j).
//
// It is larger than the compact model, and its relaxation is stronger. The errors are the same.
func Flow(p *problem.Problem, o ModelOptions) (*Model, error) {
	return overArcs("flow", arcflow.Flow, p, o)
}

// Arcs returns the most binaries that Compact or Flow can have for the problem, without building either.
// A model's memory is in proportion.
func Arcs(p *problem.Problem) int {
	arcs := 0
	for _, t := range p.Types {
		places := 0
		for _, serves := range t.Serves {
			if serves && t.Max > 0 {
				places++
			}
		}
		arcs += places * (places - 1)
	}
	return arcs
}

func overArcs(name string, build func(*problem.Problem, arcflow.Precision, float64) *arcflow.Model, p *problem.Problem, o ModelOptions) (*Model, error) {
	if err := rules.Refusal("the formulation "+name, p, rules.SingleTripRules); err != nil {
		return nil, err
	}
	if o.Cutoff < 0 || math.IsNaN(o.Cutoff) {
		return nil, errors.New("the cutoff must be the cost of a plan, or 0 for none")
	}
	cutoff := cmp.Or(o.Cutoff, math.Inf(1))
	precision, maxBound := arcflow.Rounded, cutoff
	if o.Unrounded { // a plan may then break a row by a rounding error, so the duals prove nothing
		precision, maxBound = arcflow.Unrounded, 0
	}
	model := build(p, precision, cutoff)
	return &Model{Model: model.Model, name: name, problem: p, form: arcForm{model}, maxBound: maxBound}, nil
}

type arcForm struct{ model *arcflow.Model }

func (f arcForm) plan(values []float64) problem.Plan { return f.model.Plan(values) }

func (f arcForm) search(ctx context.Context, program *mip.Model, s mip.Solver, best *problem.Incumbent, maxNodes int) error {
	model := *f.model
	model.Model = *program
	return model.Solve(ctx, arcflow.Search{Solver: s, MaxNodes: maxNodes}, best)
}

func (f arcForm) describe(*mip.Model, *naming.Labels) []string { return f.model.Notes }
