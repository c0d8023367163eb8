package split

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/heuristics/internal/fleetrepair"
	"github.com/fleetbound/fleetbound/internal/assign"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
)

// bestOfAllCuts tries every way to cut an order, each with its best choice of types.
func bestOfAllCuts(p *problem.Problem, order []int) float64 {
	least := math.Inf(1)
	for cuts := range 1 << (len(order) - 1) {
		var plan problem.Plan
		for from, to := 0, 1; to <= len(order); to++ {
			if to == len(order) || cuts>>(to-1)&1 == 1 {
				plan, from = append(plan, problem.Route{Type: assign.AnyType, Stops: order[from:to]}), to
			}
		}
		if typed, ok := assign.CheapestTypes(p, plan); ok {
			least = min(least, p.Cost(typed))
		}
	}
	return least
}

// The cases are small enough for every choice of vehicles to keep its label.
func TestPartitionIsTheBestOfAllCuts(t *testing.T) {
	for seed := range uint64(600) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := instances.LayOut(t, instances.Random(random, 1+random.IntN(6)))
		if len(p.Types) > 2 && p.N > 3 {
			continue
		}
		for algorithm, starts := range map[Algorithm]int{Single: 1, Multiple: p.N} {
			order, want := twoOptimal(t.Context(), p, true, rand.New(rand.NewPCG(seed, 1))), math.Inf(1)
			for range 2 {
				slices.Reverse(order)
				for first := range starts {
					want = min(want, bestOfAllCuts(p, slices.Concat(order[first:], order[:first])))
				}
			}
			got, plan := math.Inf(1), partition(t.Context(), p, algorithm, order)
			if p.Instance.Check(plan.Export()).Feasible() {
				got = p.Cost(plan)
			}
			if got > want*(1+1e-9) || got < want*(1-1e-9) || fleetrepair.Excess(p, fleetrepair.Used(p, plan)) > 0 {
				t.Errorf("seed %d, algorithm %d: %v costs %v, want %v", seed, algorithm, plan, got, want)
			}
		}
	}
}

func TestToursAreTwoOptimal(t *testing.T) {
	for n := 1; n <= 40; n++ {
		p, withDepot := instances.LayOut(t, instances.Town(uint64(n), n)), n%2 == 0
		tour := twoOptimal(t.Context(), p, withDepot, rand.New(rand.NewPCG(1, 1)))
		if sorted := slices.Compact(slices.Sorted(slices.Values(tour))); len(tour) != n || len(sorted) != n || sorted[0] != 1 {
			t.Fatalf("%v is no order of %d customers", tour, n)
		}
		if withDepot {
			tour = append(tour, 0)
		}
		for j, c := range tour {
			for i, a := range tour[:j] {
				b, d := tour[i+1], tour[(j+1)%len(tour)]
				if p.Dist(a, c)+p.Dist(b, d) < p.Dist(a, b)+p.Dist(c, d)-1e-9 {
					t.Errorf("%d customers: the edges at %d and %d can be exchanged", n, i, j)
				}
			}
		}
	}
}

func TestAPartitionIsCompletedOnceCancelled(t *testing.T) {
	p := instances.LayOut(t, instances.Town(1, 50))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	plan := partition(ctx, p, Multiple, twoOptimal(ctx, p, false, rand.New(rand.NewPCG(1, 1))))
	if verdict := p.Instance.Check(plan.Export()); !verdict.Feasible() {
		t.Error(verdict.Violations)
	}
}
