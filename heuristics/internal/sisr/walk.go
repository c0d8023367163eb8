package sisr

import (
	"math"

	"github.com/fleetbound/fleetbound/problem"
)

const (
	// shakeChance is the share of steps that begin with a shake.
	shakeChance = 0.5
	// repackGain is what repacking the days may be hoped to save after a ruin, in cost units.
	repackGain = 1.0
)

// walk is one chain of simulated annealing.
type walk struct {
	state
	*terrain
	rng random

	faults int // the fleetFaults of the committed state
	// desperate is set until the walk has a feasible plan. It then works on the broken routes,
	// and looks for room everywhere.
	desperate bool

	record     record
	unrecorded slotSet // the routes that differ from the record's
	unpooled   slotSet // the routes that changed since they last went to the pool

	// Scratch space.
	seen   slotSet
	nearTo []int32
	lists  [3][]int32
	bias   []float64
}

func newWalk(p *problem.Problem, t *terrain, seed uint64) *walk {
	w := &walk{terrain: t, rng: random(seed), nearTo: make([]int32, p.N+1), bias: make([]float64, len(p.Types))}
	w.state = state{Problem: p, routeOf: make([]int32, p.N+1), used: make([]int, len(p.Types))}
	w.position, w.upTo = make([]int32, p.N+1), make([]resources, p.N+1)
	if p.MultiTrip {
		w.days = make([]day, 0, p.N+1)
	}
	for _, set := range []*slotSet{&w.touched, &w.seen, &w.unrecorded, &w.unpooled, &w.touchedDays, &w.unpooledDays, &w.hosts} {
		set.has = make([]bool, p.N+1) // a route for each customer, and an idle slot
	}
	return w
}

func (w *walk) randomCustomer() int32 { return int32(1 + w.rng.below(w.N)) }

func (w *walk) feasible() bool { return w.faults == 0 && w.broken == [limitCount]int{} }

// allowance draws by how much a change may raise the total, so that one that is dearer by Δ is
// kept with probability exp(−Δ/temperature).
func (w *walk) allowance(temperature float64) float64 { return -temperature * math.Log(1-w.rng.unit()) }

// rebuild ruins and recreates a part of the plan, and reports whether it kept the result.
func (w *walk) rebuild(allowance float64) bool {
	threshold := w.total + allowance
	if w.faults > 0 {
		threshold = math.Inf(1)
	}
	if !w.propose(threshold) {
		w.undo()
		return false
	}
	return w.settle(threshold)
}

// settle commits the changes if the total is below the threshold and the fleet no worse, and
// otherwise undoes them.
func (w *walk) settle(threshold float64) bool {
	if w.total < threshold && !w.closedTooMany() {
		if faults := w.fleetFaults(); faults <= w.faults {
			w.faults = faults
			w.commit(&w.unrecorded, &w.unpooled)
			return true
		}
	}
	w.undo()
	return false
}

// kick makes a shake whatever it costs.
func (w *walk) kick() {
	centre := w.randomCustomer()
	if w.reloading {
		w.pickHosts()
	}
	if w.shake(centre) {
		w.removeStrings(centre)
		w.mendFleet()
		w.orderOut()
		if w.recreate(math.Inf(1)) && w.fleetFaults() <= w.faults {
			w.faults = w.fleetFaults()
			w.commit()
			return
		}
	}
	w.undo()
}

// propose changes the plan. It returns false as soon as it sees no hope of a total below the
// threshold.
func (w *walk) propose(threshold float64) bool {
	centre := w.chooseCentre()
	if w.reloading {
		w.pickHosts()
	}
	if w.rng.chance(shakeChance) && !w.shake(centre) {
		return false
	}
	w.removeStrings(centre)
	w.mendFleet()
	w.orderOut()
	if len(w.vehicles) == 1 && !w.reloading {
		return w.recreate(threshold)
	}
	ceiling := threshold + w.retypeGain()
	if w.reloading {
		ceiling += repackGain * w.costUnit
	}
	if !w.recreate(ceiling) {
		return false
	}
	if w.reloading {
		w.staff()
	}
	w.retype()
	w.repack()
	return true
}

// focus is the share of ruins aimed at a broken route, where there is one.
const focus = 0.3

// chooseCentre draws the customer around which to ruin, with a leaning to broken routes.
func (w *walk) chooseCentre() int32 {
	if w.broken == [limitCount]int{} || !w.rng.chance(focus) && (!w.desperate || w.rng.chance(0.5)) {
		return w.randomCustomer()
	}
	for slot := w.rng.below(len(w.routes)); ; slot = (slot + 1) % len(w.routes) {
		if r := &w.routes[slot]; r.kind != none && w.breaks(r) != [limitCount]int{} {
			return r.visits[w.rng.below(len(r.customers()))].place
		}
	}
}

// record is the best feasible plan of a cooling.
type record struct {
	routes []route
	cost   float64
}

// keepRecord makes the current plan the record, copying only the routes that differ.
func (w *walk) keepRecord() {
	for len(w.record.routes) < len(w.routes) {
		w.record.routes = append(w.record.routes, route{berth: nowhere})
	}
	for _, slot := range w.unrecorded.slots {
		w.record.routes[slot].copyFrom(&w.routes[slot])
	}
	w.unrecorded.clear()
	w.record.cost, w.desperate = w.total, false
}

func (w *walk) forgetRecord() {
	w.record = record{cost: math.Inf(1)}
	w.unrecorded.clear()
	w.unpooled.clear()
	for slot := range w.routes {
		w.unrecorded.add(slot)
		w.unpooled.add(slot)
	}
	for slot := range w.days {
		w.unpooledDays.add(slot)
	}
	w.desperate = true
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
