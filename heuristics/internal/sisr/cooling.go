package sisr

import (
	"context"
	"math"
	"time"

	"github.com/fleetbound/fleetbound/heuristics/internal/routepool"
	"github.com/fleetbound/fleetbound/problem"
)

// stepsPerCheck is how often the temperature and the penalties move and ctx is looked at.
const stepsPerCheck = 16

// Temperatures, in cost units.
const (
	hot  = 0.45
	warm = 0.25
	mild = 0.12
	cold = 0.05
	// fullHeatSteps are the steps per customer that it takes to recover from the full heat.
	// A shorter cooling starts lower.
	fullHeatSteps = 30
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

// cooling takes a walk from a starting temperature down to cold, geometrically. It can stop
// and go on at any step without changing its course.
type cooling struct {
	*walk
	best *problem.Incumbent
	pool *routepool.Pool

	steps, done int
	heat        float64 // the starting temperature, in cost units
	progress    float64 // from 0 to 1
	temperature float64
	pacer       pacer

	kept compliance
	// mayWait says that a feasible plan is not urgent: one is known, or an earlier cooling has
	// hurried for one in vain.
	mayWait, begun bool

	offered   float64 // the record's cost at the last offer
	nextOffer int
	pooled    []problem.Route
	stops     []int
}

// begin starts from a plan, which may be empty or invalid, after a number of kicks. It returns
// false if ctx ends first.
func (c *cooling) begin(ctx context.Context, rules regime, start problem.Plan, heat float64, steps, kicks int) bool {
	c.regime, c.steps, c.done, c.progress = rules, 0, 0, 1
	if !c.load(ctx, start) {
		return false
	}
	for range kicks {
		c.kick()
	}
	c.steps, c.progress, c.pacer = steps, 0, pacer{began: time.Now()}
	c.heat = max(cold, min(heat, hot*math.Sqrt(float64(steps)/float64(c.N)/fullHeatSteps)))
	c.temperature = c.heat * c.costUnit
	c.offered, c.nextOffer, c.kept = math.Inf(1), 0, compliance{}
	c.mayWait, c.begun = c.begun || !math.IsInf(c.best.Cost(), 1), true
	c.forgetRecord()
	if c.feasible() {
		c.keepRecord()
		c.offer()
	}
	if c.feasible() || c.N < largeProblem { // a large problem could not afford to wait for its first plan
		c.weights = c.startWeights
		c.repriceAll()
	}
	return true
}

func (c *cooling) finished() bool { return c.done >= c.steps || c.progress >= 1 }

// advance takes up to limit steps, and returns how many. Given a deadline that the cooling
// would miss, it cools faster.
func (c *cooling) advance(ctx context.Context, limit int, deadline time.Time) int {
	taken := 0
	for taken < limit && !c.finished() {
		c.step()
		taken++
		if c.done++; c.done%stepsPerCheck != 0 {
			continue
		}
		c.adaptWeights()
		c.progress = c.pacer.progress(float64(c.done)/float64(c.steps), deadline)
		c.temperature = c.costUnit * c.heat * math.Pow(cold*c.fineness/c.heat, c.progress)
		if c.done >= c.nextOffer {
			c.offer()
		}
		if ctx.Err() != nil {
			break
		}
	}
	c.offer()
	return taken
}

// nudges is the number in a step. They take about a third of its time.
const nudges = 16

// reshuffles is the number in a step where vehicles reload.
const reshuffles = 3

// step is one ruin and recreate, and a few nudges.
func (c *cooling) step() {
	if c.rebuild(c.allowance(c.temperature)) && c.feasible() {
		c.notice()
	}
	allowance := c.allowance(c.temperature)
	for range nudges {
		if c.nudge(allowance) && c.feasible() {
			c.notice()
		}
	}
	for i := 0; c.reloading && i < reshuffles; i++ {
		if c.reshuffle(allowance) && c.feasible() {
			c.notice()
		}
	}
	c.kept.count(c.broken)
}

// notice records and pools the current plan, which is feasible, if it is good enough.
func (c *cooling) notice() {
	if c.total < c.record.cost*(1-recordGain) {
		c.keepRecord()
	}
	// Early on, a first cooling's best plan is no measure of what is good.
	if c.pool == nil || c.progress < 0.5 || c.total > min(c.record.cost, c.best.Cost())*(1+poolGap) {
		return
	}
	c.pooled, c.stops = c.pooled[:0], c.stops[:0]
	for _, slot := range c.unpooled.slots {
		if r := &c.routes[slot]; r.kind != none && r.day == none {
			c.gather(r.kind, slot)
		}
	}
	for _, slot := range c.unpooledDays.slots {
		// A long day is unlikely to fit into another plan.
		if d := &c.days[slot]; d.kind != none && len(d.trips) <= longDay {
			c.gather(d.kind, d.trips...)
		}
	}
	c.unpooled.clear()
	c.unpooledDays.clear()
	if len(c.pooled) > 0 {
		c.pool.Add(c.pooled, c.total)
	}
}

// gather adds one vehicle's trips to what goes to the pool.
func (c *cooling) gather(kind int, slots ...int) {
	from := len(c.stops)
	for i, slot := range slots {
		if i > 0 {
			c.stops = append(c.stops, problem.Reload)
		}
		c.stops = c.routes[slot].appendStops(c.stops)
	}
	c.pooled = append(c.pooled, problem.Route{Type: kind, Stops: c.stops[from:]})
}

// offer passes on the record if it is new and beats the best plan, or ends the cooling.
func (c *cooling) offer() {
	improves := c.record.cost < c.offered && c.record.cost < c.best.Cost()
	if !improves && (!c.finished() || c.desperate) {
		return
	}
	plan := c.record.plan()
	c.best.Offer(plan)
	if c.pool != nil {
		c.pool.Add(plan, c.record.cost)
	}
	c.offered, c.nextOffer = c.record.cost, c.done+offerStepsPerCustomer*c.N
}

// pacer is the only part of the search that reads the clock. It leaves a cooling to its step
// count until that is seen to run past the deadline.
type pacer struct {
	began time.Time
	// hurried is when the clock took over, and reached the progress until then.
	hurried time.Time
	reached float64
}

const (
	// sampleShare is the share of the time left over which the pace is measured before it counts.
	sampleShare = 0.05
	// finishShare is the share of the time left in which a hurried cooling ends.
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
