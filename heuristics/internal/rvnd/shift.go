package rvnd

// shift is Shift(1,0) and Shift(2,0): count adjacent customers go from a to any position in
// b, in the direction that is shorter.
func (s *Search) shift(a, b *route, count int) {
	t := s.newTransfer(a, b)
	fixed := b.openingCost()
	if a.size() == count {
		fixed -= a.Fixed
	}
	for i := 1; i+count <= a.size()+1; i++ {
		before, first, last, after := &a.visits[i-1], &a.visits[i], &a.visits[i+count-1], &a.visits[i+count]
		load := last.load - before.load
		if load > t.most {
			continue
		}
		if s.stoppedIn(b) {
			return
		}
		base := fixed + s.leastPenaltyChange(&t, load) + a.Rate*(s.dist(before.place, after.place)-(after.length-before.length))
		for j := 0; j <= b.size(); j++ {
			left, right := &b.visits[j], &b.visits[j+1]
			detour := s.dist(left.place, first.place) + (last.length - first.length) + s.dist(last.place, right.place)
			reversed := false
			if count > 1 {
				detour, reversed = s.orReversed(detour, left, first, last, right)
			}
			if base+b.Rate*(detour-(right.length-left.length)) < s.best.delta {
				s.consider(a, b,
					[3]piece{a.head(i - 1), a.tail(i + count), emptyPiece},
					[3]piece{b.head(j), a.segment(i, i+count-1).flipped(reversed), b.tail(j + 1)})
			}
		}
	}
}

// orReversed returns the shorter of forward and the way from left to right that drives
// first..last backwards, and whether that is the one.
func (s *Search) orReversed(forward float64, left, first, last, right *visit) (float64, bool) {
	backward := s.dist(left.place, last.place) + (last.backward - first.backward) + s.dist(first.place, right.place)
	return min(forward, backward), backward < forward
}

// kShift is K-Shift: any number of adjacent customers go from a to the end of b, where b is
// unused or of a cheaper type.
func (s *Search) kShift(a, b *route) {
	cheaper := b.Fixed <= a.Fixed && b.Rate <= a.Rate && (b.Fixed < a.Fixed || b.Rate < a.Rate)
	if !cheaper && b.size() > 0 {
		return
	}
	t := s.newTransfer(a, b)
	left := &b.visits[b.size()]
	base := b.openingCost() - b.Rate*(b.end().length-left.length)
	for i := 1; i <= a.size() && !s.stoppedIn(a); i++ {
		before, first := &a.visits[i-1], &a.visits[i]
		approach := s.dist(left.place, first.place)
		for j := i; j <= a.size(); j++ {
			last, after := &a.visits[j], &a.visits[j+1]
			load := last.load - before.load
			if load > t.most {
				break
			}
			delta := base + s.leastPenaltyChange(&t, load) +
				a.Rate*(s.dist(before.place, after.place)-(after.length-before.length)) +
				b.Rate*(approach+(last.length-first.length)+s.dist(last.place, 0))
			if j-i+1 == a.size() {
				delta -= a.Fixed
			}
			if delta < s.best.delta {
				s.consider(a, b,
					[3]piece{a.head(i - 1), a.tail(j + 1), emptyPiece},
					[3]piece{b.head(b.size()), a.segment(i, j), emptyPiece})
			}
		}
	}
}
