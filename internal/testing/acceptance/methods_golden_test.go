package acceptance

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

var goldenConstructions = []string{"sweep", "cw", "cs", "oos", "ros", "ros-gamma", "sgt", "mgt", "mgt5"}

// construct runs a method with parameters given as NAME=VALUE.
func construct(t *testing.T, in *vrp.Instance, method string, parameters ...string) *fleetbound.Result {
	t.Helper()
	options := fleetbound.Options{Method: method, Seed: 1, Parameters: map[string]string{}}
	for _, parameter := range parameters {
		name, value, _ := strings.Cut(parameter, "=")
		options.Parameters[name] = value
	}
	result, err := fleetbound.Solve(t.Context(), in, options)
	if err != nil {
		t.Fatalf("%s on %s: %v", method, in.Name, err)
	}
	return result
}

// constructedCost is +Inf where the method finds no plan.
func constructedCost(t *testing.T, in *vrp.Instance, method string, parameters ...string) float64 {
	t.Helper()
	result := construct(t, in, method, parameters...)
	if result.LowerBound != nil {
		t.Errorf("%s on %s claims a bound", method, in.Name)
	}
	if result.Cost == nil {
		return math.Inf(1)
	}
	return *result.Cost
}

// servesEachAlone reports whether the fleet is unlimited, and a route for each customer is a plan.
func servesEachAlone(in *vrp.Instance) bool {
	if slices.ContainsFunc(in.VehicleTypes, func(t vrp.VehicleType) bool { return t.MinCount > 0 || t.MaxCount != nil }) {
		return false
	}
	for place := 1; place <= len(in.Customers); place++ {
		alone, served := *in, false
		alone.Customers = in.Customers[place-1 : place]
		alone.Distances = [][]float64{{0, in.Distance(0, place)}, {in.Distance(place, 0), 0}}
		for k := range in.VehicleTypes {
			served = served || alone.Check(vrp.Plan{Routes: []vrp.Route{{Type: k, Vehicle: 1, Customers: []int{1}}}}).Feasible()
		}
		if !served {
			return false
		}
	}
	return true
}

// mustConstruct holds methods to the optima of tiny cases. Solve itself checks each plan.
func mustConstruct(t *testing.T, methods []string) {
	t.Helper()
	cases := instances.SingleTrip(t)
	for seed := range instances.Seeds(200) {
		cases = append(cases, randomCase(3e6+seed, 0, 8))
	}
	for _, method := range methods {
		feasible, missed := 0, 0
		for _, c := range cases {
			cost := constructedCost(t, c.Instance, method)
			if cost < c.Optimum*(1-1e-9) || math.IsInf(cost, 1) && servesEachAlone(c.Instance) {
				t.Errorf("%s on %s: cost %v, but the optimum is %v", method, c.Instance.Name, cost, c.Optimum)
			}
			if !math.IsInf(c.Optimum, 1) {
				if feasible++; math.IsInf(cost, 1) {
					missed++
				}
			}
		}
		if missed > feasible/50 {
			t.Errorf("%s has no plan for %d of %d feasible cases", method, missed, feasible)
		}
	}
}

// mustFitTightFleets runs methods on limited fleets that the demand fills to 95%.
func mustFitTightFleets(t *testing.T, methods []string) {
	t.Helper()
	for _, name := range []string{"c50_13hvrp", "c100_20hd"} {
		in := instances.Public(t, "classic/"+name+".txt")
		for _, method := range methods {
			if math.IsInf(constructedCost(t, in, method), 1) {
				t.Errorf("%s has no plan for %s", method, name)
			}
		}
	}
}

// mustRepeatAndStop checks the seed, and that a run which is cancelled at its first plan delivers it.
func mustRepeatAndStop(t *testing.T, methods []string) {
	t.Helper()
	for _, method := range methods {
		if diff := cmp.Diff(construct(t, instances.Town(1, 30), method).Routes, construct(t, instances.Town(1, 30), method).Routes); diff != "" {
			t.Errorf("%s: %s", method, diff)
		}
		ctx, cancel := context.WithCancel(t.Context())
		plans := 0
		result, err := fleetbound.Solve(ctx, instances.Town(2, 600), fleetbound.Options{Method: method, Progress: func(fleetbound.Progress) {
			plans++
			cancel()
		}})
		if cancel(); err != nil || result.Status != fleetbound.Feasible || plans != 1 {
			t.Errorf("%s: %v after %d plans", method, err, plans)
		}
	}
}

func TestGoldenConstructionsOnTinyCases(t *testing.T)   { mustConstruct(t, goldenConstructions) }
func TestGoldenConstructionsOnTightFleets(t *testing.T) { mustFitTightFleets(t, goldenConstructions) }
func TestGoldenConstructionsRepeatAndStop(t *testing.T) { mustRepeatAndStop(t, goldenConstructions) }

