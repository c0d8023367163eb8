package bcp

import (
	"context"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/rmp"
	"github.com/fleetbound/fleetbound/problem"
)

// solver works on one node.
type solver struct {
	rmp.Relaxation
	tree *Tree
	node *node
	// solution and value are those of the last relaxation that was solved to the end.
	solution []master.ColumnValue
	value    float64
	// reference is the cost that the master was scaled by.
	reference float64
	cutting
	// hinted and dived are the work done by the last hint to the search, and by the last dive.
	hinted, dived labelling.Work
	// chosen is the candidate to branch on, if it is settled already.
	chosen *candidate
	// uncut says that this is a root whose relaxation has not converged yet.
	uncut bool
}

// verdict says what becomes of a node.
type verdict int

const (
	undecided verdict = iota
	closed
	toBranch
	toResume
	toStepBack
)

// solve replaces a node by its children, if it has any. If ctx ends it leaves the node active.
func (t *Tree) solve(ctx context.Context, n *node) {
	if n.bound >= t.cutoff() {
		n.traced.End(closing(n.bound))
		t.replace(n)
		return
	}
	s := t.newSolver(n)
	defer func() {
		t.work.Add(int64(s.Work + s.PricingWork))
		s.Close()
	}()
	verdict, err := s.tighten(ctx)
	switch {
	case ctx.Err() != nil:
	case err != nil && !n.retried:
		t.logNode(s, "starting again without cuts: "+err.Error())
		t.replace(n, n.afresh())
	case err != nil:
		t.logEnd(s, "given up: "+err.Error())
		t.giveUp(n)
	case verdict == closed:
		t.logEnd(s, closing(s.Bound))
		t.replace(n)
	case t.RootOnly:
		t.logEnd(s, "converged")
		t.giveUp(n)
	case verdict == toResume:
		t.replace(n, s.awaitedParts()...)
	case verdict == toStepBack:
		t.logNode(s, "converged")
		s.publish()
		t.replace(n, n.child())
	default:
		s.branch(ctx)
	}
}

func (t *Tree) newSolver(n *node) *solver {
	s := &solver{tree: t, node: n, reference: t.reference(n.bound), uncut: n.depth == 0 && t.Resume == nil}
	s.Relaxation = rmp.Relaxation{
		Master: rmp.NewMaster(t.problem, t.NewLP, n.start, s.reference), Routes: n.space, Bound: n.bound,
		Growing: t.uses(NGGrowth), DeferExactPricing: !t.RootOnly && !n.rivalled, Budget: n.budget, Smoother: n.smoother, LastWork: n.lastWork,
		Improved: func(bound float64) {
			n.trail.Bounded(s.DualBound, s.Routes)
			s.notePrices(s.DualBound.Duals(), bound)
			t.raise(n, bound)
		},
		Pause: func(ctx context.Context) { s.hint(ctx, s.Solution()) },
		Watch: n.traced.Watcher(),
	}
	s.AddRows(n.decisions)
	for _, row := range n.decisions {
		s.Routes = s.Routes.WithBranch(row)
	}
	s.dropDearRoutes()
	return s
}

// dropDearRoutes takes out routes that alone cost far more than the best plan. Even unused, one
// in the basis would make the duals so large that their rounding swamps the bound.
func (s *solver) dropDearRoutes() {
	limit := 2 * s.tree.Best.Cost()
	s.Routes = s.Routes.CheaperThan(limit)
	s.DropColumns(func(c *master.Column) bool { return c.Cost > limit && !s.Routes.Has(c) })
}

// tighten raises the node's bound by pricing, narrowing and cutting, for as long as that pays.
func (s *solver) tighten(ctx context.Context) (verdict, error) {
	for {
		outcome, err := s.Converge(ctx, s.tree.cutoff)
		if err != nil || outcome == rmp.Pruned {
			return closed, err
		}
		if outcome == rmp.Converged {
			// Later masters start next to their optimum, where smoothing only adds pricings.
			s.Smoother = nil
			s.notePrices(s.Duals(), s.Value())
		}
		s.uncut = false
		s.solution, s.value = s.Solution(), s.Value()
		if outcome == rmp.PricingAborted {
			if s.retreat() {
				continue
			}
			return toBranch, nil
		}
		if s.offerSolution(ctx); s.Bound >= s.tree.cutoff() {
			return closed, nil
		}
		if s.tree.RootOnly || s.node.rivalled || s.isScaledTooCoarsely(16) {
			return toStepBack, nil
		}
		if verdict := s.advance(ctx); verdict != undecided {
			return verdict, nil
		}
	}
}

// advance takes one step from a converged relaxation: it narrows the routes, and then cuts
// or decides to branch. Narrowing and branching first ask for a proof.
func (s *solver) advance(ctx context.Context) verdict {
	s.dropSlackCuts()
	s.publish()
	if s.DeferExactPricing = s.DualBound != nil || s.dueNarrowing() == notYet && !s.exhausted; !s.DeferExactPricing {
		return undecided
	}
	switch enumerated := s.narrow(ctx); {
	case enumerated && s.node.awaited != nil:
		return toResume
	case enumerated:
		return undecided
	case !s.exhausted && s.cut(ctx):
		return undecided
	}
	if s.exhausted, s.DeferExactPricing = true, false; s.DualBound == nil {
		return undecided
	}
	return toBranch
}

// isScaledTooCoarsely reports whether a plan has turned up that is so many times cheaper than the
// cost that the master was scaled by.
func (s *solver) isScaledTooCoarsely(times float64) bool {
	return times*s.tree.reference(s.Bound) < s.reference
}

// publish makes the node start from where the solver stands, for its children and for checkpoints.
func (s *solver) publish() {
	start := s.Snapshot()
	s.tree.locked(func() { s.node.start, s.node.decisions = start, nil })
	s.node.space, s.node.budget, s.node.lastWork = s.Routes, s.Budget, s.LastWork
}

// offerSolution offers the relaxation's solution if it is a plan, and else hands it to the search.
func (s *solver) offerSolution(ctx context.Context) {
	if !slices.ContainsFunc(s.solution, func(share master.ColumnValue) bool { return share.Value < 1-fractional }) {
		var plan problem.Plan
		for _, share := range s.solution {
			plan = append(plan, share.Route)
		}
		s.tree.Best.Offer(plan)
	}
	if s.Bound < s.tree.cutoff() {
		s.hint(ctx, s.solution)
	}
}

func (s *solver) hint(ctx context.Context, solution []master.ColumnValue) {
	if s.tree.Assist != nil {
		if !s.tree.uses(Hints) {
			solution = nil
		}
		work := s.Work + s.PricingWork - s.hinted
		s.hinted += work
		s.tree.Assist(ctx, Hint{solution, s.Columns, work})
	}
}

// problem is the case that the node lies in.
func (s *solver) problem() *problem.Problem { return s.tree.cases[s.node.inCase] }

// catalogue is the node's space if its routes are enumerated, or else nil.
func (s *solver) catalogue() *labelling.EnumeratedRoutes {
	catalogue, _ := s.Routes.(*labelling.EnumeratedRoutes)
	return catalogue
}

// awaitedParts splits a node that was restored from a checkpoint as it had been split before.
func (s *solver) awaitedParts() []*node {
	var parts []*node
	for _, part := range s.node.awaited {
		child := s.node.child(part.Rows...)
		child.bound, child.awaited = max(child.bound, part.Bound), nil
		parts = append(parts, child)
	}
	return parts
}
