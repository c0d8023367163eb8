package bcp

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/branchcut"
	"github.com/fleetbound/fleetbound/internal/exact/edgelp"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/rmp"
)

// takeOver repeats branch-and-cut's branches on the fleet below a node that has not been solved, and returns the leaves.
// The dual is the nearest ancestor's.
func (pr *Proof) takeOver(n *node, fleet *branchcut.FleetNode, dual *edgelp.DualBound) (leaves []*node) {
	if fleet.Dual != nil {
		dual, n.bound = fleet.Dual, max(n.bound, fleet.Dual.Value)
		n.log.BoundedByEdges(dual)
	}
	if fleet.Children == nil {
		n.edges = fleet
		n.log.AlsoBoundedBy(fleet.Log)
		if n.bound < pr.cutoff() {
			pr.startFromEdges(n, dual)
		}
		return []*node{n}
	}
	down, up := n.child(append(slices.Clip(n.decisions), fleet.Decisions[0])...), n.child(append(slices.Clip(n.decisions), fleet.Decisions[1])...)
	down.log, up.log = n.log.Branch(fleet.Decisions[0])
	return append(pr.takeOver(down, fleet.Children[0], dual), pr.takeOver(up, fleet.Children[1], dual)...)
}

// startFromEdges gives a node the edge model's tight cuts, and its duals as the stability centre. A route is a sum of
// edges, so next to none has a negative reduced cost at those duals, and cycles are paid for from the first round.
func (pr *Proof) startFromEdges(n *node, dual *edgelp.DualBound) {
	customer, prices := make([]float64, len(dual.Customer)), map[*master.Row]float64{}
	for i, price := range dual.Customer {
		customer[i] = math.Ldexp(float64(price), -dual.Scale)
	}
	for r, row := range dual.Rows {
		if row.Master == nil {
			continue
		}
		if row.Cut {
			n.decisions = append(slices.Clip(n.decisions), row.Master)
		}
		if at := slices.IndexFunc(n.decisions, row.Master.Equal); at >= 0 {
			prices[n.decisions[at]] = math.Ldexp(float64(dual.Duals[r]), -dual.Scale)
		}
	}
	if n.givesPrices = false; pr.uses(Smoothing) {
		n.smoother = rmp.NewSmoother(pr.problem, nil)
		n.smoother.Recentre(customer, prices, dual.Value)
	}
}

// takeEdgeBound raises an active node's bound to the one that branch-and-cut has by now on its plans, and reports
// whether that is higher. Branch-and-cut is far quicker to show that a fleet is too small.
func (pr *Proof) takeEdgeBound(n *node, raise func(float64)) bool {
	if n.edges == nil {
		return false
	}
	bound := n.edges.Bound()
	if bound <= n.bound {
		return false
	}
	pr.locked(func() { n.bound = bound })
	raise(bound)
	return true
}
