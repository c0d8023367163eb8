package sisr

import (
	"math"
	"slices"
)

// This file packs trips into days. Nothing in it is used unless vehicles reload.

const (
	// hostCount is how many days a step considers for a trip, beside those that it touches.
	hostCount = 12
	// longDay is the most trips of a day that a step handles all at once.
	longDay = 12
)

// pickHosts draws the hosts of a step. Where a trip goes does not depend on which vehicle drives
// it, so any day is as good a host as a nearby one.
func (w *walk) pickHosts() {
	w.hosts.clear()
	slot := w.rng.below(len(w.days))
	for range len(w.days) {
		if slot++; slot == len(w.days) {
			slot = 0
		}
		if w.days[slot].kind == none {
			continue
		}
		if w.hosts.add(slot); len(w.hosts.slots) == hostCount {
			return
		}
	}
}

// vacant reports whether a berth can take one more route.
func (s *state) vacant(b berth) bool {
	if b.day == none {
		return s.available(b.kind)
	}
	return len(s.days[b.day].trips) < s.vehicles[b.kind].MaxTrips
}

// tryHosts updates best if a route, with a further customer or the depot for none, is cheaper as
// one more trip of another day.
func (s *state) tryHosts(r *route, customer int32, uses resources, best *bid) {
	closes := r.day != none && !s.shares(r)
	for _, slot := range s.hosts.slots {
		d := &s.days[slot]
		if d.kind == none || slot == r.day {
			continue
		}
		v := &s.vehicles[d.kind]
		if len(d.trips) >= v.MaxTrips || !v.Serves[customer] {
			continue
		}
		price := s.weights.furtherTrip(v, d.resources, uses)
		if price < best.price && s.admits(r, d.kind) && (!closes || s.timeSuffices(r.day, slot, uses)) {
			*best = bid{berth{d.kind, slot}, price}
		}
	}
}

