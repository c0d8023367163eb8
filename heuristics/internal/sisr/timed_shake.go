package sisr

import "slices"

// timedShakes are drawn with equal chances, the last two only where vehicles reload. They are those of shake.go for
// days in order. A customer that a shake cannot place becomes absent.
var timedShakes = []func(an *timedAnnealer, slot, at int){
	(*timedAnnealer).exchangeTails,
	(*timedAnnealer).exchangeTails,
	(*timedAnnealer).splitTour,
	(*timedAnnealer).removeTour,
	(*timedAnnealer).changeVehicle,
	(*timedAnnealer).exchangeVehicles,
	(*timedAnnealer).toggleReload,
	(*timedAnnealer).moveTrip,
}

// reloadStop is a reload, as a list of stops for rewrite.
var reloadStop = []int32{0}

// shake makes a random shake at a customer.
func (an *timedAnnealer) shake(customer int32) {
	choices := len(timedShakes)
	if !an.reloading {
		choices -= 2
	}
	slot, at := an.locate(customer)
	timedShakes[an.rng.below(choices)](an, slot, at)
}

// locate returns a customer's slot, and its index in that tour's stops, as of the last commit.
func (s *timedState) locate(customer int32) (slot, at int) {
	return int(s.routeOf[customer]), int(s.position[customer]) - 1
}

// looseEndsChance is how often exchangeTails leaves the two loose ends as tours of their own.
const looseEndsChance = 0.25

// exchangeTails links a customer to a neighbour, and joins the loose ends (2-opt*). Between the ends of two tours
// that merges them. Within one tour it reverses the stops between the two (2-opt).
func (an *timedAnnealer) exchangeTails(slotA, i int) {
	a := an.tours[slotA].stops()
	near := an.neighbours[a[i]]
	if len(near) == 0 {
		return
	}
	slotB, j := an.locate(near[an.rng.below(min(len(near), closeNeighbours))])
	if slotB == none {
		return
	}
	b := an.concat(2, an.tours[slotB].stops())
	if slotA == slotB {
		shift := an.rng.below(2)
		slices.Reverse(b[min(i, j)+shift : max(i, j)+shift])
		an.rewrite(slotA, an.tours[slotA].kind, b)
		return
	}
	if !an.Windows && an.rng.chance(0.5) {
		slices.Reverse(b)
		j = len(b) - 1 - j
	}
	first, second := an.concat(0, a[:i+1], b[j:]), an.concat(1, b[:j], a[i+1:])
	an.release(slotA)
	an.release(slotB)
	if an.rng.chance(looseEndsChance) {
		an.openBoth(first, second[:j])
		an.openTour(second[j:])
		return
	}
	an.openBoth(first, second)
}

// splitTour gives the customer and those after it a tour of their own.
func (an *timedAnnealer) splitTour(slot, at int) {
	stops := an.concat(0, an.tours[slot].stops())
	an.release(slot)
	an.openBoth(stops[:at], stops[at:])
}

// openBoth gives two lists of stops their cheapest spare vehicles, the longer list first.
func (an *timedAnnealer) openBoth(first, second []int32) {
	if len(first) < len(second) {
		first, second = second, first
	}
	an.openTour(first)
	an.openTour(second)
}

func (an *timedAnnealer) openTour(stops []int32) {
	if kind := an.cheapestSpare(stops); kind != none {
		an.rewrite(an.idleSlot(), kind, stops)
	} else {
		an.makeAbsent(stops...)
	}
}

// removeTour makes all customers of a tour absent.
func (an *timedAnnealer) removeTour(slot, _ int) {
	if stops := an.tours[slot].stops(); len(stops) <= maxRemoved {
		an.makeAbsent(stops...)
		an.release(slot)
	}
}

// changeVehicle gives a tour a spare vehicle of a random type, and so perhaps another depot.
func (an *timedAnnealer) changeVehicle(slot, _ int) {
	if t, kind := &an.tours[slot], an.rng.below(len(an.fleet)); kind != t.kind && an.available(kind) {
		an.rewrite(slot, kind, t.stops())
		an.removeOverload(slot)
	}
}