func TestGoldenLocalSearchImprovesEachConstruction(t *testing.T) {
	in := instances.Town(3, 40)
	for _, method := range goldenConstructions {
		plain, twoOpt, orOpt := constructedCost(t, in, method), constructedCost(t, in, method, "improve=2opt"), constructedCost(t, in, method, "improve=oropt")
		if twoOpt > plain || orOpt > twoOpt || orOpt == plain {
			t.Errorf("%s costs %v, with 2-opt %v, with Or-opt %v", method, plain, twoOpt, orOpt)
		}
	}
}

func TestGoldenGammaIsTheBestOfItsRange(t *testing.T) {
	in, least := instances.Town(4, 30), math.Inf(1)
	for tenths := range 31 {
		least = min(least, constructedCost(t, in, "ros-gamma", fmt.Sprint("gamma=", float64(tenths)/10)))
	}
	best, ros := constructedCost(t, in, "ros-gamma"), constructedCost(t, in, "ros")
	if one := constructedCost(t, in, "ros-gamma", "gamma=1"); math.Abs(best-least) > 1e-9 || one != ros || best >= ros {
		t.Errorf("the range gives %v and its values %v; γ = 1 gives %v and ros %v", best, least, one, ros)
	}
}

// pathological has the depot 50 from each customer. Customers are 1 apart where their demands
// are equal, and otherwise 2.
func pathological(demands []float64, types ...vrp.VehicleType) *vrp.Instance {
	in := &vrp.Instance{VehicleTypes: types, Distances: [][]float64{slices.Repeat([]float64{50}, len(demands)+1)}}
	for i, demand := range demands {
		in.Customers = append(in.Customers, vrp.Customer{ID: strconv.Itoa(i + 1), Demand: demand})
		row := []float64{50}
		for _, other := range demands {
			row = append(row, 1+min(math.Abs(other-demand), 1))
		}
		in.Distances = append(in.Distances, row)
	}
	return in
}

// These are the paper's "Pathological examples", with X = 50, C = 200, ε = 1 and n = 3.
func TestGoldenPathologicalExamples(t *testing.T) {
	const alone, equalPair, mixedPair = 300, 301, 302
	halves := slices.Repeat([]float64{49, 51}, 6)
	full, half := vrp.VehicleType{Name: "full", Capacity: 100, FixedCost: 200}, vrp.VehicleType{Name: "half", Capacity: 50, FixedCost: 100}
	for example, c := range []struct {
		instance *vrp.Instance
		want     map[string]float64
	}{
		{
			pathological([]float64{100, 100, 100},
				vrp.VehicleType{Name: "small", Capacity: 120, FixedCost: 100}, vrp.VehicleType{Name: "large", Capacity: 300, FixedCost: 300}),
			map[string]float64{"cs": 600, "ros": 600, "cw": 402, "oos": 402, "sgt": 402, "mgt": 402, "auto": 402},
		},
		{
			pathological(halves, full),
			map[string]float64{"mgt": 2*mixedPair + 2*equalPair + 4*alone, "ros": 3*equalPair + 6*alone, "auto": 6 * mixedPair},
		},
		{
			pathological(halves, full, half),
			map[string]float64{"mgt": 2*mixedPair + 2*equalPair + 4*alone, "ros": 6 * mixedPair, "auto": 6 * mixedPair},
		},
	} {
		for method, want := range c.want {
			if got := *construct(t, c.instance, method).Cost; got != want {
				t.Errorf("example %d: %s costs %v, want %v", example+1, method, got, want)
			}
		}
	}
}

func TestGoldenBoundsShowTheUnderestimateApart(t *testing.T) {
	for _, method := range []string{"golden-path", "golden-tree"} {
		result, err := fleetbound.Bound(t.Context(), instances.Public(t, "golden-small/c20_3fsmf.json"), fleetbound.Options{Method: method})
		if err != nil {
			t.Fatal(err)
		}
		// The paper's underestimate is 936.
		if result.Status != fleetbound.Unknown || math.Abs(*result.Estimate-936) > 10 || *result.LowerBound > 900 {
			t.Errorf("%s: %s, bound %v, estimate %v", method, result.Status, *result.LowerBound, *result.Estimate)
		}
	}
}

func TestGoldenAndKaragulRefuseSeveralTrips(t *testing.T) {
	in := instances.Town(1, 5)
	in.VehicleTypes[0].MaxTrips = 2
	for _, method := range slices.Concat(goldenConstructions, karagulRules) {
		_, err := fleetbound.Solve(t.Context(), in, fleetbound.Options{Method: method})
		if _, ok := errors.AsType[*fleetbound.InputError](err); !ok || !strings.Contains(err.Error(), "max_trips") {
			t.Errorf("%s: got %v, want a refusal", method, err)
		}
	}
}
