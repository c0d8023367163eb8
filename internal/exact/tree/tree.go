// Package tree is best-first branch and bound on several cores. It keeps the open nodes and the
// global lower bound, and leaves the work on each node to a Processor.
//
// A plan is a solution, and the cutoff is the cost from which plans are of no interest. A node is open while it waits,
// active while it is processed, and unfinished if that failed. Every plan below the cutoff lies in such a node, so the
// least of their bounds and the cutoff is a bound on all plans.
package tree

import (
	"context"
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/fleetbound/fleetbound/internal/parallel"
)

// Node stands for a set of plans, which Data describes to the Processor.
type Node[T any] struct {
	// Bound is a lower bound on the node's plans that are below the cutoff.
	Bound float64
	Depth int
	// Bytes estimates the memory that the node holds while it is open.
	Bytes int
	Data  T
}

// Processor bounds a node and branches on it. Several cores may call it at once.
type Processor[T any] interface {
	// Process returns children that together hold all of the node's plans below the cutoff. There are
	// none if the node is pruned. It calls raise with each better bound on the node.
	//
	// If ctx has ended, an error leaves the node open. After any other it is not tried again, so the global bound
	// never rises above the node's.
	Process(ctx context.Context, n Node[T], raise func(bound float64)) (children []Node[T], err error)
}

// Options steer a tree.
type Options struct {
	Cores *parallel.Pool
	// While the open nodes hold more than Memory bytes, the tree goes depth first, which closes nodes sooner.
	Memory int
	// Cutoff is the cost from which plans are of no interest. It must never rise.
	Cutoff func() float64
	// Improved is called with each better global bound, one call at a time.
	Improved func(bound float64)
}

// Tree is a search in progress. Its methods are safe for concurrent use.
type Tree[T any] struct {
	options Options

	mu      sync.Mutex
	changed *sync.Cond
	// open is sorted by bound, and then by age, so that runs are repeatable. openBytes is the memory that it holds.
	open               []Node[T]
	openBytes          int
	active, unfinished []*Node[T]
	solved             int
	bound              float64
}

// New returns a tree whose open nodes hold all plans below the cutoff.
func New[T any](open []Node[T], options Options) *Tree[T] {
	t := &Tree[T]{options: options, bound: math.Inf(-1)}
	t.changed = sync.NewCond(&t.mu)
	for _, n := range open {
		t.add(n)
	}
	return t
}

func (t *Tree[T]) add(n Node[T]) {
	at := sort.Search(len(t.open), func(i int) bool { return t.open[i].Bound > n.Bound })
	t.open, t.openBytes = slices.Insert(t.open, at, n), t.openBytes+n.Bytes
}

// Run processes nodes on all cores, until none is open or ctx ends.
func (t *Tree[T]) Run(ctx context.Context, p Processor[T]) {
	t.RunWhile(ctx, p, func(int) bool { return true })
}

// RunWhile is Run, but starts no node once more returns false. A later call goes on from there. More is called with
// the tree locked.
func (t *Tree[T]) RunWhile(ctx context.Context, p Processor[T], more func(open int) bool) {
	t.locked(t.updateBound)
	parallel.Together(ctx, t.options.Cores.Size(), func(ctx context.Context, _ int) {
		defer context.AfterFunc(ctx, func() { t.locked(t.changed.Broadcast) })()
		for n := t.await(ctx, more); n != nil; n = t.await(ctx, more) {
			t.options.Cores.Occupy(func() { t.process(ctx, p, n) })
		}
	})
}

// Step processes one node on the caller's core, and reports whether one was open.
func (t *Tree[T]) Step(ctx context.Context, p Processor[T]) bool {
	var n *Node[T]
	t.locked(func() {
		t.updateBound()
		n = t.take(ctx)
	})
	if n != nil {
		t.process(ctx, p, n)
	}
	return n != nil
}

func (t *Tree[T]) process(ctx context.Context, p Processor[T], n *Node[T]) {
	children, err := p.Process(ctx, *n, func(bound float64) { t.raise(n, bound) })
	t.finish(n, children, err, ctx.Err() != nil)
}

// Remaining returns the nodes that hold all plans below the cutoff at this moment.
func (t *Tree[T]) Remaining() (left []Node[T]) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, n := range slices.Concat(t.active, t.unfinished) {
		left = append(left, *n)
	}
	return append(left, t.open...)
}

