package acceptance

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

// mustProveByModels tries both models with both backends.
func mustProveByModels(t *testing.T, name string, c instances.Case) {
	t.Helper()
	for _, method := range []string{"compact", "flow"} {
		for _, backend := range []string{"lpsolve", "cbc"} {
			mustProve(t, fmt.Sprint(name, " by ", method, " with ", backend), c, fleetbound.Options{Method: method, Backend: backend, Parameters: map[string]string{"cutoff": "none"}})
		}
	}
}

// smallestCases suit the models, which take about a second for six customers.
func smallestCases(t *testing.T, count int) []instances.Case {
	t.Helper()
	cases := instances.SingleTrip(t)
	slices.SortStableFunc(cases, func(a, b instances.Case) int { return len(a.Instance.Customers) - len(b.Instance.Customers) })
	return cases[:min(int(instances.Seeds(count)), len(cases))]
}

func TestModelsProveTheKnownCases(t *testing.T) {
	for _, c := range smallestCases(t, 8) {
		mustProveByModels(t, c.Instance.Name, c)
	}
}

func TestModelsAgreeWithExhaustiveSearch(t *testing.T) {
	for seed := range instances.Seeds(40) {
		mustProveByModels(t, fmt.Sprint("seed ", seed), randomCase(3e6+seed, 2, 4))
	}
}

// A solver's tolerances would decide each of these wrongly, if it were given the plain numbers.
func TestModelsAreExactAtTheEdges(t *testing.T) {
	// Three customers in a row, far from the depot: one route is 204 long, and two are over 400.
	row := func(vehicle vrp.VehicleType, demands ...float64) *vrp.Instance {
		vehicle.Name = "van"
		in := &vrp.Instance{VehicleTypes: []vrp.VehicleType{vehicle}}
		for i, demand := range demands {
			in.Customers = append(in.Customers, vrp.Customer{ID: fmt.Sprint(i), Point: vrp.Point{X: float64(100 + i)}, Demand: demand, ServiceTime: 1})
		}
		return in
	}
	for name, c := range map[string]instances.Case{
		"full to nine decimals":     {Instance: row(vrp.VehicleType{Capacity: 1000}, 333.333333333, 333.333333333, 333.333333334), Optimum: 204},
		"over by a billionth":       {Instance: row(vrp.VehicleType{Capacity: 1000}, 333.333333333, 333.333333334, 333.333333334), Optimum: 404},
		"over, and no second van":   {Instance: row(vrp.VehicleType{Capacity: 1, MaxCount: new(2)}, 0.500000001, 0.5, 0.500000001), Optimum: math.Inf(1)},
		"no demand":                 {Instance: row(vrp.VehicleType{}, 0, 0, 0), Optimum: 204},
		"next to no demand":         {Instance: row(vrp.VehicleType{Capacity: 1e6}, 1e6, 1e-9, 1e-9), Optimum: 404},
		"a day at its limit":        {Instance: row(vrp.VehicleType{Capacity: 3, MaxDuration: new(207.0)}, 1, 1, 1), Optimum: 204},
		"a day just over its limit": {Instance: row(vrp.VehicleType{Capacity: 3, MaxDuration: new(206.999999)}, 1, 1, 1), Optimum: 404},
		"a limit out of reach":      {Instance: row(vrp.VehicleType{Capacity: 3, MaxDistance: new(1e18)}, 1, 1, 1), Optimum: 204},
		"nothing to pay":            {Instance: row(vrp.VehicleType{Capacity: 2, CostPerDistance: new(0.0)}, 1, 1, 1), Optimum: 0},
	} {
		mustProveByModels(t, name, c)
		mustBeSafeByOpenCG(t, name, c)
	}
}

// Users forbid a road by giving it a huge length.
func TestModelsSurviveHugeDistances(t *testing.T) {
	for seed := range instances.Seeds(20) {
		in := randomCase(4e6+seed, 3, 4).Instance
		matrix := make([][]float64, len(in.Customers)+1)
		for i := range matrix {
			for j := range matrix {
				matrix[i] = append(matrix[i], in.Distance(i, j))
				if (i+2*j+int(seed))%3 == 0 {
					matrix[i][j] = []float64{1e9, 1e18}[seed%2]
				}
			}
		}
		in.Distances = matrix
		_, optimum := oracle.Optimum(in)
		name, c := fmt.Sprint("seed ", seed), instances.Case{Instance: in, Optimum: optimum}
		mustBeSafeByOpenCG(t, name, c)
		mustProveByModels(t, name, c)
	}
}

