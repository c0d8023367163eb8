package formats

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/formats/internal/planfile"
	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/vrp"
)

func planFrom(text string, in *vrp.Instance) (PlanFile, error) {
	src, err := sheet.Read(strings.NewReader(text), "p", 0, nil)
	if err != nil {
		return PlanFile{}, public(err)
	}
	file, err := planfile.Read(src, in)
	return PlanFile(file), public(err)
}

func TestPlanSamples(t *testing.T) {
	in := mustRead(t, sample(t, "bakery.json"))
	for _, path := range []string{"testdata/bakery.sol", "testdata/bakery-result.json"} {
		file, err := ReadPlanFile(path, in)
		if err != nil {
			t.Fatal(err)
		}
		wantEqual(t, file, PlanFile{ClaimedCost: new(125.0), Plan: vrp.Plan{Routes: []vrp.Route{
			{Type: 0, Vehicle: 1, Customers: []int{1, 2}}, {Type: 1, Vehicle: 1, Customers: []int{3}},
		}}})
	}
}

func TestWriteSolution(t *testing.T) {
	in := mustRead(t, sample(t, "bakery.json"))
	written := func(routes ...vrp.Route) string {
		var text strings.Builder
		if err := WriteSolution(&text, in, vrp.Plan{Routes: routes}); err != nil {
			text.WriteString(err.Error())
		}
		return text.String()
	}
	truck := vrp.Route{Type: 1, Customers: []int{3}}
	wantEqual(t, written(vrp.Route{Customers: []int{1, 2}}, vrp.Route{}, truck), sample(t, "bakery.sol"))
	wantEqual(t, written(vrp.Route{Vehicle: 1, Customers: []int{1}}, vrp.Route{Vehicle: 1, Customers: []int{2}}, truck),
		"Route #1: 1\nRoute #2: 2\nRoute #3: 3\nCost 140\nVehicle types: 1 1 2\nVehicle numbers: 1 1 1\nFormat version: 1\n")
	wantEqual(t, written(vrp.Route{Customers: []int{1}}, vrp.Route{Vehicle: 1, Customers: []int{2}}, truck),
		"Route #1: 1\nRoute #2: 2\nRoute #3: 3\nCost 175\nVehicle types: 1 1 2\nVehicle numbers: 2 1 1\nFormat version: 1\n")
	wantEqual(t, written(truck), "the plan is not a solution: customer café is not served")
}

func TestPlansWithoutTypes(t *testing.T) {
	for instance, k := range map[string]int{"classic.txt": -1, "plain.vrp": 0} {
		for _, text := range []string{
			"Route #1:\t2 1 \r\nroute 2 :\r\nTime 0.3\r\nRoutes: 2",
			`{"solver": {"a": [1, "]"]}, "cost": null, "routes": [{"customers": ["2", 1]}, {"customers": []}]}`,
		} {
			file, err := planFrom(text, mustRead(t, sample(t, instance)))
			if err != nil {
				t.Fatal(err)
			}
			wantEqual(t, file, PlanFile{Plan: vrp.Plan{Routes: []vrp.Route{{Type: k, Customers: []int{2, 1}}, {Type: k}}}})
		}
	}
}

func TestPlanFaults(t *testing.T) {
	in := mustRead(t, sample(t, "bakery.json"))
	for name, faults := range map[string][]fault{
		"bakery.sol": {
			{"1 2\n", "1 two\n", `p:1: route #1: "two" is not a number`},
			{"1 2\n", "1\n2\n", `p:2: expected a line such as "Route #1: 3 1 2", found "2"`},
			{"Route #2", "Rote #2", "p:2: expected a line such as"},
			{"Route #2:", "Route #2", "p:2: expected a line such as"},
			{"125", "125\nCost: 1", "p:4: cost: given already on line 3"},
			{"types: 1 2", "types: 1", "p:4: Vehicle types: 1 values for 2 routes"},
			{"types: 1 2", "types: 1 3", "3 is not between 1 and 2"},
			{"version: 1", "version: 2", "the file has version 2"},
		},
		"bakery-result.json": {
			{`"vehicle": 1`, `"vehicle": 0`, "vehicles are numbered from 1"},
			{`"customers"`, `"stops"`, `p:6: routes[0]: the field "customers" is missing`},
			{`"routes"`, `"tours"`, `the field "routes" is missing`},
		},
	} {
		for _, f := range faults {
			_, err := planFrom(sample(t, name, f.old, f.edit), in)
			wantError(t, err, f.want)
		}
	}
	_, err := planFrom("Dear reader", in)
	wantError(t, err, "this is not a plan")
}

func TestPlanMatchesAccentsHoweverComposed(t *testing.T) {
	for _, accents := range [][2]string{{"é", "e\u0301"}, {"e\u0301", "é"}} {
		file, err := planFrom(sample(t, "bakery-result.json", "é", accents[0]), mustRead(t, sample(t, "bakery.json", "é", accents[1])))
		if err != nil {
			t.Fatal(err)
		}
		wantEqual(t, file.Plan.Routes[0].Customers, []int{1, 2})
	}
}

