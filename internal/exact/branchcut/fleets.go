package branchcut

import (
	"github.com/fleetbound/fleetbound/internal/exact/edgelp"
	"github.com/fleetbound/fleetbound/internal/exact/master"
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
	// Each open leaf costs a column generation, so there may be only a few, and they must close a good part of the gap.
	const mostOpen, goodPart, widestGap = 6, 0.15, 0.1
	if f.Dual != nil {
		inherited = f.Dual.Value
	}
	if inherited >= cutoff {
		return &FleetNode{Dual: f.Dual}, cutoff, 0
	}
	kept, bound = &FleetNode{Dual: f.Dual, Decisions: f.Decisions}, cutoff
	for _, child := range f.Children {
		child, least, leaves := child.pruned(inherited, cutoff)
		kept.Children, bound, open = append(kept.Children, child), min(bound, least), open+leaves
	}
	gainsMuch := bound-inherited >= goodPart*min(cutoff-inherited, widestGap*inherited)
	if f.Children == nil || open > mostOpen || open > 1 && !gainsMuch {
		return &FleetNode{Dual: f.Dual}, inherited, 1
	}
	return kept, bound, open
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
