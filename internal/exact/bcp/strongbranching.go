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

const (
	// The first phase of strong branching gives each of lpCandidates lpPivots pivots. Where the routes are enumerated,
	// its LP gets lpRoutes more of them for each customer.
	lpCandidates, lpPivots, lpRoutes = 24, 120, 15
	// The second phase gives each of pricedCandidates pricedRounds rounds of heuristic pricing.
	pricedCandidates, pricedRounds = 2, 8
	// With a poor plan the gap says little, so it is taken to be at most widestGap of the cost.
	widestGap = 0.05
)

// strongBranching returns the candidate whose children promise the highest bounds, or nil if there is
// none. It works in phases: many candidates are tried on the LP as it is, and the best few with some pricing.
func (s *nodeSolver) strongBranching(ctx context.Context, list []*candidate) *candidate {
	if len(list) == 0 {
		return nil
	}
	if !s.proof.uses(StrongBranching) || s.Solve(ctx) != nil {
		return list[0]
	}
	list = s.shortlist(list)
	s.estimateOnLP(ctx, list)
	s.proof.pseudoCosts.record(list)
	list = bestOf(list, pricedCandidates)

	// After the cuts, pricing decides between the best two. Before, it must confirm a large gain.
	worthPricing := s.gainsMuch(list[0])
	if s.cutting.next == branch {
		worthPricing = len(list) > 1
	}
	if worthPricing && s.enumerated() == nil {
		s.estimateWithPricing(ctx, list)
	}
	return bestOf(list, 1)[0]
}

// gainsMuch reports whether both children close a good part of the gap, or one closes all of it. The latter
// says little for a cluster, where it is often only for lack of columns.
func (s *nodeSolver) gainsMuch(c *candidate) bool {
	const goodPart = 0.15
	gap := min(s.cutoff()-s.value, widestGap*s.value)
	return math.Sqrt(c.score()) >= goodPart*gap || c.kind != setInflow && max(c.gains[0], c.gains[1]) >= gap
}

// shortlist takes the candidates with the best pseudo-costs, and then the most fractional of each family.
func (s *nodeSolver) shortlist(list []*candidate) []*candidate {
	short := s.proof.pseudoCosts.best(list, lpCandidates/3)
	quota := [...]int{fleetFamily: lpCandidates / 2, clusterFamily: lpCandidates / 3, assignmentFamily: lpCandidates / 5, routeFamily: lpCandidates}
	for _, c := range list {
		if len(short) < lpCandidates && quota[c.family()] > 0 && !slices.Contains(short, c) {
			short = append(short, c)
			quota[c.family()]--
		}
	}
	return short
}

// estimateOnLP sets the candidates' gains without generating any column.
func (s *nodeSolver) estimateOnLP(ctx context.Context, list []*candidate) {
	pr := s.proof
	var more []*master.Column
	if s.enumerated() != nil {
		more = s.cheapestRoutes(lpRoutes * pr.problem.N)
	}
	lp := s.ApproxLP(more, func(*master.Column) bool { return true })
	var next, work atomic.Int64
	pr.Cores.Each(min(pr.Cores.Size(), len(list)), func(int) {
		var trial rmp.ApproxLP // each core reuses the memory of one copy
		for at := next.Add(1) - 1; int(at) < len(list) && ctx.Err() == nil; at = next.Add(1) - 1 {
			for side, row := range list[at].rows(pr.problem, s.enumerated() != nil) {
				lp.CopyTo(&trial)
				trial.Branch(row)
				trial.Solve(lpPivots, s.cutoff())
				list[at].gains[side] = s.gain(trial.Value())
			}
		}
		work.Add(int64(trial.Spent()))
	})
	s.Work += labelling.Work(work.Load())
}

// estimateWithPricing sets the candidates' gains after a few rounds of heuristic column generation.
func (s *nodeSolver) estimateWithPricing(ctx context.Context, list []*candidate) {
	var cloning sync.Mutex
	withBranch := func(row *master.Row) *rmp.Relaxation {
		cloning.Lock()
		defer cloning.Unlock()
		return &rmp.Relaxation{Master: s.Clone(), Routes: s.Routes.WithBranch(row), Budget: s.Budget}
	}
	var work atomic.Int64
	s.proof.Cores.Each(2*len(list), func(job int) {
		c, side := list[job/2], job%2
		row := c.rows(s.proof.problem, false)[side]
		trial := withBranch(row)
		defer trial.Close()
		trial.AddRows([]*master.Row{row})
		c.gains[side] = s.gain(trial.Estimate(ctx, pricedRounds))
		work.Add(int64(trial.Work + trial.PricingWork))
	})
	s.Work += labelling.Work(work.Load())
}

// gain is how far a child's value lies above the node's, up to the cutoff. It is never 0, since
// the score is a product, and would then ignore the other child.
func (s *nodeSolver) gain(childValue float64) float64 {
	const least = 1e-6
	return max(min(childValue, s.cutoff())-s.value, least*s.reference)
}

// score is the product rule (Achterberg 2007), which favours a branch that raises both children.
func (c *candidate) score() float64 { return c.gains[0] * c.gains[1] }

func bestOf(list []*candidate, count int) []*candidate {
	slices.SortStableFunc(list, func(a, b *candidate) int { return cmp.Compare(b.score(), a.score()) })
	return list[:min(count, len(list))]
}

// pseudoCosts remember how well each variable has done in strong branching, at any node.
type pseudoCosts struct {
	mu     sync.Mutex
	scores map[branchVariable]float64
}

// record averages each candidate's geometric mean gain with its old pseudo-cost.
func (h *pseudoCosts) record(list []*candidate) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, c := range list {
		score := math.Sqrt(c.score())
		if old, known := h.scores[c.branchVariable]; known {
			score = (score + old) / 2
		}
		h.scores[c.branchVariable] = score
	}
}

// best returns up to count candidates that have a pseudo-cost, the best first.
func (h *pseudoCosts) best(list []*candidate, count int) []*candidate {
	h.mu.Lock()
	defer h.mu.Unlock()
	known := slices.DeleteFunc(slices.Clone(list), func(c *candidate) bool { return h.scores[c.branchVariable] == 0 })
	slices.SortStableFunc(known, func(a, b *candidate) int { return cmp.Compare(h.scores[b.branchVariable], h.scores[a.branchVariable]) })
	return known[:min(count, len(known))]
}
