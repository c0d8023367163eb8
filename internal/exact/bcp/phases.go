package bcp

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/rmp"
	"github.com/fleetbound/fleetbound/internal/exact/tree"
	"github.com/fleetbound/fleetbound/problem"
)

// phase is a step in the work on a node. Whatever changes the master leads back to price:
//
//	price → reduce → robustCuts or rank1Cuts → price → … → branch
type phase int

const (
	// price solves the node's linear relaxation by column generation.
	price phase = iota
	// reduce rules out routes by their reduced costs: it fixes arcs, or enumerates the routes that are left.
	reduce
	// robustCuts adds cuts that leave the pricing problem as it is.
	robustCuts
	// rank1Cuts adds cuts that are stronger, but make pricing harder.
	rank1Cuts

	// The phases below end the work on the node.

	// branch splits the node in two.
	branch
	// prune drops the node, whose bound has reached the cutoff.
	prune
	// requeue hands the node back to the tree, so that another node gets its turn or the master is scaled anew.
	requeue
	// restoreSubnodes replaces a resumed node by its pendingSubnodes, now that its routes are enumerated again.
	restoreSubnodes
	// stopAtRoot leaves the node unfinished, as RootOnly asks.
	stopAtRoot
)

// errUnfinished tells the tree that a node is left with the bound that it has.
var errUnfinished = errors.New("the node was not solved")

// nodeSolver is the state of the work on one node.
type nodeSolver struct {
	rmp.Relaxation
	proof *Proof
	node  *node
	// solution, nonRoutes and value are the master's when pricing last ended. Solution and Value follow later changes to it.
	solution, nonRoutes []master.ColumnValue
	value               float64
	// reference is the referenceCost with which the master was built.
	reference float64
	cutting   cutRounds
	// earlyBranch is a count of vehicles, or a cluster's inflow, that is worth branching on before any rank-1 cut, or nil.
	earlyBranch *candidate
	// These are what work returned at the last call of giveSearchTurn, at that of dive, and when pricing last ended with a bound.
	workAtTurn, workAtDive, workAtBound labelling.Work
}

// Process implements tree.Processor.
func (pr *Proof) Process(ctx context.Context, open tree.Node[*node], raise func(float64)) ([]tree.Node[*node], error) {
	n := open.Data
	if pr.takeEdgeBound(n, raise) && n.bound < pr.cutoff() && n.bound > pr.tree.LeastOpen() {
		return forTree([]*node{n}), nil // another node now comes first
	}
	if n.bound >= pr.cutoff() {
		n.traced.End(prunedEvent(n.bound))
		return nil, nil
	}
	s := pr.newNodeSolver(n, raise)
	defer func() {
		pr.work.Add(int64(s.work()))
		s.Close()
	}()
	children, err := s.solve(ctx)
	return forTree(children), err
}

// solve takes the node through the phases, and returns the nodes that replace it.
func (s *nodeSolver) solve(ctx context.Context) (children []*node, err error) {
	for next := price; ctx.Err() == nil; {
		switch next {
		case price:
			next, err = s.price(ctx)
			if err != nil && ctx.Err() == nil {
				return s.recoverFrom(err)
			}
		case reduce:
			next = s.reduce(ctx)
		case robustCuts:
			next = s.addRobustCuts(ctx)
		case rank1Cuts:
			next = s.addRank1Cuts(ctx)
		case branch:
			return s.branch(ctx)
		case prune:
			s.logEnd(prunedEvent(s.Bound))
			return nil, nil
		case requeue:
			s.log("converged")
			s.save()
			again := s.node.child()
			again.depth = s.node.depth
			return []*node{again}, nil
		case restoreSubnodes:
			return s.node.subnodes(), nil
		case stopAtRoot:
			s.logEnd("converged")
			return nil, errUnfinished
		}
	}
	return nil, ctx.Err()
}

