package instanceflags

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

func TestPartialKeepsPenaltiesAndTakesTheNextPowerOfTen(t *testing.T) {
	in := &vrp.Instance{
		Customers:    []vrp.Customer{{ID: "a", Point: vrp.Point{X: 100}}, {ID: "b", Point: vrp.Point{Y: 50}, Penalty: new(700.0)}},
		VehicleTypes: []vrp.VehicleType{{Name: "van", FixedCost: 60, MaxCount: new(1)}, {Name: "none", FixedCost: 1e9, MaxCount: new(0)}},
	}
	// The dearest plan drives to a and leaves b out: 60 + 200 + 700.
	if _, err := (&Set{partial: true}).Apply(in); err != nil || *in.Customers[0].Penalty != 1000 || *in.Customers[1].Penalty != 700 {
		t.Errorf("got the penalties %v and %v, and the error %v", *in.Customers[0].Penalty, *in.Customers[1].Penalty, err)
	}
	in.Customers[0].Penalty, in.VehicleTypes[0].FixedCost = nil, 1e18
	if _, err := (&Set{partial: true}).Apply(in); err == nil || !strings.Contains(err.Error(), "out of range") {
		t.Errorf("got %v", err)
	}
}

func TestNoPlanCostsMoreThanTheCeiling(t *testing.T) {
	rng, feasible, nearest := rand.New(rand.NewPCG(1, 2)), 0, 0.0
	for range instances.Seeds(400) {
		in := instances.RandomAllRules(rng, 1+rng.IntN(4))
		ceiling := costCeiling(in)
		for range 20 {
			var plan vrp.Plan
			for _, i := range rng.Perm(len(in.Customers)) {
				if len(plan.Routes) == 0 || rng.IntN(2) == 0 {
					plan.Routes = append(plan.Routes, vrp.Route{Type: rng.IntN(len(in.VehicleTypes)), Vehicle: rng.IntN(2)})
				}
				if last := &plan.Routes[len(plan.Routes)-1]; in.Customers[i].Penalty == nil || rng.IntN(2) == 0 {
					last.Customers = append(last.Customers, i+1)
				}
			}
			if verdict := in.Check(plan); verdict.Feasible() && verdict.Cost > 0 {
				feasible, nearest = feasible+1, math.Max(nearest, verdict.Cost/ceiling)
			}
		}
	}
	if feasible < 1000 || math.Abs(nearest-1) > 1e-6 {
		t.Errorf("the dearest of %d plans costs %v of its ceiling", feasible, nearest)
	}
}
