package bcp

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/cuts"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/prooflog"
	"github.com/fleetbound/fleetbound/internal/exact/rmp"
	"github.com/fleetbound/fleetbound/internal/exact/trace"
	"github.com/fleetbound/fleetbound/mip"
)

// node stands for the plans below the cutoff that obey its rows.
type node struct {
	// bound holds for all of those plans. It is guarded by the tree's lock, and so are start,
	// origin, splits and awaited while the node is being solved.
	bound float64
	depth int
	// lastEnded is the log's number for the parent, and for the node itself once it has ended.
	lastEnded int
	// inCase indexes the tree's cases.
	inCase int
	// rivalled marks one of several roots, which steps back for the others once it has a bound.
	rivalled bool
	// start and space are the parent's, and decisions the rows still to be applied to them.
	start     rmp.Snapshot
	space     labelling.RouteSet
	decisions []*master.Row
	// trail records the node's proof. One that only takes another's place goes on with the same trail.
	trail *prooflog.NodeLog
	// traced is nil unless the steps are recorded for study; it is handed on as the trail is.
	traced *trace.Node
	// smoother is nil but at the root.
	smoother *rmp.Smoother
	habits
	// retried says that the LP solver has failed on this node once.
	retried bool

	// origin is the ancestor at which the routes were enumerated, as it was just before, and
	// splits the decisions since. A checkpoint stores these in place of the routes.
	origin *node
	splits []*master.Row
	// awaited, if not nil, lists the only parts of the node that are still open. They come from
	// a checkpoint, and apply once the routes have been enumerated again.
	awaited []OpenPart
}

// habits are what a node has learnt about its kind of problem, and hands to its children.
type habits struct {
	// narrowedAt is the gap at which each narrowing was last tried.
	narrowedAt [enumerate + 1]float64
	memory     cuts.MemoryKind
	budget     labelling.Work
	lastWork   [labelling.Exact + 1]labelling.Work
}

func newHabits() habits {
	never := math.Inf(1)
	return habits{narrowedAt: [...]float64{never, never, never, never}, budget: firstBudget}
}

// child returns a node that starts where this one stands, with more decisions.
func (n *node) child(decisions ...*master.Row) *node {
	child := *n
	child.depth, child.retried, child.rivalled = n.depth+1, false, false
	child.decisions, child.smoother = decisions, nil
	if n.origin != nil {
		child.splits = slices.Concat(n.splits, decisions)
	}
	return &child
}

// afresh returns the node without its cuts and its basis, which is easier on the LP solver.
func (n *node) afresh() *node {
	again := *n
	again.retried, again.start.Basis = true, mip.Basis{}
	again.start.Rows = slices.DeleteFunc(slices.Clone(n.start.Rows), func(row *master.Row) bool { return row.Cut })
	return &again
}

// bytes estimates the memory that an open node holds. Siblings share it, so each counts half.
func (n *node) bytes() int {
	const columnBytes, rowBytes = 250, 100
	return (n.space.Bytes() + columnBytes*len(n.start.Columns) + rowBytes*len(n.start.Rows)) / 2
}
