package bcp

import (
	"context"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/rmp"
)

// reduction is a way to use the fact that a route whose reduced cost exceeds the gap is in no plan below the cutoff.
// The gap is here the cutoff less the master's value. Each reduction is stronger and slower than the one before.
type reduction int

const (
	noReduction reduction = iota
	// fixSomeTypes is fixArcs for only those vehicle types that are likely to lose most of their arcs.
	fixSomeTypes
	// fixArcs removes the arcs that only such routes take (Irnich et al. 2010). Once the routes are
	// enumerated, it removes those routes themselves.
	fixArcs
	// enumerate lists all other routes (Baldacci, Christofides and Mingozzi 2008).
	enumerate
)

const (
	// A reduction is tried again when the gap has fallen to this fraction of what it was at the last try.
	enumerateAgainAt = 0.75
	fixAgainAt       = 0.6
	fixSomeAgainAt   = 0.5
	fixRoutesAgainAt = 0.9 // fixArcs, once the routes are enumerated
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
// the gap, and on how much it has shrunk since the reduction was last tried. None is due at an infinite gap.
func (s *nodeSolver) dueReduction() reduction {
	pr, last := s.proof, &s.node.reducedAt
	gap := s.cutoff() - s.Value()
	switch {
	case s.enumerated() != nil:
		if gap < fixRoutesAgainAt*last[fixArcs] {
			return fixArcs
		}
	case s.mayEnumerate() && gap < enumerateAgainAt*last[enumerate] && s.gapIsBelowArcs(s.enumerationGap()):
		return enumerate
	case pr.uses(ArcFixing) && gap < fixAgainAt*last[fixArcs] && s.gapIsBelowArcs(fixBelow):
		return fixArcs
	case pr.uses(ArcFixing) && gap < fixSomeAgainAt*last[fixSomeTypes] && s.DualBound != nil && len(pr.problem.Types) > 1:
		return fixSomeTypes
	}
	return noReduction
}

// mayEnumerate reports whether the cheapest route through each set of customers can stand for all the others.
func (s *nodeSolver) mayEnumerate() bool {
	p := s.problem()
	if s.proof.Relaxed != nil && p.Windows && derive.PaysForTime(p) {
		return false // the rows on days count a trip's length, and a shorter trip may be dearer for its waiting
	}
	// An overloaded trip, which rounded loads can let through, could not be cut off after enumeration: rows then see
	// only a route's customers, and not how they are split into trips.
	return s.proof.uses(Enumeration) && (!p.MultiTrip || labelling.HasExactLoads(p))
}

// enumerationGap is the gap, in mean arc costs, below which enumeration is tried. Under windows routes can be long,
// and those have many more variants.
func (s *nodeSolver) enumerationGap() float64 {
	const shortRoute = 12
	if !s.problem().Windows {
		return enumerateBelow
	}
	routes := 0.0
	for _, column := range s.solution {
		routes += column.Value
	}
	return min(enumerateBelow, shortRoute*routes/float64(s.problem().N))
}

// gapIsBelowArcs reports whether the gap is less than the cost of this many arcs of the solution, on average and without
// fixed costs. Few detours then fit in the gap, and so few routes. It is also true if pricing takes next to no work.
func (s *nodeSolver) gapIsBelowArcs(arcs float64) bool {
	cost, count := 0.0, 0.0
	for _, column := range s.solution {
		cost += column.Value * (column.Cost - s.proof.problem.Types[column.Type].Fixed)
		count += column.Value * float64(len(column.Stops)+1)
	}
	return s.cutoff()-s.Value() < arcs*(cost/max(count, 1)) || s.LastWork[labelling.Exact] < labelling.NegligibleWork
}

// applyReduction reports whether it enumerated the routes.
func (s *nodeSolver) applyReduction(ctx context.Context, due reduction) (enumerated bool) {
	cutoff, sizeBefore := s.cutoff(), s.Routes.Size()
	if due == noReduction || s.DualBound == nil || !s.node.log.CanFix(s.DualBound, cutoff) {
		return false
	}
	for weaker := range due + 1 {
		s.node.reducedAt[weaker] = cutoff - s.Value()
	}
	var reduced labelling.RouteSet
	var work labelling.Work
	if due == enumerate { // if there are too many routes, this only fixes arcs
		reduced, work = s.Routes.(*labelling.NGGraph).Enumerate(ctx, s.DualBound, cutoff, s.Budget, s.affordablePaths())
		_, enumerated = reduced.(*labelling.EnumeratedRoutes)
	} else {
		reduced, work = s.Routes.FixByReducedCost(ctx, s.DualBound, cutoff, s.Budget, due == fixArcs)
	}
	s.PricingWork += work
	// With ArcFixing off, the arcs that a failed enumeration has fixed are put back.
	if _, isGraph := reduced.(*labelling.NGGraph); !isGraph || s.proof.uses(ArcFixing) {
		s.Routes = s.certifyReduction(reduced, cutoff)
	}
	s.DropColumns(func(c *master.Column) bool { return !s.Routes.Has(c) })

	const why = "A route whose reduced cost exceeds the gap of %.4g is in no better plan. "
	if enumerated {
		s.dropCostlyRoutes()
		s.restateForEnumeration()
		s.log("enumerated")
		s.node.traced.Remark(why+"The others are listed: %d. Pricing is now a scan of that list.", cutoff-s.Bound, s.Routes.Size())
		return true
	}
	s.log("narrowed")
	things := "arcs"
	if s.enumerated() != nil {
		things = "listed routes"
	}
	if s.Routes.Size() < sizeBefore {
		s.node.traced.Remark(why+"Of %d %s, that leaves %d.", cutoff-s.Bound, sizeBefore, things, s.Routes.Size())
	}
	return false
}

// affordablePaths limits an enumeration, so that it costs less than the pricing of the nodes that it saves.
func (s *nodeSolver) affordablePaths() int {
	const least, most, workPerPath = 50_000, 3_000_000, 30
	return min(most, max(least, int(s.LastWork[labelling.Exact]/workPerPath)))
}

// certifyReduction records a reduction for the certificate, if there is one, and returns the routes to go on with.
// Arc fixing also tightens the resource limits of arcs that stay. The verifier cannot repeat that, so it is undone.
func (s *nodeSolver) certifyReduction(reduced labelling.RouteSet, cutoff float64) labelling.RouteSet {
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

// restateForEnumeration builds a new master for enumerated routes. Only the cheapest route is listed for
// each type and set of customers, so a row may now depend on nothing else, such as a route's arcs.
func (s *nodeSolver) restateForEnumeration() {
	ancestor, old, n := *s.node, s.Snapshot(), s.proof.problem.N
	restated := rmp.Snapshot{Columns: old.Columns}
	restated.Basis.Columns, restated.Basis.Rows = old.Basis.Columns, old.Basis.Rows[:n:n]
	for r, row := range old.Rows {
		// With several trips, a capacity cut counts trips. It would be false if it counted each route only once.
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
	s.Work, s.cutting, s.earlyBranch = work, cutRounds{next: robustCuts}, nil
	// The checkpoint of a proof that is logged or shared stores the list itself. Any other goes back to the ancestor.
	if s.node.log == nil && s.proof.Yield == nil {
		ancestor.routes = nil // it needs only its master
		s.proof.locked(func() { s.node.enumeratedAt = &ancestor })
	}
	s.save()
}
