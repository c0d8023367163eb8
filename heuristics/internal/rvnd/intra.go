package rvnd

// An intra-route neighbourhood looks at the moves of the customer at visit i. If one changes
// the route's length by less than limit, it writes the best one's stops to s.stopsA and returns
// the change; otherwise it returns limit. A shorter route is never worse, in cost or any rule.
type intraNeighbourhood struct {
	name string
	scan func(s *Search, r *route, i int, limit float64) float64
}

var intraRoute = [...]intraNeighbourhood{
	{"Or-opt1", func(s *Search, r *route, i int, limit float64) float64 { return s.orOpt(r, i, i, limit) }},
	{"Or-opt2", func(s *Search, r *route, i int, limit float64) float64 { return s.orOpt(r, i, i+1, limit) }},
	{"Or-opt3", func(s *Search, r *route, i int, limit float64) float64 { return s.orOpt(r, i, i+2, limit) }},
	{"2-opt", (*Search).twoOpt},
	{"Exchange", (*Search).exchange},
}

// intraDescent applies the intra-route neighbourhoods in random order until none shortens the route.
func (s *Search) intraDescent(r *route) {
	if r.size() < 2 || *s.memo.intraOptimalSlot(r) == r.key {
		return
	}
	const all = 1<<len(intraRoute) - 1
	for untried := uint8(all); untried != 0; {
		n := s.pick(untried)
		untried &^= 1 << n
		for i := 1; i <= r.size(); i++ {
			if s.stoppedIn(r) {
				return
			}
			limit := -noise * (r.end().length + r.end().backward)
			if intraRoute[n].scan(s, r, i, limit) < limit {
				s.assign(r, s.stopsA)
				untried = all
			}
		}
	}
	*s.memo.intraOptimalSlot(r) = r.key
}

// orOpt moves the visits from..to to another position.
func (s *Search) orOpt(r *route, from, to int, limit float64) float64 {
	if to > r.size() {
		return limit
	}
	before, first, last, after := &r.visits[from-1], &r.visits[from], &r.visits[to], &r.visits[to+1]
	removal := s.dist(before.place, after.place) - (first.length - before.length) - (after.length - last.length)
	best := -1
	for j := 0; j <= r.size(); j++ {
		if j == from-1 {
			j = to
			continue
		}
		left, right := &r.visits[j], &r.visits[j+1]
		delta := removal + s.dist(left.place, first.place) + s.dist(last.place, right.place) - (right.length - left.length)
		if delta < limit {
			limit, best = delta, j
		}
	}
	if best > to {
		s.stopsA = appendPieces(s.stopsA[:0], r.head(from-1), r.segment(to+1, best), r.segment(from, to), r.tail(best+1))
	} else if best >= 0 {
		s.stopsA = appendPieces(s.stopsA[:0], r.head(best), r.segment(from, to), r.segment(best+1, from-1), r.tail(to+1))
	}
	return limit
}

// twoOpt reverses the visits from i to a later one.
func (s *Search) twoOpt(r *route, i int, limit float64) float64 {
	before, first := &r.visits[i-1], &r.visits[i]
	best := -1
	for j := i + 1; j <= r.size(); j++ {
		last, after := &r.visits[j], &r.visits[j+1]
		reversed := s.dist(before.place, last.place) + (last.backward - first.backward) + s.dist(first.place, after.place)
		if delta := reversed - (after.length - before.length); delta < limit {
			limit, best = delta, j
		}
	}
	if best >= 0 {
		s.stopsA = appendPieces(s.stopsA[:0], r.head(i-1), r.segment(i, best).flipped(true), r.tail(best+1))
	}
	return limit
}

// exchange swaps visit i with a later one. Swapping it with the next is a move of orOpt.
func (s *Search) exchange(r *route, i int, limit float64) float64 {
	beforeU, u, afterU := &r.visits[i-1], r.visits[i].place, &r.visits[i+1]
	best := -1
	for j := i + 2; j <= r.size(); j++ {
		beforeV, v, afterV := &r.visits[j-1], r.visits[j].place, &r.visits[j+1]
		delta := s.dist(beforeU.place, v) + s.dist(v, afterU.place) - (afterU.length - beforeU.length) +
			s.dist(beforeV.place, u) + s.dist(u, afterV.place) - (afterV.length - beforeV.length)
		if delta < limit {
			limit, best = delta, j
		}
	}
	if best >= 0 {
		s.stopsA = appendPieces(s.stopsA[:0], r.head(r.size()))
		s.stopsA[i-1], s.stopsA[best-1] = s.stopsA[best-1], s.stopsA[i-1]
	}
	return limit
}
