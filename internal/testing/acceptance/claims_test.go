package acceptance

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/certify"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

func claimCase(t *testing.T, name string, optimum float64) instances.Case {
	t.Helper()
	in, _, err := formats.ReadFile("../../../testdata/claims/" + name + ".json")
	if err != nil {
		t.Fatal(err)
	}
	return instances.Case{Instance: in, Optimum: optimum}
}

// cent is how near a cost must be: to the printed digits, or as near as a float64 gets.
func cent(cost float64) float64 { return max(0.006, 1e-15*cost) }

// On each of these, an integer solver has given a wrong verdict, or tolerances have hidden a better plan.
func TestHardNumbersGiveTheRightValue(t *testing.T) {
	for name, optimum := range map[string]float64{
		"missing-roads": 1006, "bound-too-high": 1000000419.591828, "no-cuts": 52776558133593.23,
		"flow-lpsolve": 250.143851, "lpsolve-gives-up": 520.265194, "fewest-vehicles": 7000000853.72,
	} {
		c := claimCase(t, name, optimum)
		for _, method := range fleetbound.Methods() {
			usesSolver := slices.Contains([]string{"auto", "compact", "flow", "open-cg", "ils-rvnd-sp"}, method.Name)
			// The models do not get through 40 customers.
			exact := method.Name == "auto" || (method.Name == "compact" || method.Name == "flow") && len(c.Instance.Customers) < 40
			for _, backend := range []string{"lpsolve", "cbc"} {
				options := fleetbound.Options{Method: method.Name, Backend: backend, Threads: 1}
				options.TimeLimit = 10 * time.Minute // a proof takes seconds, but the machine may be busy
				if !exact {
					options.TimeLimit, options.Iterations = 100*time.Millisecond, 5
				}
				if usesSolver || backend == "cbc" {
					mustClaimNoMore(t, fmt.Sprint(name, " by ", method.Command, " ", method.Name, " with ", backend), c, method.Command, options, exact)
				}
			}
		}
	}
}

func mustClaimNoMore(t *testing.T, name string, c instances.Case, command string, options fleetbound.Options, exact bool) {
	t.Helper()
	engine := map[string]func(context.Context, *vrp.Instance, fleetbound.Options) (*fleetbound.Result, error){"solve": fleetbound.Solve, "bound": fleetbound.Bound}
	result, err := engine[command](t.Context(), c.Instance, options)
	if _, refused := errors.AsType[*fleetbound.InputError](err); refused && strings.HasPrefix(options.Method, "golden") {
		return
	}
	switch {
	case err != nil:
		t.Errorf("%s: %v", name, err)
	case result.Status == fleetbound.Infeasible || result.LowerBound != nil && *result.LowerBound > c.Optimum+cent(c.Optimum):
		t.Errorf("%s: %s, with a bound above the optimum %v", name, result.Status, c.Optimum)
	case exact && result.Status != fleetbound.Optimal:
		t.Errorf("%s: got %s, want optimal", name, result.Status)
	case exact && (math.Abs(*result.Cost-c.Optimum) > cent(c.Optimum) || *result.Cost-*result.LowerBound > cent(c.Optimum)):
		t.Errorf("%s: cost %f and bound %f, want %f", name, *result.Cost, *result.LowerBound, c.Optimum)
	}
}

func TestCheckSeesAPlanThatDrivesFurtherUnderAHugeFixedCost(t *testing.T) {
	c := claimCase(t, "fewest-vehicles", 7000000853.72)
	best, err := formats.ReadPlanFile("../../../testdata/claims/fewest-vehicles-cheaper.sol", c.Instance)
	if err != nil {
		t.Fatal(err)
	}
	longer := vrp.Plan{Routes: slices.Clone(best.Plan.Routes)}
	longer.Routes[0].Customers = slices.Sorted(slices.Values(longer.Routes[0].Customers))
	verdicts, _, err := fleetbound.Check(t.Context(), c.Instance, []formats.PlanFile{best, {Plan: longer}}, fleetbound.Options{})
	if err != nil || verdicts[0].Status != fleetbound.Optimal || verdicts[1].Status != fleetbound.Feasible {
		t.Errorf("got %+v, %v; want optimal and feasible", verdicts, err)
	}
}

// fewestVehiclesFirst adds a huge fixed cost to each type, and may take out some roads.
func fewestVehiclesFirst(seed uint64) instances.Case {
	rng := rand.New(rand.NewPCG(seed, 9))
	in, huge := instances.Town(seed, 4+rng.IntN(6)), []float64{1e9, 1e12}[seed%2]
	for k := range in.VehicleTypes {
		in.VehicleTypes[k].FixedCost += huge * []float64{1, 1 + 0.5*float64(k)}[seed/2%2]
	}
	if missing := []float64{0, 1 << 44, 1e18}[seed%3]; missing > 0 {
		in = instances.AsMatrix(in)
		for range 2 * len(in.Customers) {
			in.Distances[1+rng.IntN(len(in.Customers))][1+rng.IntN(len(in.Customers))] = missing
		}
	}
	_, optimum := oracle.Optimum(in)
	return instances.Case{Instance: in, Optimum: optimum}
}

