package sisr

// The shape of a ruin, in the terms of Christiaens and Vanden Berghe.
const (
	// A ruin removes on average routeShare of the customers of a mean route, but from leastRemoved to mostRemoved,
	// and no string is longer than that. On short routes, ruins of half the size of the paper's gain more per
	// second.
	routeShare, leastRemoved, mostRemoved = 1.0 / 3, 5, 10
	// splitChance is the chance of a split string, which preserves a run of customers in its middle.
	splitChance = 0.5
	// preserveMore is the chance that the preserved run grows by one more customer.
	preserveMore = 0.7
)

// removeStrings is SISR's adjacent string removal. It takes a string of consecutive customers out of each of a few
// routes near a customer, which leaves slack in neighbouring routes at the same spot.
func (an *annealer) removeStrings(centre int32) {
	stops := float64(an.N) / float64(an.routesUsed())
	an.removeAround(centre, stops, max(leastRemoved, min(routeShare*stops, mostRemoved)), &an.seen, an.removeString)
}

// removeString cuts a string around a customer, unless its route has lost one already.
func (an *annealer) removeString(customer int32, longest float64) {
	slot := int(an.routeOf[customer])
	if slot == none || an.seen.has[slot] {
		return
	}
	an.seen.add(slot)
	r := an.touch(slot)
	from, keepFrom, keepTo, to := an.drawString(r.indexOf(customer), len(r.customers()), longest)
	if keepTo < to {
		an.cut(r, keepTo, to)
	}
	an.cut(r, from, keepFrom)
	an.recompute(r)
}

// removeAround draws how many strings a ruin removes, where a mean route has so many stops. It then calls
// removeString on the centre and its neighbours, nearest first, until that many routes are seen.
func (c *chain) removeAround(centre int32, stops, meanRemoved float64, seen *slotSet, removeString func(customer int32, longest float64)) {
	longest := min(meanRemoved, stops)
	strings := 1 + int(c.rng.unit()*(4*meanRemoved/(1+longest)-1))
	seen.clear()
	removeString(centre, longest)
	for _, customer := range c.neighbours[centre] {
		if len(seen.slots) >= strings {
			break
		}
		removeString(customer, longest)
	}
}

// drawString returns a string [from, to) around index at of a route with size stops. Its part [keepFrom, keepTo) is
// preserved, which is the empty part at its end unless the string is split.
func (c *chain) drawString(at, size int, longest float64) (from, keepFrom, keepTo, to int) {
	length := min(size, 1+int(c.rng.unit()*longest))
	preserved := 0
	if length > 1 && length < size && c.rng.chance(splitChance) {
		for preserved = 1; length+preserved < size && c.rng.chance(preserveMore); {
			preserved++
		}
	}
	span := length + preserved
	earliest, latest := max(0, at-span+1), min(at, size-span)
	from = earliest + c.rng.below(latest-earliest+1)
	if preserved > 0 {
		length = 1 + c.rng.below(length-1)
	}
	return from, from + length, from + length + preserved, from + span
}