// exchangeVehicles swaps a tour's vehicle with that of a random other tour, and removes strings around the other.
func (an *timedAnnealer) exchangeVehicles(slotA, _ int) {
	other := an.randomServed()
	if slotB := int(an.routeOf[other]); an.tours[slotA].kind != an.tours[slotB].kind {
		an.swapVehicles(slotA, slotB)
		an.removeOverload(slotA)
		an.removeOverload(slotB)
		an.removeStrings(other)
	}
}

// removeOverload fits a tour to a new vehicle. If that may reload, the trips are cut anew half of the time. Otherwise
// customers come off one end until the load fits.
func (an *timedAnnealer) removeOverload(slot int) {
	t := &an.tours[slot]
	if t.kind == none {
		return
	}
	if an.fleet[t.kind].MaxTrips > 1 {
		if an.rng.chance(0.5) {
			an.reloadWhenFull(slot)
		}
		return
	}
	stops, excess, atFront := t.stops(), t.whole().load-an.fleet[t.kind].Capacity, an.rng.chance(0.5)
	for removed := 0; removed < maxRemoved && (excess > 0 || an.cargo != nil && an.overloadOf(&an.fleet[t.kind], stops) > 0); removed++ {
		var customer int32
		if atFront {
			customer, stops = stops[0], stops[1:]
		} else {
			customer, stops = stops[len(stops)-1], stops[:len(stops)-1]
		}
		an.makeAbsent(customer)
		excess -= an.Demand[customer]
	}
	if len(stops) < len(t.stops()) {
		an.rewrite(slot, t.kind, stops)
	}
}

// reloadWhenFull moves a tour's reloads to where its vehicle is full.
func (an *timedAnnealer) reloadWhenFull(slot int) {
	t, stops, load, tripStart := &an.tours[slot], an.lists[0][:0], int64(0), 0
	v := &an.fleet[t.kind]
	for _, stop := range t.stops() {
		if !an.isCustomer(stop) {
			continue
		}
		if load += an.Demand[stop]; load > v.Capacity || an.cargo != nil && an.overloadOf(v, stops[tripStart:], []int32{stop}) > 0 {
			stops, load, tripStart = append(stops, reloadStop...), an.Demand[stop], len(stops)
		}
		stops = append(stops, stop)
	}
	an.lists[0] = stops
	an.rewrite(slot, t.kind, stops)
}

// toggleReload puts a reload before the customer, or takes away the one that is there.
func (an *timedAnnealer) toggleReload(slot, at int) {
	t := &an.tours[slot]
	if stops := t.stops(); at > 0 && !an.isCustomer(stops[at-1]) {
		an.rewrite(slot, t.kind, an.concat(0, stops[:at-1], stops[at:]))
	} else {
		an.rewrite(slot, t.kind, an.concat(0, stops[:at], reloadStop, stops[at:]))
	}
}

// moveTrip moves the customer's trip before or after a random other trip, which may be of the same day.
func (an *timedAnnealer) moveTrip(slot, at int) {
	stops, other := an.tours[slot].stops(), an.randomServed()
	from, to := an.tripAround(stops, at)
	trip := an.concat(1, stops[from:to])
	if slices.Contains(trip, other) {
		return
	}
	an.rewrite(slot, an.tours[slot].kind, an.concat(0, stops[:from], stops[to:]))
	slot = int(an.routeOf[other])
	stops = an.tours[slot].stops()
	if from, to = an.tripAround(stops, slices.Index(stops, other)); an.rng.chance(0.5) {
		to = from
	}
	an.rewrite(slot, an.tours[slot].kind, an.concat(0, stops[:to], reloadStop, trip, reloadStop, stops[to:]))
}

// tripAround returns the trip stops[from:to] that has the customer of index at.
func (s *timedState) tripAround(stops []int32, at int) (from, to int) {
	for from = at; from > 0 && s.isCustomer(stops[from-1]); {
		from--
	}
	for to = at; to < len(stops) && s.isCustomer(stops[to]); {
		to++
	}
	return from, to
}
