// Package prooflog records how a run proved its bound, and writes that as a certificate for package certify. Its
// methods do nothing on a nil receiver, so a run without a certificate passes nil.
//
// node.go records the branch-and-bound tree, and store.go puts its steps on the disk as they come. integers.go and
// lagrangian.go round duals to the integers that the verifier takes. When the run ends, log.go picks the best of its
// bounds, and subtree.go the steps that it needs. record.go lets a later run go on. docs/certificates.md has the format.
package prooflog

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/internal/exact/edgelp"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// belowCutoff is the greatest fraction by which a claim stays below a cutoff that was used for fixing or enumeration.
// That lets the verifier, despite its rounding, rule out each route that the solver did. With whole costs, the cutoff
// is 5×10⁻⁸ above the next lower cost.
const belowCutoff = 4e-8

// TreeLog is the record of one branch-and-bound tree. It has a root for each of the problem's cases.
type TreeLog []*NodeLog

// Root returns the log of a case's root.
func (t TreeLog) Root(inCase int) *NodeLog {
	if t == nil {
		return nil
	}
	return t[inCase]
}

// Node returns the log that has a Number.
func (t TreeLog) Node(number int) *NodeLog {
	if t == nil {
		return nil
	}
	log := t[0].log
	log.mu.Lock()
	defer log.mu.Unlock()
	return log.node(number)
}

// NodeLog is what was done at one node, in order. The log's lock guards it.
type NodeLog struct {
	log    *Log
	number int
	nodeRecord
	// pending is the latest bound, until it becomes a step. Most bounds are soon replaced by a better one.
	pending *event
}

type nodeRecord struct {
	Steps []step `json:"steps,omitempty"`
	// Finest limits the scale, since no step after an enumeration may have a finer one than that had.
	Finest int `json:"finest"`
	// NoPlan says that the node is a case with no plan, for a simple reason.
	NoPlan bool `json:"no_plan,omitempty"`
	// Addresses, at a root, are those at which the routes were put in order.
	Addresses [][]int `json:"addresses,omitempty"`
	// Ceiling, unless it is 0, is at least what the node's fleet can cost. A bound that reaches it leaves no plan.
	Ceiling float64 `json:"ceiling,omitempty"`
	// Other, unless it is 0, is another tree's node with the same decisions.
	Other int `json:"other,omitempty"`
	// If the node branched, the node Down has Row ≤ At, and the next one has Row ≥ At + 1.
	Down int              `json:"down,omitempty"`
	Row  *certificate.Row `json:"row,omitempty"`
	At   int              `json:"at,omitempty"`
}

// step is what stays in memory of an event.
type step struct {
	packed
	Kind string `json:"kind"`
	// Bound is what a step that closes proves. For fixing and enumeration it is the most that can be proved after them.
	Bound float64 `json:"bound"`
	// PhaseOne says that the step's scale has yet to be chosen, up to Finest.
	PhaseOne bool `json:"phase_one,omitempty"`
	Finest   int  `json:"finest,omitempty"`
}

func (s step) isList() bool { return s.Kind == certificate.List }

// JSON lacks +Inf, so the largest number stands for it.
func finite(bound float64) float64 { return min(bound, math.MaxFloat64) }

func infinite(bound float64) float64 {
	if bound == math.MaxFloat64 {
		return math.Inf(1)
	}
	return bound
}

// event is a use of duals: to bound the node, to fix arcs or routes, or to enumerate. kind is the certificate's step.
type event struct {
	kind       string
	dual       *labelling.DualBound
	relaxation labelling.NGRelaxation
	// edges stands in for dual where the edge model gave the bound.
	edges *edgelp.DualBound
	// Fixing and enumeration have a cutoff. Arc fixing also lists the types that lost arcs.
	cutoff float64
	types  []int
}

// Number identifies the node in a Record. It is 0 for nil.
func (n *NodeLog) Number() int {
	if n == nil {
		return 0
	}
	return n.number
}

// change does nothing on a nil receiver.
func (n *NodeLog) change(work func()) {
	if n != nil {
		n.log.mu.Lock()
		defer n.log.mu.Unlock()
		work()
	}
}

