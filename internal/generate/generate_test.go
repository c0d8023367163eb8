package generate

import (
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

func mustMake(t *testing.T, kind string, o Options) *vrp.Instance {
	t.Helper()
	in, err := Instance(kind, o)
	if err == nil {
		err = in.Validate()
	}
	if err != nil {
		t.Fatalf("%s %+v: %v", kind, o, err)
	}
	return in
}

// Users cite instances by kind and seed, so these hashes must never change.
func TestInstancesNeverChange(t *testing.T) {
	for _, c := range []struct {
		kind    string
		options Options
		want    string
	}{
		{"uniform", Options{Seed: 1}, "a935ca9362c2af5e"},
		{"uniform", Options{Seed: math.MaxUint64, Customers: 10_000, Types: 5, LimitedFleet: true}, "fb385e96b9f7315b"},
		{"clustered", Options{Seed: 1}, "26cb4a258fffb0e5"},
		{"clustered", Options{Customers: 30, Clusters: 2}, "f28c2078b49cab96"},
		{"prins", Options{Seed: 1}, "583fc2812ebbe61f"},
		{"distributor", Options{Seed: 1}, "3477cc781cea807d"},
		{"distributor", Options{Seed: 2, Customers: 12}, "3595f6052df00a9a"},
		{"windows", Options{Seed: 1}, "6474ae4174c39f26"},
		{"depots", Options{Seed: 1}, "9b3de7b8102b946b"},
		{"depots-windows", Options{Seed: 1}, "a033bdd39fcd0d13"},
	} {
		hash := sha256.New()
		if err := formats.WriteJSON(hash, mustMake(t, c.kind, c.options)); err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%.8x", hash.Sum(nil)); got != c.want {
			t.Errorf("%s %+v: hash %s, want %s", c.kind, c.options, got, c.want)
		}
	}
}

func TestTinyInstancesHaveAnOptimum(t *testing.T) {
	for seed := range uint64(40) {
		for _, kind := range append(Kinds(), Shapes()...) {
			o := Options{Seed: seed, Customers: 1 + int(seed%8)}
			if !kind.ownFleet {
				o.Types, o.LimitedFleet = 1+int(seed%3), true
			}
			if _, optimum := oracle.Optimum(mustMake(t, kind.Name, o)); math.IsInf(optimum, 1) {
				t.Errorf("%s %+v is infeasible", kind.Name, o)
			}
		}
	}
}

func TestEverySizeCanBeMade(t *testing.T) {
	for _, kind := range Kinds() {
		for size := 1; size < 2000; size += 1 + size/20 {
			if in := mustMake(t, kind.Name, Options{Customers: size, Seed: uint64(size)}); len(in.Customers) != size {
				t.Errorf("%s has %d customers, want %d", in.Name, len(in.Customers), size)
			}
		}
	}
}

func TestEachTypeCanServeEachCustomerAloneWithinTheWindows(t *testing.T) {
	for _, kind := range []string{"windows", "depots-windows"} {
		in := mustMake(t, kind, Options{Customers: 5000})
		for k := range in.VehicleTypes {
			var plan vrp.Plan
			for i := range in.Customers {
				plan.Routes = append(plan.Routes, vrp.Route{Type: k, Customers: []int{i + 1}})
			}
			if verdict := in.Check(plan); !verdict.Feasible() {
				t.Errorf("%s: %s", kind, verdict.Violations[0].Message)
			}
		}
	}
}

func totals(in *vrp.Instance) (demand, heaviest, capacity float64, vehicles int) {
	for _, c := range in.Customers {
		demand, heaviest = demand+c.Demand, max(heaviest, c.Demand)
	}
	for _, t := range in.VehicleTypes {
		capacity, vehicles = capacity+t.Capacity*float64(*t.MaxCount), vehicles+*t.MaxCount
	}
	return demand, heaviest, capacity, vehicles
}

