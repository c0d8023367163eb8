package bcp

import (
	"context"
	"fmt"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds"
	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/cuts"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
)

const (
	// firstBudget is the work after which the pricing of one vehicle type is aborted. Each rollBack may double it.
	firstBudget labelling.Work = 2e9
	// budgetBeforeShrinking is how far that budget is raised before the ng-neighbourhoods are made smaller.
	budgetBeforeShrinking labelling.Work = 8e9
	// mostBudget is more than any labelling that fits in memory needs.
	mostBudget labelling.Work = 1e14
	// No more rank-1 cuts are added once one exact pricing takes rank1WorkLimit. A large instance takes that with no
	// cut at all, so the cuts may also make pricing rank1Slowdown times as slow as it was without them.
	rank1WorkLimit labelling.Work = 3e8
	rank1Slowdown  float64        = 2.5
	// Resources that pricing left out are put back only while one exact pricing takes less than enforceWorkLimit.
	enforceWorkLimit labelling.Work = 3e7
	// A round of cuts is slow if it closes less than slowGain of the gap. After mostSlowRounds of
	// those, a kind of cut is said to be tailing off. Once the routes are enumerated, a branch costs little more than a round.
	slowGain, slowEnumeratedGain, mostSlowRounds = 0.04, 0.12, 2
	capacityCutsPerRound                         = 30
)

// cutRounds is the state of a node's rounds of cuts.
type cutRounds struct {
	// next is the phase that follows reduce: robustCuts, then rank1Cuts, and branch once both are tailing off.
	next phase
	// rounds counts all rounds, and slowRounds the slow ones in this phase.
	rounds, slowRounds int
	// valueBefore is the master's value before the last round, and lastRank1 has that round's rank-1 cuts.
	valueBefore float64
	lastRank1   []*master.Row
	// rank1Pays says that the last round had rank-1 cuts, and was not slow.
	rank1Pays bool
	// noCapacityCuts says that the last search for capacity cuts found none.
	noCapacityCuts bool
	// pricingAborted says that pricing has run out of work or memory, and so must not be made any harder.
	pricingAborted bool
}

func (c *cutRounds) tailingOff() bool { return c.slowRounds >= mostSlowRounds }

// beginCutRound starts a round of cuts, and counts the last one as slow if it raised the value too little.
func (s *nodeSolver) beginCutRound() {
	// Without a plan, or with a poor one, the gap is taken to be a typical one.
	const typicalGap = 0.02
	c := &s.cutting
	gap := min(s.cutoff()-c.valueBefore, typicalGap*c.valueBefore)
	slow := slowGain
	if s.enumerated() != nil {
		slow = slowEnumeratedGain
	}
	wasSlow := c.rounds > 0 && s.Value()-c.valueBefore <= slow*gap
	if wasSlow {
		c.slowRounds++
	}
	c.rank1Pays = len(c.lastRank1) > 0 && !wasSlow
	c.rounds, c.valueBefore, c.lastRank1 = c.rounds+1, s.Value(), nil
}

// addRobustCuts is the phase robustCuts.
func (s *nodeSolver) addRobustCuts(ctx context.Context) (next phase) {
	if !s.cutting.tailingOff() && s.separateRobust(ctx) {
		return price
	}
	s.cutting.next, s.cutting.slowRounds = rank1Cuts, 0
	if s.node.robustWork == 0 {
		s.node.robustWork = s.LastWork[labelling.Exact]
	}
	// Most rank-1 cuts would be of no use in the children of a branch on the fleet or a cluster, so a good one comes first.
	s.earlyBranch = s.chooseEarlyBranch(ctx)
	if s.earlyBranch != nil {
		return s.endCutting()
	}
	return rank1Cuts
}

// addRank1Cuts is the phase rank1Cuts. It goes on adding robust cuts too.
func (s *nodeSolver) addRank1Cuts(ctx context.Context) (next phase) {
	if s.cutting.tailingOff() {
		return s.endCutting()
	}
	// Rank-1 cuts are separated first, while the solution's columns are all in the master.
	rank1 := s.separateRank1(ctx)
	robust := s.separateRobust(ctx)
	if rank1 || robust && s.affordsRank1() {
		return price
	}
	return s.endCutting()
}

// endCutting leads to branching, by way of exact pricing if that was deferred.
func (s *nodeSolver) endCutting() (next phase) {
	s.cutting.next, s.DeferExactPricing = branch, false
	if s.DualBound == nil {
		return price
	}
	return branch
}

// separateRobust adds capacity cuts, and tightens the relaxation of the routes against the solution's cycles and
// excesses. It reports whether it did any of that.
func (s *nodeSolver) separateRobust(ctx context.Context) bool {
	// After a search that finds no capacity cut, the next ones seldom do, so most rounds skip it.
	const retryEvery = 4
	c := &s.cutting
	var rows []*master.Row
	if s.proof.uses(CapacityCuts) && (c.next == robustCuts || !c.noCapacityCuts || c.rounds%retryEvery == 0) {
		p := s.problem()
		if s.enumerated() != nil {
			p = derive.DaysAsTrips(p) // an enumerated route is known only by its customers, not by its trips
		}
		support := cuts.SupportOf(p, s.solution)
		rows = s.restatedIfEnumerated(cuts.Capacity(ctx, support, s.proof.uses(ExtendedCuts), capacityCutsPerRound))
		if s.enumerated() == nil { // only routes with cycles can violate a subtour cut
			rows = append(rows, cuts.Subtours(support)...)
		}
		c.noCapacityCuts = len(rows) == 0
	}
	s.AddRows(rows)
	s.node.traced.Cut(rows, s.solution)
	tightened := s.growNG() || len(rows) > 0
	if work := s.LastWork[labelling.Exact]; len(rows) == 0 && work > 0 && work < enforceWorkLimit {
		tightened = s.enforceResources() || tightened
	}
	if tightened {
		s.log(fmt.Sprintf("%d capacity cuts", len(rows)))
	}
	return tightened
}

