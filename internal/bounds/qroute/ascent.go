// Package qroute computes a Lagrangian bound, with no LP solver and at any size.
//
// It relaxes trips to q-routes (Christofides, Mingozzi and Toth 1981): walks from the depot and back that have no
// 2-cycle, and whose customers' weights are within a limit. Take any multipliers λ of the customers, and any of the
// types' counts, of the limits on their days and of some cuts. Let a walk's reduced cost be its cost less
// what it earns of those, and ρ(i) the least reduced cost per weight of any walk through i. Then
//
//	price(i) = λ(i) + weight(i) × ρ(i)
//
// leaves no walk a negative reduced cost (Baldacci, Christofides and Mingozzi 2008), so the dual objective at these
// prices is a lower bound. A proximal bundle method moves the multipliers to raise it.
//
// A type's weights stand for loads or for service times, whichever fill its trips first. With both kinds, a price is
// the lower of the two. The limits on a day's distance and duration hold for the sum of a type's routes that go about
// equally far from the depot. Each trip pays a share of its vehicle. Branching makes the numbers of vehicles whole.
// Each arc is as short as on any type's roads, from any depot. Of the time windows, only a shift's length counts.
// Of several loads only the tightest counts, and no waiting is paid. An optional customer's price stops at its penalty.
//
// Read ascent.go and duals.go, then pricer.go for ρ, table.go for the dynamic program, and concatenate.go. bundle.go,
// column.go and radial.go move the multipliers. cut.go, separate.go and toll.go have the cuts, day.go and
// ring.go the days, and branch.go the branching. weights.go, time.go and knapsack.go choose the weights; graph.go and
// relax.go are there for speed.
package qroute

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds/combinatorial"
	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// Ascent raises a bound step by step, first on coarse loads and then on finer ones.
type Ascent struct {
	// Pause, if not nil, is called often during a step, with the work since the last call in about nanoseconds.
	Pause func(work float64)

	problem *problem.Problem
	pricer  *pricer
	// cases follows derive.Cases, with nil for those that have no plan for a simple reason.
	cases []*caseAscent
	// open has the cases and branches that are not divided further.
	open []*caseAscent
}

// caseAscent is the ascent on one case, or on a branch of it.
type caseAscent struct {
	*bundle
	// scales are the weights in use and those that are still to come.
	scales []*weights
	best   *DualSolution
	// If split is not nil, the ascent has gone on in its branches.
	split *split
	// isBranch tells a branch from a whole case.
	isBranch bool
}

func (c *caseAscent) bound() float64 {
	if c.best == nil {
		return math.Inf(-1)
	}
	return c.best.Bound
}

// New takes the size of costs from the plan, which may be empty. It returns nil if ctx ends, if the bound does not
// hold under the problem's rules, if no case can have a plan, or if the tables would not fit in so many bytes.
func New(ctx context.Context, p *problem.Problem, plan problem.Plan, bytes int) *Ascent {
	if rules.Unhandled(p, rules.WithLoads) != "" || p.N > mostCustomers {
		return nil
	}
	unit := costUnit(p, plan)
	p, load := asWalked(p)
	times := timeWeights(ctx, p, bytes/2)
	scales := loadScales(p, times, bytes/2)
	if len(scales) == 0 {
		return nil
	}
	pricer := newPricer(ctx, p, times, unit, bytes/2)
	if pricer == nil {
		return nil
	}
	pricer.loads, pricer.load = scales[0], load
	a, cases := &Ascent{problem: p, pricer: pricer}, derive.Cases(p)
	for _, inCase := range cases {
		var c *caseAscent
		if len(cases) == 1 || combinatorial.Impossible(ctx, inCase) == "" {
			c = &caseAscent{bundle: newBundle(inCase, pricer), scales: scales}
			pricer.work += c.startRadially(pricer.weightsOf)
			a.open = append(a.open, c)
		}
		a.cases = append(a.cases, c)
	}
	if len(a.open) == 0 {
		return nil
	}
	return a
}

