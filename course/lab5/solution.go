//go:build solution

package lab5

import (
	"math"

	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
)

// Bound returns a lower bound on the cost of every plan, from any duals. No route of type k has a
// reduced cost below least[k].
func Bound(p *problem.Problem, d pricing.Duals, least []float64) float64 {
	var duals, byType, worst float64
	for _, pi := range d.Customer {
		duals += pi
	}
	for k, t := range p.Types {
		mu, negative := d.Vehicle[k], min(0, least[k])
		duals += min(mu*float64(t.Min), mu*float64(t.Max))
		byType += float64(t.Max) * negative
		worst = min(worst, negative)
	}
	return duals + max(byType, float64(p.N)*worst)
}

// BestBound returns the best lower bound that the iterations of a run prove, or −Inf if they prove none.
func BestBound(p *problem.Problem, run []Iteration) float64 {
	best := math.Inf(-1)
	for _, it := range run {
		if it.Least != nil {
			best = max(best, Bound(p, it.Duals, it.Least))
		}
	}
	return best
}
