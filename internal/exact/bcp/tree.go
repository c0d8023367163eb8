package bcp

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fleetbound/fleetbound/internal/bounds"
	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// Tree is a proof in progress.
type Tree struct {
	Config
	problem *problem.Problem
	// cases splits the problem; each has a root of its own.
	cases      []*problem.Problem
	wholeCosts bool
	// resumedCutoff is the cutoff of an earlier run whose work is taken over, or +Inf.
	resumedCutoff float64
	started       time.Time
	history       history
	work          atomic.Int64
	diving        allowance

	mu      sync.Mutex
	changed *sync.Cond
	// Every plan below the cutoff lies in an open node, an active one or one that was given up.
	open, active, givenUp []*node
	openBytes             int
	logged, ended         int
	solved                int
	reported              float64
	prices                []rootPrices
}

// MostCustomers is the most for which a master is of any use.
const MostCustomers = 1200

// Fits reports whether the master, the branching and pricing handle a problem's rules, and whether its
// graphs fit the memory and are small enough for labelling to get anywhere.
func Fits(p *problem.Problem, threads, memory int) bool {
	handled := rules.Unhandled(p, rules.FirstRules) == "" && rules.Unhandled(p, labelling.Rules) == ""
	return handled && p.N <= MostCustomers && labelling.NGGraphBytes(p, threads) <= memory/2
}

// New sets up a proof for a problem that has customers, and Fits.
func New(ctx context.Context, p *problem.Problem, config Config) (*Tree, error) {
	t := &Tree{Config: config, problem: p, cases: derive.Cases(p), wholeCosts: bounds.HasWholeCosts(p), started: time.Now(), reported: config.Bound}
	t.changed, t.resumedCutoff = sync.NewCond(&t.mu), math.Inf(1)
	t.prices = make([]rootPrices, len(t.cases))
	roots := make([]*node, len(t.cases))
	for c := range roots {
		var err error
		if t.Cores.Occupy(func() { roots[c], err = t.newRoot(ctx, c) }); err != nil {
			return nil, err
		}
	}
	if config.Resume != nil {
		t.logf("resuming with %d open nodes", len(config.Resume.Nodes))
		roots, t.resumedCutoff = config.Resume.nodes(roots), config.Resume.Cutoff
	}
	t.push(roots...)
	return t, nil
}

// Run solves nodes on all cores until none is left or ctx ends, and reports whether the proof
// is complete.
func (t *Tree) Run(ctx context.Context) bool {
	t.locked(t.report)
	parallel.Together(ctx, t.Cores.Size(), func(ctx context.Context, _ int) {
		defer context.AfterFunc(ctx, func() { t.locked(t.changed.Broadcast) })()
		for n := t.take(ctx); n != nil; n = t.take(ctx) {
			t.Cores.Occupy(func() { t.solve(ctx, n) })
		}
	})
	left := len(t.open) + len(t.active) + len(t.givenUp)
	t.logf("%d nodes solved, %d open, %d units of work", t.solved-len(t.givenUp), left, t.work.Load())
	return left == 0
}

func (t *Tree) locked(work func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	work()
}

// take waits for an open node: the one with the least bound, or the deepest while memory is short.
func (t *Tree) take(ctx context.Context) *node {
	t.mu.Lock()
	defer t.mu.Unlock()
	for len(t.open) == 0 && len(t.active) > 0 && ctx.Err() == nil {
		t.changed.Wait()
	}
	if len(t.open) == 0 || ctx.Err() != nil {
		return nil
	}
	n := slices.MinFunc(t.open, func(a, b *node) int {
		if t.openBytes > t.Memory/4 {
			return b.depth - a.depth
		}
		return cmp.Compare(a.bound, b.bound)
	})
	t.open, t.active, t.openBytes = without(t.open, n), append(t.active, n), t.openBytes-n.bytes()
	return n
}

func without(nodes []*node, n *node) []*node {
	return slices.DeleteFunc(nodes, func(other *node) bool { return other == n })
}

func (t *Tree) push(nodes ...*node) {
	for _, n := range nodes {
		t.open, t.openBytes = append(t.open, n), t.openBytes+n.bytes()
	}
}

// replace ends the work on a node. The successors must hold all of its plans below the cutoff.
func (t *Tree) replace(n *node, successors ...*node) {
	t.locked(func() {
		t.push(successors...)
		t.active = without(t.active, n)
		t.solved++
		t.report()
		t.changed.Broadcast()
	})
}

// giveUp leaves a node unsolved; its bound then limits the tree's for good.
func (t *Tree) giveUp(n *node) {
	t.locked(func() { t.givenUp = append(t.givenUp, n) })
	t.replace(n)
}

func (t *Tree) raise(n *node, bound float64) {
	t.locked(func() {
		n.bound = max(n.bound, bound)
		t.report()
	})
}

// report announces the least bound of any node, or the cutoff if that is less: plans from
// there on were never looked at.
func (t *Tree) report() {
	bound := t.cutoff()
	for _, nodes := range [][]*node{t.open, t.active, t.givenUp} {
		for _, n := range nodes {
			bound = min(bound, n.bound)
		}
	}
	if bound = t.rounded(bound); bound > t.reported {
		t.reported = bound
		t.Improved(bound)
	}
}
