package acceptance

import (
	"fmt"
	"math"
	"path/filepath"
	"testing"
	"time"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/generate"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

// mill is an instance in minutes, whose one customer is 90 from the depot.
func mill() *vrp.Instance {
	return &vrp.Instance{
		TimeUnit:     time.Minute,
		Customers:    []vrp.Customer{{ID: "mill", Point: vrp.Point{X: 90}, ServiceTime: 20}},
		VehicleTypes: []vrp.VehicleType{{Name: "van", Window: vrp.Window{Earliest: 480}}, {Name: "bike", Speed: 0.5, Window: vrp.Window{Earliest: 480}}},
	}
}

func TestAnImpossibleDaySaysWhy(t *testing.T) {
	none := math.Inf(1)
	for want, change := range map[string]func(*vrp.Instance){
		"no vehicle can reach customer mill before 09:30, and its window closes at 09:00": func(in *vrp.Instance) { in.Customers[0].Latest = new(540.0) },
		"no vehicle can serve customer mill and end its day in time: type van would end at 11:20, and must by 11:00": func(in *vrp.Instance) {
			in.DepotWindow.Latest = new(660.0)
		},
		"no vehicle can leave for customer mill: type van starts at 08:00, and its depot closes at 07:00": func(in *vrp.Instance) { in.DepotWindow.Latest = new(420.0) },
		"no road leads a vehicle from its depot to customer mill":                                         func(in *vrp.Instance) { in.Distances = [][]float64{{0, none}, {90, 0}} },
		"no road leads a vehicle from customer mill to its depot":                                         func(in *vrp.Instance) { in.Durations = [][]float64{{0, 90}, {none, 0}} },
		"customer mill takes a day of at least 120, too long for the max_duration of every vehicle that could serve it": func(in *vrp.Instance) {
			in.Durations = [][]float64{{0, 50}, {50, 0}}
			in.VehicleTypes[0].MaxDuration, in.VehicleTypes[1].MaxDuration = new(119.0), new(200.0)
		},
	} {
		in := mill()
		change(in)
		if result, err := fleetbound.Solve(t.Context(), in, fleetbound.Options{}); err != nil || result.Status != fleetbound.Infeasible || result.Reason != want {
			t.Errorf("got %+v, %v; want the reason %q", result, err, want)
		}
	}
}

// The van could leave at 08:00 and wait. Its day is shortest if it leaves at 08:30.
func TestAResultHasDepotsAndTimes(t *testing.T) {
	in := mill()
	in.Depots = []vrp.Depot{{ID: "north"}, {ID: "east", Point: vrp.Point{X: 100}}}
	in.Customers[0].Earliest, in.VehicleTypes[0].End = 600, "east"
	result, err := fleetbound.Solve(t.Context(), in, fleetbound.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r := result.Routes[0]
	if got := fmt.Sprint(*result.Cost, " ", r.Start, " ", r.End, " ", *r.Departure, *r.Duration, r.Schedule); got != "100 north east 510 120 [{mill 600 600 620}]" {
		t.Errorf("got %s", got)
	}
}

// These are too large for the oracle, and large enough for the ascent and the box to take many steps.
func TestProofsWithWindowsAgreeAndResume(t *testing.T) {
	resumed := 0
	for seed := range instances.Seeds(4) {
		kind := []string{"windows", "depots-windows"}[seed%2]
		in, err := generate.Instance(kind, generate.Options{Customers: 16 + int(seed%3), Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		c := instances.Case{Instance: in, Optimum: optimum(t, in) * (1 + 1e-10)}
		mustProve(t, fmt.Sprint("seed ", seed, " with no box"), c, fleetbound.Options{Threads: 1, Iterations: 1, Without: []string{"smoothing"}})
		options := fleetbound.Options{
			Threads: 1, Iterations: 200, Checkpoint: filepath.Join(t.TempDir(), "proof"),
			Without: []string{"rank-1-cuts", "diving", "enumeration"}[:2+seed/2%2],
		}
		if interrupted(t, c, options, "branch on", 1).Status != fleetbound.Optimal {
			resumed++
		}
		mustProve(t, fmt.Sprint("seed ", seed), c, options)
	}
	if resumed < 2 {
		t.Errorf("only %d runs were stopped short", resumed)
	}
}

func TestProvesPublicInstancesWithWindowsAndDepots(t *testing.T) {
	for name, want := range map[string]float64{"solomon/C101.txt": 827.3, "solomon/R101.txt": 1637.7, "cordeau-mdvrp/p01": 576.87} {
		result, err := fleetbound.Solve(t.Context(), instances.Public(t, name), fleetbound.Options{})
		if err != nil || result.Status != fleetbound.Optimal || math.Abs(*result.Cost-want) > 0.005 {
			t.Errorf("%s: got %+v, %v; want the optimum %v", name, result, err, want)
		}
	}
}
