package sisr

import (
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// tour is a slot for one vehicle's day, in the order driven. An idle slot has no type, no nodes and no cost.
type tour struct {
	kind int
	// nodes runs from the start to the end. Between those, a node that is no customer is a reload.
	nodes         []int32
	calls         []call // by index in nodes
	penalisedCost float64
	// A problem with a cargo has peaks for the leg into each node and each kind of load, and the day's overload.
	peaks    []peaks
	overload float64
	// service is the time spent at its customers, where that is paid for.
	service float64
}

// call has the arc into a node, the stretch from the day's start to the node, and that from the node to the day's end.
type call struct {
	leg        arc
	head, tail stretch
}

// stops returns the customers and reloads of a tour that is in use.
func (t *tour) stops() []int32 { return t.nodes[1 : len(t.nodes)-1] }

func (t *tour) whole() *stretch { return &t.calls[len(t.calls)-1].head }

func (t *tour) customerCount() int { return len(t.nodes) - 2 - t.whole().reloads }

// timedState is a plan under change, with a journal to undo the change. Tours may break the limits in
// timed_segment.go, but never a type's maximum count or number of trips, or a customer's allowed types.
type timedState struct {
	chain
	choices
	fleet []timedVehicle
	// customers has the stretch of each.
	customers []stretch

	tours    []tour
	position []int32 // by customer, its index in nodes at the last commit, or none if it was left out

	touched   slotSet
	originals []tour // of the touched slots, in their order
	// unrecorded and unpooled have the tours that changed since the last record, and since they went to the pool.
	unrecorded, unpooled slotSet

	tidied []int32 // scratch space
}

func (s *timedState) isCustomer(node int32) bool { return uint(node-1) < uint(s.N) }

// touch saves a tour in the journal and returns it. It must precede any change to the tour.
func (s *timedState) touch(slot int) *tour {
	t := &s.tours[slot]
	if !s.touched.has[slot] {
		at := len(s.touched.slots)
		if at == len(s.originals) {
			s.originals = append(s.originals, tour{})
		}
		saved := &s.originals[at]
		saved.kind, saved.penalisedCost = t.kind, t.penalisedCost
		if s.costsMore {
			saved.peaks, saved.overload, saved.service = append(saved.peaks[:0], t.peaks...), t.overload, t.service
		}
		saved.nodes, saved.calls = append(saved.nodes[:0], t.nodes...), append(saved.calls[:0], t.calls...)
		s.touched.add(slot)
	}
	return t
}

// idleSlot finds or makes a slot for a new tour. Pointers to tours do not survive it.
func (s *timedState) idleSlot() int {
	for slot := len(s.tours) - 1; slot >= 0; slot-- {
		if s.tours[slot].kind == none {
			return slot
		}
	}
	s.tours = append(s.tours, tour{kind: none})
	return len(s.tours) - 1
}

// release makes a slot idle. The caller must see to its customers.
func (s *timedState) release(slot int) {
	t := s.touch(slot)
	s.recount(t.kind, none)
	s.total -= t.penalisedCost
	t.kind, t.nodes, t.calls, t.penalisedCost = none, t.nodes[:0], t.calls[:0], 0
}

// rewrite makes a slot a day of a type, with any stops. Customers that do not allow the type become absent. Reloads
// are dropped if they begin an empty trip or one too many. With no customer left, the slot becomes idle.
func (s *timedState) rewrite(slot, kind int, stops []int32) {
	v, tidied, trips, reload := &s.fleet[kind], s.tidied[:0], 1, false
	for _, stop := range stops {
		switch {
		case !s.isCustomer(stop):
			reload = len(tidied) > 0 && trips < v.MaxTrips
		case !v.Serves[stop]:
			s.makeAbsent(stop)
		case reload:
			tidied, trips, reload = append(tidied, v.startNode, stop), trips+1, false
		default:
			tidied = append(tidied, stop)
		}
	}
	s.tidied = tidied
	if s.release(slot); len(tidied) == 0 {
		return
	}
	t := &s.tours[slot]
	t.nodes, t.calls = append(t.nodes, v.startNode, v.endNode), append(t.calls, call{head: v.start}, call{tail: v.end})
	s.replace(slot, kind, 1, 1, tidied)
}

// replace puts stops in the place of nodes[from:to] of a tour, and gives it a type of the same class. The result must
// be a day that rewrite would leave as it is. The stops must not share the tour's memory.
func (s *timedState) replace(slot, kind, from, to int, stops []int32) {
	t, v, next := s.touch(slot), &s.fleet[kind], from+len(stops)
	size := len(t.nodes) + next - to
	nodes, calls := slices.Grow(t.nodes, len(stops))[:size], slices.Grow(t.calls, len(stops))[:size]
	copy(nodes[next:], t.nodes[to:])
	copy(calls[next:], t.calls[to:])
	for i, stop := range stops {
		if nodes[from+i] = stop; s.isCustomer(stop) {
			s.routeOf[stop] = int32(slot)
		}
	}
	for at := from; at <= next; at++ {
		calls[at].leg = v.arc(nodes[at-1], nodes[at])
	}
	for at := from; at < size-1; at++ {
		if here, before := &calls[at], &calls[at-1].head; s.isCustomer(nodes[at]) {
			here.head.join(before, here.leg, &s.customers[nodes[at]])
		} else {
			here.head.join(before, here.leg, &v.reload)
			v.closeTrip(&here.head)
		}
	}
	calls[size-1].head.join(&calls[size-2].head, calls[size-1].leg, &v.end)
	for at := next - 1; at > 0; at-- {
		if tail, after := &calls[at].tail, &calls[at+1]; s.isCustomer(nodes[at]) {
			tail.join(&s.customers[nodes[at]], after.leg, &after.tail)
		} else {
			tail.join(&v.reload, after.leg, &after.tail)
			v.closeTrip(tail)
		}
	}
	s.recount(t.kind, kind)
	t.kind, t.nodes, t.calls = kind, nodes, calls
	if s.costsMore {
		if s.cargo != nil {
			s.weigh(t)
		}
		t.service = 0
		for _, stop := range t.stops() {
			if s.isCustomer(stop) {
				t.service += s.Service[stop]
			}
		}
	}
	s.updateCost(t)
}

// link sets day to a head that ends at the node last, then some stops, then a tail that begins at the node next.
func (s *timedState) link(v *timedVehicle, day, head *stretch, last int32, stops []int32, next int32, tail *stretch) {
	for _, stop := range stops {
		if s.isCustomer(stop) {
			day.join(head, v.arc(last, stop), &s.customers[stop])
		} else {
			stop = v.startNode
			day.join(head, v.arc(last, stop), &v.reload)
			v.closeTrip(day)
		}
		head, last = day, stop
	}
	day.join(head, v.arc(last, next), tail)
}

// preview sets day to what a tour would be with stops in the place of nodes[from:to].
func (s *timedState) preview(day *stretch, t *tour, from, to int, stops []int32) {
	s.link(&s.fleet[t.kind], day, &t.calls[from-1].head, t.nodes[from-1], stops, t.nodes[to], &t.calls[to].tail)
}

// costWith returns what a tour would cost with stops in the place of nodes[from:to].
func (s *timedState) costWith(t *tour, from, to int, stops []int32) float64 {
	var day stretch
	s.preview(&day, t, from, to, stops)
	v := &s.fleet[t.kind]
	cost := v.cost(&day, &s.penalties)
	if s.cargo != nil {
		cost += s.overloadCost(s.overloadOf(v, t.nodes[:from], stops, t.nodes[to:]))
	}
	return cost
}

func (s *timedState) makeAbsent(stops ...int32) {
	for _, stop := range stops {
		if s.isCustomer(stop) {
			s.routeOf[stop], s.absent = none, append(s.absent, stop)
		}
	}
}

func (s *timedState) updateCost(t *tour) {
	cost := s.fleet[t.kind].cost(t.whole(), &s.penalties) + s.overloadCost(t.overload)
	s.total += cost - t.penalisedCost
	t.penalisedCost = cost
}

// updateAllCosts also rids total of rounding errors.
func (s *timedState) updateAllCosts() {
	s.forgone = 0
	for customer, out := range s.leftOut {
		if out {
			s.forgone += s.Penalty[customer]
		}
	}
	s.committedForgone = s.forgone
	total := s.prepaid + s.forgone
	for slot := range s.tours {
		if t := &s.tours[slot]; t.kind != none {
			s.updateCost(t)
			total += t.penalisedCost
		}
	}
	s.total, s.committed = total, total
}

// breaks says for each limit whether a tour is past it, as 0 or 1.
func (s *timedState) breaks(t *tour) (broken [limitCount]int) {
	if t.kind == none {
		return broken
	}
	load, time := s.fleet[t.kind].excess(t.whole())
	if load > 0 || t.overload > 0 {
		broken[loadLimit] = 1
	}
	if time > 0 {
		broken[dayLimit] = 1
	}
	return broken
}

// commit keeps the changes.
func (s *timedState) commit() {
	s.total = s.committed + (s.forgone - s.committedForgone) // the sums on the way may have held huge penalties, and lost digits
	s.commitChoices()
	for at, slot := range s.touched.slots {
		t, original := &s.tours[slot], &s.originals[at]
		if t.kind == original.kind && slices.Equal(t.nodes, original.nodes) {
			continue
		}
		s.total += t.penalisedCost - original.penalisedCost
		for at, node := range t.nodes {
			if s.isCustomer(node) {
				s.position[node] = int32(at)
			}
		}
		is, was := s.breaks(t), s.breaks(original)
		for limit := range s.broken {
			s.broken[limit] += is[limit] - was[limit]
		}
		s.unrecorded.add(slot)
		s.unpooled.add(slot)
	}
	s.touched.clear()
	s.violations = s.fleetViolations()
	if s.total < s.committed/2 { // a huge penalty is gone
		s.updateAllCosts()
	}
	s.committed = s.total
}

// undo goes back to the last commit.
func (s *timedState) undo() {
	for at, slot := range s.touched.slots {
		t, original := &s.tours[slot], &s.originals[at]
		s.recount(t.kind, original.kind)
		*t, *original = *original, *t
		for _, node := range t.nodes {
			if s.isCustomer(node) {
				s.routeOf[node] = int32(slot)
			}
		}
	}
	s.touched.clear()
	s.undoChoices()
	s.absent, s.total = s.absent[:0], s.committed
}

// export returns a slot as a route, which has no stops if it is idle. It uses the memory of storage.
func (s *timedState) export(slot int, storage []int) problem.Route {
	t := &s.tours[slot]
	route := problem.Route{Type: t.kind, Stops: storage[:0]}
	for at := 1; at < len(t.nodes)-1; at++ {
		stop := problem.Reload
		if s.isCustomer(t.nodes[at]) {
			stop = int(t.nodes[at])
		}
		route.Stops = append(route.Stops, stop)
	}
	return route
}