func mustReadPlan(t *testing.T, text string, in *vrp.Instance) PlanFile {
	t.Helper()
	file, err := planFrom(text, in)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestLinesOfIDs(t *testing.T) {
	want := []vrp.Route{{Type: -1, Customers: []int{1, 2}}, {Type: -1, Customers: []int{3}}}
	in := mustRead(t, sample(t, "bakery.json"))
	wantEqual(t, mustReadPlan(t, sample(t, "bakery-ids.txt"), in), PlanFile{Plan: vrp.Plan{Routes: want}, ClaimedCost: new(125.0)})
	for mill, texts := range map[string][]string{
		"mill": {
			"café,mill\nschool,\n,,", "\"café\";\"mill\"\nschool;\"\"", "depot -> café -> mill -> depot\n# by truck\nDepot - school - Depot",
			"0 café mill 0 school 0", "Route #1: [0, 1, mill, 0]\nRoute #2: 3\nCost: inf", `[["café", "mill"], ["depot", "school"]]`,
		},
		"old mill":   {"café\told mill\nschool", "café → old mill\nschool"},
		"Route 6, b": {"café, \"Route 6, b\"\nschool"},
		"7":          {"café 7.0\nschool", "café 007\nschool"},
		"0":          {"café 0\nschool"},
	} {
		in.Customers[1].ID = mill
		for _, text := range texts {
			if file := mustReadPlan(t, text, in); !cmp.Equal(file, PlanFile{Plan: vrp.Plan{Routes: want}}) {
				t.Errorf("%q gave %+v", text, file)
			}
		}
	}
	for text, want := range map[string]string{
		"café\nVehicle 2: school": `p:2: expected customers' ids or a line such as "Route #1: 3 1 2", found "Vehicle 2: school"`,
		"café\nCost 1,5":          "p:2: Cost: \"1,5\" is not a number; write decimals with a point",
		"8 9":                     "has no id of a customer",
	} {
		_, err := planFrom(text, in)
		wantError(t, err, want)
	}
}

func TestUnknownNamesAreViolations(t *testing.T) {
	in := mustRead(t, sample(t, "bakery.json"))
	file := mustReadPlan(t, sample(t, "bakery-result.json", `"mill"`, `"mil"`, `: "truck"`, `: "bus"`), in)
	wantEqual(t, file.Violations, []vrp.Violation{
		{Route: 0, Message: `route 1: the instance has no customer "mil"`},
		{Route: 1, Message: `route 2: the instance has no vehicle type "bus"`},
	})
	wantEqual(t, file.Plan.Routes, []vrp.Route{{Type: 0, Vehicle: 1, Customers: []int{1}}, {Type: -1, Vehicle: 1, Customers: []int{3}}})
}

func TestSolutionsByVehicle(t *testing.T) {
	in := mustRead(t, sample(t, "per-vehicle.vrp")) // a van, a truck and a van
	for text, want := range map[string][]int{
		sample(t, "per-vehicle.sol"):            {0, 1, 0},
		"Route #2: 3\nRoute #3: 1 2":            {0, 1, 0},
		"Route #1:\nRoute #2: 1 2\nRoute #3: 3": {0, 1, 0}, // which overloads a van
		"Route #1: 1\nRoute #2: 3\nRoute #3: 2": {0, 1, 0},
		"Route #1: 3\nRoute #2: 1\nRoute #3: 2": {-1, -1, -1},
		"Route #1: 3\nRoute #2: 1 2":            {-1, -1},
		"Route #1: 3\nRoute #4: 1 2":            {-1, -1},
	} {
		var types []int
		for _, route := range mustReadPlan(t, text, in).Plan.Routes {
			types = append(types, route.Type)
		}
		if !cmp.Equal(types, want) {
			t.Errorf("%q gave the types %v, want %v", text, types, want)
		}
	}
}

func TestReloadsOfTheOnlyType(t *testing.T) {
	in := mustRead(t, sample(t, "plain.vrp"))
	in.VehicleTypes[0].MaxTrips = 2
	wantEqual(t, mustReadPlan(t, "Route #1: 1 2\nRoute #2: 3", in).Plan.Routes,
		[]vrp.Route{{Type: -1, Customers: []int{1, 2}}, {Type: -1, Customers: []int{3}}})
	wantEqual(t, mustReadPlan(t, "Route #1: 1 0 2\nRoute #2: 3", in).Plan.Routes,
		[]vrp.Route{{Vehicle: 1, Customers: []int{1}}, {Vehicle: 1, Customers: []int{2}}, {Vehicle: 2, Customers: []int{3}}})
	wantEqual(t, mustReadPlan(t, "[[1, 0, 2], [3, 4]]", in).Violations,
		[]vrp.Violation{{Route: 2, Message: `route 3: the instance has no customer "4"`}})
}
