package fleetbound

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testcases"
	"github.com/fleetbound/fleetbound/vrp"
)

// A rule that is struck from a method's list stands for one that is added to the model.
func TestEveryMethodRefusesARuleThatItDoesNotList(t *testing.T) {
	in := testcases.Town(1, 5)
	in.Customers[0].AllowedTypes = []string{"van"}
	for at, m := range methods {
		if !slices.Contains(m.handles, vrp.RuleAllowedTypes) {
			t.Errorf("%s does not list allowed_types", m.name)
		}
		methods[at].handles = slices.DeleteFunc(slices.Clone(m.handles), func(r vrp.Rule) bool { return r == vrp.RuleAllowedTypes })
		_, err := execute(t.Context(), m.command, in, Options{Method: m.name})
		methods[at] = m
		if _, refused := errors.AsType[*InputError](err); !refused || !strings.Contains(err.Error(), m.name+" cannot handle allowed_types") {
			t.Errorf("%s %s: got %v, want a refusal of allowed_types", m.command, m.name, err)
		}
	}
}

func TestRulesOnTripsAreNoObstacleWhereNoVehicleCanReload(t *testing.T) {
	in := testcases.Town(1, 5)
	in.WholeFleetFirst = true
	for vehicles, want := range map[int]string{2: "several trips a vehicle (max_trips)", 3: ""} {
		for k := range in.VehicleTypes {
			in.VehicleTypes[k].MaxTrips, in.VehicleTypes[k].MaxCount = 2, &vehicles
		}
		if got, err := Obstacles(in, Options{Method: "cw"}); err != nil || got[0] != want {
			t.Errorf("%d vehicles a type: got %q, %v; want %q", vehicles, got, err, want)
		}
	}
}