// asWalked returns the problem as the walks see it, and the number of the load that stands for its demands: the one that
// would fill the most vehicles. Each type's Rate includes the time that a distance takes, so its TimeRate is left to pay
// for the services.
func asWalked(p *problem.Problem) (relaxed *problem.Problem, number int) {
	vehicles := func(l derive.Load) float64 { return float64(l.Total) / float64(max(1, slices.Max(l.Capacity))) }
	load := slices.MaxFunc(derive.Loads(p), func(a, b derive.Load) int { return cmp.Compare(vehicles(a), vehicles(b)) })
	types := slices.Clone(p.Types)
	for k := range types {
		t := &types[k]
		t.Capacity, t.Rate = load.Capacity[k], t.Rate+t.TimeRate*t.Pace
	}
	relaxed = p.WithTypes(types)
	relaxed.Demand, relaxed.TotalDemand, relaxed.WholeFleetFirst = load.Amount, load.Total, p.WholeFleetFirst
	return derive.ByDistance(relaxed), load.Number
}

// costUnit is about what a customer costs.
func costUnit(p *problem.Problem, plan problem.Plan) float64 {
	if cost := p.Cost(plan); cost > 0 && len(plan) > 0 {
		return cost / float64(p.N)
	}
	cost := 0.0
	for k := range p.Types {
		if alone := p.RouteCost(problem.Route{Type: k, Stops: []int{p.N}}); !math.IsInf(alone, 1) {
			cost = max(cost, alone)
		}
	}
	if cost > 0 {
		return cost
	}
	return 1
}

// divergence is the bound, in cost units a customer, at which the ascent stops. If there is no plan, the bound would
// rise for ever.
const divergence = 100

// Step prices all walks once for the case with the lowest bound, and moves its multipliers. It returns false once
// further steps would gain next to nothing, or ctx has ended.
func (a *Ascent) Step(ctx context.Context) bool {
	r, c := a.pricer, a.lowest()
	r.pause, r.loads = a.Pause, c.scales[0]
	multipliers := c.multipliers()
	duals := r.price(ctx, multipliers)
	if duals == nil {
		return false
	}
	if duals.Bound > c.bound() {
		c.best = duals
	}
	c.learn(multipliers.objective(), duals, r.walks[1:])
	finest, unringed := len(c.scales) == 1, c.unringed()
	switch {
	case a.Bound() > divergence*r.unit*float64(a.problem.N):
		return false
	case !finest && c.converged(r.loads.loss, false):
		r.loads, c.scales = c.scales[1], c.scales[1:]
		c.restart(r.tooHeavy)
		return true
	case finest && unringed != nil && c.converged(ringLoss, false):
		c.splitRings(unringed)
	case finest && c.converged(branchLoss, !c.isBranch):
		return c != a.lowest()
	}
	r.spend(c.move())
	return true
}

func (a *Ascent) lowest() *caseAscent {
	return slices.MinFunc(a.open, func(c, d *caseAscent) int { return cmp.Compare(c.bound(), d.bound()) })
}

// Bound returns the best bound so far. It is −Inf until each case has one, and +Inf if there can be no plan.
func (a *Ascent) Bound() float64 { return OrInfeasible(a.problem, a.lowest().bound()) }

// OrInfeasible returns a lower bound as it is, or +Inf if the whole fleet cannot drive far enough to cost that much.
func OrInfeasible(p *problem.Problem, bound float64) float64 {
	if bound > combinatorial.MaxCost(p)*(1+dayMargin) {
		return math.Inf(1)
	}
	return bound
}

// Best returns the dual solution behind the bound, or nil.
func (a *Ascent) Best() *DualSolution { return a.lowest().best }

// Routes returns the last step's walks without their repeated visits, if they are then feasible routes.
func (a *Ascent) Routes() (routes []problem.Route) {
	seenIn := make([]int, a.problem.N+1)
	for i, walk := range a.pricer.walks {
		route := problem.Route{Type: walk.Type}
		for _, stop := range walk.Stops {
			if seenIn[stop] != i {
				seenIn[stop], route.Stops = i, append(route.Stops, stop)
			}
		}
		if len(route.Stops) > 0 && a.problem.Fits(route) {
			routes = append(routes, route)
		}
	}
	return routes
}
