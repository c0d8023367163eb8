package labelling

// growWhole labels each direction to the end of the main resource. Past the middle it keeps
// only paths that are part of a route with a reduced cost below room.
func (l *labeller) growWhole(room float64) bool {
	if !l.growHalves() {
		return false
	}
	g := l.graph
	for d := range g.lists {
		if !l.grow(&l.sides[d], stretch{after: g.middle(), upTo: g.limit, rest: &l.sides[g.opposite(direction(d))], room: room}) {
			return false
		}
	}
	return true
}

// fixArcs returns the graph without the arcs that no route with a reduced cost below room
// takes, or nil if it has to give up. It follows growWhole.
//
// An arc that stays may still be closed to paths that have used too much: if every such route
// uses at least u on one side of the arc, it uses at most limit − u on the other. The limit has
// to come from the far side, since a label stands for dominated paths that use more than it does.
func (l *labeller) fixArcs(room float64) *graph {
	g := l.graph
	var leastUse [2][]int32
	for d := range g.lists {
		s := &l.sides[d]
		leastUse[d] = make([]int32, len(s.links))
		if !l.eachHead(l.work/4, func(l *labeller) bool {
			for k := s.start[l.head]; k < s.start[l.head+1]; k++ {
				leastUse[d][k] = l.leastUseBefore(s, k, room)
			}
			return !l.exhausted()
		}) {
			return nil
		}
	}
	return g.rebuilt(func(d direction, head int, a arc) int32 {
		other := g.opposite(d)
		reverse := g.lists[other].find(origin{int16(head), a.reload}, int(a.tail))
		if reverse < 0 || leastUse[d][g.lists[d].find(a.origin, head)] > a.maxUse {
			return -1
		}
		return min(a.maxUse, g.limit-a.use-leastUse[other][reverse])
	})
}

// leastUseBefore is the least use at the tail of link number k among the routes that take it
// at a reduced cost below room. It is above the limit if there are none.
func (l *labeller) leastUseBefore(s *side, k int, room float64) int32 {
	link, rest := &s.links[k], &l.sides[l.graph.opposite(s.direction)]
	labels := s.shelves[link.tail].labels
	least := l.graph.limit + 1
	for from := range labels {
		if labels[from].use < least && l.mayComplete(&labels[from], link, rest, room) && l.carry(s, k, from) {
			if l.work += workPerLabel; l.completes(rest, room) {
				least = labels[from].use
			}
		}
	}
	l.work += Work(len(labels))
	return least
}
