package mer

import (
	"cmp"
	"context"
	"slices"

	"github.com/fleetbound/fleetbound/heuristics/internal/savings"
	"github.com/fleetbound/fleetbound/problem"
)

// maxTwoOptStops is the most stops of a trip that gets 2-opt after every merge, which takes cubic time. A longer
// one gets it once, at the end.
const maxTwoOptStops = 200

// trip is a route of the paper's. It has no vehicle until merging is over.
type trip struct {
	// stops is empty once the trip is merged into another.
	stops           []int
	load            int64
	size            int
	length, service float64
	// allowed has the types that may serve every stop, and feasibleTypes those that also have the capacity and the
	// time.
	allowed, feasibleTypes typeSet
}

func (t *trip) merged() bool { return len(t.stops) > 1 }

// builder is step 2. It keeps its memory from one plan to the next.
type builder struct {
	p     *problem.Problem
	fleet *fleet
	rule  rule
	// trips has a slot for each customer.
	trips []trip
	// endOf has each trip under its first and last customer, and nil for the others.
	endOf []*trip
	// joined is the merge being tried.
	joined     trip
	sizeCounts sizeCounts
	matcher    matcher
	listed     []*trip
}

func newBuilder(p *problem.Problem) *builder {
	return &builder{p: p, trips: make([]trip, p.N+1), endOf: make([]*trip, p.N+1)}
}

// greedy is MER: the savings in their own order, under each rule that may do better.
func (b *builder) greedy(ctx context.Context, t *task) solution {
	best := noSolution
	for _, r := range t.rules {
		if s := b.build(ctx, t, t.savings, r); s.beats(best.cost) {
			best = s
		}
		if best.found() && b.p.WholeFleetFirst {
			break // second trips would force every vehicle out
		}
	}
	return best
}

// build is lines 4 to 19 of Figure 4.
func (b *builder) build(ctx context.Context, t *task, links []link, r rule) solution {
	if !b.reset(t, r) {
		return noSolution
	}
	b.mergeAll(ctx, t, links)
	if len(t.customers) > maxAllPairs && ctx.Err() == nil {
		b.mergeAll(ctx, t, savingsList(b.p, b.lightEnds(t)))
	}
	if ctx.Err() != nil {
		return noSolution
	}
	days, ok := b.finish(ctx, b.live(t))
	if !ok {
		return noSolution
	}
	return solution{days, b.p.Cost(days), r}
}

// reset gives each customer a trip of its own. It fails if one is too heavy for every vehicle.
func (b *builder) reset(t *task, r rule) bool {
	p := b.p
	b.fleet, b.rule = t.fleet, r
	b.sizeCounts.reset(len(t.fleet.sizes))
	for _, c := range t.customers {
		single := &b.trips[c]
		*single = trip{
			stops: append(single.stops[:0], c), load: p.Demand[c], size: t.fleet.size(p.Demand[c]),
			length: p.Dist(0, c) + p.Dist(c, 0), service: p.Service[c],
		}
		if single.size < 0 {
			return false
		}
		for _, k := range t.fleet.bySize {
			if p.Types[k].Serves[c] {
				single.allowed |= 1 << k
			}
		}
		single.feasibleTypes = t.fleet.feasibleTypes(single)
		b.endOf[c] = single
		b.sizeCounts.add(single.size, false, 1)
	}
	return true
}

func (b *builder) mergeAll(ctx context.Context, t *task, links []link) {
	endOf, largest := b.endOf, t.fleet.sizes[0]
	for _, l := range links {
		first, second := endOf[l.from], endOf[l.to]
		if first == nil || second == nil || first == second || first.load+second.load > largest {
			continue
		}
		if b.mayMerge(ctx, t, first, second, int(l.from), int(l.to)) {
			b.merge(ctx, first, second, int(l.from), int(l.to))
		}
	}
}

