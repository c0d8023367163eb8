package sisr

// piece is nodes[from:to] of a tour, and may be empty.
type piece struct {
	*tour
	from, to int
}

// pieceOf clips nodes[from:to] to the tour's stops.
func pieceOf(t *tour, from, to int) piece { return piece{t, max(from, 1), min(to, len(t.nodes)-1)} }

// crossExchange tries one random CROSS-exchange, drawn as in crossexchange.go but with no piece reversed. It accepts
// it if it raises the total by less than allowance.
func (an *timedAnnealer) crossExchange(allowance float64) bool {
	customer, neighbour := an.drawNeighbours()
	slotA, slotB := int(an.routeOf[customer]), int(an.routeOf[neighbour])
	if slotA == slotB || slotA == none || slotB == none {
		return false
	}
	draw := an.rng.next()
	lengths, i, j := segmentLengths[draw%16], int(an.position[customer]), int(an.position[neighbour])
	a, b := pieceOf(&an.tours[slotA], i+1, i+1+lengths[0]), pieceOf(&an.tours[slotB], j, j+lengths[1])
	if draw&16 == 0 && lengths[0] != toTheEnd { // the neighbour comes before the customer
		a, b = pieceOf(a.tour, i-lengths[0], i), pieceOf(b.tour, j+1-lengths[1], j+1)
	}
	budget := allowance + a.penalisedCost + b.penalisedCost
	leastB := an.leastSpliceCost(b, a)
	least := an.leastSpliceCost(a, b) + leastB
	if an.costsMore {
		least += min(an.fleet[a.kind].TimeRate, an.fleet[b.kind].TimeRate) * (a.service + b.service)
	}
	if least >= budget {
		return false
	}
	if budget -= an.spliceCost(a, b); leastB >= budget {
		return false
	}
	if budget -= an.spliceCost(b, a); budget <= 0 {
		return false
	}
	if an.cargo != nil {
		if budget -= an.spliceOverloadCost(a, b); budget <= 0 || an.spliceOverloadCost(b, a) >= budget {
			return false
		}
	}
	threshold := an.total + allowance
	stopsA := an.concat(0, a.nodes[1:a.from], b.nodes[b.from:b.to], a.nodes[a.to:len(a.nodes)-1])
	stopsB := an.concat(1, b.nodes[1:b.from], a.nodes[a.from:a.to], b.nodes[b.to:len(b.nodes)-1])
	an.rewrite(slotA, a.kind, stopsA)
	an.rewrite(slotB, b.kind, stopsB)
	return an.acceptOrUndo(threshold)
}

// empties reports whether a tour has no stop left once added replaces removed.
func empties(removed, added piece) bool {
	return added.from == added.to && removed.to-removed.from == len(removed.nodes)-2
}

// leastSpliceCost estimates spliceCost from the distance alone, in constant time. It is a lower bound unless the added
// piece was measured on other roads.
func (s *timedState) leastSpliceCost(removed, added piece) float64 {
	if empties(removed, added) {
		return 0
	}
	v, last := &s.fleet[removed.kind], removed.nodes[removed.from-1]
	length := removed.calls[removed.from-1].head.length + removed.calls[removed.to].tail.length
	if added.from < added.to {
		length += v.arc(last, added.nodes[added.from]).distance + added.calls[added.to-1].head.length - added.calls[added.from].head.length
		last = added.nodes[added.to-1]
	}
	return v.Fixed + v.detourRate*(length+v.arc(last, removed.nodes[removed.to]).distance)
}

// spliceOverloadCost is what the cargo adds to spliceCost.
func (s *timedState) spliceOverloadCost(removed, added piece) float64 {
	return s.overloadCost(s.overloadOf(&s.fleet[removed.kind], removed.nodes[1:removed.from], added.nodes[added.from:added.to], removed.nodes[removed.to:]))
}

// spliceCost returns the cost of a tour in which added replaces removed.
func (s *timedState) spliceCost(removed, added piece) float64 {
	if empties(removed, added) {
		return 0
	}
	var day stretch
	v := &s.fleet[removed.kind]
	if removed.to == len(removed.nodes)-1 && added.to == len(added.nodes)-1 && s.fleet[added.kind].class == v.class {
		day.join(&removed.calls[removed.from-1].head, v.arc(removed.nodes[removed.from-1], added.nodes[added.from]), &added.calls[added.from].tail)
	} else {
		s.preview(&day, removed.tour, removed.from, removed.to, added.nodes[added.from:added.to])
	}
	return v.cost(&day, &s.penalties)
}
