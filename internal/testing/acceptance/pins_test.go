package acceptance

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

var (
	pins       = flag.Bool("pins", false, "compare the pinned runs with their record")
	updatePins = flag.Bool("update", false, "with -pins, replace the record")
)

type pinnedRun struct {
	name    string
	in      *vrp.Instance
	options fleetbound.Options
}

// pinnedRuns reach each method, and each part of the proof and of the search. None depends on the clock.
func pinnedRuns() (runs []pinnedRun) {
	add := func(name string, in *vrp.Instance, options fleetbound.Options) {
		runs = append(runs, pinnedRun{name, in, options})
	}
	seeded := func(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 13)) }
	town := instances.Town(1, 30)
	add("town", instances.Town(13, 45), fleetbound.Options{})
	add("no enumeration", town, fleetbound.Options{Without: []string{"enumeration"}})
	add("no rank-1 cuts", town, fleetbound.Options{Iterations: 1, Without: []string{"rank-1-cuts"}})
	add("only branching", instances.Town(2, 18), fleetbound.Options{Iterations: 1, Without: []string{"rank-1-cuts", "capacity-cuts", "enumeration"}})
	add("a gap, by the Lagrangian bound", instances.Town(3, 130), fleetbound.Options{Gap: 0.04})
	for seed := range uint64(3) {
		add(fmt.Sprint("all rules ", seed), instances.Random(seeded(seed), 18), fleetbound.Options{})
		add(fmt.Sprint("timed ", seed), instances.RandomTimed(seeded(seed), 18), fleetbound.Options{Iterations: 1})
		add(fmt.Sprint("loads ", seed), instances.RandomAllRules(seeded(seed), 12), fleetbound.Options{Iterations: 1})
		add(fmt.Sprint("trips ", seed), instances.RandomMultiTrip(seeded(seed), 13), fleetbound.Options{})
		add(fmt.Sprint("extreme ", seed), instances.Extreme(seeded(seed), 12), fleetbound.Options{})
	}
	for _, customers := range []int{60, 150, 400} {
		add(fmt.Sprint("search ", customers), instances.Town(4, customers), fleetbound.Options{Method: "heuristic", Iterations: 100 * customers})
	}
	reloading := instances.Town(5, 60)
	reloading.VehicleTypes[1].MaxTrips, reloading.VehicleTypes[1].MaxDistance = 3, new(400.0)
	for method, iterations := range map[string]int{"heuristic": 5000, "mer": 0, "rand-mer": 20} {
		add(method+" with trips", reloading, fleetbound.Options{Method: method, Iterations: iterations})
	}
	for _, method := range []string{"sweep", "cw", "cs", "oos", "ros", "ros-gamma", "sgt", "mgt", "mgt5", "ochi", "karagul", "ils-rvnd", "ils-rvnd-sp"} {
		add(method, town, fleetbound.Options{Method: method, Iterations: 3})
	}
	for _, improve := range []string{"2opt", "oropt"} {
		add(improve, town, fleetbound.Options{Method: "mgt", Parameters: map[string]string{"improve": improve}})
	}
	for _, method := range []string{"compact", "flow"} {
		add(method, instances.Town(6, 6), fleetbound.Options{Method: method, Parameters: map[string]string{"cutoff": "none"}})
	}
	add("open-cg", instances.Town(6, 14), fleetbound.Options{Method: "open-cg", Parameters: map[string]string{"pricer": "labelling"}})
	oneRate := instances.Town(7, 30)
	oneRate.VehicleTypes[1].CostPerDistance = nil
	for _, method := range []string{"root", "golden-path", "golden-tree"} {
		add("bound "+method, oneRate, fleetbound.Options{Method: method})
	}
	return runs
}

// The figures depend on the solvers' versions, so the test runs only when asked.
func TestPinnedRunsAreUnchanged(t *testing.T) {
	if !*pins {
		t.Skip("run it with: make pins")
	}
	got := map[string]string{}
	for _, run := range pinnedRuns() {
		engine, trees := fleetbound.Solve, ""
		if strings.HasPrefix(run.name, "bound") {
			engine = fleetbound.Bound
		}
		run.options.Threads, run.options.Seed, run.options.TimeLimit = 1, 1, time.Hour
		run.options.Log = func(line string) {
			if strings.Contains(line, "nodes solved") {
				trees += "; " + line
			}
		}
		result, err := engine(t.Context(), run.in, run.options)
		if err != nil {
			t.Fatalf("%s: %v", run.name, err)
		}
		figures, _ := json.Marshal([]*float64{result.Cost, result.LowerBound, result.Estimate})
		got[run.name] = fmt.Sprintf("%s; cost, bound and estimate %s%s", result.Status, figures, trees)
	}
	const record = "testdata/pins.json"
	if *updatePins {
		text, _ := json.MarshalIndent(got, "", "  ")
		if err := os.WriteFile(record, append(text, '\n'), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var want map[string]string
	text, err := os.ReadFile(record)
	if err == nil {
		err = json.Unmarshal(text, &want)
	}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("%v (-record +now):\n%s", err, diff)
	}
}
