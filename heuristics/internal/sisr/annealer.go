package sisr

import (
	"math"

	"github.com/fleetbound/fleetbound/problem"
)

const (
	// shakeChance is the share of steps that begin with a shake.
	shakeChance = 0.5
	// repackGain is an estimate of what repacking the days can save after a ruin, in cost units.
	repackGain = 1.0
)

// annealer is the kernel for problems whose limits are all on sums, and whose vehicles share their roads.
type annealer struct {
	state

	record     []route
	unrecorded slotSet // the routes that differ from the record's
	unpooled   slotSet // the routes that changed since they last went to the pool

	// Scratch space.
	join   join
	seen   slotSet
	nearTo []int32
	lists  [3][]int32
	bias   []float64
	pooled []problem.Route
	stops  []int
}

func newAnnealer(p *problem.Problem, t *precomputed, seed uint64) *annealer {
	an := &annealer{state: state{chain: newChain(p, t, seed)}, nearTo: make([]int32, p.N+1), bias: make([]float64, len(p.Types))}
	an.position, an.upTo = make([]int32, p.N+1), make([]resources, p.N+1)
	an.hops, an.tails = make([][2]hop, p.N+1), make([][2]tail, p.N+1)
	an.hops[0] = [2]hop{{leg: math.NaN()}, {leg: math.NaN()}}
	an.join = join{matrix: p.Matrix(), rows: p.N + 1, columns: 1}
	if p.MultiTrip {
		an.days = make([]day, 0, p.N+1)
	}
	for _, set := range []*slotSet{&an.touched, &an.seen, &an.unrecorded, &an.unpooled, &an.touchedDays, &an.unpooledDays, &an.candidateDays} {
		set.has = make([]bool, p.N+1) // a route for each customer, and an idle slot
	}
	return an
}

const (
	// A step ends with so many granular moves of each kind. They take about two thirds of its time.
	joins, swaps = 32, 48
	// A problem that cannot have those gets crossExchanges. Any other gets a few too, since they may change vehicles.
	crossExchanges, fewCrossExchanges = 16, 4
	// tripReassignments is the number of calls of reassignTrip in a step, where vehicles reload.
	tripReassignments = 3
)

func (an *annealer) step(run *annealingRun) {
	note := func(accepted bool) {
		if accepted {
			run.saveIfGood()
		}
	}
	note(an.ruinAndRecreate(an.drawAllowance(run.temperature)))
	exchanges := crossExchanges
	if an.granular {
		exchanges = fewCrossExchanges
		for range swaps {
			note(an.swapStar(run.temperature))
		}
		for range joins {
			note(an.joinNeighbours(run.temperature))
		}
	}
	allowance := an.drawAllowance(run.temperature)
	for range exchanges {
		note(an.crossExchange(allowance))
	}
	for i := 0; an.reloading && i < tripReassignments; i++ {
		note(an.reassignTrip(allowance))
	}
}

// ruinAndRecreate makes one SISR move, and reports whether it was accepted.
func (an *annealer) ruinAndRecreate(allowance float64) bool {
	threshold := an.total + allowance
	if an.violations > 0 {
		threshold = math.Inf(1)
	}
	if !an.propose(threshold) {
		an.undo()
		return false
	}
	return an.acceptOrUndo(threshold)
}

// acceptOrUndo commits the changes if the total is below the threshold and the fleet has no more violations than
// before. Otherwise it undoes them. It reports whether it committed.
func (an *annealer) acceptOrUndo(threshold float64) bool {
	if an.total < threshold && !an.closedTooMany() {
		if violations := an.fleetViolations(); violations <= an.violations {
			an.violations = violations
			an.commit(&an.unrecorded, &an.unpooled)
			return true
		}
	}
	an.undo()
	return false
}

func (an *annealer) perturb() {
	centre := an.randomCustomer()
	if an.reloading {
		an.sampleDays()
	}
	if an.shake(centre) {
		an.removeStrings(centre)
		an.repairFleet()
		an.sortAbsent()
		if an.recreate(math.Inf(1)) && an.fleetViolations() <= an.violations {
			an.violations = an.fleetViolations()
			an.commit()
			return
		}
	}
	an.undo()
}

