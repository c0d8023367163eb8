package prooflog

import (
	"cmp"
	"math"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

// provedBounds has for each node the greatest bound that its subtree can certify.
func (l *Log) provedBounds() []float64 {
	proved := make([]float64, len(l.nodes)+1)
	// Children come after their parents. The second pass is for the nodes that another tree bounds too.
	for range 2 {
		for number := len(l.nodes); number > 0; number-- {
			proved[number] = l.node(number).provedBound(proved)
		}
	}
	return proved
}

func (n *NodeLog) provedBound(byNode []float64) (proved float64) {
	if n.NoPlan {
		return math.Inf(1)
	}
	most := math.Inf(1)
	for _, s := range n.Steps {
		if s.Kind == certificate.Close {
			proved = max(proved, min(most, infinite(s.Bound)))
		} else {
			most = min(most, infinite(s.Bound))
		}
	}
	if n.Down != 0 {
		proved = max(proved, min(most, byNode[n.Down], byNode[n.Down+1]))
	}
	if proved = max(proved, byNode[n.Other]); n.Ceiling > 0 && proved >= n.Ceiling {
		return math.Inf(1)
	}
	return proved
}

// write gives the steps that prove a bound, which is at most the node's proved one. It stops at the first step that
// reaches it, so a run that was cut short leaves out most of what it did.
func (n *NodeLog) write(w *writer, bound float64, proved []float64) {
	if n.NoPlan {
		w.impossible()
		return
	}
	if n.Ceiling > 0 && bound > n.Ceiling {
		w.step(certificate.Step{Kind: certificate.Ceiling})
		bound = n.Ceiling
	}
	if other := n.log.node(n.Other); other != nil && proved[n.Other] >= bound {
		other.write(w, bound, proved)
		return
	}
	if n.Addresses != nil {
		w.step(certificate.Step{Kind: certificate.Order, Addresses: n.Addresses})
	}
	for _, s := range n.Steps {
		switch {
		case s.Kind != certificate.Close:
			w.lines = append(w.lines, s.packed)
		case infinite(s.Bound) < bound:
		case s.PhaseOne && !math.IsInf(bound, 1):
			// Phase one needs no costs, but the verifier must see which moves cost too much for any plan.
			scaled, err := w.unpack(s.packed)
			_, exponent := math.Frexp(bound)
			scaled.Scale, w.fault = min(phaseOneBits-exponent, s.Finest), cmp.Or(w.fault, err)
			w.step(scaled)
			return
		default:
			w.lines = append(w.lines, s.packed)
			return
		}
	}
	w.step(certificate.Step{Kind: certificate.Branch, Row: n.Row, At: n.At})
	n.log.node(n.Down).write(w, bound, proved)
	n.log.node(n.Down+1).write(w, bound, proved)
}
