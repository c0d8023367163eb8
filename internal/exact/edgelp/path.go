package edgelp

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// Path is a stretch of a route, as one vehicle type would drive it from the earliest time that it may.
type Path struct {
	problem *problem.Problem
	kind    *problem.Type
	last    int
	// now is the time at which the last place is left. A later start would save waiting, by at most slack.
	distance, busy, now, waiting, slack float64
	late                                bool
}

// NewPath returns the path that has only its first place, which may be the depot.
func NewPath(p *problem.Problem, vehicleType, first int) Path {
	t := &p.Types[vehicleType]
	path := Path{problem: p, kind: t, last: first, now: t.Shift.Earliest, slack: math.Inf(1)}
	if first == 0 {
		path.meet(t.Shift.LatestStart)
		return path
	}
	return path.Then(first)
}

// Then returns the path with one more place.
func (path Path) Then(place int) Path {
	p, roads := path.problem, path.kind.Roads
	time := roads.Time(path.last, place)
	wait := max(0, p.Earliest[place]-(path.now+time))
	path.distance, path.last = path.distance+roads.Dist(path.last, place), place
	path.now, path.waiting = max(path.now+time, p.Earliest[place]), path.waiting+wait
	path.meet(p.Latest[place])
	path.now, path.busy = path.now+p.Service[place], path.busy+time+p.Service[place]
	path.meet(path.kind.Shift.LatestEnd)
	return path
}

// meet widens the deadline, so that the verifier agrees with each verdict of being late.
func (path *Path) meet(deadline float64) {
	deadline *= 1 + path.problem.ClockRounding()
	path.slack, path.late = min(path.slack, path.waiting+deadline-path.now), path.late || path.now > deadline
}

// IsTooLong reports whether the path misses a deadline, or is beyond its type's distance or duration, by enough for
// the verifier to agree.
func (path Path) IsTooLong() bool {
	forced := max(0, path.waiting-path.slack-path.now*path.problem.ClockRounding())
	return path.late || path.distance/limitMargin > path.kind.MaxDistance || (path.busy+forced)/limitMargin > path.kind.MaxDuration
}

// IsOverloaded reports whether, with the pickups, a type cannot carry the loads of some places in that order. It cannot
// then drive them as part of any route.
func IsOverloaded(p *problem.Problem, vehicleType int, places []int) bool {
	return slices.ContainsFunc(p.Kinds, func(kind vrp.Loads) bool {
		var peak, picked int64
		for at := 0; kind.Pickup != nil && at < len(places); at++ {
			picked += kind.Pickup[places[at]]
			peak = max(peak+kind.Demand[places[at]], picked)
		}
		return peak > kind.Capacity[vehicleType]
	})
}

// IsTooLong is Path.IsTooLong or IsOverloaded for a whole route.
func IsTooLong(p *problem.Problem, route problem.Route) bool {
	path := NewPath(p, route.Type, 0)
	for _, i := range route.Stops {
		path = path.Then(i)
	}
	return path.Then(0).IsTooLong() || IsOverloaded(p, route.Type, route.Stops)
}

// missesWindow reports whether a vehicle that drives an arc is always late at its head.
func missesWindow(p *problem.Problem, t *problem.Type, from, to int) bool {
	arrival := max(t.Shift.Earliest, p.Earliest[from]) + p.Service[from] + t.Roads.Time(from, to)
	return arrival > min(p.Latest[to], t.Shift.LatestEnd)*(1+2*p.ClockRounding())
}

// NewTournament returns the cut that none of some types drives a path that is too long for each of them (Ascheuer,
// Fischetti and Grötschel 2000). It counts every arc from an earlier to a later customer of the path, since only the
// path itself has as many of those as it has arcs. The path may begin or end with the depot. Arcs must be directed.
func NewTournament(types, path []int) *Row {
	r := &Row{
		Lower: math.Inf(-1), Upper: float64(len(path) - 2), Cut: true,
		Stated: certificate.Row{Kind: certificate.Path, Types: types, Sets: [][]int{slices.Clone(path)}},
	}
	for _, k := range types {
		for b, to := range path {
			for a, from := range path[:b] {
				if a == b-1 || from != 0 && to != 0 {
					r.arcs = append(r.arcs, arcTerm{Edge{k, from, to}, 1})
				}
			}
		}
	}
	return r
}
