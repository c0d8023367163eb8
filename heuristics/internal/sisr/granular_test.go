package sisr

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
)

// withDetours gives an instance asymmetric distances that still obey the triangle inequality.
func withDetours(t *testing.T, p *problem.Problem, rng *rand.Rand) *problem.Problem {
	t.Helper()
	in, height := *p.Instance, make([]float64, p.N+1)
	for i := range height {
		height[i] = 300 * rng.Float64()
	}
	for i := range height {
		in.Distances = append(in.Distances, make([]float64, p.N+1))
		for j := range height {
			in.Distances[i][j] = p.Dist(i, j) + max(0, height[j]-height[i]) + float64(min(1, max(0, i-j)))*50
		}
	}
	return instances.LayOut(t, &in)
}

// neighbourPlans yields the plans in which two customers of different routes are swapped into any positions, and those
// in which a customer follows any other.
func neighbourPlans(plan problem.Plan, yield func(problem.Plan)) {
	for a := range plan {
		for i, u := range plan[a].Stops {
			for b := range plan {
				for j, v := range plan[b].Stops {
					if u == v {
						continue
					}
					moved := plan.Clone()
					moved[a].Stops = slices.Delete(moved[a].Stops, i, i+1)
					moved[b].Stops = slices.Insert(moved[b].Stops, slices.Index(moved[b].Stops, v)+1, u)
					if len(moved[a].Stops) > 0 {
						yield(moved)
					}
					for at := 0; a != b && at < len(plan[a].Stops)*len(plan[b].Stops); at++ {
						swapped := plan.Clone()
						swapped[a].Stops = slices.Insert(slices.Delete(swapped[a].Stops, i, i+1), at/len(plan[b].Stops), v)
						swapped[b].Stops = slices.Insert(slices.Delete(swapped[b].Stops, j, j+1), at%len(plan[b].Stops), u)
						yield(swapped)
					}
				}
			}
		}
	}
}

// A wrong quick test would pass over a move that gains.
func TestGranularMovesEndInALocalOptimum(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 3))
		p := instances.LayOut(t, scattered(10+rng.IntN(7), 0.5))
		if seed%2 == 0 {
			p = withDetours(t, p, rng)
		}
		s := New(p, seed, problem.NewIncumbent(p, nil), nil)
		s.prepare(t.Context(), &s.single)
		start := problem.Plan{{Type: 0}, {Type: 1}, {Type: 2}}
		for at, i := range rng.Perm(p.N) {
			start[at%3].Stops = append(start[at%3].Stops, i+1)
		}
		s.single.begin(t.Context(), s.fleetCases[0], start, newPlanTemperature, 1, 0)
		an := s.single.kernel.(*annealer)
		an.penalties = an.strictPenalties
		an.updateAllCosts()
		for range 30_000 {
			an.joinNeighbours(0)
			an.swapStar(0)
		}
		plan := an.currentPlan()
		cost := p.Cost(plan)
		if !an.feasible() || math.Abs(cost-an.total) > 1e-6 {
			t.Fatalf("seed %d: the plan costs %v, and the annealer has %v", seed, cost, an.total)
		}
		neighbourPlans(plan, func(other problem.Plan) {
			if p.Cost(other) < cost-1e-6 && !slices.ContainsFunc(other, func(r problem.Route) bool { return !p.Fits(r) }) {
				t.Fatalf("seed %d: %v is cheaper than %v", seed, other, plan)
			}
		})
	}
}
