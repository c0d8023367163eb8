package fleetrepair_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/heuristics/internal/fleetrepair"
	"github.com/fleetbound/fleetbound/internal/assign"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

const small, large = 0, 1

func threeCustomers(t *testing.T) *problem.Problem {
	t.Helper()
	p, err := problem.New(&vrp.Instance{
		Customers: []vrp.Customer{{ID: "a", Demand: 0.1}, {ID: "b", Demand: 0.1}, {ID: "c", Demand: 0.2}},
		VehicleTypes: []vrp.VehicleType{
			{Name: "small", Capacity: 0.25, FixedCost: 1, MaxCount: new(1)}, {Name: "large", Capacity: 0.3, FixedCost: 2, MaxCount: new(1)},
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func route(kind int, stops ...int) problem.Route { return problem.Route{Type: kind, Stops: stops} }

func TestPlanChangesNoMoreThanItMust(t *testing.T) {
	p := threeCustomers(t)
	for name, c := range map[string]struct{ draft, want problem.Plan }{
		"feasible":    {problem.Plan{route(large, 2, 1), route(small, 3)}, problem.Plan{route(large, 2, 1), route(small, 3)}},
		"other types": {problem.Plan{route(large, 2), route(large, 3, 1)}, problem.Plan{route(small, 2), route(large, 3, 1)}},
	} {
		plan, _ := fleetrepair.New(p).Plan(t.Context(), c.draft)
		if diff := cmp.Diff(c.want, plan); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
	for name, draft := range map[string]problem.Plan{
		"too many routes": {route(small, 1), route(small, 2), route(small, 3)},
		"too heavy":       {route(assign.AnyType, 1, 2, 3)},
		"left out":        {route(large, 1)},
	} {
		if plan, ok := fleetrepair.New(p).Plan(t.Context(), draft); !ok || !p.Instance.Check(plan.Export()).Feasible() {
			t.Errorf("%s: got %v", name, plan)
		}
	}
}

func TestUnusedIsExactInDecimals(t *testing.T) {
	fleet := fleetrepair.New(threeCustomers(t))
	if rest, none := fleet.Unused(small, 2), fleet.Unused(large, 3); rest != 0.05 || none != 0 {
		t.Errorf("got %v and %v, want 0.05 and 0", rest, none)
	}
}
