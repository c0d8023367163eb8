package opencg

import (
	"cmp"
	"context"
	"slices"

	"github.com/fleetbound/fleetbound/formulations"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
)

// mipPricer is the paper's step 4: an integer program PSP(k) for each type. A solver's optimum
// proves nothing, so the bound comes from exact labelling at the same duals.
type mipPricer struct {
	*generation
	// heuristic is nil in the paper's plain form.
	heuristic, exact pricing.Pricer
	byType           []pricing.Pricer
}

func (g *generation) newPricer(ctx context.Context) (_ pricing.Pricer, err error) {
	p, options := g.problem, pricing.NGOptions{Threads: g.Threads, Memory: g.Memory}
	if g.Labelling {
		return pricing.NewNG(ctx, p, options)
	}
	pr := &mipPricer{generation: g, byType: make([]pricing.Pricer, len(p.Types))}
	if g.HeuristicPricing {
		options.Effort, options.Memory = pricing.HeuristicOnly, g.Memory/2
		if pr.heuristic, err = pricing.NewNG(ctx, p, options); err != nil {
			return nil, err
		}
	}
	options.Effort = pricing.ExactOnly
	if pr.exact, err = pricing.NewNG(ctx, p, options); err != nil {
		return nil, err
	}
	for k := range p.Types {
		if pr.byType[k], err = formulations.NewPricer(onlyType(p, k), g.Solver); err != nil {
			return nil, err
		}
	}
	return pr, nil
}

// onlyType returns the problem with no vehicles but those of one type, which can be priced on its own thread.
func onlyType(p *problem.Problem, only int) *problem.Problem {
	types := slices.Clone(p.Types)
	for k := range types {
		if k != only {
			types[k].Min, types[k].Max = 0, 0
		}
	}
	return p.WithTypes(types)
}

// Price runs exact labelling before the integer programs, so that there is a bound even if they run out of
// time. It returns labelling's routes only where they find none.
func (pr *mipPricer) Price(ctx context.Context, d pricing.Duals) (pricing.Result, error) {
	if pr.heuristic != nil {
		if found, err := pr.heuristic.Price(ctx, d); err != nil || len(found.Routes) > 0 {
			return found, err
		}
	}
	exact, err := pr.exact.Price(ctx, d)
	if err != nil || exact.Least != nil && slices.Min(exact.Least) >= -d.Tolerance(pr.problem) {
		return exact, err
	}
	found, failures := make([]pricing.Result, len(pr.byType)), make([]error, len(pr.byType))
	cores := parallel.New(pr.Threads)
	cores.Occupy(func() {
		cores.Each(len(pr.byType), func(k int) { found[k], failures[k] = pr.byType[k].Price(ctx, d) })
	})
	if failure := cmp.Or(failures...); failure != nil && ctx.Err() == nil {
		pr.log("%v; labelling priced this round", failure)
	}
	var routes []problem.Route
	for _, result := range found {
		routes = append(routes, result.Routes...)
	}
	// The tolerance of one type's problem can be lower, so a route that the master has may be among them.
	routes = slices.DeleteFunc(routes, func(r problem.Route) bool { return d.ReducedCost(pr.problem, r) >= -d.Tolerance(pr.problem) })
	if len(routes) > 0 {
		exact.Routes = routes
	}
	return exact, ctx.Err()
}