// Discarding many draws would favour light ones, and the instances would not be Prins's.
func TestPrinsIsThePapersScheme(t *testing.T) {
	const draws = 200
	kept, sum := 0, 0.0
	for seed := range uint64(draws) {
		in, keep := prins(newDice(seed), Options{Customers: 100})
		demand, heaviest, capacity, vehicles := totals(in)
		if heaviest > 100 || capacity != 7200 || vehicles != 18 || !in.WholeFleetFirst || in.Depot != (vrp.Point{X: 100, Y: 100}) {
			t.Fatalf("seed %d: demands up to %v, and %d vehicles that carry %v", seed, heaviest, vehicles, capacity)
		}
		if keep {
			kept, sum = kept+1, sum+demand
		}
	}
	if mean := sum / float64(kept); kept < draws*98/100 || math.Abs(mean-5050) > 60 {
		t.Errorf("kept %d of %d draws, with a mean demand of %v; want nearly all, and about 5050", kept, draws, mean)
	}
}

func TestDistributorNeedsSecondTripsAndLargerVehicles(t *testing.T) {
	for seed := range uint64(20) {
		in := mustMake(t, "distributor", Options{Seed: seed})
		demand, heaviest, capacity, vehicles := totals(in)
		if len(in.Customers) != 370 || len(in.VehicleTypes) != 8 || vehicles != 169 {
			t.Errorf("%s: %d stores, %d types, %d vehicles", in.Name, len(in.Customers), len(in.VehicleTypes), vehicles)
		}
		if demand <= capacity || heaviest <= in.VehicleTypes[0].Capacity {
			t.Errorf("%s: demand %v, at most %v a store, for a capacity of %v", in.Name, demand, heaviest, capacity)
		}
	}
}

func TestWitnessKeepsTheDayLimit(t *testing.T) {
	for day, want := range map[float64]bool{30: true, 29: false} {
		in := &vrp.Instance{Customers: []vrp.Customer{
			{ID: "a", Point: vrp.Point{X: 10}, Demand: 1}, {ID: "b", Point: vrp.Point{Y: 5}, Demand: 1},
		}}
		if addVehicles(in, 1, 1, day, 2); hasPlan(in) != want {
			t.Errorf("trips of 20 and 10 in a day of %v: want %v", day, want)
		}
	}
}

func TestFleetOptionsLeaveTheCustomers(t *testing.T) {
	plain, limited := mustMake(t, "uniform", Options{}), mustMake(t, "uniform", Options{Types: 2, LimitedFleet: true})
	if diff := cmp.Diff(plain.Customers, limited.Customers); diff != "" {
		t.Error(diff)
	}
	if demand, _, capacity, _ := totals(limited); len(limited.VehicleTypes) != 2 || demand > capacity || demand < 0.75*capacity {
		t.Errorf("%d types carry %v, for a demand of %v", len(limited.VehicleTypes), capacity, demand)
	}
}

func TestOneClusterIsSmall(t *testing.T) {
	var xs []float64
	for _, c := range mustMake(t, "clustered", Options{Clusters: 1}).Customers {
		xs = append(xs, c.X)
	}
	if width := slices.Max(xs) - slices.Min(xs); width > 2*clusterReach {
		t.Errorf("the cluster is %v wide", width)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		kind    string
		options Options
		want    string
	}{
		{"ring", Options{}, `there is no kind "ring"; the kinds are uniform, clustered, prins, distributor`},
		{"uniform", Options{Customers: -1}, "cannot make -1 customers"},
		{"prins", Options{Customers: 20_001}, "give 1 to 20000"},
		{"roads", Options{Customers: 2001}, "has a matrix, so give 1 to 2000"},
		{"shift", Options{Types: 2}, "a fleet of its own"},
		{"uniform", Options{Types: 21}, "give 1 to 20"},
		{"prins", Options{Types: 2}, "a fleet of its own"},
		{"distributor", Options{LimitedFleet: true}, "a fleet of its own"},
		{"uniform", Options{Clusters: 2}, "only clustered does"},
		{"clustered", Options{Clusters: 101}, "101 clusters of 100 customers"},
	} {
		if _, err := Instance(c.kind, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %+v: got %v, want %s", c.kind, c.options, err, c.want)
		}
	}
}
