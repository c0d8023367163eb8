package labelling

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
)

// arc is an arc of one direction's graph. Its head follows from its position in an arcList.
type arc struct {
	origin
	// use is what the arc consumes of the main resource.
	use int32
	// maxUse is the greatest use with which a label at the tail may take the arc. Arc fixing lowers it.
	maxUse int32
}

// arcList holds the arcs into each head, ordered by the rank of their origin.
type arcList struct {
	start []int32
	arcs  []arc
}

func (l *arcList) into(head int) []arc { return l.arcs[l.start[head]:l.start[head+1]] }

// find returns the index of an arc, or −1.
func (l *arcList) find(o origin, head int) int {
	at, found := slices.BinarySearchFunc(l.into(head), o.rank(), func(a arc, rank int) int { return a.rank() - rank })
	if !found {
		return -1
	}
	return int(l.start[head]) + at
}

// graph holds the arcs and resources of one vehicle type. It is immutable.
type graph struct {
	problem     *problem.Problem
	vehicleType int
	roads       *problem.Roads
	limit       int32 // of the main resource
	// opening[direction][place] is the least use of a label there: one that comes with less waits. It is 0 unless
	// the main resource is timed, which is the time of day.
	opening [2][]int32
	timed   bool
	// busy[direction] is the range of use in which most labels lie. With no closing time, that is a small part of all.
	busy      [2]useRange
	secondary []*resource
	// firstLimited is 1 if the first of them is the earliness, which has a price and no limit, and else 0.
	firstLimited int
	// relaxed has the secondary resources that are left out. That is allowed if mainSuffices to end every path.
	relaxed      []*resource
	mainSuffices bool
	// counted lists the customers whose visits a resource counts, if one does.
	counted []int
	// minRouteCost is a lower bound on the cost of a route.
	minRouteCost float64
	// maxMoveCost is an upper bound on the cost of any one arc plus the fixed cost.
	maxMoveCost float64
	// lists has an arcList for each direction, or one for both where the problem is symmetric.
	lists []arcList
}

func newGraph(p *problem.Problem, vehicleType int) *graph {
	t := &p.Types[vehicleType]
	var customers []int
	out, home := math.Inf(1), math.Inf(1)
	for i := 1; i <= p.N && t.Max > 0; i++ {
		if t.Serves[i] && t.Shift.Earliest <= min(t.Shift.LatestStart, t.Shift.LatestEnd) {
			customers = append(customers, i)
			out, home = min(out, t.Roads.Dist(0, i)), min(home, t.Roads.Dist(i, 0))
		}
	}
	main, secondary := resourcesOf(p, vehicleType, customers)
	g := &graph{problem: p, vehicleType: vehicleType, roads: t.Roads, limit: int32(main.limit), secondary: secondary, minRouteCost: t.Fixed}
	g.opening, g.timed = [2][]int32{make([]int32, p.N+1), make([]int32, p.N+1)}, main.role == timeOfDay
	for d := 0; g.timed && d < len(g.opening); d++ {
		for _, i := range customers {
			g.opening[d][i] = int32(min(main.toFinish[1-d][i], main.limit))
		}
	}
	g.busy = busyRanges(main, customers)
	for _, r := range append(slices.Clip(secondary), main) {
		if r.counted != nil {
			g.counted = r.counted
		}
		if r.role == earliness {
			g.firstLimited = 1
		}
	}
	g.markBasic(main, customers)
	g.mainSuffices = !g.reloads() && g.counted == nil && g.endCycles(customers, main)
	if !math.IsInf(out+home, 1) {
		g.minRouteCost += (t.Rate + t.TimeRate*t.Pace) * (out + home)
	}
	g.lists = append(g.lists, g.connect(main, customers, forward))
	if !p.Symmetric {
		g.lists = append(g.lists, g.connect(main, customers, backward))
	}
	return g
}

// busyRanges returns the span of the customers' windows if that is far shorter than the horizon, and else all uses.
func busyRanges(main *resource, customers []int) [2]useRange {
	const farShorter = 3
	first, last := main.windowSpan(customers)
	if last-first > main.limit/farShorter {
		first, last = 0, main.limit
	}
	return [2]useRange{{after: int32(first) - 1, upTo: int32(last)}, {after: int32(main.limit-last) - 1, upTo: int32(main.limit - first)}}
}

