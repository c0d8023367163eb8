package oracle_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

func same(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-9*min(a, b) }

// checkedOptimum also has the checker confirm the plan and its cost.
func checkedOptimum(t *testing.T, in *vrp.Instance) float64 {
	t.Helper()
	plan, cost := oracle.Optimum(in)
	verdict := in.Check(plan)
	if verdict.Feasible() == math.IsInf(cost, 1) || verdict.Feasible() && !same(verdict.Cost, cost) {
		t.Errorf("%s: cost %v, but the checker says %+v", in.Name, cost, verdict)
	}
	return cost
}

func TestKnownOptima(t *testing.T) {
	cases := append(instances.SingleTrip(t), instances.MultiTrip(t)...)
	if len(cases) != 210 {
		t.Errorf("%d cases, want 210", len(cases))
	}
	for _, c := range cases {
		if cost := checkedOptimum(t, c.Instance); !same(cost, c.Optimum) {
			t.Errorf("%s: cost %v, want %v", c.Instance.Name, cost, c.Optimum)
		}
	}
}

func TestRandomInstancesAreMostlyFeasible(t *testing.T) {
	const runs = 1000
	rng, feasible := rand.New(rand.NewPCG(1, 2)), 0
	for run := range runs {
		if !math.IsInf(checkedOptimum(t, instances.Random(rng, 2+run%8)), 1) {
			feasible++
		}
	}
	t.Logf("%d of %d are feasible", feasible, runs)
	if feasible < 0.8*runs || feasible > 0.9*runs {
		t.Error("want about 85%")
	}
}

func TestNoCustomers(t *testing.T) {
	in := &vrp.Instance{VehicleTypes: []vrp.VehicleType{{Name: "van", FixedCost: 5}}}
	if cost := checkedOptimum(t, in); cost != 0 {
		t.Errorf("cost %v, want 0", cost)
	}
	in.VehicleTypes[0].MinCount = 1
	if cost := checkedOptimum(t, in); !math.IsInf(cost, 1) {
		t.Errorf("cost %v with a vehicle that must be used, want +Inf", cost)
	}
}
