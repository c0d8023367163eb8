package labelling

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
)

// resource is a quantity that a route consumes up to a limit, such as load or time. What a customer consumes is split
// evenly between the arcs into and out of it, so a path consumes the same amount in both directions.
type resource struct {
	problem *problem.Problem
	roads   *problem.Roads
	// An arc consumes half of atPlace at each end, perDistance for each unit of its length, perTime for each unit of
	// its travel time, and perReload if it reloads.
	atPlace                         []float64
	perDistance, perTime, perReload float64
	// windows is nil unless the resource has a role; see windows.go. A move then takes at most longestMove.
	windows     *windows
	role        role
	longestMove float64
	// narrowWindows marks a time of day whose windows are, on average, clearly shorter than the horizon.
	narrowWindows bool
	// partner is the resource that this one is extended with, and lies next to. Of a pair of loads, each holds the peak
	// in one direction; see loads.go.
	partner *resource
	peaksIn direction
	// standsFor has the loads of which this resource is the surrogate.
	standsFor []*resource
	// basic marks a resource that coarse labelling keeps to; see coarse.go.
	basic bool
	// besideCost marks a resource of which a cheaper path through the same customers may consume more.
	besideCost bool
	// perTrip makes a reload reset the consumption.
	perTrip bool
	limit   float64
	// perLimit is about 1/limit, and finite.
	perLimit float64
	// whole rounds each arc's use down to an integer, after adding roundUp. That can only admit more routes.
	whole   bool
	roundUp float64
	// counted lists the customers of a resource that counts visits.
	counted []int
	// toFinish[direction][place] is the least that a label at the place must still consume to reach the depot.
	toFinish [2][]float64
	// maskRanges is by direction and place too.
	maskRanges [2][]maskRange
}

const (
	// mainLimit is the largest limit of the main resource; three uses still fit an int32.
	mainLimit = 1 << 29
	// sumTolerance widens a limit for sums that the checker takes in another order.
	sumTolerance = 1e-12
	// exactFloats is the size up to which float64 adds halves of integers exactly.
	exactFloats = 1 << 51
	// maxStopsPerCustomer, times the number of customers, is the most stops that the resources may allow a cycling
	// path. Beyond that, visits are counted as a further resource.
	maxStopsPerCustomer = 10
)

// use is what a move consumes.
func (r *resource) use(m master.Move) float64 {
	use := 0.0
	if r.perDistance != 0 {
		use += r.perDistance * m.Length(r.roads)
	}
	if r.perTime != 0 {
		use += r.perTime * m.Time(r.roads)
	}
	if m.Reload {
		use += r.perReload
	}
	if r.role != noRole && !math.IsInf(use, 1) {
		use = min(use, r.longestMove)
	}
	if use += (r.atPlace[m.From] + r.atPlace[m.To]) / 2; r.whole {
		return math.Floor(use + r.roundUp)
	}
	return use
}

// after is the resource extension function: it returns a label's consumption after an arc that takes use. The label
// has consumed used, in which this resource has the index at.
func (r *resource) after(used []float64, at int, use float64, d direction, o origin, head int) float64 {
	switch {
	case r.role != noRole:
		return r.afterWindow(used, at, use, d, o, head)
	case o.reload && r.perTrip:
		return r.atPlace[head] / 2
	case r.partner != nil && r.peaksIn == d:
		return r.peakAfter(used, at, use, o, head)
	}
	return used[at] + use
}

// extendAll sets next to the consumptions after an arc, and reports whether a route can still keep to every limit.
func extendAll(resources []*resource, next, used, uses []float64, d direction, o origin, head int) bool {
	for at, r := range resources {
		if next[at] = r.after(used, at, uses[at], d, o, head); next[at]+r.toFinish[d][head] > r.limit {
			return false
		}
	}
	return true
}

// appendUses appends what a move consumes of each resource.
func appendUses(uses []float64, resources []*resource, m master.Move) []float64 {
	for _, r := range resources {
		uses = append(uses, r.use(m))
	}
	return uses
}

// rulesOut reports whether every route that makes the move uses too much.
func (r *resource) rulesOut(m master.Move) bool {
	if m.Reload && r.perTrip || r.role >= latestStart {
		return false
	}
	return r.toFinish[backward][m.From]+r.use(m)+r.toFinish[forward][m.To] > r.limit
}

