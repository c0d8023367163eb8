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
	// unserved counts the other customers, and demand is theirs. The vehicle has so many reloads left, and so much room
	// on this trip. More than those customers could use is not counted, so that more paths can be compared.
	unserved, reloads int
	demand, room      int64
	// The path can be finished at the time ready, and no sooner. It takes at least duration, and does so if it
	// starts by latestStart.
	ready, duration, latestStart float64
}

// then returns the path after some time has passed and it has met a window. It reports whether it came in time.
func (p path) then(time float64, w vrp.Window) (path, bool) {
	latest := w.Close() * (1 + vrp.WindowTolerance)
	p.ready, p.duration = max(p.ready+time, w.Earliest), p.duration+time
	forcedWait := max(0, w.Earliest-p.duration-p.latestStart)
	p.latestStart = min(p.latestStart, latest-p.duration)
	p.duration += forcedWait
	return p, p.ready <= latest && !math.IsInf(time, 1)
}

// isNoWorse compares two paths that have served the same set and stand at the same place.
func (o orders) isNoWorse(p, q *path) bool {
	return p.distance <= q.distance && p.room >= q.room && p.reloads >= q.reloads && p.ready <= q.ready &&
		(math.IsInf(o.terms.MaxDuration, 1) || p.duration <= q.duration && p.latestStart >= q.latestStart)
}

// orders tries every order of stops and reloads for one vehicle type, except where one path is no worse than another.
type orders struct {
	search
	vehicleType int
	terms       vrp.Terms
	roads       vrp.Roads
}

// orderedDays is shortestDays for any rules.
func (s search) orderedDays(k int, terms vrp.Terms) []day {
	o, n := orders{s, k, terms, s.in.Roads(k)}, len(s.in.Customers)
	days, paths := slices.Repeat([]day{{distance: math.Inf(1)}}, 1<<n), make([][]*path, (n+1)<<n)
	depot := s.in.DepotAt(o.roads.Start).Window
	opening := vrp.Window{Earliest: max(depot.Earliest, s.in.VehicleTypes[k].Earliest), Latest: depot.Latest}
	empty := path{place: o.roads.Start, unserved: n, reloads: terms.MaxTrips - 1, room: s.loads.Capacity[k], latestStart: math.Inf(1)}
	for _, demand := range s.loads.Demand {
		empty.demand += demand
	}
	if first, open := empty.then(0, opening); open {
		paths[0] = []*path{&first}
	}
	for at := range paths { // by set, and then by the last place
		set := at / (n + 1)
		for _, p := range paths[at] {
			if distance := o.finish(*p); set != 0 && distance < days[set].distance {
				days[set] = day{distance, p.listTrips()}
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
	p, at, inTime := *from, from.place, true
	if reload {
		p, inTime = o.driveHome(p, o.roads.Start)
		p, _ = p.then(t.ReloadTime, vrp.Window{})
		p.room, p.reloads, at = o.loads.Capacity[o.vehicleType], p.reloads-1, o.roads.Start
	}
	p.before, p.place, p.reloaded = from, place, reload
	p.unserved, p.demand, p.distance = p.unserved-1, p.demand-o.loads.Demand[place], p.distance+o.roads.Distance(at, place)
	p.reloads, p.room = min(p.reloads, p.unserved), min(p.room-o.loads.Demand[place], p.demand)
	p, served := p.then(o.roads.TravelTime(at, place), customer.Window)
	if !inTime || !served || o.exceedsLimit(p) || reload && from.before == nil || p.reloads < 0 || p.room < 0 || !customer.Allows(t.Name) {
		return nil
	}
	p, _ = p.then(customer.ServiceTime, vrp.Window{})
	return &p
}

// finish returns the distance of the day that ends after the path, or +Inf if that breaks a rule.
func (o orders) finish(p path) float64 {
	home := true
	if !o.in.OpenRoutes {
		p, home = o.driveHome(p, o.roads.End)
	}
	p, ended := p.then(0, vrp.Window{Latest: o.in.VehicleTypes[o.vehicleType].Latest})
	if !home || !ended || o.exceedsLimit(p) {
		return math.Inf(1)
	}
	return p.distance
}

func (o orders) exceedsLimit(p path) bool {
	const slack = 1 + vrp.LimitTolerance
	return p.distance > o.terms.MaxDistance*slack || p.duration > o.terms.MaxDuration*slack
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
