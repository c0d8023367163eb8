package sisr

import "math"

// vehicleOption is a vehicle for a route, and what the route would add to the total on it.
type vehicleOption struct {
	vehicleRef
	penalisedCost float64
}

// costOn returns what a route with these resources would add to the total on vehicle b. If the route leaving is on
// that vehicle, it counts as removed.
func (s *state) costOn(b vehicleRef, leaving *route, uses resources) float64 {
	v := &s.vehicles[b.kind]
	switch {
	case b.day == none || b.day == leaving.day && !s.shares(leaving):
		return s.penalties.penalisedCost(v, uses)
	case b.day == leaving.day:
		return s.penalties.furtherTrip(v, s.days[b.day].minus(leaving.resources), uses)
	}
	return s.penalties.furtherTrip(v, s.days[b.day].resources, uses)
}

// contribution returns what a route adds to the total.
func (s *state) contribution(r *route) float64 {
	if r.day == none {
		return r.penalisedCost
	}
	return s.contributionInDay(r)
}

// contributionInDay is kept out of line so that contribution is small enough to inline.
func (s *state) contributionInDay(r *route) float64 { return s.costOn(r.vehicleRef, r, r.resources) }

// breaksOn is like costOn, but returns the limits that the route would break: the capacity by itself, and the
// day's limits together with the other trips.
func (s *state) breaksOn(b vehicleRef, leaving *route, uses resources) [limitCount]int {
	if b.day != none {
		others := s.days[b.day].resources
		if b.day == leaving.day {
			others = others.minus(leaving.resources)
		}
		others.load = 0
		uses = uses.plus(others)
	}
	return s.vehicles[b.kind].breaks(uses)
}

// breaks says which limits a route or its day is past.
func (s *state) breaks(r *route) [limitCount]int {
	uses := r.resources
	if r.day != none {
		uses = s.days[r.day].resources
		uses.load = r.load
	}
	return s.vehicles[r.kind].breaks(uses)
}

// required reports whether a route is all that keeps a vehicle of a minimum count in use.
func (s *state) required(r *route) bool {
	return r.kind != none && s.used[r.kind] <= s.vehicles[r.kind].Min && !s.shares(r)
}

// cheapestVehicle returns the cheapest available vehicle for the route that reduces the fleet's total capacity by
// at most spare. It returns noVehicle if the route is unassigned and none qualifies.
func (s *state) cheapestVehicle(r *route, spare float64) vehicleOption {
	best := vehicleOption{r.vehicleRef, math.Inf(1)}
	if r.kind != none {
		best.penalisedCost = s.contribution(r)
	}
	s.tryVehicles(r, 0, r.resources, spare, &best)
	return best
}

// tryVehicles updates best if the route is cheaper on another vehicle. The route is taken to use the resources
// uses, and to serve customer too unless that is 0.
func (s *state) tryVehicles(r *route, customer int32, uses resources, spare float64, best *vehicleOption) {
	required, released := s.required(r), none
	if required && !s.reloading {
		return
	}
	if r.kind != none && !s.shares(r) {
		released = r.kind
		spare -= s.vehicles[released].dayCapacity
	}
	for kind := range s.vehicles {
		v := &s.vehicles[kind]
		if kind == released || !s.available(kind) || spare+v.dayCapacity < 0 || required && s.used[kind] >= v.Min {
			continue
		}
		if cost := s.penalties.penalisedCost(v, uses); cost < best.penalisedCost && v.Serves[customer] && s.admits(r, kind) {
			*best = vehicleOption{spareVehicle(kind), cost}
		}
	}
	if s.reloading && !required && spare >= 0 {
		s.tryDays(r, customer, uses, best)
	}
}

// swapCost returns what two routes of different vehicles would add to the total on each other's vehicle.
func (s *state) swapCost(a, b *route) float64 {
	return s.costOn(b.vehicleRef, b, a.resources) + s.costOn(a.vehicleRef, a, b.resources)
}

// maySwap reports whether the customers of two routes allow each other's vehicle.
func (s *state) maySwap(a, b *route) bool { return s.admits(a, b.kind) && s.admits(b, a.kind) }

// swapVehicles swaps the vehicles of two touched routes.
func (s *state) swapVehicles(a, b *route) {
	toA, toB := b.vehicleRef, a.vehicleRef
	s.assign(a, toA)
	s.assign(b, toB)
}
