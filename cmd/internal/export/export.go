// Package export states an instance as an integer program for other solvers to read. Its
// objective is the cost of a plan, in the instance's own unit.
package export

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/fleetbound/fleetbound/formulations"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// maxArcs makes a flow model of some 200 MB, which takes under 1 GB to write.
const maxArcs = 500_000

// Formulations lists the names that New takes.
func Formulations() []string { return []string{"compact", "flow", "set-partitioning"} }

// New builds a formulation of an instance. Unless ctx has ended, an error says why this
// instance has no such formulation.
func New(ctx context.Context, in *vrp.Instance, formulation string) (*formulations.Model, error) {
	p, err := problem.New(in)
	if err != nil {
		return nil, err
	}
	if p.N == 0 {
		return nil, errors.New("there is no customer, and so nothing to model")
	}
	switch formulation {
	case "compact":
		return overArcs(p, formulation, formulations.Compact)
	case "flow":
		return overArcs(p, formulation, formulations.Flow)
	case "set-partitioning":
		return overRoutes(ctx, p)
	}
	return nil, fmt.Errorf("there is no formulation %q; there are %s", formulation, strings.Join(Formulations(), ", "))
}

func overArcs(p *problem.Problem, name string, build func(*problem.Problem, formulations.ModelOptions) (*formulations.Model, error)) (*formulations.Model, error) {
	if err := rules.Refusal("the formulation "+name, p, rules.SingleTripRules); err != nil {
		if rules.Unhandled(p, rules.FirstRules) == "" {
			err = fmt.Errorf("%w; set-partitioning can", err)
		}
		return nil, err
	}
	if arcs := formulations.Arcs(p); arcs > maxArcs {
		return nil, fmt.Errorf("the formulation %s would have %d arcs over all vehicle types; the limit is %d", name, arcs, maxArcs)
	}
	return build(p, formulations.ModelOptions{Unrounded: true})
}

func overRoutes(ctx context.Context, p *problem.Problem) (*formulations.Model, error) {
	if err := rules.Refusal("the formulation set-partitioning", p, rules.FirstRules); err != nil {
		return nil, err
	}
	routes, err := formulations.AllRoutes(ctx, p)
	if err != nil {
		advice := ""
		if rules.Unhandled(p, rules.SingleTripRules) == "" && formulations.Arcs(p) <= maxArcs {
			advice = "; compact and flow need no list"
		}
		return nil, fmt.Errorf("the formulation set-partitioning needs every route for its optimum to be true, but %w%s", err, advice)
	}
	return formulations.SetPartitioning(p, routes, formulations.PartitioningOptions{Complete: true})
}
