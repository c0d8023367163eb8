// Package lab7 keeps time windows, in a heuristic and in pricing. README.md has the task.
package lab7

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// Starts returns the time at which service starts at each stop of a route that leaves as early as it may.
func Starts(p *problem.Problem, r problem.Route) (starts []float64) {
	t := &p.Types[r.Type]
	at, now := 0, t.Shift.Earliest
	for _, j := range r.Stops {
		at, now = j, Next(p, t, at, now, j)
		starts = append(starts, now)
	}
	return starts
}

// Label is a path from the depot that is on time so far.
type Label struct {
	// Stops are its customers, and At is the last of them.
	Stops []int
	At    int
	// Cost is the reduced cost so far, without the way home.
	Cost float64
	Load int64
	// Visited has the bit 1<<i for each customer i on the path.
	Visited uint64
	// Start is the earliest time at which service can start at At.
	Start float64
}

// NewPricer returns a pricer that labels with Next and Dominates. It refuses what a Label cannot express.
func NewPricer(p *problem.Problem) (pricing.Pricer, error) {
	known := []vrp.Rule{
		vrp.RuleWindows, vrp.RuleServiceTime, vrp.RuleSpeed, vrp.RuleDistances, vrp.RuleDurations,
		vrp.RuleMinCount, vrp.RuleMaxCount, vrp.RuleAllowedTypes,
	}
	if p.N > 63 || slices.ContainsFunc(p.Rules, func(rule vrp.Rule) bool { return !slices.Contains(known, rule) }) {
		return nil, errors.New("a label has room for 63 customers, one trip, and no limit but the capacity and the windows")
	}
	return pricer{p}, nil
}

type pricer struct{ p *problem.Problem }

// Price returns each type's best route, if its reduced cost is negative.
func (pr pricer) Price(ctx context.Context, d pricing.Duals) (pricing.Result, error) {
	p := pr.p
	result := pricing.Result{Least: make([]float64, len(p.Types))}
	for k, t := range p.Types {
		if err := ctx.Err(); err != nil {
			return pricing.Result{Routes: result.Routes}, err
		}
		if d.PhaseOne { // The master only seeks a feasible solution, so routes cost nothing.
			t.Fixed, t.Rate = 0, 0
		}
		s := search{p, &t, d, make([][]*Label, p.N+1)}
		s.grow(&Label{Cost: t.Fixed - d.Vehicle[k], Start: t.Shift.Earliest})
		var best *Label
		for _, l := range slices.Concat(s.kept...) {
			if cost := l.Cost + t.Rate*p.Dist(l.At, 0); cost < result.Least[k] && !math.IsInf(Next(p, &t, l.At, l.Start, 0), 1) {
				best, result.Least[k] = l, cost
			}
		}
		if best != nil {
			result.Routes = append(result.Routes, problem.Route{Type: k, Stops: best.Stops})
		}
	}
	return result, nil
}

// search grows the paths of one type, depth first.
type search struct {
	p    *problem.Problem
	t    *problem.Type
	d    pricing.Duals
	kept [][]*Label // by customer
}

func (s search) grow(from *Label) {
	for j := 1; j <= s.p.N; j++ {
		next := &Label{
			Stops: slices.Concat(from.Stops, []int{j}), At: j, Cost: from.Cost + s.t.Rate*s.p.Dist(from.At, j) - s.d.Customer[j],
			Load: from.Load + s.p.Demand[j], Visited: from.Visited | 1<<j, Start: Next(s.p, s.t, from.At, from.Start, j),
		}
		feasible := next.Visited != from.Visited && s.t.Serves[j] && next.Load <= s.t.Capacity && !math.IsInf(next.Start, 1)
		if feasible && !slices.ContainsFunc(s.kept[j], func(old *Label) bool { return Dominates(old, next) }) {
			s.kept[j] = append(s.kept[j], next)
			s.grow(next)
		}
	}
}
