// Package bounds says how close a lower bound must come to a plan, and when it may be rounded up.
// The packages below it hold the bounds that need no LP.
package bounds

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// CoarsestTolerance is a twentieth of the gap that the status "optimal" allows.
	CoarsestTolerance = 5e-8
	// finestTolerance is about as close as the duals of a double-precision LP can bound a cost.
	finestTolerance = 1e-10
	// Unprinted is a tenth of the last digit that costs are printed with.
	Unprinted = 1e-3
)

// Tolerance is the fraction of a plan's cost by which a proof may leave a better plan unseen. It is
// too small to show in print, for costs up to about 10⁸.
func Tolerance(cost float64) float64 {
	return max(finestTolerance, min(Unprinted/cost, CoarsestTolerance))
}

// Cutoff is the cost from which plans are of no interest: a little below the best plan's, or +Inf if that is. The
// gap is the fraction of that cost that need not be proved. The cutoff never rises, so whatever was ruled out
// under an earlier one stays ruled out.
func Cutoff(best, gap float64, wholeCosts bool) float64 {
	if math.IsInf(best, 1) {
		return best
	}
	// The user's gap is reduced by a tolerance, so that rounding cannot push the result's gap past it.
	cutoff := best * (1 - max(Tolerance(best), min(gap, 1)-CoarsestTolerance))
	if wholeCosts {
		// A better plan costs at least 1 less, so the cutoff can fall to just above that cost.
		cutoff = min(cutoff, math.Ceil(cutoff)-1+min(best*CoarsestTolerance, 0.5))
	}
	return cutoff
}

// IsWide reports whether a bound is so far below the cutoff that the proof will not end soon.
func IsWide(bound, cutoff float64) bool {
	const wideGap = 0.01
	return bound < (1-wideGap)*cutoff
}

// Reference is a positive cost of about the optimum's size, given the best plan's cost and a lower bound.
func Reference(p *problem.Problem, best, bound float64) float64 {
	if best > 0 && !math.IsInf(best, 1) {
		return best
	}
	reference := bound
	for k := range p.Types {
		for i := 1; i <= p.N; i++ {
			if cost := p.RouteCost(problem.Route{Type: k, Stops: []int{i}}); !math.IsInf(cost, 1) {
				reference = max(reference, cost)
			}
		}
	}
	if reference > 0 {
		return reference
	}
	return 1
}

// HasWholeCosts reports whether every plan's cost is an integer. It may err towards false.
func HasWholeCosts(p *problem.Problem) bool {
	fractional := func(x float64) bool { return x != math.Trunc(x) }
	if p.Matrix() == nil || slices.ContainsFunc(p.Types, func(t problem.Type) bool { return fractional(t.Fixed) || fractional(t.Rate) }) ||
		derive.PaysForTime(p) || slices.ContainsFunc(p.Penalty, fractional) {
		return false
	}
	for length := range derive.Legs(p) {
		if fractional(length) {
			return false
		}
	}
	return true
}