func (n *NodeLog) add(e event, routes labelling.RouteSet) {
	// mostPending is more than the nodes that are solved at once.
	const mostPending = 64
	n.change(func() {
		if graph, labelled := routes.(*labelling.NGGraph); labelled {
			e.relaxation = graph.NGRelaxation()
		}
		if e.kind != certificate.Close {
			n.flush()
			n.store(&e)
			return
		}
		if n.pending == nil {
			n.log.pending = append(n.log.pending, n)
		}
		n.pending = &e
		n.log.flush(mostPending)
	})
}

func (n *NodeLog) flush() {
	if n.pending != nil {
		n.store(n.pending)
		n.pending = nil
	}
}

// store turns an event into a step. Of two bounds in a row, only the later is kept.
func (n *NodeLog) store(e *event) {
	whole, store := e.inIntegers(n.Finest), &n.log.store
	s := step{packed: store.keep(store.pack(whole.Step, whole.Version())), Kind: e.kind, Bound: finite(whole.proved)}
	if e.kind != certificate.Close {
		s.Bound = finite(e.cutoff - min(belowCutoff*e.cutoff, 2*whole.lost))
	} else if last := len(n.Steps) - 1; last >= 0 && n.Steps[last].Kind == e.kind {
		n.Steps = n.Steps[:last]
	}
	if whole.Kind == certificate.Close && whole.Scale == noCosts {
		s.PhaseOne, s.Finest = true, n.Finest
	} else if s.isList() {
		n.Finest = whole.Scale
	}
	n.Steps = append(n.Steps, s)
}

// Bounded records a dual bound, from pricing these routes, that has raised the node's bound.
func (n *NodeLog) Bounded(dual *labelling.DualBound, routes labelling.RouteSet) {
	n.add(event{kind: certificate.Close, dual: dual}, routes)
}

// CanFix reports whether the verifier could repeat fixing or enumeration under these duals. If they are far larger
// than the cutoff, too few of their 64 bits are left to rule out the same routes. If the cutoff is far above the
// bound, too few are left for the later steps, whose scale can be no finer than that of the enumeration.
func (n *NodeLog) CanFix(dual *labelling.DualBound, cutoff float64) bool {
	if n == nil {
		return true
	}
	const largest, widest = 1000, 100
	duals := dual.Feasible(false)
	return duals.Magnitude() <= largest*cutoff*duals.Scale && cutoff <= widest*dual.Value()
}

// Fixed records fixing by reduced cost: of enumerated routes, or else of the arcs of the given types.
func (n *NodeLog) Fixed(dual *labelling.DualBound, routes labelling.RouteSet, cutoff float64, types []int) {
	n.add(event{kind: certificate.Narrow, dual: dual, cutoff: cutoff, types: types}, routes)
}

// Enumerated records that the routes were enumerated under these duals.
func (n *NodeLog) Enumerated(dual *labelling.DualBound, routes labelling.RouteSet, cutoff float64) {
	n.add(event{kind: certificate.List, dual: dual, cutoff: cutoff}, routes)
}

// Impossible records that combinatorial.Impossible has found the node's case to have no plan.
func (n *NodeLog) Impossible() { n.change(func() { n.NoPlan = true }) }

// ByAddress records that the routes below a root visit these addresses in no needless way.
func (n *NodeLog) ByAddress(addresses [][]int) {
	n.change(func() { n.Addresses = slices.Clone(addresses) })
}

// Capped records the most that a plan can cost under the node's limits on the fleet.
func (n *NodeLog) Capped(ceiling float64) { n.change(func() { n.Ceiling = ceiling }) }

// AlsoBoundedBy records that another tree works on a node with the same decisions. Either may prove the bound.
func (n *NodeLog) AlsoBoundedBy(other *NodeLog) { n.change(func() { n.Other = other.Number() }) }

// Branch records a branching, given the first child's row, and returns the logs of the two children.
func (n *NodeLog) Branch(first *master.Row) (down, up *NodeLog) {
	n.change(func() {
		down, up = n.log.newNode(), n.log.newNode()
		down.Finest, up.Finest = n.Finest, n.Finest
		n.Down, n.Row, n.At = down.number, new(encodeRow(first)), int(first.Upper)
	})
	return down, up
}
