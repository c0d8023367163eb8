package bcp

import (
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/rmp"
	"github.com/fleetbound/fleetbound/mip"
)

// State is what is left to do of a proof: every plan below Cutoff lies in one of its nodes.
type State struct {
	Cutoff float64
	Nodes  []OpenNode
}

// Bound is a lower bound on all plans.
func (s *State) Bound() float64 {
	bound := s.Cutoff
	for _, n := range s.Nodes {
		bound = min(bound, n.Bound)
	}
	return bound
}

// OpenNode is a node as a checkpoint stores it. Fixed arcs are found again quickly from its rows and columns,
// and so are enumerated routes unless the proof is logged or shared. A certificate needs the very list that its steps gave.
type OpenNode struct {
	Bound float64
	Depth int
	// Case indexes the problem's Cases.
	Case int
	// Rows are the fleet's limits, the decisions and the cuts, in their forms for enumeration if there are Routes.
	Rows    []*master.Row
	Columns []*master.Column
	Routes  *labelling.EnumeratedRoutes
	// Log is the number of the node's log, or 0.
	Log int
	// Task, unless it is empty, names the task in which the node is lent to a worker.
	Task string
	// Subnodes, if not empty, lists the only parts of the node that are still open.
	Subnodes []Subnode
}

// Subnode is a subset of a node, set apart by decisions on enumerated routes.
type Subnode struct {
	Bound float64
	Rows  []*master.Row
}

// State returns the proof's state at this moment.
func (pr *Proof) State() *State {
	left := pr.tree.Remaining()
	pr.mu.Lock()
	defer pr.mu.Unlock()
	state := &State{Cutoff: pr.cutoff()}
	// All nodes below one enumeration become subnodes of one stored node. indexOf finds that in state.Nodes.
	indexOf := map[*node]int{}
	for _, open := range left {
		n := open.Data
		if n.enumeratedAt == nil {
			state.Nodes = append(state.Nodes, n.stored())
			continue
		}
		if _, known := indexOf[n.enumeratedAt]; !known {
			ancestor := n.enumeratedAt.stored()
			ancestor.Bound, ancestor.Subnodes = n.bound, nil
			indexOf[n.enumeratedAt], state.Nodes = len(state.Nodes), append(state.Nodes, ancestor)
		}
		ancestor := &state.Nodes[indexOf[n.enumeratedAt]]
		ancestor.Bound, ancestor.Subnodes = min(ancestor.Bound, n.bound), append(ancestor.Subnodes, n.pendingSubnodes...)
		if n.pendingSubnodes == nil {
			ancestor.Subnodes = append(ancestor.Subnodes, Subnode{n.bound, n.laterDecisions})
		}
	}
	return state
}

// stored keeps only the node's basic columns. Every master has the skips anyway.
func (n *node) stored() OpenNode {
	stored := OpenNode{Bound: n.bound, Depth: n.depth, Case: n.inCase, Rows: slices.Concat(n.start.Rows, n.decisions), Subnodes: n.pendingSubnodes, Log: n.log.Number()}
	stored.Routes, _ = n.routes.(*labelling.EnumeratedRoutes)
	for j, c := range n.start.Columns {
		if basis := n.start.Basis.Columns; basis != nil && basis[j+1] == mip.Basic && c.Skipped == 0 {
			stored.Columns = append(stored.Columns, c)
		}
	}
	return stored
}

// restore returns the open nodes of a state, given a fresh root for each case.
func (pr *Proof) restore(s *State, roots []*node) []*node {
	var nodes []*node
	for _, stored := range s.Nodes {
		root := roots[stored.Case]
		n := root.child(stored.Rows...)
		n.bound, n.depth, n.start = max(stored.Bound, root.bound), stored.Depth, rmp.Snapshot{Columns: stored.Columns}
		if n.log = pr.ProofLog.Node(stored.Log); stored.Routes != nil {
			n.routes = stored.Routes.On(pr.Cores)
		}
		// A subnode with no rows is the whole node.
		if len(stored.Subnodes) > 0 && !slices.ContainsFunc(stored.Subnodes, func(p Subnode) bool { return len(p.Rows) == 0 }) {
			n.pendingSubnodes = stored.Subnodes
		}
		nodes = append(nodes, n)
	}
	return nodes
}
