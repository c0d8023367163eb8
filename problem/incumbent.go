package problem

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"
)

// improvement is the least fraction by which a plan must be cheaper to count as better. It
// keeps one plan, summed in two orders, from replacing itself.
const improvement = 1e-14

// Incumbent holds the best plan that any goroutine has found. Only plans that pass the
// model's checker get in.
type Incumbent struct {
	problem  *Problem
	improved func(cost float64)

	// Hot loops read best without the lock, which only makes the replacements one at a time.
	best atomic.Pointer[costedPlan]
	mu   sync.Mutex
}

type costedPlan struct {
	plan Plan
	cost float64
}

// NewIncumbent starts with no plan. If improved is not nil it is called, one call at a time, with
// the cost of each better plan. It may ask for that plan, but must not offer another.
func NewIncumbent(p *Problem, improved func(cost float64)) *Incumbent {
	in := &Incumbent{problem: p, improved: improved}
	in.best.Store(&costedPlan{cost: math.Inf(1)})
	return in
}

// Cost is the best plan's cost, or +Inf while there is none.
func (in *Incumbent) Cost() float64 { return in.best.Load().cost }

// Plan returns a copy of the best plan, and whether there is one.
func (in *Incumbent) Plan() (Plan, bool) {
	plan := in.best.Load().plan
	return plan.Clone(), plan != nil
}

// Offer keeps a copy of the plan if it is feasible and better, and reports whether it was. The
// plan may hold anything.
func (in *Incumbent) Offer(plan Plan) bool {
	if slices.ContainsFunc(plan, in.problem.isForeign) || in.problem.Cost(plan) >= in.Cost()*(1-improvement) {
		return false
	}
	verdict := in.problem.Instance.Check(plan.Export())
	if !verdict.Feasible() {
		return false
	}
	in.mu.Lock()
	defer in.mu.Unlock()
	if verdict.Cost >= in.Cost() {
		return false
	}
	in.best.Store(&costedPlan{plan.Clone(), verdict.Cost})
	if in.improved != nil {
		in.improved(verdict.Cost)
	}
	return true
}

// isForeign reports whether a route has a type or a stop that the problem lacks.
func (p *Problem) isForeign(route Route) bool {
	return len(route.Stops) > 0 && (route.Type < 0 || route.Type >= len(p.Types) || slices.Min(route.Stops) < 0 || slices.Max(route.Stops) > p.N)
}
