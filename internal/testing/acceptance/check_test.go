package acceptance

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

func TestCheckAcceptsEveryPublishedSolution(t *testing.T) {
	const unrounded, scaled = "distances not rounded (rounding none)", "costs divided by 100"
	causes := map[string]string{"CMT6": unrounded, "tai75a": unrounded, "per-vehicle-X106-FSMD": scaled, "per-vehicle-X115-HVRP": scaled}
	paths, err := filepath.Glob(instances.PublicPath(t, "formats/*.sol"))
	if err != nil || len(paths) == 0 {
		t.Fatal("no solutions found", err)
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".sol")
		in := instances.Public(t, "formats/"+name+".vrp")
		file, err := formats.ReadPlanFile(path, in)
		if err != nil {
			t.Fatal(err)
		}
		verdicts, _, err := fleetbound.Check(t.Context(), in, []formats.PlanFile{file}, fleetbound.Options{Method: "none"})
		if err != nil {
			t.Fatal(err)
		}
		v := verdicts[0]
		if !v.Valid || v.VehiclesChosen || v.ClaimedCost == nil || v.ClaimDiffers != (causes[name] != "") || strings.Join(v.ClaimCauses, "; ") != causes[name] {
			t.Errorf("%s: valid %v, violations %q, claim differs %v, causes %q", name, v.Valid, v.Violations, v.ClaimDiffers, v.ClaimCauses)
		}
	}
}

func withoutVehicles(plan vrp.Plan) formats.PlanFile {
	var file formats.PlanFile
	for _, route := range plan.Routes {
		file.Plan.Routes = append(file.Plan.Routes, vrp.Route{Type: -1, Customers: route.Customers})
	}
	return file
}

func TestCheckFindsTheVehiclesOfOptimalRoutes(t *testing.T) {
	for _, c := range slices.Concat(instances.SingleTrip(t), instances.MultiTrip(t)) {
		if math.IsInf(c.Optimum, 1) || len(c.Instance.Customers) > 9 {
			continue
		}
		plan, _ := oracle.Optimum(c.Instance)
		verdicts, _, err := fleetbound.Check(t.Context(), c.Instance, []formats.PlanFile{withoutVehicles(plan)}, fleetbound.Options{Method: "none"})
		if err != nil {
			t.Fatal(err)
		}
		if v := verdicts[0]; !v.Valid || v.CheaperVehiclesPossible || math.Abs(*v.Cost-c.Optimum) > 1e-6*c.Optimum {
			t.Errorf("%s: got %+v, want a cost of %v", c.Instance.Name, v, c.Optimum)
		}
	}
}

func TestCheckEnclosesTheTrueExcess(t *testing.T) {
	ended, end := context.WithCancel(t.Context())
	end()
	measured := 0
	for _, c := range instances.SingleTrip(t)[:30] {
		var apart vrp.Plan
		for place := range c.Instance.Customers {
			apart.Routes = append(apart.Routes, vrp.Route{Customers: []int{place + 1}})
		}
		for method, ctx := range map[string]context.Context{"auto": t.Context(), "root": t.Context(), "": ended} {
			verdicts, best, err := fleetbound.Check(ctx, c.Instance, []formats.PlanFile{withoutVehicles(apart)}, fleetbound.Options{Method: method, Threads: 1})
			if err != nil {
				t.Fatal(err)
			}
			v := verdicts[0]
			if !v.Valid || c.Optimum == 0 {
				continue
			}
			measured++
			excess, slack := *v.Cost/c.Optimum-1, 2e-6**v.Cost/c.Optimum
			if *v.AboveAtLeast > excess+slack || v.AboveAtMost != nil && *v.AboveAtMost < excess-slack ||
				method == "auto" && (best.Status != fleetbound.Optimal || *v.AboveAtMost > excess+slack) {
				t.Errorf("%s by %q: got %+v, want an excess of %v", c.Instance.Name, method, v, excess)
			}
		}
	}
	if measured < 15 {
		t.Errorf("only %d plans were valid", measured)
	}
}

func TestCheckRefusesAWrongCall(t *testing.T) {
	for _, c := range []struct {
		instance *vrp.Instance
		method   string
	}{{nil, ""}, {&vrp.Instance{}, ""}, {instances.Town(1, 3), "cw"}} {
		_, _, err := fleetbound.Check(t.Context(), c.instance, nil, fleetbound.Options{Method: c.method})
		if _, ok := errors.AsType[*fleetbound.InputError](err); !ok {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestCheckSaysWhereAPackingIsNotSettled(t *testing.T) {
	check := func(in *vrp.Instance, plan vrp.Plan) fleetbound.Verdict {
		verdicts, _, err := fleetbound.Check(t.Context(), in, []formats.PlanFile{{Plan: plan}}, fleetbound.Options{Method: "none"})
		if err != nil {
			t.Fatal(err)
		}
		return verdicts[0]
	}
	in, plan := instances.FullDays(rand.New(rand.NewPCG(1, 3)), 20, 1000)
	if v := check(in, plan); v.Status != fleetbound.Unknown || v.Valid || len(v.Violations) > 0 || len(v.Notes) != 1 {
		t.Errorf("with no van to spare: %s, %q, %q", v.Status, v.Violations, v.Notes)
	}
	in.VehicleTypes[0].MaxCount = nil
	if v := check(in, plan); !v.Valid || v.Fleet["van"] != 21 || !v.CheaperVehiclesPossible || len(v.Notes) != 1 {
		t.Errorf("with vans to spare: %s, %v, %q", v.Status, v.Fleet, v.Notes)
	}
}
