package sisr

import "math"

const (
	// Each penalty is adapted so that at least leastFeasibleShare of the steps end within its limit.
	leastFeasibleShare = 0.05
	// leastPenalty is the least share of its starting value that a penalty may fall to.
	leastPenalty = 0.7
	// While holdsOvertimePenalty, that penalty has a ceiling. The ceiling grows by the factor ceilingGrowth from
	// the penalty's least value, and is lifted when the run's progress reaches ceilingUntil.
	ceilingGrowth = 10
	ceilingUntil  = 0.8
)

// feasibleCounts counts the steps since the last check that ended within each limit, and within all.
type feasibleCounts struct {
	each [limitCount]int
	all  int
}

func (k *feasibleCounts) count(broken [limitCount]int) {
	for limit, routes := range broken {
		if routes == 0 {
			k.each[limit]++
		}
	}
	if broken == [limitCount]int{} {
		k.all++
	}
}

// adaptationRate returns how fast the penalties change. A short run, or one with no feasible plan yet, must get
// back to feasible plans quickly. A long run is only disturbed by swings of the penalties.
func (run *annealingRun) adaptationRate() float64 {
	const fast, slow, shortRun, timedShare = 0.3, 0.02, 2000, 0.3
	if run.noFeasibleYet {
		return fast
	}
	rate := max(slow, fast*min(1, math.Sqrt(shortRun/float64(run.steps))))
	if run.timed { // lateness takes longer to repair, and meanwhile the penalty would overshoot
		rate *= timedShare
	}
	return rate
}

// adaptPenalties raises the penalty of a limit that the last steps seldom kept, and lowers the others. This is
// strategic oscillation: the best plans lie at the boundary of the feasible region, so the search keeps crossing
// it. The rate is both the fraction by which a penalty changes and the share of steps that should keep the limit.
func (run *annealingRun) adaptPenalties() {
	if run.strict {
		run.updateAllCosts()
		return
	}
	rate := run.adaptationRate()
	wanted := max(rate, leastFeasibleShare) * stepsPerCheck
	ceilings, held := run.strictPenalties, run.holdsOvertimePenalty()
	if held {
		ceilings[dayLimit] = leastPenalty * run.startPenalties[dayLimit] * math.Pow(ceilingGrowth, run.progress/ceilingUntil)
	}
	// One more trip, or another route, turns an overload into overtime. If each penalty fell while the other limit
	// was the broken one, neither would ever reach the cost of another vehicle.
	raiseBoth := (run.reloading || run.timed && run.noFeasibleYet) && !held && float64(run.kept.all) < wanted
	for limit, kept := range run.kept.each {
		penalty := &run.penalties[limit]
		switch {
		case float64(kept) < wanted || raiseBoth && kept < stepsPerCheck:
			*penalty *= 1 + rate
		case !raiseBoth:
			*penalty = max(*penalty/(1+rate), leastPenalty*run.startPenalties[limit])
		}
		*penalty = min(*penalty, ceilings[limit])
	}
	run.kept = feasibleCounts{}
	run.updateAllCosts()
}

// holdsOvertimePenalty reports whether the penalty for overtime is kept low for now. When all vehicles are used
// and days are tight, every plan at a high temperature has overtime. Raising that penalty would act like lowering
// the temperature too early, so it is held until late in the run.
func (run *annealingRun) holdsOvertimePenalty() bool {
	if !run.reloading || !run.mayWait || run.progress >= ceilingUntil {
		return false
	}
	for kind := range run.vehicles {
		if run.available(kind) {
			return false
		}
	}
	return true
}
