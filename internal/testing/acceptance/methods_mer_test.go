package acceptance

import (
	"errors"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

func solveByMerging(t *testing.T, instance *vrp.Instance, options fleetbound.Options) *fleetbound.Result {
	t.Helper()
	options.Threads = 1
	result, err := fleetbound.Solve(t.Context(), instance, options)
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != fleetbound.Feasible || result.LowerBound != nil {
		t.Fatalf("%s: got %s with the bound %v, want a plan and no bound", options.Method, result.Status, result.LowerBound)
	}
	return result
}

func TestRandMERParametersTakeEffect(t *testing.T) {
	town := instances.Town(1, 80)
	cost := func(parameters map[string]string) float64 {
		return *solveByMerging(t, town, fleetbound.Options{Method: "rand-mer", Iterations: 20, Parameters: parameters}).Cost
	}
	greedy := *solveByMerging(t, town, fleetbound.Options{Method: "mer"}).Cost
	if got := cost(map[string]string{"bias": "1", "splits": "0"}); got != greedy {
		t.Errorf("with no chance and no splitting the cost is %v, want mer's %v", got, greedy)
	}
	usual := cost(nil)
	if again := cost(nil); again != usual || usual >= greedy {
		t.Errorf("two runs cost %v and %v, and mer %v", usual, again, greedy)
	}
	for name, value := range map[string]string{"bias": "0.01", "splits": "0", "promising": "1"} {
		if cost(map[string]string{name: value}) == usual {
			t.Errorf("%s=%s changed nothing", name, value)
		}
	}
}

func TestMERKeepsABetterStart(t *testing.T) {
	town := instances.Town(1, 80)
	start := solveByMerging(t, town, fleetbound.Options{Method: "rand-mer", Iterations: 20})
	if got := solveByMerging(t, town, fleetbound.Options{Method: "mer", Start: &start.Plan}); *got.Cost > *start.Cost*(1+1e-12) {
		t.Errorf("cost %v from a start of %v", *got.Cost, *start.Cost)
	}
}

func TestRandMERStopsByItselfOnATinyInstance(t *testing.T) {
	const limit = time.Minute
	if result := solveByMerging(t, instances.Town(1, 7), fleetbound.Options{Method: "rand-mer", TimeLimit: limit}); result.Seconds >= limit.Seconds() {
		t.Error("it ran to the time limit")
	}
}

func TestMERTakesUpTo64Types(t *testing.T) {
	town := instances.Town(1, 20)
	addType := func(capacity float64) {
		town.VehicleTypes = append(town.VehicleTypes, vrp.VehicleType{Name: strconv.Itoa(len(town.VehicleTypes)), Capacity: capacity})
	}
	for len(town.VehicleTypes) < 63 {
		addType(1)
	}
	addType(1000)
	if fleet := solveByMerging(t, town, fleetbound.Options{Method: "mer"}).Fleet; fleet["63"] != 1 {
		t.Errorf("the fleet is %v, want the last type", fleet)
	}
	addType(1)
	_, err := fleetbound.Solve(t.Context(), town, fleetbound.Options{Method: "rand-mer"})
	if _, ok := errors.AsType[*fleetbound.InputError](err); !ok || !strings.Contains(err.Error(), "more than 64 vehicle types") {
		t.Errorf("got %v, want a refusal", err)
	}
}
