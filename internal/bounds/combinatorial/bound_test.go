package combinatorial

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

func TestNeverContradictsTheOptimum(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range uint64(2000) {
		random := []func(*rand.Rand, int) *vrp.Instance{instances.Random, instances.RandomMultiTrip, instances.RandomAllRules}[seed%3]
		instance := random(rand.New(rand.NewPCG(seed, 5)), 1+int(seed%7))
		_, optimum := oracle.Optimum(instance)
		p, err := problem.New(instance)
		if err != nil {
			t.Fatal(err)
		}
		for _, ctx := range []context.Context{t.Context(), ended} {
			if reason := Impossible(ctx, p); reason != "" && !math.IsInf(optimum, 1) {
				t.Fatalf("seed %d has a plan, but: %s", seed, reason)
			}
			Bound(ctx, p, func(bound float64) {
				if !(bound <= optimum) {
					t.Fatalf("seed %d: the bound %v is above the optimum %v", seed, bound, optimum)
				}
			})
		}
	}
}

func TestFullLoadsAreBoundedExactly(t *testing.T) {
	p, err := problem.New(&vrp.Instance{
		Customers:    []vrp.Customer{{ID: "a", Point: vrp.Point{X: 3}, Demand: 10}, {ID: "b", Point: vrp.Point{Y: 4}, Demand: 10}},
		VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 10, FixedCost: 5}},
	})
	if err != nil {
		t.Fatal(err)
	}
	best := 0.0
	if Bound(t.Context(), p, func(bound float64) { best = max(best, bound) }); math.Abs(best-24) > 1e-6 {
		t.Errorf("the bound is %v, want 5+6 and 5+8", best)
	}
}

func TestAFreeFleetCostsNothing(t *testing.T) {
	for demand := 1.0; demand < 60; demand++ {
		p, err := problem.New(&vrp.Instance{
			Customers:    []vrp.Customer{{ID: "a", Demand: demand}, {ID: "b", Demand: 47}},
			VehicleTypes: []vrp.VehicleType{{Name: "free", Capacity: 61}, {Name: "dear", Capacity: 100, FixedCost: 1e18}},
		})
		if err != nil {
			t.Fatal(err)
		}
		if got := FleetCost(p); got != 0 {
			t.Errorf("demand %v: the fleet is said to cost %v", demand, got)
		}
	}
}
