package bcp

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/cuts"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
)

const (
	// firstBudget is the work after which pricing of one type gives up, until it must have more.
	firstBudget labelling.Work = 2e9
	// patientBudget is how far it is raised before the routes are relaxed.
	patientBudget labelling.Work = 8e9
	// mostBudget is more than any labelling that fits in memory needs.
	mostBudget labelling.Work = 1e14
	// rankOneWork is the work of exact pricing from which no more rank-1 cuts are added.
	rankOneWork labelling.Work = 3e8
	// A round is slow if it closes less than slowGain of the gap, and patientRounds end a stage.
	slowGain, patientRounds = 0.06, 2
	capacityCutsPerRound    = 30
)

// stage is how far a node's cutting has got: cheap cuts are exhausted before dear ones are tried.
type stage int

const (
	robustCuts stage = iota
	rankOneCuts
)

// cutting is the state of a node's rounds of cuts.
type cutting struct {
	stage stage
	// slowRounds counts the rounds of this stage that gained little.
	slowRounds int
	// dryRounds counts the searches since the last that found a capacity cut.
	dryRounds int
	// The master's value before the last round, and the cuts that it added.
	valueBefore float64
	added       []*master.Row
	rounds      int
	// choked says that pricing gave up, so that it must not be made any harder.
	choked bool
	// exhausted says that cutting no longer pays.
	exhausted bool
}

// cut makes the relaxation tighter, or reports that branching is the better way on.
func (s *solver) cut(ctx context.Context) bool {
	if s.rounds++; s.rounds > 1 && s.wasSlow() {
		s.slowRounds++
	}
	s.valueBefore, s.added = s.Value(), nil
	if s.stage == robustCuts {
		if s.slowRounds < patientRounds && s.cutRobustly(ctx) {
			return true
		}
		if s.stage, s.slowRounds = rankOneCuts, 0; s.fleetComesFirst(ctx) {
			return false
		}
	}
	if s.slowRounds >= patientRounds {
		return false
	}
	// Rank-1 cuts are separated first, while the solution's columns are all in the master.
	nonRobust := s.cutRankOne(ctx)
	return s.cutRobustly(ctx) && !s.choked && s.affordsRankOne() || nonRobust
}

// wasSlow reports whether the last round closed too little of the gap.
func (s *solver) wasSlow() bool {
	// Without a plan, or with a poor one, the gap is taken to be a typical one.
	const typicalGap = 0.02
	gap := math.Min(s.tree.cutoff()-s.valueBefore, typicalGap*s.valueBefore)
	return s.Value()-s.valueBefore <= slowGain*gap
}

// cutRobustly adds what leaves pricing about as easy as it is: capacity cuts, and neighbours
// that forbid the solution's cycles.
func (s *solver) cutRobustly(ctx context.Context) bool {
	t := s.tree
	var rows []*master.Row
	// Once they have run dry, capacity cuts seldom come back.
	if t.uses(CapacityCuts) && (s.stage == robustCuts || s.dryRounds == 0 || s.rounds%4 == 0) {
		p := s.problem()
		if s.catalogue() != nil {
			p = derive.DaysAsTrips(p)
		}
		rows = cuts.Capacity(ctx, p, s.solution, t.uses(ExtendedCuts), capacityCutsPerRound)
		if s.dryRounds++; len(rows) > 0 {
			s.dryRounds = 0
		}
	}
	if s.catalogue() != nil {
		for r, row := range rows {
			rows[r] = row.ForEnumeration()
		}
	}
	s.AddRows(rows)
	s.node.traced.Cut(rows, s.solution)
	grown := s.growNeighbourhoods()
	if grown || len(rows) > 0 {
		t.logNode(s, fmt.Sprintf("%d capacity cuts", len(rows)))
	}
	return grown || len(rows) > 0
}

// overloadCuts forbid the solution's overloaded trips. Pricing adds loads in floating point, which
// lets a few through where they have over 15 digits.
func (s *solver) overloadCuts() []*master.Row {
	rows := cuts.Overloads(s.problem(), s.solution)
	if s.catalogue() != nil {
		for r, row := range rows {
			rows[r] = row.ForEnumeration()
		}
	}
	return rows
}

func (s *solver) growNeighbourhoods() bool {
	network, labelled := s.Routes.(*labelling.NGGraph)
	if !labelled || !s.Growing {
		return false
	}
	var routes []*master.Column
	for _, share := range s.solution {
		routes = append(routes, share.Column)
	}
	if network = network.GrowNG(routes); network == nil {
		return false
	}
	s.Routes = network
	s.node.traced.Remark("The solution has routes that come back to a customer; pricing now forbids those cycles.")
	s.DropColumns(func(c *master.Column) bool { return !c.Elementary && !network.Has(c) })
	return true
}

func (s *solver) affordsRankOne() bool {
	return s.catalogue() != nil || s.LastWork[labelling.Exact] < rankOneWork
}

func (s *solver) cutRankOne(ctx context.Context) bool {
	t := s.tree
	if !t.uses(RankOneCuts) || s.choked || !s.affordsRankOne() {
		return false
	}
	request := cuts.RankOneRequest{Rows: 5, Count: 1 + t.problem.N*3/5, PerCustomer: 4, Memory: s.node.memory, Known: s.Rows()}
	if s.catalogue() != nil {
		request.Memory = cuts.FullMemory
	}
	found, replaced := cuts.RankOne(ctx, t.problem, s.solution, request)
	s.DropRows(func(row *master.Row, _ bool) bool { return slices.Contains(replaced, row) })
	s.AddRows(found)
	s.node.traced.Cut(found, s.solution)
	if s.added = found; len(found) > 0 {
		t.logNode(s, fmt.Sprintf("%d rank-1 cuts", len(found)))
	}
	return len(found) > 0
}

func (s *solver) dropSlackCuts() {
	s.DropRows(func(row *master.Row, slack bool) bool { return row.Cut && slack })
}

// retreat makes pricing easier after it gave up, and reports whether it could. It takes back
// the last round's rank-1 cuts, then the newer half of the others. With none left it allows more
// work, and only then halves the neighbourhoods, since routes that cycle freely slow the master.
func (s *solver) retreat() bool {
	s.choked, s.node.memory = true, cuts.EdgeMemory
	back := s.added
	if len(back) == 0 {
		back = slices.DeleteFunc(slices.Clone(s.Rows()), func(row *master.Row) bool { return row.Kind != master.RankOne })
		back = back[len(back)/2:]
	}
	if s.added = nil; len(back) > 0 {
		s.DropRows(func(row *master.Row, _ bool) bool { return slices.Contains(back, row) })
		s.tree.logNode(s, fmt.Sprintf("pricing gave up; %d rank-1 cuts taken back", len(back)))
		return true
	}
	outOfWork := s.LastWork[labelling.Exact] > s.Budget
	if s.Budget = min(2*s.Budget, mostBudget); outOfWork && s.Budget <= patientBudget {
		s.tree.logNode(s, "pricing gave up; more work allowed")
		return true
	}
	if network, labelled := s.Routes.(*labelling.NGGraph); labelled {
		if relaxed := network.ShrinkNG(); relaxed != nil {
			s.Routes, s.Growing = relaxed, false
			s.tree.logNode(s, "pricing gave up; neighbourhoods halved")
			return true
		}
	}
	return false
}
