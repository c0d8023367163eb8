package bcp

import "github.com/fleetbound/fleetbound/internal/exact/labelling"

// rootPrices are the customers' dual prices in one case, and what its relaxation is worth at them.
type rootPrices struct {
	customer []float64
	value    float64
}

// notePrices passes on a root's duals, up to the first cut. Of several cases, the cheapest sets the prices.
func (s *solver) notePrices(duals *labelling.Duals, value float64) {
	t := s.tree
	if !s.uncut || t.Priced == nil || duals.Scale == 0 {
		return
	}
	t.locked(func() {
		cheapest := rootPrices{duals.Prices(s.problem()), value}
		t.prices[s.node.inCase] = cheapest
		for _, other := range t.prices {
			if other.customer != nil && other.value < cheapest.value {
				cheapest = other
			}
		}
		t.Priced(cheapest.customer)
	})
}
