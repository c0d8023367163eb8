package oracle

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// path is the start of a day. Its times are those of Vidal et al. (2013), which the checker does not use.
type path struct {
	before *path
	place  int
	// reloaded says that the place is the first of a later trip.
	reloaded bool
	distance float64
	// unserved counts the other customers. The vehicle has so many reloads left, and so much room on this trip for each
	// kind of load. More than those customers could use is not counted, so that more paths can be compared.
	unserved, reloads int
	room              []room
	// The path can be finished at the time ready, and no sooner.
	ready float64
	// The limit on the duration holds with the windows' tolerance, and the cost without it.
	limited, paid span
}

// room says how much more a trip can deliver and pick up. The other customers have demand, and total with their pickups.
type room struct{ deliveries, pickups, demand, total int64 }

// span says that a path takes at least duration, and does so if it starts by deadline − lead. That difference is never
// worked out, since on a clock that counts from 1970 it would lose digits.
type span struct{ duration, deadline, lead float64 }

func (s span) then(time, earliest, latest float64) span {
	s.duration += time
	forcedWait := max(0, earliest-s.deadline-(s.duration-s.lead))
	if latest-s.deadline < s.duration-s.lead {
		s.deadline, s.lead = latest, s.duration
	}
	s.duration += forcedWait
	return s
}

func (s span) isNoWorse(other span) bool {
	return s.duration <= other.duration && (math.IsInf(s.deadline, 1) || s.deadline-other.deadline >= s.lead-other.lead)
}

// then returns the path after some time has passed and it has met a window. It reports whether it came in time.
func (p path) then(time float64, w vrp.Window) (path, bool) {
	latest := w.Close() * (1 + vrp.WindowTolerance)
	p.ready, p.limited, p.paid = max(p.ready+time, w.Earliest), p.limited.then(time, w.Earliest, latest), p.paid.then(time, w.Earliest, w.Close())
	return p, p.ready <= latest && !math.IsInf(time, 1)
}

// isNoWorse compares two paths that have served the same set and stand at the same place.
func (o orders) isNoWorse(p, q *path) bool {
	for kind, r := range p.room {
		if r.deliveries < q.room[kind].deliveries || r.pickups < q.room[kind].pickups {
			return false
		}
	}
	return p.distance <= q.distance && p.reloads >= q.reloads && p.ready <= q.ready &&
		(math.IsInf(o.terms.MaxDuration, 1) || p.limited.isNoWorse(q.limited)) &&
		(o.in.VehicleTypes[o.vehicleType].CostPerDuration == 0 || p.paid.isNoWorse(q.paid))
}

// orders tries every order of stops and reloads for one vehicle type, except where one path is no worse than another.
type orders struct {
	search
	vehicleType int
	terms       vrp.Terms
	roads       vrp.Roads
}

// orderedDays is cheapestDays for any rules.
func (s search) orderedDays(k int, terms vrp.Terms) []day {
	o, n := orders{s, k, terms, s.in.Roads(k)}, len(s.in.Customers)
	days, paths := slices.Repeat([]day{{cost: math.Inf(1)}}, 1<<n), make([][]*path, (n+1)<<n)
	depot := s.in.DepotAt(o.roads.Start).Window
	opening := vrp.Window{Earliest: max(depot.Earliest, s.in.VehicleTypes[k].Earliest), Latest: depot.Latest}
	empty := path{place: o.roads.Start, unserved: n, reloads: terms.MaxTrips - 1, limited: span{deadline: math.Inf(1)}, paid: span{deadline: math.Inf(1)}}
	for _, kind := range s.kinds {
		r := room{deliveries: kind.Capacity[k], pickups: kind.Capacity[k]}
		for place, demand := range kind.Demand {
			r.demand, r.total = r.demand+demand, r.total+demand+pickup(kind, place)
		}
		empty.room = append(empty.room, r)
	}
	if first, open := empty.then(0, opening); open {
		paths[0] = []*path{&first}
	}
	for at := range paths { // by set, and then by the last place
		set := at / (n + 1)
		for _, p := range paths[at] {
			if cost := o.finish(*p); set != 0 && cost < days[set].cost {
				days[set] = day{cost, p.listTrips()}
			}
			for place := 1; place <= n; place++ {
				if grown := set | 1<<(place-1); grown != set {
					there := &paths[grown*(n+1)+place]
					*there = o.keep(o.keep(*there, o.extend(p, place, false)), o.extend(p, place, true))
				}
			}
		}
	}
	return days
}