// Complete reports whether no node remains.
func (t *Tree[T]) Complete() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return len(t.open)+len(t.active)+len(t.unfinished) == 0
}

// LeastOpen returns the least bound of the nodes that wait for their turn, or +Inf.
func (t *Tree[T]) LeastOpen() float64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.leastOpen()
}

func (t *Tree[T]) leastOpen() float64 {
	if len(t.open) == 0 || t.goesDepthFirst() { // it would then not be taken next
		return math.Inf(1)
	}
	return t.open[0].Bound
}

func (t *Tree[T]) goesDepthFirst() bool { return t.openBytes > t.options.Memory }

// ShouldPause reports whether an active node with this bound had better go back among the open ones.
func (t *Tree[T]) ShouldPause(bound float64) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.isFarAhead(bound, len(t.active)-1)
}

// isFarAhead reports whether another node has a much lower bound, while so many cores are busy with others. That node
// holds the global bound down, so it should go first, and have a few spare cores to help it. Within a narrow gap the
// search is likely to end, and then the order does not matter.
func (t *Tree[T]) isFarAhead(bound float64, busy int) bool {
	const much, narrowGap, helpers = 0.25, 0.005, 3
	if t.goesDepthFirst() {
		return false
	}
	least := t.leastOpen()
	if t.options.Cores.Size()-busy <= helpers {
		for _, n := range t.active {
			least = min(least, n.Bound)
		}
	}
	return bound-least > max(much*(t.options.Cutoff()-least), narrowGap*least)
}

// Counts returns how many nodes are solved, and how many wait for their turn.
func (t *Tree[T]) Counts() (solved, open int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.solved, len(t.open)
}

func (t *Tree[T]) locked(work func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	work()
}

// await waits for an open node, and takes it. It returns nil when there will be no more.
func (t *Tree[T]) await(ctx context.Context, more func(open int) bool) *Node[T] {
	t.mu.Lock()
	defer t.mu.Unlock()
	for len(t.active) > 0 && ctx.Err() == nil && (len(t.open) == 0 || t.isFarAhead(t.open[0].Bound, len(t.active))) {
		t.changed.Wait()
	}
	if !more(len(t.open)) {
		return nil
	}
	return t.take(ctx)
}

// take makes the best or the deepest open node active, or returns nil. It needs the lock held.
func (t *Tree[T]) take(ctx context.Context) *Node[T] {
	if len(t.open) == 0 || ctx.Err() != nil {
		return nil
	}
	at := 0
	for i := 1; i < len(t.open) && t.goesDepthFirst(); i++ {
		if t.open[i].Depth > t.open[at].Depth {
			at = i
		}
	}
	n := t.open[at]
	t.open, t.openBytes = slices.Delete(t.open, at, at+1), t.openBytes-n.Bytes
	t.active = append(t.active, &n)
	return &n
}

func (t *Tree[T]) raise(n *Node[T], bound float64) {
	t.locked(func() {
		n.Bound = max(n.Bound, bound)
		t.updateBound()
		t.changed.Broadcast()
	})
}

// finish replaces an active node by its children, which inherit its bound.
func (t *Tree[T]) finish(n *Node[T], children []Node[T], err error, stopped bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.active = slices.DeleteFunc(t.active, func(other *Node[T]) bool { return other == n })
	switch {
	case err != nil && stopped:
		t.add(*n)
	case err != nil:
		t.unfinished = append(t.unfinished, n)
	default:
		t.solved++
		for _, child := range children {
			child.Bound = max(child.Bound, n.Bound)
			t.add(child)
		}
	}
	t.updateBound()
	t.changed.Broadcast()
}

// updateBound needs the lock held. The cutoff caps the bound, since no dearer plan was looked at.
func (t *Tree[T]) updateBound() {
	bound := t.options.Cutoff()
	if len(t.open) > 0 {
		bound = min(bound, t.open[0].Bound)
	}
	for _, n := range slices.Concat(t.active, t.unfinished) {
		bound = min(bound, n.Bound)
	}
	if bound > t.bound {
		t.bound = bound
		t.options.Improved(bound)
	}
}
