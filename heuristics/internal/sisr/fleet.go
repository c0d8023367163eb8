package sisr

// capacityTolerance is the fraction of the total demand that a floating-point sum of
// capacities may fall short by and still count as enough.
const capacityTolerance = 1e-12

func (c *chain) available(kind int) bool { return c.used[kind] < c.vehicles[kind].Max }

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

// spareCapacity is what the vehicles in use could carry beyond the demand that is served.
func (c *chain) spareCapacity() float64 {
	spare := -float64(c.carried) * (1 - capacityTolerance)
	for kind, used := range c.used {
		spare += float64(used) * c.vehicles[kind].dayCapacity
	}
	return spare
}

// fleetViolations counts the vehicles missing from minimum counts, plus one if the fleet is too small for the
// demand. No routing repairs those, so the search never lets the count rise. Otherwise it would accept a low
// penalty on load to save a vehicle's fixed cost.
func (c *chain) fleetViolations() int {
	violations := 0
	for kind, used := range c.used {
		violations += max(0, c.vehicles[kind].Min-used)
	}
	if c.spareCapacity() < 0 {
		violations++
	}
	return violations
}

// Where vehicles reload, seedChance is how often an unused vehicle of a minimum count gets a customer before the
// recreate. Otherwise fillFromTrips gives it a whole trip afterwards.
const seedChance = 0.7

// repairFleet adds or enlarges vehicles, at random, while the fleet has violations.
func (an *annealer) repairFleet() {
	if !an.reloading || an.rng.chance(seedChance) {
		for kind := range an.vehicles {
			for range an.vehicles[kind].Min - an.used[kind] {
				an.open(kind)
			}
		}
	}
	const attempts = 8
	for attempt := 0; attempt < attempts && an.spareCapacity() < 0; attempt++ {
		kind := an.rng.below(len(an.vehicles))
		at := an.rng.below(len(an.touched.slots))
		r, was := &an.routes[an.touched.slots[at]], an.originals[at].kind
		switch {
		case r.kind == none && was != none && an.rng.chance(0.5):
			an.open(was)
		case r.kind != none && an.vehicles[kind].dayCapacity > an.vehicles[r.kind].dayCapacity && an.rng.chance(0.5):
			an.tryKind(r, kind)
		case an.rng.chance(0.5):
			an.open(kind)
		}
	}
}

// open starts a route of a type, if it can, with one of the absent customers.
func (an *annealer) open(kind int) {
	if !an.available(kind) {
		return
	}
	start := an.rng.below(len(an.absent))
	for i := range an.absent {
		at := (start + i) % len(an.absent)
		if customer := an.absent[at]; an.vehicles[kind].Serves[customer] {
			an.absent = append(an.absent[:at], an.absent[at+1:]...)
			an.insert(customer, an.idleSlot(), 0, spareVehicle(kind))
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
			gain += s.contribution(r) - s.cheapestVehicle(r, spare).penalisedCost
		}
	}
	return gain
}

// retype gives each touched route its cheapest vehicle, and swaps the vehicles of two such routes where that pays.
func (s *state) retype() {
	for i, slot := range s.touched.slots {
		r := &s.routes[slot]
		if r.kind == none {
			continue
		}
		if best := s.cheapestVehicle(r, max(0, s.spareCapacity())); best.vehicleRef != r.vehicleRef {
			s.assign(r, best.vehicleRef)
		}
		for _, earlier := range s.touched.slots[:i] {
			other := &s.routes[earlier]
			if other.kind != none && other.vehicleRef != r.vehicleRef && s.swapCost(r, other) < s.contribution(r)+s.contribution(other) && s.maySwap(r, other) {
				s.swapVehicles(r, other)
			}
		}
	}
}
