// Package golden has the two lower bounds and the underestimate of Golden, Assad, Levy and
// Gheysens (1984).
//
// The paper's model has closed routes of one trip, symmetric distances and one cost per
// distance. It has no limits on counts or days, and allows every type everywhere. Such rules only
// take plans away, so the bounds hold with them, but are not raised by them.
package golden

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

const (
	// margin is the fraction of a bound that is given away for rounding. It covers sums of
	// vrp.MaxCustomers terms, and the tolerance of rules.GoldenPathObstacle at each of them.
	margin = 1e-10
	// greatCircleMargin replaces it on the globe, where distances between antipodes have eight good digits.
	greatCircleMargin = 1e-7
)

// depotDistances is indexed by place.
func depotDistances(p *problem.Problem) []float64 {
	direct := make([]float64, p.N+1)
	for i := range direct {
		direct[i] = p.Dist(0, i)
	}
	return direct
}

// available lists the types that have vehicles.
func available(p *problem.Problem) []*problem.Type {
	var types []*problem.Type
	for k := range p.Types {
		if p.Types[k].Max > 0 {
			types = append(types, &p.Types[k])
		}
	}
	return types
}

// rate is the cost per distance of the first type that has vehicles.
func rate(p *problem.Problem) float64 {
	for k := range p.Types {
		if p.Types[k].Max > 0 {
			return p.Types[k].Rate
		}
	}
	return 0
}

// withMargin lowers a computed bound by the margin. If every plan costs an integer, it then rounds up.
func withMargin(p *problem.Problem, bound float64) float64 {
	if p.Instance.Coordinates == vrp.Geographic {
		bound *= 1 - greatCircleMargin
	}
	if bound *= 1 - margin; wholeCosts(p) {
		return math.Ceil(bound)
	}
	return bound
}

func wholeCosts(p *problem.Problem) bool {
	fractional := func(x float64) bool { return x != math.Trunc(x) }
	if slices.ContainsFunc(available(p), func(t *problem.Type) bool { return fractional(t.Fixed) || fractional(t.Rate) }) {
		return false
	}
	if p.Instance.Distances == nil {
		return p.Instance.Rounding == vrp.RoundNearest
	}
	return !slices.ContainsFunc(p.Instance.Distances, func(row []float64) bool { return slices.ContainsFunc(row, fractional) })
}
