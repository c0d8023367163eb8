// Package trace records each step of a small proof, and shows them for study. It only watches: a
// traced run takes the same steps as any other. All methods of a nil *Recorder or *Node do nothing.
// trace.go records, and the other files turn the record into HTML.
package trace

import (
	"context"
	"fmt"
	"sync"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/rmp"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

const (
	// mostCustomers keeps a round's tables to about a screen.
	mostCustomers = 30
	// Past so many steps and nodes, the rest are only counted.
	mostSteps, mostNodes = 300, 200
)

// Recorder holds the trace of one run.
type Recorder struct {
	instance *vrp.Instance

	mu    sync.Mutex
	roots []*Node
	// steps, rounds and nodes count all that happened, recorded or not.
	steps, rounds, nodes int
}

// New refuses an instance that is too large to follow step by step.
func New(instance *vrp.Instance) (*Recorder, error) {
	if n := len(instance.Customers); n > mostCustomers {
		return nil, fmt.Errorf("--trace is for instances of up to %d customers, and this has %d", mostCustomers, n)
	}
	return &Recorder{instance: instance}, nil
}

// Supports reports whether a method has steps to record.
func Supports(method string) bool { return method == "auto" || method == "root" }

type contextKey struct{}

// With returns a context in which a proof is recorded.
func With(ctx context.Context, recorder *Recorder) context.Context {
	return context.WithValue(ctx, contextKey{}, recorder)
}

// From returns the context's recorder, or nil.
func From(ctx context.Context) *Recorder {
	recorder, _ := ctx.Value(contextKey{}).(*Recorder)
	return recorder
}

// Node is a node of the tree, with what was done there. One goroutine at a time may use it.
type Node struct {
	recorder *Recorder
	problem  *problem.Problem
	number   int
	// A root has a scope, which says what plans it stands for; any other node has a decision.
	scope    string
	decision *master.Row
	steps    []step
	// skipped counts the steps past mostSteps.
	skipped  int
	bound    float64
	ending   string
	children []*Node
}

// step is a round of column generation, a round of cuts or a remark.
type step struct {
	round  *rmp.Round
	number int
	// cuts are violated by solution.
	cuts     []*master.Row
	solution []master.ColumnValue
	remark   string
}

// Root starts a tree for a problem, of which a bound is known already.
func (r *Recorder) Root(p *problem.Problem, scope string, bound float64) *Node {
	if r == nil {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.nodes++
	root := &Node{recorder: r, problem: p, number: r.nodes, scope: scope, bound: bound}
	r.roots = append(r.roots, root)
	return root
}

// Child starts the part of a node that obeys a decision.
func (n *Node) Child(decision *master.Row) *Node {
	if n == nil {
		return nil
	}
	r := n.recorder
	r.mu.Lock()
	defer r.mu.Unlock()
	r.nodes++
	child := &Node{recorder: r, problem: n.problem, number: r.nodes, decision: decision, bound: n.bound}
	if r.nodes <= mostNodes {
		n.children = append(n.children, child)
	}
	return child
}

func (n *Node) add(s step) {
	r := n.recorder
	r.mu.Lock()
	defer r.mu.Unlock()
	if s.round != nil {
		r.rounds++
		s.number = r.rounds
	}
	if r.steps++; r.steps > mostSteps {
		n.skipped++
	} else {
		n.steps = append(n.steps, s)
	}
}

// Watcher returns what records the node's rounds of column generation, or nil. A node's bound says
// nothing of the plans from the cutoff on, so no more than the cutoff is shown.
func (n *Node) Watcher(cutoff func() float64) func(rmp.Round) {
	if n == nil {
		return nil
	}
	return func(round rmp.Round) {
		round.Bound = min(round.Bound, cutoff())
		n.bound = max(n.bound, round.Bound)
		n.add(step{round: &round})
	}
}

// Cut records cuts, and the solution that they were found against.
func (n *Node) Cut(cuts []*master.Row, solution []master.ColumnValue) {
	if n != nil && len(cuts) > 0 {
		n.add(step{cuts: cuts, solution: solution})
	}
}

// Remark records any other step, as a sentence.
func (n *Node) Remark(format string, args ...any) {
	if n != nil {
		n.add(step{remark: fmt.Sprintf(format, args...)})
	}
}

// End says what became of the node. One that never ends was still open when the run stopped.
func (n *Node) End(ending string) {
	if n != nil {
		n.ending = ending
	}
}