func TestDistanceIsMinimisedUnderAHugeFixedCost(t *testing.T) {
	for seed := range instances.Seeds(60) {
		c, name := fewestVehiclesFirst(seed), fmt.Sprint("seed ", seed)
		var file bytes.Buffer
		mustClaimNoMore(t, name, c, "solve", fleetbound.Options{Threads: 1, Iterations: 1, Certificate: &file}, true)
		verdict, err := certify.Verify(t.Context(), c.Instance, &file, certify.Options{})
		if err != nil || !verdict.Verified || c.Optimum-*verdict.LowerBound > 0.01 {
			t.Errorf("%s: the verdict is %+v, %v; want the bound %f", name, verdict, err, c.Optimum)
		}
		found, err := fleetbound.Solve(t.Context(), c.Instance, fleetbound.Options{Method: "heuristic", Threads: 1, Iterations: 3000})
		if err != nil || *found.Cost > c.Optimum+cent(c.Optimum) {
			t.Errorf("%s: the search alone ends at %f, %v; want %f", name, *found.Cost, err, c.Optimum)
		}
	}
}

func TestAProofUnderAHugeFixedCostResumes(t *testing.T) {
	c := claimCase(t, "fewest-vehicles", 7000000853.72)
	options := fleetbound.Options{Threads: 1, Checkpoint: filepath.Join(t.TempDir(), "proof")}
	stopped := interrupted(t, c, options, "cuts", 2)
	if resumed := interrupted(t, c, options, "resuming", 1); *resumed.LowerBound < *stopped.LowerBound || *stopped.LowerBound < 7e9 {
		t.Errorf("the bound was %f, and is %f on resuming", *stopped.LowerBound, *resumed.LowerBound)
	}
	mustClaimNoMore(t, "resumed", c, "solve", options, true)
}

// The file holds a finished proof that 1136 is optimal.
func TestAFalseProofInAVersion1CheckpointIsDropped(t *testing.T) {
	path := copyOf(t, "../../../testdata/claims/missing-roads-v1.checkpoint")
	mustClaimNoMore(t, "resumed", claimCase(t, "missing-roads", 1006), "solve", fleetbound.Options{Checkpoint: path}, true)
}

func TestTheLeastMemoryLimitStillGivesAPlanAndATrueBound(t *testing.T) {
	for _, customers := range []int{60, 700} { // the larger has no room for a master
		in := instances.Town(1, customers)
		in.VehicleTypes[1].Capacity = 1000
		var file bytes.Buffer
		result, err := fleetbound.Solve(t.Context(), in, fleetbound.Options{MemoryLimit: 64e6, TimeLimit: time.Second, Certificate: &file})
		if err != nil || result.Cost == nil || result.LowerBound == nil || result.Fault != "" {
			t.Fatalf("%d customers: got %+v, %v", customers, result, err)
		}
		if verdict, err := certify.Verify(t.Context(), in, &file, certify.Options{}); err != nil || !verdict.Verified || *verdict.LowerBound < *result.LowerBound*(1-1e-6) {
			t.Errorf("%d customers: the bound %v has the verdict %+v, %v", customers, *result.LowerBound, verdict, err)
		}
	}
}

// Packing these trips takes a second if it is not stopped, and then fails.
func TestAStartPlanIsNotPackedPastTheTimeLimit(t *testing.T) {
	in, plan := instances.FullDays(rand.New(rand.NewPCG(1, 3)), 20, 1000)
	result, err := fleetbound.Solve(t.Context(), in, fleetbound.Options{Start: &plan, TimeLimit: time.Nanosecond})
	if err != nil || result.Status != fleetbound.Unknown {
		t.Errorf("got %+v, %v; want an unknown status", result, err)
	}
}

func TestVersion2CheckpointResumes(t *testing.T) {
	options := fleetbound.Options{Checkpoint: copyOf(t, "../../../testdata/claims/fewest-vehicles-v2.checkpoint")}
	c := claimCase(t, "fewest-vehicles", 7000000853.72)
	if resumed := interrupted(t, c, options, "resuming", 1); resumed.Status == fleetbound.Optimal && *resumed.Cost-*resumed.LowerBound < 0.01 || *resumed.LowerBound < 7000000800 {
		t.Errorf("got the bound %f, want that of the stored, unfinished proof", *resumed.LowerBound)
	}
	mustClaimNoMore(t, "resumed", c, "solve", options, true)
}

// Most customers here have no road from the depot, or none back. Any length that keeps plans off those roads must do.
func TestTheSearchIsAsGoodWhateverMarksAMissingRoad(t *testing.T) {
	costs := map[float64]float64{}
	for _, missing := range []float64{500, 1 << 44, 1e18} {
		in, rng := instances.AsMatrix(instances.Town(1, 80)), rand.New(rand.NewPCG(1, 1))
		for _, row := range in.Distances {
			for to := range row {
				if rng.Float64() < 0.4 {
					row[to] = missing
				}
			}
		}
		result, err := fleetbound.Solve(t.Context(), in, fleetbound.Options{Method: "heuristic", Threads: 1, Iterations: 20_000})
		if err != nil {
			t.Fatal(err)
		}
		if costs[missing] = *result.Cost; *result.Cost > 1.02*costs[500] {
			t.Errorf("the plans cost %v, by the length of a missing road", costs)
		}
	}
}
