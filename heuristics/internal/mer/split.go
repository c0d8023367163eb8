package mer

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// maxRegion is the most vehicles in a region. Random rebuilds seldom beat the plan of a larger one.
const maxRegion = 6

// split is the second half of step 3. It divides the plan into regions and solves each as a
// problem of its own, and divides it afresh for as long as that pays.
func (s *search) split(ctx context.Context, current solution) solution {
	for s.Splits > 0 {
		next := solution{rule: current.rule}
		for rest := slices.Clone(current.days); len(rest) > 0; {
			if ctx.Err() != nil || len(rest) == 1 {
				next.days = append(next.days, rest...)
				break
			}
			var region problem.Plan
			region, rest = s.takeRegion(rest, min(len(current.days)/2, maxRegion))
			next.days = append(next.days, s.rebuild(ctx, region, slices.Concat(next.days, rest))...)
		}
		next.cost = s.p.Cost(next.days)
		if !next.beats(current.cost) {
			break
		}
		current = next
		s.incumbent.Offer(current.days)
	}
	return current
}

// takeRegion picks the days that pass closest to a random customer. Their number is random, from 2 to most.
func (s *search) takeRegion(days problem.Plan, most int) (region, rest problem.Plan) {
	stops := days[s.rng.IntN(len(days))].Stops
	at := s.rng.IntN(len(stops))
	if stops[at] == problem.Reload {
		at++
	}
	type measured struct {
		day      problem.Route
		distance float64
	}
	near := make([]measured, len(days))
	for d, day := range days {
		near[d] = measured{day, math.Inf(1)}
		for _, stop := range day.Stops {
			if stop != problem.Reload {
				near[d].distance = min(near[d].distance, s.p.Dist(stops[at], stop))
			}
		}
	}
	slices.SortFunc(near, func(a, b measured) int { return cmp.Compare(a.distance, b.distance) })
	for d := range days {
		days[d] = near[d].day
	}
	size := min(len(days), 2+s.rng.IntN(max(1, most-1)))
	return days[:size], days[size:]
}

// rebuild returns the best of the region's days and of Splits new plans for its customers and vehicles.
func (s *search) rebuild(ctx context.Context, region, others problem.Plan) problem.Plan {
	var customers []int
	for _, day := range region {
		customers = append(customers, day.Stops...)
	}
	customers = slices.DeleteFunc(customers, func(stop int) bool { return stop == problem.Reload })
	t := newTask(s.p, customers, regionTypes(s.p, region, others))
	best := solution{days: region, cost: s.p.Cost(region)}
	for try := 0; try < s.Splits && ctx.Err() == nil; try++ {
		if rebuilt := s.sample(ctx, t, t.rules[try%len(t.rules)]); rebuilt.beats(best.cost) {
			best = rebuilt
		}
	}
	return best.days
}

// regionTypes has the region's own vehicles, with the counts and trips under which any plan for
// the region is feasible together with the other days.
func regionTypes(p *problem.Problem, region, others problem.Plan) []problem.Type {
	types, here, elsewhere := slices.Clone(p.Types), countTypes(region), countTypes(others)
	idle := false
	for k := range types {
		idle = idle || here[k]+elsewhere[k] < types[k].Max
	}
	reloaded := p.WholeFleetFirst && slices.ContainsFunc(others, func(day problem.Route) bool { return slices.Contains(day.Stops, problem.Reload) })
	for k := range types {
		t := &types[k]
		t.Min, t.Max = max(0, t.Min-elsewhere[k]), here[k]
		if reloaded {
			t.Min = t.Max
		}
		if p.WholeFleetFirst && idle {
			t.MaxTrips = 1
		}
	}
	return types
}
