package labelling

// labelToLimit labels each direction to the limit of the main resource, and returns false if it has to give up. Past
// the midpoint, it keeps only labels that the opposite side completes to a route of reduced cost below the gap.
func (l *labeller) labelToLimit(gap float64) bool {
	if !l.labelToMidpoint() {
		return false
	}
	g := l.graph
	for d := range g.lists {
		if !l.fillRange(&l.sides[d], useRange{after: l.sides[d].midpoint, upTo: g.limit, completions: &l.sides[g.opposite(direction(d))], threshold: gap}) {
			return false
		}
	}
	return true
}

// fixArcs is arc fixing by reduced cost (Irnich, Desaulniers, Desrosiers and Hadjar 2010). It returns the graph
// without the arcs that lie on no route of reduced cost below the gap, or nil if it has to give up. It follows
// labelToLimit.
//
// It also tightens the arcs that stay. If every such route consumes at least u after an arc, it consumes at most
// limit − u up to there. That limit must come from the opposite side's least use, and not from this side's greatest,
// since a label stands for dominated paths that have consumed more than it has.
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

// leastUseBefore returns the least use at the tail of arc number k, among the routes that take it and have a reduced
// cost below the gap. It is above the limit if there are none.
func (l *labeller) leastUseBefore(s *side, k int, gap float64) int32 {
	a, completions := &s.arcs[k], &l.sides[l.graph.opposite(s.direction)]
	least := l.graph.limit + 1
	for from, source := range l.completable(s, a, 0, &gap) {
		if source.use < least && l.extend(s, k, from) {
			l.work += workPerLabel
			if l.completes(completions, gap) {
				least = source.use
			}
		}
	}
	return least
}
