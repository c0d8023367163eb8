package assign

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// Work is counted in days and types looked at, so that a plan always gets the same packing.
// All of it takes about a second.
const (
	exactWork  = 2_000_000
	repackWork = 10_000_000
	// workAfterDeadline still packs a handful of trips once the time is up.
	workAfterDeadline = 20_000
	// repairNodes is how far the branching goes on in repack.
	repairNodes = 40
)

const (
	// sizeWeight makes it worse to leave out a long trip than a few short ones.
	sizeWeight = 10
	// leftOut is the day of a trip that has none.
	leftOut = -1
)

// leastGain is by how much a packing must be cheaper to count as better: too little to show in
// print, but more than two sums of the same costs differ by.
func leastGain(cost float64) float64 { return max(1e-15*cost, min(1e-9*cost, bounds.Unprinted)) }

// packer puts untyped trips into vehicles' days. So that there is always a packing to improve,
// it may leave trips out and counts unmet, each at a penalty above the cost of any feasible packing.
type packer struct {
	Days
	plan vrp.Plan
	// types allow each day a reload more than it takes, as a workload counts one for each trip.
	types   []problem.Type
	trips   []untypedTrip // the hardest to place first
	given   packing       // the days that the plan itself has
	penalty float64

	best packing
	branching
	stops []int // scratch space
}

// workload is what some trips take of a day, at least. Its service is that of serviceOf.
type workload struct {
	trips, stops      int
	distance, service float64
}

func (w workload) plus(other workload) workload {
	return workload{w.trips + other.trips, w.stops + other.stops, w.distance + other.distance, w.service + other.service}
}

// cost is what a type pays for the workload, without waiting and reloading.
func (w workload) cost(t *problem.Type) float64 {
	if t.TimeRate == 0 {
		return t.Rate * w.distance
	}
	return t.Rate*w.distance + t.TimeRate*(w.distance*t.Pace+max(0, w.service-float64(w.trips)*t.ReloadTime))
}

// share is the part of a type's day that the workload takes.
func (w workload) share(t *problem.Type) float64 {
	const least = math.SmallestNonzeroFloat64 // a limit may be zero
	return max(w.distance/max(t.MaxDistance, least), (w.distance*t.Pace+w.service)/max(t.MaxDuration, least))
}

type untypedTrip struct {
	// workload is the least on any type.
	workload
	route int
	// on has the workload on each type, with no trip where the type cannot drive it. choices counts those that can.
	on      []workload
	choices int
	// size and leastCost are the least share and cost of driving among those types.
	size, leastCost float64
}

type packedDay struct {
	workload
	sequence
	vehicleType int
	// vehicle is the plan's number for a given day. A given day without one is closed.
	vehicle int
	closed  bool
}

type packing struct {
	days  []packedDay
	dayOf []int // by untyped trip
	cost  float64
}

// newPacker returns false if it is plain that there is no packing.
func newPacker(p *problem.Problem, plan vrp.Plan) (*packer, bool) {
	k := &packer{Days: NewDays(p), plan: plan, types: slices.Clone(p.Types)}
	for vehicleType := range k.types {
		t := &k.types[vehicleType]
		if t.MaxDuration += t.ReloadTime; p.WholeFleetFirst { // a plan without second trips is left to CheapestTypes
			t.Min = t.Max
		}
		if t.MaxStops == p.N { // a plan that repeats visits may have more
			t.MaxStops = math.MaxInt
		}
	}
	days, dayOf := gatherDays(plan)
	routesOf, used, maxCost := make([][]int, len(days)), make([]int, len(k.types)), 0.0
	for r, route := range plan.Routes {
		if len(route.Customers) > 0 {
			routesOf[dayOf[r]] = append(routesOf[dayOf[r]], r)
		}
	}
	for d, day := range days {
		if day.Type == AnyType {
			trip, most := k.newUntypedTrip(routesOf[d][0], day.Stops)
			if trip.choices == 0 {
				return nil, false
			}
			k.trips, maxCost = append(k.trips, trip), maxCost+most
			continue
		}
		t, vehicle := &k.types[day.Type], plan.Routes[routesOf[d][0]].Vehicle
		if used[day.Type]++; used[day.Type] > t.Max || !p.Fits(day) && (vehicle == 0 || !k.MayGoOn(day)) {
			return nil, false
		}
		least, dearest := k.workloadOf(day)
		given := packedDay{workload: least, vehicleType: day.Type, vehicle: vehicle, closed: vehicle == 0}
		if k.isOrdered() {
			given.routes = routesOf[d]
		}
		k.given.days, k.given.cost = append(k.given.days, given), k.given.cost+(t.Fixed+least.cost(t))
		maxCost += dearest - least.cost(t)
	}
	if k.penalty = 2 * (k.given.cost + maxCost); k.penalty == 0 {
		k.penalty = 1
	}
	for d := range k.given.days {
		if day := &k.given.days[d]; k.isOrdered() {
			day.sequence, _ = k.sequenceOf(day, day.routes)
		}
	}
	slices.SortStableFunc(k.trips, func(a, b untypedTrip) int {
		return cmp.Or(a.choices-b.choices, cmp.Compare(b.size, a.size), cmp.Compare(b.distance, a.distance))
	})
	return k, true
}

