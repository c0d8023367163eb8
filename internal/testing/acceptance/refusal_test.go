package acceptance

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
)

func TestARefusalNamesTheRuleAndJustTheMethodsThatCan(t *testing.T) {
	in := instances.Town(1, 5)
	in.VehicleTypes[0].MaxTrips = 2
	_, err := fleetbound.Solve(t.Context(), in, fleetbound.Options{Method: "ils-rvnd"})
	if _, ok := errors.AsType[*fleetbound.InputError](err); !ok {
		t.Fatalf("got %v, want an InputError", err)
	}
	able, worded := strings.CutPrefix(err.Error(), "the method ils-rvnd cannot handle several trips a vehicle (max_trips); these can: ")
	if !worded {
		t.Fatal(err)
	}
	for _, m := range fleetbound.Methods() {
		if m.Command != "solve" {
			continue
		}
		rules, err := fleetbound.Obstacles(in, fleetbound.Options{Method: m.Name})
		if err != nil || (rules[0] == "") != slices.Contains(strings.Split(able, ", "), m.Name) {
			t.Errorf("%s: the obstacle %q, %v, but the refusal names %s", m.Name, rules, err, able)
		}
	}
}

func TestObstaclesRefusesAWrongCall(t *testing.T) {
	for _, call := range []fleetbound.Options{{Method: "magic"}, {Method: "ils-rvnd", Parameters: map[string]string{"restarts": "0"}}} {
		_, err := fleetbound.Obstacles(instances.Town(1, 5), fleetbound.Options{}, call)
		if _, ok := errors.AsType[*fleetbound.InputError](err); !ok {
			t.Errorf("%+v: got %v, want an InputError", call, err)
		}
	}
}

func TestRulesOnTripsAreNoObstacleWhereNoVehicleCanReload(t *testing.T) {
	in := instances.Town(1, 5)
	in.WholeFleetFirst = true
	for vehicles, want := range map[int]string{2: "several trips a vehicle (max_trips)", 3: ""} {
		for k := range in.VehicleTypes {
			in.VehicleTypes[k].MaxTrips, in.VehicleTypes[k].MaxCount = 2, &vehicles
		}
		if got, err := fleetbound.Obstacles(in, fleetbound.Options{Method: "cw"}); err != nil || got[0] != want {
			t.Errorf("%d vehicles a type: got %q, %v; want %q", vehicles, got, err, want)
		}
	}
}
