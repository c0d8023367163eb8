package sisr

import "slices"

// vehicleRef names the vehicle that drives a route: its type and, where vehicles reload, the index of its day.
// Elsewhere day is none. As the target of a move, a vehicleRef without a day means a spare vehicle of that type.
type vehicleRef struct{ kind, day int }

// noVehicle is the vehicle of an idle route.
var noVehicle = vehicleRef{none, none}

func spareVehicle(kind int) vehicleRef { return vehicleRef{kind, none} }

// day is a slot for a vehicle that may reload. An idle one has no trips, no type and no cost.
type day struct {
	kind  int
	trips []int // slots of routes; their order does not matter
	resources
	// penalisedCost is the fixed cost plus the penalty for overtime. The routes pay the rest.
	penalisedCost float64
}

func (d *day) copyFrom(other *day) {
	storage := d.trips[:0]
	*d = *other
	d.trips = storage
	d.trips = append(d.trips, other.trips...)
}

// tripAssignment is the part of a state that groups routes into days. It is empty unless vehicles reload.
type tripAssignment struct {
	days      []day // with room for as many as there can be, so that pointers to them last
	tripCount int

	touchedDays  slotSet
	originalDays []day   // of the touched days, in their order
	unpooledDays slotSet // the days that changed since they last went to the pool
	// candidateDays are those that a step considers for a trip: the touched days and a sample of the others.
	candidateDays slotSet
}

func (o *tripAssignment) resetDays() {
	o.days, o.tripCount = o.days[:0], 0
	o.touchedDays.clear()
	o.unpooledDays.clear()
	o.candidateDays.clear()
}

// touchDay saves a day in the journal and returns it. It must precede any change to the day.
func (o *tripAssignment) touchDay(slot int) *day {
	d := &o.days[slot]
	if !o.touchedDays.has[slot] {
		at := len(o.touchedDays.slots)
		if at == len(o.originalDays) {
			o.originalDays = append(o.originalDays, day{})
		}
		o.originalDays[at].copyFrom(d)
		o.touchedDays.add(slot)
		o.candidateDays.add(slot)
	}
	return d
}

// idleDay finds or makes a slot for a new vehicle.
func (o *tripAssignment) idleDay() int {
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
func (o *tripAssignment) shares(r *route) bool { return r.day != none && len(o.days[r.day].trips) > 1 }

// leave takes a route out of its day. The vehicle is released with its last trip.
func (s *state) leave(r *route) {
	d := s.touchDay(r.day)
	at := slices.Index(d.trips, r.slot)
	d.trips, d.resources = slices.Delete(d.trips, at, at+1), d.minus(r.resources)
	if len(d.trips) == 0 {
		s.used[d.kind]--
		d.kind, d.resources = none, resources{}
	}
	r.vehicleRef = noVehicle
	s.tripCount--
	s.updateDayCost(d)
}

// join adds a route to a day. One that has just lost its last trip gets its vehicle back.
func (s *state) join(r *route, to vehicleRef) {
	if to.day == none {
		to.day = s.idleDay()
	}
	d := s.touchDay(to.day)
	if d.kind == none {
		d.kind = to.kind
		s.used[d.kind]++
	}
	d.trips, d.resources = append(d.trips, r.slot), d.plus(r.resources)
	r.vehicleRef = to
	s.tripCount++
	s.updateDayCost(d)
}

// updateDay changes the sums of a route's day for the route's new resources. The route must still have its old
// ones.
func (s *state) updateDay(r *route, uses resources) {
	d := s.touchDay(r.day)
	d.resources = d.plus(uses.minus(r.resources))
	s.updateDayCost(d)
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
		s.updateCost(r)
	}
	s.updateDayCost(d)
}

func (s *state) updateDayCost(d *day) {
	cost := 0.0
	if d.kind != none {
		cost = s.penalties.dayCost(&s.vehicles[d.kind], d.resources)
	}
	s.total += cost - d.penalisedCost
	d.penalisedCost = cost
}

// lateCount is 1 for a day that is past its limits, and else 0.
func (s *state) lateCount(d *day) int {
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
		s.updateDayCost(d)
		s.broken[dayLimit] += s.lateCount(d) - s.lateCount(original)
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
