package sisr

import (
	"math"
	"slices"
)

// A CROSS-exchange (Taillard et al., 1997) swaps two segments of neighbouring routes. With short or empty segments
// that is a swap or a relocation, and with whole tails 2-opt*. It is evaluated in constant time from the prefix
// sums of the committed state, so dozens cost as much as one ruin.

// toTheEnd is a segment length that no route reaches.
const toTheEnd = math.MaxInt32

// segmentLengths are the pairs that a CROSS-exchange draws from: the length of the segment beside a customer, and
// that of the segment from its neighbour's route which takes its place.
var segmentLengths = [16][2]int{
	{0, 1}, {0, 1}, {0, 2}, {0, 3},
	{1, 1}, {1, 1}, {1, 1}, {1, 2}, {2, 1}, {2, 2}, {2, 3},
	{0, toTheEnd}, {toTheEnd, toTheEnd}, {toTheEnd, toTheEnd}, {toTheEnd, toTheEnd}, {toTheEnd, toTheEnd},
}

// segment is visits[from:to] of a route, and may be empty.
type segment struct {
	slot, from, to             int
	before, first, last, after int32
	// inside is what the segment uses from its first customer to its last. outside is what the rest of the route
	// uses, without the legs into and out of the segment.
	inside, outside resources
}

// measure sets part to visits[from:to] of a route, clipped to its customers.
func (s *state) measure(part *segment, slot, from, to int) {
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

// evaluateSplice returns the resources of a route in which the segment added replaces the segment removed, and
// whether added is better reversed.
func (an *annealer) evaluateSplice(removed, added *segment) (sum resources, reversed bool) {
	sum = removed.outside.plus(added.inside)
	if added.from == added.to {
		sum.length += an.Dist(int(removed.before), int(removed.after))
		return sum, false
	}
	legs := an.Dist(int(removed.before), int(added.first)) + an.Dist(int(added.last), int(removed.after))
	if an.symmetricLegs && added.first != added.last {
		back := an.Dist(int(removed.before), int(added.last)) + an.Dist(int(added.first), int(removed.after))
		legs, reversed = min(legs, back), back < legs
	}
	sum.length += legs
	return sum, reversed
}

// drawNeighbours returns a random customer and one near it. A customer with no neighbour is paired with itself.
func (c *chain) drawNeighbours() (customer, neighbour int32) {
	customer = c.randomCustomer()
	near := c.neighbours[customer]
	if len(near) == 0 {
		return customer, customer
	}
	return customer, near[c.rng.below(min(len(near), exchangeNeighbours))]
}

// crossExchange tries one random exchange, and accepts it if it raises the total by less than allowance.
func (an *annealer) crossExchange(allowance float64) bool {
	customer, neighbour := an.drawNeighbours()
	if an.routeOf[customer] == an.routeOf[neighbour] {
		return false
	}
	draw := an.rng.next()
	return an.exchange(customer, neighbour, int(^draw>>4&1), int(^draw>>5&1), segmentLengths[draw%16], allowance)
}

// exchange swaps the segment beside a customer with the one that begins at a neighbour on another route, if that raises
// the total by less than allowance. Each segment runs in the given direction.
func (an *annealer) exchange(customer, neighbour int32, alongA, alongB int, lengths [2]int, allowance float64) bool {
	slotA, slotB := int(an.routeOf[customer]), int(an.routeOf[neighbour])
	var a, b segment
	i, j := int(an.position[customer]), int(an.position[neighbour])
	if alongA == forward {
		an.measure(&a, slotA, i+1, i+1+lengths[0])
	} else {
		an.measure(&a, slotA, i-lengths[0], i)
	}
	if alongB == forward {
		an.measure(&b, slotB, j, j+lengths[1])
	} else {
		an.measure(&b, slotB, j+1-lengths[1], j+1)
	}
	newA, reverseB := an.evaluateSplice(&a, &b)
	newB, reverseA := an.evaluateSplice(&b, &a)
	toA, toB, increase := an.vehiclesFor(&an.routes[slotA], &an.routes[slotB], newA, newB, lengths[1] == toTheEnd)
	if increase >= allowance {
		return false
	}
	threshold := an.total + allowance
	stopsA, stopsB := an.list(0, slotA), an.list(1, slotB)
	if toA.day == none && toB.day != none { // b joins its day first, or a's spare vehicle might take that day's slot
		an.assign(an.touch(slotB), toB)
	}
	an.splice(&a, stopsA, stopsB[b.from:b.to], reverseB, toA)
	an.splice(&b, stopsB, stopsA[a.from:a.to], reverseA, toB)
	if !an.hasValidType(slotA) || !an.hasValidType(slotB) {
		an.undo()
		return false
	}
	return an.acceptOrUndo(threshold)
}

// exchangeNeighbours is how many of a customer's nearest neighbours a CROSS-exchange draws from.
const exchangeNeighbours = 16

// vehiclesFor chooses vehicles for two routes with new resources, and returns by how much the total would rise.
// They keep their own unless anyVehicle is set, which lets them swap or take spare ones.
func (s *state) vehiclesFor(a, b *route, newA, newB resources, anyVehicle bool) (toA, toB vehicleRef, increase float64) {
	toA, toB = a.vehicleRef, b.vehicleRef
	if a.day != none && a.day == b.day {
		v, d := &s.vehicles[a.kind], &s.days[a.day]
		newDay := d.minus(a.plus(b.resources)).plus(newA.plus(newB))
		cost := s.penalties.tripCost(v, newA) + s.penalties.tripCost(v, newB) + s.penalties.dayCost(v, newDay)
		return toA, toB, cost - a.penalisedCost - b.penalisedCost - d.penalisedCost
	}
	costA, costB := s.costOn(toA, a, newA), s.costOn(toB, b, newB)
	if !anyVehicle {
		return toA, toB, costA + costB - s.contribution(a) - s.contribution(b)
	}
	if toA != toB {
		swappedA, swappedB := s.costOn(toB, b, newA), s.costOn(toA, a, newB)
		if swappedA+swappedB < costA+costB {
			toA, toB, costA, costB = toB, toA, swappedA, swappedB
		}
	}
	for kind := range s.vehicles {
		if !s.available(kind) {
			continue
		}
		if cost := s.penalties.penalisedCost(&s.vehicles[kind], newA); cost < costA {
			toA, costA = spareVehicle(kind), cost
		}
		if cost := s.penalties.penalisedCost(&s.vehicles[kind], newB); cost < costB {
			toB, costB = spareVehicle(kind), cost
		}
	}
	return toA, toB, costA + costB - s.contribution(a) - s.contribution(b)
}

// splice rewrites the route of the segment removed, which visits stops, with the customers inserted in that
// segment's place.
func (an *annealer) splice(removed *segment, stops, inserted []int32, reversed bool, to vehicleRef) {
	spliced := append(append(an.lists[2][:0], stops[:removed.from]...), inserted...)
	if reversed {
		slices.Reverse(spliced[removed.from:])
	}
	an.lists[2] = append(spliced, stops[removed.to:]...)
	an.assign(an.touch(removed.slot), to)
	an.rewrite(removed.slot, an.lists[2])
}

// hasValidType reports whether a route's type is within its count and allowed by its customers.
func (s *state) hasValidType(slot int) bool {
	r := &s.routes[slot]
	return r.kind == none || s.used[r.kind] <= s.vehicles[r.kind].Max && s.admits(r, r.kind)
}
