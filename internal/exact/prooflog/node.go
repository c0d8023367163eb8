// Package prooflog records how a run proved its bound, and writes that as a certificate for package certify. Its
// methods do nothing on a nil receiver, so a run without a certificate passes nil.
//
// log.go picks the best of the run's bounds, and node.go records the branch-and-bound tree. integers.go and
// lagrangian.go round duals to the integers that the verifier takes. docs/certificates.md has the format.
package prooflog

import (
	"math"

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
type TreeLog []NodeLog

// Root returns the log of a case's root.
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
		w.step(certificate.Step{Kind: certificate.Cases})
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
	// addresses, at a root, are those at which the routes were put in order.
	addresses [][]int
	// ceiling, unless it is 0, is at least what the node's fleet can cost. A bound that reaches it leaves no plan.
	ceiling float64
	// other, if not nil, is another tree's record of a node with the same decisions.
	other *NodeLog
	// If the node branched, the first child has row ≤ at, and the second has row ≥ at + 1.
	children *[2]NodeLog
	row      certificate.Row
	at       int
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

// add appends an event. Of two bounds in a row, only the later is kept.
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
func (n *NodeLog) Impossible() {
	if n != nil {
		n.impossible = true
	}
}

// ByAddress records that the routes below a root visit these addresses in no needless way.
func (n *NodeLog) ByAddress(addresses [][]int) {
	if n != nil {
		n.addresses = addresses
	}
}

// Capped records the most that a plan can cost under the node's limits on the fleet.
func (n *NodeLog) Capped(ceiling float64) {
	if n != nil {
		n.ceiling = ceiling
	}
}

// AlsoBoundedBy records that another tree works on a node with the same decisions. Either may prove the bound.
func (n *NodeLog) AlsoBoundedBy(other *NodeLog) {
	if n != nil {
		n.other = other
	}
}

// Branch records a branching, given the first child's row, and returns the logs of the two children.
func (n *NodeLog) Branch(first *master.Row) (down, up *NodeLog) {
	if n == nil {
		return nil, nil
	}
	n.children, n.row, n.at = &[2]NodeLog{}, encodeRow(first), int(first.Upper)
	return &n.children[0], &n.children[1]
}

// provedBound is the greatest bound that the node's subtree can certify. finest limits the scale, since no step after
// an enumeration may have a finer one than that had.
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
	if n.other != nil {
		proved = max(proved, n.other.provedBound(anyScale))
	}
	if n.ceiling > 0 && proved >= n.ceiling {
		return math.Inf(1)
	}
	return proved
}

// write gives the steps that prove a bound, which is at most provedBound. It stops at the first step that reaches it,
// so a run that was cut short leaves out most of what it did.
func (n *NodeLog) write(w *writer, bound float64, finest int) {
	if n.impossible {
		w.impossible()
		return
	}
	if n.ceiling > 0 && bound > n.ceiling {
		w.step(certificate.Step{Kind: certificate.Ceiling})
		bound = n.ceiling
	}
	if n.other != nil && n.other.provedBound(anyScale) >= bound {
		n.other.write(w, bound, anyScale)
		return
	}
	if n.addresses != nil {
		w.step(certificate.Step{Kind: certificate.Order, Addresses: n.addresses})
	}
	for _, e := range n.events {
		switch step := e.inIntegers(finest); {
		case e.kind == certificate.List:
			finest = step.Scale
			fallthrough
		case e.kind == certificate.Narrow:
			w.step(step.Step)
		case step.proved >= bound:
			if step.Kind == certificate.Close && step.Scale == noCosts && !math.IsInf(bound, 1) {
				// Phase one needs no costs, but the verifier must see which moves cost too much for any plan.
				_, exponent := math.Frexp(bound)
				step.Scale = min(phaseOneBits-exponent, finest)
			}
			w.step(step.Step)
			return
		}
	}
	w.step(certificate.Step{Kind: certificate.Branch, Row: &n.row, At: n.at})
	n.children[0].write(w, bound, finest)
	n.children[1].write(w, bound, finest)
}
