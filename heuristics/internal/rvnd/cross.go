package rvnd

// cross is Cross: both routes are cut, and they exchange their tails. Cutting at the depot
// exchanges their vehicles, or joins them into one.
func (s *Search) cross(a, b *route) {
	t := s.newTransfer(a, b)
	endA, endB := a.end(), b.end()
	for i := 0; i <= a.size() && !s.stoppedIn(b); i++ {
		cutA, nextA := &a.visits[i], &a.visits[i+1]
		for j := 0; j <= b.size(); j++ {
			cutB, nextB := &b.visits[j], &b.visits[j+1]
			load := (endA.load - cutA.load) - (endB.load - cutB.load)
			if load < t.least {
				continue
			}
			if load > t.most {
				break
			}
			newA := usage{stops: i + b.size() - j, length: cutA.length + s.dist(cutA.place, nextB.place) + (endB.length - nextB.length)}
			newB := usage{stops: j + a.size() - i, length: cutB.length + s.dist(cutB.place, nextA.place) + (endA.length - nextA.length)}
			if newA.cost(a)+newB.cost(b)-a.cost-b.cost+s.leastPenaltyChange(&t, load) < s.best.delta {
				s.consider(a, b, [3]piece{a.head(i), b.tail(j + 1), emptyPiece}, [3]piece{b.head(j), a.tail(i + 1), emptyPiece})
			}
		}
	}
}

// crossReversed is Cross with b driven the other way, so that a gets both heads and b both
// tails. Without it the moves would depend on the direction that a route happens to have.
func (s *Search) crossReversed(a, b *route) {
	t := s.newTransfer(a, b)
	endA, endB := a.end(), b.end()
	for i := 0; i <= a.size() && !s.stoppedIn(b); i++ {
		cutA, nextA := &a.visits[i], &a.visits[i+1]
		for j := 0; j <= b.size(); j++ {
			cutB, nextB := &b.visits[j], &b.visits[j+1]
			load := (endA.load - cutA.load) - cutB.load
			if load > t.most {
				continue
			}
			if load < t.least {
				break
			}
			newA := usage{stops: i + j, length: cutA.length + s.dist(cutA.place, cutB.place) + cutB.backward}
			newB := usage{
				stops:  a.size() - i + b.size() - j,
				length: (endA.backward - nextA.backward) + s.dist(nextA.place, nextB.place) + (endB.length - nextB.length),
			}
			if newA.cost(a)+newB.cost(b)-a.cost-b.cost+s.leastPenaltyChange(&t, load) < s.best.delta {
				s.consider(a, b,
					[3]piece{a.head(i), b.head(j).flipped(true), emptyPiece},
					[3]piece{a.tail(i + 1).flipped(true), b.tail(j + 1), emptyPiece})
			}
		}
	}
}
