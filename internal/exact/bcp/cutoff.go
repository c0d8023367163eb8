package bcp

import (
	"math"

	"github.com/fleetbound/fleetbound/internal/bounds"
	"github.com/fleetbound/fleetbound/problem"
)

// cutoff is the cost from which plans are of no interest. It never rises, so whatever was
// ruled out under an earlier cutoff stays ruled out.
func (t *Tree) cutoff() float64 {
	best := t.Best.Cost()
	if math.IsInf(best, 1) {
		return t.resumedCutoff
	}
	// The gap is taken a little short, so that rounding cannot push the result's past it, nor a certificate's.
	cutoff := best * (1 - max(bounds.Tolerance(best), min(t.Gap, 1)-bounds.CoarsestTolerance))
	if t.wholeCosts {
		cutoff = min(cutoff, math.Ceil(cutoff)-1+min(best*bounds.CoarsestTolerance, 0.5))
	}
	return min(cutoff, t.resumedCutoff)
}

// rounded lifts a bound to the next cost that a plan can have.
func (t *Tree) rounded(bound float64) float64 {
	if t.wholeCosts {
		return math.Ceil(bound)
	}
	return bound
}

// reference is a positive cost of about the optimum's size.
func (t *Tree) reference(bound float64) float64 {
	if best := t.Best.Cost(); best > 0 && !math.IsInf(best, 1) {
		return best
	}
	p, dearest := t.problem, 0.0
	for k := range p.Types {
		for i := 1; i <= p.N; i++ {
			dearest = max(dearest, p.RouteCost(problem.Route{Type: k, Stops: []int{i}}))
		}
	}
	if reference := max(bound, dearest); reference > 0 {
		return reference
	}
	return 1
}
