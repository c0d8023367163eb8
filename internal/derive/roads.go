package derive

import (
	"iter"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// ByDistance returns a relaxation in which a day's duration is at least Pace × distance + service, with a Pace above 0.
// A type whose travel times have their own matrix loses its limit on the duration.
func ByDistance(p *problem.Problem) *problem.Problem {
	if !slices.ContainsFunc(p.Types, func(t problem.Type) bool { return t.Pace == 0 }) {
		return p
	}
	relaxed := varied(p, func(t *problem.Type) {
		if t.Pace == 0 {
			t.Pace, t.MaxDuration = 1, math.Inf(1)
		}
	})
	relaxed.WholeFleetFirst = p.WholeFleetFirst
	return relaxed
}

// Legs yields the length of each road that some type may drive. A length may come many times.
func Legs(p *problem.Problem) iter.Seq[float64] {
	return func(yield func(float64) bool) {
		seen, more := map[string]bool{}, true
		take := func(length float64) { more = more && (math.IsInf(length, 1) || yield(length)) }
		for k, described := range p.Instance.VehicleTypes {
			roads := p.Types[k].Roads
			for i := 1; i <= p.N && more; i++ {
				take(roads.Dist(0, i))
				take(roads.Dist(i, 0))
				if back, _ := roads.Back(i); p.Types[k].MaxTrips > 1 {
					take(back)
				}
				for j := 1; j <= p.N && !seen[described.Profile]; j++ {
					take(roads.Dist(i, j))
				}
			}
			seen[described.Profile] = true
		}
	}
}

// HasMatrix reports whether a matrix has a say in any distance.
func HasMatrix(p *problem.Problem) bool {
	return p.Instance.Distances != nil || p.Instance.Durations != nil || len(p.Instance.Profiles) > 0
}

// Undirected returns the problem as a symmetric one if only its pickups keep it from being so, and else p. A route then
// stands for both of its directions, of which one may be overloaded.
func Undirected(p *problem.Problem) *problem.Problem {
	if p.Symmetric || p.Windows || !slices.Contains(p.Rules, vrp.RulePickups) {
		return p
	}
	for k := range p.Types {
		roads := p.Types[k].Roads
		for i := range p.N + 1 {
			for j := range i {
				if roads.Dist(i, j) != roads.Dist(j, i) || roads.Time(i, j) != roads.Time(j, i) {
					return p
				}
			}
		}
	}
	undirected := p.WithTypes(p.Types)
	undirected.Symmetric = true
	return undirected
}
