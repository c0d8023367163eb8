package labelling

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/fleetbound/fleetbound/problem"
)

// Enumerate fixes arcs, and then tries to list every elementary route whose reduced cost is below the gap (Baldacci,
// Christofides and Mingozzi 2008). It returns EnumeratedRoutes if that takes at most maxPaths paths, and else the
// NGGraph after arc fixing.
//
// Of the routes with one type and one set of customers, only the cheapest that fits is listed. So for each plan that obeys the
// bound's rows and is cheaper than the cutoff, the list has a plan that costs no more and obeys the rows'
// ForEnumeration forms.
func (n *NGGraph) Enumerate(ctx context.Context, bound *DualBound, cutoff float64, budget Work, maxPaths int) (RouteSet, Work) {
	reduced, gap := n.clone(), bound.gap(cutoff)
	enumerated := &EnumeratedRoutes{problem: n.problem, pool: n.pool}
	for k := range n.graphs {
		enumerated.tables = append(enumerated.tables, newRouteTable(n.problem, k, 0))
	}
	pathBytes := 160 + n.problem.N/4 + len(bound.duals.Rows)/2
	pathsLeft := &atomic.Int64{} // shared by the types
	pathsLeft.Store(int64(min(maxPaths, n.workspace/pathBytes)))
	work := n.forEachType(ctx, bound.duals, Request{Effort: Exact, Budget: budget}, func(l *labeller) {
		e := enumerator{gap: gap, pathsLeft: pathsLeft}
		if l.labelCoarsely(gap) && l.labelToLimit(gap) {
			e.fixed = l.fixArcs(gap)
		}
		if e.fixed != nil {
			reduced.graphs[l.graph.vehicleType] = e.fixed
		}
		if e.fixed != nil && e.run(l) {
			enumerated.tables[l.graph.vehicleType] = e.table()
		} else {
			pathsLeft.Store(-1)
		}
	})
	if pathsLeft.Load() < 0 {
		return reduced, work
	}
	return enumerated, work
}

// enumerator extends all elementary paths of one type, one stop at a time. It keeps a path only if a backward
// ng-label completes it to a route of reduced cost below the gap.
type enumerator struct {
	fixed     *graph
	gap       float64
	pathsLeft *atomic.Int64

	// steps is the tree of all paths so far. Once a label is recorded, its parent field is its own index here.
	steps []step
	// routes holds the paths that have returned to the depot.
	routes elementaryLabels
}

// step is the last stop of a path.
type step struct {
	place int16
	// reload says that the place is the first of a later trip.
	reload bool
	parent int32
}

// run enumerates, and reports whether it has found all routes. It follows labelToLimit.
func (e *enumerator) run(l *labeller) bool {
	places := l.graph.problem.N + 1
	l.allResources = slices.Concat(l.graph.secondary, l.graph.relaxed)
	current, next := make([]elementaryLabels, places), make([]elementaryLabels, places)
	e.routes.reset(l)
	current[0].reset(l)
	current[0].addEmptyPath()
	e.steps = []step{{}}
	for paths := 1; paths > 0; current, next = next, current {
		if !l.forEachVertex(Work(paths)*4*workPerLabel, func(l *labeller) bool {
			to := &next[l.head]
			to.reset(l)
			if l.head == 0 {
				to = &e.routes
			}
			e.extendInto(l, current, to)
			return e.pathsLeft.Add(-int64(len(next[l.head].labels))) >= 0 && !l.mustStop()
		}) {
			return false
		}
		paths = e.record(next)
	}
	return true
}

// record adds the new paths, which are listed by their last vertex, to the tree, and counts them.
func (e *enumerator) record(lists []elementaryLabels) int {
	before := len(e.steps)
	for head := range lists {
		for at := range lists[head].labels {
			label := &lists[head].labels[at]
			e.steps = append(e.steps, step{int16(head), label.reload, label.parent})
			label.parent = int32(len(e.steps) - 1)
		}
	}
	return len(e.steps) - before
}

// extendInto extends paths, which are listed by their last vertex, to l.head.
func (e *enumerator) extendInto(l *labeller, lists []elementaryLabels, to *elementaryLabels) {
	s, completions := &l.sides[forward], &l.sides[l.graph.opposite(forward)]
	l.bySet.restart(to)
	l.scratch.secondary = resized(l.scratch.secondary, len(l.allResources))
	var uses []float64
	for k := s.start[l.head]; k < s.start[l.head+1]; k++ {
		a := s.arcs[k]
		from := &lists[a.tail]
		if len(from.labels) == 0 {
			continue
		}
		at := e.fixed.lists[forward].find(a.origin, l.head)
		if at < 0 {
			continue
		}
		a.arc, a.blocked = e.fixed.lists[forward].arcs[at], 0
		uses = appendUses(uses[:0], l.allResources, forward.driven(a.origin, l.head))
		stays := l.ng.key[a.tail] == l.ng.key[l.head] // at one address, whose customers come in rising order
		for index := range from.labels {
			if l.mayComplete(s, &from.labels[index], &a, completions, e.gap) && (stays || !l.ng.visited(from.visitedBy(index), l.head)) &&
				l.extendElementary(from, index, &a, uses) && l.completes(completions, e.gap) {
				l.merge(from, index, to)
			}
		}
		l.work += Work(len(from.labels)) * workPerArc
	}
}

// extendElementary is extend for a path that forgets nothing, and keeps to all resources. The rank-1 cuts then count with full memory, in which
// form they hold for the same plans and can only add to a reduced cost.
func (l *labeller) extendElementary(from *elementaryLabels, index int, a *pricedArc, uses []float64) bool {
	l.work += workPerLabel
	to, source := &l.scratch, &from.labels[index]
	if !extendAll(l.allResources, to.secondary, from.secondaryOf(index), uses, forward, a.origin, l.head) {
		return false
	}
	visited, memory := from.visitedBy(index), uint32(0)
	for slot, i := range l.ng.of[l.head] {
		memory |= uint32(visited[i>>6]>>(i&63)&1) << (slot & 31)
		if l.ng.members[i] != nil && l.ng.visited(visited, i) {
			memory |= 1 << (slot & 31)
		}
	}
	if l.waited = 0; l.graph.firstLimited > 0 {
		l.waited = l.allResources[0].wait(from.secondaryOf(index)[0], uses[0], forward, a.origin, l.head)
	}
	to.label = label{source.cost + a.cost + l.waitRate*l.waited, max(source.use+a.use, l.graph.opening[forward][l.head]), memory, a.origin, source.parent}
	copy(to.cuts, from.cutsOf(index))
	return true
}

// stops returns the stops of a route that was found, in the given memory.
func (e *enumerator) stops(route int, stops []uint16) []uint16 {
	stops = stops[:0]
	for at := e.steps[e.routes.labels[route].parent]; at.place != 0; at = e.steps[at.parent] {
		stops = append(stops, uint16(at.place))
		if at.reload {
			stops = append(stops, problem.Reload)
		}
	}
	slices.Reverse(stops)
	return stops
}

// table returns the routes found.
func (e *enumerator) table() *routeTable {
	p, t := e.fixed.problem, &e.fixed.problem.Types[e.fixed.vehicleType]
	s := newRouteTable(p, e.fixed.vehicleType, len(e.routes.labels))
	rate := t.Rate
	if t.TimeRate != 0 {
		rate = 1
	}
	var stops []uint16
	for r := range e.routes.labels {
		stops = e.stops(r, stops)
		s.add(stops, t.Fixed+rate*e.routes.distance[r])
	}
	return s
}
