// Package karagul cuts an order of the customers into routes by the two rules of Karagul's "new
// constructive routing algorithm" for the fleet size and mix problem (section 2, Figures 1 and 2).
// Neither rule looks at distances, which are left to the order.
package karagul

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/heuristics/internal/fleetrepair"
	"github.com/fleetbound/fleetbound/problem"
)

// A Rule scores a filled vehicle by its unused capacity Q − D and its fixed cost f. The least
// score is chosen.
type Rule func(residual, fixed float64) float64

// Ochi is the rule of Ochi et al.: (Q − D)·f.
func Ochi(residual, fixed float64) float64 { return residual * fixed }

// Karagul is the paper's own rule: Q − D.
func Karagul(residual, _ float64) float64 { return residual }

// Plans cuts each order, which must hold every customer once, and yields the feasible plans.
func Plans(ctx context.Context, p *problem.Problem, rule Rule, orders iter.Seq[[]int]) iter.Seq[problem.Plan] {
	return func(yield func(problem.Plan) bool) {
		c := cutter{p: p, rule: rule, fleet: fleetrepair.New(p)}
		for k := range p.Types {
			c.bySize = append(c.bySize, k)
		}
		types := p.Instance.VehicleTypes
		slices.SortStableFunc(c.bySize, func(a, b int) int { return cmp.Compare(types[a].Capacity, types[b].Capacity) })
		for order := range orders {
			if plan, ok := c.fleet.Plan(ctx, c.cut(ctx, order)); ctx.Err() != nil || ok && !yield(plan) {
				return
			}
		}
	}
}

type cutter struct {
	p      *problem.Problem
	rule   Rule
	fleet  *fleetrepair.Fleet
	bySize []int // the types, the smallest first
}

// cut fills a vehicle of each type that is left from the front of the order, keeps the one with
// the least score, or of equal ones the smallest, and goes on with the other customers. It skips a
// customer that no vehicle takes.
func (c *cutter) cut(ctx context.Context, order []int) problem.Plan {
	var plan problem.Plan
	used := make([]int, len(c.p.Types))
	for len(order) > 0 && ctx.Err() == nil {
		var best problem.Route
		least := math.Inf(1)
		for _, k := range c.bySize {
			t := &c.p.Types[k]
			if used[k] == t.Max {
				continue
			}
			size, load := fleetrepair.FittingPrefix(c.p, t, order)
			if score := c.rule(c.fleet.Unused(k, load), t.Fixed); size > 0 && score < least {
				best, least = problem.Route{Type: k, Stops: order[:size:size]}, score
			}
		}
		if len(best.Stops) > 0 {
			plan = append(plan, best)
			used[best.Type]++
		}
		order = order[max(len(best.Stops), 1):]
	}
	return plan
}