func (pr *Proof) newNodeSolver(n *node, raise func(float64)) *nodeSolver {
	s := &nodeSolver{proof: pr, node: n, reference: pr.referenceCost(n.bound), cutting: cutRounds{next: robustCuts}}
	s.Relaxation = rmp.Relaxation{
		Master: rmp.NewMaster(pr.problem, pr.NewLP, n.start, s.reference), Routes: n.routes, Bound: n.bound,
		GrowNG: pr.uses(NGGrowth), DeferExactPricing: !pr.RootOnly && !n.oneOfSeveralRoots, EndEarly: !pr.RootOnly,
		Budget: n.budget, Centre: n.centre, GoodDuals: n.goodDuals, Smoother: n.smoother, LastWork: n.lastWork, Doubt: n.doubt,
		Improved: func(bound float64) {
			n.log.Bounded(s.DualBound, s.Routes)
			s.notePrices(s.DualBound.Duals(), bound)
			pr.locked(func() { n.bound = bound })
			raise(bound)
		},
		BetweenRounds: func(ctx context.Context) {
			s.giveSearchTurn(ctx)
			pr.takeEdgeBound(n, raise)
			s.Bound = n.bound
		},
		Watch: n.traced.Watcher(pr.cutoff),
	}
	s.AddRows(n.decisions)
	for _, row := range n.decisions {
		s.Routes = s.Routes.WithBranch(row)
	}
	s.dropCostlyRoutes()
	s.lowerCeiling()
	return s
}

// rescaleAt is the factor by which the best plan's cost must fall before a node's master is scaled anew.
const rescaleAt = 16

// price runs column generation, and chooses the next phase by how that ended. The error is the LP solver's.
func (s *nodeSolver) price(ctx context.Context) (next phase, err error) {
	s.addBestPlan()
	// Duals from when the best plan was far dearer are so large that their rounding would swamp the bound.
	outdated := slices.ContainsFunc(s.Centre, func(dual float64) bool { return math.Abs(dual) > rescaleAt*s.cutoff() })
	if (s.Centre == nil || outdated) && s.suitsBox() {
		s.Ascend(ctx, s.cutoff)
		s.Smoother = nil
	} else if outdated {
		s.Centre = nil
	}
	outcome, err := s.Converge(ctx, s.cutoff)
	if err != nil || outcome == rmp.Pruned {
		return prune, err
	}
	if outcome == rmp.Converged {
		// Later masters start next to their optimum, where smoothing only adds rounds.
		s.Smoother = nil
		if s.Centre == nil && s.proof.mayStabilise(s.node) && s.enumerated() == nil {
			s.KeepDuals()
		}
		if s.Centre == nil && (s.DualBound == nil || s.Bound >= s.Value()*(1-fractional)) { // after an early end, the bound's own duals are the better
			s.notePrices(s.Duals(), s.Value())
		}
	}
	s.node.givesPrices = false
	s.solution, s.nonRoutes, s.value = s.Solution(), s.NonRoutes(), s.Value()

	if outcome == rmp.PricingAborted {
		switch {
		case s.rollBack():
			return price, nil
		case s.proof.RootOnly:
			return stopAtRoot, nil
		}
		return branch, nil
	}

	s.offerSolution(ctx)
	switch {
	case s.Bound >= s.cutoff():
		return prune, nil
	case s.proof.RootOnly:
		return stopAtRoot, nil
	case s.node.oneOfSeveralRoots || s.scaleIsTooCoarse(rescaleAt) || s.isFarAhead():
		return requeue, nil
	}
	s.dropSlackCuts()
	s.save()

	// Heuristic pricing is enough between rounds of cuts. Reducing and branching need a dual bound. So does a run that
	// may be stopped at any time, whenever the proof's work has doubled.
	if s.DualBound != nil {
		s.workAtBound = s.work()
	}
	overdue := s.work()-s.workAtBound > s.workAtBound+labelling.Work(s.proof.work.Load())
	needsExactPricing := s.DualBound == nil && (s.dueReduction() != noReduction || s.cutting.next == branch || overdue)
	s.DeferExactPricing = !needsExactPricing
	if needsExactPricing {
		return price, nil
	}
	return reduce, nil
}

// suitsBox reports whether the duals should be kept in a box. Its size is taken from the best plan's cost.
func (s *nodeSolver) suitsBox() bool {
	return s.problem().Windows && s.proof.mayStabilise(s.node) && s.enumerated() == nil && s.cutoff() > 0 && !math.IsInf(s.cutoff(), 1)
}

