// Package bcp is branch-cut-and-price for mixed fleets, after Pessoa, Sadykov and Uchoa (2018). It
// raises a lower bound until that meets the best plan, and offers each better plan that it comes across.
//
// Package tree keeps the open nodes, and this package processes each of them. Read phases.go first:
// it takes a node through pricing, reduction (reduce.go), cuts (cuts.go) and branching (branch.go).
package bcp

import (
	"context"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fleetbound/fleetbound/internal/bounds"
	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/tree"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// Proof is one run of branch-cut-and-price. It holds what all nodes share.
type Proof struct {
	Config
	problem *problem.Problem
	// cases are problems that together have all plans, and each has a root. There are two under the rule
	// whole_fleet_first (no vehicle makes a second trip, or all are used), and otherwise one.
	cases []*problem.Problem
	// wholeCosts says that every plan costs a whole number.
	wholeCosts bool
	// resumedCutoff is the cutoff of an earlier run whose work is taken over, or +Inf.
	resumedCutoff float64

	tree        *tree.Tree[*node]
	pseudoCosts pseudoCosts
	diving      divingBudget
	started     time.Time
	work        atomic.Int64

	// mu guards the fields below, and the fields of an active node that a checkpoint reads.
	mu sync.Mutex
	// reported is the last bound that was passed to Improved.
	reported float64
	// logLines counts the lines of the log, and endedNodes the nodes that it has numbered.
	logLines, endedNodes int
	rootPrices           []rootPrices
}

// MostCustomers is the most for which a master is of any use.
const MostCustomers = 1200

// Fits reports whether a proof is worth starting: the master, the branching and pricing handle the problem's rules,
// it has at most MostCustomers, and its pricing graphs take at most half of the memory.
func Fits(p *problem.Problem, threads, memory int) bool {
	handled := rules.Unhandled(p, rules.WithLoads) == "" && rules.Unhandled(p, labelling.Rules) == ""
	return handled && p.N <= MostCustomers && labelling.NGGraphBytes(p, threads) <= memory/2
}

// New sets up a proof for a problem that has customers, and Fits.
func New(ctx context.Context, p *problem.Problem, config Config) (*Proof, error) {
	pr := &Proof{
		Config: config, problem: p, cases: derive.Cases(p), wholeCosts: bounds.HasWholeCosts(p),
		resumedCutoff: math.Inf(1), started: time.Now(), reported: config.Bound,
	}
	if config.Relaxed != nil {
		pr.wholeCosts = bounds.HasWholeCosts(config.Relaxed.Days)
	}
	pr.rootPrices, pr.pseudoCosts.scores = make([]rootPrices, len(pr.cases)), map[branchVariable]float64{}
	open := make([]*node, len(pr.cases))
	for c := range open {
		var err error
		pr.Cores.Occupy(func() { open[c], err = pr.newRoot(ctx, c) })
		if err != nil {
			return nil, err
		}
	}
	if config.Resume != nil {
		pr.logf("resuming with %d open nodes", len(config.Resume.Nodes))
		open, pr.resumedCutoff = pr.restore(config.Resume, open), config.Resume.Cutoff
	} else if config.Fleets != nil {
		open = pr.takeOver(open[0], config.Fleets, nil)
	}
	pr.tree = tree.New(forTree(open), tree.Options{Cores: pr.Cores, Memory: pr.Memory / 4, Cutoff: pr.cutoff, Improved: pr.report})
	return pr, nil
}

// Run solves nodes on all cores until none is left, it yields or ctx ends. It reports whether the proof is complete or has yielded.
func (pr *Proof) Run(ctx context.Context) bool {
	yielded := false
	pr.tree.RunWhile(ctx, pr, func(open int) bool {
		yielded = yielded || pr.Yield != nil && pr.Yield(open)
		return !yielded
	})
	solved, _ := pr.tree.Counts()
	left := len(pr.tree.Remaining())
	pr.logf("%d nodes solved, %d open, %d units of work", solved, left, pr.work.Load())
	return left == 0 || yielded
}

// Reported is the last bound that was passed to Improved.
func (pr *Proof) Reported() float64 {
	pr.mu.Lock()
	defer pr.mu.Unlock()
	return pr.reported
}

// report passes on the tree's bound, rounded up to the next cost that a plan can have.
func (pr *Proof) report(bound float64) {
	if pr.wholeCosts {
		bound = math.Ceil(bound)
	}
	pr.locked(func() {
		if bound > pr.reported {
			pr.reported = bound
			pr.Improved(bound)
		}
	})
}

func (pr *Proof) locked(work func()) {
	pr.mu.Lock()
	defer pr.mu.Unlock()
	work()
}

func (pr *Proof) cutoff() float64 {
	return min(bounds.Cutoff(pr.Best.Cost(), pr.Gap, pr.wholeCosts), pr.resumedCutoff)
}

// referenceCost is the cost by which a master is scaled.
func (pr *Proof) referenceCost(bound float64) float64 {
	return bounds.Reference(pr.problem, pr.Best.Cost(), bound)
}
