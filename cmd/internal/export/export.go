// Package export states an instance as an integer program for other solvers to read. Its
// objective is the cost of a plan, in the instance's own unit.
package export

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formulations/allroutes"
	"github.com/fleetbound/fleetbound/formulations/arcflow"
	"github.com/fleetbound/fleetbound/formulations/naming"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/modelfile"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

const (
	// formatVersion changes when the meaning of a name does.
	formatVersion = 1
	// maxArcs makes a flow model of some 200 MB, which takes under 1 GB to write.
	maxArcs = 500_000
)

// The rules that the models over arcs, and the one over days, can state.
var arcRules, dayRules = rules.SingleTripRules, rules.FirstRules

// Formulations lists the names that New takes.
func Formulations() []string { return []string{"compact", "flow", "set-partitioning"} }

// Program is a model with its comments.
type Program struct {
	*mip.Model
	formulation string
	comments    []string
}

// New builds a formulation of an instance. Unless ctx has ended, an error says why this
// instance has no such formulation.
func New(ctx context.Context, in *vrp.Instance, formulation string) (*Program, error) {
	p, err := problem.New(in)
	if err != nil {
		return nil, err
	}
	if p.N == 0 {
		return nil, errors.New("there is no customer, and so nothing to model")
	}
	var model *mip.Model
	var notes []string
	switch formulation {
	case "compact":
		model, notes, err = overArcs(p, arcflow.Compact)
	case "flow":
		model, notes, err = overArcs(p, arcflow.Flow)
	case "set-partitioning":
		model, notes, err = overDays(ctx, p)
	default:
		return nil, fmt.Errorf("there is no formulation %q; there are %s", formulation, strings.Join(Formulations(), ", "))
	}
	if err != nil {
		return nil, fmt.Errorf("the formulation %s %w", formulation, err)
	}
	if len(model.Columns) == 0 { // no vehicle can go anywhere, but a file needs a variable
		model.AddColumn(mip.Column{Name: "nothing"})
	}
	heading := []string{
		fmt.Sprintf("fleetbound model, format version %d", formatVersion),
		fmt.Sprintf("The %s formulation of the instance %s.", formulation, naming.Quote(in.Name)),
	}
	return &Program{model, formulation, slices.Concat(heading, notes, naming.New(in).Legend)}, nil
}

func overArcs(p *problem.Problem, build func(*problem.Problem, arcflow.Precision) *arcflow.Model) (*mip.Model, []string, error) {
	if rule := rules.Unhandled(p, arcRules); rule != "" {
		if rules.Unhandled(p, dayRules) == "" {
			rule += "; set-partitioning can"
		}
		return nil, nil, fmt.Errorf("cannot handle %s", rule)
	}
	if size := arcflow.Size(p); size > maxArcs {
		return nil, nil, fmt.Errorf("would have %d arcs over all vehicle types; the limit is %d", size, maxArcs)
	}
	model := build(p, arcflow.Exact)
	return &model.Model, model.Notes, nil
}

func overDays(ctx context.Context, p *problem.Problem) (*mip.Model, []string, error) {
	if rule := rules.Unhandled(p, dayRules); rule != "" {
		return nil, nil, fmt.Errorf("cannot handle %s", rule)
	}
	list, err := allroutes.List(ctx, p)
	if err != nil {
		advice := ""
		if rules.Unhandled(p, arcRules) == "" && arcflow.Size(p) <= maxArcs {
			advice = "; compact and flow need no list"
		}
		return nil, nil, fmt.Errorf("needs every route for its optimum to be true, but %w%s", err, advice)
	}
	model, notes := allroutes.Partitioning(p, list, modelfile.MaxName)
	return model, notes, nil
}

// Write writes the program's file.
func (p *Program) Write(w io.Writer, format modelfile.Format) error {
	return modelfile.Write(w, format, p.formulation, p.comments, p.Model)
}
