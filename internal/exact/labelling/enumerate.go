package labelling

import (
	"context"
	"iter"
	"slices"
	"sync/atomic"
)

// Enumerate fixes arcs, and then tries to list every elementary route whose reduced cost is below the gap. It returns
// EnumeratedRoutes if that takes at most maxPaths paths, and else the NGGraph after arc fixing.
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
	maxPaths = min(maxPaths, n.workspace/pathBytes)
	var pathsLeft, pilotPathsLeft atomic.Int64 // shared by the types
	pathsLeft.Store(int64(maxPaths))
	pilotPathsLeft.Store(int64(max(leastPilotPaths, maxPaths/pilotGrowth)))
	least := slices.Min(bound.least)
	pilotThreshold := least + pilotGap*(gap-least)
	list := func(l *labeller, fixed *graph) {
		if e := newEnumerator(l, fixed, gap, &pathsLeft); e.run(l) {
			enumerated.tables[fixed.vehicleType] = e.table()
		} else {
			pathsLeft.Store(-1)
		}
	}
	// A type with many routes waits until every type has passed its pilot run.
	waiting, request := n.clone(), Request{Effort: Exact, Budget: budget}
	clear(waiting.graphs)
	work := n.forEachType(ctx, bound.duals, request, func(l *labeller) {
		var fixed *graph
		if l.labelCoarsely(gap) && l.labelToLimit(gap) {
			fixed = l.fixArcs(gap)
		}
		if fixed != nil {
			reduced.graphs[fixed.vehicleType] = fixed
		}
		before := l.work
		switch {
		case fixed == nil || pathsLeft.Load() < 0 || !newEnumerator(l, fixed, pilotThreshold, &pilotPathsLeft).extendToMidpoint(l, forward):
			pathsLeft.Store(-1)
		case (l.work-before)*pilotGrowth < before || len(n.graphs) == 1:
			list(l, fixed)
		default:
			waiting.graphs[fixed.vehicleType] = fixed
		}
	})
	if pathsLeft.Load() >= 0 {
		waiting.graphs = slices.DeleteFunc(waiting.graphs, func(g *graph) bool { return g == nil })
		work += waiting.forEachType(ctx, bound.duals, request, func(l *labeller) {
			if pathsLeft.Load() >= 0 && l.labelCoarsely(gap) && l.labelToLimit(gap) {
				list(l, l.graph)
			} else {
				pathsLeft.Store(-1)
			}
		})
	}
	if pathsLeft.Load() < 0 {
		return reduced, work
	}
	return enumerated, work
}

// An enumeration that fails has wasted all its work. So a pilot run first counts the paths within pilotGap of the gap.
// The whole gap has about pilotGrowth times as many. A few paths say little, so leastPilotPaths always pass.
const pilotGap, pilotGrowth, leastPilotPaths = 0.4, 20, 5000

// enumerator lists the routes of one type. It extends all elementary paths from both ends of a route to the midpoint,
// one stop at a time, and joins them (Baldacci, Christofides and Mingozzi 2008). It keeps a path only if an opposite
// ng-label completes it to a route of reduced cost below the gap.
//
// Most paths would lie beyond the midpoint, so this is many times as fast as going forward alone. Paths with secondary
// resources are not joined: their midpoint is the limit.
type enumerator struct {
	fixed     *graph
	gap       float64
	pathsLeft *atomic.Int64
	midpoint  int32

	// paths has the paths of each direction, by their last vertex.
	paths  [2][]elementaryLabels
	routes foundRoutes
}

// newEnumerator follows labelToLimit.
func newEnumerator(l *labeller, fixed *graph, gap float64, pathsLeft *atomic.Int64) *enumerator {
	g := l.graph
	e := &enumerator{fixed: fixed, gap: gap, pathsLeft: pathsLeft, midpoint: g.limit}
	if l.allResources = slices.Concat(g.secondary, g.relaxed); len(l.allResources) == 0 && !g.timed {
		e.midpoint = g.half()
	}
	for d := range e.paths {
		e.paths[d] = make([]elementaryLabels, g.problem.N+1)
		for place := range e.paths[d] {
			e.paths[d][place].reset(l)
		}
		e.paths[d][0].addEmptyPath()
	}
	return e
}

