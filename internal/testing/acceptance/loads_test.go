package acceptance

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/generate"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

// pubs has one van, and two customers on a line that are 3 and 4 from the depot.
func pubs() *vrp.Instance {
	return &vrp.Instance{
		Customers: []vrp.Customer{
			{ID: "swan", Point: vrp.Point{X: 3}, Demand: 4, Demands: vrp.Amounts{"kegs": 2}},
			{ID: "bell", Point: vrp.Point{X: 4}, Demand: 5, Demands: vrp.Amounts{"kegs": 2}},
		},
		VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 10, Capacities: &vrp.Amounts{"kegs": 5}, MaxCount: new(1)}},
	}
}

// Each day is impossible until a customer may be left out.
func TestALoadThatCannotBeCarriedSaysWhy(t *testing.T) {
	for want, change := range map[string]func(*vrp.Instance){
		`customer bell needs 6 of "kegs", the largest vehicle carries 5`:      func(in *vrp.Instance) { in.Customers[1].Demands["kegs"] = 6 },
		"customer bell has a pickup of 11, the largest vehicle carries 10":    func(in *vrp.Instance) { in.Customers[1].Pickup = 11 },
		`the customers need 6 of "kegs" in all, the whole fleet carries 5`:    func(in *vrp.Instance) { in.Customers[1].Demands["kegs"] = 4 },
		"2 customers must be served, and max_stops allows the whole fleet 1":  func(in *vrp.Instance) { in.VehicleTypes[0].MaxStops = new(1) },
		"the customers have pickups of 12 in all, the whole fleet carries 10": func(in *vrp.Instance) { in.Customers[0].Pickup, in.Customers[1].Pickup = 6, 6 },
	} {
		in := pubs()
		change(in)
		if result, err := fleetbound.Solve(t.Context(), in, fleetbound.Options{}); err != nil || result.Status != fleetbound.Infeasible || result.Reason != want {
			t.Errorf("got %+v, %v; want the reason %q", result, err, want)
		}
		in.Customers[1].Penalty = new(100.0)
		result, err := fleetbound.Solve(t.Context(), in, fleetbound.Options{})
		if err != nil || result.Status != fleetbound.Optimal || *result.Cost != 106 || !slices.Equal(result.Unserved, []string{"bell"}) {
			t.Errorf("got %+v, %v; want the swan served for 6, and the bell left out for 100", result, err)
		}
	}
}

func TestAPlanMayHaveNoRoute(t *testing.T) {
	in := pubs()
	in.Customers[0].Penalty, in.Customers[1].Penalty = new(3.0), new(4.5)
	result, err := fleetbound.Solve(t.Context(), in, fleetbound.Options{})
	if err != nil || result.Status != fleetbound.Optimal || *result.Cost != 7.5 || len(result.Routes) != 0 {
		t.Errorf("got %+v, %v; want both left out, since the round trip costs 8", result, err)
	}
}

// A penalty of 10¹² means "serve as many as possible", and must not blur the distances.
func TestHugePenaltiesLeaveTheRoutesOptimal(t *testing.T) {
	var driven []float64
	for _, penalty := range []float64{1e4, 1e12} {
		in := instances.Town(2, 20)
		for k := range in.VehicleTypes {
			in.VehicleTypes[k].MaxCount, in.VehicleTypes[k].MaxStops = new(1), new(5)
		}
		for i := range in.Customers {
			in.Customers[i].Penalty = &penalty
		}
		result, err := fleetbound.Solve(t.Context(), in, fleetbound.Options{Iterations: 1})
		if err != nil || result.Status != fleetbound.Optimal || len(result.Unserved) == 0 {
			t.Fatalf("got %+v, %v", result, err)
		}
		driven = append(driven, *result.Cost-penalty*float64(len(result.Unserved)))
	}
	if math.Abs(driven[0]-driven[1]) > 0.01 {
		t.Errorf("the routes cost %v", driven)
	}
}

func TestProofsWithAllRulesResume(t *testing.T) {
	resumed := 0
	for seed := range instances.Seeds(6) {
		in, err := generate.Instance("mixed", generate.Options{Customers: 15, Seed: seed, AllRules: true})
		if err != nil {
			t.Fatal(err)
		}
		c := instances.Case{Instance: in, Optimum: optimum(t, in) * (1 + 1e-10)}
		options := fleetbound.Options{
			Threads: 1, Iterations: 200, Checkpoint: filepath.Join(t.TempDir(), "proof"),
			Without: []string{"rank-1-cuts", "diving", "capacity-cuts", "enumeration"}[:3+seed%2],
		}
		if interrupted(t, c, options, "branch on", 2).Status != fleetbound.Optimal {
			resumed++
		}
		mustProve(t, fmt.Sprint("seed ", seed), c, options)
	}
	if resumed < 2 {
		t.Errorf("only %d runs were stopped short", resumed)
	}
}
