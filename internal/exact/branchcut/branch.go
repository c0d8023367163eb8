package branchcut

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/fleetbound/fleetbound/internal/exact/edgelp"
)

// Strong branching tries rootCandidates at the root, and half as many at each level below, down to leastCandidates.
// Each child gets trialPivots pivots.
const rootCandidates, leastCandidates, trialPivots = 40, 8, 30

// branch splits the node in two. Its LP must be solved.
func (s *nodeSolver) branch(ctx context.Context) ([]*node, error) {
	pr := s.proof
	s.DropSlackCuts(1)
	s.TrimCore(2*pr.problem.N, pr.cutoff()-s.node.bound)
	down := s.child()
	list := s.shortlist(fractional)
	if len(list) == 0 {
		list = s.shortlist(barelyFractional)
	}
	switch {
	case len(list) == 0 && s.scaleIsOff(2):
		return []*node{down}, nil
	case len(list) == 0:
		s.logEnd("given up: nothing to branch on")
		return nil, errUnfinished
	}
	var choice *candidate
	if s.node.fleet != nil && list[0].kind != typeCount {
		choice = s.largerFleet(ctx)
	}
	if choice == nil {
		choice = s.strongBranching(ctx, list)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	s.logEnd("branch on " + choice.describe(pr.problem))
	rows, up := choice.rows(pr.problem), new(*down)
	down.decisions, up.decisions = append(slices.Clip(down.decisions), rows[0]), append(slices.Clip(up.decisions), rows[1])
	down.log, up.log = s.node.log.Branch(rows[0])
	if down.fleet, up.fleet = nil, nil; choice.kind == typeCount {
		s.noteInFleet(func(f *FleetNode) {
			down.path, up.path = f.path+"0", f.path+"1"
			down.fleet, up.fleet = &FleetNode{Log: down.log, proof: pr, path: down.path}, &FleetNode{Log: up.log, proof: pr, path: up.path}
			f.Children, f.Decisions = []*FleetNode{down.fleet, up.fleet}, rows
		})
	}
	return []*node{down, up}, nil
}

// shortlist returns the candidates for strong branching. The counts of vehicles, and of customers left out, come before all else. Otherwise they are those
// with the best pseudo-costs, and the most promising of each kind.
func (s *nodeSolver) shortlist(least float64) (short []*candidate) {
	p := s.proof.problem
	size := max(leastCandidates, rootCandidates>>len(s.node.decisions))
	// A solution with some of the artificial column may seem to want what the node has decided already.
	open := func(list []*candidate) []*candidate { return slices.DeleteFunc(list, s.isDecided) }
	if fleet := open(append(fleetCandidates(p, s.x, least), unservedCandidates(p, s.x)...)); len(fleet) > 0 {
		return fleet[:min(size, len(fleet))]
	}
	kinds := [][]*candidate{edgeCandidates(p, s.x, least), setCandidates(p, s.x, least), typeCandidates(p, s.x, least)}
	short = open(s.proof.pseudoCosts.best(slices.Concat(kinds...), size/2))
	for rank := 0; len(short) < size && slices.ContainsFunc(kinds, func(list []*candidate) bool { return rank < len(list) }); rank++ {
		for _, list := range kinds {
			if rank < len(list) && !slices.Contains(short, list[rank]) && !s.isDecided(list[rank]) {
				short = append(short, list[rank])
			}
		}
	}
	return short
}

// isDecided reports whether one of the node's decisions is a branch of the candidate.
func (s *nodeSolver) isDecided(c *candidate) bool {
	for _, row := range c.rows(s.proof.problem) {
		if slices.ContainsFunc(s.node.decisions, row.Equal) {
			return true
		}
	}
	return false
}

// strongBranching returns the candidate whose children promise the highest bounds, by the product rule (Achterberg 2007).
func (s *nodeSolver) strongBranching(ctx context.Context, list []*candidate) (best *candidate) {
	// A gain is never 0, since the product would then ignore the other child.
	const leastGain = 1e-6
	if len(list) == 1 {
		return list[0]
	}
	p, value := s.proof.problem, s.values[len(s.values)-1]
	var rows []*edgelp.Row
	for _, c := range list {
		for _, row := range c.rows(p) {
			rows = append(rows, edgelp.FromMaster(p, row))
		}
	}
	estimates, bestScore := s.Estimates(ctx, rows, trialPivots), math.Inf(-1)
	gain := func(at int) float64 { return max((min(estimates[at], s.proof.cutoff())-value)/s.reference, leastGain) }
	for at, c := range list {
		score := math.Sqrt(gain(2*at) * gain(2*at+1))
		s.proof.pseudoCosts.record(c, score)
		if best == nil || score > bestScore {
			best, bestScore = c, score
		}
	}
	return best
}

// pseudoCosts remember how well each variable has done in strong branching, at any node.
type pseudoCosts struct {
	mu    sync.Mutex
	gains map[variable]float64
}

// record averages a candidate's score with its old pseudo-cost.
func (h *pseudoCosts) record(c *candidate, score float64) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if old, known := h.gains[c.variable]; known {
		score = (score + old) / 2
	}
	h.gains[c.variable] = score
}

// best returns up to count candidates that have a pseudo-cost, the best first.
func (h *pseudoCosts) best(list []*candidate, count int) []*candidate {
	h.mu.Lock()
	defer h.mu.Unlock()
	list = slices.DeleteFunc(list, func(c *candidate) bool { return h.gains[c.variable] == 0 })
	slices.SortStableFunc(list, func(a, b *candidate) int { return cmp.Compare(h.gains[b.variable], h.gains[a.variable]) })
	return list[:min(count, len(list))]
}
