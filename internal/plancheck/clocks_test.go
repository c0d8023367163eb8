package plancheck

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/internal/assign"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

func messages(report Report) (got []string) {
	for _, violation := range report.Violations {
		got = append(got, violation.Message)
	}
	return got
}

func TestOptimalRoutesGetTheirVehiclesBackInAnyOrder(t *testing.T) {
	t.Run("clocks", func(t *testing.T) { giveVehiclesBack(t, instances.RandomClocks) })
	t.Run("all rules", func(t *testing.T) { giveVehiclesBack(t, instances.RandomAllRules) })
}

func giveVehiclesBack(t *testing.T, random func(*rand.Rand, int) *vrp.Instance) {
	reordered := 0
	for seed := range instances.Seeds(1500) {
		rng := rand.New(rand.NewPCG(seed, 5))
		in := random(rng, 2+rng.IntN(5))
		plan, optimum := oracle.Optimum(in)
		if len(plan.Routes) == 0 {
			continue
		}
		rng.Shuffle(len(plan.Routes), func(a, b int) { plan.Routes[a], plan.Routes[b] = plan.Routes[b], plan.Routes[a] })
		for r := range plan.Routes {
			plan.Routes[r].Type, plan.Routes[r].Vehicle = assign.AnyType, 0
		}
		p := instances.LayOut(t, in)
		report := Examine(t.Context(), p, plan, nil)
		if !report.Valid() || report.Unproved || math.Abs(report.Evaluation.Cost-optimum) > 1e-8*optimum {
			t.Fatalf("seed %d: %+v, %+v; the optimum is %v", seed, report, report.Evaluation, optimum)
		}
		if report.Reordered {
			reordered++
		}
		if _, causes := ExplainClaim(in, &report, 1000*report.Evaluation.Cost); optimum > 1 && !slices.Equal(causes, []string{"costs multiplied by 1000"}) {
			t.Errorf("seed %d: a claim of 1000 times the cost is put down to %q", seed, causes)
		}
		// Where no vehicles are sought, nothing may be blamed on these routes.
		if blamed := diagnose(p, plan, plan, false); len(blamed) > 0 {
			t.Errorf("seed %d: %v", seed, blamed)
		}
	}
	if reordered < 5 {
		t.Errorf("only %d plans had to be reordered", reordered)
	}
}

// relay has one van that starts at west and ends at east. No road leads from a to east, or from b to west.
func relay() *vrp.Instance {
	none := math.Inf(1)
	return &vrp.Instance{
		Coordinates: vrp.NoCoordinates, Depots: []vrp.Depot{{ID: "west"}, {ID: "east"}},
		Customers:    []vrp.Customer{{ID: "a", Demand: 1}, {ID: "b", Demand: 1}},
		VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 1, FixedCost: 100, MaxCount: new(1), MaxTrips: 2, End: "east"}},
		Distances:    [][]float64{{0, 9, 1, 2}, {9, 0, 9, 9}, {4, none, 0, 9}, {none, 8, 9, 0}},
	}
}

func TestViolationsUnderClocks(t *testing.T) {
	asIs := func(*vrp.Instance) {}
	for name, c := range map[string]struct {
		change func(*vrp.Instance)
		plan   vrp.Plan
		want   []string
		cost   float64
	}{
		"a trip that cannot be the last": {asIs, untyped([]int{2}, []int{1}), nil, 115},
		"a named vehicle goes on":        {asIs, vrp.Plan{Routes: []vrp.Route{{Type: -1, Customers: []int{2}}, {Vehicle: 1, Customers: []int{1}}}}, nil, 115},
		"no road, and so no cost": {asIs, vrp.Plan{Routes: []vrp.Route{{Vehicle: 1, Customers: []int{2}}, {Vehicle: 1, Customers: []int{1}}}}, []string{
			"route 1: type van has no road from customer b to depot west", "route 2: type van has no road from customer a to depot east",
		}, 0},
		"each is on time alone": {func(in *vrp.Instance) { in.Customers[1].Latest = new(6.0) }, untyped([]int{2}, []int{1}), []string{
			"there is no way to share the routes among the fleet's vehicles within their counts, the time windows and the limits on a day",
		}, 0},
		"the file's numbers are kept": {asIs, untyped([]int{2, 7}, []int{1}), []string{"route 1: there is no customer number 7"}, 0},
		"the least late type is blamed": {func(in *vrp.Instance) {
			in.Customers[1].Latest, in.VehicleTypes = new(0.5), append(in.VehicleTypes, vrp.VehicleType{Name: "car", Capacity: 1, Speed: 2, End: "east"})
		}, untyped([]int{2}, []int{1}), []string{
			"route 1: no vehicle type can drive it; type car comes nearest", "route 1: it reaches customer b at 1, which is 0.5 late: the window closes at 0.5",
		}, 0},
	} {
		in := relay()
		c.change(in)
		report, cost := Examine(t.Context(), instances.LayOut(t, in), c.plan, nil), 0.0
		if report.Evaluation != nil {
			cost = report.Evaluation.Cost
		}
		if diff := cmp.Diff(c.want, messages(report)); diff != "" || cost != c.cost {
			t.Errorf("%s: cost %v, want %v; -want +got:\n%s", name, cost, c.cost, diff)
		}
	}
}

func TestAClaimIsExplainedOnTheTypesOwnRoads(t *testing.T) {
	in := relay()
	report := Examine(t.Context(), instances.LayOut(t, in), untyped([]int{2}, []int{1}), nil)
	if _, causes := ExplainClaim(in, &report, 15); !slices.Equal(causes, []string{"fixed costs left out"}) {
		t.Error(causes)
	}
	// The way back from b does not exist, and so explains no claim.
	in.OpenRoutes, in.VehicleTypes[0] = true, vrp.VehicleType{Name: "van", Capacity: 1}
	report = Examine(t.Context(), instances.LayOut(t, in), untyped([]int{2}, []int{1}), nil)
	if differs, causes := ExplainClaim(in, &report, 777); !differs || causes != nil {
		t.Error(differs, causes)
	}
}

func TestAPlanMayBeOnTimeOnlyWithCutDistances(t *testing.T) {
	in := star()
	in.Customers[1].Latest = new(12.0) // reached at 5 + √50
	in.Customers[0].Latest = new(5.0)
	got := Remedies(t.Context(), instances.LayOut(t, in), untyped([]int{1, 2}, []int{3}, []int{4}))
	if strings.Join(got, "; ") != "it would be valid with rounding dimacs" {
		t.Error(got)
	}
}
