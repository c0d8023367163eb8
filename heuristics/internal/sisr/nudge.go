package sisr

import (
	"math"
	"slices"
)

// A nudge exchanges two stretches of neighbouring routes. With short or empty stretches that is
// a swap or a relocation, and with whole tails 2-opt*. It is priced in constant time from the
// committed state's running sums, so dozens cost as much as one ruin.

// toTheEnd is a stretch length that no route reaches.
const toTheEnd = math.MaxInt32

// stretchLengths are the pairs that a nudge draws from: what leaves a customer's side, and what
// comes there from its neighbour's route.
var stretchLengths = [16][2]int{
	{0, 1}, {0, 1}, {0, 2}, {0, 3},
	{1, 1}, {1, 1}, {1, 1}, {1, 2}, {2, 1}, {2, 2}, {2, 3},
	{0, toTheEnd}, {toTheEnd, toTheEnd}, {toTheEnd, toTheEnd}, {toTheEnd, toTheEnd}, {toTheEnd, toTheEnd},
}

// stretch is visits from to to−1 of a route, and may be empty.
type stretch struct {
	slot, from, to             int
	before, first, last, after int32
	// inside is what the stretch uses from its first customer to its last, and outside what the
	// rest of the route does without the legs into and out of it.
	inside, outside resources
}

func (s *state) measure(part *stretch, slot, from, to int) {
	r := &s.routes[slot]
	from, to = max(from, 0), min(to, len(r.customers()))
	part.slot, part.from, part.to = slot, from, to
	part.before, part.after = r.before(from), r.visits[to].place
	if from == to {
		part.inside, part.outside = resources{}, r.resources
	} else {
		part.first, part.last = r.visits[from].place, r.visits[to-1].place
		part.inside = s.upTo[part.last].minus(s.upTo[part.before])
		part.outside = r.minus(part.inside)
		part.inside.length -= r.visits[from].leg
	}
	part.outside.length -= r.visits[to].leg
}

// graft gives the resources of host's route with guest in host's place, the shorter way round.
func (w *walk) graft(host, guest *stretch) (sum resources, reversed bool) {
	sum = host.outside.plus(guest.inside)
	if guest.from == guest.to {
		sum.length += w.Dist(int(host.before), int(host.after))
		return sum, false
	}
	legs := w.Dist(int(host.before), int(guest.first)) + w.Dist(int(guest.last), int(host.after))
	if w.twoWay && guest.first != guest.last {
		back := w.Dist(int(host.before), int(guest.last)) + w.Dist(int(guest.first), int(host.after))
		legs, reversed = min(legs, back), back < legs
	}
	sum.length += legs
	return sum, reversed
}

// nudge tries one exchange, and keeps it if it raises the total by less than allowance.
func (w *walk) nudge(allowance float64) bool {
	customer := w.randomCustomer()
	near := w.neighbours[customer]
	if len(near) == 0 {
		return false
	}
	neighbour := near[w.rng.below(min(len(near), nudgeNear))]
	slotA, slotB := int(w.routeOf[customer]), int(w.routeOf[neighbour])
	if slotA == slotB {
		return false
	}
	var a, b stretch
	draw := w.rng.next()
	lengths, i, j := stretchLengths[draw%16], int(w.position[customer]), int(w.position[neighbour])
	if draw&16 == 0 {
		w.measure(&a, slotA, i+1, i+1+lengths[0])
	} else {
		w.measure(&a, slotA, i-lengths[0], i)
	}
	if draw&32 == 0 {
		w.measure(&b, slotB, j, j+lengths[1])
	} else {
		w.measure(&b, slotB, j+1-lengths[1], j+1)
	}
	newA, reverseB := w.graft(&a, &b)
	newB, reverseA := w.graft(&b, &a)
	toA, toB, increase := w.berthsFor(&w.routes[slotA], &w.routes[slotB], newA, newB, lengths[1] == toTheEnd)
	if increase >= allowance {
		return false
	}
	threshold := w.total + allowance
	stopsA, stopsB := w.list(0, slotA), w.list(1, slotB)
	if toA.day == none && toB.day != none { // first, or the spare vehicle might get the slot of that day
		w.assign(w.touch(slotB), toB)
	}
	w.splice(&a, stopsA, stopsB[b.from:b.to], reverseB, toA)
	w.splice(&b, stopsB, stopsA[a.from:a.to], reverseA, toB)
	if !w.equipped(slotA) || !w.equipped(slotB) {
		w.undo()
		return false
	}
	return w.settle(threshold)
}

// nudgeNear is how many of a customer's neighbours a nudge draws from.
const nudgeNear = 16

// berthsFor chooses berths for two routes with new resources: their own or, with anyBerth, each
// other's or a spare vehicle for either. It returns by how much the total would rise.
func (s *state) berthsFor(a, b *route, newA, newB resources, anyBerth bool) (toA, toB berth, increase float64) {
	toA, toB = a.berth, b.berth
	if a.day != none && a.day == b.day {
		v, d := &s.vehicles[a.kind], &s.days[a.day]
		newDay := d.minus(a.plus(b.resources)).plus(newA.plus(newB))
		price := s.weights.tripPrice(v, newA) + s.weights.tripPrice(v, newB) + s.weights.dayPrice(v, newDay)
		return toA, toB, price - a.price - b.price - d.price
	}
	priceA, priceB := s.priceAt(toA, a, newA), s.priceAt(toB, b, newB)
	if !anyBerth {
		return toA, toB, priceA + priceB - s.worth(a) - s.worth(b)
	}
	if toA != toB {
		tradedA, tradedB := s.priceAt(toB, b, newA), s.priceAt(toA, a, newB)
		if tradedA+tradedB < priceA+priceB {
			toA, toB, priceA, priceB = toB, toA, tradedA, tradedB
		}
	}
	for kind := range s.vehicles {
		if !s.available(kind) {
			continue
		}
		if price := s.weights.price(&s.vehicles[kind], newA); price < priceA {
			toA, priceA = spareVehicle(kind), price
		}
		if price := s.weights.price(&s.vehicles[kind], newB); price < priceB {
			toB, priceB = spareVehicle(kind), price
		}
	}
	return toA, toB, priceA + priceB - s.worth(a) - s.worth(b)
}

// splice rewrites host's route, which visits stops, with the guests in host's place.
func (w *walk) splice(host *stretch, stops, guests []int32, reversed bool, to berth) {
	spliced := append(append(w.lists[2][:0], stops[:host.from]...), guests...)
	if reversed {
		slices.Reverse(spliced[host.from:])
	}
	w.lists[2] = append(spliced, stops[host.to:]...)
	w.assign(w.touch(host.slot), to)
	w.rewrite(host.slot, w.lists[2])
}

// equipped reports whether a route's type is within its count and allowed by its customers.
func (s *state) equipped(slot int) bool {
	r := &s.routes[slot]
	return r.kind == none || s.used[r.kind] <= s.vehicles[r.kind].Max && s.admits(r, r.kind)
}