// newUntypedTrip also returns the most that the trip can cost.
func (k *packer) newUntypedTrip(route int, stops []int) (trip untypedTrip, maxCost float64) {
	none := math.Inf(1)
	trip = untypedTrip{workload: workload{1, len(stops), none, none}, route: route, on: make([]workload, len(k.types)), size: 1, leastCost: none}
	for vehicleType := range k.types {
		if t, alone := &k.types[vehicleType], (problem.Route{Type: vehicleType, Stops: stops}); t.Max > 0 && k.MayFit(alone) {
			w, dearest := k.workloadOf(alone)
			trip.on[vehicleType], trip.distance, trip.service = w, min(trip.distance, w.distance), min(trip.service, w.service)
			trip.choices++
			trip.size, trip.leastCost = min(trip.size, w.share(t)), min(trip.leastCost, w.cost(t))
			maxCost = max(maxCost, t.Fixed+dearest)
		}
	}
	return trip, maxCost
}

// search finds the best packing that it can. It reports whether it has proved that no feasible
// packing is cheaper than both that one and upperBound.
func (k *packer) search(ctx context.Context, upperBound float64) (proved bool) {
	k.best = packing{dayOf: slices.Repeat([]int{leftOut}, len(k.trips))}
	fromScratch := func(cutoff float64, work int) bool {
		return k.branch(k.takeOut(func(int) bool { return true }), cutoff, work, AnyType)
	}
	prove := func() bool {
		work := exactWork
		if ctx.Err() != nil {
			work = workAfterDeadline
		}
		toBeat := min(k.best.cost, upperBound, k.penalty)
		return fromScratch(toBeat-leastGain(toBeat), work)
	}
	fromScratch(math.Inf(1), 0)
	if prove() {
		return true
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for k.spent < exactWork+repackWork && ctx.Err() == nil {
		k.repack(rng)
	}
	return prove()
}

// repack is one step of large neighbourhood search. It packs a few days and a few other trips anew, and keeps the
// outcome unless it costs more.
func (k *packer) repack(rng *rand.Rand) {
	var days, trips []int
	for range 1 + rng.IntN(3) {
		days = append(days, k.best.dayOf[rng.IntN(len(k.trips))])
	}
	for range rng.IntN(5) {
		trips = append(trips, rng.IntN(len(k.trips)))
	}
	unassigned := k.takeOut(func(trip int) bool { return slices.Contains(days, k.best.dayOf[trip]) || slices.Contains(trips, trip) })
	for range rng.IntN(4) {
		i, j := rng.IntN(len(unassigned)), rng.IntN(len(unassigned))
		unassigned[i], unassigned[j] = unassigned[j], unassigned[i]
	}
	preferredType := AnyType
	if rng.IntN(2) == 0 {
		preferredType = rng.IntN(len(k.types))
	}
	k.branch(unassigned, k.best.cost+leastGain(k.best.cost), (len(unassigned)+repairNodes)*k.nodeWork(), preferredType)
}

// takeOut starts from the best packing less some trips, and returns those and any that it left out.
func (k *packer) takeOut(wanted func(trip int) bool) (unassigned []int) {
	k.spent += len(k.trips)
	k.now = packing{slices.Clone(k.given.days), make([]int, len(k.trips)), k.given.cost}
	moved := map[int]int{}
	taken := make([]bool, len(k.plan.Routes))
	for trip, day := range k.best.dayOf {
		if day == leftOut || wanted(trip) {
			unassigned, taken[k.trips[trip].route] = append(unassigned, trip), true
			continue
		}
		vehicleType := k.best.days[day].vehicleType
		if day >= len(k.given.days) {
			if _, ok := moved[day]; !ok {
				moved[day] = len(k.now.days)
				k.now.days = append(k.now.days, packedDay{vehicleType: vehicleType})
				k.now.cost += k.types[vehicleType].Fixed
			}
			day = moved[day]
		}
		w := k.trips[trip].on[vehicleType]
		k.now.dayOf[trip], k.now.days[day].workload = day, k.now.days[day].plus(w)
		k.now.days[day].sequence = k.best.days[k.best.dayOf[trip]].sequence
		k.now.cost += w.cost(&k.types[vehicleType])
	}
	k.used = make([]int, len(k.types))
	for d := range k.now.days {
		day := &k.now.days[d]
		if k.used[day.vehicleType]++; len(day.routes) > day.trips {
			day.sequence, _ = k.sequenceOf(day, slices.DeleteFunc(slices.Clone(day.routes), func(r int) bool { return taken[r] }))
		}
	}
	return unassigned
}

// apply returns the plan with the best packing's vehicles. No trip may be left out.
func (k *packer) apply() vrp.Plan {
	days, last := slices.Clone(k.best.days), make([]int, len(k.types))
	for d := range days {
		day := &days[d]
		if d >= len(k.given.days) {
			day.vehicle = last[day.vehicleType] + 1
		}
		last[day.vehicleType] = max(last[day.vehicleType], day.vehicle)
	}
	routes := slices.Clone(k.plan.Routes)
	for trip, d := range k.best.dayOf {
		route := &routes[k.trips[trip].route]
		route.Type, route.Vehicle = days[d].vehicleType, days[d].vehicle
	}
	return vrp.Plan{Routes: routes}
}
