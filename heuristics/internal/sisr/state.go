package sisr

import "slices"

// none stands for no route, no day and no vehicle type.
const none = -1

// visit is a stop and the distance driven to it from the one before.
type visit struct {
	place int32
	leg   float64
}

// route is a slot for one trip. Its visits end with the depot. An idle slot has no other visit, no vehicle and no
// cost.
type route struct {
	visits []visit
	slot   int
	vehicleRef
	resources
	penalisedCost float64
	room          int64 // the capacity left, or 0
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

// state is a plan under change, with a journal to undo the change. Routes may break the limits in resources.go,
// but never a type's maximum count or number of trips, or a customer's allowed types.
type state struct {
	chain
	routes []route

	// These are as of the last commit.
	position []int32     // by customer, its index on its route
	upTo     []resources // by customer, what its route has used on leaving it
	hops     [][2]hop    // by place and direction
	tails    [][2]tail   // by customer and direction

	touched   slotSet
	originals []route // of the touched slots, in their order

	tripAssignment
}

// reset removes all routes.
func (s *state) reset() {
	s.touched.clear()
	s.routes = s.routes[:0]
	s.resetDays()
	s.restart()
}

// touch saves a route in the journal and returns it. It must precede any change to the route.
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
	s.routes = append(s.routes, route{visits: []visit{{}}, slot: len(s.routes), vehicleRef: noVehicle})
	return len(s.routes) - 1
}

// assign gives a touched route a vehicle, and updates its cost.
func (s *state) assign(r *route, to vehicleRef) {
	if !s.reloading {
		s.recount(r.kind, to.kind)
		r.kind = to.kind
	} else if to != r.vehicleRef {
		if r.day != none {
			s.leave(r)
		}
		if to != noVehicle {
			s.join(r, to)
		}
	}
	s.updateCost(r)
}

// recount notes that a vehicle of one type is used in place of another. Either may be none.
func (c *chain) recount(was, is int) {
	if was != none {
		c.used[was]--
	}
	if is != none {
		c.used[is]++
	}
}

func (s *state) updateCost(r *route) {
	cost := 0.0
	if r.kind != none {
		v := &s.vehicles[r.kind]
		r.room = max(0, v.Capacity-r.load)
		if r.day == none {
			cost = s.penalties.penalisedCost(v, r.resources)
		} else {
			cost = s.penalties.tripCost(v, r.resources)
		}
	}
	s.total += cost - r.penalisedCost
	r.penalisedCost = cost
}

// updateAllCosts also rids total of rounding errors.
func (s *state) updateAllCosts() {
	total := s.prepaid
	for slot := range s.routes {
		s.updateCost(&s.routes[slot])
		total += s.routes[slot].penalisedCost
	}
	for slot := range s.days {
		s.updateDayCost(&s.days[slot])
		total += s.days[slot].penalisedCost
	}
	s.total, s.committed = total, total
}

// recompute sums a touched route's resources afresh, and releases its vehicle if it is empty.
func (s *state) recompute(r *route) {
	var sum resources
	for _, v := range r.visits {
		sum = sum.with(s.Problem, v.place, v.leg)
	}
	if r.day != none {
		s.updateDay(r, sum)
	}
	r.resources = sum
	if len(r.visits) == 1 {
		s.assign(r, noVehicle)
		return
	}
	s.updateCost(r)
}

// insert puts a customer before the visit with index at, and gives the route the vehicle to.
func (s *state) insert(customer int32, slot, at int, to vehicleRef) {
	r := s.touch(slot)
	in, onward := s.Dist(int(r.before(at)), int(customer)), s.Dist(int(customer), int(r.visits[at].place))
	grown := r.with(s.Problem, customer, in+onward-r.visits[at].leg)
	if r.day != none {
		s.updateDay(r, grown)
	}
	r.resources = grown
	r.visits[at].leg = onward
	r.visits = append(r.visits, visit{})
	copy(r.visits[at+1:], r.visits[at:])
	r.visits[at] = visit{customer, in}
	s.routeOf[customer] = int32(slot)
	s.assign(r, to)
}

// cut makes the customers of visits[from:to] of a touched route absent. The caller must then recompute the route.
func (s *state) cut(r *route, from, to int) {
	for _, v := range r.visits[from:to] {
		s.routeOf[v.place] = none
		s.absent = append(s.absent, v.place)
	}
	r.visits[to].leg = s.Dist(int(r.before(from)), int(r.visits[to].place))
	r.visits = append(r.visits[:from], r.visits[to:]...)
}

// rewrite makes a slot visit the given customers. The caller must give it a vehicle unless it is empty.
func (s *state) rewrite(slot int, customers []int32) {
	r := s.touch(slot)
	r.visits = r.visits[:0]
	previous := int32(0)
	for _, customer := range customers {
		r.visits = append(r.visits, visit{customer, s.Dist(int(previous), int(customer))})
		s.routeOf[customer], previous = int32(slot), customer
	}
	r.visits = append(r.visits, visit{0, s.Dist(int(previous), 0)})
	s.recompute(r)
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
		if r.vehicleRef == original.vehicleRef && slices.Equal(r.visits, original.visits) {
			r.resources, r.penalisedCost = original.resources, original.penalisedCost
			continue
		}
		s.recompute(r)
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

// index fills in position, upTo, hops and tails for the customers of a route.
func (s *state) index(r *route) {
	var sum resources
	for at, v := range r.customers() {
		sum = sum.with(s.Problem, v.place, v.leg)
		s.position[v.place], s.upTo[v.place] = int32(at), sum
		hops, tails := &s.hops[v.place], &s.tails[v.place]
		hops[backward], hops[forward] = hop{r.before(at), v.leg}, hop(r.visits[at+1])
		tails[backward], tails[forward] = tail{sum.load, sum.length}, tail{r.load - sum.load + s.Demand[v.place], r.length - sum.length}
	}
}

func (s *state) countBroken(r *route, sign int) {
	if r.kind == none {
		return
	}
	for limit, broken := range s.vehicles[r.kind].breaks(r.resources) {
		if limit != dayLimit || r.day == none { // commitDays counts the days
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
	s.absent, s.total = s.absent[:0], s.committed
}
