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
	meanRemoved := max(leastRemoved, min(routeShare*stops, mostRemoved))
	longest := min(meanRemoved, stops)
	strings := 1 + int(an.rng.unit()*(4*meanRemoved/(1+longest)-1))
	an.seen.clear()
	an.removeString(centre, longest)
	for _, customer := range an.neighbours[centre] {
		if len(an.seen.slots) >= strings {
			break
		}
		an.removeString(customer, longest)
	}
}

// removeString cuts a string around a customer, unless its route has lost one already.
func (an *annealer) removeString(customer int32, longest float64) {
	slot := int(an.routeOf[customer])
	if slot == none || an.seen.has[slot] {
		return
	}
	an.seen.add(slot)
	r := an.touch(slot)
	size := len(r.customers())
	length := min(size, 1+int(an.rng.unit()*longest))
	preserved := 0
	if length > 1 && length < size && an.rng.chance(splitChance) {
		for preserved = 1; length+preserved < size && an.rng.chance(preserveMore); {
			preserved++
		}
	}
	at, span := r.indexOf(customer), length+preserved
	earliest, latest := max(0, at-span+1), min(at, size-span)
	from := earliest + an.rng.below(latest-earliest+1)
	if preserved > 0 {
		head := 1 + an.rng.below(length-1)
		an.cut(r, from+head+preserved, from+span)
		length = head
	}
	an.cut(r, from, from+length)
	an.recompute(r)
}
