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
	links := candidates(ctx, p)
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
func merge(ctx context.Context, p *problem.Problem, links []link, accept rule) *merger {
	m := newMerger(p, accept)
	m.joinAll(ctx, links)
	if ends := m.ends(); p.N > maxAllPairs && len(ends) <= maxAllPairs {
		m.joinAll(ctx, sorted(allPairs(p, ends))) // clusters that no list of neighbours connects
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

// link is a drive from the end of one route to the start of another.
type link struct {
	from, to int32
	saving   float64
}

func newLink(p *problem.Problem, from, to int) link {
	return link{int32(from), int32(to), p.Dist(from, 0) + p.Dist(0, to) - p.Dist(from, to)}
}

// candidates returns the links to try, the largest saving first.
func candidates(ctx context.Context, p *problem.Problem) []link {
	if p.N <= maxAllPairs {
		customers := make([]int, p.N)
		for i := range customers {
			customers[i] = i + 1
		}
		return sorted(allPairs(p, customers))
	}
	var links []link
	for from, near := range rvnd.Nearest(ctx, p, neighbours) {
		for _, to := range near {
			links = append(links, newLink(p, from, int(to)))
		}
	}
	return sorted(links)
}

func allPairs(p *problem.Problem, places []int) []link {
	var links []link
	for _, from := range places {
		for _, to := range places {
			if from < to || from > to && !p.Symmetric {
				links = append(links, newLink(p, from, to))
			}
		}
	}
	return links
}

func sorted(links []link) []link {
	slices.SortFunc(links, func(a, b link) int { return cmp.Compare(b.saving, a.saving) })
	return links
}