// mayStabilise reports whether a node's duals may be kept in a box. A trace shows plain column generation.
func (pr *Proof) mayStabilise(n *node) bool { return pr.uses(Smoothing) && n.traced == nil }

// addBestPlan puts the best plan's routes back into the master. New cuts could otherwise leave it with no solution but
// the artificial one, whose duals are extreme.
func (s *nodeSolver) addBestPlan() {
	if s.enumerated() != nil {
		return
	}
	plan, _ := s.proof.Best.Plan()
	var columns []*master.Column
	for _, route := range plan.Clone() {
		if c := master.NewColumn(s.problem(), route); s.problem().Fits(route) && s.Routes.Has(c) {
			columns = append(columns, c)
		}
	}
	s.AddColumns(columns)
}

// isFarAhead reports whether the node should make way for one with a much lower bound.
func (s *nodeSolver) isFarAhead() bool {
	return s.enumerated() == nil && s.node.pendingSubnodes == nil && s.proof.tree.ShouldPause(s.Bound)
}

// recoverFrom starts the node again with an easier master after the LP solver has failed. A second failure is final.
func (s *nodeSolver) recoverFrom(failure error) ([]*node, error) {
	if s.node.retried {
		s.logEnd("given up: " + failure.Error())
		return nil, failure
	}
	s.log("starting again without cuts: " + failure.Error())
	return []*node{s.node.withoutCuts()}, nil
}

// dropCostlyRoutes takes out routes that alone cost far more than the best plan. Even unused, one
// in the basis would make the duals so large that their rounding swamps the bound.
func (s *nodeSolver) dropCostlyRoutes() {
	limit := 2 * s.proof.Best.Cost()
	s.Routes = s.Routes.CheaperThan(limit)
	s.DropColumns(func(c *master.Column) bool { return c.Cost > limit && !s.Routes.Has(c) })
}

// scaleIsTooCoarse reports whether the best plan now costs less than 1/times of the master's reference cost. The LP's
// tolerances are then too wide for the gap that is left.
func (s *nodeSolver) scaleIsTooCoarse(times float64) bool {
	return times*s.proof.referenceCost(s.Bound) < s.reference
}

// save stores the master and the routes in the node, for its children and for checkpoints.
func (s *nodeSolver) save() {
	start := s.Snapshot()
	s.proof.locked(func() { s.node.start, s.node.decisions, s.node.routes = start, nil, s.Routes })
	s.node.budget, s.node.lastWork, s.node.doubt, s.node.centre = s.Budget, s.LastWork, s.Doubt, s.Centre
	s.node.goodDuals = s.GoodDuals
}

// offerSolution offers the master's solution as a plan if it is integral, and lets the search run if the node stays open.
func (s *nodeSolver) offerSolution(ctx context.Context) {
	if s.isIntegral() {
		s.proof.Best.Offer(planOf(s.solution))
	}
	if s.Bound < s.cutoff() {
		s.giveSearchTurn(ctx)
	}
}

func (s *nodeSolver) isIntegral() bool {
	return !slices.ContainsFunc(s.solution, func(column master.ColumnValue) bool { return column.Value < 1-fractional })
}

// planOf takes the routes whose values round to 1.
func planOf(solution []master.ColumnValue) (plan problem.Plan) {
	for _, column := range solution {
		if column.Value > 0.5 && column.IsRoute() {
			plan = append(plan, column.Route)
		}
	}
	return plan
}

// giveSearchTurn lets the heuristic search for plans run on this core.
func (s *nodeSolver) giveSearchTurn(ctx context.Context) {
	if s.proof.BetweenRounds == nil {
		return
	}
	since := s.work() - s.workAtTurn
	s.workAtTurn = s.work()
	s.proof.BetweenRounds(ctx, Interval{s.Columns, since})
}

// work is all that was spent on the node so far.
func (s *nodeSolver) work() labelling.Work { return s.Work + s.PricingWork }

// problem is the one of Proof.cases that the node belongs to.
func (s *nodeSolver) problem() *problem.Problem { return s.proof.cases[s.node.inCase] }

// enumerated returns the node's routes if they are enumerated, and else nil.
func (s *nodeSolver) enumerated() *labelling.EnumeratedRoutes {
	routes, _ := s.Routes.(*labelling.EnumeratedRoutes)
	return routes
}