// mayMerge is Figure 5. It leaves the figures of the merged trip in b.joined.
func (b *builder) mayMerge(ctx context.Context, t *task, first, second *trip, from, to int) bool {
	f, joined := b.fleet, &b.joined
	if !b.p.Symmetric && (first.stops[len(first.stops)-1] != from || second.stops[0] != to) {
		return false
	}
	joined.load = first.load + second.load
	joined.size = f.size(joined.load)
	if !b.sizeCounts.admits(f.limits[b.rule], first, second, joined) {
		return false
	}
	saved := savings.Saving(b.p, from, to)
	if saved < 0 && !b.sizeCounts.exceeds(f.limits[oneTrip]) && !b.savesVehicle(first, second, -saved) {
		return false
	}
	joined.length, joined.service = first.length+second.length-saved, first.service+second.service
	joined.allowed = first.allowed & second.allowed
	joined.feasibleTypes = f.feasibleTypes(joined)
	if joined.feasibleTypes == 0 || ctx.Err() != nil {
		return false
	}
	if f.unlimited || f.nested && (b.rule == oneTrip || b.sizeCounts.fits(f.limits[oneTrip], first, second, joined)) {
		return true // the counts by size decide it
	}
	others := slices.DeleteFunc(b.live(t), func(other *trip) bool { return !other.merged() || other == first || other == second })
	return len(b.matcher.assign(f, append(others, joined), b.rule, false)) == 0
}

// savesVehicle reports whether a vehicle's fixed cost could pay for a longer drive.
func (b *builder) savesVehicle(first, second *trip, extra float64) bool {
	return slices.ContainsFunc(b.fleet.bySize, func(k int) bool {
		return (first.feasibleTypes | second.feasibleTypes).has(k) && b.fleet.types[k].Fixed > b.fleet.types[k].Rate*extra
	})
}

func (b *builder) merge(ctx context.Context, first, second *trip, from, to int) {
	if first.stops[0] == from {
		slices.Reverse(first.stops)
	}
	if second.stops[0] != to {
		slices.Reverse(second.stops)
	}
	for _, old := range [2]*trip{first, second} {
		b.endOf[old.stops[0]], b.endOf[old.stops[len(old.stops)-1]] = nil, nil
		b.sizeCounts.add(old.size, old.merged(), -1)
	}
	joined := &b.joined
	joined.stops = append(append(joined.stops[:0], first.stops...), second.stops...)
	if len(joined.stops) <= maxTwoOptStops && twoOptAcross(ctx, b.p, joined.stops, len(first.stops)) {
		joined.length = b.p.Length(problem.Route{Stops: joined.stops})
		joined.feasibleTypes = b.fleet.feasibleTypes(joined)
	}
	if len(first.stops) < len(second.stops) {
		first, second = second, first // so that few slots grow large
	}
	*first, *joined = *joined, *first
	second.stops = second.stops[:0]
	b.endOf[first.stops[0]], b.endOf[first.stops[len(first.stops)-1]] = first, first
	b.sizeCounts.add(first.size, true, 1)
}

// live lists the trips, in memory that the next call reuses.
func (b *builder) live(t *task) []*trip {
	b.listed = b.listed[:0]
	for _, c := range t.customers {
		if len(b.trips[c].stops) > 0 {
			b.listed = append(b.listed, &b.trips[c])
		}
	}
	return b.listed
}

// lightEnds returns the ends of the lightest trips. Lists of neighbours may have had no link between them.
func (b *builder) lightEnds(t *task) (ends []int) {
	trips := b.live(t)
	slices.SortStableFunc(trips, func(x, y *trip) int { return cmp.Compare(x.load, y.load) })
	for _, light := range trips[:min(len(trips), maxAllPairs/2)] {
		ends = append(ends, light.stops[0])
		if light.merged() {
			ends = append(ends, light.stops[len(light.stops)-1])
		}
	}
	return ends
}

// finish gives the trips their vehicles, and finds places for the customers of any that get none.
func (b *builder) finish(ctx context.Context, trips []*trip) (problem.Plan, bool) {
	var waiting []int
	for _, left := range b.matcher.assign(b.fleet, trips, severalTrips, true) {
		waiting = append(waiting, left.stops...)
	}
	plan, repaired := b.matcher.plan(), len(waiting) > 0
	if repaired {
		var ok bool
		if plan, ok = b.fleet.insertAll(ctx, plan, waiting); !ok {
			return nil, false
		}
	}
	for _, day := range plan {
		for stops := range problem.Trips(day.Stops) {
			if repaired || len(stops) > maxTwoOptStops {
				twoOpt(ctx, b.p, stops)
			}
		}
	}
	return b.fleet.cheapest(plan)
}
