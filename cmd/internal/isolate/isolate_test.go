package isolate

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/methods/salvage"
	"github.com/fleetbound/fleetbound/vrp"
)

func oneShop() Call {
	return Call{Instance: &vrp.Instance{
		Customers:    []vrp.Customer{{ID: "shop", Point: vrp.Point{X: 3, Y: 4}, Demand: 1}},
		VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 1}},
	}}
}

func TestWithoutAChildTheCallRunsHere(t *testing.T) {
	t.Cleanup(func() { executable = program{} })
	for name, mode := range map[string]os.FileMode{"cannot start": 0o600, "dies at once": 0o700} {
		executable.path = filepath.Join(t.TempDir(), "program")
		if err := os.WriteFile(executable.path, []byte("#!/bin/sh\nexit 1\n"), mode); err != nil {
			t.Fatal(err)
		}
		executable.file, _ = os.Stat(executable.path)
		answer, err := Run(t.Context(), oneShop())
		if err != nil || answer.Result.Status != fleetbound.Optimal || answer.Result.Fault != "" {
			t.Errorf("%s: got %+v and error %v", name, answer.Result, err)
		}
	}
}

func TestRescueBelievesNoPlanUnchecked(t *testing.T) {
	twice := &vrp.Plan{Routes: []vrp.Route{{Customers: []int{1}}, {Customers: []int{1}}}}
	if answer, err := oneShop().answerAfterCrash(t.Context(), &salvage.Remains{Plan: twice}, "boom"); err == nil || answer.Result != nil {
		t.Errorf("got %+v and error %v", answer.Result, err)
	}
}

func TestRescueOfABoundAlone(t *testing.T) {
	answer, err := oneShop().answerAfterCrash(t.Context(), &salvage.Remains{LowerBound: new(7.0)}, "boom")
	if got := answer.Result; err != nil || got.Status != fleetbound.Unknown || *got.LowerBound != 7 || !strings.HasSuffix(got.Fault, "boom") {
		t.Errorf("got %+v and error %v", got, err)
	}
}
