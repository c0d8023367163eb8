package rvnd

// swap is Swap(1,1), Swap(2,1) and Swap(2,2): countA adjacent customers of a change places
// with countB of b. Each pair is driven in the direction that is shorter in its new place,
// which is the best of the paper's combinations.
func (s *Search) swap(a, b *route, countA, countB int) {
	if b.size() < countB {
		return
	}
	t := s.newTransfer(a, b)
	for i := 1; i+countA <= a.size()+1 && !s.stoppedIn(b); i++ {
		beforeA, firstA, lastA, afterA := &a.visits[i-1], &a.visits[i], &a.visits[i+countA-1], &a.visits[i+countA]
		loadA, oldA, withinA := lastA.load-beforeA.load, afterA.length-beforeA.length, lastA.length-firstA.length
		for j := 1; j+countB < len(b.visits); j++ {
			beforeB, lastB := &b.visits[j-1], &b.visits[j+countB-1]
			load := loadA - (lastB.load - beforeB.load)
			if load < t.least || load > t.most {
				continue
			}
			firstB, afterB := &b.visits[j], &b.visits[j+countB]
			newA := s.dist(beforeA.place, firstB.place) + (lastB.length - firstB.length) + s.dist(lastB.place, afterA.place)
			newB := s.dist(beforeB.place, firstA.place) + withinA + s.dist(lastA.place, afterB.place)
			var flipA, flipB bool
			if countA > 1 {
				newB, flipA = s.orReversed(newB, beforeB, firstA, lastA, afterB)
			}
			if countB > 1 {
				newA, flipB = s.orReversed(newA, beforeA, firstB, lastB, afterA)
			}
			delta := a.Rate*(newA-oldA) + b.Rate*(newB-(afterB.length-beforeB.length))
			if delta+s.leastPenaltyChange(&t, load) < s.best.delta {
				s.consider(a, b,
					[3]piece{a.head(i - 1), b.segment(j, j+countB-1).flipped(flipB), a.tail(i + countA)},
					[3]piece{b.head(j - 1), a.segment(i, i+countA-1).flipped(flipA), b.tail(j + countB)})
			}
		}
	}
}
