package bcp

import "github.com/fleetbound/fleetbound/internal/exact/labelling"

// rootPrices are the customers' dual prices in one case, and what its relaxation is worth at them.
type rootPrices struct {
	customer []float64
	value    float64
}

// notePrices reports a root's duals to Config.Priced, until its first cut. Of several roots, the cheapest counts.
func (s *nodeSolver) notePrices(duals *labelling.Duals, value float64) {
	pr := s.proof
	if !s.node.givesPrices || pr.Priced == nil || duals.Scale == 0 {
		return
	}
	pr.locked(func() {
		cheapest := rootPrices{duals.Prices(s.problem()), value}
		pr.rootPrices[s.node.inCase] = cheapest
		for _, other := range pr.rootPrices {
			if other.customer != nil && other.value < cheapest.value {
				cheapest = other
			}
		}
		pr.Priced(cheapest.customer)
	})
}
