// Package allroutes lists every route that one vehicle can drive in a day, with its reloads.
package allroutes

import (
	"context"
	"errors"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

const (
	// maxDays makes a file of some hundred megabytes, which is more than solvers get through.
	maxDays = 500_000
	// maxPaths keeps the listing within about 300 MB, and maxSteps within seconds.
	maxPaths = 5_000_000
	maxSteps = 500_000_000
)

// ErrTooMany means that a problem has more days than can be listed.
var ErrTooMany = errors.New("there are too many routes to list them all")

// path is the start of a day.
type path struct {
	before      *path
	distance    float64
	load        int64 // of the last trip
	last, trips int32
}

func (a *path) dominates(b *path) bool {
	return a.last == b.last && a.distance <= b.distance && a.load <= b.load && a.trips <= b.trips
}

func (a *path) stops() []int {
	var stops []int
	for ; a.before != nil; a = a.before {
		if stops = append(stops, int(a.last)); a.trips > a.before.trips {
			stops = append(stops, problem.Reload)
		}
	}
	slices.Reverse(stops)
	return stops
}

// group is the paths through one set of customers, none of which dominates another.
type group struct {
	// members are sorted. They are runes so that they convert to a map's key: there are fewer
	// customers than the first number that is no valid rune.
	members []rune
	service float64
	paths   []*path
}

type lister struct {
	problem      *problem.Problem
	vehicleType  int
	days         []problem.Route
	paths, steps int
}

// List returns, for each type and each set of customers that one of its vehicles can serve, the
// shortest day that does. Under WholeFleetFirst it also has the shortest single trip. It is the
// recursion of Held and Karp, over the sets that fit. The error is ErrTooMany or that of ctx.
func List(ctx context.Context, p *problem.Problem) ([]problem.Route, error) {
	l := &lister{problem: p}
	for k := range p.Types {
		l.vehicleType = k
		level := []*group{{paths: []*path{{trips: 1}}}}
		for p.Types[k].Max > 0 && len(level) > 0 {
			var err error
			if level, err = l.grow(ctx, level); err != nil {
				return nil, err
			}
			for _, g := range level {
				l.finish(g)
			}
		}
	}
	return l.days, nil
}

// grow returns the groups that have one customer more.
func (l *lister) grow(ctx context.Context, level []*group) ([]*group, error) {
	p, t := l.problem, &l.problem.Types[l.vehicleType]
	var grown []*group
	byMembers := map[string]*group{}
	for _, g := range level {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for j := 1; j <= p.N; j++ {
			at, visited := slices.BinarySearch(g.members, rune(j))
			if visited || !t.Serves[j] {
				continue
			}
			paths := l.extend(g, j)
			if len(paths) == 0 {
				continue
			}
			members := slices.Insert(slices.Clip(g.members), at, rune(j))
			next := byMembers[string(members)]
			if next == nil {
				next = &group{members: members, service: g.service + p.Service[j]}
				byMembers[string(members)], grown = next, append(grown, next)
			}
			// All of a group's paths that end at j come from g, so none dominates an earlier one.
			next.paths, l.paths = append(next.paths, paths...), l.paths+len(paths)
		}
		if l.steps += p.N * len(g.paths); len(l.days)+len(grown) > maxDays || l.paths > maxPaths || l.steps > maxSteps {
			return nil, ErrTooMany
		}
	}
	return grown, nil
}

// extend takes a group's paths on to a customer, directly and by way of the depot. It leaves the
// way home out of the day's limits, since a detour may be shorter than the direct way.
func (l *lister) extend(g *group, j int) (paths []*path) {
	p, t := l.problem, &l.problem.Types[l.vehicleType]
	offer := func(next path) {
		if next.load > t.Capacity || !t.FitsDay(next.distance, g.service+p.Service[j]) {
			return
		}
		for _, known := range paths {
			if known.dominates(&next) {
				return
			}
		}
		kept := new(next)
		paths = append(slices.DeleteFunc(paths, kept.dominates), kept)
	}
	for _, a := range g.paths {
		last := int(a.last)
		offer(path{a, a.distance + p.Dist(last, j), a.load + p.Demand[j], int32(j), a.trips})
		if last != 0 && int(a.trips) < t.MaxTrips {
			offer(path{a, a.distance + p.Dist(last, 0) + p.Dist(0, j), p.Demand[j], int32(j), a.trips + 1})
		}
	}
	return paths
}

// finish takes a group's paths home, and lists the best.
func (l *lister) finish(g *group) {
	p := l.problem
	length := func(a *path) float64 { return a.distance + p.Dist(int(a.last), 0) }
	var shortest, single *path
	for _, a := range g.paths {
		if shortest == nil || length(a) < length(shortest) {
			shortest = a
		}
		if a.trips == 1 && (single == nil || length(a) < length(single)) {
			single = a
		}
	}
	best := []*path{shortest}
	if single != nil && length(single) == length(shortest) {
		best = []*path{single}
	} else if single != nil && p.WholeFleetFirst {
		best = append(best, single)
	}
	for _, a := range best {
		if p.Types[l.vehicleType].FitsDay(length(a), g.service) {
			l.days = append(l.days, problem.Route{Type: l.vehicleType, Stops: a.stops()})
		}
	}
}
