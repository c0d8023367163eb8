package sisr

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

const (
	// timedRemoved is the mean number of customers that a ruin removes.
	timedRemoved = 8
	// timedCrossExchanges is the number of CROSS-exchanges tried in a step.
	timedCrossExchanges = 48
)

// Under time windows a new tour pays only once many steps have filled it, so a hot plan loses tours that it cannot
// win back. Hence the bonus for each tour. The best number of tours is not known, so a run draws its bonusFactor from
// leastBonus to mostBonus. A problem without a population has few runs, and they get the middle.
const (
	leastBonus, mostBonus = -4, 12
	// bonusUntil is the progress of a run at which the bonus has faded to 0.
	bonusUntil = 0.8
)

// timedAnnealer is the kernel for problems that needsTimed.
type timedAnnealer struct {
	timedState
	record problem.Plan // by slot
	// bonus makes a step that opens a tour likelier to be accepted, and one that closes a tour less so. It is
	// bonusFactor times the temperature at the start of a run, and fades.
	bonus, bonusFactor float64

	// hope is the multiple of its price that a step pays to insert a customer, which is doubtful if it cost more than its price.
	hope     float64
	doubtful []int32
	// reserved is the step's part of reservedShare.
	reserved float64

	// Scratch space.
	seen       slotSet
	lists      [3][]int32
	into, from []float32
	pooled     []problem.Route
}

func newTimedAnnealer(p *problem.Problem, t *precomputed, seed uint64) *timedAnnealer {
	an := &timedAnnealer{timedState: timedState{chain: newChain(p, t, seed), position: make([]int32, p.N+1)}}
	for place := range p.N + 1 {
		stop := stopAt(p.Earliest[place], p.Latest[place], p.Service[place], p.Demand[place])
		if t.cargo != nil {
			stop.load = 0
		}
		an.customers = append(an.customers, stop)
	}
	if p.Optional {
		an.leftOut = make([]bool, p.N+1)
	}
	an.into, an.from = make([]float32, t.networks[0].nodes), make([]float32, t.networks[0].nodes)
	for _, set := range []*slotSet{&an.touched, &an.seen, &an.unrecorded, &an.unpooled} {
		set.has = make([]bool, p.N+1) // a tour for each customer, and an idle slot
	}
	return an
}

func (an *timedAnnealer) step(run *annealingRun) {
	fading := max(0, 1-run.progress/bonusUntil)
	an.bonus = an.bonusFactor * run.temperature * fading
	if an.Optional && run.done%stepsPerCheck == 0 {
		an.updatePrices(run, fading)
	}
	threshold := an.total + an.drawAllowance(run.temperature)
	if an.violations > 0 {
		threshold = math.Inf(1)
	}
	shakes := shakeChance
	if len(an.fleet) == 1 { // most shakes pay by changing vehicles
		shakes /= 2
	}
	an.propose(an.chooseCentre(), an.rng.chance(shakes), threshold)
	if an.acceptOrUndo(threshold) {
		run.saveIfGood()
	}
	allowance := an.drawAllowance(run.temperature)
	for range timedCrossExchanges {
		if an.crossExchange(allowance) {
			run.saveIfGood()
		}
	}
}

func (an *timedAnnealer) perturb() {
	an.level = math.Inf(1)
	an.propose(an.randomCustomer(), true, math.Inf(1))
	an.acceptOrUndo(math.Inf(1))
}

// propose ruins and recreates the plan around a customer. It leaves customers absent once a total below the threshold
// is out of reach.
func (an *timedAnnealer) propose(centre int32, shaken bool, threshold float64) {
	if an.Optional {
		an.proposeChoices(centre, shaken, threshold)
		return
	}
	if shaken {
		an.shake(centre)
	}
	an.removeStrings(centre)
	an.repairFleet(0)
	an.sortAbsent()
	if an.recreate(threshold + an.reward() + an.retypeGain()) {
		an.retype()
	}
}

