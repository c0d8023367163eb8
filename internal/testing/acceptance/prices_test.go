package acceptance

import (
	"math"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

func TestACustomerThatFillsAVehicleIsPricedAtItsOwnRoute(t *testing.T) {
	in := &vrp.Instance{
		Distances:    [][]float64{{0, 3, 5, 4}, {3, 0, 1, 1}, {5, 1, 0, 1}, {4, 1, 1, 0}},
		Customers:    []vrp.Customer{{ID: "a", Demand: 6}, {ID: "b", Demand: 6}, {ID: "c", Demand: 6}},
		VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 10, FixedCost: 100}},
	}
	result, err := fleetbound.Solve(t.Context(), in, fleetbound.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for id, want := range map[string]float64{"a": 106, "b": 110, "c": 108} {
		if got := result.DualPrices[id]; math.Abs(got-want) > 1e-6 {
			t.Errorf("%s is priced at %v, want %v", id, got, want)
		}
	}
}

func TestNoRouteCostsLessThanItsCustomersPrices(t *testing.T) {
	for seed := range uint64(8) {
		in := instances.Town(seed, 15)
		for k := range in.VehicleTypes {
			in.VehicleTypes[k].MinCount, in.VehicleTypes[k].MaxCount = 0, nil
		}
		result, err := fleetbound.Solve(t.Context(), in, fleetbound.Options{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		total := 0.0
		for _, route := range result.Routes {
			earned := 0.0
			for _, id := range route.Customers {
				earned += result.DualPrices[id]
			}
			if total += earned; earned > route.Cost*(1+1e-6) {
				t.Errorf("seed %d: a route costs %v and earns %v", seed, route.Cost, earned)
			}
		}
		if total < 0.85**result.Cost {
			t.Errorf("seed %d: the prices add up to %v of a cost of %v", seed, total, *result.Cost)
		}
	}
}

func TestASearchAloneGivesNoPrices(t *testing.T) {
	result, err := fleetbound.Solve(t.Context(), instances.Town(1, 8), fleetbound.Options{Method: "heuristic", Iterations: 100})
	if err != nil || result.DualPrices != nil {
		t.Errorf("got %v, %v", result.DualPrices, err)
	}
}
