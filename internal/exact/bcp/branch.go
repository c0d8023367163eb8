package bcp

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/rmp"
)

// history remembers how well each subject has done in strong branching, at any node.
type history struct {
	mu     sync.Mutex
	scores map[subject]float64
}

const (
	// The first phase of strong branching tries so many candidates, for so many pivots, with so
	// many more enumerated routes for each customer.
	draftCandidates, draftPivots, draftRoutes = 24, 60, 10
	// The second tries so many, for so many rounds of pricing.
	pricedCandidates, pricedRounds = 2, 8
	// A count that is fleetDoubt from whole is branched on before rank-1 cuts if that closes
	// fleetGain of the gap, which is taken to be at most widestGap of the cost.
	fleetDoubt, fleetGain, widestGap = 0.05, 0.15, 0.05
)

// branch replaces the node by two children.
func (s *solver) branch(ctx context.Context) {
	t, n := s.tree, s.node
	if s.chosen == nil {
		s.lookForPlan(ctx)
	}
	if s.Bound >= t.cutoff() {
		t.logEnd(s, closing(s.Bound))
		t.replace(n)
		return
	}
	choice := s.chosen
	if choice == nil {
		choice = s.choose(ctx, s.candidates())
	}
	if choice == nil { // a trace of a dear route can hold the bound down, and so can a fleet that is not branched on
		choice = s.choose(ctx, candidates(t.problem, s.solution, s.catalogue() != nil, barelyFractional))
	}
	if ctx.Err() != nil {
		return
	}
	s.publish()
	switch overloads := s.overloadCuts(); {
	case choice != nil:
		t.logEnd(s, "branch on "+choice.describe(t.problem))
		rows := choice.rows(t.problem, s.catalogue() != nil)
		down, up := n.child(rows[0]), n.child(rows[1])
		down.trail, up.trail = n.trail.Branch(rows[0])
		down.traced, up.traced = n.traced.Child(rows[0]), n.traced.Child(rows[1])
		t.replace(n, down, up)
	case s.choked && s.Budget < mostBudget || s.isScaledTooCoarsely(2):
		t.replace(n, n.child()) // another try, with more work allowed or a finer scale
	case overloads != nil:
		t.logNode(s, "cutting off a load that is too large by less than pricing can tell")
		t.replace(n, n.child(overloads...))
	default:
		t.logEnd(s, "given up: nothing to branch on")
		t.giveUp(n)
	}
}

func (s *solver) candidates() []*candidate {
	list := candidates(s.tree.problem, s.solution, s.catalogue() != nil, fractional)
	if s.tree.uses(FleetBranching) {
		return list
	}
	return slices.DeleteFunc(list, (*candidate).aboutFleet)
}

// fleetComesFirst reports whether a split on the fleet gains so much that it should be made
// before any rank-1 cuts, most of which would be of no use to the children.
func (s *solver) fleetComesFirst(ctx context.Context) bool {
	if s.catalogue() != nil || !s.tree.uses(StrongBranching) {
		return false
	}
	best := s.choose(ctx, slices.DeleteFunc(s.candidates(), func(c *candidate) bool { return !c.aboutFleet() || c.doubt() < fleetDoubt }))
	if best == nil || !s.worthSplitting(best) {
		return false
	}
	s.chosen = best
	return true
}

func (s *solver) worthSplitting(c *candidate) bool {
	gap := min(s.tree.cutoff()-s.value, widestGap*s.value)
	return math.Sqrt(c.score()) >= fleetGain*gap || max(c.gains[0], c.gains[1]) >= gap
}

// choose is strong branching in phases: many candidates are tried on the LP as it is, and the
// best few with some pricing. It returns nil if there are none.
func (s *solver) choose(ctx context.Context, list []*candidate) *candidate {
	if len(list) == 0 {
		return nil
	}
	if !s.tree.uses(StrongBranching) || s.Solve(ctx) != nil {
		return list[0]
	}
	value := s.value
	list = s.shortlist(list, draftCandidates)
	s.tryOnDraft(ctx, list, value)
	s.tree.history.record(list)
	list = bestOf(list, pricedCandidates)
	if s.catalogue() == nil && (s.exhausted && len(list) > 1 || !s.exhausted && s.worthSplitting(list[0])) {
		s.tryWithPricing(ctx, list, value)
	}
	return bestOf(list, 1)[0]
}

