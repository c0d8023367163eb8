package sisr

import (
	"context"
	"math"
	"time"

	"github.com/fleetbound/fleetbound/heuristics/internal/routepool"
	"github.com/fleetbound/fleetbound/problem"
)

// stepsPerCheck is the number of steps between two updates of the temperature and the penalties, and two looks at
// ctx.
const stepsPerCheck = 16

// Temperatures, in cost units: at the start of a run from a new plan, from a given plan and from an offspring, and
// at the end of any run.
const (
	newPlanTemperature   = 0.45
	givenPlanTemperature = 0.25
	offspringTemperature = 0.12
	finalTemperature     = 0.05
	// A run of fewer than fullRunSteps steps per customer starts below newPlanTemperature, since it could not
	// recover from that.
	fullRunSteps = 30
	// With granular moves a plan recovers sooner, so a run starts this many times as hot. An offspring's does not,
	// or it would lose what it has from its parents.
	granularHeat = 2
)

const (
	// recordGain is the least fraction by which a plan must beat the record, above the
	// rounding errors of a running total.
	recordGain = 1e-11
	// poolGap is how far above the best plan another may be for its routes to be pooled.
	poolGap = 0.01
	// offerStepsPerCustomer spaces the offers, so that checking them takes little of the time.
	offerStepsPerCustomer = 4
)

// annealingRun takes a chain from a starting temperature down to finalTemperature, geometrically. It can stop
// and go on at any step without changing its course.
type annealingRun struct {
	*chain
	kernel
	best *problem.Incumbent
	pool *routepool.Pool

	steps, done      int
	startTemperature float64 // the starting temperature, in cost units
	progress         float64 // from 0 to 1
	temperature      float64
	pacer            pacer

	kept feasibleCounts
	// mayWait says that a feasible plan is not urgent: one is known, or an earlier run has already tried for one
	// with fast-rising penalties. begun says that there was an earlier run.
	mayWait, begun bool

	offered   float64 // the record's cost at the last offer
	nextOffer int
}

func newAnnealingRun(p *problem.Problem, t *precomputed, seed uint64, best *problem.Incumbent, pool *routepool.Pool) *annealingRun {
	if t.timed {
		an := newTimedAnnealer(p, t, seed)
		return &annealingRun{chain: &an.chain, kernel: an, best: best, pool: pool}
	}
	an := newAnnealer(p, t, seed)
	return &annealingRun{chain: &an.chain, kernel: an, best: best, pool: pool}
}

// begin starts a run from a plan, which may be empty or invalid, after perturbing it some times. It returns false
// if ctx ends first.
func (run *annealingRun) begin(ctx context.Context, fleet fleetCase, start problem.Plan, startTemperature float64, steps, perturbations int) bool {
	run.fleetCase, run.steps, run.done, run.progress = fleet, 0, 0, 1
	if !run.load(ctx, start) {
		return false
	}
	for range perturbations {
		run.perturb()
	}
	run.steps, run.progress, run.pacer = steps, 0, pacer{began: time.Now()}
	run.startTemperature = max(finalTemperature, min(startTemperature, newPlanTemperature*math.Sqrt(float64(steps)/float64(run.N)/fullRunSteps)))
	if run.granular && startTemperature > offspringTemperature {
		run.startTemperature *= granularHeat
	}
	run.temperature = run.startTemperature * run.costUnit
	run.offered, run.nextOffer, run.kept = math.Inf(1), 0, feasibleCounts{}
	run.mayWait, run.begun = run.begun || !math.IsInf(run.best.Cost(), 1), true
	run.forgetRecord()
	run.recordCost, run.noFeasibleYet = math.Inf(1), true
	if run.feasible() {
		run.setRecord()
		run.offer()
	}
	if run.feasible() || run.N < largeProblem { // a large problem could not afford to wait for its first plan
		run.penalties = run.startPenalties
		run.updateAllCosts()
	}
	return true
}

func (run *annealingRun) finished() bool { return run.done >= run.steps || run.progress >= 1 }

// advance takes up to limit steps, and returns how many. If the run would miss the deadline, it cools faster.
func (run *annealingRun) advance(ctx context.Context, limit int, deadline time.Time) int {
	taken := 0
	for taken < limit && !run.finished() {
		run.step(run)
		run.kept.count(run.broken)
		taken++
		run.done++
		if run.done%stepsPerCheck != 0 {
			continue
		}
		run.adaptPenalties()
		run.progress = run.pacer.progress(float64(run.done)/float64(run.steps), deadline)
		run.temperature = run.costUnit * run.startTemperature * math.Pow(finalTemperature*run.finalShare/run.startTemperature, run.progress)
		if run.done >= run.nextOffer {
			run.offer()
		}
		if ctx.Err() != nil {
			break
		}
	}
	run.offer()
	return taken
}

// saveIfGood makes a feasible current plan the record if it is cheaper, and pools its routes if it is near the best.
func (run *annealingRun) saveIfGood() {
	if !run.feasible() {
		return
	}
	if run.total < run.recordCost*(1-recordGain) {
		run.setRecord()
	}
	// In the first half of a run, the record is too poor to tell which plans are good.
	if run.pool == nil || run.progress < 0.5 || run.total > min(run.recordCost, run.best.Cost())*(1+poolGap) {
		return
	}
	if routes := run.unpooledRoutes(); len(routes) > 0 {
		run.pool.Add(routes, run.total)
	}
}

func (run *annealingRun) setRecord() {
	run.keepRecord()
	run.recordCost, run.noFeasibleYet = run.total, false
}

// offer gives the record to the incumbent and the pool, if it is a new best plan or the run has finished.
func (run *annealingRun) offer() {
	improves := run.recordCost < run.offered && run.recordCost < run.best.Cost()
	if !improves && (!run.finished() || run.noFeasibleYet) {
		return
	}
	plan := run.recordPlan()
	run.best.Offer(plan)
	if run.pool != nil {
		run.pool.Add(plan, run.recordCost)
	}
	run.offered, run.nextOffer = run.recordCost, run.done+offerStepsPerCustomer*run.N
}

// pacer is the only part of the search that reads the clock. A run's progress follows its steps until they are
// seen to be too slow for the deadline, and from then on the clock.
type pacer struct {
	began time.Time
	// hurried is when the clock took over, and reached is the progress at that time.
	hurried time.Time
	reached float64
}

const (
	// sampleShare is the share of the time left that must pass before the pace is judged.
	sampleShare = 0.05
	// finishShare is the share of the time left within which a run that follows the clock ends.
	finishShare = 0.98
)

func (p *pacer) progress(bySteps float64, deadline time.Time) float64 {
	if deadline.IsZero() {
		return max(bySteps, p.reached)
	}
	now := time.Now()
	if p.hurried.IsZero() {
		spent := now.Sub(p.began).Seconds() / deadline.Sub(p.began).Seconds()
		if spent < sampleShare || spent <= bySteps {
			return bySteps
		}
		p.hurried, p.reached = now, bySteps
	}
	spent := now.Sub(p.hurried).Seconds() / max(deadline.Sub(p.hurried), 1).Seconds() / finishShare
	return max(bySteps, p.reached+(1-p.reached)*min(spent, 1))
}
