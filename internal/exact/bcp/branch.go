package bcp

import (
	"context"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds"
	"github.com/fleetbound/fleetbound/internal/exact/cuts"
)

// branch is the phase branch. It first dives for a better plan, which may close the node instead.
func (s *nodeSolver) branch(ctx context.Context) (children []*node, err error) {
	choice := s.earlyBranch
	if choice == nil {
		s.dive(ctx)
	}
	if s.Bound >= s.cutoff() {
		s.logEnd(prunedEvent(s.Bound))
		return nil, nil
	}
	if choice == nil {
		choice = s.strongBranching(ctx, s.candidates())
	}
	if choice == nil {
		// The last resort has the variables that are barely fractional, as from a tiny share of a costly route, and
		// the counts of vehicles even if FleetBranching is off.
		choice = s.strongBranching(ctx, candidates(s.proof.problem, slices.Concat(s.solution, s.nonRoutes), s.enumerated() != nil, barelyFractional))
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	s.save()
	if choice == nil {
		return s.afterIntegralSolution()
	}
	s.logEnd("branch on " + choice.describe(s.proof.problem))
	n, rows := s.node, choice.rows(s.proof.problem, s.enumerated() != nil)
	down, up := n.child(rows[0]), n.child(rows[1])
	if choice == s.earlyBranch && choice.kind == setInflow {
		down.clusterBranchAt, up.clusterBranchAt = s.value, s.value
	}
	down.log, up.log = n.log.Branch(rows[0])
	down.traced, up.traced = n.traced.Child(rows[0]), n.traced.Child(rows[1])
	return []*node{down, up}, nil
}

// afterIntegralSolution returns what replaces a node whose solution is integral, but whose bound is below the cutoff.
func (s *nodeSolver) afterIntegralSolution() ([]*node, error) {
	if s.cutting.pricingAborted && s.Budget < mostBudget || s.scaleIsTooCoarse(2) {
		return []*node{s.node.child()}, nil // another try, with more work allowed or a finer scale
	}
	if s.proof.referenceCost(s.Bound) > 2*s.reference {
		return []*node{s.node.child()}, nil // no plan is known, and the artificial column was cheaper than any
	}
	if s.enforceResources() {
		s.save()
		return []*node{s.node.child()}, nil
	}
	// Pricing adds loads in floating point, which can let an overload through where they have over 15 digits.
	if overloads := s.restatedIfEnumerated(cuts.Overloads(s.problem(), s.solution)); overloads != nil {
		s.log("cutting off a load that is too large by less than pricing can tell")
		return []*node{s.node.child(overloads...)}, nil
	}
	s.logEnd("given up: nothing to branch on")
	return nil, errUnfinished
}

// candidates lists the fractional variables that the node may branch on.
func (s *nodeSolver) candidates() []*candidate {
	list := candidates(s.proof.problem, slices.Concat(s.solution, s.nonRoutes), s.enumerated() != nil, fractional)
	if s.proof.uses(FleetBranching) {
		return list
	}
	return slices.DeleteFunc(list, (*candidate).aboutFleet)
}

// chooseEarlyBranch returns a count of vehicles that gains much if it is branched on, or nil. While the gap is wide, a
// cluster's inflow will do too.
func (s *nodeSolver) chooseEarlyBranch(ctx context.Context) *candidate {
	const leastFractionality, littleGain = 0.05, 0.1
	if s.enumerated() != nil || !s.proof.uses(StrongBranching) {
		return nil
	}
	// Heuristic pricing overrates a cluster's gain, so the true gain of the last one decides whether to try more.
	if before := s.node.clusterBranchAt; before > 0 && s.value-before < littleGain*min(s.cutoff()-before, widestGap*before) {
		s.node.clustersGainLittle = true
	}
	// Under windows, rank-1 cuts gain far more than clusters do.
	wide := bounds.IsWide(s.value, s.cutoff()) && !s.problem().Windows && !s.node.clustersGainLittle
	list := slices.DeleteFunc(s.candidates(), func(c *candidate) bool {
		return !c.aboutFleet() && (c.kind != setInflow || !wide) || c.fractionality() < leastFractionality
	})
	if best := s.strongBranching(ctx, list); best != nil && s.gainsMuch(best) {
		return best
	}
	return nil
}
