package sisr

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// A customer's price is what a step takes a visit to be worth. That is the problem's Penalty, but for two changes
// that fade as a run goes on.
//
// A new tour pays only once many steps have filled and ordered it. So prices start higher, by the appetite.
//
// A customer is urgent if its Penalty is more than a vehicle of its own would cost. Such a price would buy any excess
// over a limit until the penalties on limits were as huge, and no step could ever trade it for others. So it starts at
// a few times the mean cost of a visit, and rises. If urgent customers are still left out late in the run, the run
// becomes strict: they get their full price, and no limit may be broken.
const (
	// mostAppetite is the greatest appetite, for a problem whose customers are all optional.
	mostAppetite = 0.6
	// An urgent price rises from firstLevel times the mean cost of a visit to lastLevel times the dearest lone trip.
	firstLevel = 1.6
	lastLevel  = 1.0
	// mostPriority is the most by which one urgent price exceeds another until then.
	mostPriority = 4
	// strictFrom is the progress at which a run may become strict.
	strictFrom = 0.8
	// strictChance is how often a run becomes strict although it has served all, since a price may not be worth that.
	strictChance = 0.25
	// dearestFirstWeight is the weight, among the orders of insertion, of that by falling Penalty.
	dearestFirstWeight = 6
)

// priceTables is what the search works out once about a problem's optional customers.
type priceTables struct {
	// Customers whose Penalty is above dearestTrip are urgent. leastUrgent is the least of those, or +Inf.
	dearestTrip, leastUrgent float64
	// ordinaryShare is the share of all customers that are optional and not urgent.
	ordinaryShare float64
	// promising lists the urgent customers that some vehicle could serve alone.
	promising []int
	// prohibitive is more than any plan costs, and hardPenalties make any excess cost that much.
	prohibitive   float64
	hardPenalties penalties
}

func (t *precomputed) setPriceTables(p *problem.Problem, dearestTrip float64) {
	t.dearestTrip, t.leastUrgent = dearestTrip+t.costUnit, math.Inf(1)
	t.prohibitive = strictness * float64(p.N) * t.dearestTrip
	for customer, penalty := range p.Penalty {
		if math.IsInf(penalty, 1) {
			continue
		}
		if t.prohibitive += 4 * penalty; penalty <= t.dearestTrip {
			t.ordinaryShare += 1 / float64(p.N)
			continue
		}
		t.leastUrgent = min(t.leastUrgent, penalty)
		for kind := range p.Types {
			if p.Types[kind].Max > 0 && p.Fits(problem.Route{Type: kind, Stops: []int{customer}}) {
				t.promising = append(t.promising, customer)
				break
			}
		}
	}
	dearestFirst := make([]float64, p.N+1)
	for place, penalty := range p.Penalty {
		dearestFirst[place] = -penalty
	}
	t.orders = append(t.orders, slices.Repeat([][]float64{dearestFirst}, dearestFirstWeight)...)
	for limit, breach := range t.breach {
		t.hardPenalties[limit] = t.prohibitive / breach
	}
}

// pricing is the state of a run's prices.
type pricing struct {
	// appetite is a share of the Penalty, and level is the price of the least urgent customer. The others are their
	// values at the start of the run.
	appetite, level, startAppetite, startLevel float64
	// settled says that the run is past strictFrom.
	settled bool
}

func (s *timedState) price(customer int32) float64 {
	penalty := s.Penalty[customer]
	if penalty <= s.dearestTrip {
		return penalty * (1 + s.appetite)
	}
	return min(penalty, s.level*min(penalty/s.leastUrgent, mostPriority))
}

// updatePrices sets the prices for the next steps. The appetite has faded to a share of its start.
func (an *timedAnnealer) updatePrices(run *annealingRun, share float64) {
	if run.done == 0 {
		an.startPrices(run)
	}
	an.appetite = share * an.startAppetite
	if an.settled || math.IsInf(an.leastUrgent, 1) {
		return
	}
	risen := run.progress / strictFrom // it is squared, since most customers are fitted in while prices are low
	an.level = an.startLevel * math.Pow(lastLevel*an.dearestTrip/an.startLevel, risen*risen)
	an.settled = run.progress >= strictFrom
	if an.settled && (an.noFeasibleYet || an.lacksUrgent(an.record) || an.rng.chance(strictChance)) {
		an.strict, an.penalties, an.level = true, an.hardPenalties, math.Inf(1)
		an.updateAllCosts()
	}
}

func (an *timedAnnealer) startPrices(run *annealingRun) {
	an.startAppetite, an.startLevel = mostAppetite*an.ordinaryShare/2, lastLevel*an.dearestTrip
	if an.N <= MaxPopulationCustomers { // there are many runs, and they can afford to differ
		an.startAppetite *= 2 * an.rng.unit()
	}
	if best, _ := run.best.Plan(); !an.lacksUrgent(best) {
		return
	}
	cost, visits := 0.0, 0
	for _, route := range an.currentPlan() {
		cost, visits = cost+an.RouteCost(route), visits+len(route.Stops)
	}
	an.startLevel = min(an.startLevel, firstLevel*max(cost/float64(max(visits, 1)), an.costUnit))
}

// lacksUrgent reports whether a plan leaves out an urgent customer that some vehicle could serve alone.
func (an *timedAnnealer) lacksUrgent(plan problem.Plan) bool {
	served := make([]bool, an.N+1)
	for _, route := range plan {
		for _, stop := range route.Stops {
			served[stop] = true
		}
	}
	return slices.ContainsFunc(an.promising, func(customer int) bool { return !served[customer] })
}
