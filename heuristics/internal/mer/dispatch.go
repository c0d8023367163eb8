package mer

import (
	"cmp"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// dispatcher packs trips into days as Figure 5 does: each trip, the heaviest first, gets the
// largest free vehicle, and only one that finds none becomes a second trip.
type dispatcher struct {
	fleet *fleet
	// firsts has, by type, the first trip of each vehicle in use.
	firsts [MaxTypes][]*trip
	// full has the types on which no shuffling of trips can free a vehicle.
	full typeSet
	days []day
	// seconds are the trips that follow another.
	seconds []second
	left    []*trip
}

type day struct {
	vehicleType, trips int
	first              *trip
	length, service    float64
}

type second struct {
	trip *trip
	day  int
}

// assign returns the trips that get no vehicle, in memory that the next call reuses. Until the
// trips are final, whole_fleet_first does not hold back a second trip: single customers will
// take the vehicles that look idle.
func (d *dispatcher) assign(f *fleet, trips []*trip, r rule, final bool) []*trip {
	d.fleet = f
	byLoad := func(a, b *trip) int { return cmp.Compare(b.load, a.load) }
	if d.pack(trips, byLoad, r, final); len(d.left) == 0 || r == oneTrip || !f.p.MultiTrip {
		return d.left
	}
	// Where time is short, the long trips are the hard ones to place.
	if d.pack(trips, byLength, r, final); len(d.left) > 0 && final {
		d.pack(trips, byLoad, r, final)
	}
	return d.left
}

func byLength(a, b *trip) int { return cmp.Compare(b.length, a.length) }

func (d *dispatcher) pack(trips []*trip, order func(a, b *trip) int, r rule, final bool) {
	d.full, d.days, d.seconds, d.left = 0, d.days[:0], d.seconds[:0], d.left[:0]
	for _, k := range d.fleet.bySize {
		d.firsts[k] = d.firsts[k][:0]
	}
	slices.SortFunc(trips, order)
	for _, t := range trips {
		if before := d.full; d.seat(t) {
			d.full = before
		} else {
			d.left = append(d.left, t)
		}
	}
	for _, k := range d.fleet.bySize {
		for _, t := range d.firsts[k] {
			d.days = append(d.days, day{k, 1, t, t.length, t.service})
		}
	}
	if r == severalTrips && d.fleet.p.MultiTrip && (!final || d.fleet.mayReload(len(d.days))) {
		slices.SortFunc(d.left, byLength)
		d.left = slices.DeleteFunc(d.left, d.reload)
	}
}

// seat gives a trip a vehicle of its own. Where types differ in more than capacity, that may
// take moving other trips, along an augmenting path of the matching.
func (d *dispatcher) seat(t *trip) bool {
	for _, k := range d.fleet.bySize {
		if t.drivers.has(k) && len(d.firsts[k]) < d.fleet.types[k].Max {
			d.firsts[k] = append(d.firsts[k], t)
			return true
		}
	}
	for _, k := range d.fleet.bySize {
		if !(t.drivers &^ d.full).has(k) {
			continue
		}
		d.full |= 1 << k
		if moved := slices.IndexFunc(d.firsts[k], d.seat); moved >= 0 {
			d.firsts[k][moved] = t
			return true
		}
	}
	return false
}

// reload adds a trip to the day of the smallest vehicle that has the room and the time.
func (d *dispatcher) reload(t *trip) bool {
	for at := len(d.days) - 1; at >= 0; at-- {
		today := &d.days[at]
		vehicle := &d.fleet.types[today.vehicleType]
		if t.drivers.has(today.vehicleType) && today.trips < vehicle.MaxTrips && vehicle.FitsDay(today.length+t.length, today.service+t.service) {
			today.trips, today.length, today.service = today.trips+1, today.length+t.length, today.service+t.service
			d.seconds = append(d.seconds, second{t, at})
			return true
		}
	}
	return false
}

// plan copies out the last assignment.
func (d *dispatcher) plan() problem.Plan {
	plan := make(problem.Plan, len(d.days))
	for at, today := range d.days {
		plan[at] = problem.Route{Type: today.vehicleType, Stops: slices.Clone(today.first.stops)}
	}
	for _, s := range d.seconds {
		plan[s.day].Stops = problem.AppendTrip(plan[s.day].Stops, s.trip.stops)
	}
	return plan
}
