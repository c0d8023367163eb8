// Package bounds says how close a lower bound must come to a plan, and when it may be rounded up.
// The packages below it hold the bounds that need no LP.
package bounds

import (
	"math"
	"slices"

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

// HasWholeCosts reports whether every plan's cost is an integer. It may err towards false.
func HasWholeCosts(p *problem.Problem) bool {
	fractional := func(x float64) bool { return x != math.Trunc(x) }
	return p.Matrix() != nil && !slices.ContainsFunc(p.Matrix(), fractional) &&
		!slices.ContainsFunc(p.Types, func(t problem.Type) bool { return fractional(t.Fixed) || fractional(t.Rate) })
}
