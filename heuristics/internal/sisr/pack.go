package sisr

import (
	"math"
	"slices"
)

// This file packs trips into days. Nothing in it is used unless vehicles reload.

const (
	// sampledDays is how many days a step considers for a trip, beside those that it touches.
	sampledDays = 12
	// longDay is the most trips of a day that a step handles all at once.
	longDay = 12
)

// sampleDays draws the candidate days of a step. Every trip starts at the depot, so a random day is as good a
// candidate as one whose trips are nearby.
func (an *annealer) sampleDays() {
	an.candidateDays.clear()
	slot := an.rng.below(len(an.days))
	for range len(an.days) {
		slot = (slot + 1) % len(an.days)
		if an.days[slot].kind == none {
			continue
		}
		an.candidateDays.add(slot)
		if len(an.candidateDays.slots) == sampledDays {
			return
		}
	}
}

// takesTrip reports whether a vehicle can take one more route.
func (s *state) takesTrip(b vehicleRef) bool {
	if b.day == none {
		return s.available(b.kind)
	}
	return len(s.days[b.day].trips) < s.vehicles[b.kind].MaxTrips
}

// tryDays updates best if the route is cheaper as one more trip of a candidate day. Its arguments are those of
// tryVehicles.
func (s *state) tryDays(r *route, customer int32, uses resources, best *vehicleOption) {
	closes := r.day != none && !s.shares(r)
	for _, slot := range s.candidateDays.slots {
		d := &s.days[slot]
		if d.kind == none || slot == r.day {
			continue
		}
		v := &s.vehicles[d.kind]
		if len(d.trips) >= v.MaxTrips || !v.Serves[customer] {
			continue
		}
		cost := s.penalties.furtherTrip(v, d.resources, uses)
		if cost < best.penalisedCost && s.admits(r, d.kind) && (!closes || s.timeSuffices(r.day, slot, uses)) {
			*best = vehicleOption{vehicleRef{d.kind, slot}, cost}
		}
	}
}

// timeSuffices reports whether the days together are long enough for all their trips, once the day closed is given
// up and the day target has gained a trip. Either may be none. A vehicle is given up only then. Otherwise the
// search would accept a low penalty on overtime to save its fixed cost.
func (s *state) timeSuffices(closed, target int, trip resources) bool {
	spare := 0.0
	for slot := range s.days {
		d := &s.days[slot]
		if d.kind == none || slot == closed {
			continue
		}
		uses := d.resources
		if slot == target {
			uses = uses.plus(trip)
		}
		spare += s.vehicles[d.kind].timeLeft(uses)
		if math.IsInf(spare, 1) {
			break
		}
	}
	return spare >= 0
}

// closedTooMany reports whether the changes since the last commit gave up a vehicle whose time is needed.
func (s *state) closedTooMany() bool {
	closed, late := 0, 0
	for at, slot := range s.touchedDays.slots {
		if s.days[slot].kind == none {
			closed++
		}
		if s.originalDays[at].kind == none {
			closed--
		}
		late += s.lateCount(&s.days[slot])
	}
	return closed > 0 && late > 0 && !s.timeSuffices(none, none, resources{})
}

// tryTrip updates best if the customer is cheaper on this touched route, which may move to
// another vehicle if its own cannot take the customer.
func (an *annealer) tryTrip(customer int32, slot int, best *placement) {
	r := &an.routes[slot]
	if r.kind == none {
		return
	}
	at, detour := an.shortestDetour(r, customer)
	v, grown, contribution := &an.vehicles[r.kind], r.with(an.Problem, customer, detour), an.contribution(r)
	if v.Rate*detour >= best.increase {
		return
	}
	cheapest := vehicleOption{noVehicle, contribution + best.increase}
	if cost := an.costOn(r.vehicleRef, r, grown); cost < cheapest.penalisedCost && v.Serves[customer] {
		cheapest = vehicleOption{r.vehicleRef, cost}
	}
	if !v.Serves[customer] || an.breaksOn(r.vehicleRef, r, grown) != [limitCount]int{} {
		an.tryVehicles(r, customer, grown, math.Inf(1), &cheapest)
	}
	if cheapest.kind != none {
		*best = placement{slot, at, cheapest.vehicleRef, cheapest.penalisedCost - contribution}
	}
}

// fillFromTrips gives each unused vehicle of a minimum count a trip that a candidate day can spare.
func (s *state) fillFromTrips() {
	for kind := range s.vehicles {
		for range s.vehicles[kind].Min - s.used[kind] {
			best, least := none, math.Inf(1)
			for _, target := range s.candidateDays.slots {
				for _, slot := range s.days[target].firstTrips() {
					r := &s.routes[slot]
					if s.required(r) || r.kind == kind && !s.shares(r) {
						continue
					}
					if increase := s.penalties.penalisedCost(&s.vehicles[kind], r.resources) - s.contribution(r); increase < least && s.admits(r, kind) {
						best, least = slot, increase
					}
				}
			}
			if best == none {
				break
			}
			s.assign(s.touch(best), spareVehicle(kind))
		}
	}
}

func (d *day) firstTrips() []int { return d.trips[:min(len(d.trips), longDay)] }

