package acceptance

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/exact/bcp"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

func randomCase(seed uint64, least, most int) instances.Case {
	rng := rand.New(rand.NewPCG(seed, 1))
	instance := instances.Random(rng, least+rng.IntN(most-least+1))
	_, optimum := oracle.Optimum(instance)
	return instances.Case{Instance: instance, Optimum: optimum}
}

// mustProve solves a case to the end, and holds every bound on the way to the optimum.
func mustProve(t *testing.T, name string, c instances.Case, options fleetbound.Options) {
	t.Helper()
	options.Progress = func(p fleetbound.Progress) {
		if p.LowerBound != nil && *p.LowerBound > c.Optimum*(1+1e-12) {
			t.Errorf("%s: the bound %v is above the optimum %v", name, *p.LowerBound, c.Optimum)
		}
	}
	options.TimeLimit = 20 * time.Second
	result, err := fleetbound.Solve(t.Context(), c.Instance, options)
	switch {
	case err != nil:
		t.Errorf("%s: %v", name, err)
	case math.IsInf(c.Optimum, 1):
		if result.Status != fleetbound.Infeasible || result.Reason == "" || result.Cost != nil {
			t.Errorf("%s: got %s, want infeasible with a reason", name, result.Status)
		}
	case result.Status != fleetbound.Optimal:
		t.Errorf("%s: got %s, want optimal at %v", name, result.Status, c.Optimum)
	case math.Abs(*result.Cost-c.Optimum) > 1e-7*c.Optimum:
		t.Errorf("%s: cost %v, want %v", name, *result.Cost, c.Optimum)
	}
}

func TestProvesTheKnownCases(t *testing.T) {
	for _, c := range instances.SingleTrip(t) {
		mustProve(t, c.Instance.Name, c, fleetbound.Options{})
		for _, backend := range []string{"lpsolve", "cbc"} {
			mustProve(t, c.Instance.Name+" with "+backend, c, fleetbound.Options{Threads: 1, Backend: backend, Iterations: 1})
		}
	}
}

func TestAgreesWithExhaustiveSearch(t *testing.T) {
	for seed := range instances.Seeds(300) {
		mustProve(t, fmt.Sprint("seed ", seed), randomCase(seed, 0, 11), fleetbound.Options{Threads: 1 + int(seed%3), Seed: seed})
	}
}

// With the search all but off, the proof must find the optimum itself, so a feature that cut
// it off would show. With enumeration off, small cases reach the cuts and the tree.
func TestNoFeatureCutsOffAnOptimum(t *testing.T) {
	for seed := range instances.Seeds(8) {
		c := randomCase(1e6+seed, 8, 11)
		for _, feature := range bcp.FeatureNames() {
			for _, without := range [][]string{{feature}, {feature, "enumeration"}} {
				mustProve(t, fmt.Sprint("seed ", seed, " without ", without), c, fleetbound.Options{Threads: 1, Iterations: 1, Without: without})
			}
		}
		bare := []string{"capacity-cuts", "rank-1-cuts", "enumeration", "strong-branching", "diving"}
		mustProve(t, fmt.Sprint("seed ", seed, " by branching"), c, fleetbound.Options{Threads: 2, Iterations: 1, Without: bare})
	}
}

// These are too large to search exhaustively, and large enough for short neighbourhoods and
// many cuts. No bound of one way to solve them may pass a plan of another.
func TestProofsOfLargerInstancesAgree(t *testing.T) {
	for seed := range instances.Seeds(8) {
		instance := instances.Random(rand.New(rand.NewPCG(seed, 6)), 16+int(seed%15))
		cost, bound := math.Inf(1), 0.0
		for _, without := range [][]string{nil, {"enumeration", "diving"}, {"rank-1-cuts", "mip", "diving"}} {
			result, err := fleetbound.Solve(t.Context(), instance, fleetbound.Options{TimeLimit: time.Second, Without: without, Iterations: min(len(without), 1)})
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if result.Cost != nil {
				cost = min(cost, *result.Cost)
			}
			if result.Status == fleetbound.Infeasible {
				bound = math.Inf(1)
			} else if result.LowerBound != nil {
				bound = max(bound, *result.LowerBound)
			}
		}
		if bound > cost*(1+1e-12) {
			t.Errorf("seed %d: the bound %v is above a plan that costs %v", seed, bound, cost)
		}
	}
}

