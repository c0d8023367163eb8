package bcp

import (
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/rmp"
	"github.com/fleetbound/fleetbound/mip"
)

// State is what is left to do of a proof: every plan below Cutoff lies in one of its nodes.
type State struct {
	Cutoff float64
	Nodes  []OpenNode
}

// OpenNode is a node as far as it is worth storing. Fixed arcs and enumerated routes are found
// again quickly from its rows and columns.
type OpenNode struct {
	Bound float64
	Depth int
	// Case indexes the problem's Cases.
	Case int
	// Rows are the fleet's limits, the decisions and the cuts, all fit for labelling.
	Rows    []*master.Row
	Columns []*master.Column
	// Parts, if not empty, lists the only parts of the node that are still open.
	Parts []OpenPart
}

// OpenPart is a subset of a node, set apart by decisions on enumerated routes.
type OpenPart struct {
	Bound float64
	Rows  []*master.Row
}

// State returns the proof's state at this moment.
func (t *Tree) State() *State {
	t.mu.Lock()
	defer t.mu.Unlock()
	state, stored := &State{Cutoff: t.cutoff()}, map[*node]int{}
	for _, n := range slices.Concat(t.active, t.open, t.givenUp) {
		if n.origin == nil {
			state.Nodes = append(state.Nodes, n.stored())
			continue
		}
		if _, known := stored[n.origin]; !known {
			stored[n.origin] = len(state.Nodes)
			state.Nodes = append(state.Nodes, n.origin.stored())
			state.Nodes[len(state.Nodes)-1].Bound, state.Nodes[len(state.Nodes)-1].Parts = n.bound, nil
		}
		origin := &state.Nodes[stored[n.origin]]
		origin.Bound = min(origin.Bound, n.bound)
		origin.Parts = append(origin.Parts, n.stored().Parts...)
		if n.awaited == nil {
			origin.Parts = append(origin.Parts, OpenPart{n.bound, n.splits})
		}
	}
	return state
}

func (n *node) stored() OpenNode {
	stored := OpenNode{Bound: n.bound, Depth: n.depth, Case: n.inCase, Rows: slices.Concat(n.start.Rows, n.decisions), Parts: n.awaited}
	for j, c := range n.start.Columns {
		if basis := n.start.Basis.Columns; basis != nil && basis[j+1] == mip.Basic {
			stored.Columns = append(stored.Columns, c)
		}
	}
	return stored
}

// nodes restores the open nodes, given a fresh root for each case.
func (s *State) nodes(roots []*node) []*node {
	var nodes []*node
	for _, stored := range s.Nodes {
		root := roots[stored.Case]
		n := root.child(stored.Rows...)
		n.bound, n.depth, n.start = max(stored.Bound, root.bound), stored.Depth, rmp.Snapshot{Columns: stored.Columns}
		// A part with no rows is the whole node.
		if len(stored.Parts) > 0 && !slices.ContainsFunc(stored.Parts, func(p OpenPart) bool { return len(p.Rows) == 0 }) {
			n.awaited = stored.Parts
		}
		nodes = append(nodes, n)
	}
	return nodes
}
