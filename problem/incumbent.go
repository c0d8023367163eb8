package problem

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/fleetbound/fleetbound/vrp"
)

// improvement is the least fraction by which a plan must be cheaper to count as better. It
// keeps one plan, summed in two orders, from replacing itself.
const improvement = 1e-12

// Incumbent holds the best plan that any goroutine has found. Only plans that pass the
// model's checker get in.
type Incumbent struct {
	problem  *Problem
	improved func(plan vrp.Plan, cost float64)

	cost atomic.Uint64 // the bits of a float64, read in hot loops without the lock
	mu   sync.Mutex
	plan Plan
}

// NewIncumbent starts with no plan. If improved is not nil it is called, one call at a time,
// with each better plan and its cost.
func NewIncumbent(p *Problem, improved func(plan vrp.Plan, cost float64)) *Incumbent {
	in := &Incumbent{problem: p, improved: improved}
	in.cost.Store(math.Float64bits(math.Inf(1)))
	return in
}

// Cost is the best plan's cost, or +Inf while there is none.
func (in *Incumbent) Cost() float64 { return math.Float64frombits(in.cost.Load()) }

// Plan returns a copy of the best plan, and whether there is one.
func (in *Incumbent) Plan() (Plan, bool) {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.plan.Clone(), in.plan != nil
}

// Offer keeps a copy of the plan if it is feasible and better, and reports whether it was.
func (in *Incumbent) Offer(plan Plan) bool {
	if in.problem.Cost(plan) >= in.Cost()*(1-improvement) {
		return false
	}
	exported := plan.Export()
	verdict := in.problem.Instance.Check(exported)
	if !verdict.Feasible() {
		return false
	}
	in.mu.Lock()
	defer in.mu.Unlock()
	if verdict.Cost >= in.Cost() {
		return false
	}
	in.plan = plan.Clone()
	in.cost.Store(math.Float64bits(verdict.Cost))
	if in.improved != nil {
		in.improved(exported, verdict.Cost)
	}
	return true
}
