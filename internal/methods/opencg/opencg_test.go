package opencg

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/formulations"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/cbc"
	"github.com/fleetbound/fleetbound/mip/clp"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

func TestLoadFillsVehiclesInTurn(t *testing.T) {
	in := &vrp.Instance{VehicleTypes: []vrp.VehicleType{{Name: "small", Capacity: 10, MaxCount: new(2)}, {Name: "large", Capacity: 20, MaxCount: new(1)}}}
	for i, demand := range []float64{4, 6, 15, 5, 9, 2} {
		in.Customers = append(in.Customers, vrp.Customer{ID: string(rune('a' + i)), Demand: demand})
	}
	// The second small vehicle cannot take customer 3, and nothing is left for customer 6.
	want := problem.Plan{{Type: 0, Stops: []int{1, 2}}, {Type: 1, Stops: []int{3, 4}}, {Type: 0, Stops: []int{5}}}
	if diff := cmp.Diff(want, load(instances.LayOut(t, in), []int{1, 2, 3, 4, 5, 6}, []int{0, 1})); diff != "" {
		t.Error(diff)
	}
}

// The covering master would send both vans by way of the hub, for 4.
func TestAShortcutThroughACustomerIsTakenOnce(t *testing.T) {
	p := instances.LayOut(t, &vrp.Instance{
		OpenRoutes:   true,
		Customers:    []vrp.Customer{{ID: "hub"}, {ID: "east", Demand: 1}, {ID: "west", Demand: 1}},
		VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 1}},
		Distances:    [][]float64{{0, 1, 50, 50}, {1, 0, 1, 1}, {50, 1, 0, 50}, {50, 1, 50, 0}},
	})
	for _, labelling := range []bool{false, true} {
		if cost, bound := solve(t, p, labelling); cost != 52 || math.Abs(bound-52) > 1e-5 {
			t.Errorf("labelling %v: cost %v and bound %v, want 52", labelling, cost, bound)
		}
	}
}

func solve(t *testing.T, p *problem.Problem, labelling bool) (cost, bound float64) {
	t.Helper()
	config := Config{Solver: cbc.Solver{}, FirstSolver: cbc.Solver{}, Labelling: labelling, Memory: 1 << 30, Threads: 1, Best: problem.NewIncumbent(p, nil)}
	config.Raise = func(raised float64) { bound = raised }
	if err := Run(t.Context(), p, config); err != nil {
		t.Fatal(err)
	}
	return config.Best.Cost(), bound
}

func TestBoundIsTheRelaxationOverAllRoutes(t *testing.T) {
	for seed := range uint64(150) {
		p := instances.LayOut(t, instances.Random(rand.New(rand.NewPCG(seed, 10)), 3+int(seed%7)))
		all, err := formulations.AllRoutes(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		model, err := formulations.SetPartitioning(p, all, formulations.PartitioningOptions{})
		if err != nil {
			t.Fatal(err)
		}
		largest := 1e-9
		for _, c := range model.Columns {
			largest = max(largest, c.Cost)
		}
		for j := range model.Columns {
			model.Columns[j].Cost *= 1e4 / largest
		}
		lp, want := clp.New(&model.Model), math.Inf(1)
		if status, err := lp.Solve(t.Context(), mip.LPOptions{}); err != nil {
			t.Fatal(err)
		} else if status == mip.Optimal {
			want = lp.Objective() * largest / 1e4
		}
		lp.Close()
		if _, bound := solve(t, p, true); bound < want*(1-1e-5) || bound > want*(1+1e-7) {
			t.Errorf("seed %d: the bound is %v, want %v", seed, bound, want)
		}
	}
}
