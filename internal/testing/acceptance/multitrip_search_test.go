package acceptance

import (
	"math"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/generate"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

// costAfter is what a method reaches on one thread, or +Inf if it finds no plan.
func costAfter(t *testing.T, in *vrp.Instance, method string, iterations int) float64 {
	t.Helper()
	result, err := fleetbound.Solve(t.Context(), in, fleetbound.Options{Method: method, Threads: 1, Iterations: iterations})
	if err != nil {
		t.Fatalf("%s: %v", in.Name, err)
	}
	if result.Cost == nil {
		return math.Inf(1)
	}
	return *result.Cost
}

func TestHeuristicFindsTheMultiTripOptima(t *testing.T) {
	for _, c := range instances.MultiTrip(t) {
		if cost := costAfter(t, c.Instance, "heuristic", 5000); cost > c.Optimum*(1+1e-7) || cost < c.Optimum*(1-1e-7) {
			t.Errorf("%s: cost %v, want %v", c.Instance.Name, cost, c.Optimum)
		}
	}
}

func TestHeuristicBeatsRandMEROnItsOwnKinds(t *testing.T) {
	for _, kind := range []string{"prins", "distributor"} {
		in, err := generate.Instance(kind, generate.Options{Seed: 2})
		if err != nil {
			t.Fatal(err)
		}
		if ours, theirs := costAfter(t, in, "heuristic", 50_000), costAfter(t, in, "rand-mer", 10); ours >= theirs {
			t.Errorf("%s: cost %v, against %v by rand-mer", in.Name, ours, theirs)
		}
	}
}