// acceptOrUndo commits the changes if no customer is absent, the total is below the threshold plus the reward,
// and the fleet has no more violations than before. Otherwise it undoes them. It reports which.
func (an *timedAnnealer) acceptOrUndo(threshold float64) bool {
	if len(an.absent) == 0 && an.total < threshold+an.reward() && an.fleetViolations() <= an.violations {
		an.commit()
		return true
	}
	an.undo()
	return false
}

// reward is the bonus for the tours opened since the last commit, less that for the tours closed, plus the discount.
func (an *timedAnnealer) reward() float64 {
	reward := an.discount
	for at, slot := range an.touched.slots {
		if an.tours[slot].kind != none {
			reward += an.bonus
		}
		if an.originals[at].kind != none {
			reward -= an.bonus
		}
	}
	return reward
}

// chooseCentre draws the customer around which to ruin, with a bias to infeasible tours.
func (an *timedAnnealer) chooseCentre() int32 {
	if !an.aimsAtBroken() {
		return an.randomCustomer()
	}
	for slot := an.rng.below(len(an.tours)); ; slot = (slot + 1) % len(an.tours) {
		if t := &an.tours[slot]; an.breaks(t) != [limitCount]int{} {
			at := 1 + an.rng.below(len(t.stops()))
			if !an.isCustomer(t.nodes[at]) {
				at++
			}
			return t.nodes[at]
		}
	}
}

// removeStrings is adjacent string removal, as in ruin.go. The reloads within a string go with it.
func (an *timedAnnealer) removeStrings(centre int32) {
	tours := 0
	for _, used := range an.used {
		tours += used
	}
	removed := float64(timedRemoved)
	if an.Optional {
		removed = optionalRemoved
	}
	an.removeAround(centre, float64(an.N)/float64(max(tours, 1)), removed, &an.seen, an.removeString)
}

func (an *timedAnnealer) removeString(customer int32, longest float64) {
	slot := int(an.routeOf[customer])
	if slot == none || an.seen.has[slot] {
		return
	}
	an.seen.add(slot)
	t := &an.tours[slot]
	stops := t.stops()
	from, keepFrom, keepTo, to := an.drawString(slices.Index(stops, customer), len(stops), longest)
	an.makeAbsent(stops[from:keepFrom]...)
	an.makeAbsent(stops[keepTo:to]...)
	if t.whole().reloads > 0 || keepFrom-from == len(stops) { // a trip may have become empty
		an.rewrite(slot, t.kind, an.concat(0, stops[:from], stops[keepFrom:keepTo], stops[to:]))
	} else {
		an.replace(slot, t.kind, 1+from, 1+to, an.concat(0, stops[keepFrom:keepTo]))
	}
}

// concat copies stops into one of the scratch lists.
func (an *timedAnnealer) concat(scratch int, parts ...[]int32) []int32 {
	list := an.lists[scratch][:0]
	for _, part := range parts {
		list = append(list, part...)
	}
	an.lists[scratch] = list
	return list
}

func (an *timedAnnealer) keepRecord() {
	for len(an.record) < len(an.tours) {
		an.record = append(an.record, problem.Route{})
	}
	for _, slot := range an.unrecorded.slots {
		an.record[slot] = an.export(slot, an.record[slot].Stops)
	}
	an.unrecorded.clear()
}

func (an *timedAnnealer) forgetRecord() {
	an.record = nil
	for slot := range an.tours {
		an.unrecorded.add(slot)
		an.unpooled.add(slot)
	}
}

func (an *timedAnnealer) recordPlan() problem.Plan {
	return slices.DeleteFunc(an.record.Clone(), func(route problem.Route) bool { return len(route.Stops) == 0 })
}

func (an *timedAnnealer) currentPlan() (plan problem.Plan) {
	for slot := range an.tours {
		if an.tours[slot].kind != none {
			plan = append(plan, an.export(slot, nil))
		}
	}
	return plan
}

func (an *timedAnnealer) unpooledRoutes() []problem.Route {
	count := len(an.unpooled.slots)
	for len(an.pooled) < count {
		an.pooled = append(an.pooled, problem.Route{})
	}
	for at, slot := range an.unpooled.slots {
		an.pooled[at] = an.export(slot, an.pooled[at].Stops)
	}
	an.unpooled.clear()
	return an.pooled[:count]
}
