package labelling

// labelToLimit labels each direction to the end of the main resource. Past the middle it keeps
// only paths that are part of a route with a reduced cost below room.
func (l *labeller) labelToLimit(gap float64) bool {
	if !l.labelToMidpoint() {
		return false
	}
	g := l.graph
	for d := range g.lists {
		if !l.fillRange(&l.sides[d], useRange{after: g.midpoint(), upTo: g.limit, completions: &l.sides[g.opposite(direction(d))], threshold: gap}) {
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
func (l *labeller) fixArcs(gap float64) *graph {
	g := l.graph
	var leastUse [2][]int32
	for d := range g.lists {
		s := &l.sides[d]
		leastUse[d] = make([]int32, len(s.arcs))
		if !l.forEachVertex(l.work/4, func(l *labeller) bool {
			for k := s.start[l.head]; k < s.start[l.head+1]; k++ {
				leastUse[d][k] = l.leastUseBefore(s, k, gap)
			}
			return !l.mustStop()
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
func (l *labeller) leastUseBefore(s *side, k int, gap float64) int32 {
	a, completions := &s.arcs[k], &l.sides[l.graph.opposite(s.direction)]
	labels := s.vertices[a.tail].labels
	least := l.graph.limit + 1
	for from := range labels {
		if labels[from].use < least && l.mayComplete(&labels[from], a, completions, gap) && l.extend(s, k, from) {
			if l.work += workPerLabel; l.completes(completions, gap) {
				least = labels[from].use
			}
		}
	}
	l.work += Work(len(labels))
	return least
}
