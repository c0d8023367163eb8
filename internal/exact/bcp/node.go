package bcp

import (
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/branchcut"
	"github.com/fleetbound/fleetbound/internal/exact/cuts"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/prooflog"
	"github.com/fleetbound/fleetbound/internal/exact/rmp"
	"github.com/fleetbound/fleetbound/internal/exact/trace"
	"github.com/fleetbound/fleetbound/internal/exact/tree"
	"github.com/fleetbound/fleetbound/mip"
)

// node stands for the plans below the cutoff that obey its rows. While it is active, the fields
// that a checkpoint reads change only under the proof's lock.
type node struct {
	// bound is a lower bound on those plans.
	bound float64
	// ceiling, unless it is +Inf, is more than any of them costs; see ceiling.go.
	ceiling float64
	depth   int
	// edges, if not nil, is the node of branch-and-cut that holds this one's plans.
	edges *branchcut.FleetNode
	// inCase indexes the proof's cases.
	inCase int
	// start and routes are the parent's master and routes. decisions are the rows still to be added to them.
	start     rmp.Snapshot
	routes    labelling.RouteSet
	decisions []*master.Row

	// reducedAt is the gap at which each reduction was last tried.
	reducedAt [enumerate + 1]float64
	// cutMemory is the kind of limited memory that new rank-1 cuts get.
	cutMemory cuts.MemoryKind
	// budget limits the work of one pricing, and lastWork is what the last took at each effort. doubt is the Relaxation's.
	budget   labelling.Work
	lastWork [labelling.Exact + 1]labelling.Work
	doubt    float64
	// robustWork is what exact pricing took before the first rank-1 cut, here or in an ancestor.
	robustWork labelling.Work

	// clusterBranchAt is the parent's value if the node comes from an early branch on a cluster, and else 0. Once such a
	// branch has gained little, clustersGainLittle is set for all nodes below.
	clusterBranchAt    float64
	clustersGainLittle bool

	// oneOfSeveralRoots makes a root pause after column generation: the global bound is the least of all roots'.
	oneOfSeveralRoots bool
	// givesPrices marks a root until its first column generation ends. Its duals are the result's dual prices.
	givesPrices bool
	// centre has the last duals, where those are kept in a box.
	centre []float64
	// goodDuals are those of the last master that converged, or of a warm start.
	goodDuals []float64
	// smoother is nil but at a root.
	smoother *rmp.Smoother
	// retried says that the LP solver has failed on this node once.
	retried bool

	// log records the node's steps for a certificate, and traced for --trace. Either may be nil. A node
	// that only takes another's place goes on with the same ones.
	log    *prooflog.NodeLog
	traced *trace.Node
	// number identifies the node in the text log. Until the node ends and gets its own, it is the parent's.
	number int

	// Enumerated routes are many. Unless the proof is logged or shared, a checkpoint instead stores enumeratedAt, the ancestor as it was just
	// before the enumeration, and the laterDecisions that lead from there to this node.
	enumeratedAt   *node
	laterDecisions []*master.Row
	// pendingSubnodes come from such a checkpoint: they are the only parts of this node that are still
	// open. Their decisions can be applied once the routes have been enumerated again.
	pendingSubnodes []Subnode
}

// child returns a node that starts where this one stands, with more decisions.
func (n *node) child(decisions ...*master.Row) *node {
	child := *n
	child.depth, child.decisions, child.clusterBranchAt = n.depth+1, decisions, 0
	child.oneOfSeveralRoots, child.givesPrices, child.smoother, child.retried = false, false, nil, false
	if n.enumeratedAt != nil {
		child.laterDecisions = slices.Concat(n.laterDecisions, decisions)
	}
	return &child
}

// withoutCuts returns the node without its cuts and its basis, which is easier on the LP solver.
func (n *node) withoutCuts() *node {
	again := *n
	again.retried, again.start.Basis = true, mip.Basis{}
	again.start.Rows = slices.DeleteFunc(slices.Clone(n.start.Rows), func(row *master.Row) bool { return row.Cut })
	return &again
}

// subnodes returns a child for each of the pending subnodes.
func (n *node) subnodes() (children []*node) {
	for _, pending := range n.pendingSubnodes {
		child := n.child(pending.Rows...)
		child.bound, child.pendingSubnodes = max(child.bound, pending.Bound), nil
		children = append(children, child)
	}
	return children
}

// forTree describes nodes to package tree.
func forTree(nodes []*node) (open []tree.Node[*node]) {
	const columnBytes, rowBytes = 250, 100
	for _, n := range nodes {
		// Two siblings share this memory, so each counts half.
		bytes := (n.routes.Bytes() + columnBytes*len(n.start.Columns) + rowBytes*len(n.start.Rows)) / 2
		open = append(open, tree.Node[*node]{Bound: n.bound, Depth: n.depth, Bytes: bytes, Data: n})
	}
	return open
}
