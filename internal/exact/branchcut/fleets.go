package branchcut

import (
	"context"
	"math"
	"strings"

	"github.com/fleetbound/fleetbound/internal/exact/edgelp"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/prooflog"
)

// FleetNode is a node at the top of the tree, where every branch is on a count of vehicles. With few vehicles those
// branches close most of the gap, and the edge model makes them far sooner than column generation can. So
// branch-cut-and-price takes this part of the tree over.
type FleetNode struct {
	// Dual is the best of the node's bounds. It is nil if none is above the parent's.
	Dual *edgelp.DualBound
	// Children is nil in a leaf. Otherwise each child has one of Decisions.
	Children  []*FleetNode
	Decisions [2]*master.Row
	// Log is the record of the node's subtree, or nil.
	Log *prooflog.NodeLog

	proof *Proof
	// path spells the branches from the root to here, with 0 for a first child and 1 for a second.
	path string
}

// Bound returns the bound that branch-and-cut has by now on the node's plans. It rises while the tree grows below it.
func (f *FleetNode) Bound() float64 {
	bound := f.proof.cutoff()
	for _, n := range f.proof.tree.Remaining() {
		// An ancestor stays in the tree for a moment after its children are recorded.
		if strings.HasPrefix(n.Data.path, f.path) || strings.HasPrefix(f.path, n.Data.path) {
			bound = min(bound, n.Bound)
		}
	}
	return bound
}

// leaf returns a copy of the node without its children.
func (f *FleetNode) leaf() *FleetNode {
	return &FleetNode{Dual: f.Dual, Log: f.Log, proof: f.proof, path: f.path}
}

// Fleets returns a copy of the top of the tree, without the branches that are not worth their nodes. It is nil while
// the root has no bound.
func (pr *Proof) Fleets() *FleetNode {
	pr.mu.Lock()
	defer pr.mu.Unlock()
	if pr.fleets.Dual == nil {
		return nil
	}
	top, _, _ := pr.fleets.pruned(0, pr.cutoff())
	return top
}

// pruned also returns the least bound of the copy's leaves, and how many of those are open.
func (f *FleetNode) pruned(inherited, cutoff float64) (kept *FleetNode, bound float64, open int) {
	// Each open leaf may cost a column generation, so there may be only a few, and a branch must be worth its two.
	const mostOpen, goodPart = 8, 0.15
	if f.Dual != nil {
		inherited = f.Dual.Value
	}
	if inherited >= cutoff {
		return f.leaf(), cutoff, 0
	}
	kept, bound = f.leaf(), cutoff
	kept.Decisions = f.Decisions
	highest := inherited
	for _, child := range f.Children {
		child, least, leaves := child.pruned(inherited, cutoff)
		kept.Children, bound, highest, open = append(kept.Children, child), min(bound, least), max(highest, least), open+leaves
	}
	if f.Children == nil || open > mostOpen || open > 1 && !gainsMuch(inherited, bound, cutoff, goodPart) && !gainsMuch(inherited, highest, cutoff, setApart) {
		return f.leaf(), inherited, 1
	}
	return kept, bound, open
}

// setApart is the share of the gap that one child must gain for a branch to be made although the other gains nothing.
const setApart = 0.4

// gainsMuch reports whether a rise of the bound closes the given share of the gap.
func gainsMuch(from, to, cutoff, share float64) bool {
	const widestGap = 0.1 // with a poor plan the gap says little
	return to-from >= share*min(cutoff-from, widestGap*from)
}

// largerFleet returns a whole count of vehicles that one more would make much dearer, or nil. Branching on it leaves
// the solution as it is. But where the fleet is only just enough, the nodes below would each buy a small fraction of
// another vehicle, and none would be found infeasible.
func (s *nodeSolver) largerFleet(ctx context.Context) *candidate {
	p := s.proof.problem
	var list []*candidate
	var rows []*edgelp.Row
	for k, count := range fleetCounts(p, s.x) {
		c := &candidate{variable: variable{typeCount, k, 0}, value: math.Round(count) + barelyFractional}
		if (k < len(p.Types) && c.value < float64(p.Types[k].Max) || k == len(p.Types) && k > 1) && !s.isDecided(c) {
			list, rows = append(list, c), append(rows, edgelp.FromMaster(p, c.rows(p)[1]))
		}
	}
	// The least dear of those is taken. One that is far beyond the cutoff has no solution, and so changes nothing.
	value, cutoff := s.values[len(s.values)-1], s.proof.cutoff()
	var best *candidate
	lowest := 2 * cutoff
	for at, estimate := range s.Estimates(ctx, rows, trialPivots) {
		if gainsMuch(value, estimate, cutoff, setApart) && estimate < lowest {
			best, lowest = list[at], estimate
		}
	}
	return best
}

// PastFleets reports whether the tree has begun on a node below its top.
func (pr *Proof) PastFleets() bool { return pr.pastFleets.Load() }

// noteInFleet changes the node's record in the top of the tree, if it has one.
func (s *nodeSolver) noteInFleet(change func(*FleetNode)) {
	if s.node.fleet != nil {
		s.proof.mu.Lock()
		defer s.proof.mu.Unlock()
		change(s.node.fleet)
	}
}
