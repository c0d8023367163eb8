package prooflog

import (
	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/internal/exact/edgelp"
)

// BoundedByEdges records a dual bound of the edge model that has raised the node's bound.
func (n *NodeLog) BoundedByEdges(dual *edgelp.DualBound) {
	n.add(event{kind: certificate.Close, edges: dual}, nil)
}

// edgeStep needs no rounding, since the edge model's bound is summed in integers.
func edgeStep(dual *edgelp.DualBound) integerStep {
	step := certificate.Step{Kind: certificate.Edges, Scale: dual.Scale, Duals: dual.Customer[1:]}
	for _, prices := range dual.Conservation {
		step.Conservation = append(step.Conservation, prices[1:])
	}
	for r, row := range dual.Rows {
		stated := row.Stated
		if row.Master != nil {
			stated = encodeRow(row.Master)
		}
		stated.Dual = dual.Duals[r]
		step.Rows = append(step.Rows, stated)
	}
	return integerStep{Step: step, proved: dual.Value}
}
