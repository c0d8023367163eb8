package labelling

import (
	"cmp"
	"slices"
	"sync"

	"github.com/fleetbound/fleetbound/problem"
)

func (g *graph) half() int32 { return (g.limit + 1) / 2 }

// labelToMidpoint labels each direction up to the midpoint, and returns false if it has to give up. Every route is
// then a forward label, an arc that crosses the midpoint or ends at the depot, and a backward label; or else it is no
// cheaper than such a route.
func (l *labeller) labelToMidpoint() bool {
	if l.graph.timed {
		return l.labelUntilSidesMeet()
	}
	for d := range l.graph.lists {
		l.sides[d].midpoint = l.graph.half()
		if !l.fillRange(&l.sides[d], l.firstRange(direction(d), l.graph.half())) {
			return false
		}
	}
	return true
}

// labelUntilSidesMeet finds the midpoint as it goes, since windows can crowd into either end of the day. It always
// advances the side that has done less work (Tilk, Rothenbächer, Gschwind and Irnich 2017).
func (l *labeller) labelUntilSidesMeet() bool {
	behind, ahead := l.newFrontier(&l.sides[forward], l.firstRange(forward, l.graph.limit)), l.newFrontier(&l.sides[backward], l.firstRange(backward, l.graph.limit))
	for {
		if behind.totalWork > ahead.totalWork {
			behind, ahead = ahead, behind
		}
		if behind.reach+l.nextWidth(behind)+ahead.reach >= l.graph.limit-1 {
			break
		}
		if l.mustStop() || !l.advance(behind) {
			return false
		}
	}
	// Each side's last bucket is repeated, so it must not have been filled yet.
	ahead.upTo = ahead.reach + 1
	behind.upTo = max(l.graph.limit-ahead.upTo, behind.reach+1)
	ahead.side.midpoint, behind.side.midpoint = ahead.upTo, behind.upTo
	return l.finish(ahead) && l.finish(behind)
}

// concatenation is a route: forward label number first at the origin's tail, the arc to head, and backward label
// number second there. EnumeratedRoutes uses only head, for the type, and first, for the route's number.
type concatenation struct {
	cost float64
	origin
	first, head, second int
}

// routesPerHead limits the routes that are joined at one vertex. Otherwise they would all be variants of the best.
const routesPerHead = 3

// concatenate returns up to count routes of negative reduced cost, in order. If it has finished, the first is a route
// of least reduced cost. It follows labelToMidpoint.
func (l *labeller) concatenate(count int) (routes []concatenation, finished bool) {
	var mu sync.Mutex
	best := shortlist{count: count}
	finished = l.forEachVertex(l.work/4, func(l *labeller) bool {
		mu.Lock()
		own := shortlist{count: min(count, routesPerHead), threshold: best.threshold}
		mu.Unlock()
		finished := l.concatenateAtHead(&own)
		mu.Lock()
		defer mu.Unlock()
		for _, j := range own.sorted() {
			best.add(j)
		}
		return finished
	})
	return best.sorted(), finished
}

// concatenateAtHead offers to best each forward label that crosses the midpoint on an arc into l.head, with its
// cheapest completion.
func (l *labeller) concatenateAtHead(best *shortlist) (finished bool) {
	s, completions, head := &l.sides[forward], &l.sides[l.graph.opposite(forward)], l.head
	for k := s.start[head]; k < s.start[head+1]; k++ {
		a := &s.arcs[k]
		batches, crossing := s.batches[a.tail], s.midpoint-a.use
		if head == 0 || s.opening[head] > s.midpoint {
			crossing = -1
		}
		first := len(batches)
		for first > 0 && batches[first-1].mostUse > crossing {
			first--
		}
		for from, source := range l.completable(s, a, first, &best.threshold) {
			if source.use <= crossing || !l.extend(s, k, from) {
				continue
			}
			l.work += workPerLabel
			if second, cost := l.bestCompletion(completions, best.threshold, false); second >= 0 {
				best.add(concatenation{cost, a.origin, from, head, second})
			}
		}
		if len(s.sources[a.tail].labels) > manyLabels && l.mustStop() {
			return false
		}
	}
	return true
}

// shortlist keeps the count cheapest routes. Only one that costs less than threshold can still get in.
type shortlist struct {
	routes    []concatenation
	count     int
	threshold float64
}

func (s *shortlist) add(j concatenation) {
	s.routes = append(s.routes, j)
	if len(s.routes) == 2*s.count {
		s.sorted()
	}
}

func (s *shortlist) sorted() []concatenation {
	slices.SortFunc(s.routes, func(a, b concatenation) int { return cmp.Compare(a.cost, b.cost) })
	if len(s.routes) > s.count {
		s.routes, s.threshold = s.routes[:s.count], s.routes[s.count-1].cost
	}
	return s.routes
}

// route follows both labels' parents to recover the stops.
func (l *labeller) route(j concatenation) problem.Route {
	stops := trace([]int(nil), l.sides[forward].labelsAt, int(j.tail), j.first)
	slices.Reverse(stops)
	if j.reload {
		stops = append(stops, problem.Reload)
	}
	return problem.Route{Type: l.graph.vehicleType, Stops: trace(stops, l.sides[l.graph.opposite(forward)].labelsAt, j.head, j.second)}
}

func (s *side) labelsAt(place int) []label { return s.vertices[place].labels }

// trace appends the places from a label back to the depot.
func trace[Stop int | uint16](stops []Stop, labelsAt func(place int) []label, place, index int) []Stop {
	for place != 0 {
		stops = append(stops, Stop(place))
		label := &labelsAt(place)[index]
		if label.reload {
			stops = append(stops, problem.Reload)
		}
		place, index = int(label.tail), int(label.parent)
	}
	return stops
}
