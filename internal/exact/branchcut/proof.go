// Package branchcut is branch-and-cut on the edge model, after Padberg and Rinaldi (1991) and Lysgaard, Letchford and
// Eglese (2004). It is strong where routes are few and long, which is where column generation is weak.
//
// Package tree keeps the open nodes, and package edgelp solves their LPs. node.go takes a node through its rounds of
// cuts, which separate.go finds. candidates.go and branch.go split it.
package branchcut

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fleetbound/fleetbound/internal/bounds"
	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/cuts"
	"github.com/fleetbound/fleetbound/internal/exact/edgelp"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/prooflog"
	"github.com/fleetbound/fleetbound/internal/exact/tree"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

// Config is what a Proof works with.
type Config struct {
	// Best is the plan to beat. Others may improve it meanwhile.
	Best *problem.Incumbent
	// Resume, if not nil, is the state to go on from.
	Resume *State
	// ProofLog, if not nil, records the proof for a certificate.
	ProofLog prooflog.TreeLog

	Cores *parallel.Pool
	NewLP func(*mip.Model) mip.LP
	// Memory is the most bytes that the open nodes should hold.
	Memory int
	// Gap is the fraction of the best plan's cost that need not be proved.
	Gap float64

	// Improved is called with each better lower bound, one call at a time.
	Improved func(bound float64)
	// Priced, if not nil, is called with the places' dual prices at the root.
	Priced func(prices []float64)
	// BetweenRounds, if not nil, is called between rounds of cuts, on the same core, with the work since the last call
	// from that node. It lets a search for plans take its turn.
	BetweenRounds func(ctx context.Context, work labelling.Work)
	// Log, if not nil, is called with each line of the log.
	Log func(line string)
}

// Proof is one run of branch-and-cut. It holds what all nodes share.
type Proof struct {
	Config
	problem   *problem.Problem
	resources []*edgelp.Resource
	// limited says that some type cannot serve all customers in one route, for its loads or its day.
	limited bool
	// wholeCosts says that every plan costs a whole number.
	wholeCosts bool
	// resumedCutoff is the cutoff of an earlier run whose work is taken over, or +Inf.
	resumedCutoff float64

	tree        *tree.Tree[*node]
	pseudoCosts pseudoCosts
	started     time.Time
	work        atomic.Int64
	pastFleets  atomic.Bool

	// mu guards the fields below.
	mu     sync.Mutex
	bound  float64
	fleets FleetNode
}

// Rules are those that the edge model and its cuts handle.
var Rules = rules.WithLoads

// mostCustomers is the most for which the LP is solved in a useful time.
const mostCustomers = 2000

// Obstacle says why branch-and-cut cannot take a problem, or returns "".
func Obstacle(p *problem.Problem) string {
	switch rule := rules.Unhandled(p, Rules); {
	case rule != "":
		return rule
	case p.MultiTrip:
		return "vehicles that make several trips"
	case p.N > mostCustomers:
		return fmt.Sprintf("more than %d customers", mostCustomers)
	}
	return ""
}

// New sets up a proof for a problem that has customers, and no Obstacle.
func New(ctx context.Context, p *problem.Problem, config Config) *Proof {
	p = derive.Undirected(p)
	pr := &Proof{
		Config: config, problem: p, resources: edgelp.Resources(ctx, p), wholeCosts: bounds.HasWholeCosts(p),
		resumedCutoff: math.Inf(1), started: time.Now(),
	}
	pr.limited = len(derive.Loads(p)) > 1 || slices.ContainsFunc(p.Types, func(t problem.Type) bool { return t.Capacity < p.TotalDemand || t.HasDayLimit() })
	pr.pseudoCosts.gains = map[variable]float64{}
	open := []*node{pr.newRoot()}
	if config.Resume != nil {
		pr.logf("resuming with %d open nodes", len(config.Resume.Nodes))
		open, pr.resumedCutoff = config.Resume.nodes(open[0], config.ProofLog), config.Resume.Cutoff
	}
	pr.tree = tree.New(forTree(open), tree.Options{Cores: pr.Cores, Memory: pr.Memory, Cutoff: pr.cutoff, Improved: pr.report})
	return pr
}