// timeSuffices reports whether the days, taken together, are long enough for their trips,
// once one is closed and another has gained a trip. Either may be none. A vehicle is given up
// only then, or a low penalty on overtime would keep being traded for its fixed cost.
func (s *state) timeSuffices(closed, host int, trip resources) bool {
	spare := 0.0
	for slot := range s.days {
		d := &s.days[slot]
		if d.kind == none || slot == closed {
			continue
		}
		uses := d.resources
		if slot == host {
			uses = uses.plus(trip)
		}
		if spare += s.vehicles[d.kind].timeLeft(uses); math.IsInf(spare, 1) {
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
		late += s.late(&s.days[slot])
	}
	return closed > 0 && late > 0 && !s.timeSuffices(none, none, resources{})
}

// tryTrip updates best if the customer is cheaper on this touched route, which may move to
// another vehicle if its own cannot take the customer.
func (w *walk) tryTrip(customer int32, slot int, best *placement) {
	r := &w.routes[slot]
	if r.kind == none {
		return
	}
	at, detour := w.shortestDetour(r, customer)
	v, grown, worth := &w.vehicles[r.kind], r.with(w.Problem, customer, detour), w.worth(r)
	if v.Rate*detour >= best.increase {
		return
	}
	cheapest := bid{nowhere, worth + best.increase}
	if price := w.priceAt(r.berth, r, grown); price < cheapest.price && v.Serves[customer] {
		cheapest = bid{r.berth, price}
	}
	if !v.Serves[customer] || w.breaksAt(r.berth, r, grown) != [limitCount]int{} {
		w.tryBerths(r, customer, grown, math.Inf(1), &cheapest)
	}
	if cheapest.kind != none {
		*best = placement{slot, at, cheapest.berth, cheapest.price - worth}
	}
}

// staff gives each vehicle that must be used, and is not, a trip that a host can spare.
func (s *state) staff() {
	for kind := range s.vehicles {
		for range s.vehicles[kind].Min - s.used[kind] {
			best, least := none, math.Inf(1)
			for _, host := range s.hosts.slots {
				for _, slot := range s.days[host].firstTrips() {
					r := &s.routes[slot]
					if s.required(r) || r.kind == kind && !s.shares(r) {
						continue
					}
					if increase := s.weights.price(&s.vehicles[kind], r.resources) - s.worth(r); increase < least && s.admits(r, kind) {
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

// repack gives each touched day its cheapest type, and relieves those that break a limit.
func (s *state) repack() {
	for _, slot := range s.touchedDays.slots {
		if len(s.days[slot].trips) <= longDay {
			s.retypeDay(slot)
		}
		s.relieve(slot)
	}
}

// retypeDay gives a day of several trips its cheapest type.
func (s *state) retypeDay(slot int) {
	d := &s.days[slot]
	if len(d.trips) < 2 || len(s.vehicles) == 1 || s.used[d.kind] <= s.vehicles[d.kind].Min {
		return
	}
	spare := max(0, s.spareCapacity()) - s.vehicles[d.kind].dayCapacity
	best, least := d.kind, s.wholePrice(d, d.kind)
	for kind := range s.vehicles {
		if kind == d.kind || !s.available(kind) || spare+s.vehicles[kind].dayCapacity < 0 {
			continue
		}
		if price := s.wholePrice(d, kind); price < least && s.admitsDay(d, kind) {
			best, least = kind, price
		}
	}
	if best != d.kind {
		s.setDayKind(slot, best)
	}
}

// wholePrice is the price of a day and its trips on a vehicle of some type.
func (s *state) wholePrice(d *day, kind int) float64 {
	v := &s.vehicles[kind]
	price := s.weights.dayPrice(v, d.resources)
	for _, trip := range d.trips {
		price += s.weights.tripPrice(v, s.routes[trip].resources)
	}
	return price
}

func (s *state) admitsDay(d *day, kind int) bool {
	return len(d.trips) <= s.vehicles[kind].MaxTrips &&
		!slices.ContainsFunc(d.trips, func(trip int) bool { return !s.admits(&s.routes[trip], kind) })
}

// relieve makes the best of the changes that take a trip which breaks a limit out of a day: a
// move to another vehicle, or a trade with a trip of a host.
func (s *state) relieve(slot int) {
	mover, partner, to, most := none, none, nowhere, 0.0
	for _, trip := range s.days[slot].firstTrips() {
		r := &s.routes[trip]
		if s.breaks(r) == [limitCount]int{} {
			continue
		}
		worth := s.worth(r)
		if best := s.cheapestBerth(r, max(0, s.spareCapacity())); worth-best.price > most {
			mover, partner, to, most = trip, none, best.berth, worth-best.price
		}
		for _, host := range s.hosts.slots {
			if host == slot {
				continue
			}
			for _, candidate := range s.days[host].firstTrips() {
				other := &s.routes[candidate]
				if gain := worth + s.worth(other) - s.tradePrice(r, other); gain > most && s.mayTrade(r, other) {
					mover, partner, most = trip, candidate, gain
				}
			}
		}
	}
	switch {
	case partner != none:
		s.trade(s.touch(mover), s.touch(partner))
	case mover != none:
		s.assign(s.touch(mover), to)
	}
}

// reshuffle is a nudge that changes no trip, only who drives it: a random trip joins another's
// day, or the two trade places, or their days trade vehicles. Most such changes cost nothing,
// and so the free time and room keep moving about the fleet.
func (w *walk) reshuffle(allowance float64) bool {
	a, b := &w.routes[w.routeOf[w.randomCustomer()]], &w.routes[w.routeOf[w.randomCustomer()]]
	dayA, dayB := &w.days[a.day], &w.days[b.day]
	threshold := w.total + allowance
	switch draw := w.rng.below(4); {
	case dayA == dayB:
		return false
	case draw == 0 && w.vacant(b.berth) && !w.required(a):
		if w.priceAt(b.berth, a, a.resources)-w.worth(a) >= allowance || !w.admits(a, b.kind) {
			return false
		}
		w.assign(w.touch(a.slot), b.berth)
	case draw == 1 && a.kind != b.kind && len(dayA.trips)+len(dayB.trips) <= longDay:
		before := w.wholePrice(dayA, a.kind) + w.wholePrice(dayB, b.kind)
		if w.wholePrice(dayA, b.kind)+w.wholePrice(dayB, a.kind)-before >= allowance || !w.tradeDays(a.day, b.day) {
			return false
		}
	case a.kind == b.kind && !w.shares(a) && !w.shares(b):
		return false
	default:
		if w.tradePrice(a, b)-w.worth(a)-w.worth(b) >= allowance || !w.mayTrade(a, b) {
			return false
		}
		w.trade(w.touch(a.slot), w.touch(b.slot))
	}
	return w.settle(threshold)
}

// tradeDays swaps the vehicles of two days, if their trips allow it.
func (s *state) tradeDays(slotA, slotB int) bool {
	a, b := &s.days[slotA], &s.days[slotB]
	kindA, kindB := a.kind, b.kind
	if !s.admitsDay(a, kindB) || !s.admitsDay(b, kindA) {
		return false
	}
	s.setDayKind(slotA, kindB)
	s.setDayKind(slotB, kindA)
	return true
}
