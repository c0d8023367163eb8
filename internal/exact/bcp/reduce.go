package bcp

import (
	"context"
	"math"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/rmp"
)

// reduction is a way to use the fact that a route whose reduced cost exceeds the gap is in no
// plan below the cutoff. Each is stronger and takes more work than the one before.
type reduction int

const (
	noReduction reduction = iota
	// fixCheapArcs fixes arcs only for the vehicle types that stand to lose most of theirs.
	fixCheapArcs
	// fixArcs removes the arcs that only such routes take (Irnich et al. 2010). Once the routes are
	// enumerated, it removes those routes themselves.
	fixArcs
	// enumerate lists all other routes (Baldacci, Christofides and Mingozzi 2008).
	enumerate
)

const (
	// A reduction is tried again when the gap has fallen to this fraction of what it was.
	filterAgainAt, enumerateAgainAt, fixAgainAt, fixCheapAgainAt = 0.9, 0.75, 0.6, 0.5
	// Above these gaps, in mean arc costs, enumeration finds too many routes and arc fixing leaves most arcs.
	enumerateBelow, fixBelow = 1.1, 3
)

// reduce applies the reduction that is due, if any. Enumeration leaves a new master to be solved.
func (s *nodeSolver) reduce(ctx context.Context) (next phase) {
	switch enumerated := s.applyReduction(ctx, s.dueReduction()); {
	case enumerated && s.node.pendingSubnodes != nil:
		return restoreSubnodes
	case enumerated:
		return price
	case s.cutting.next == branch:
		return s.endCutting()
	}
	s.beginCutRound()
	return s.cutting.next
}

// dueReduction returns the strongest reduction that is likely to repay its work. That depends on
// the gap, and on how much it has shrunk since the reduction was last tried.
func (s *nodeSolver) dueReduction() reduction {
	pr, last := s.proof, &s.node.reducedAt
	gap := pr.cutoff() - s.Value()
	// No cut on enumerated days could take out an overloaded trip that inexact loads let through.
	mayEnumerate := pr.uses(Enumeration) && (!s.problem().MultiTrip || labelling.HasExactLoads(s.problem()))
	switch {
	case math.IsInf(gap, 1):
	case s.enumerated() != nil:
		if gap < filterAgainAt*last[fixArcs] {
			return fixArcs
		}
	case mayEnumerate && gap < enumerateAgainAt*last[enumerate] && s.gapIsBelow(enumerateBelow):
		return enumerate
	case !pr.uses(ArcFixing):
	case gap < fixAgainAt*last[fixArcs] && s.gapIsBelow(fixBelow):
		return fixArcs
	case gap < fixCheapAgainAt*last[fixCheapArcs] && s.DualBound != nil && len(pr.problem.Types) > 1:
		return fixCheapArcs
	}
	return noReduction
}

// gapIsBelow compares the gap with so many times the mean cost of an arc in the solution. Whatever the
// fixed costs, that says how many detours fit in the gap, and so how many routes. Where pricing
// takes next to no work, any gap counts as small.
func (s *nodeSolver) gapIsBelow(arcs float64) bool {
	const negligibleWork = 2e5
	cost, count := 0.0, 0.0
	for _, column := range s.solution {
		cost += column.Value * (column.Cost - s.proof.problem.Types[column.Type].Fixed)
		count += column.Value * float64(len(column.Stops)+1)
	}
	return s.proof.cutoff()-s.Value() < arcs*(cost/max(count, 1)) || s.LastWork[labelling.Exact] < negligibleWork
}

