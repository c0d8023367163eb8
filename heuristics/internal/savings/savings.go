// Package savings builds plans after Clarke and Wright: every customer starts on a route of
// its own, and routes are joined end to end in order of the distance that this saves.
package savings

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/fleetbound/fleetbound/heuristics/internal/fleetrepair"
	"github.com/fleetbound/fleetbound/heuristics/internal/rvnd"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// maxAllPairs is the number of places up to which every pair is a candidate for joining.
	maxAllPairs = 200
	// neighbours is how many candidates each customer of a larger problem has.
	neighbours = 20
	// maxCeilings limits how many of the fleet's capacities are tried as a ceiling on the load.
	maxCeilings = 6
)

// A rule decides whether two routes may be joined into a third, which some type can drive.
type rule func(a, b, joined *chain) bool

// Plan returns a feasible plan, or false if it finds none before ctx ends.
//
// Savings in distance alone always fill the largest vehicle, and savings in full cost never accept the step up to
// a larger one. So Plan runs once with each type's capacity as a ceiling on the load, and once with only joins
// that lower the cost, and keeps the cheapest. A run that does not fit the fleet is repaired by local search.
func Plan(ctx context.Context, p *problem.Problem) (problem.Plan, bool) {
	links := candidates(p, fleetrepair.Customers(p))
	repairer := rvnd.New(p, rand.New(rand.NewPCG(0, 0)))
	var best problem.Plan
	bestScore := rvnd.Worst
	for _, accept := range rules(p) {
		if ctx.Err() != nil {
			break
		}
		draft := merge(ctx, p, links, accept).assignTypes(ctx)
		if best != nil && p.N > maxAllPairs && fleetrepair.Served(draft) < p.N {
			continue // not worth a long repair
		}
		if plan, score := repairer.Repair(ctx, draft); score.Feasible() && score.Beats(bestScore) {
			best, bestScore = plan, score
		}
	}
	return best, best != nil
}

// merge is one run of the parallel savings method: it tries each link in turn.
func merge(ctx context.Context, p *problem.Problem, links []Link, accept rule) *merger {
	m := newMerger(p, accept)
	m.joinAll(ctx, links)
	if ends := m.ends(); p.N > maxAllPairs && len(ends) <= maxAllPairs {
		m.joinAll(ctx, candidates(p, ends)) // clusters that no list of neighbours connects
	}
	return m
}

// rules lists the runs, first the one that needs the fewest vehicles.
func rules(p *problem.Problem) []rule {
	return append(ceilings(p), func(a, b, joined *chain) bool { return joined.cost < a.cost+b.cost })
}

// ceilings has a rule for each capacity, the largest first, that lets no load pass it.
func ceilings(p *problem.Problem) []rule {
	var all []rule
	for _, ceiling := range fleetrepair.Capacities(p, maxCeilings) {
		all = append(all, func(_, _, joined *chain) bool { return joined.load <= ceiling })
	}
	return all
}

// candidates returns the links between some customers, the largest saving first.
func candidates(p *problem.Problem, customers []int) []Link {
	links := Links(p, customers, maxAllPairs, neighbours)
	slices.SortFunc(links, func(a, b Link) int { return cmp.Compare(b.Saving, a.Saving) })
	return links
}