// newRoot returns the node of all plans. It starts with the fleet's rows, and each type's total of each resource.
func (pr *Proof) newRoot() *node {
	p := pr.problem
	plan, _ := pr.Best.Plan()
	root := &node{start: edgelp.Snapshot{Edges: edgelp.FirstEdges(p, plan)}, log: pr.ProofLog.Root(0), fleet: &pr.fleets}
	pr.fleets = FleetNode{Log: root.log, proof: pr}
	for _, row := range cuts.FleetRows(p) {
		root.start.Rows = append(root.start.Rows, edgelp.FromMaster(p, row))
	}
	var all []int
	for i := 1; i <= p.N; i++ {
		all = append(all, i)
	}
	for _, r := range pr.resources {
		if len(p.Types) > 1 || !r.IsLoad() { // with one type, the fleet's row says more
			total := edgelp.NewMultistar(r, all)
			total.Cut, root.start.Rows = false, append(root.start.Rows, total)
		}
	}
	return root
}

// Run solves nodes on all cores until none is left or ctx ends.
func (pr *Proof) Run(ctx context.Context) { pr.tree.Run(ctx, pr) }

// RunFleets is Run until the tree is past its branches on the fleet, or has spent the given work.
func (pr *Proof) RunFleets(ctx context.Context, work labelling.Work) {
	pr.tree.RunWhile(ctx, pr, func(int) bool { return !pr.PastFleets() && pr.Work() < work })
}

// Step solves one node on the caller's core, and reports whether one was open.
func (pr *Proof) Step(ctx context.Context) bool { return pr.tree.Step(ctx, pr) }

// Complete reports whether every node is closed.
func (pr *Proof) Complete() bool { return pr.tree.Complete() }

// Work is the effort spent so far.
func (pr *Proof) Work() labelling.Work { return labelling.Work(pr.work.Load()) }

// Bound is the best lower bound of this proof alone.
func (pr *Proof) Bound() float64 {
	pr.mu.Lock()
	defer pr.mu.Unlock()
	return pr.bound
}

// report passes on the tree's bound, rounded up to the next cost that a plan can have.
func (pr *Proof) report(bound float64) {
	if pr.wholeCosts {
		bound = math.Ceil(bound)
	}
	pr.mu.Lock()
	defer pr.mu.Unlock()
	if bound > pr.bound {
		pr.bound = bound
		pr.Improved(bound)
	}
}

func (pr *Proof) cutoff() float64 {
	return min(bounds.Cutoff(pr.Best.Cost(), pr.Gap, pr.wholeCosts), pr.resumedCutoff)
}

func (pr *Proof) logf(format string, args ...any) {
	if pr.Log != nil {
		pr.Log(fmt.Sprintf("%7.2fs branch-and-cut: ", time.Since(pr.started).Seconds()) + fmt.Sprintf(format, args...))
	}
}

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

// OpenNode is a node as a checkpoint stores it. Its cuts are found again.
type OpenNode struct {
	Bound     float64
	Decisions []*master.Row
	// Log is the number of the node's log, or 0.
	Log int
}

// State returns the proof's state at this moment.
func (pr *Proof) State() *State {
	state := &State{}
	for _, open := range pr.tree.Remaining() {
		state.Nodes = append(state.Nodes, OpenNode{open.Bound, open.Data.decisions, open.Data.log.Number()})
	}
	state.Cutoff = pr.cutoff()
	return state
}

// nodes restores the open nodes, given a fresh root.
func (s *State) nodes(root *node, log prooflog.TreeLog) (nodes []*node) {
	for _, stored := range s.Nodes {
		nodes = append(nodes, &node{bound: stored.Bound, start: root.start, decisions: stored.Decisions, log: log.Node(stored.Log)})
	}
	return nodes
}
