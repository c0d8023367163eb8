// Package split is the section "Giant tour algorithms" of Golden, Assad, Levy and Gheysens
// (1984): route first, cluster second. A travelling salesman's tour through all the customers
// is cut into routes by a shortest path.
package split

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/fleetbound/fleetbound/heuristics/internal/fleetrepair"
	"github.com/fleetbound/fleetbound/problem"
)

// Algorithm says whether the giant tour visits the depot.
type Algorithm int

const (
	// Single is SGT. The tour visits the depot, and the first route starts there.
	Single Algorithm = iota
	// Multiple is MGT. The tour leaves the depot out, so the first route may start anywhere.
	Multiple
)

// GiantTours makes random tours 2-optimal and yields the best partition of each, until ctx ends.
// A tour for which no feasible plan is found yields nothing.
func GiantTours(ctx context.Context, p *problem.Problem, algorithm Algorithm, tours int, seed uint64) iter.Seq[problem.Plan] {
	return func(yield func(problem.Plan) bool) {
		random, fleet := rand.New(rand.NewPCG(seed, 0)), fleetrepair.New(p)
		for tour := 0; tour < tours && ctx.Err() == nil; tour++ {
			order := twoOptimal(ctx, p, algorithm == Single, random)
			if plan, ok := fleet.Plan(ctx, partition(ctx, p, algorithm, order)); ok && !yield(plan) {
				return
			}
		}
	}
}

// partition returns the best split of a tour among those from each of the algorithm's starts,
// and in both directions where they differ.
func partition(ctx context.Context, p *problem.Problem, algorithm Algorithm, order []int) problem.Plan {
	directions := [][]int{slices.Repeat(order, 2)}
	if !p.Symmetric {
		backwards := slices.Repeat(order, 2)
		slices.Reverse(backwards)
		directions = append(directions, backwards)
	}
	var best problem.Plan
	for _, twice := range directions {
		starts := 1
		if algorithm == Multiple {
			starts = startsNeeded(p, twice[:p.N])
		}
		for first := range starts {
			if plan := newNetwork(p, twice[first:first+p.N]).split(ctx); better(p, plan, best) {
				best = plan
			}
			if ctx.Err() != nil {
				return best
			}
		}
	}
	return best
}

// startsNeeded is the paper's M: the first M customers overload the largest vehicle, so every
// partition of the tour has a route that starts at one of them. The paper stops where they fill
// it exactly, which is too soon if the customer before them has no demand.
func startsNeeded(p *problem.Problem, order []int) int {
	load, largest := int64(0), slices.Max(append(fleetrepair.Capacities(p, 1), 0))
	for at, place := range order {
		if load += p.Demand[place]; load > largest {
			return at + 1
		}
	}
	return len(order)
}

// better prefers the draft that serves more customers, then the one nearer to the minimum
// counts, and then the cheaper.
func better(p *problem.Problem, a, b problem.Plan) bool {
	if more := fleetrepair.Served(a) - fleetrepair.Served(b); more != 0 {
		return more > 0
	}
	if more := fleetrepair.Missing(p, fleetrepair.Used(p, a)) - fleetrepair.Missing(p, fleetrepair.Used(p, b)); more != 0 {
		return more < 0
	}
	return p.Cost(a) < p.Cost(b)
}
