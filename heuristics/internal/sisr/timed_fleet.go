package sisr

import (
	"math"
	"slices"
)

// drive sets day to what some stops make on a type.
func (s *timedState) drive(day *stretch, kind int, stops []int32) {
	v := &s.fleet[kind]
	s.link(v, day, &v.start, v.startNode, stops, v.endNode, &v.end)
}

// costOn returns what a tour would cost on a type, whether or not its customers allow that.
func (s *timedState) costOn(kind int, t *tour) float64 {
	v, forCargo := &s.fleet[kind], 0.0
	if s.cargo != nil {
		forCargo = s.overloadCost(s.overloadOn(v, t))
	}
	if v.class == s.fleet[t.kind].class {
		return v.cost(t.whole(), &s.penalties) + forCargo
	}
	var day stretch
	s.drive(&day, kind, t.stops())
	return v.cost(&day, &s.penalties) + forCargo
}

// cheapestSpare returns the spare type on which some stops cost least, or none if no type may serve them.
func (s *timedState) cheapestSpare(stops []int32) (best int) {
	var day stretch
	best, least, class := none, math.Inf(1), none
	for kind := range s.fleet {
		v := &s.fleet[kind]
		if !s.available(kind) {
			continue
		}
		if v.class != class {
			s.drive(&day, kind, stops)
			class = v.class
		}
		cost := v.cost(&day, &s.penalties)
		if s.cargo != nil && cost < least {
			cost += s.overloadCost(s.overloadOf(v, stops))
		}
		if cost < least && s.admits(kind, stops) {
			best, least = kind, cost
		}
	}
	return best
}

// cheapestKind returns a tour's own type or a cheaper spare one, and its cost there. It keeps the minimum counts,
// and enough capacity for all demand. Types of another class take longer to judge, and are tried only with anyClass.
func (s *timedState) cheapestKind(t *tour, anyClass bool) (best int, least float64) {
	v := &s.fleet[t.kind]
	best, least = t.kind, t.penalisedCost
	if s.used[t.kind] <= v.Min {
		return best, least
	}
	for kind := range s.fleet {
		o := &s.fleet[kind]
		if kind == t.kind || o.Fixed >= least || !s.available(kind) || !anyClass && o.class != v.class {
			continue
		}
		if cost := s.costOn(kind, t); cost < least && v.dayCapacity-o.dayCapacity <= max(0, s.spareCapacity()) && s.admits(kind, t.stops()) {
			best, least = kind, cost
		}
	}
	return best, least
}

// retypeGain estimates the most that retype could save once the touched tours are refilled.
func (s *timedState) retypeGain() (gain float64) {
	for _, slot := range s.touched.slots {
		if t := &s.tours[slot]; t.kind != none {
			_, least := s.cheapestKind(t, false)
			gain += t.penalisedCost - least
		}
	}
	return gain
}

// retype gives each touched tour its cheapest vehicle, and swaps the vehicles of two such tours where that pays.
func (s *timedState) retype() {
	for i, slot := range s.touched.slots {
		t := &s.tours[slot]
		if t.kind == none {
			continue
		}
		if kind, _ := s.cheapestKind(t, true); kind != t.kind {
			s.rewrite(slot, kind, t.stops())
		}
		for _, earlier := range s.touched.slots[:i] {
			other := &s.tours[earlier]
			if other.kind != none && other.kind != t.kind && s.fleet[other.kind].class == s.fleet[t.kind].class &&
				s.costOn(other.kind, t)+s.costOn(t.kind, other) < t.penalisedCost+other.penalisedCost &&
				s.admits(other.kind, t.stops()) && s.admits(t.kind, other.stops()) {
				s.swapVehicles(slot, earlier)
			}
		}
	}
}

func (s *timedState) swapVehicles(slotA, slotB int) {
	a, b := &s.tours[slotA], &s.tours[slotB]
	kindA, kindB := a.kind, b.kind
	s.rewrite(slotA, kindB, a.stops())
	s.rewrite(slotB, kindA, b.stops())
}

// repairFleet adds or enlarges vehicles, at random, while the fleet has violations. It need have no room for the
// demand that is only offered.
func (s *timedState) repairFleet(offered int64) {
	for kind := range s.fleet {
		for range s.fleet[kind].Min - s.used[kind] {
			s.open(kind)
		}
	}
	const attempts = 8
	for attempt := 0; attempt < attempts && s.spareCapacity() < -float64(offered) && len(s.touched.slots) > 0; attempt++ {
		kind, slot := s.rng.below(len(s.fleet)), s.touched.slots[s.rng.below(len(s.touched.slots))]
		if t := &s.tours[slot]; t.kind == none || s.rng.chance(0.5) {
			s.open(kind)
		} else if s.available(kind) && s.fleet[kind].dayCapacity > s.fleet[t.kind].dayCapacity {
			s.rewrite(slot, kind, t.stops())
		}
	}
}

// open starts a tour of a type, if it can, with one of the absent customers.
func (s *timedState) open(kind int) {
	if !s.available(kind) {
		return
	}
	start := s.rng.below(len(s.absent))
	for i := range s.absent {
		at := (start + i) % len(s.absent)
		if customer := s.absent[at]; s.fleet[kind].Serves[customer] {
			s.absent = slices.Delete(s.absent, at, at+1)
			s.rewrite(s.idleSlot(), kind, []int32{customer})
			return
		}
	}
}
