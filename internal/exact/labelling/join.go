package labelling

import (
	"cmp"
	"slices"
	"sync"

	"github.com/fleetbound/fleetbound/problem"
)

// middle is the use up to which paths grow in either direction.
func (g *graph) middle() int32 { return (g.limit + 1) / 2 }

// growHalves labels each direction up to the middle of the main resource. Every route is then
// a forward label, the arc that crosses the middle or goes home, and a backward label, or else
// is no cheaper than such a route.
func (l *labeller) growHalves() bool {
	for d := range l.graph.lists {
		if !l.grow(&l.sides[d], stretch{after: -1, upTo: l.graph.middle()}) {
			return false
		}
	}
	return true
}

// joint is a route made of two labels.
type joint struct {
	cost float64
	origin
	first, head, second int
}

// join returns up to count routes of negative reduced cost, the cheapest of all first.
func (l *labeller) join(count int) (joints []joint, finished bool) {
	var mu sync.Mutex
	best := shortlist{count: count}
	finished = l.eachHead(l.work/4, func(l *labeller) bool {
		mu.Lock()
		own := shortlist{count: count, room: best.room}
		mu.Unlock()
		finished := l.joinAtHead(&own)
		mu.Lock()
		defer mu.Unlock()
		for _, j := range own.joints {
			best.add(j)
		}
		return finished
	})
	return best.sorted(), finished
}

func (l *labeller) joinAtHead(best *shortlist) (finished bool) {
	s, rest, head := &l.sides[forward], &l.sides[l.graph.opposite(forward)], l.head
	for k := s.start[head]; k < s.start[head+1]; k++ {
		link := &s.links[k]
		labels, crossing := s.sources[link.tail].labels, l.graph.middle()-link.use
		if head == 0 {
			crossing = -1
		}
		for from := range labels {
			if labels[from].use <= crossing || !l.mayComplete(&labels[from], link, rest, best.room) || !l.carry(s, k, from) {
				continue
			}
			l.work += workPerLabel
			if second, cost := l.partner(rest, best.room, false); second >= 0 {
				best.add(joint{cost, link.origin, from, head, second})
			}
		}
		if l.work += Work(len(labels)); len(labels) > manyLabels && l.exhausted() {
			return false
		}
	}
	return true
}

// shortlist keeps the count cheapest joints; only one that costs less than room can get in.
type shortlist struct {
	joints []joint
	count  int
	room   float64
}

func (s *shortlist) add(j joint) {
	if s.joints = append(s.joints, j); len(s.joints) == 2*s.count {
		s.sorted()
	}
}

func (s *shortlist) sorted() []joint {
	slices.SortFunc(s.joints, func(a, b joint) int { return cmp.Compare(a.cost, b.cost) })
	if len(s.joints) > s.count {
		s.joints, s.room = s.joints[:s.count], s.joints[s.count-1].cost
	}
	return s.joints
}

func (l *labeller) route(j joint) problem.Route {
	stops := l.sides[forward].trace(nil, int(j.tail), j.first)
	if slices.Reverse(stops); j.reload {
		stops = append(stops, problem.Reload)
	}
	return problem.Route{Type: l.graph.vehicleType, Stops: l.sides[l.graph.opposite(forward)].trace(stops, j.head, j.second)}
}

// trace appends the places from a label back to the depot.
func (s *side) trace(stops []int, place, index int) []int {
	for place != 0 {
		stops = append(stops, place)
		label := &s.shelves[place].labels[index]
		if label.reload {
			stops = append(stops, problem.Reload)
		}
		place, index = int(label.tail), int(label.parent)
	}
	return stops
}
