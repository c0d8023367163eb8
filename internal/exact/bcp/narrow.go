package bcp

import (
	"context"
	"math"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/rmp"
)

// narrowing is a way to drop routes that are in no plan below the cutoff.
type narrowing int

const (
	notYet narrowing = iota
	dropHopelessTypes
	fixArcs
	enumerate
)

const (
	// A narrowing is tried again when the gap has fallen to this fraction of what it was.
	filterAgainAt, enumerateAgainAt, fixAgainAt, dropAgainAt = 0.9, 0.75, 0.6, 0.5
	// Above these gaps, in legs, enumeration overflows and arc fixing leaves most arcs.
	enumerateLegs, fixLegs = 1.1, 3
)

// dueNarrowing picks the strongest narrowing that the gap has shrunk enough for, since it was
// last tried, to repay its work.
func (s *solver) dueNarrowing() narrowing {
	gap, last, t := s.tree.cutoff()-s.Value(), &s.node.narrowedAt, s.tree
	switch {
	case math.IsInf(gap, 1):
	case s.catalogue() != nil:
		if gap < filterAgainAt*last[fixArcs] {
			return fixArcs
		}
	case t.uses(Enumeration) && !s.hasInexactDays() && gap < enumerateAgainAt*last[enumerate] && s.gapIsBelow(enumerateLegs):
		return enumerate
	case !t.uses(ArcFixing):
	case gap < fixAgainAt*last[fixArcs] && s.gapIsBelow(fixLegs):
		return fixArcs
	case gap < dropAgainAt*last[dropHopelessTypes] && s.DualBound != nil && len(t.problem.Types) > 1:
		return dropHopelessTypes
	}
	return notYet
}

// hasInexactDays reports whether a listed day could hide an overloaded trip, which no cut on days takes out.
func (s *solver) hasInexactDays() bool {
	return s.problem().MultiTrip && !labelling.HasExactLoads(s.problem())
}

// narrow does the narrowing that is due. It reports whether it enumerated the routes, which
// leaves a new master to be solved.
func (s *solver) narrow(ctx context.Context) (enumerated bool) {
	t, due := s.tree, s.dueNarrowing()
	if due == notYet || s.DualBound == nil || !s.node.trail.CanFix(s.DualBound, t.cutoff()) {
		return false
	}
	for weaker := range due + 1 {
		s.node.narrowedAt[weaker] = t.cutoff() - s.Value()
	}
	var space labelling.RouteSet
	var work labelling.Work
	cutoff, size := t.cutoff(), s.Routes.Size()
	switch network, labelled := s.Routes.(*labelling.NGGraph); {
	case labelled && due == enumerate:
		space, work = network.Enumerate(ctx, s.DualBound, cutoff, s.Budget, s.affordablePaths())
		_, enumerated = space.(*labelling.EnumeratedRoutes)
	case due == fixArcs:
		space, work = s.Routes.FixByReducedCost(ctx, s.DualBound, cutoff, labelling.Request{Effort: labelling.Exact, Budget: s.Budget})
	default:
		space, work = s.Routes.FixByReducedCost(ctx, s.DualBound, cutoff, labelling.Request{Effort: labelling.Heuristic1, Budget: s.Budget})
	}
	if s.PricingWork += work; enumerated || s.catalogue() != nil || t.uses(ArcFixing) {
		s.Routes = s.recorded(space, cutoff)
	}
	s.DropColumns(func(c *master.Column) bool { return !s.Routes.Has(c) })
	event := "narrowed"
	if enumerated {
		event = "enumerated"
		s.dropDearRoutes()
		s.lift()
	}
	t.logNode(s, event)
	s.traceNarrowing(cutoff, size, enumerated)
	return enumerated
}

func (s *solver) traceNarrowing(cutoff float64, sizeBefore int, enumerated bool) {
	const why = "A route whose reduced cost exceeds the gap of %.4g is in no better plan. "
	switch gap, size := cutoff-s.Bound, s.Routes.Size(); {
	case enumerated:
		s.node.traced.Remark(why+"The others are listed: %d. Pricing is now a scan of that list.", gap, size)
	case size == sizeBefore:
	case s.catalogue() != nil:
		s.node.traced.Remark(why+"Of %d listed routes, that leaves %d.", gap, sizeBefore, size)
	default:
		s.node.traced.Remark(why+"Of %d arcs, that leaves %d.", gap, sizeBefore, size)
	}
}

// recorded notes a narrowing in the transcript, if there is one, and returns the space to go on with.
func (s *solver) recorded(narrowed labelling.RouteSet, cutoff float64) labelling.RouteSet {
	trail := s.node.trail
	switch network, labelled := narrowed.(*labelling.NGGraph); {
	case trail == nil:
	case labelled:
		whole, types := network.WithoutTightening(s.Routes.(*labelling.NGGraph))
		if types != nil {
			trail.Fixed(s.DualBound, s.Routes, cutoff, types)
		}
		return whole
	case s.catalogue() == nil:
		trail.Enumerated(s.DualBound, s.Routes, cutoff)
	case narrowed.Size() < s.Routes.Size():
		trail.Fixed(s.DualBound, s.Routes, cutoff, nil)
	}
	return narrowed
}

// gapIsBelow measures the gap in legs. Whatever the fixed costs, that says how many detours fit
// in it, and so how many routes. Where pricing is next to free, any gap is small enough.
func (s *solver) gapIsBelow(legs float64) bool {
	const trifling = 2e5
	gap := s.tree.cutoff() - s.Value()
	return gap < legs*s.legCost() || s.LastWork[labelling.Exact] < trifling
}

// legCost is the mean cost of the solution's moves.
func (s *solver) legCost() float64 {
	p, cost, legs := s.tree.problem, 0.0, 0.0
	for _, share := range s.solution {
		cost += share.Value * (share.Cost - p.Types[share.Type].Fixed)
		legs += share.Value * float64(len(share.Stops)+1)
	}
	return cost / max(legs, 1)
}

// affordablePaths limits an enumeration, so that one that fails costs no more than the arc
// fixing before it.
func (s *solver) affordablePaths() int {
	const least, most, workPerPath = 50_000, 5_000_000, 30
	return min(most, max(least, int(s.LastWork[labelling.Exact]/workPerPath)))
}

// lift restates the master for enumerated routes.
func (s *solver) lift() {
	origin := *s.node
	old := s.Snapshot()
	lifted := rmp.Snapshot{Columns: old.Columns}
	lifted.Basis.Columns, lifted.Basis.Rows = old.Basis.Columns, old.Basis.Rows[:s.tree.problem.N:s.tree.problem.N]
	for r, row := range old.Rows {
		// A cut that counts trips says nothing of the days that touch its set.
		countsTrips := row.Kind == master.SetInflow && row.Cut && s.problem().MultiTrip
		if row = row.ForEnumeration(); row == nil || countsTrips {
			continue
		}
		lifted.Rows, lifted.Basis.Rows = append(lifted.Rows, row), append(lifted.Basis.Rows, old.Basis.Rows[s.tree.problem.N+r])
		if row.Kind == master.RyanFoster {
			s.Routes = s.Routes.WithBranch(row)
		}
	}
	work := s.Work
	s.Close()
	s.Master = rmp.NewMaster(s.tree.problem, s.tree.NewLP, lifted, s.reference)
	s.Work, s.cutting, s.chosen = work, cutting{}, nil
	origin.space = nil // an origin is only ever stored
	s.tree.locked(func() { s.node.origin = &origin })
	s.publish()
}
