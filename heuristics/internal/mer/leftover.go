package mer

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// insertAll serves the customers of the trips that got no vehicle, a case that the paper leaves
// open. Each, the heaviest first, goes where it costs least. One that fits nowhere takes the place
// of a lighter customer, who waits in turn; so the waiting load falls at every step.
func (f *fleet) insertAll(ctx context.Context, plan problem.Plan, waiting []int) (problem.Plan, bool) {
	byDemand := func(a, b int) int { return cmp.Compare(f.p.Demand[a], f.p.Demand[b]) }
	slices.SortFunc(waiting, byDemand)
	in := inserter{fleet: f, plan: plan}
	for len(waiting) > 0 {
		in.customer, waiting = waiting[len(waiting)-1], waiting[:len(waiting)-1]
		in.cost = math.Inf(1)
		if ctx.Err() != nil {
			return nil, false
		}
		in.tryPlaces(false)
		if !in.found() {
			in.tryNewTrips()
		}
		if !in.found() {
			in.tryPlaces(true)
		}
		if !in.found() {
			return nil, false
		}
		if in.day == len(in.plan) {
			in.plan = append(in.plan, problem.Route{})
		}
		in.plan[in.day] = problem.Route{Type: in.best.Type, Stops: slices.Clone(in.best.Stops)}
		if in.displaced != 0 {
			at, _ := slices.BinarySearchFunc(waiting, in.displaced, byDemand)
			waiting = slices.Insert(waiting, at, in.displaced)
		}
	}
	return in.plan, true
}

// inserter looks for the cheapest change to one day that serves a customer.
type inserter struct {
	*fleet
	plan     problem.Plan
	customer int

	// best would replace the plan's day, or follow the last, at this extra cost.
	best      problem.Route
	day       int
	cost      float64
	displaced int

	draft []int
}

func (in *inserter) found() bool { return !math.IsInf(in.cost, 1) }

// tryPlaces tries the customer between any two stops, or else in place of any lighter one.
func (in *inserter) tryPlaces(displace bool) {
	p, c := in.p, in.customer
	for d, day := range in.plan {
		vehicle, start := &in.types[day.Type], 0
		if !vehicle.Serves[c] {
			continue
		}
		for stops := range problem.Trips(day.Stops) {
			excess := p.Demand[c] - vehicle.Capacity
			for _, stop := range stops {
				excess += p.Demand[stop]
			}
			for i := 0; i <= len(stops); i++ {
				before, here := stopAt(stops, i-1), stopAt(stops, i)
				if !displace && excess <= 0 {
					detour := p.Dist(before, c) + p.Dist(c, here) - p.Dist(before, here)
					in.try(d, day, vehicle.Rate*detour, start+i, 0, c)
				} else if displace && here != 0 && p.Demand[here] >= excess && p.Demand[here] < p.Demand[c] {
					after := stopAt(stops, i+1)
					detour := p.Dist(before, c) + p.Dist(c, after) - p.Dist(before, here) - p.Dist(here, after)
					in.try(d, day, vehicle.Rate*detour, start+i, here, c)
				}
			}
			start += len(stops) + 1
		}
	}
}

// tryNewTrips tries the customer alone on an idle vehicle, or else as a second trip.
func (in *inserter) tryNewTrips() {
	length, used := in.p.Dist(0, in.customer)+in.p.Dist(in.customer, 0), countTypes(in.plan)
	for _, k := range in.bySize {
		if t := &in.types[k]; used[k] < t.Max {
			in.try(len(in.plan), problem.Route{Type: k}, t.Fixed+t.Rate*length, 0, 0, in.customer)
		}
	}
	if in.found() || !in.mayReload(len(in.plan)) {
		return
	}
	for d, day := range in.plan {
		if t := &in.types[day.Type]; t.MaxTrips > 1 {
			in.try(d, day, t.Rate*length, len(day.Stops), 0, problem.Reload, in.customer)
		}
	}
}

// try puts stops into a day, in place of the displaced customer if that is not 0.
func (in *inserter) try(d int, day problem.Route, cost float64, at, displaced int, stops ...int) {
	if cost >= in.cost {
		return
	}
	in.draft = append(append(append(in.draft[:0], day.Stops[:at]...), stops...), day.Stops[at+count(displaced != 0):]...)
	if changed := (problem.Route{Type: day.Type, Stops: in.draft}); in.p.Fits(changed) {
		in.draft, in.best = in.best.Stops, changed
		in.day, in.cost, in.displaced = d, cost, displaced
	}
}