// run enumerates, and reports whether it has found all routes.
func (e *enumerator) run(l *labeller) bool {
	g := l.graph
	bothWays := e.midpoint < g.limit
	if !e.extendToMidpoint(l, forward) {
		return false
	}
	if len(g.lists) == 1 && bothWays {
		e.paths[backward] = e.paths[forward]
	} else if bothWays && !e.extendToMidpoint(l, backward) {
		return false
	}
	return l.forEachVertex(Work(countPaths(e.paths[forward]))*4*workPerLabel, e.joinAtHead)
}

func countPaths(lists []elementaryLabels) (count int) {
	for place := range lists {
		count += len(lists[place].labels)
	}
	return count
}

// extendToMidpoint makes the paths of one direction.
func (e *enumerator) extendToMidpoint(l *labeller, d direction) bool {
	lists, completions := e.paths[d], &l.sides[l.graph.opposite(d)]
	// Each round extends the paths from number first on, in a snapshot that no core appends to.
	first := make([]int, len(lists))
	for extended := 0; extended < countPaths(lists); {
		snapshot, waiting := slices.Clone(lists), countPaths(lists)-extended
		if !l.forEachVertex(Work(waiting)*4*workPerLabel, func(l *labeller) bool {
			if l.head == 0 {
				return true
			}
			to := &lists[l.head]
			l.bySet.restart(to.hash)
			for from, index := range e.extensions(l, d, snapshot, first, useRange{after: -1, upTo: e.midpoint}) {
				if l.completes(completions, e.gap) {
					l.merge(d, from, index, to)
				}
			}
			return e.pathsLeft.Add(int64(len(snapshot[l.head].labels)-len(to.labels))) >= 0 && !l.mustStop()
		}) {
			return false
		}
		for place := range first {
			first[place] = len(snapshot[place].labels)
		}
		extended += waiting
	}
	return true
}

// extensions puts into l.scratch each extension to l.head whose use is in a range, and that the completion bounds
// allow. It yields the path that was extended. Each vertex's paths before number first are skipped.
func (e *enumerator) extensions(l *labeller, d direction, lists []elementaryLabels, first []int, span useRange) iter.Seq2[*elementaryLabels, int] {
	return func(yield func(*elementaryLabels, int) bool) {
		s, completions := &l.sides[d], &l.sides[l.graph.opposite(d)]
		l.scratch.secondary = resized(l.scratch.secondary, len(l.allResources))
		var uses []float64
		for _, a := range s.arcs[s.start[l.head]:s.start[l.head+1]] {
			from := &lists[a.tail]
			if len(from.labels) == first[a.tail] {
				continue
			}
			at := e.fixed.lists[d].find(a.origin, l.head)
			if at < 0 {
				continue
			}
			a.arc, a.blocked = e.fixed.lists[d].arcs[at], 0
			uses = appendUses(uses[:0], l.allResources, d.driven(a.origin, l.head))
			stays := l.ng.key[a.tail] == l.ng.key[l.head] // at one address, whose customers come in rising order
			for index := first[a.tail]; index < len(from.labels); index++ {
				source := &from.labels[index]
				if use := source.use + a.use; use > span.after && use <= span.upTo && l.mayComplete(s, source, &a, completions, e.gap) &&
					(stays || !l.ng.visited(from.visitedBy(index), l.head)) && l.extendElementary(d, from, index, &a, uses) && !yield(from, index) {
					return
				}
			}
			l.work += Work(len(from.labels)-first[a.tail]) * workPerArc
		}
	}
}

// extendElementary is extend for a path that forgets nothing, and keeps to all resources. The rank-1 cuts then count with full memory, in which
// form they hold for the same plans and can only add to a reduced cost.
func (l *labeller) extendElementary(d direction, from *elementaryLabels, index int, a *pricedArc, uses []float64) bool {
	l.work += workPerLabel
	to, source := &l.scratch, &from.labels[index]
	if !extendAll(l.allResources, to.secondary, from.secondaryOf(index), uses, d, a.origin, l.head) {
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
		l.waited = l.allResources[0].wait(from.secondaryOf(index)[0], uses[0], d, a.origin, l.head)
	}
	to.cost, to.use, to.memory = source.cost+a.cost+l.waitRate*l.waited, max(source.use+a.use, l.graph.opening[d][l.head]), memory
	to.origin, to.parent = a.origin, int32(index)
	copy(to.cuts, from.cutsOf(index))
	return true
}
