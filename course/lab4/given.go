// Package lab4 solves the pricing problem by labelling. README.md has the task.
package lab4

import (
	"context"
	"errors"
	"slices"

	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// Label is a path from the depot, driven by a vehicle of one type.
type Label struct {
	// Type indexes Problem.Types, and At is the place where the path ends.
	Type, At int
	// Cost is the reduced cost so far, without the way home.
	Cost float64
	Load int64
	// Visited has the bit 1<<i for each customer i on the path.
	Visited uint64
	// Previous is the label that was extended to this one. It is nil at the depot.
	Previous *Label
}

// Start returns the empty path of type k, which has paid the fixed cost and earned the type's dual.
func Start(p *problem.Problem, d pricing.Duals, k int) *Label {
	return &Label{Type: k, Cost: p.Types[k].Fixed - d.Vehicle[k]}
}

// Route returns the route that follows the path and then goes home.
func (l *Label) Route() problem.Route {
	r := problem.Route{Type: l.Type}
	for ; l.Previous != nil; l = l.Previous {
		r.Stops = append(r.Stops, l.At)
	}
	slices.Reverse(r.Stops)
	return r
}

// NewPricer wraps Search as a pricer that colgen.Run takes. It refuses what a Label cannot express.
func NewPricer(p *problem.Problem) (pricing.Pricer, error) {
	known := []vrp.Rule{
		vrp.RuleMinCount, vrp.RuleMaxCount, vrp.RuleAllowedTypes, vrp.RuleOpenRoutes,
		vrp.RuleDistances, vrp.RuleRounding, vrp.RuleLatLon, vrp.RuleServiceTime, vrp.RuleSpeed,
	}
	if p.N > 63 || slices.ContainsFunc(p.Rules, func(rule vrp.Rule) bool { return !slices.Contains(known, rule) }) {
		return nil, errors.New("a label has room for 63 customers, one trip, and no limit but the capacity")
	}
	return pricer{p}, nil
}

type pricer struct{ p *problem.Problem }

// Price returns each type's best route, if its reduced cost is negative.
func (pr pricer) Price(ctx context.Context, d pricing.Duals) (pricing.Result, error) {
	p := pr.p
	if d.PhaseOne { // The master only seeks a feasible solution, so routes cost nothing.
		free := slices.Clone(p.Types)
		for k := range free {
			free[k].Fixed, free[k].Rate = 0, 0
		}
		p = p.WithTypes(free)
	}
	result := pricing.Result{Least: make([]float64, len(p.Types))}
	for k, t := range p.Types {
		if err := ctx.Err(); err != nil {
			return pricing.Result{Routes: result.Routes}, err
		}
		var best *Label
		for _, l := range Search(p, d, k) {
			if cost := l.Cost + t.Rate*p.Dist(l.At, 0); cost < result.Least[k] {
				best, result.Least[k] = l, cost
			}
		}
		if best != nil {
			result.Routes = append(result.Routes, best.Route())
		}
	}
	return result, nil
}
