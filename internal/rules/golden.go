package rules

import (
	"slices"

	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// detourTolerance is by how much a detour may seem shorter than the direct way. It allows for the
// last digits of a matrix that was computed from points on a line.
const detourTolerance = 2e-15

// GoldenRules are those under which the bounds of Golden, Assad, Levy and Gheysens (1984) hold.
var GoldenRules = []vrp.Rule{
	vrp.RuleMinCount, vrp.RuleMaxCount, vrp.RuleAllowedTypes, vrp.RuleMaxDistance, vrp.RuleMaxDuration, vrp.RuleSpeed,
	vrp.RuleServiceTime, vrp.RuleRounding, vrp.RuleDistances, vrp.RuleLatLon,
}

// GoldenObstacle names what makes all of Golden's bounds invalid for the problem, or returns "".
func GoldenObstacle(p *problem.Problem) string {
	available := slices.DeleteFunc(slices.Clone(p.Types), func(t problem.Type) bool { return t.Max == 0 })
	switch rule := Unhandled(p, GoldenRules); {
	case rule != "":
		return rule
	case !p.Symmetric:
		return "asymmetric distances"
	case slices.ContainsFunc(available, func(t problem.Type) bool { return t.Rate != available[0].Rate }):
		return "a cost_per_distance that differs between types"
	}
	return ""
}

// GoldenPathObstacle is GoldenObstacle for the shortest-path bound, which also needs the direct way
// from the depot to each customer to be the shortest. Rounding alone can break that.
func GoldenPathObstacle(p *problem.Problem) string {
	in := p.Instance
	switch rule := GoldenObstacle(p); {
	case rule != "":
		return rule
	case in.Distances == nil && in.Rounding == vrp.RoundNone || !hasShortcut(p):
		return ""
	case in.Distances == nil:
		return "rounded distances that break the triangle inequality"
	}
	return "distances that break the triangle inequality"
}

// hasShortcut reports whether c₀ᵢ + cᵢⱼ < c₀ⱼ for any two customers. If not, then by induction
// no longer path is a shortcut either.
func hasShortcut(p *problem.Problem) bool {
	direct := make([]float64, p.N+1)
	for i := range direct {
		direct[i] = p.Dist(0, i)
	}
	for i := 1; i <= p.N; i++ {
		for j := 1; j <= p.N; j++ {
			if direct[i] < direct[j] && (direct[i]+p.Dist(i, j))*(1+detourTolerance) < direct[j] {
				return true
			}
		}
	}
	return false
}
