package sisr

import (
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// An optional customer is urgent if its price is more than a vehicle of its own would cost. Such a price may be huge, and
// would buy any excess over a limit until the penalties were as huge. So a run is in one of two states:
//
//   - While it is lenient, limits have their usual penalties, and the urgent customers that are served stay so.
//     Whenever the plan is feasible, one more is forced in.
//   - While it is strict, no limit may be broken, and all customers are chosen by their prices.
//
// A run begins lenient. It becomes strict part of the way through, unless it has served all urgent customers by then.
const (
	strictFrom  = 0.4
	strictUntil = 2.0
	// strictChance is how often a run becomes strict all the same, since a price that is not huge may not be worth it.
	strictChance = 0.25
)

// urgency is what the search works out once about a problem's optional customers.
type urgency struct {
	// Customers with a price above urgentPrice are urgent, and anyUrgent says that there is one.
	urgentPrice float64
	anyUrgent   bool
	// promising lists those that some vehicle could serve alone, and isPromising marks them.
	promising   []int32
	isPromising []bool
	// prohibitive is more than any plan costs, and hardPenalties make any excess cost that much.
	prohibitive   float64
	hardPenalties penalties
}

func (t *precomputed) setUrgency(p *problem.Problem, dearestTrip float64) {
	t.urgentPrice, t.prohibitive, t.isPromising = dearestTrip, strictness*float64(p.N)*(dearestTrip+t.costUnit), make([]bool, p.N+1)
	for customer := int32(1); int(customer) <= p.N; customer++ {
		if !isOptional(p, customer) {
			continue
		}
		if t.prohibitive += 4 * p.Penalty[customer]; p.Penalty[customer] <= t.urgentPrice {
			continue
		}
		t.anyUrgent = true
		for kind := range p.Types {
			if p.Types[kind].Max > 0 && p.Fits(problem.Route{Type: kind, Stops: []int{int(customer)}}) {
				t.promising, t.isPromising[customer] = append(t.promising, customer), true
				break
			}
		}
	}
	for limit, breach := range t.breach {
		t.hardPenalties[limit] = t.prohibitive / breach
	}
}

// mayChoose reports whether a step may now serve a customer or leave it out, as its price says.
func (an *timedAnnealer) mayChoose(customer int32) bool {
	return an.Penalty[customer] <= an.urgentPrice || an.strict && isOptional(an.Problem, customer)
}

// probe reports whether to force in an urgent customer that is left out. That happens at most once in a step.
func (an *timedAnnealer) probe(customer int32) bool {
	if !an.probing || !an.isPromising[customer] {
		return false
	}
	an.probing = false
	return true
}

func (an *timedAnnealer) lacksUrgent() bool {
	return slices.ContainsFunc(an.promising, func(customer int32) bool { return an.leftOut[customer] })
}

// steerUrgent sets the run's state for the next step.
func (an *timedAnnealer) steerUrgent(run *annealingRun) {
	// If the prices forgone exceed the best plan's cost, more customers are known to fit.
	an.probing = !an.decided && (an.feasible() || an.forgone > run.best.Cost())
	if an.strict && run.progress >= strictUntil && an.feasible() {
		an.strict, an.penalties = false, an.startPenalties
	}
	if an.decided || run.progress < strictFrom {
		return
	}
	an.decided = true
	if an.noFeasibleYet || an.recordLacksUrgent || an.rng.chance(strictChance) {
		an.strict, an.penalties = true, an.hardPenalties
		an.updateAllCosts()
	}
}
