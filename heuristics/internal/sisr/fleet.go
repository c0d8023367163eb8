package sisr

// capacityTolerance is the fraction of the total demand that a floating-point sum of
// capacities may fall short by and still count as enough.
const capacityTolerance = 1e-12

func (s *state) available(kind int) bool { return s.used[kind] < s.vehicles[kind].Max }

func (s *state) routesUsed() int {
	if s.reloading {
		return s.tripCount
	}
	count := 0
	for _, used := range s.used {
		count += used
	}
	return count
}

// spareCapacity is what the vehicles in use could carry beyond the total demand.
func (s *state) spareCapacity() float64 {
	spare := -float64(s.TotalDemand) * (1 - capacityTolerance)
	for kind, used := range s.used {
		spare += float64(used) * s.vehicles[kind].dayCapacity
	}
	return spare
}

// fleetFaults counts the vehicles missing from minimum counts, plus one if the fleet is too
// small for the demand. No routing mends those, so the search never lets the count rise. That
// keeps a low penalty on load from being traded for a vehicle's fixed cost.
func (s *state) fleetFaults() int {
	faults := 0
	for kind, used := range s.used {
		faults += max(0, s.vehicles[kind].Min-used)
	}
	if s.spareCapacity() < 0 {
		faults++
	}
	return faults
}

// seedChance is how often vehicles that must be used get a customer before the others are put
// back, where they could also get another vehicle's second trip afterwards.
const seedChance = 0.7

// mendFleet adds or enlarges vehicles, at random, while the fleet has faults.
func (w *walk) mendFleet() {
	if !w.reloading || w.rng.chance(seedChance) {
		for kind := range w.vehicles {
			for range w.vehicles[kind].Min - w.used[kind] {
				w.open(kind)
			}
		}
	}
	const attempts = 8
	for attempt := 0; attempt < attempts && w.spareCapacity() < 0; attempt++ {
		kind := w.rng.below(len(w.vehicles))
		at := w.rng.below(len(w.touched.slots))
		r, was := &w.routes[w.touched.slots[at]], w.originals[at].kind
		switch {
		case r.kind == none && was != none && w.rng.chance(0.5):
			w.open(was)
		case r.kind != none && w.vehicles[kind].dayCapacity > w.vehicles[r.kind].dayCapacity && w.rng.chance(0.5):
			w.tryKind(r, kind)
		case w.rng.chance(0.5):
			w.open(kind)
		}
	}
}

// open starts a route of a type, if it can, with one of the customers that are out.
func (w *walk) open(kind int) {
	if !w.available(kind) {
		return
	}
	start := w.rng.below(len(w.out))
	for i := range w.out {
		at := (start + i) % len(w.out)
		if customer := w.out[at]; w.vehicles[kind].Serves[customer] {
			w.out = append(w.out[:at], w.out[at+1:]...)
			w.insert(customer, w.idleSlot(), 0, spareVehicle(kind))
			return
		}
	}
}

// tryKind gives a touched route a spare vehicle of a type, if one is available and its customers allow it.
func (s *state) tryKind(r *route, kind int) bool {
	if !s.available(kind) || !s.admits(r, kind) {
		return false
	}
	s.assign(r, spareVehicle(kind))
	return true
}

// retypeGain estimates the most that retype could save once the touched routes are refilled.
func (s *state) retypeGain() float64 {
	gain, spare := 0.0, max(0, s.spareCapacity())
	for _, slot := range s.touched.slots {
		if r := &s.routes[slot]; r.kind != none {
			gain += s.worth(r) - s.cheapestBerth(r, spare).price
		}
	}
	return gain
}

// retype gives each touched route its cheapest berth, and lets pairs of them trade vehicles.
func (s *state) retype() {
	for i, slot := range s.touched.slots {
		r := &s.routes[slot]
		if r.kind == none {
			continue
		}
		if best := s.cheapestBerth(r, max(0, s.spareCapacity())); best.berth != r.berth {
			s.assign(r, best.berth)
		}
		for _, earlier := range s.touched.slots[:i] {
			other := &s.routes[earlier]
			if other.kind != none && other.berth != r.berth && s.tradePrice(r, other) < s.worth(r)+s.worth(other) && s.mayTrade(r, other) {
				s.trade(r, other)
			}
		}
	}
}
