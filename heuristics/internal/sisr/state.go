package sisr

import (
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// none stands for no route, no day and no vehicle type.
const none = -1

// visit is a stop and the distance driven to it from the one before.
type visit struct {
	place int32
	leg   float64
}

// route is a slot for one trip. Its visits end with the depot; an idle slot has no other
// visit, no berth and no price.
type route struct {
	visits []visit
	slot   int
	berth
	resources
	price float64
	room  int64 // the capacity left, or 0
}

func (r *route) customers() []visit { return r.visits[:len(r.visits)-1] }

func (r *route) copyFrom(other *route) {
	storage := r.visits[:0]
	*r = *other
	r.visits = storage
	r.visits = append(r.visits, other.visits...)
}

// indexOf finds a customer that is on the route.
func (r *route) indexOf(customer int32) int {
	at := 0
	for r.visits[at].place != customer {
		at++
	}
	return at
}

// before is the place from which visit at is reached.
func (r *route) before(at int) int32 {
	if at == 0 {
		return 0
	}
	return r.visits[at-1].place
}

func (r *route) appendStops(stops []int) []int {
	for _, v := range r.customers() {
		stops = append(stops, int(v.place))
	}
	return stops
}

// slotSet is a set of slots that is listed and emptied in time linear in its size.
type slotSet struct {
	slots []int
	has   []bool
}

func (s *slotSet) add(slot int) {
	if !s.has[slot] {
		s.has[slot] = true
		s.slots = append(s.slots, slot)
	}
}

func (s *slotSet) clear() {
	for _, slot := range s.slots {
		s.has[slot] = false
	}
	s.slots = s.slots[:0]
}

// state is a plan under change, with a journal to take the change back. Routes may break the
// limits in resources.go, but never a type's most vehicles or trips, or a customer's allowed types.
type state struct {
	*problem.Problem
	regime
	weights penalties

	routes  []route
	routeOf []int32 // by place; none for a customer that is out
	out     []int32 // the customers on no route
	used    []int   // by type
	total   float64 // the sum of the prices of routes and days, and what is prepaid

	// These are as of the last commit.
	broken   [limitCount]int // how many routes or days are past each limit
	position []int32         // by customer, its index on its route
	upTo     []resources     // by customer, what its route has used on leaving it

	touched   slotSet
	originals []route // of the touched slots, in their order
	committed float64 // total at the last commit

	roster
}

// reset takes every customer out.
func (s *state) reset() {
	s.touched.clear()
	s.routes, s.out = s.routes[:0], s.out[:0]
	for place := range s.routeOf {
		s.routeOf[place] = none
	}
	clear(s.used)
	s.resetDays()
	s.total, s.committed, s.broken = s.prepaid, s.prepaid, [limitCount]int{}
}

// touch journals a route, and must precede any change to it.
func (s *state) touch(slot int) *route {
	r := &s.routes[slot]
	if !s.touched.has[slot] {
		at := len(s.touched.slots)
		if at == len(s.originals) {
			s.originals = append(s.originals, route{})
		}
		s.originals[at].copyFrom(r)
		s.touched.add(slot)
	}
	return r
}

// idleSlot finds or makes a slot for a new route. Pointers to routes do not survive it.
func (s *state) idleSlot() int {
	for _, slot := range s.touched.slots {
		if s.routes[slot].kind == none {
			return slot
		}
	}
	for slot := len(s.routes) - 1; slot >= 0; slot-- {
		if s.routes[slot].kind == none {
			return slot
		}
	}
	s.routes = append(s.routes, route{visits: []visit{{}}, slot: len(s.routes), berth: nowhere})
	return len(s.routes) - 1
}

// assign gives a touched route a berth, and prices it.
func (s *state) assign(r *route, to berth) {
	if !s.reloading {
		s.recount(r.kind, to.kind)
		r.kind = to.kind
	} else if to != r.berth {
		if r.day != none {
			s.leave(r)
		}
		if to != nowhere {
			s.join(r, to)
		}
	}
	s.reprice(r)
}

// recount notes that a vehicle of one type is used in place of another. Either may be none.
func (s *state) recount(was, is int) {
	if was != none {
		s.used[was]--
	}
	if is != none {
		s.used[is]++
	}
}

func (s *state) reprice(r *route) {
	price := 0.0
	if r.kind != none {
		v := &s.vehicles[r.kind]
		if r.room = max(0, v.Capacity-r.load); r.day == none {
			price = s.weights.price(v, r.resources)
		} else {
			price = s.weights.tripPrice(v, r.resources)
		}
	}
	s.total += price - r.price
	r.price = price
}

// repriceAll follows a change of the weights. It also rids total of rounding errors.
func (s *state) repriceAll() {
	total := s.prepaid
	for slot := range s.routes {
		s.reprice(&s.routes[slot])
		total += s.routes[slot].price
	}
	for slot := range s.days {
		s.repriceDay(&s.days[slot])
		total += s.days[slot].price
	}
	s.total, s.committed = total, total
}

// tally sums a touched route's resources afresh, and releases its berth if it is empty.
func (s *state) tally(r *route) {
	var sum resources
	for _, v := range r.visits {
		sum = sum.with(s.Problem, v.place, v.leg)
	}
	if r.day != none {
		s.book(r, sum)
	}
	if r.resources = sum; len(r.visits) == 1 {
		s.assign(r, nowhere)
		return
	}
	s.reprice(r)
}

// insert puts a customer before visit at of a route, which then has the given berth.
func (s *state) insert(customer int32, slot, at int, to berth) {
	r := s.touch(slot)
	in, onward := s.Dist(int(r.before(at)), int(customer)), s.Dist(int(customer), int(r.visits[at].place))
	grown := r.with(s.Problem, customer, in+onward-r.visits[at].leg)
	if r.day != none {
		s.book(r, grown)
	}
	r.resources = grown
	r.visits[at].leg = onward
	r.visits = append(r.visits, visit{})
	copy(r.visits[at+1:], r.visits[at:])
	r.visits[at] = visit{customer, in}
	s.routeOf[customer] = int32(slot)
	s.assign(r, to)
}

// cut takes visits from to to−1 out of a touched route, which must be tallied afterwards.
func (s *state) cut(r *route, from, to int) {
	for _, v := range r.visits[from:to] {
		s.routeOf[v.place] = none
		s.out = append(s.out, v.place)
	}
	r.visits[to].leg = s.Dist(int(r.before(from)), int(r.visits[to].place))
	r.visits = append(r.visits[:from], r.visits[to:]...)
}

// rewrite makes a slot visit the given customers. A route that is not empty needs a berth.
func (s *state) rewrite(slot int, customers []int32) {
	r := s.touch(slot)
	r.visits = r.visits[:0]
	previous := int32(0)
	for _, customer := range customers {
		r.visits = append(r.visits, visit{customer, s.Dist(int(previous), int(customer))})
		s.routeOf[customer], previous = int32(slot), customer
	}
	r.visits = append(r.visits, visit{0, s.Dist(int(previous), 0)})
	s.tally(r)
}

// admits reports whether all customers of a route allow a type. Capacity is left to the penalty.
func (s *state) admits(r *route, kind int) bool {
	v := &s.vehicles[kind]
	return !v.barred || !slices.ContainsFunc(r.visits, func(stop visit) bool { return !v.Serves[stop.place] })
}

// commit keeps the changes, and adds the slots of the routes that differ to each set.
func (s *state) commit(changed ...*slotSet) {
	for at, slot := range s.touched.slots {
		r, original := &s.routes[slot], &s.originals[at]
		if r.berth == original.berth && slices.Equal(r.visits, original.visits) {
			r.resources, r.price = original.resources, original.price
			continue
		}
		s.tally(r)
		s.index(r)
		s.countBroken(original, -1)
		s.countBroken(r, +1)
		for _, set := range changed {
			set.add(slot)
		}
	}
	s.touched.clear()
	s.commitDays()
	s.committed = s.total
}

func (s *state) index(r *route) {
	var sum resources
	for at, v := range r.customers() {
		sum = sum.with(s.Problem, v.place, v.leg)
		s.position[v.place], s.upTo[v.place] = int32(at), sum
	}
}

func (s *state) countBroken(r *route, sign int) {
	if r.kind == none {
		return
	}
	for limit, broken := range s.vehicles[r.kind].breaks(r.resources) {
		if limit != dayLimit || r.day == none { // a day counts itself
			s.broken[limit] += sign * broken
		}
	}
}

// undo goes back to the last commit.
func (s *state) undo() {
	for at, slot := range s.touched.slots {
		r, original := &s.routes[slot], &s.originals[at]
		if !s.reloading {
			s.recount(r.kind, original.kind)
		}
		*r, *original = *original, *r
		for _, v := range r.customers() {
			s.routeOf[v.place] = int32(slot)
		}
	}
	s.touched.clear()
	s.undoDays()
	s.out, s.total = s.out[:0], s.committed
}
