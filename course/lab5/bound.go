//go:build !solution

//nolint:revive // The parameters are unused until the functions are written.
package lab5

import (
	"math"

	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
)

// Bound returns a lower bound on the cost of every plan, from any duals. No route of type k has a
// reduced cost below least[k].
func Bound(p *problem.Problem, d pricing.Duals, least []float64) float64 {
	// π is d.Customer and μ is d.Vehicle. A plan has p.Types[k].Min to p.Types[k].Max routes of type k.
	return math.NaN()
}

// BestBound returns the best lower bound that the iterations of a run prove, or −Inf if they prove none.
func BestBound(p *problem.Problem, run []Iteration) float64 {
	return math.NaN()
}
