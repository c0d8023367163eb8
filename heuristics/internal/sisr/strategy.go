package sisr

import (
	"context"
	"math"

	"github.com/fleetbound/fleetbound/problem"
)

// Lengths are in steps per customer.
const (
	founderLength = 30
	childLength   = 18
	// maxEffort bounds the factor by which coolings grow, so that no step count overflows.
	maxEffort = 1000
	// A smaller multi-trip problem gets the lengths of this many customers, or its coolings
	// would end before the penalties have risen to the price of a vehicle.
	leastCustomers = 25
)

const (
	// MaxPopulationCustomers is the most customers for which breeding is used. Past it, too few generations
	// fit in any usual time limit, and one long cooling does better.
	MaxPopulationCustomers = 200
	// reheatGrowth is how much longer each cooling of a large problem is than the last.
	reheatGrowth = 12

	// The population doubles from minSize to maxSize, and the coolings grow by epochGrowth,
	// each time that it has gone patience generations without a gain.
	minSize, maxSize = 4, 64
	epochGrowth      = 1.2
	patience         = 5
	// mutationChance is the share of children that get a number of kicks before they cool.
	mutationChance = 0.6
	mutationKicks  = 2
	// brokenHandicap is the factor that ranks a plan which breaks a limit behind the feasible ones.
	brokenHandicap = 2
)

const (
	// A regime whose best plan is more than trailingGap above the incumbent gets trailingShare
	// of the steps that the other gets.
	trailingGap, trailingShare = 0.005, 0.1
)

// WarmUpSteps is the length of Run's first coolings of a problem past MostBred customers: a quick
// one and, if there is time for it, a longer one.
func WarmUpSteps(customers int) int {
	switch {
	case customers <= MaxPopulationCustomers:
		return 0
	case customers >= largeProblem:
		return founderLength * customers
	}
	return (1 + reheatGrowth) * founderLength * customers
}

// strategy decides how each of Run's coolings in a regime starts and how long it is.
//
// A cooling settles the fleet mix and where the large vehicles go early, and a longer one
// settles them little better. So Run breeds: many short coolings, each from a cross of two
// earlier results.
type strategy struct {
	regime regime
	// rivalled says that the problem has another regime, to which the incumbent may belong.
	rivalled bool
	// champion is the regime's best plan so far. Its cost is +Inf unless it is feasible.
	champion     problem.Plan
	championCost float64
	// charged counts its steps, those taken while it trailed at a higher rate.
	charged float64

	effort float64 // the factor on the coolings' lengths

	members        population
	size           int
	born, lastGain int // counted in coolings of this epoch
}

func newStrategies(regimes []regime) []*strategy {
	var strategies []*strategy
	for _, rules := range regimes {
		strategies = append(strategies, &strategy{regime: rules, rivalled: len(regimes) > 1, championCost: math.Inf(1)})
	}
	return strategies
}

// conclude takes in the result of a cooling that the strategy began. Where tight days let few
// coolings end feasible, the others' last plans are worth going on from too.
func (s *strategy) conclude(c *cooling) {
	switch {
	case !c.desperate:
		s.keep(c, c.record.plan(), c.record.cost, c.record.cost)
	case c.reloading:
		c.weights = c.startWeights
		c.repriceAll()
		s.keep(c, planOf(c.routes), math.Inf(1), brokenHandicap*c.total)
	}
	share := 1.0
	if s.championCost > c.best.Cost()*(1+trailingGap) {
		share = trailingShare
	}
	s.charged += float64(c.done) / share
}

// keep notes a plan whose cost is +Inf if it is not feasible, and ranks it among the members.
func (s *strategy) keep(c *cooling, plan problem.Plan, cost, rank float64) {
	if cost <= s.championCost {
		s.champion, s.championCost = plan, cost
	}
	if c.N <= MaxPopulationCustomers {
		s.admit(newMember(plan, rank, c.N))
	}
}

// bestPlan is the best known in the regime, or nil.
func (s *strategy) bestPlan(c *cooling) problem.Plan {
	if best, ok := c.best.Plan(); ok && (!s.rivalled || s.regime.covers(best)) {
		s.champion, s.championCost = best, c.Cost(best)
	}
	return s.champion
}

// beginNext starts a cooling. It returns false if ctx ends first.
func (s *strategy) beginNext(ctx context.Context, c *cooling) bool {
	if c.N > MaxPopulationCustomers {
		s.effort = min(max(1, s.effort*reheatGrowth), maxEffort)
		return c.begin(ctx, s.regime, s.bestPlan(c), hot, s.steps(c, founderLength), 0)
	}
	if s.born-s.lastGain >= patience*s.size && !s.inviteBest(c) {
		s.size, s.effort = min(max(minSize, 2*s.size), maxSize), min(max(1, s.effort*epochGrowth), maxEffort)
		s.members, s.born, s.lastGain = nil, 0, 0
	}
	if s.born++; s.born <= s.size || len(s.members) == 0 {
		return c.begin(ctx, s.regime, nil, hot, s.steps(c, founderLength), 0)
	}
	kicks := 0
	if c.rng.chance(mutationChance) {
		kicks = mutationKicks
	}
	c.regime = s.regime
	return c.begin(ctx, s.regime, c.cross(s.members.parents(&c.rng)), mild, s.steps(c, childLength), kicks)
}

func (s *strategy) steps(c *cooling, length float64) int {
	customers := c.N
	if c.MultiTrip {
		customers = max(customers, leastCustomers)
	}
	return int(s.effort * length * float64(customers))
}

func (s *strategy) admit(m *member) {
	if len(s.members) == 0 || m.cost < s.members[0].cost*(1-recordGain) {
		s.lastGain = s.born
	}
	s.members.admit(m, s.size)
}

// inviteBest admits the best plan if it beats all members, and reports whether it did. Coming
// only once the population has stalled, it cannot crowd out the members' own discoveries.
func (s *strategy) inviteBest(c *cooling) bool {
	best := s.bestPlan(c)
	if math.IsInf(s.championCost, 1) || len(s.members) == 0 {
		return false
	}
	s.admit(newMember(best, c.Cost(best), c.N))
	return s.lastGain == s.born
}
