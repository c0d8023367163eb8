package mer

import (
	"cmp"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// matcher assigns trips to vehicles as Figure 5 does: each trip, the heaviest first, gets the largest free
// vehicle, and only one that finds none becomes a second trip.
type matcher struct {
	fleet *fleet
	// firsts has, by type, the first trip of each vehicle in use.
	firsts [MaxTypes][]*trip
	// visited has the types that the search for an augmenting path has tried, and in which it can free no vehicle.
	visited typeSet
	days    []day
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

// assign returns the trips that get no vehicle, in memory that the next call reuses. Until the trips are final it
// allows second trips even under whole_fleet_first, since the trips of one customer, which are not among them yet,
// will take the vehicles that look idle.
func (m *matcher) assign(f *fleet, trips []*trip, r rule, final bool) []*trip {
	m.fleet = f
	byLoad := func(a, b *trip) int { return cmp.Compare(b.load, a.load) }
	m.pack(trips, byLoad, r, final)
	if len(m.left) == 0 || r == oneTrip || !f.p.MultiTrip {
		return m.left
	}
	// Where time is short, the long trips are the hard ones to place.
	m.pack(trips, byLength, r, final)
	if len(m.left) > 0 && final {
		m.pack(trips, byLoad, r, final)
	}
	return m.left
}

func byLength(a, b *trip) int { return cmp.Compare(b.length, a.length) }

func (m *matcher) pack(trips []*trip, order func(a, b *trip) int, r rule, final bool) {
	m.visited, m.days, m.seconds, m.left = 0, m.days[:0], m.seconds[:0], m.left[:0]
	for _, k := range m.fleet.bySize {
		m.firsts[k] = m.firsts[k][:0]
	}
	slices.SortFunc(trips, order)
	for _, t := range trips {
		if before := m.visited; m.match(t) {
			m.visited = before
		} else {
			m.left = append(m.left, t)
		}
	}
	for _, k := range m.fleet.bySize {
		for _, t := range m.firsts[k] {
			m.days = append(m.days, day{k, 1, t, t.length, t.service})
		}
	}
	if r == severalTrips && m.fleet.p.MultiTrip && (!final || m.fleet.mayReload(len(m.days))) {
		slices.SortFunc(m.left, byLength)
		m.left = slices.DeleteFunc(m.left, m.reload)
	}
}

// match gives a trip a vehicle of its own. Where types differ in more than capacity, that may take moving other
// trips along an augmenting path.
func (m *matcher) match(t *trip) bool {
	for _, k := range m.fleet.bySize {
		if t.feasibleTypes.has(k) && len(m.firsts[k]) < m.fleet.types[k].Max {
			m.firsts[k] = append(m.firsts[k], t)
			return true
		}
	}
	for _, k := range m.fleet.bySize {
		if !(t.feasibleTypes &^ m.visited).has(k) {
			continue
		}
		m.visited |= 1 << k
		if moved := slices.IndexFunc(m.firsts[k], m.match); moved >= 0 {
			m.firsts[k][moved] = t
			return true
		}
	}
	return false
}

// reload adds a trip to the day of the smallest vehicle that has the room and the time.
func (m *matcher) reload(t *trip) bool {
	for at := len(m.days) - 1; at >= 0; at-- {
		today := &m.days[at]
		vehicle := &m.fleet.types[today.vehicleType]
		if t.feasibleTypes.has(today.vehicleType) && today.trips < vehicle.MaxTrips && vehicle.FitsDay(today.length+t.length, today.service+t.service) {
			today.trips, today.length, today.service = today.trips+1, today.length+t.length, today.service+t.service
			m.seconds = append(m.seconds, second{t, at})
			return true
		}
	}
	return false
}

// plan copies out the last assignment.
func (m *matcher) plan() problem.Plan {
	plan := make(problem.Plan, len(m.days))
	for at, today := range m.days {
		plan[at] = problem.Route{Type: today.vehicleType, Stops: slices.Clone(today.first.stops)}
	}
	for _, s := range m.seconds {
		plan[s.day].Stops = problem.AppendTrip(plan[s.day].Stops, s.trip.stops)
	}
	return plan
}