// shortlist takes the fleet's candidates, those that did well elsewhere, and the most
// fractional of the others.
func (s *solver) shortlist(list []*candidate, count int) []*candidate {
	short := s.tree.history.best(list, count/3)
	quota := [...]int{count / 2, count / 5, count}
	for _, c := range list {
		if len(short) < count && quota[c.family()] > 0 && !slices.Contains(short, c) {
			short = append(short, c)
			quota[c.family()]--
		}
	}
	return short
}

// tryOnDraft estimates the gains on the master's columns and, in a catalogue, the next best.
func (s *solver) tryOnDraft(ctx context.Context, list []*candidate, value float64) {
	t := s.tree
	var more []*master.Column
	if s.catalogue() != nil {
		more = s.promising(draftRoutes * t.problem.N)
	}
	draft := s.ApproxLP(more, func(*master.Column) bool { return true })
	var next, work atomic.Int64
	t.Cores.Each(min(t.Cores.Size(), len(list)), func(int) {
		var trial rmp.ApproxLP
		for at := next.Add(1) - 1; int(at) < len(list) && ctx.Err() == nil; at = next.Add(1) - 1 {
			for side, row := range list[at].rows(t.problem, s.catalogue() != nil) {
				draft.CopyTo(&trial)
				trial.Branch(row)
				trial.Solve(draftPivots, t.cutoff())
				list[at].gains[side] = s.gain(trial.Value(), value)
			}
		}
		work.Add(int64(trial.Spent()))
	})
	s.Work += labelling.Work(work.Load())
}

func (s *solver) tryWithPricing(ctx context.Context, list []*candidate, value float64) {
	t := s.tree
	work := make([]labelling.Work, 2*len(list))
	var cloning sync.Mutex
	obeying := func(row *master.Row) *rmp.Relaxation {
		cloning.Lock()
		defer cloning.Unlock()
		return &rmp.Relaxation{Master: s.Clone(), Routes: s.Routes.WithBranch(row), Budget: s.Budget}
	}
	t.Cores.Each(len(work), func(job int) {
		c, side := list[job/2], job%2
		row := c.rows(t.problem, s.catalogue() != nil)[side]
		trial := obeying(row)
		defer trial.Close()
		trial.AddRows([]*master.Row{row})
		c.gains[side] = s.gain(trial.Estimate(ctx, pricedRounds), value)
		work[job] = trial.Work + trial.PricingWork
	})
	for _, w := range work {
		s.Work += w
	}
}

// gain counts no rise past the cutoff, and never 0, which would wipe out the other side's.
func (s *solver) gain(after, before float64) float64 {
	const least = 1e-6
	return max(min(after, s.tree.cutoff())-before, least*s.reference)
}

func (c *candidate) score() float64 { return c.gains[0] * c.gains[1] }

func bestOf(list []*candidate, count int) []*candidate {
	slices.SortStableFunc(list, func(a, b *candidate) int { return cmp.Compare(b.score(), a.score()) })
	return list[:min(count, len(list))]
}

func (h *history) record(list []*candidate) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.scores == nil {
		h.scores = map[subject]float64{}
	}
	for _, c := range list {
		score := math.Sqrt(c.score())
		if old, known := h.scores[c.subject]; known {
			score = (score + old) / 2
		}
		h.scores[c.subject] = score
	}
}

// best returns up to count candidates that have a history, the best first.
func (h *history) best(list []*candidate, count int) []*candidate {
	h.mu.Lock()
	defer h.mu.Unlock()
	known := slices.DeleteFunc(slices.Clone(list), func(c *candidate) bool { return h.scores[c.subject] == 0 })
	slices.SortStableFunc(known, func(a, b *candidate) int { return cmp.Compare(h.scores[b.subject], h.scores[a.subject]) })
	return known[:min(count, len(known))]
}