// repack gives each touched day its cheapest type, and repairs those that break a limit.
func (s *state) repack() {
	for _, slot := range s.touchedDays.slots {
		if len(s.days[slot].trips) <= longDay {
			s.retypeDay(slot)
		}
		s.repairDay(slot)
	}
}

// retypeDay gives a day of several trips its cheapest type.
func (s *state) retypeDay(slot int) {
	d := &s.days[slot]
	if len(d.trips) < 2 || len(s.vehicles) == 1 || s.used[d.kind] <= s.vehicles[d.kind].Min {
		return
	}
	spare := max(0, s.spareCapacity()) - s.vehicles[d.kind].dayCapacity
	best, least := d.kind, s.dayCostAs(d, d.kind)
	for kind := range s.vehicles {
		if kind == d.kind || !s.available(kind) || spare+s.vehicles[kind].dayCapacity < 0 {
			continue
		}
		if cost := s.dayCostAs(d, kind); cost < least && s.admitsDay(d, kind) {
			best, least = kind, cost
		}
	}
	if best != d.kind {
		s.setDayKind(slot, best)
	}
}

// dayCostAs returns the penalised cost of a day and its trips on a vehicle of the given type.
func (s *state) dayCostAs(d *day, kind int) float64 {
	v := &s.vehicles[kind]
	cost := s.penalties.dayCost(v, d.resources)
	for _, trip := range d.trips {
		cost += s.penalties.tripCost(v, s.routes[trip].resources)
	}
	return cost
}

func (s *state) admitsDay(d *day, kind int) bool {
	return len(d.trips) <= s.vehicles[kind].MaxTrips &&
		!slices.ContainsFunc(d.trips, func(trip int) bool { return !s.admits(&s.routes[trip], kind) })
}

// repairDay makes the best move that takes an infeasible trip out of a day: to another vehicle, or in exchange for
// a trip of a candidate day.
func (s *state) repairDay(slot int) {
	mover, partner, to, most := none, none, noVehicle, 0.0
	for _, trip := range s.days[slot].firstTrips() {
		r := &s.routes[trip]
		if s.breaks(r) == [limitCount]int{} {
			continue
		}
		contribution := s.contribution(r)
		if best := s.cheapestVehicle(r, max(0, s.spareCapacity())); contribution-best.penalisedCost > most {
			mover, partner, to, most = trip, none, best.vehicleRef, contribution-best.penalisedCost
		}
		for _, target := range s.candidateDays.slots {
			if target == slot {
				continue
			}
			for _, candidate := range s.days[target].firstTrips() {
				other := &s.routes[candidate]
				if gain := contribution + s.contribution(other) - s.swapCost(r, other); gain > most && s.maySwap(r, other) {
					mover, partner, most = trip, candidate, gain
				}
			}
		}
	}
	switch {
	case partner != none:
		s.swapVehicles(s.touch(mover), s.touch(partner))
	case mover != none:
		s.assign(s.touch(mover), to)
	}
}

// reassignTrip tries one move that changes no trip, only who drives it: a random trip joins another's day, or the
// two swap days, or their days swap vehicles. Most such moves cost nothing and are accepted, which keeps spare
// time and capacity moving about the fleet.
func (an *annealer) reassignTrip(allowance float64) bool {
	a, b := &an.routes[an.routeOf[an.randomCustomer()]], &an.routes[an.routeOf[an.randomCustomer()]]
	dayA, dayB := &an.days[a.day], &an.days[b.day]
	threshold := an.total + allowance
	switch draw := an.rng.below(4); {
	case dayA == dayB:
		return false
	case draw == 0 && an.takesTrip(b.vehicleRef) && !an.required(a):
		if an.costOn(b.vehicleRef, a, a.resources)-an.contribution(a) >= allowance || !an.admits(a, b.kind) {
			return false
		}
		an.assign(an.touch(a.slot), b.vehicleRef)
	case draw == 1 && a.kind != b.kind && len(dayA.trips)+len(dayB.trips) <= longDay:
		before := an.dayCostAs(dayA, a.kind) + an.dayCostAs(dayB, b.kind)
		if an.dayCostAs(dayA, b.kind)+an.dayCostAs(dayB, a.kind)-before >= allowance || !an.swapDayVehicles(a.day, b.day) {
			return false
		}
	case a.kind == b.kind && !an.shares(a) && !an.shares(b):
		return false
	default:
		if an.swapCost(a, b)-an.contribution(a)-an.contribution(b) >= allowance || !an.maySwap(a, b) {
			return false
		}
		an.swapVehicles(an.touch(a.slot), an.touch(b.slot))
	}
	return an.acceptOrUndo(threshold)
}

// swapDayVehicles swaps the vehicles of two days, if their trips allow it.
func (s *state) swapDayVehicles(slotA, slotB int) bool {
	a, b := &s.days[slotA], &s.days[slotB]
	kindA, kindB := a.kind, b.kind
	if !s.admitsDay(a, kindB) || !s.admitsDay(b, kindA) {
		return false
	}
	s.setDayKind(slotA, kindB)
	s.setDayKind(slotB, kindA)
	return true
}
