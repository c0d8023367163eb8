package opencg

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/fleetbound/fleetbound/heuristics"
	"github.com/fleetbound/fleetbound/problem"
)

// sweeps is section 3.1.1. Each customer has a turn at being first in the order by angle, and
// the types take their turns at random. Each route is feasible, but a plan leaves out the
// customers for whom no vehicle was left.
func sweeps(ctx context.Context, p *problem.Problem, rng *rand.Rand) iter.Seq[problem.Plan] {
	return func(yield func(problem.Plan) bool) {
		twice := slices.Repeat(byAngle(ctx, p), 2)
		for first := 0; first < len(twice)/2 && ctx.Err() == nil; first++ { // steps 3 and 4
			if !yield(load(p, twice[first:first+p.N], rng.Perm(len(p.Types)))) { // step 1
				return
			}
		}
	}
}

// byAngle lists the customers by polar angle, the nearer first. It is empty if ctx has ended.
func byAngle(ctx context.Context, p *problem.Problem) []int {
	for first := range heuristics.Orders(ctx, p, heuristics.FromAngles) {
		return first
	}
	return nil
}

// load is step 2. The paper does not say what happens when an empty vehicle cannot take the next
// customer. Here the next type has its turn, and the vehicles passed over get another later.
func load(p *problem.Problem, waiting, types []int) (plan problem.Plan) {
	used := make([]int, len(p.Types))
	for before := -1; len(plan) > before; {
		before = len(plan)
		for _, k := range types {
			for ; used[k] < p.Types[k].Max; used[k]++ {
				taken := 0
				for taken < len(waiting) && p.Fits(problem.Route{Type: k, Stops: waiting[:taken+1]}) {
					taken++
				}
				if taken == 0 {
					break
				}
				plan, waiting = append(plan, problem.Route{Type: k, Stops: slices.Clone(waiting[:taken])}), waiting[taken:]
			}
		}
	}
	return plan
}
