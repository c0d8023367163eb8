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

// annealer is one chain of simulated annealing: the current plan, the moves on it, and the best plan seen.
type annealer struct {
	state
	*precomputed
	rng random

	violations int // fleetViolations of the committed state
	// noFeasibleYet is set until the run has had a feasible plan. Meanwhile more ruins are aimed at infeasible
	// routes, and an insertion tries every route.
	noFeasibleYet bool

	record     record
	unrecorded slotSet // the routes that differ from the record's
	unpooled   slotSet // the routes that changed since they last went to the pool

	// Scratch space.
	seen   slotSet
	nearTo []int32
	lists  [3][]int32
	bias   []float64
}

func newAnnealer(p *problem.Problem, t *precomputed, seed uint64) *annealer {
	an := &annealer{precomputed: t, rng: random(seed), nearTo: make([]int32, p.N+1), bias: make([]float64, len(p.Types))}
	an.state = state{Problem: p, routeOf: make([]int32, p.N+1), used: make([]int, len(p.Types))}
	an.position, an.upTo = make([]int32, p.N+1), make([]resources, p.N+1)
	if p.MultiTrip {
		an.days = make([]day, 0, p.N+1)
	}
	for _, set := range []*slotSet{&an.touched, &an.seen, &an.unrecorded, &an.unpooled, &an.touchedDays, &an.unpooledDays, &an.candidateDays} {
		set.has = make([]bool, p.N+1) // a route for each customer, and an idle slot
	}
	return an
}

func (an *annealer) randomCustomer() int32 { return int32(1 + an.rng.below(an.N)) }

func (an *annealer) feasible() bool { return an.violations == 0 && an.broken == [limitCount]int{} }

// drawAllowance returns by how much a move may raise the total. One that raises it by Δ is so accepted with
// probability exp(−Δ/temperature).
func (an *annealer) drawAllowance(temperature float64) float64 {
	return -temperature * math.Log(1-an.rng.unit())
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

// perturb makes a shake, a ruin and a recreate, and accepts them whatever they cost.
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

// focus is the share of ruins that are aimed at an infeasible route, where there is one.
const focus = 0.3

// chooseCentre draws the customer around which to ruin, SISR's seed customer, with a bias to infeasible routes.
func (an *annealer) chooseCentre() int32 {
	if an.broken == [limitCount]int{} || !an.rng.chance(focus) && (!an.noFeasibleYet || an.rng.chance(0.5)) {
		return an.randomCustomer()
	}
	for slot := an.rng.below(len(an.routes)); ; slot = (slot + 1) % len(an.routes) {
		if r := &an.routes[slot]; r.kind != none && an.breaks(r) != [limitCount]int{} {
			return r.visits[an.rng.below(len(r.customers()))].place
		}
	}
}

// record is the best feasible plan of an annealing run.
type record struct {
	routes []route
	cost   float64
}

// keepRecord makes the current plan the record, copying only the routes that differ.
func (an *annealer) keepRecord() {
	for len(an.record.routes) < len(an.routes) {
		an.record.routes = append(an.record.routes, route{vehicleRef: noVehicle})
	}
	for _, slot := range an.unrecorded.slots {
		an.record.routes[slot].copyFrom(&an.routes[slot])
	}
	an.unrecorded.clear()
	an.record.cost, an.noFeasibleYet = an.total, false
}

func (an *annealer) forgetRecord() {
	an.record = record{cost: math.Inf(1)}
	an.unrecorded.clear()
	an.unpooled.clear()
	for slot := range an.routes {
		an.unrecorded.add(slot)
		an.unpooled.add(slot)
	}
	for slot := range an.days {
		an.unpooledDays.add(slot)
	}
	an.noFeasibleYet = true
}

func (r *record) plan() problem.Plan { return planOf(r.routes) }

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
