package labelling

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
)

// In the limit on paths, routesPerPath routes count as one, and so does joinWorkPerPath of the work to find them.
const routesPerPath, joinWorkPerPath = 2, 1000

// joinAtHead finds the routes that cross the midpoint on an arc into l.head, or that end before it if that is the depot.
// It returns false if it has to give up.
func (e *enumerator) joinAtHead(l *labeller) bool {
	ends, span := &e.paths[backward][l.head], useRange{after: e.midpoint, upTo: l.graph.limit}
	if l.head == 0 {
		span.after = -1
	}
	if len(ends.labels) == 0 {
		return true
	}
	sorted := sortEnds(ends, l.graph.limit)
	l.work += Work(len(ends.labels)) * 2 * workPerLabel
	path, route, added := &l.scratch, master.NewSet(l.graph.problem.N), int64(0)
	workBefore := l.work
	spent := func() int64 { return max(added/routesPerPath, int64(l.work-workBefore)/joinWorkPerPath) }
	for from, index := range e.extensions(l, forward, e.paths[forward], make([]int, len(e.paths[forward])), span) {
		if l.head == 0 && !l.completes(&l.sides[l.graph.opposite(forward)], e.gap) {
			continue
		}
		visited, distance := from.visitedBy(index), from.distance[index]+l.lastDistance(forward)
		// A route and its reverse are one. In one of the two, the lowest customer comes no later than the head.
		lowest := 0
		if len(l.graph.lists) == 1 {
			lowest = min(lowestOf(visited), l.head)
		}
		allowed, room := e.gap-path.cost, l.graph.limit-path.use
		for interval := room >> sorted.shift; interval >= 0 && sorted.floors[interval] < allowed; interval-- {
			for _, end := range sorted.byUse[interval] {
				if l.work++; end.cost >= allowed {
					break
				}
				if end.memory&path.memory != 0 || end.use > room || int(end.lowest) < lowest {
					continue
				}
				second := int(end.index)
				l.work += workPerLabel / 8
				if visited.Common(ends.visitedBy(second)) > 0 || end.cost+l.cuts.concatenationPenalty(path.cuts, ends.cutsOf(second)) >= allowed {
					continue
				}
				copy(route, visited)
				route.AddAll(ends.visitedBy(second))
				l.work += workPerLabel
				if e.routes.add(route, from.hash[index]+ends.hash[second], joinedPaths{distance + ends.distance[second], path.origin, int16(l.head), path.parent, end.index}) {
					added++
				}
			}
		}
		if spent() > e.pathsLeft.Load() || l.mustStop() {
			return false
		}
	}
	return e.pathsLeft.Add(-spent()) >= 0
}

// lowestOf returns a set's lowest member, or a number above all places if it is empty.
func lowestOf(s master.Set) int {
	for w, word := range s {
		if word != 0 {
			return w<<6 + bits.TrailingZeros64(word)
		}
	}
	return math.MaxInt16
}

// routeEnds has a vertex's backward paths by their use>>shift, and then in order of cost. floors has the least cost up
// to each such interval.
type routeEnds struct {
	byUse  [1 << endBits][]routeEnd
	floors [1 << endBits]float64
	shift  int
}

const endBits = 6

// routeEnd has what most tests need of a backward path: its label, its lowest customer and its number.
type routeEnd struct {
	cost               float64
	memory             uint32
	use, lowest, index int32
}

func sortEnds(paths *elementaryLabels, limit int32) *routeEnds {
	ends := &routeEnds{shift: max(0, bits.Len32(uint32(limit))-endBits)}
	for index, path := range paths.labels {
		list := &ends.byUse[path.use>>ends.shift]
		*list = append(*list, routeEnd{path.cost, path.memory, path.use, int32(lowestOf(paths.visitedBy(index))), int32(index)})
	}
	floor := math.Inf(1)
	for interval, list := range ends.byUse {
		if slices.SortFunc(list, func(a, b routeEnd) int { return cmp.Compare(a.cost, b.cost) }); len(list) > 0 {
			floor = min(floor, list[0].cost)
		}
		ends.floors[interval] = floor
	}
	return ends
}

// joinedPaths is a route: forward path number first at the origin's tail, the arc to head, and backward path number
// second there.
type joinedPaths struct {
	distance float64
	origin
	head          int16
	first, second int32
}

// foundRoutes keeps the shortest route for each set of customers. It is in parts, so that cores seldom wait for a lock.
type foundRoutes [32]struct {
	mu      sync.Mutex
	routes  []joinedPaths
	visited []uint64
	hash    []uint64
	bySet   visitedSetIndex
}

// add reports whether the set is new.
func (f *foundRoutes) add(visited master.Set, hash uint64, route joinedPaths) bool {
	part := &f[hash>>32%uint64(len(f))]
	part.mu.Lock()
	defer part.mu.Unlock()
	if part.hash == nil {
		part.bySet.restart(nil)
	}
	slot := part.bySet.slot(hash)
	for ; part.bySet.slots[slot] != 0; slot = part.bySet.next(slot) {
		other := int(part.bySet.slots[slot]) - 1
		if part.hash[other] == hash && slices.Equal(part.visited[other*len(visited):][:len(visited)], visited) {
			if route.distance < part.routes[other].distance {
				part.routes[other] = route
			}
			return false
		}
	}
	part.routes, part.visited, part.hash = append(part.routes, route), append(part.visited, visited...), append(part.hash, hash)
	part.bySet.put(part.hash, slot)
	return true
}

// table returns the routes found.
func (e *enumerator) table() *routeTable {
	p, t := e.fixed.problem, &e.fixed.problem.Types[e.fixed.vehicleType]
	count, rate := 0, t.Rate
	if t.TimeRate != 0 {
		rate = 1
	}
	for at := range e.routes {
		count += len(e.routes[at].routes)
	}
	table := newRouteTable(p, e.fixed.vehicleType, count)
	starts := func(place int) []label { return e.paths[forward][place].labels }
	ends := func(place int) []label { return e.paths[backward][place].labels }
	var stops []uint16
	for at := range e.routes {
		for _, route := range e.routes[at].routes {
			stops = trace(stops[:0], starts, int(route.tail), int(route.first))
			if slices.Reverse(stops); route.reload {
				stops = append(stops, problem.Reload)
			}
			stops = trace(stops, ends, int(route.head), int(route.second))
			table.add(stops, t.Fixed+rate*route.distance)
		}
	}
	return table
}
