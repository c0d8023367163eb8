package generate

import (
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/vrp"
)

// Users cite instances by kind and seed, so these hashes must never change.
func TestShapesNeverChange(t *testing.T) {
	want := map[string]string{
		"mixed": "5bb15d39", "mixed-clustered": "c4e898e0", "kilos": "6854d05e", "far-depot": "e212d55d",
		"open": "f2a87f19", "roads": "41d3d859", "own-vehicles": "85643a7e", "tight-fleet": "27918c22",
		"parcels": "84afe227", "same-address": "6f3a762b", "one-vehicle": "faaa2168", "roomy": "aeac4a95",
		"two-routes": "d92ef019", "three-routes": "378e8268", "three-routes-clustered": "ae0a21b5", "roads-long": "6eac0463",
		"shift": "908b09cf", "shift-clustered": "cb14e675", "range": "738bc18f", "multi-trip": "201b889e",
		"one-road": "1cb4591e", "grid": "bbaa24e2", "huge-orders": "e5e7e27b", "remote-village": "f37e33eb",
		"min-counts": "d930c578", "city-centre": "5b8269d8", "service-calls": "a1ef001b", "open-shift": "3b3cddb7",
		"rough-matrix": "e9e9e744", "similar-types": "09760308",
	}
	for _, kind := range Shapes() {
		hash := sha256.New()
		for _, size := range []int{10, 100} {
			if err := formats.WriteJSON(hash, mustMake(t, kind.Name, Options{Customers: size, Seed: 1})); err != nil {
				t.Fatal(err)
			}
		}
		if got := fmt.Sprintf("%.4x", hash.Sum(nil)); got != want[kind.Name] {
			t.Errorf("%s: hash %s, want %s", kind.Name, got, want[kind.Name])
		}
	}
}

func TestShapesWithAllRulesNeverChange(t *testing.T) {
	hash := sha256.New()
	for _, kind := range Shapes() {
		if err := formats.WriteJSON(hash, mustMake(t, kind.Name, Options{Customers: 30, Seed: 1, AllRules: true})); err != nil {
			t.Fatal(err)
		}
	}
	if got := fmt.Sprintf("%.4x", hash.Sum(nil)); got != "10ad99b9" {
		t.Errorf("hash %s", got)
	}
}

func TestShapesHaveAPlanAtEverySize(t *testing.T) {
	for _, kind := range Shapes() {
		sizes := []int{200}
		if !kind.matrix {
			sizes = []int{500, 10_000}
		}
		for size := 1; size <= 100; size++ {
			sizes = append(sizes, size)
		}
		for _, size := range sizes {
			in := mustMake(t, kind.Name, Options{Customers: size, Seed: uint64(size)})
			if verdict := in.Check(plainPlan(in)); len(in.Customers) != size || !verdict.Feasible() {
				t.Errorf("%s has %d customers: %v", in.Name, len(in.Customers), verdict.Violations)
			}
		}
	}
}

func TestShapesWithAllRulesHaveAPlanThatServesEverybody(t *testing.T) {
	for _, kind := range Shapes() {
		for _, size := range []int{1, 2, 3, 5, 8, 12, 20, 30, 50, 100} {
			in := mustMake(t, kind.Name, Options{Customers: size, Seed: uint64(size), AllRules: true})
			plan := plainPlan(in)
			for _, route := range plan.Routes {
				orderByNearness(in, route.Customers)
			}
			if verdict := in.Check(plan); !verdict.Feasible() || verdict.Unserved != nil {
				t.Errorf("%s: %v", in.Name, verdict.Violations)
			}
			for _, rule := range []vrp.Rule{vrp.RuleWindows, vrp.RuleLoadKinds, vrp.RulePickups, vrp.RulePenalty, vrp.RuleCostPerDuration} {
				if size >= 30 && !slices.Contains(in.Rules(), rule) {
					t.Errorf("%s lacks %s", in.Name, rule)
				}
			}
		}
	}
}

func TestTightFleetIsSeldomEnlarged(t *testing.T) {
	const draws = 200
	enlarged := 0
	for seed := range uint64(draws) {
		// Rounding up adds less than 1 to each vehicle.
		demand, _, capacity, vehicles := totals(mustMake(t, "tight-fleet", Options{Customers: 50, Seed: seed}))
		if capacity >= 1.01*demand+float64(vehicles) {
			enlarged++
		}
	}
	if enlarged > draws/100 {
		t.Errorf("%d of %d fleets were enlarged", enlarged, draws)
	}
}

func TestKilosAreLogNormal(t *testing.T) {
	const size = 10_000
	var sum, squares float64
	for _, c := range mustMake(t, "kilos", Options{Customers: size}).Customers {
		x := math.Log(c.Demand)
		sum, squares = sum+x, squares+x*x
	}
	mean := sum / size
	if deviation := math.Sqrt(squares/size - mean*mean); math.Abs(mean-4) > 0.03 || math.Abs(deviation-0.9) > 0.03 {
		t.Errorf("the logarithms have the mean %v and the deviation %v; want 4 and 0.9", mean, deviation)
	}
}

func TestOnlyTheRoughMatrixHasShortcuts(t *testing.T) {
	for kind, want := range map[string]bool{"roads": false, "rough-matrix": true} {
		m := mustMake(t, kind, Options{Customers: 30}).Distances
		var savings []float64
		for i := range m {
			for j := range m {
				for via := range m {
					savings = append(savings, m[i][j]-m[i][via]-m[via][j])
				}
			}
		}
		// Rounding to two decimals can save 0.01.
		if most := slices.Max(savings); (most > 0.011) != want || m[1][2] == m[2][1] {
			t.Errorf("%s: a shortcut saves %v, and a road is %v there and %v back", kind, most, m[1][2], m[2][1])
		}
	}
}
