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

func (t TreeLog) worth() (worth float64) {
	for c := range t {
		if own := t[c].worth(anyScale); c == 0 || own < worth {
			worth = own
		}
	}
	return worth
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
	kind  string
	proof *labelling.DualBound
	walks labelling.NGRelaxation
	// A narrowing was done under the cutoff, and to the arcs of these types.
	cutoff float64
	types  []int
}

func (t *NodeLog) add(e event, space labelling.RouteSet) {
	if t == nil {
		return
	}
	if network, labelled := space.(*labelling.NGGraph); labelled {
		e.walks = network.NGRelaxation()
	}
	if last := len(t.events) - 1; e.kind == certificate.Close && last >= 0 && t.events[last].kind == e.kind {
		t.events = t.events[:last]
	}
	t.events = append(t.events, e)
}

// Bounded notes a proof, from the given space, that has raised the node's bound.
func (t *NodeLog) Bounded(proof *labelling.DualBound, space labelling.RouteSet) {
	t.add(event{kind: certificate.Close, proof: proof}, space)
}

// CanFix reports whether a proof may rule out routes. Duals far larger than the cutoff leave too
// few of their 64 bits for the verifier to rule out the same. A cutoff far above the bound would
// leave too few for the later steps, which can have no finer a scale than a list.
func (t *NodeLog) CanFix(proof *labelling.DualBound, cutoff float64) bool {
	if t == nil {
		return true
	}
	const largest, widest = 1000, 100
	duals := proof.Feasible(false)
	return duals.Magnitude() <= largest*cutoff*duals.Scale && cutoff <= widest*proof.Value()
}

// Fixed notes that a proof has ruled out listed routes of a space, or else arcs of the given types.
func (t *NodeLog) Fixed(proof *labelling.DualBound, space labelling.RouteSet, cutoff float64, types []int) {
	t.add(event{kind: certificate.Narrow, proof: proof, cutoff: cutoff, types: types}, space)
}

// Enumerated notes that a proof has enumerated the routes of a space.
func (t *NodeLog) Enumerated(proof *labelling.DualBound, space labelling.RouteSet, cutoff float64) {
	t.add(event{kind: certificate.List, proof: proof, cutoff: cutoff}, space)
}

// Impossible notes that the node is a case with no plan, by quickbound.Impossible.
func (t *NodeLog) Impossible() {
	if t != nil {
		t.impossible = true
	}
}

// Branch ends the trail, given the first child's decision, and returns those of the two children.
func (t *NodeLog) Branch(first *master.Row) (down, up *NodeLog) {
	if t == nil {
		return nil, nil
	}
	t.children, t.row, t.at = &[2]NodeLog{}, describe(first), int(first.Upper)
	return &t.children[0], &t.children[1]
}

// worth is the greatest bound that the trail can certify. Steps on listed routes can have no finer a
// scale than the one that listed them.
func (t *NodeLog) worth(finest int) (worth float64) {
	if t.impossible {
		return math.Inf(1)
	}
	most := math.Inf(1)
	for _, e := range t.events {
		switch step := e.inIntegers(finest); e.kind {
		case certificate.Close:
			worth = max(worth, min(most, step.worth))
		case certificate.List:
			finest = step.Scale
			fallthrough
		default:
			most = min(most, e.cutoff-min(belowCutoff*e.cutoff, 2*step.lost))
		}
	}
	if t.children != nil {
		worth = max(worth, min(most, t.children[0].worth(finest), t.children[1].worth(finest)))
	}
	return worth
}

// write gives the steps that show a bound, which is at most the trail's worth. It stops at the first
// that does, so a run that was cut short leaves out most of what it did.
func (t *NodeLog) write(w *writer, bound float64, finest int) {
	if t.impossible {
		w.impossible()
		return
	}
	for _, e := range t.events {
		switch step := e.inIntegers(finest); {
		case e.kind == certificate.List:
			finest = step.Scale
			fallthrough
		case e.kind == certificate.Narrow:
			w.line(step.Step)
		case step.worth >= bound:
			if step.Scale == noCosts && !math.IsInf(bound, 1) {
				// A first phase needs no costs, but the verifier must see which moves are too dear for any plan.
				_, exponent := math.Frexp(bound)
				step.Scale = min(dearBits-exponent, finest)
			}
			w.line(step.Step)
			return
		}
	}
	w.line(certificate.Step{Kind: certificate.Branch, Row: &t.row, At: t.at})
	t.children[0].write(w, bound, finest)
	t.children[1].write(w, bound, finest)
}