// dependsOnOrder reports whether a cheaper path through the same customers may consume more.
func (r *resource) dependsOnOrder() bool {
	return r.perTrip || r.perReload != 0 || r.perTime != 0 || r.role != noRole || r.partner != nil || r.besideCost
}

// resourcesOf returns the resources of a type. A new rule on routes is one more entry here.
//
// The main resource is the tightest of those that never reset, scaled to integers. It orders the labels, and its
// midpoint parts forward from backward labelling. The secondary resources count only in feasibility and dominance. If
// the scaling is not exact, the main resource's limit is also enforced among them.
func resourcesOf(p *problem.Problem, vehicleType int, customers []int) (main *resource, secondary []*resource) {
	t := &p.Types[vehicleType]
	secondary, implied := loadSums(p, vehicleType, customers)
	loads := surrogate(t, secondary, customers)
	if !math.IsInf(t.MaxDistance, 1) {
		distance := &resource{problem: p, roads: t.Roads, atPlace: make([]float64, p.N+1), perDistance: 1, limit: t.MaxDistance * (1 + sumTolerance)}
		distance.besideCost, secondary = t.TimeRate != 0, append(secondary, distance)
	}
	var durationWithWaiting []*resource
	var early *resource
	if p.Windows {
		var clock *resource
		clock, durationWithWaiting, early = windowResources(p, vehicleType, customers)
		secondary = append(secondary, clock)
	} else if !math.IsInf(t.MaxDuration, 1) {
		secondary = append(secondary, durationResource(p, t))
	}
	if visits := visitCounter(p, customers, secondary); visits != nil {
		secondary = append(secondary, visits)
	}

	tightest := 0
	for r := range secondary {
		if secondary[r].tightness(t, customers) > secondary[tightest].tightness(t, customers) {
			tightest = r
		}
	}
	if loads != nil {
		if secondary = append(secondary, loads); slices.Contains(loads.standsFor, secondary[tightest]) {
			tightest = len(secondary) - 1
		}
	}
	main, exact := secondary[tightest].inWholeNumbers()
	if exact {
		secondary = slices.Delete(secondary, tightest, tightest+1)
	}
	secondary = slices.DeleteFunc(secondary, func(r *resource) bool { return slices.Contains(implied, r) })
	secondary = append(secondary, loadsOfTrips(p, vehicleType, customers)...)
	if t.MaxTrips > 1 && t.MaxTrips < len(customers) {
		secondary = append(secondary, &resource{problem: p, atPlace: make([]float64, p.N+1), perReload: 1, limit: float64(t.MaxTrips - 1)})
	}
	if secondary = append(secondary, durationWithWaiting...); early != nil {
		secondary = slices.Insert(secondary, 0, early)
	}
	for _, r := range append(secondary, main) {
		r.perLimit = min(1/r.limit, math.MaxFloat32)
		r.toFinish = [2][]float64{r.shortest(t, customers, forward), r.shortest(t, customers, backward)}
		r.setMaskRanges(customers)
	}
	return main, secondary
}

// durationResource counts a day's driving, service and reloading.
func durationResource(p *problem.Problem, t *problem.Type) *resource {
	r := &resource{problem: p, roads: t.Roads, atPlace: p.Service, perDistance: t.Pace, perReload: t.ReloadTime, limit: t.MaxDuration * (1 + sumTolerance)}
	if r.besideCost = t.TimeRate != 0; t.Roads.HasDurations() {
		r.perTime = 1
	}
	return r
}

// visitCounter returns a resource that keeps an ng-route from cycling for ever among customers that consume next to
// nothing: no elementary route makes more visits to them than there are of them. It returns nil if another resource
// already ends such cycles.
func visitCounter(p *problem.Problem, customers []int, resources []*resource) *resource {
	light := customers // in the end, the shortest of the resources' lists of customers that consume next to nothing
	for _, r := range resources {
		var cheap []int
		for _, i := range customers {
			if r.leastStep(customers, i)*maxStopsPerCustomer*float64(p.N) <= r.limit {
				cheap = append(cheap, i)
			}
		}
		if len(cheap) == 0 {
			return nil
		}
		if len(cheap) < len(light) {
			light = cheap
		}
	}
	visits := &resource{problem: p, atPlace: make([]float64, p.N+1), limit: float64(len(light)), counted: light}
	for _, i := range light {
		visits.atPlace[i] = 1
	}
	return visits
}

