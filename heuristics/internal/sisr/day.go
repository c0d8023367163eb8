package sisr

import "slices"

// berth is the vehicle that drives a route. Where vehicles reload, day indexes the state's days;
// elsewhere it is none. As a place to go to, a berth without a day stands for a spare vehicle.
type berth struct{ kind, day int }

// nowhere is the berth of an idle route.
var nowhere = berth{none, none}

func spareVehicle(kind int) berth { return berth{kind, none} }

// day is a slot for a vehicle that may reload. An idle one has no trips, no type and no price.
type day struct {
	kind  int
	trips []int // slots of routes; their order does not matter
	resources
	// price is the fixed cost and the penalty for overtime. The routes pay the rest.
	price float64
}

func (d *day) copyFrom(other *day) {
	storage := d.trips[:0]
	*d = *other
	d.trips = storage
	d.trips = append(d.trips, other.trips...)
}

// roster is the part of a state that groups routes into days. It is empty unless vehicles reload.
type roster struct {
	days      []day // with room for as many as there can be, so that pointers to them last
	tripCount int

	touchedDays  slotSet
	originalDays []day   // of the touched days, in their order
	unpooledDays slotSet // the days that changed since they last went to the pool
	// hosts are the days that a step considers for a trip: the touched ones and a sample.
	hosts slotSet
}

func (o *roster) resetDays() {
	o.days, o.tripCount = o.days[:0], 0
	o.touchedDays.clear()
	o.unpooledDays.clear()
	o.hosts.clear()
}

// touchDay journals a day, and must precede any change to it.
func (o *roster) touchDay(slot int) *day {
	d := &o.days[slot]
	if !o.touchedDays.has[slot] {
		at := len(o.touchedDays.slots)
		if at == len(o.originalDays) {
			o.originalDays = append(o.originalDays, day{})
		}
		o.originalDays[at].copyFrom(d)
		o.touchedDays.add(slot)
		o.hosts.add(slot)
	}
	return d
}

// idleDay finds or makes a slot for a new vehicle.
func (o *roster) idleDay() int {
	for _, slot := range o.touchedDays.slots {
		if o.days[slot].kind == none {
			return slot
		}
	}
	for slot := len(o.days) - 1; slot >= 0; slot-- {
		if o.days[slot].kind == none {
			return slot
		}
	}
	o.days = append(o.days, day{kind: none})
	return len(o.days) - 1
}

// shares reports whether a route's vehicle has other trips.
func (o *roster) shares(r *route) bool { return r.day != none && len(o.days[r.day].trips) > 1 }

// leave takes a route out of its day. The vehicle is released with its last trip.
func (s *state) leave(r *route) {
	d := s.touchDay(r.day)
	at := slices.Index(d.trips, r.slot)
	d.trips, d.resources = slices.Delete(d.trips, at, at+1), d.minus(r.resources)
	if len(d.trips) == 0 {
		s.used[d.kind]--
		d.kind, d.resources = none, resources{}
	}
	r.berth = nowhere
	s.tripCount--
	s.repriceDay(d)
}

// join adds a route to a day. One that has just lost its last trip gets its vehicle back.
func (s *state) join(r *route, to berth) {
	if to.day == none {
		to.day = s.idleDay()
	}
	d := s.touchDay(to.day)
	if d.kind == none {
		d.kind = to.kind
		s.used[d.kind]++
	}
	d.trips, d.resources = append(d.trips, r.slot), d.plus(r.resources)
	r.berth = to
	s.tripCount++
	s.repriceDay(d)
}

// book tells a route's day that the route is about to use other resources.
func (s *state) book(r *route, uses resources) {
	d := s.touchDay(r.day)
	d.resources = d.plus(uses.minus(r.resources))
	s.repriceDay(d)
}

// setDayKind gives a day and all its trips another type.
func (s *state) setDayKind(slot, kind int) {
	d := s.touchDay(slot)
	s.used[d.kind]--
	s.used[kind]++
	d.kind = kind
	for _, trip := range d.trips {
		r := s.touch(trip)
		r.kind = kind
		s.reprice(r)
	}
	s.repriceDay(d)
}

func (s *state) repriceDay(d *day) {
	price := 0.0
	if d.kind != none {
		price = s.weights.dayPrice(&s.vehicles[d.kind], d.resources)
	}
	s.total += price - d.price
	d.price = price
}

// late is 1 for a day that is past its limits, and else 0.
func (s *state) late(d *day) int {
	if d.kind == none {
		return 0
	}
	return s.vehicles[d.kind].breaks(d.resources)[dayLimit]
}

// commitDays follows the commit of the routes, from which it sums the touched days afresh.
func (s *state) commitDays() {
	for at, slot := range s.touchedDays.slots {
		d, original := &s.days[slot], &s.originalDays[at]
		d.resources = resources{}
		for _, trip := range d.trips {
			d.resources = d.plus(s.routes[trip].resources)
		}
		s.repriceDay(d)
		s.broken[dayLimit] += s.late(d) - s.late(original)
		if d.kind != original.kind || d.resources != original.resources {
			s.unpooledDays.add(slot)
		}
	}
	s.touchedDays.clear()
}

func (s *state) undoDays() {
	for at, slot := range s.touchedDays.slots {
		d, original := &s.days[slot], &s.originalDays[at]
		s.recount(d.kind, original.kind)
		s.tripCount += len(original.trips) - len(d.trips)
		*d, *original = *original, *d
	}
	s.touchedDays.clear()
}
