package branchcut

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds"
	"github.com/fleetbound/fleetbound/internal/exact/edgelp"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/prooflog"
	"github.com/fleetbound/fleetbound/internal/exact/tree"
	"github.com/fleetbound/fleetbound/mip"
)

// node stands for the plans below the cutoff that obey its decisions. It does not change once it is in the tree.
type node struct {
	// bound is a lower bound on those plans.
	bound float64
	// decisions are the branches that lead here. start is the parent's LP, which has the first inStart of them.
	decisions []*master.Row
	start     edgelp.Snapshot
	inStart   int
	// values has the LP's value after each round of cuts so far.
	values []float64
	// combed says that combs have been sought, here or in an ancestor.
	combed bool
	// retried says that the LP solver has failed on this node once.
	retried bool
	// fleet is the node's record in the top of the tree, or nil below that. path is that of the nearest such record.
	fleet *FleetNode
	path  string
	// log records the node's steps for a certificate, or is nil.
	log *prooflog.NodeLog
}

func forTree(nodes []*node) (open []tree.Node[*node]) {
	const edgeBytes, rowBytes = 25, 100
	for _, n := range nodes {
		// Two siblings share this memory, so each counts half.
		bytes := (edgeBytes*len(n.start.Edges) + rowBytes*len(n.start.Rows)) / 2
		open = append(open, tree.Node[*node]{Bound: n.bound, Depth: len(n.decisions), Bytes: bytes, Data: n})
	}
	return open
}

// errUnfinished tells the tree that a node is left with the bound that it has.
var errUnfinished = errors.New("the node was not solved")

// nodeSolver is the state of the work on one node.
type nodeSolver struct {
	*edgelp.LP
	proof *Proof
	// node is a copy, whose bound rises.
	node  node
	raise func(bound float64)
	// reference is the cost by which the LP was scaled.
	reference float64
	// x is the last solution, dual its bound, and values has the LP's value after each round.
	x      *edgelp.Solution
	dual   *edgelp.DualBound
	values []float64
	rng    *rand.Rand
	// reportedWork is what Work was at the last call of betweenRounds.
	reportedWork labelling.Work
}

// Process implements tree.Processor.
func (pr *Proof) Process(ctx context.Context, open tree.Node[*node], raise func(float64)) ([]tree.Node[*node], error) {
	n, p := open.Data, pr.problem
	if n.bound >= pr.cutoff() {
		return nil, nil
	}
	if n.fleet == nil {
		pr.pastFleets.Store(true)
	}
	var decided []*edgelp.Row
	for _, row := range n.decisions[n.inStart:] {
		decided = append(decided, edgelp.FromMaster(p, row))
	}
	s := &nodeSolver{proof: pr, node: *n, values: slices.Clip(n.values), raise: raise, reference: bounds.Reference(p, pr.Best.Cost(), n.bound)}
	s.rng = rand.New(rand.NewPCG(uint64(len(n.decisions)), uint64(len(n.start.Rows))))
	s.LP = edgelp.New(p, pr.NewLP, n.start, decided, s.reference, 2*pr.Best.Cost())
	defer s.Close()
	children, err := s.solve(ctx)
	s.betweenRounds(ctx)
	return forTree(children), err
}

// solve adds cuts while they pay, and returns the nodes that replace this one.
func (s *nodeSolver) solve(ctx context.Context) (children []*node, err error) {
	const idleRounds, sliceWork = 3, 2e8
	for {
		if err := s.converge(ctx); err != nil {
			return s.recoverFrom(ctx, err)
		}
		found := s.offerSolution()
		if s.node.bound >= s.proof.cutoff() {
			s.logEnd("closed")
			return nil, nil
		}
		if s.scaleIsOff(16) {
			return []*node{s.child()}, nil
		}
		if found = append(found, s.separate(ctx)...); len(found) == 0 {
			return s.branch(ctx)
		}
		s.DropSlackCuts(idleRounds)
		s.TrimCore(4*s.proof.problem.N, s.proof.cutoff()-s.node.bound)
		s.AddRows(found)
		if s.Work > sliceWork { // others may be waiting for the core
			again := s.child()
			again.values = s.values
			return []*node{again}, nil
		}
		s.betweenRounds(ctx)
	}
}

// converge solves the LP, and raises the node's bound.
func (s *nodeSolver) converge(ctx context.Context) (err error) {
	s.dual, err = s.Converge(ctx, s.proof.cutoff())
	if s.dual != nil && s.dual.Value > s.node.bound {
		s.node.bound = s.dual.Value
		s.node.log.BoundedByEdges(s.dual)
		s.noteInFleet(func(f *FleetNode) { f.Dual = s.dual })
		if s.isRoot() && s.proof.Priced != nil && s.dual.Scale != edgelp.NoCosts {
			s.proof.Priced(s.dual.Prices())
		}
		s.raise(s.node.bound)
	}
	s.x, s.values = s.Solution(), append(s.values, s.Value())
	return err
}

// recoverFrom starts the node again without its cuts after the LP solver has failed. A second failure is final.
func (s *nodeSolver) recoverFrom(ctx context.Context, failure error) ([]*node, error) {
	if s.node.retried || ctx.Err() != nil {
		return nil, failure
	}
	s.logEnd("starting again without cuts: " + failure.Error())
	again := s.node
	again.retried, again.start.Basis = true, mip.Basis{}
	again.start.Rows = slices.DeleteFunc(slices.Clone(again.start.Rows), func(row *edgelp.Row) bool { return row.Cut })
	return []*node{&again}, nil
}

// scaleIsOff reports whether the LP's reference cost has turned out so many times too high or too low. Its tolerances
// are then too wide for the gap that is left, or its artificial column is cheaper than any plan.
func (s *nodeSolver) scaleIsOff(times float64) bool {
	reference := bounds.Reference(s.proof.problem, s.proof.Best.Cost(), s.node.bound)
	return times*reference < s.reference || reference > times*s.reference
}

// child returns a node that starts where this one stands.
func (s *nodeSolver) child() *node {
	child := s.node
	child.start, child.inStart, child.values, child.retried = s.Snapshot(), len(child.decisions), nil, false
	return &child
}

func (s *nodeSolver) isRoot() bool { return len(s.node.decisions) == 0 }

// betweenRounds counts the latest work, and gives the search for plans its turn.
func (s *nodeSolver) betweenRounds(ctx context.Context) {
	since := s.Work - s.reportedWork
	s.reportedWork = s.Work
	s.proof.work.Add(int64(since))
	if s.proof.BetweenRounds != nil {
		s.proof.BetweenRounds(ctx, since)
	}
}

// logEnd writes a line for each of the first nodes, and then for ever fewer.
func (s *nodeSolver) logEnd(event string) {
	const every = 100
	pr := s.proof
	if solved, open := pr.tree.Counts(); pr.Log != nil && (solved < every || solved%every == 0) {
		progress := fmt.Sprintf("%d nodes, %d open, lower bound %.7g, best plan %.7g", solved, open, pr.Bound(), pr.Best.Cost())
		pr.logf("%s; depth %d, bound %.7g, %d rounds, %d rows, work %.3g: %s", progress, len(s.node.decisions), s.node.bound, len(s.values), len(s.Rows()), float64(pr.Work()), event)
	}
}
