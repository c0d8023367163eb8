package savings

import (
	"container/heap"
	"context"
	"iter"

	"github.com/fleetbound/fleetbound/heuristics/internal/fleetrepair"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// maxPairedEnds is the number of route ends up to which Golden evaluates every pair of them.
	maxPairedEnds = 500
	// linkedNeighbours is how many of its nearest customers an end is paired with while there are more.
	linkedNeighbours = 30
)

// Golden is the section "Savings heuristics" of Golden et al. It makes the join with the greatest saving, updates
// the other savings, and stops when all are negative. CW goes on for as long as any join fits a vehicle.
//
// It runs once for each route shape parameter γ, which adds (1 − γ)·cᵢⱼ to every formula but CW, and yields the
// plans that are feasible. Where the fleet is limited, no join may need a large vehicle that is not there, and one
// with a negative saving is made if vehicles are short.
func Golden(ctx context.Context, p *problem.Problem, formula Formula, gammas ...float64) iter.Seq[problem.Plan] {
	return func(yield func(problem.Plan) bool) {
		fleet := fleetrepair.New(p)
		for _, gamma := range gammas {
			if ctx.Err() != nil {
				return
			}
			g := &greedy{merger: newMerger(p, nil), fleet: fleet, formula: formula, gamma: gamma, surplus: p.N}
			for k := range p.Types {
				g.surplus -= p.Types[k].Max
			}
			for joined := true; joined && ctx.Err() == nil; {
				joined = g.joinBestFirst(ctx, Links(g.p, g.ends(), maxPairedEnds, linkedNeighbours))
			}
			if plan, ok := fleet.Plan(ctx, g.draft()); ok && !yield(plan) {
				return
			}
		}
	}
}

// greedy is a merger whose savings change as routes grow.
type greedy struct {
	*merger
	fleet   *fleetrepair.Fleet
	formula Formula
	gamma   float64
	// surplus is the number of chains less the number of vehicles.
	surplus int
}

// joinBestFirst makes joins among the links until none is wanted, and reports whether it made any.
// A join changes only the savings at the ends of its own route, so the others wait in a heap.
func (g *greedy) joinBestFirst(ctx context.Context, links []Link) (joined bool) {
	var queue savingsHeap
	version := make([]int32, len(links))
	update := func(at int32) {
		version[at]++
		if saving, wanted := g.evaluate(links[at]); wanted {
			heap.Push(&queue, queued{saving, at, version[at]})
		}
	}
	linksAt := make([][]int32, g.p.N+1)
	for at, l := range links {
		if ctx.Err() != nil {
			return false
		}
		linksAt[l.From], linksAt[l.To] = append(linksAt[l.From], int32(at)), append(linksAt[l.To], int32(at))
		update(int32(at))
	}
	for len(queue) > 0 && ctx.Err() == nil {
		best := heap.Pop(&queue).(queued)
		l := links[best.link]
		if _, wanted := g.evaluate(l); !wanted || best.version != version[best.link] {
			continue
		}
		ends := [2]int{g.joined.first, g.joined.last}
		g.commit(int(l.From), int(l.To))
		g.surplus, joined = g.surplus-1, true
		for _, end := range ends {
			for _, at := range linksAt[end] {
				update(at)
			}
		}
	}
	return joined
}

// evaluate returns what a link saves, and whether the join is both possible and worth making.
func (g *greedy) evaluate(l Link) (saving float64, wanted bool) {
	a, b, ok := g.try(int(l.From), int(l.To), l.Saving)
	if !ok {
		return 0, false
	}
	saving = g.saving(l, a, b)
	return saving, saving >= 0 || g.formula == CW || g.easesShortage(a, b)
}

// easesShortage reports whether joining a and b frees a vehicle of a size that is short.
func (g *greedy) easesShortage(a, b *chain) bool {
	for k, room := range g.room {
		if room < 0 && g.roomTaken(a, b, k) < 0 {
			return true
		}
	}
	return g.surplus > 0
}

// draft gives each chain its cheapest type, whatever the counts.
func (g *greedy) draft() problem.Plan {
	var plan problem.Plan
	for _, c := range g.chains() {
		plan = append(plan, problem.Route{Type: c.kind, Stops: g.stops(c)})
	}
	return plan
}

// queued is a link's saving in the heap. It is out of date once the link's version has moved on.
type queued struct {
	saving        float64
	link, version int32
}

// savingsHeap has the greatest saving on top, and of equal ones the first link.
type savingsHeap []queued

func (o savingsHeap) Len() int      { return len(o) }
func (o savingsHeap) Swap(i, j int) { o[i], o[j] = o[j], o[i] }
func (o savingsHeap) Less(i, j int) bool {
	return o[i].saving > o[j].saving || o[i].saving == o[j].saving && o[i].link < o[j].link
}
func (o *savingsHeap) Push(x any) { *o = append(*o, x.(queued)) }
func (o *savingsHeap) Pop() any {
	last := (*o)[len(*o)-1]
	*o = (*o)[:len(*o)-1]
	return last
}
