package sisr

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

func (an *timedAnnealer) load(ctx context.Context, plan problem.Plan) bool {
	an.restart()
	clear(an.leftOut)
	an.choices = choices{leftOut: an.leftOut}
	an.bonus, an.bonusFactor = 0, (leastBonus+mostBonus)/2
	if an.N <= MaxPopulationCustomers {
		an.bonusFactor = leastBonus + (mostBonus-leastBonus)*an.rng.unit()
	}
	an.fleet, an.tours = newTimedVehicles(an.Problem, an.precomputed, an.vehicles), an.tours[:0]
	an.unrecorded.clear()
	an.unpooled.clear()
	an.penalties = an.strictPenalties
	if len(plan) > 0 {
		an.penalties = an.startPenalties
	}
	for _, day := range plan {
		if day.Type < 0 || day.Type >= len(an.fleet) || an.fleet[day.Type].MaxTrips > 1 {
			an.addDay(day)
			continue
		}
		for trip := range problem.Trips(day.Stops) { // the fleet case may give each trip a vehicle of its own
			an.addDay(problem.Route{Type: day.Type, Stops: trip})
		}
	}
	bias := make([]float64, len(an.fleet))
	for kind := range bias {
		bias[kind] = 1 + typeNoise*an.rng.unit()
	}
	missing := an.missingByProximity()
	if !an.placeEach(ctx, missing, false, func(customer int32) { an.insertFirst(customer, bias) }) {
		return false
	}
	if an.Optional {
		soft, eager := an.penalties, len(plan) == 0
		an.penalties = an.hardPenalties
		if !an.placeEach(ctx, missing, true, func(customer int32) { an.addOptional(customer, bias, eager) }) {
			return false
		}
		an.penalties = soft
	}
	if an.broken == [limitCount]int{} { // no smaller vehicle may spoil a valid plan
		an.penalties = an.strictPenalties
	}
	an.updateAllCosts()
	for slot := range an.tours {
		an.touch(slot)
		an.retype()
		an.commit()
	}
	an.updateAllCosts()
	return true
}

// placeEach calls place on those of some customers that are optional, or on the others. It returns false if ctx ends first.
func (an *timedAnnealer) placeEach(ctx context.Context, customers []int32, optional bool, place func(customer int32)) bool {
	for i, customer := range customers {
		if i%stepsPerCheck == 0 && ctx.Err() != nil {
			return false
		}
		if isOptional(an.Problem, customer) == optional {
			place(customer)
			an.commit()
		}
	}
	return true
}

// addDay adds a day, without the stops that are unknown, are served already or do not allow its type. If its vehicle
// is of no known type or not available, the day gets another or is dropped.
func (an *timedAnnealer) addDay(day problem.Route) {
	stops := an.lists[0][:0]
	for _, stop := range day.Stops {
		if stop == problem.Reload || stop >= 1 && stop <= an.N && an.routeOf[stop] == none && !slices.Contains(stops, int32(stop)) {
			stops = append(stops, int32(stop))
		}
	}
	an.lists[0] = stops
	if day.Type >= 0 && day.Type < len(an.fleet) && an.available(day.Type) {
		an.rewrite(an.idleSlot(), day.Type, stops)
	} else {
		an.openTour(stops)
	}
	an.absent = an.absent[:0]
	an.commit()
}

// bestNewTour returns a tour for a customer alone, of the type that costs least for each unit of capacity, times the
// type's bias.
func (an *timedAnnealer) bestNewTour(customer int32, bias []float64) insertion {
	best, least := insertion{kind: none, increase: math.Inf(1)}, math.Inf(1)
	for kind := range an.fleet {
		cost := an.costAlone(customer, kind, math.Inf(1))
		if unit := cost * bias[kind] / float64(max(1, an.fleet[kind].Capacity)); unit < least {
			best, least = insertion{slot: none, kind: kind, increase: cost}, unit
		}
	}
	return best
}

// insertFirst gives a customer its place in a new plan. It prefers room on a tour nearby, then a new tour, then any tour.
func (an *timedAnnealer) insertFirst(customer int32, bias []float64) {
	best := an.bestNewTour(customer, bias)
	an.tryBesideNeighbours(customer, &best)
	if best.kind != none && (best.slot != none || len(an.tours) > fewRoutes) {
		an.insert(customer, best)
		if at := len(an.touched.slots) - 1; an.breaks(&an.tours[an.touched.slots[at]]) == an.breaks(&an.originals[at]) {
			return
		}
		an.undo()
	}
	an.tryOtherTours(customer, &best)
	if best.kind == none { // the penalties have overflowed, so any place that is allowed will do
		best.slot = slices.IndexFunc(an.tours, func(t tour) bool { return t.kind != none && an.fleet[t.kind].Serves[customer] })
		best.at, best.kind = 1, an.tours[best.slot].kind
	}
	an.insert(customer, best)
}

// addOptional is insertFirst for an optional customer, under hardPenalties. It leaves the customer out if it fits
// nowhere or, unless eager, if it does not pay. A new plan is eager, since its tours pay only once they are full.
func (an *timedAnnealer) addOptional(customer int32, bias []float64, eager bool) {
	budget := an.Penalty[customer]
	if eager {
		budget = an.prohibitive / 2
	}
	best := an.bestNewTour(customer, bias)
	if best.increase >= budget {
		best = insertion{kind: none, increase: budget}
	}
	if an.tryBesideNeighbours(customer, &best); len(an.tours) <= fewRoutes {
		an.tryOtherTours(customer, &best)
	}
	if best.kind == none {
		an.toggle(customer)
	} else {
		an.insert(customer, best)
	}
}
