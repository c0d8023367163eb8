// Package allroutes lists every route that one vehicle can drive in a day, with its reloads.
package allroutes

import (
	"context"
	"errors"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

const (
	// maxRoutes makes a file of some hundred megabytes, which is more than solvers get through.
	maxRoutes = 500_000
	// maxLabels keeps the listing within about 300 MB, and maxSteps within seconds.
	maxLabels = 5_000_000
	maxSteps  = 500_000_000
)

// ErrTooMany means that a problem has more routes than can be listed.
var ErrTooMany = errors.New("there are too many routes to list them all")

// A label is a path from the depot, which may include reloads.
type label struct {
	before      *label
	distance    float64
	load        int64 // of the last trip
	last, trips int32
}

func (a *label) dominates(b *label) bool {
	return a.last == b.last && a.distance <= b.distance && a.load <= b.load && a.trips <= b.trips
}

func (a *label) stops() []int {
	var stops []int
	for ; a.before != nil; a = a.before {
		if stops = append(stops, int(a.last)); a.trips > a.before.trips {
			stops = append(stops, problem.Reload)
		}
	}
	slices.Reverse(stops)
	return stops
}

// A subset holds the labels that visit exactly one set of customers. None of them dominates another.
type subset struct {
	// members are sorted. They are runes so that they convert to a map's key: there are fewer
	// customers than the first number that is no valid rune.
	members []rune
	service float64
	labels  []*label
}

type lister struct {
	problem       *problem.Problem
	vehicleType   int
	routes        []problem.Route
	labels, steps int
}

// List does the work of formulations.AllRoutes. The error is ErrTooMany or that of ctx.
func List(ctx context.Context, p *problem.Problem) ([]problem.Route, error) {
	l := &lister{problem: p}
	for k := range p.Types {
		l.vehicleType = k
		level := []*subset{{labels: []*label{{trips: 1}}}}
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
	return l.routes, nil
}

// grow returns the subsets that have one customer more.
func (l *lister) grow(ctx context.Context, level []*subset) ([]*subset, error) {
	p, t := l.problem, &l.problem.Types[l.vehicleType]
	var grown []*subset
	byMembers := map[string]*subset{}
	for _, g := range level {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for j := 1; j <= p.N; j++ {
			at, visited := slices.BinarySearch(g.members, rune(j))
			if visited || !t.Serves[j] {
				continue
			}
			labels := l.extend(g, j)
			if len(labels) == 0 {
				continue
			}
			members := slices.Insert(slices.Clip(g.members), at, rune(j))
			next := byMembers[string(members)]
			if next == nil {
				next = &subset{members: members, service: g.service + p.Service[j]}
				byMembers[string(members)], grown = next, append(grown, next)
			}
			// All of a subset's labels that end at j come from g, so none dominates an earlier one.
			next.labels, l.labels = append(next.labels, labels...), l.labels+len(labels)
		}
		if l.steps += p.N * len(g.labels); len(l.routes)+len(grown) > maxRoutes || l.labels > maxLabels || l.steps > maxSteps {
			return nil, ErrTooMany
		}
	}
	return grown, nil
}

// extend returns the extensions of a subset's labels to customer j, both direct and by way of a reload.
// The arc back to the depot is not yet held to the limits, since a detour may be shorter than that arc.
func (l *lister) extend(g *subset, j int) (labels []*label) {
	p, t := l.problem, &l.problem.Types[l.vehicleType]
	offer := func(next label) {
		if next.load > t.Capacity || !t.FitsDay(next.distance, g.service+p.Service[j]) {
			return
		}
		for _, known := range labels {
			if known.dominates(&next) {
				return
			}
		}
		kept := new(next)
		labels = append(slices.DeleteFunc(labels, kept.dominates), kept)
	}
	for _, a := range g.labels {
		last := int(a.last)
		offer(label{a, a.distance + p.Dist(last, j), a.load + p.Demand[j], int32(j), a.trips})
		if last != 0 && int(a.trips) < t.MaxTrips {
			offer(label{a, a.distance + p.Dist(last, 0) + p.Dist(0, j), p.Demand[j], int32(j), a.trips + 1})
		}
	}
	return labels
}

// finish extends a subset's labels to the depot, and lists the shortest route.
func (l *lister) finish(g *subset) {
	p := l.problem
	length := func(a *label) float64 { return a.distance + p.Dist(int(a.last), 0) }
	var shortest, single *label
	for _, a := range g.labels {
		if shortest == nil || length(a) < length(shortest) {
			shortest = a
		}
		if a.trips == 1 && (single == nil || length(a) < length(single)) {
			single = a
		}
	}
	best := []*label{shortest}
	if single != nil && length(single) == length(shortest) {
		best = []*label{single}
	} else if single != nil && p.WholeFleetFirst {
		best = append(best, single)
	}
	for _, a := range best {
		if p.Types[l.vehicleType].FitsDay(length(a), g.service) {
			l.routes = append(l.routes, problem.Route{Type: l.vehicleType, Stops: a.stops()})
		}
	}
}