// dropSlackCuts keeps slack capacity cuts while the master is small, since they are often needed again.
func (s *nodeSolver) dropSlackCuts() {
	crowded := len(s.Rows()) > s.problem().N
	s.DropRows(func(row *master.Row, slack bool) bool {
		return row.Cut && slack && (crowded || row.Kind == master.RankOne)
	})
}

// restatedIfEnumerated gives cuts their form for enumerated routes, in place, if the node has those.
func (s *nodeSolver) restatedIfEnumerated(rows []*master.Row) []*master.Row {
	if s.enumerated() != nil {
		for r, row := range rows {
			rows[r] = row.ForEnumeration()
		}
	}
	return rows
}

// growNG reports whether it could forbid any cycle of the solution's routes.
func (s *nodeSolver) growNG() bool {
	return s.GrowNG && s.tighten((*labelling.NGGraph).GrowNG, "come back to a customer; pricing now forbids those cycles")
}

// enforceResources reports whether any of the solution's routes broke a limit that pricing had left out.
func (s *nodeSolver) enforceResources() bool {
	return s.tighten((*labelling.NGGraph).EnforceResources, "break a limit that pricing left out; pricing now keeps to it")
}

// tighten makes the relaxation of the routes stricter, so that it lacks some of the solution's. It reports whether it could.
func (s *nodeSolver) tighten(against func(*labelling.NGGraph, []*master.Column) *labelling.NGGraph, fault string) bool {
	graph, isGraph := s.Routes.(*labelling.NGGraph)
	if !isGraph {
		return false
	}
	var routes []*master.Column
	for _, column := range s.solution {
		routes = append(routes, column.Column)
	}
	if graph = against(graph, routes); graph == nil {
		return false
	}
	s.Routes = graph
	s.node.traced.Remark("The solution has routes that %s.", fault)
	s.DropColumns(func(c *master.Column) bool { return (!c.Elementary || !s.problem().Fits(c.Route)) && !graph.Has(c) })
	return true
}

// affordsRank1 reports whether pricing is still quick enough to be made harder.
func (s *nodeSolver) affordsRank1() bool {
	limit := rank1WorkLimit
	if bounds.IsWide(s.value, s.cutoff()) && !s.cutting.rank1Pays {
		limit /= 3 // the tree will have many nodes, and each pays for these cuts
	}
	limit = max(limit, min(labelling.Work(rank1Slowdown*float64(s.node.robustWork)), firstBudget))
	return !s.cutting.pricingAborted && (s.enumerated() != nil || s.LastWork[labelling.Exact] < limit)
}

// separateRank1 reports whether it added any cut.
func (s *nodeSolver) separateRank1(ctx context.Context) bool {
	if !s.proof.uses(RankOneCuts) || !s.affordsRank1() {
		return false
	}
	p := s.proof.problem
	// The limits keep the LP sparse, and spread the cuts over the customers.
	request := cuts.RankOneRequest{Count: 1 + p.N*3/5, PerCustomer: 4, Memory: s.node.cutMemory, Known: s.Rows()}
	if s.enumerated() != nil {
		request.Memory = cuts.FullMemory // a limited memory only helps labelling
	}
	found, replaced := cuts.RankOne(ctx, p, s.solution, request)
	s.DropRows(func(row *master.Row, _ bool) bool { return slices.Contains(replaced, row) })
	s.AddRows(found)
	s.node.traced.Cut(found, s.solution)
	s.cutting.lastRank1 = found
	if len(found) > 0 {
		s.log(fmt.Sprintf("%d rank-1 cuts", len(found)))
	}
	return len(found) > 0
}

// rollBack makes pricing easier after it was aborted (Pecin et al. 2017), and reports whether it could.
// It takes back the last round's rank-1 cuts, or else the newer half of all, and the next time the rest. With none
// left it allows more work. Only then does it halve the ng-neighbourhoods, since routes that cycle freely slow the master.
func (s *nodeSolver) rollBack() bool {
	again := s.cutting.pricingAborted
	s.cutting.pricingAborted, s.node.cutMemory = true, cuts.EdgeMemory
	back := s.cutting.lastRank1
	s.cutting.lastRank1 = nil
	if len(back) == 0 {
		back = slices.DeleteFunc(slices.Clone(s.Rows()), func(row *master.Row) bool { return row.Kind != master.RankOne })
		if !again {
			back = back[len(back)/2:]
		}
	}
	if len(back) > 0 {
		s.DropRows(func(row *master.Row, _ bool) bool { return slices.Contains(back, row) })
		s.log(fmt.Sprintf("pricing gave up; %d rank-1 cuts taken back", len(back)))
		return true
	}
	outOfWork := s.LastWork[labelling.Exact] > s.Budget
	s.Budget = min(2*s.Budget, mostBudget)
	if outOfWork && s.Budget <= budgetBeforeShrinking {
		s.log("pricing gave up; more work allowed")
		return true
	}
	if graph, isGraph := s.Routes.(*labelling.NGGraph); isGraph {
		if smaller := graph.ShrinkNG(); smaller != nil {
			s.Routes, s.GrowNG = smaller, false
			s.log("pricing gave up; neighbourhoods halved")
			return true
		}
	}
	return false
}