// propose ruins and recreates a part of the plan. It returns false as soon as a total below the threshold is out
// of reach.
func (an *annealer) propose(threshold float64) bool {
	centre := an.chooseCentre()
	if an.reloading {
		an.sampleDays()
	}
	if an.rng.chance(shakeChance) && !an.shake(centre) {
		return false
	}
	an.removeStrings(centre)
	an.repairFleet()
	an.sortAbsent()
	if len(an.vehicles) == 1 && !an.reloading {
		return an.recreate(threshold)
	}
	ceiling := threshold + an.retypeGain()
	if an.reloading {
		ceiling += repackGain * an.costUnit
	}
	if !an.recreate(ceiling) {
		return false
	}
	if an.reloading {
		an.fillFromTrips()
	}
	an.retype()
	an.repack()
	return true
}

// chooseCentre draws the customer around which to ruin, SISR's seed customer, with a bias to infeasible routes.
func (an *annealer) chooseCentre() int32 {
	if !an.aimsAtBroken() {
		return an.randomCustomer()
	}
	for slot := an.rng.below(len(an.routes)); ; slot = (slot + 1) % len(an.routes) {
		if r := &an.routes[slot]; r.kind != none && an.breaks(r) != [limitCount]int{} {
			return r.visits[an.rng.below(len(r.customers()))].place
		}
	}
}

// keepRecord copies only the routes that differ.
func (an *annealer) keepRecord() {
	for len(an.record) < len(an.routes) {
		an.record = append(an.record, route{vehicleRef: noVehicle})
	}
	for _, slot := range an.unrecorded.slots {
		an.record[slot].copyFrom(&an.routes[slot])
	}
	an.unrecorded.clear()
}

func (an *annealer) forgetRecord() {
	an.record = nil
	an.unrecorded.clear()
	an.unpooled.clear()
	for slot := range an.routes {
		an.unrecorded.add(slot)
		an.unpooled.add(slot)
	}
	for slot := range an.days {
		an.unpooledDays.add(slot)
	}
}

func (an *annealer) recordPlan() problem.Plan { return planOf(an.record) }

func (an *annealer) currentPlan() problem.Plan { return planOf(an.routes) }

// planOf puts routes together into days.
func planOf(routes []route) problem.Plan {
	var plan problem.Plan
	placeOf := map[int]int{} // of a day in the plan
	for slot := range routes {
		route := &routes[slot]
		if at, begun := placeOf[route.day]; begun && route.day != none {
			plan[at].Stops = route.appendStops(append(plan[at].Stops, problem.Reload))
		} else if route.kind != none {
			placeOf[route.day] = len(plan)
			plan = append(plan, problem.Route{Type: route.kind, Stops: route.appendStops(nil)})
		}
	}
	return plan
}

func (an *annealer) unpooledRoutes() []problem.Route {
	an.pooled, an.stops = an.pooled[:0], an.stops[:0]
	for _, slot := range an.unpooled.slots {
		if r := &an.routes[slot]; r.kind != none && r.day == none {
			an.gather(r.kind, slot)
		}
	}
	for _, slot := range an.unpooledDays.slots {
		// A long day is unlikely to fit into another plan.
		if d := &an.days[slot]; d.kind != none && len(d.trips) <= longDay {
			an.gather(d.kind, d.trips...)
		}
	}
	an.unpooled.clear()
	an.unpooledDays.clear()
	return an.pooled
}

// gather adds one vehicle's trips to what goes to the pool.
func (an *annealer) gather(kind int, slots ...int) {
	from := len(an.stops)
	for i, slot := range slots {
		if i > 0 {
			an.stops = append(an.stops, problem.Reload)
		}
		an.stops = an.routes[slot].appendStops(an.stops)
	}
	an.pooled = append(an.pooled, problem.Route{Type: kind, Stops: an.stops[from:]})
}
