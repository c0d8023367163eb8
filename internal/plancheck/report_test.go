package plancheck

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/internal/assign"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

// star has four customers, each 5 from the depot. A van carries a or b, and a truck any one.
func star() *vrp.Instance {
	return &vrp.Instance{
		Customers: []vrp.Customer{
			{ID: "a", Point: vrp.Point{X: 5}, Demand: 1}, {ID: "b", Point: vrp.Point{Y: 5}, Demand: 1},
			{ID: "c", Point: vrp.Point{X: -5}, Demand: 3}, {ID: "d", Point: vrp.Point{Y: -5}, Demand: 3},
		},
		VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 2, FixedCost: 100}, {Name: "truck", Capacity: 4, FixedCost: 200, CostPerDistance: new(2.0)}},
	}
}

func untyped(routes ...[]int) (plan vrp.Plan) {
	for _, stops := range routes {
		plan.Routes = append(plan.Routes, vrp.Route{Type: assign.AnyType, Customers: stops})
	}
	return plan
}

func TestViolationsOfUntypedPlans(t *testing.T) {
	apart, asIs := untyped([]int{1}, []int{2}, []int{3}, []int{4}), func(_, _ *vrp.VehicleType) {}
	for _, c := range []struct {
		change func(van, truck *vrp.VehicleType)
		plan   vrp.Plan
		want   []string
	}{
		{asIs, apart, nil},
		{asIs, untyped([]int{1, 9, 1}, []int{7}, []int{3}, []int{4}), []string{
			"route 1: there is no customer number 9", "route 1: customer a is already served by route 1",
			"route 2: there is no customer number 7", "customer b is not served",
		}},
		{func(van, _ *vrp.VehicleType) { van.MinCount = 1 }, untyped([]int{1}, []int{3, 4}), []string{
			"route 2: no vehicle type can drive it; type truck comes nearest", "route 2: it carries 6, but type truck holds 4", "customer b is not served",
		}},
		{func(_, truck *vrp.VehicleType) { truck.MaxCount = new(1) }, apart, []string{
			"only type truck can drive routes 3 and 4, but max_count allows 1 of them",
		}},
		{func(van, truck *vrp.VehicleType) { van.MaxCount, truck.MaxCount = new(1), new(2) }, apart, []string{
			"the fleet has to drive 4 of the routes, but max_count allows only 3",
		}},
		{func(van, _ *vrp.VehicleType) { van.MinCount = 3 }, apart, []string{"type van can drive 2 of the routes, but min_count asks for 3"}},
		{func(_, truck *vrp.VehicleType) { truck.MaxCount, truck.MaxTrips = new(1), 2 }, apart, nil},
		{func(_, truck *vrp.VehicleType) {
			truck.MaxCount, truck.MaxTrips, truck.MaxDistance = new(1), 2, new(19.0)
		}, apart, []string{
			"there is no way to share the routes among the fleet's vehicles within their counts and the limits on a day",
		}},
	} {
		in := star()
		c.change(&in.VehicleTypes[0], &in.VehicleTypes[1])
		report := Examine(t.Context(), instances.LayOut(t, in), c.plan, nil)
		var got []string
		for _, violation := range report.Violations {
			got = append(got, violation.Message)
		}
		if diff := cmp.Diff(c.want, got); diff != "" || report.Valid() != (c.want == nil) {
			t.Errorf("valid %v; -want +got:\n%s", report.Valid(), diff)
		}
	}
}

// With one trip a vehicle, Hall's theorem says that a route or a count is always to blame.
func TestEveryInvalidPlanOfSingleTripsHasANamedCause(t *testing.T) {
	invalid := 0
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 4))
		p, routes := instances.LayOut(t, instances.Random(rng, 6)), make([][]int, 1+rng.IntN(6))
		for place := 1; place <= p.N; place++ {
			routes[place%len(routes)] = append(routes[place%len(routes)], place)
		}
		report := Examine(t.Context(), p, untyped(routes...), nil)
		if report.Valid() {
			continue
		}
		if invalid++; len(report.Violations) == 0 || strings.Contains(report.Violations[0].Message, "no way") {
			t.Errorf("seed %d: %v", seed, report.Violations)
		}
	}
	if invalid < 100 {
		t.Errorf("only %d plans were invalid", invalid)
	}
}

func TestRemedies(t *testing.T) {
	in := star()
	allVans := vrp.Plan{Routes: []vrp.Route{{Customers: []int{1, 2}}, {Customers: []int{3}}, {Customers: []int{4}}}}
	if got := Remedies(t.Context(), instances.LayOut(t, in), allVans); !cmp.Equal(got, []string{"the same routes would be valid on other vehicles"}) {
		t.Error(got)
	}
	in.VehicleTypes[0].MaxDistance, in.VehicleTypes[1].MaxDistance = new(17.0), new(17.0)
	got := Remedies(t.Context(), instances.LayOut(t, in), untyped([]int{1, 2}, []int{3}, []int{4}))
	if !cmp.Equal(got, []string{"it would be valid with rounding nearest"}) {
		t.Error(got)
	}
}

func TestExplainClaim(t *testing.T) {
	// A van drives 10 + √50, and two trucks 10 each at twice the rate: 557.0711 with 500 fixed.
	in := star()
	report := Examine(t.Context(), instances.LayOut(t, in), untyped([]int{1, 2}, []int{3}, []int{4}), nil)
	const nearest = "distances rounded to whole numbers (rounding nearest)"
	for claim, want := range map[float64]string{
		550 + math.Sqrt(50): "agrees",
		557.07:              "agrees",
		557.08:              "the cost rounded to fewer digits",
		557.073:             "rounding errors, as from coordinates with other decimals",
		557.09:              "",
		557.1:               "distances rounded to one decimal",
		557:                 nearest,
		558:                 "distances rounded up",
		55707.11:            "costs multiplied by 100",
		5.5707:              "costs divided by 100",
		57.07:               "fixed costs left out",
		37.07:               "fixed costs left out; cost per distance taken as 1",
		532.07:              "the way back to the depot left out",
		5700:                nearest + "; fixed costs left out; costs multiplied by 100",
		557071:              "distances rounded to three decimals; costs multiplied by 1000",
		600:                 "",
		0:                   "",
		-557.07:             "",
	} {
		got := "agrees"
		if differs, causes := ExplainClaim(in, &report, claim); differs {
			got = strings.Join(causes, "; ")
		}
		if got != want {
			t.Errorf("claim %v: got %q, want %q", claim, got, want)
		}
	}
}