func (o orders) keep(paths []*path, p *path) []*path {
	if p == nil || slices.ContainsFunc(paths, func(q *path) bool { return o.isNoWorse(q, p) }) {
		return paths
	}
	return append(slices.DeleteFunc(paths, func(q *path) bool { return o.isNoWorse(p, q) }), p)
}

// driveHome drives to a depot, at which no vehicle waits.
func (o orders) driveHome(p path, depot int) (path, bool) {
	p.distance += o.roads.Distance(p.place, depot)
	return p.then(o.roads.TravelTime(p.place, depot), vrp.Window{Latest: o.in.DepotAt(depot).Latest})
}

// extend returns the path with one more customer served, or nil.
func (o orders) extend(from *path, place int, reload bool) *path {
	t, customer := &o.in.VehicleTypes[o.vehicleType], &o.in.Customers[place-1]
	if reload && (from.before == nil || from.reloads == 0) || !customer.Allows(t.Name) || len(o.in.Customers)-from.unserved == o.terms.MaxStops {
		return nil
	}
	p, at, inTime := *from, from.place, true
	if reload {
		p, inTime = o.driveHome(p, o.roads.Start)
		p, _ = p.then(t.ReloadTime, vrp.Window{})
		p.reloads, at = p.reloads-1, o.roads.Start
	}
	p.before, p.place, p.reloaded = from, place, reload
	p.unserved, p.distance = p.unserved-1, p.distance+o.roads.Distance(at, place)
	p.reloads = min(p.reloads, p.unserved)
	p, served := p.then(o.roads.TravelTime(at, place), customer.Window)
	if !inTime || !served || o.exceedsLimit(p) {
		return nil
	}
	if p.room = o.roomAfter(p.room, place, reload); p.room == nil {
		return nil
	}
	p, _ = p.then(customer.ServiceTime, vrp.Window{})
	return &p
}

// roomAfter returns the room after a visit, or nil if some load does not fit. A later delivery must also fit beside
// the pickups so far, since it is on board with them.
func (o orders) roomAfter(before []room, place int, reload bool) []room {
	after := slices.Clone(before)
	for at, kind := range o.kinds {
		r, demand, pickup := &after[at], kind.Demand[place], pickup(kind, place)
		if reload {
			r.deliveries, r.pickups = kind.Capacity[o.vehicleType], kind.Capacity[o.vehicleType]
		}
		r.demand, r.total = r.demand-demand, r.total-demand-pickup
		r.pickups = min(r.pickups-pickup, r.total)
		if r.deliveries = min(r.deliveries-demand, r.pickups, r.demand); r.deliveries < 0 {
			return nil
		}
	}
	return after
}

func pickup(kind vrp.Loads, place int) int64 {
	if kind.Pickup == nil {
		return 0
	}
	return kind.Pickup[place]
}

// finish returns the cost of the day that ends after the path, or +Inf if that breaks a rule.
func (o orders) finish(p path) float64 {
	home := true
	if !o.in.OpenRoutes {
		p, home = o.driveHome(p, o.roads.End)
	}
	p, ended := p.then(0, vrp.Window{Latest: o.in.VehicleTypes[o.vehicleType].Latest})
	if !home || !ended || o.exceedsLimit(p) {
		return math.Inf(1)
	}
	return o.terms.CostPerDistance*p.distance + o.in.VehicleTypes[o.vehicleType].CostPerDuration*p.paid.duration
}

func (o orders) exceedsLimit(p path) bool {
	const slack = 1 + vrp.LimitTolerance
	return p.distance > o.terms.MaxDistance*slack || p.limited.duration > o.terms.MaxDuration*slack
}

func (p *path) listTrips() [][]int {
	if p.before == nil {
		return [][]int{nil}
	}
	trips := p.before.listTrips()
	if p.reloaded {
		trips = append(trips, nil)
	}
	trips[len(trips)-1] = append(trips[len(trips)-1], p.place)
	return trips
}