func TestAStoppedModelHasATrueBound(t *testing.T) {
	want := optimum(t, instances.Town(2, 9))
	for _, method := range []string{"compact", "flow"} {
		result, err := fleetbound.Solve(t.Context(), instances.Town(2, 9), fleetbound.Options{Method: method, Iterations: 1})
		if err != nil || result.Status == fleetbound.Optimal || !(*result.LowerBound > 0 && *result.LowerBound < want) {
			t.Errorf("%s: got %+v, %v; the optimum is %v", method, result, err, want)
		}
	}
}

func TestModelsProveAStartPlan(t *testing.T) {
	in := instances.Town(3, 4)
	plan, want := oracle.Optimum(in)
	for _, method := range []string{"compact", "flow"} {
		mustProve(t, method, instances.Case{Instance: in, Optimum: want}, fleetbound.Options{Method: method, Start: &plan})
	}
	result, err := fleetbound.Solve(t.Context(), in, fleetbound.Options{Method: "open-cg", Start: &plan, TimeLimit: time.Nanosecond})
	if err != nil || math.Abs(*result.Cost-want) > 1e-9 {
		t.Errorf("open-cg: got %+v, %v; want the start plan's %v", result, err, want)
	}
}

// mustBeSafeByOpenCG also holds all forms of the method to the same bound, as all price exactly.
func mustBeSafeByOpenCG(t *testing.T, name string, c instances.Case) {
	t.Helper()
	var bounds []float64
	var log []string
	for _, pricer := range []map[string]string{
		{"pricer": "mip"}, {"pricer": "labelling"}, {"cutoff": "none", "heuristic-pricing": "none"}, {"cutoff": "none", "pricer": "labelling"},
	} {
		options := fleetbound.Options{Method: "open-cg", Parameters: pricer, Log: func(line string) { log = append(log, line) }}
		result, err := fleetbound.Solve(t.Context(), c.Instance, options)
		if err != nil || result.LowerBound == nil && result.Status != fleetbound.Infeasible {
			t.Errorf("%s with %s: no bound, the error %v and the log %q", name, pricer, err, log)
			return
		}
		bound := math.Inf(1)
		if result.Status != fleetbound.Infeasible {
			bound = *result.LowerBound
		}
		if bound > c.Optimum*(1+1e-12) {
			t.Errorf("%s with %s: the bound %v is above the optimum %v", name, pricer, bound, c.Optimum)
		}
		bounds = append(bounds, bound)
	}
	if slices.Min(bounds) < slices.Max(bounds)*(1-1e-5) {
		t.Errorf("%s: the pricers' bounds %v differ; the log is %q", name, bounds, log)
	}
}

func TestOpenCGIsSafe(t *testing.T) {
	for _, c := range smallestCases(t, 8) {
		mustBeSafeByOpenCG(t, c.Instance.Name, c)
	}
	for seed := range instances.Seeds(30) {
		mustBeSafeByOpenCG(t, fmt.Sprint("seed ", seed), randomCase(5e6+seed, 2, 5))
	}
}

func TestOpenFleetPapersFirstProblem(t *testing.T) {
	for _, method := range []string{"flow", "open-cg"} {
		result, err := fleetbound.Solve(t.Context(), instances.Public(t, "open-fleet/open-01.json"), fleetbound.Options{Method: method})
		if err != nil || result.Status != fleetbound.Optimal || math.Abs(*result.Cost-191.10) > 0.01 {
			t.Errorf("%s: got %+v, %v; the paper has 191.10", method, result, err)
		}
	}
}

func TestOpenCGRepeats(t *testing.T) {
	var results [2]*fleetbound.Result
	for run := range results {
		options := fleetbound.Options{Method: "open-cg", Threads: 1, Seed: 7, Iterations: 5, Parameters: map[string]string{"pricer": "labelling"}}
		result, err := fleetbound.Solve(t.Context(), instances.Town(4, 20), options)
		if err != nil || result.Cost == nil {
			t.Fatalf("got %+v, %v", result, err)
		}
		result.Seconds, results[run] = 0, result
	}
	if diff := cmp.Diff(results[0], results[1]); diff != "" {
		t.Error(diff)
	}
}

func TestModelsRefuseWhatTheyCannotDo(t *testing.T) {
	reloading := instances.Town(1, 5)
	reloading.VehicleTypes[0].MaxTrips = 2
	for want, in := range map[string]*vrp.Instance{"max_trips": reloading, "more than 100000 arcs": instances.Town(1, 10_000)} {
		for _, method := range []string{"compact", "flow", "open-cg"} {
			_, err := fleetbound.Solve(t.Context(), in, fleetbound.Options{Method: method})
			if _, ok := errors.AsType[*fleetbound.InputError](err); !ok || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want an input error with %q", method, err, want)
			}
		}
	}
}