// leastStep is the least use of a move to a customer from another.
func (r *resource) leastStep(customers []int, to int) float64 {
	least := math.Inf(1)
	for _, from := range customers {
		if from != to {
			least = min(least, r.use(master.Move{From: from, To: to}), r.use(master.Move{From: from, To: to, Reload: r.problem.MultiTrip}))
		}
	}
	return least
}

// tightness estimates how many routes the resource alone would call for.
func (r *resource) tightness(t *problem.Type, customers []int) float64 {
	total := 0.0
	for _, i := range customers {
		total += min(r.leastStep(customers, i), r.limit)
		if trip := (master.Move{From: i, To: i, Reload: true}).Length(t.Roads); t.MaxTrips > 1 && !math.IsInf(trip, 1) {
			// Each full load takes a trip from the depot.
			total += r.perDistance * trip * float64(r.problem.Demand[i]) / float64(max(t.Capacity, 1))
		}
	}
	routes := total / max(r.limit, math.SmallestNonzeroFloat64)
	switch {
	case !r.narrowWindows:
		return routes
	case t.MaxTrips > 1:
		return math.Inf(1)
	}
	// Windows rule out far more labels than this suggests. They yield only to a resource that keeps routes short, and
	// far shorter than the day. Half of the day could then hold a whole route, and labelling from both ends would not pay.
	const farTighter, shortRoute = 1.4, 40
	return max(farTighter*routes, float64(len(customers))/shortRoute)
}

// inWholeNumbers scales the resource to integers, and reports whether nothing was lost.
func (r *resource) inWholeNumbers() (scaled *resource, exact bool) {
	factor := 2.0 // makes the halves whole
	exact = r.perDistance == 0 && r.perTime == 0 && r.role == noRole && factor*r.limit <= mainLimit
	if !exact {
		factor = min(mainLimit/r.limit, exactFloats)
	}
	scaled = &resource{problem: r.problem, roads: r.roads, role: r.role, whole: true, counted: r.counted}
	spare := 0.0
	if r.role == timeOfDay {
		// Times often have few decimals. With this factor and rounding, equal sums stay equal, so their labels
		// can dominate each other. The spare unit is more than all that a route is rounded up by.
		factor, scaled.roundUp, spare = 2*math.Pow10(int(math.Floor(math.Log10(factor/2.1)))), 1e-6, 1
	}
	scaled.perDistance, scaled.perTime, scaled.perReload = r.perDistance*factor, r.perTime*factor, r.perReload*factor
	scaled.limit, scaled.longestMove = math.Ceil(r.limit*factor)+spare, r.longestMove*factor
	for _, use := range r.atPlace {
		scaled.atPlace = append(scaled.atPlace, use*factor)
	}
	if r.role == timeOfDay {
		scaled.windows = &windows{horizon: scaled.limit}
		for d, openings := range r.windows.opening {
			for _, opening := range openings {
				scaled.windows.opening[d] = append(scaled.windows.opening[d], math.Floor(opening*factor+scaled.roundUp))
			}
		}
	}
	return scaled, exact
}

// shortest computes toFinish by Dijkstra's algorithm, since the triangle inequality need not hold. For the time of day
// that tightens the windows: no label is at a vertex before the first that can get there.
func (r *resource) shortest(t *problem.Type, customers []int, d direction) []float64 {
	toFinish := make([]float64, r.problem.N+1)
	if r.role >= latestStart {
		return toFinish
	}
	open := slices.Clone(customers)
	for _, i := range open {
		toFinish[i] = math.Inf(1)
	}
	for settled := 0; len(open) > 0; {
		nearest := 0
		for at, i := range open {
			use := r.use(d.driven(origin{int16(i), false}, settled))
			if t.MaxTrips > 1 && settled != 0 { // the way to the end may lead by the start
				use = min(use, r.use(d.driven(origin{int16(i), true}, settled)))
			}
			if toFinish[i] = min(toFinish[i], use+toFinish[settled]); r.role == timeOfDay {
				toFinish[i] = max(toFinish[i], r.windows.opening[1-d][i])
			}
			if toFinish[i] < toFinish[open[nearest]] {
				nearest = at
			}
		}
		settled = open[nearest]
		open = slices.Delete(open, nearest, nearest+1)
	}
	return toFinish
}
