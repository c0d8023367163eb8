package sisr

// The shape of a ruin, in the terms of Christiaens and Vanden Berghe.
const (
	// A ruin removes about this share of a route's customers, within limits, in strings of at most
	// as many. On short routes, ruins of half their size gain more per second.
	routeShare, leastRemoved, mostRemoved = 1.0 / 3, 5, 10
	// splitChance is how often a string spares a run of customers in its middle.
	splitChance = 0.5
	// spareMore is the chance that the spared run grows by one more customer.
	spareMore = 0.7
)

// removeStrings takes a string of consecutive customers out of each of a few routes near a
// customer. That leaves slack in neighbouring routes at the same spot.
func (w *walk) removeStrings(centre int32) {
	stops := float64(w.N) / float64(w.routesUsed())
	meanRemoved := max(leastRemoved, min(routeShare*stops, mostRemoved))
	longest := min(meanRemoved, stops)
	strings := 1 + int(w.rng.unit()*(4*meanRemoved/(1+longest)-1))
	w.seen.clear()
	w.removeString(centre, longest)
	for _, customer := range w.neighbours[centre] {
		if len(w.seen.slots) >= strings {
			break
		}
		w.removeString(customer, longest)
	}
}

// removeString cuts a string around a customer, unless its route has lost one already.
func (w *walk) removeString(customer int32, longest float64) {
	slot := int(w.routeOf[customer])
	if slot == none || w.seen.has[slot] {
		return
	}
	w.seen.add(slot)
	r := w.touch(slot)
	size := len(r.customers())
	length := min(size, 1+int(w.rng.unit()*longest))
	spared := 0
	if length > 1 && length < size && w.rng.chance(splitChance) {
		for spared = 1; length+spared < size && w.rng.chance(spareMore); {
			spared++
		}
	}
	at, span := r.indexOf(customer), length+spared
	earliest, latest := max(0, at-span+1), min(at, size-span)
	from := earliest + w.rng.below(latest-earliest+1)
	if spared > 0 {
		head := 1 + w.rng.below(length-1)
		w.cut(r, from+head+spared, from+span)
		length = head
	}
	w.cut(r, from, from+length)
	w.tally(r)
}
