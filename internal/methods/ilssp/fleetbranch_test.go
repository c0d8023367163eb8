package ilssp

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fleetbound/fleetbound/formulations"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/cbc"
	"github.com/fleetbound/fleetbound/problem"
)

func TestFleetFirstHasThePlainSolversOptimum(t *testing.T) {
	solved := 0
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		p, err := problem.New(instances.Random(random, 9))
		if err != nil {
			t.Fatal(err)
		}
		var routes []problem.Route
		for range 300 {
			route := problem.Route{Type: random.IntN(len(p.Types)), Stops: random.Perm(p.N)[:1+random.IntN(4)]}
			for at := range route.Stops {
				route.Stops[at]++
			}
			if p.Fits(route) {
				routes = append(routes, route)
			}
		}
		model, err := formulations.SetPartitioning(p, routes, formulations.PartitioningOptions{Tighten: true})
		if err != nil {
			t.Fatal(err)
		}
		got, err := fleetFirst{cbc.Solver{}, p.N}.Solve(t.Context(), &model.Model, mip.Options{})
		want, plainErr := cbc.Solver{}.Solve(t.Context(), &model.Model, mip.Options{})
		if err != nil || plainErr != nil || got.Status != want.Status || math.Abs(got.Cost-want.Cost) > 1e-6*want.Cost {
			t.Fatalf("seed %d: status %v, cost %v, %v; want %v, %v, %v", seed, got.Status, got.Cost, err, want.Status, want.Cost, plainErr)
		}
		if got.Status == mip.Optimal {
			solved++
			if verdict := p.Instance.Check(model.Plan(got.Values).Export()); !verdict.Feasible() {
				t.Errorf("seed %d: %v", seed, verdict.Violations)
			}
		}
	}
	if solved < 20 {
		t.Errorf("only %d models had a solution", solved)
	}
}
