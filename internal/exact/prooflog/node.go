// Package prooflog records a proof while it runs, and writes it as a certificate. Its methods do
// nothing on a nil receiver, which is how a run with no certificate goes.
package prooflog

import (
	"math"

	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// belowCutoff is the most, as a fraction, that a claim stays below the cutoff of a narrowing, so that the verifier,
// for all its rounding, rules out each route that the solver did. The cutoff of whole costs is 5×10⁻⁸ above the next cost down.
const belowCutoff = 4e-8

// TreeLog is the record of one branch-cut-and-price. It has a root for each of the problem's cases.
type TreeLog []NodeLog

// Root returns the trail of a case.
func (t TreeLog) Root(inCase int) *NodeLog {
	if t == nil {
		return nil
	}
	return &t[inCase]
}

func (t TreeLog) provedBound() (proved float64) {
	for c := range t {
		if own := t[c].provedBound(anyScale); c == 0 || own < proved {
			proved = own
		}
	}
	return proved
}

func (t TreeLog) write(w *writer, bound float64) {
	if len(t) > 1 {
		w.line(certificate.Step{Kind: certificate.Cases})
	}
	for c := range t {
		t[c].write(w, bound, anyScale)
	}
}

// NodeLog is what was done at one node, in order. Only the core that solves the node may use it.
type NodeLog struct {
	events []event
	// impossible says that the node is a case with no plan, for a simple reason.
	impossible bool
	// The children, if not nil, have the row at most at, and above it.
	children *[2]NodeLog
	row      certificate.Row
	at       int
}

// event is a use of duals: to close the node, to narrow its routes or to list them.
type event struct {
	kind       string
	dual       *labelling.DualBound
	relaxation labelling.NGRelaxation
	// A narrowing was done under the cutoff, and to the arcs of these types.
	cutoff float64
	types  []int
}

func (n *NodeLog) add(e event, routes labelling.RouteSet) {
	if n == nil {
		return
	}
	if graph, labelled := routes.(*labelling.NGGraph); labelled {
		e.relaxation = graph.NGRelaxation()
	}
	if last := len(n.events) - 1; e.kind == certificate.Close && last >= 0 && n.events[last].kind == e.kind {
		n.events = n.events[:last]
	}
	n.events = append(n.events, e)
}

// Bounded notes a proof, from the given space, that has raised the node's bound.
func (n *NodeLog) Bounded(dual *labelling.DualBound, routes labelling.RouteSet) {
	n.add(event{kind: certificate.Close, dual: dual}, routes)
}

// CanFix reports whether a proof may rule out routes. Duals far larger than the cutoff leave too
// few of their 64 bits for the verifier to rule out the same. A cutoff far above the bound would
// leave too few for the later steps, which can have no finer a scale than a list.
func (n *NodeLog) CanFix(dual *labelling.DualBound, cutoff float64) bool {
	if n == nil {
		return true
	}
	const largest, widest = 1000, 100
	duals := dual.Feasible(false)
	return duals.Magnitude() <= largest*cutoff*duals.Scale && cutoff <= widest*dual.Value()
}

// Fixed notes that a proof has ruled out listed routes of a space, or else arcs of the given types.
func (n *NodeLog) Fixed(dual *labelling.DualBound, routes labelling.RouteSet, cutoff float64, types []int) {
	n.add(event{kind: certificate.Narrow, dual: dual, cutoff: cutoff, types: types}, routes)
}

// Enumerated notes that a proof has enumerated the routes of a space.
func (n *NodeLog) Enumerated(dual *labelling.DualBound, routes labelling.RouteSet, cutoff float64) {
	n.add(event{kind: certificate.List, dual: dual, cutoff: cutoff}, routes)
}

// Impossible notes that the node is a case with no plan, by quickbound.Impossible.
func (n *NodeLog) Impossible() {
	if n != nil {
		n.impossible = true
	}
}

// Branch ends the trail, given the first child's decision, and returns those of the two children.
func (n *NodeLog) Branch(first *master.Row) (down, up *NodeLog) {
	if n == nil {
		return nil, nil
	}
	n.children, n.row, n.at = &[2]NodeLog{}, encodeRow(first), int(first.Upper)
	return &n.children[0], &n.children[1]
}

// provedBound is the greatest bound that the trail can certify. Steps on listed routes can have no finer a
// scale than the one that listed them.
func (n *NodeLog) provedBound(finest int) (proved float64) {
	if n.impossible {
		return math.Inf(1)
	}
	most := math.Inf(1)
	for _, e := range n.events {
		switch step := e.inIntegers(finest); e.kind {
		case certificate.Close:
			proved = max(proved, min(most, step.proved))
		case certificate.List:
			finest = step.Scale
			fallthrough
		default:
			most = min(most, e.cutoff-min(belowCutoff*e.cutoff, 2*step.lost))
		}
	}
	if n.children != nil {
		proved = max(proved, min(most, n.children[0].provedBound(finest), n.children[1].provedBound(finest)))
	}
	return proved
}

// write gives the steps that show a bound, which is at most the trail's worth. It stops at the first
// that does, so a run that was cut short leaves out most of what it did.
func (n *NodeLog) write(w *writer, bound float64, finest int) {
	if n.impossible {
		w.impossible()
		return
	}
	for _, e := range n.events {
		switch step := e.inIntegers(finest); {
		case e.kind == certificate.List:
			finest = step.Scale
			fallthrough
		case e.kind == certificate.Narrow:
			w.line(step.Step)
		case step.proved >= bound:
			if step.Scale == noCosts && !math.IsInf(bound, 1) {
				// A first phase needs no costs, but the verifier must see which moves are too dear for any plan.
				_, exponent := math.Frexp(bound)
				step.Scale = min(phaseOneBits-exponent, finest)
			}
			w.line(step.Step)
			return
		}
	}
	w.line(certificate.Step{Kind: certificate.Branch, Row: &n.row, At: n.at})
	n.children[0].write(w, bound, finest)
	n.children[1].write(w, bound, finest)
}