func TestProvesPublishedOptima(t *testing.T) {
	for name, want := range map[string]float64{
		"golden-small/golden-01.json": 602, "golden-small/c20_5fsmf.json": 1007.05, "classic/c50_13hvrp.txt": 3185.09,
		"classic/c50_16fsmd.txt": 1131.00, "open-fleet/open-01.json": 191.10, "formats/E-n13-k4.vrp": 247,
	} {
		if got := optimum(t, instances.Public(t, name)); math.Abs(got-want) > 0.01 {
			t.Errorf("%s: proved %v, want %v", name, got, want)
		}
	}
}

func TestRootBoundIsSafe(t *testing.T) {
	for seed := range instances.Seeds(100) {
		c := randomCase(2e6+seed, 1, 11)
		result, err := fleetbound.Bound(t.Context(), c.Instance, fleetbound.Options{Method: "root", Iterations: 1})
		if err != nil {
			t.Fatal(err)
		}
		if !math.IsInf(c.Optimum, 1) && (result.LowerBound == nil || *result.LowerBound > c.Optimum*(1+1e-12)) {
			t.Errorf("seed %d: %s with the bound %v; the optimum is %v", seed, result.Status, result.LowerBound, c.Optimum)
		}
	}
}

func TestHeuristicsClaimNoBound(t *testing.T) {
	for _, method := range []string{"heuristic", "sweep", "ils-rvnd", "ils-rvnd-sp"} {
		result, err := fleetbound.Solve(t.Context(), instances.Town(1, 12), fleetbound.Options{Method: method, Iterations: 5})
		if err != nil {
			t.Fatal(err)
		}
		if result.Status != fleetbound.Feasible || result.LowerBound != nil || result.Gap != nil || result.Method != method {
			t.Errorf("%s: got %+v", method, result)
		}
	}
}

func optimum(t *testing.T, instance *vrp.Instance) float64 {
	t.Helper()
	result, err := fleetbound.Solve(t.Context(), instance, fleetbound.Options{})
	if err != nil || result.Status != fleetbound.Optimal {
		t.Fatalf("got %+v, %v; want an optimum", result, err)
	}
	return *result.Cost
}

func TestOptimumSurvivesAChangeOfFrame(t *testing.T) {
	move := func(in *vrp.Instance, to func(vrp.Point) vrp.Point) {
		in.Depot = to(in.Depot)
		for i := range in.Customers {
			in.Customers[i].Point = to(in.Customers[i].Point)
		}
	}
	rescale := func(factor float64) func(*vrp.Instance) float64 {
		return func(in *vrp.Instance) float64 {
			for k, vehicle := range in.VehicleTypes {
				in.VehicleTypes[k].FixedCost, in.VehicleTypes[k].CostPerDistance = factor*vehicle.FixedCost, new(factor*vehicle.Terms().CostPerDistance)
			}
			return factor
		}
	}
	changes := map[string]func(*vrp.Instance) (costFactor float64){
		"moved and turned": func(in *vrp.Instance) float64 {
			move(in, func(p vrp.Point) vrp.Point { return vrp.Point{X: 0.6*p.X - 0.8*p.Y + 1e4, Y: 0.8*p.X + 0.6*p.Y - 7} })
			return 1
		},
		"shuffled": func(in *vrp.Instance) float64 {
			rand.New(rand.NewPCG(1, 1)).Shuffle(len(in.Customers), func(i, j int) { in.Customers[i], in.Customers[j] = in.Customers[j], in.Customers[i] })
			in.VehicleTypes[0], in.VehicleTypes[1] = in.VehicleTypes[1], in.VehicleTypes[0]
			return 1
		},
		"loads in other units": func(in *vrp.Instance) float64 {
			for i := range in.Customers {
				in.Customers[i].Demand /= 1000
			}
			in.VehicleTypes[0].Capacity, in.VehicleTypes[1].Capacity = 0.05, 0.11
			return 1
		},
		"dearer":  rescale(1e6),
		"cheaper": rescale(1e-3),
	}
	for seed := range instances.Seeds(3) {
		want := optimum(t, instances.Town(seed, 25))
		for name, change := range changes {
			instance := instances.Town(seed, 25)
			factor := change(instance)
			mustProve(t, fmt.Sprint("seed ", seed, " ", name), instances.Case{Instance: instance, Optimum: want * factor * (1 + 1e-10)}, fleetbound.Options{Iterations: 100})
		}
	}
}