// endCycles reports whether the main resource and some others keep a path from cycling for long. One that a reload
// resets does not. Few labels lie outside the busy range, so the rest of the main resource counts for little.
func (g *graph) endCycles(customers []int, resources ...*resource) bool {
	const little = 30
	main, others := *resources[0], slices.DeleteFunc(slices.Clone(resources[1:]), func(r *resource) bool { return r.perTrip })
	main.limit = max(float64(g.busy[forward].upTo-g.busy[forward].after-1), main.limit/little)
	return visitCounter(g.problem, customers, append(others, &main)) == nil
}

// connect lists the arcs that some route within the limits can take.
func (g *graph) connect(main *resource, customers []int, d direction) arcList {
	places, resources := append([]int{0}, customers...), append([]*resource{main}, g.secondary...)
	list := arcList{start: make([]int32, g.problem.N+2)}
	for _, head := range places {
		add := func(o origin) {
			m := d.driven(o, head)
			if !math.IsInf(m.Length(g.roads), 1) && !slices.ContainsFunc(resources, func(r *resource) bool { return r.rulesOut(m) }) {
				use, t := main.use(m), &g.problem.Types[g.vehicleType]
				g.maxMoveCost = max(g.maxMoveCost, t.Fixed+m.Cost(g.problem, t))
				list.arcs = append(list.arcs, arc{o, int32(use), int32(main.limit - use - main.toFinish[d][head])})
			}
		}
		for _, tail := range places {
			if tail == head {
				continue
			}
			if add(origin{int16(tail), false}); g.reloads() && tail != 0 && head != 0 {
				add(origin{int16(tail), true})
			}
		}
		list.start[head+1] = int32(len(list.arcs))
	}
	for head := 1; head < len(list.start); head++ {
		list.start[head] = max(list.start[head], list.start[head-1])
	}
	return list
}

func (g *graph) reloads() bool { return g.problem.Types[g.vehicleType].MaxTrips > 1 }

// opposite is the direction whose paths complete those of d.
func (g *graph) opposite(d direction) direction { return direction(len(g.lists)-1) - d }

// rebuilt returns a copy in which each arc has a new maxUse. A negative one removes the arc.
func (g *graph) rebuilt(maxUse func(d direction, head int, a arc) int32) *graph {
	rebuilt := *g
	rebuilt.lists = make([]arcList, len(g.lists))
	for d := range g.lists {
		list := arcList{start: make([]int32, g.problem.N+2)}
		for head := range g.problem.N + 1 {
			for _, a := range g.lists[d].into(head) {
				a.maxUse = maxUse(direction(d), head, a)
				if a.maxUse >= 0 {
					list.arcs = append(list.arcs, a)
				}
			}
			list.start[head+1] = int32(len(list.arcs))
		}
		rebuilt.lists[d] = list
	}
	return &rebuilt
}

// without drops the moves that are banned.
func (g *graph) without(banned func(m master.Move) bool) *graph {
	return g.rebuilt(func(d direction, head int, a arc) int32 {
		if banned(d.driven(a.origin, head)) {
			return -1
		}
		return a.maxUse
	})
}

// has reports whether all of a route's moves are in the graph.
func (g *graph) has(stops []int) bool {
	var previous origin
	for _, stop := range stops {
		if stop == problem.Reload {
			previous.reload = true
			continue
		}
		if g.lists[forward].find(previous, stop) < 0 {
			return false
		}
		previous = origin{tail: int16(stop)}
	}
	return g.lists[forward].find(previous, 0) >= 0
}

// hasEitherWay is has for a column, whose stops may have been reversed if the problem is symmetric.
func (g *graph) hasEitherWay(stops []int) bool {
	if has := g.has(stops); has || !g.problem.Symmetric || len(g.lists) == 1 {
		return has
	}
	reversed := slices.Clone(stops)
	slices.Reverse(reversed)
	return g.has(reversed)
}

func (g *graph) size() int { return len(g.lists[forward].arcs) }
