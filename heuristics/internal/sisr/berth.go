package sisr

import "math"

// bid is what a route would add to the total in a berth.
type bid struct {
	berth
	price float64
}

// priceAt is what a route that uses these resources would add to the total in a berth, once the
// route leaving, if it is there, has made room.
func (s *state) priceAt(b berth, leaving *route, uses resources) float64 {
	v := &s.vehicles[b.kind]
	switch {
	case b.day == none || b.day == leaving.day && !s.shares(leaving):
		return s.weights.price(v, uses)
	case b.day == leaving.day:
		return s.weights.furtherTrip(v, s.days[b.day].minus(leaving.resources), uses)
	}
	return s.weights.furtherTrip(v, s.days[b.day].resources, uses)
}

// worth is what a route adds to the total.
func (s *state) worth(r *route) float64 {
	if r.day == none {
		return r.price
	}
	return s.worthInDay(r)
}

// worthInDay is kept out of line so that worth is small enough to inline.
//
//go:noinline
func (s *state) worthInDay(r *route) float64 { return s.priceAt(r.berth, r, r.resources) }

// breaksAt says which limits the route of priceAt would be past: the load by itself, and the
// day's together with the other trips.
func (s *state) breaksAt(b berth, leaving *route, uses resources) [limitCount]int {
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

// cheapestBerth is the best for a route that is free and lowers the fleet's capacity by at most
// spare. It is nowhere if the route has no berth and can get none.
func (s *state) cheapestBerth(r *route, spare float64) bid {
	best := bid{r.berth, math.Inf(1)}
	if r.kind != none {
		best.price = s.worth(r)
	}
	s.tryBerths(r, 0, r.resources, spare, &best)
	return best
}

// tryBerths updates best if a route, with a further customer or the depot for none, is cheaper
// in another berth.
func (s *state) tryBerths(r *route, customer int32, uses resources, spare float64, best *bid) {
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
		if price := s.weights.price(v, uses); price < best.price && v.Serves[customer] && s.admits(r, kind) {
			*best = bid{spareVehicle(kind), price}
		}
	}
	if s.reloading && !required && spare >= 0 {
		s.tryHosts(r, customer, uses, best)
	}
}

// tradePrice is what two routes of different vehicles would add to the total in each other's berth.
func (s *state) tradePrice(a, b *route) float64 {
	return s.priceAt(b.berth, b, a.resources) + s.priceAt(a.berth, a, b.resources)
}

// mayTrade reports whether the customers of two routes allow each other's vehicle.
func (s *state) mayTrade(a, b *route) bool { return s.admits(a, b.kind) && s.admits(b, a.kind) }

// trade swaps the berths of two touched routes.
func (s *state) trade(a, b *route) {
	toA, toB := b.berth, a.berth
	s.assign(a, toA)
	s.assign(b, toB)
}
