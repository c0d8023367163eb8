package sisr

import (
	"context"
	"math"

	"github.com/fleetbound/fleetbound/problem"
)

// The lengths of annealing runs, in steps per customer: for a member of the initial population, and for an
// offspring.
const (
	initialLength   = 30
	offspringLength = 18
	// maxEffort bounds the factor by which runs grow, so that no step count overflows.
	maxEffort = 1000
	// A multi-trip or timed problem with fewer than leastCustomers gets the run lengths of that many. Shorter runs
	// would end before the penalties have risen to the cost of a vehicle.
	leastCustomers = 25
	// With granular moves, the runs on a small problem have only this share of those lengths.
	leastGranularLength = 0.4
)

const (
	// MaxPopulationCustomers is the most customers for which the genetic algorithm is used. Past it, too few
	// generations fit in any usual time limit, and one long run does better.
	MaxPopulationCustomers = 200
	// reheatGrowth is the factor by which each run on a large problem is longer than the last.
	reheatGrowth = 12

	// After patience generations without a gain, the population restarts. Each restart doubles its size, from
	// minSize up to maxSize, and makes the runs longer by the factor restartGrowth.
	minSize, maxSize = 4, 64
	restartGrowth    = 1.2
	patience         = 5
	// mutationChance is the share of offspring that are perturbed mutationSize times before their run.
	mutationChance = 0.6
	mutationSize   = 2
	// infeasibleFactor multiplies the cost of a plan that breaks a limit, to rank it behind the feasible ones.
	infeasibleFactor = 2
)

const (
	// A fleet case whose best plan is more than trailingGap above the incumbent gets trailingShare of the steps
	// that the other gets.
	trailingGap, trailingShare = 0.005, 0.1
)

// WarmUpSteps returns the length of Run's first annealing runs on a problem past MaxPopulationCustomers, and else
// 0. There is a short run and, below largeProblem customers, a longer one.
func WarmUpSteps(customers int) int {
	switch {
	case customers <= MaxPopulationCustomers:
		return 0
	case customers >= largeProblem:
		return initialLength * customers
	}
	return (1 + reheatGrowth) * initialLength * customers
}

// strategy decides how each of Run's annealing runs in one fleet case starts, and how long it is.
//
// A run decides the fleet mix and the routes of the large vehicles early, and a longer run decides them little
// better. So the strategy is a genetic algorithm: many short runs, each from a crossover of two earlier results.
type strategy struct {
	fleetCase fleetCase
	// oneOfSeveral says that the problem has another fleet case, to which the incumbent may belong.
	oneOfSeveral bool
	// best is the best plan in this fleet case so far. Its cost is +Inf unless it is feasible.
	best     problem.Plan
	bestCost float64
	// charged counts its steps. Those taken while it trailed the incumbent count 1/trailingShare times.
	charged float64

	effort float64 // the factor on the runs' lengths

	members        population
	size           int
	born, lastGain int // counted in runs since the last restart
}

func newStrategies(fleetCases []fleetCase) []*strategy {
	var strategies []*strategy
	for _, fleet := range fleetCases {
		strategies = append(strategies, &strategy{fleetCase: fleet, oneOfSeveral: len(fleetCases) > 1, bestCost: math.Inf(1)})
	}
	return strategies
}

// conclude takes in the result of a run that the strategy began. Tight days or windows may let few
// runs find a feasible plan, so the last plan of a run that found none is kept too.
func (s *strategy) conclude(run *annealingRun) {
	switch {
	case !run.noFeasibleYet:
		s.keep(run, run.recordPlan(), run.recordCost, run.recordCost)
	case run.reloading || run.timed:
		run.penalties = run.startPenalties
		run.updateAllCosts()
		s.keep(run, run.currentPlan(), math.Inf(1), infeasibleFactor*run.total)
	}
	share := 1.0
	if s.bestCost > run.best.Cost()*(1+trailingGap) {
		share = trailingShare
	}
	s.charged += float64(run.done) / share
}

// keep records a plan, whose cost is +Inf if it is not feasible, and offers it to the population with rank as its
// fitness.
func (s *strategy) keep(run *annealingRun, plan problem.Plan, cost, rank float64) {
	if cost <= s.bestCost {
		s.best, s.bestCost = plan, cost
	}
	if run.N <= MaxPopulationCustomers {
		s.admit(run.newMember(plan, rank))
	}
}

// bestPlan returns the best plan known in the fleet case, or nil.
func (s *strategy) bestPlan(run *annealingRun) problem.Plan {
	if best, ok := run.best.Plan(); ok && (!s.oneOfSeveral || s.fleetCase.covers(best)) {
		s.best, s.bestCost = best, run.Cost(best)
	}
	return s.best
}

// beginNext starts an annealing run. It returns false if ctx ends first.
func (s *strategy) beginNext(ctx context.Context, run *annealingRun) bool {
	if run.N > MaxPopulationCustomers {
		s.effort = min(max(1, s.effort*reheatGrowth), maxEffort)
		return run.begin(ctx, s.fleetCase, s.bestPlan(run), newPlanTemperature, s.steps(run, initialLength), 0)
	}
	if s.born-s.lastGain >= patience*s.size && !s.admitIncumbent(run) {
		s.size, s.effort = min(max(minSize, 2*s.size), maxSize), min(max(1, s.effort*restartGrowth), maxEffort)
		s.members, s.born, s.lastGain = nil, 0, 0
	}
	s.born++
	if s.born <= s.size || len(s.members) == 0 {
		return run.begin(ctx, s.fleetCase, nil, newPlanTemperature, s.steps(run, initialLength), 0)
	}
	perturbations := 0
	if run.rng.chance(mutationChance) {
		perturbations = mutationSize
	}
	run.fleetCase = s.fleetCase
	return run.begin(ctx, s.fleetCase, run.crossover(s.members.parents(&run.rng)), offspringTemperature, s.steps(run, offspringLength), perturbations)
}

func (s *strategy) steps(run *annealingRun, length float64) int {
	customers := run.N
	if run.MultiTrip || run.timed {
		customers = max(customers, leastCustomers)
	}
	if run.granular { // its steps do more, so a small problem gains more from further generations
		length *= min(1, max(leastGranularLength, float64(customers)/MaxPopulationCustomers))
	}
	return int(s.effort * length * float64(customers))
}

func (s *strategy) admit(m *member) {
	if len(s.members) == 0 || m.cost < s.members[0].cost*(1-recordGain) {
		s.lastGain = s.born
	}
	s.members.admit(m, s.size)
}

// admitIncumbent offers the best known plan to the population, and reports whether it beat all members. It is
// called only once the population has stalled, so that the incumbent does not cost diversity.
func (s *strategy) admitIncumbent(run *annealingRun) bool {
	best := s.bestPlan(run)
	if math.IsInf(s.bestCost, 1) || len(s.members) == 0 {
		return false
	}
	s.admit(run.newMember(best, run.Cost(best)))
	return s.lastGain == s.born
}
