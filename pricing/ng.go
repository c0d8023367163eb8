package pricing

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// firstNeighbours is the size of the ng-neighbourhoods at the start.
	firstNeighbours = 8
	defaultMemory   = 1 << 30
	// scaledDual is about the size of a customer's dual in the engine, whose tolerances are absolute.
	scaledDual = 100
)

// Effort says which labelling algorithms a pricer runs.
type Effort int

const (
	// HeuristicFirst runs exact labelling only when heuristic labelling finds no route.
	HeuristicFirst Effort = iota
	// HeuristicOnly is quick, but may miss routes and gives no Least.
	HeuristicOnly
	// ExactOnly gives Least at each call.
	ExactOnly
)

// NGOptions steer NewNG. The zero value is a good default.
type NGOptions struct {
	Effort Effort
	// Threads is the most cores to use. The default is 1.
	Threads int
	// Memory is the most bytes that the labels take. The default is 1 GiB.
	Memory int
}

// NewNG returns the pricer of fleetbound's own proofs: bidirectional labelling over ng-routes (Baldacci,
// Mingozzi and Roberti 2011). An ng-route may return to a customer once it has left that customer's
// neighbourhood. Price returns only elementary routes. Where all negative routes have cycles, it grows
// the neighbourhoods to forbid those, and labels again.
//
// Least comes from exact labelling only. It is over ng-routes, so it may be below the best elementary
// route's reduced cost. Price can miss a route where the memory does not suffice, or where a cycle
// remains with neighbourhoods of 32 customers; Least is then still valid, or nil.
//
// The error is that of ctx, or names a bad option or a rule that is not handled.
func NewNG(ctx context.Context, p *problem.Problem, o NGOptions) (Pricer, error) {
	if err := rules.Refusal("ng-route pricing", p, rules.SingleTripWithLoads); err != nil {
		return nil, err
	}
	if o.Threads < 0 || o.Memory < 0 || o.Effort < HeuristicFirst || o.Effort > ExactOnly {
		return nil, errors.New("ng-route pricing needs a known Effort, and Threads and Memory of at least 0")
	}
	threads := max(o.Threads, 1)
	pr := &ng{p: p, cores: parallel.New(threads), first: labelling.Heuristic1, last: labelling.Exact}
	if o.Effort == HeuristicOnly {
		pr.last = labelling.Heuristic2
	}
	if o.Effort == ExactOnly {
		pr.first = labelling.Exact
	}
	for k, t := range p.Types {
		row := master.Row{Kind: master.Vehicles, Lower: float64(t.Min), Upper: float64(t.Max), Weight: make([]float64, len(p.Types))}
		row.Weight[k] = 1
		pr.fleet = append(pr.fleet, master.NewRow(p.N, row))
	}
	var err error
	workspace := cmp.Or(o.Memory, defaultMemory) / 2 / min(threads, len(p.Types))
	pr.cores.Occupy(func() { pr.graph, err = labelling.NewNGGraph(ctx, p, pr.cores, firstNeighbours, workspace) })
	if err != nil {
		return nil, err
	}
	return pr, nil
}

type ng struct {
	p           *problem.Problem
	cores       *parallel.Pool
	graph       *labelling.NGGraph
	first, last labelling.Effort
	// fleet has each type's row, in the form that the engine reads.
	fleet []*master.Row
}

func (pr *ng) Price(ctx context.Context, d Duals) (result Result, err error) {
	if err := d.Check(pr.p); err != nil {
		return Result{}, err
	}
	// The scale is a power of two, so that scaling is exact.
	_, exponent := math.Frexp(cmp.Or(d.perCustomer(pr.p), scaledDual) / scaledDual)
	scale, tolerance := math.Ldexp(1, -exponent), d.Tolerance(pr.p)
	duals := labelling.NewDuals(scale, scaled(d.Customer, scale), pr.fleet, scaled(d.Vehicle, scale))
	if d.PhaseOne {
		duals.Scale = 0
	}
	for effort := pr.first; effort <= pr.last && ctx.Err() == nil; {
		var found labelling.Result
		pr.cores.Occupy(func() {
			found = pr.graph.Price(ctx, duals, labelling.Request{Effort: effort, Routes: routesPerType, Budget: math.MaxInt64})
		})
		if found.DualBound != nil {
			result.Least = scaled(found.DualBound.Least(), 1/scale)
		}
		negative := slices.DeleteFunc(found.Columns, func(c *master.Column) bool { return d.ReducedCost(pr.p, c.Route) >= -tolerance })
		for _, c := range negative {
			if c.Elementary && pr.p.Fits(c.Route) { // labelling sums in another order, which can matter at a limit
				result.Routes = append(result.Routes, c.Route)
			}
		}
		if len(result.Routes) > 0 {
			break
		}
		if grown := pr.graph.GrowNG(negative); grown != nil {
			pr.graph = grown
		} else {
			effort++
		}
	}
	return result, ctx.Err()
}

func scaled(values []float64, factor float64) []float64 {
	products := make([]float64, len(values))
	for i, value := range values {
		products[i] = value * factor
	}
	return products
}