// applyReduction reports whether it enumerated the routes.
func (s *nodeSolver) applyReduction(ctx context.Context, due reduction) (enumerated bool) {
	cutoff, sizeBefore := s.proof.cutoff(), s.Routes.Size()
	if due == noReduction || s.DualBound == nil || !s.node.log.CanFix(s.DualBound, cutoff) {
		return false
	}
	for weaker := range due + 1 {
		s.node.reducedAt[weaker] = cutoff - s.Value()
	}
	var reduced labelling.RouteSet
	var work labelling.Work
	switch due {
	case enumerate: // if there are too many routes, this only fixes arcs
		reduced, work = s.Routes.(*labelling.NGGraph).Enumerate(ctx, s.DualBound, cutoff, s.Budget, s.affordablePaths())
		_, enumerated = reduced.(*labelling.EnumeratedRoutes)
	case fixArcs:
		reduced, work = s.Routes.FixByReducedCost(ctx, s.DualBound, cutoff, labelling.Request{Effort: labelling.Exact, Budget: s.Budget})
	default:
		reduced, work = s.Routes.FixByReducedCost(ctx, s.DualBound, cutoff, labelling.Request{Effort: labelling.Heuristic1, Budget: s.Budget})
	}
	s.PricingWork += work
	if enumerated || s.enumerated() != nil || s.proof.uses(ArcFixing) {
		s.Routes = s.logReduction(reduced, cutoff)
	}
	s.DropColumns(func(c *master.Column) bool { return !s.Routes.Has(c) })

	event, remark := "narrowed", "Of %d arcs, that leaves %d."
	switch {
	case enumerated:
		s.dropDearRoutes()
		s.restateForEnumeration()
		event, remark = "enumerated", "The others are listed: %[3]d. Pricing is now a scan of that list."
	case s.enumerated() != nil:
		remark = "Of %d listed routes, that leaves %d."
	}
	s.log(event)
	if enumerated || s.Routes.Size() < sizeBefore {
		s.node.traced.Remark("A route whose reduced cost exceeds the gap of %.4g is in no better plan. "+remark, cutoff-s.Bound, sizeBefore, s.Routes.Size())
	}
	return enumerated
}

// affordablePaths limits an enumeration, so that one that fails costs no more than the arc
// fixing before it.
func (s *nodeSolver) affordablePaths() int {
	const least, most, workPerPath = 50_000, 5_000_000, 30
	return min(most, max(least, int(s.LastWork[labelling.Exact]/workPerPath)))
}

// logReduction records a reduction for the certificate, if there is one, and returns the routes to go on with.
// The verifier can check that an arc is removed, but not that it is closed only to some paths.
func (s *nodeSolver) logReduction(reduced labelling.RouteSet, cutoff float64) labelling.RouteSet {
	log := s.node.log
	switch graph, isGraph := reduced.(*labelling.NGGraph); {
	case log == nil:
	case isGraph:
		checkable, types := graph.WithoutTightening(s.Routes.(*labelling.NGGraph))
		if types != nil {
			log.Fixed(s.DualBound, s.Routes, cutoff, types)
		}
		return checkable
	case s.enumerated() == nil:
		log.Enumerated(s.DualBound, s.Routes, cutoff)
	case reduced.Size() < s.Routes.Size():
		log.Fixed(s.DualBound, s.Routes, cutoff, nil)
	}
	return reduced
}

// restateForEnumeration builds a new master for enumerated routes. Only the shortest route is listed for
// each type and set of customers, so a row may now depend on nothing else, such as a route's arcs.
func (s *nodeSolver) restateForEnumeration() {
	before, old, n := *s.node, s.Snapshot(), s.proof.problem.N
	restated := rmp.Snapshot{Columns: old.Columns}
	restated.Basis.Columns, restated.Basis.Rows = old.Basis.Columns, old.Basis.Rows[:n:n]
	for r, row := range old.Rows {
		// A cut that counts the trips into a set says nothing of the days that visit it.
		countsTrips := row.Kind == master.SetInflow && row.Cut && s.problem().MultiTrip
		row = row.ForEnumeration()
		if row == nil || countsTrips {
			continue
		}
		restated.Rows, restated.Basis.Rows = append(restated.Rows, row), append(restated.Basis.Rows, old.Basis.Rows[n+r])
		if row.Kind == master.RyanFoster {
			s.Routes = s.Routes.WithBranch(row)
		}
	}
	work := s.Work
	s.Close()
	s.Master = rmp.NewMaster(s.proof.problem, s.proof.NewLP, restated, s.reference)
	s.Work, s.cutting, s.earlyChoice = work, newCutRounds(), nil
	before.routes = nil // a checkpoint needs only its master
	s.proof.locked(func() { s.node.enumeratedAt = &before })
	s.save()
}