func TestSeedRepeatsARun(t *testing.T) {
	for _, method := range []string{"auto", "heuristic", "ils-rvnd", "ils-rvnd-sp"} {
		var results [2]*fleetbound.Result
		for run := range results {
			options := fleetbound.Options{Method: method, Threads: 1, Seed: 7, Iterations: 3}
			if !strings.HasPrefix(method, "ils") {
				options.Iterations, options.Gap = 5000, 0.005
			}
			result, err := fleetbound.Solve(t.Context(), instances.Town(4, 35), options)
			if err != nil {
				t.Fatal(err)
			}
			result.Seconds, results[run] = 0, result
		}
		if diff := cmp.Diff(results[0], results[1]); diff != "" {
			t.Errorf("%s: %s", method, diff)
		}
	}
}

func TestGapStopsEarlyWithATrueBound(t *testing.T) {
	want := optimum(t, instances.Town(5, 30))
	result, err := fleetbound.Solve(t.Context(), instances.Town(5, 30), fleetbound.Options{Gap: 0.05, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != fleetbound.Feasible || *result.Gap > 0.05 || *result.LowerBound > want {
		t.Errorf("got %s, gap %v, bound %v; the optimum is %v", result.Status, *result.Gap, *result.LowerBound, want)
	}
}

func TestCancellingDeliversTheBestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := fleetbound.Solve(ctx, instances.Town(6, 3000), fleetbound.Options{Progress: func(p fleetbound.Progress) {
		if p.Cost != nil && p.LowerBound != nil && *p.LowerBound > 0 {
			cancel()
		}
	}})
	if err != nil || result.Status != fleetbound.Feasible || *result.LowerBound > *result.Cost {
		t.Fatalf("got %+v, %v", result, err)
	}
}

func TestImpossibleInstancesSayWhy(t *testing.T) {
	for want, change := range map[string]func(in *vrp.Instance){
		"customer 2 needs 900, the largest vehicle carries 110": func(in *vrp.Instance) { in.Customers[1].Demand = 900 },
		"customer 2 needs 60, the largest vehicle allowed there carries 50": func(in *vrp.Instance) {
			in.Customers[1].Demand, in.Customers[1].AllowedTypes = 60, []string{"van"}
		},
		"no vehicle is available that may serve customer 1": func(in *vrp.Instance) { in.Customers[0].AllowedTypes = []string{} },
		"the whole fleet carries 50": func(in *vrp.Instance) {
			in.VehicleTypes[0].MaxCount, in.VehicleTypes[1].MaxCount = new(1), new(0)
		},
		"too long for the max_distance": func(in *vrp.Instance) {
			in.VehicleTypes[0].MaxDistance, in.VehicleTypes[1].MaxDuration = new(1.0), new(1.0)
		},
		"at least 12 vehicles must be used": func(in *vrp.Instance) { in.VehicleTypes[0].MinCount, in.VehicleTypes[1].MinCount = 6, 6 },
	} {
		instance := instances.Town(1, 10)
		change(instance)
		result, err := fleetbound.Solve(t.Context(), instance, fleetbound.Options{Method: "sweep"})
		if err != nil || result.Status != fleetbound.Infeasible || !strings.Contains(result.Reason, want) {
			t.Errorf("got %+v, %v; want the reason %q", result, err, want)
		}
	}
}

func TestBadOptionsAreInputErrors(t *testing.T) {
	for want, options := range map[string]fleetbound.Options{
		`no method "root"`:        {Method: "root"},
		"gurobi":                  {Backend: "gurobi"},
		"gap NaN":                 {Gap: math.NaN()},
		"threads":                 {Threads: -1},
		"memory limit":            {MemoryLimit: 1000},
		`no feature "luck"`:       {Without: []string{"luck"}},
		"customer 2 is not":       {Start: &vrp.Plan{Routes: []vrp.Route{{Customers: []int{1}}}}},
		"no customer number 9":    {Start: &vrp.Plan{Routes: []vrp.Route{{Type: -1, Customers: []int{9, 1, 2}}}}},
		"keep a checkpoint: auto": {Method: "sweep", Checkpoint: "unused"},
	} {
		_, err := fleetbound.Solve(t.Context(), instances.Town(1, 2), options)
		if _, ok := errors.AsType[*fleetbound.InputError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an input error with %q", err, want)
		}
	}
}
