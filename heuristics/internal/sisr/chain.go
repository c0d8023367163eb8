package sisr

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// kernel holds the routes of a chain, and makes the moves on them. There are two: annealer for the rules that are
// sums along a route, and timedAnnealer for the others.
type kernel interface {
	// load sets the routes from any plan, even an empty one. It keeps what is usable and inserts the other
	// customers. It returns false if ctx ends first.
	load(ctx context.Context, plan problem.Plan) bool
	// perturb makes a shake, a ruin and a recreate, and accepts them whatever they cost.
	perturb()
	// step is one ruin and recreate, followed by a few small moves. It tells the run of each that it accepts.
	step(run *annealingRun)
	// updateAllCosts must follow a change of the penalties.
	updateAllCosts()
	currentPlan() problem.Plan
	// unpooledRoutes returns the days that changed since the last call. They last until the next.
	unpooledRoutes() []problem.Route

	// The record is the best feasible plan of an annealing run. keepRecord makes the current plan the record.
	keepRecord()
	forgetRecord()
	recordPlan() problem.Plan
}

// needsTimed reports whether a route's cost or feasibility depends on more than sums over one matrix of distances.
func needsTimed(p *problem.Problem) bool {
	timeIsNoSum := func(t problem.Type) bool {
		return !math.IsInf(t.MaxDuration, 1) && (t.Roads.HasDurations() || t.MaxTrips > 1 && t.ReloadTime > 0)
	}
	return p.Windows || !p.SharedRoads || slices.Contains(p.Rules, vrp.RuleMissingRoads) || slices.ContainsFunc(p.Types, timeIsNoSum) ||
		p.Optional || hasCargo(p) || paysForTime(p)
}

func paysForTime(p *problem.Problem) bool {
	return slices.ContainsFunc(p.Types, func(t problem.Type) bool { return t.TimeRate != 0 })
}

// chain is what a Markov chain of simulated annealing has, whichever kernel holds its routes.
type chain struct {
	*problem.Problem
	*precomputed
	fleetCase
	rng       random
	penalties penalties
	// strict says that the penalties forbid any excess, and are not adapted.
	strict bool

	routeOf []int32 // by place, its route's slot; none for a customer that is absent or left out
	absent  []int32 // the customers that a step has yet to place
	used    []int   // by type
	carried int64   // the demand of the customers that are not left out
	total   float64 // the penalised costs of all routes and days, plus prepaid and the prices of those left out

	// These are as of the last commit.
	committed  float64         // total
	broken     [limitCount]int // how many routes or days are past each limit
	violations int             // fleetViolations

	recordCost float64
	// noFeasibleYet is set until the run has had a feasible plan. Meanwhile more ruins are aimed at infeasible
	// routes, and an insertion tries every route.
	noFeasibleYet bool
}

func newChain(p *problem.Problem, t *precomputed, seed uint64) chain {
	return chain{Problem: p, precomputed: t, rng: random(seed), routeOf: make([]int32, p.N+1), used: make([]int, len(p.Types))}
}

// restart forgets all routes.
func (c *chain) restart() {
	for place := range c.routeOf {
		c.routeOf[place] = none
	}
	clear(c.used)
	c.carried, c.strict = c.TotalDemand, false
	c.absent, c.total, c.committed, c.broken = c.absent[:0], c.prepaid, c.prepaid, [limitCount]int{}
}

func (c *chain) randomCustomer() int32 { return int32(1 + c.rng.below(c.N)) }

func (c *chain) feasible() bool { return c.violations == 0 && c.broken == [limitCount]int{} }

// drawAllowance returns by how much a move may raise the total. One that raises it by Δ is so accepted with
// probability exp(−Δ/temperature).
func (c *chain) drawAllowance(temperature float64) float64 {
	return -temperature * math.Log(1-c.rng.unit())
}

// aimsAtBroken draws whether a ruin is aimed at an infeasible route.
func (c *chain) aimsAtBroken() bool {
	return c.broken != [limitCount]int{} && (c.rng.chance(focus) || c.noFeasibleYet && !c.rng.chance(0.5))
}

// focus is the share of ruins that are aimed at an infeasible route, where there is one.
const focus = 0.3
