package sisr

import (
	"math"

	"github.com/fleetbound/fleetbound/problem"
)

// stretch sums up consecutive stops of a day. It is the route segment of Vidal et al. ("A hybrid genetic algorithm
// with adaptive diversity management for a large class of vehicle routing problems with time-windows", 2013).
// Stretches are only ever joined, since a schedule cannot be subtracted. This file says what limits them and what
// they cost, apart from the loads of timed_cargo.go.
type stretch struct {
	length float64
	// A vehicle that is late goes back in time to the deadline, and warp is the sum of those jumps. If it starts at
	// a time t up to latestStart, it ends at max(t + busy, earliestEnd). A later start adds to the warp.
	busy, warp, earliestEnd, latestStart float64
	// load is that of the trip which a join would go on with. overload is that of the trips which reloads have closed.
	load, overload int64
	reloads        int
}

// stopAt returns the stretch of a single stop.
func stopAt(earliest, latest, service float64, load int64) stretch {
	return stretch{busy: service, warp: max(0, earliest-latest), earliestEnd: min(earliest, latest) + service, latestStart: latest, load: load}
}

// join sets s to a, then the road, then b. s may be a or b.
func (s *stretch) join(a *stretch, road arc, b *stretch) {
	time, warp := road.time, a.warp+b.warp
	if time < 0 {
		time, warp = 0, warp-time
	}
	if late := a.earliestEnd + time - b.latestStart; late > 0 {
		time, warp = time-late, warp+late
	}
	earliestEnd, latestStart := max(a.earliestEnd+(time+b.busy), b.earliestEnd), min(a.latestStart, b.latestStart-(time+a.busy))
	s.length, s.busy, s.warp = a.length+road.distance+b.length, a.busy+time+b.busy, warp
	s.earliestEnd, s.latestStart = earliestEnd, latestStart
	s.load, s.overload, s.reloads = a.load+b.load, a.overload+b.overload, a.reloads+b.reloads
}

// duration is the least time from start to end, waiting included.
func (s *stretch) duration() float64 { return max(s.busy, s.earliestEnd-s.latestStart) }

// work is the time spent on roads and at stops.
func (s *stretch) work() float64 { return s.busy + s.warp }

// timedVehicle is a type with its roads and its stops at depots.
type timedVehicle struct {
	vehicle
	*network
	startNode, endNode int32
	start, reload, end stretch
	*timedTables
	// class is the same for types on which the same stops make the same stretch.
	class int
	// detourRate is the least that a unit of distance costs, with the time that it takes.
	detourRate float64
	capacities []int64 // by kind of load
}

func newTimedVehicles(p *problem.Problem, t *precomputed, vehicles []vehicle) []timedVehicle {
	type traits struct {
		*network
		startNode, endNode int32
		shift              problem.Shift
		reloadTime         float64
		capacity           int64
		own                int // the type, counted from 1, if it is like no other
	}
	var timed []timedVehicle
	classes := map[traits]int{}
	for kind, v := range vehicles {
		n, roads := t.networks[kind], p.Instance.Roads(kind)
		key := traits{network: n, startNode: n.depotNode(roads.Start), shift: v.Shift}
		if !p.Instance.OpenRoutes {
			key.endNode = n.depotNode(roads.End)
		}
		if v.MaxTrips > 1 {
			key.reloadTime, key.capacity = v.ReloadTime, v.Capacity
			if t.cargo != nil {
				key.own = 1 + kind
			}
		}
		var capacities []int64
		for k := range p.Kinds {
			capacities = append(capacities, p.Kinds[k].Capacity[kind])
		}
		if _, known := classes[key]; !known {
			classes[key] = kind
		}
		timed = append(timed, timedVehicle{
			vehicle: v, network: n, startNode: key.startNode, endNode: key.endNode, timedTables: &t.timedTables, class: classes[key],
			detourRate: v.Rate + v.TimeRate*v.Pace, capacities: capacities,
			start:  stopAt(v.Shift.Earliest, v.Shift.LatestStart, 0, 0),
			reload: stopAt(0, v.Shift.LatestStart, v.ReloadTime, 0),
			end:    stopAt(0, v.Shift.LatestEnd, 0, 0),
		})
	}
	return timed
}

// closeTrip must follow the join of a reload to either end of a stretch.
func (v *timedVehicle) closeTrip(s *stretch) {
	s.load, s.overload, s.reloads = 0, s.overload+max(0, s.load-v.Capacity), s.reloads+1
}

// excess returns by how much a whole day is past each limit: its overload, and the sum of its time warp, overtime and
// excess distance.
func (v *timedVehicle) excess(day *stretch) (load, time float64) {
	time = day.warp
	if over := day.duration() - v.MaxDuration; over > 0 {
		time += over
	}
	if over := day.length - v.MaxDistance; over > 0 {
		time += over * v.pace
	}
	return float64(day.overload + max(0, day.load-v.Capacity)), time
}

// cost returns the cost plus the penalties of a whole day. It is +Inf for one of too many trips.
func (v *timedVehicle) cost(day *stretch, p *penalties) float64 {
	if day.reloads >= v.MaxTrips {
		return math.Inf(1)
	}
	load, time := v.excess(day)
	cost := v.Fixed + v.Rate*day.length
	if v.TimeRate != 0 { // going back in time saves no pay
		cost += v.TimeRate * (day.duration() + day.warp)
	}
	if load > 0 {
		cost += p[loadLimit] * (load + v.breach[loadLimit])
	}
	if time > 0 {
		cost += p[dayLimit] * (time + v.breach[dayLimit])
	}
	return cost
}

// leastCost returns a lower bound on cost for a day that gets a further customer and becomes no shorter.
func (v *timedVehicle) leastCost(day, customer *stretch, p *penalties) float64 {
	cost := v.Fixed + v.Rate*day.length
	if over := day.load + customer.load - v.Capacity; over > 0 && v.MaxTrips == 1 {
		cost += p[loadLimit] * (float64(over) + v.breach[loadLimit])
	}
	return cost
}
