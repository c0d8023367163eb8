package labelling

import (
	"testing"

	"github.com/fleetbound/fleetbound/internal/parallel"
)

// The workspaces run out at each stage of estimating completions and of labelling in turn.
func TestHeuristicPricingGivesUpCleanlyInAnyWorkspace(t *testing.T) {
	eachTrial(t, 12, func(tr *trial) {
		careful := exact
		careful.Effort = Heuristic2
		least := tr.graph(8).Price(tr.Context(), tr.duals, exact).Least
		for labels := range 150 {
			n, err := NewNGGraph(tr.Context(), tr.problem, parallel.New(1), 8, labels*labelBytes)
			if err != nil {
				tr.Fatal(err)
			}
			if found := n.Price(tr.Context(), tr.duals, careful); found.DualBound != nil || found.Least < least-tr.slack {
				tr.Fatalf("with room for %d labels: the proof %v, and %v below the least %v", labels, found.DualBound, found.Least, least)
			}
		}
	})
}
