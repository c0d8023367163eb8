package formats

import (
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/vrp"
)

func window(earliest, latest float64) vrp.Window {
	return vrp.Window{Earliest: earliest, Latest: &latest}
}

func TestSolomon(t *testing.T) {
	want := &vrp.Instance{
		Name: "three shops", Rounding: vrp.RoundDIMACS, DepotWindow: window(0, 100),
		Customers: []vrp.Customer{
			{ID: "1", Point: vrp.Point{X: 3, Y: 4}, Demand: 7, ServiceTime: 2, Window: window(10, 20)},
			{ID: "2", Point: vrp.Point{X: 6, Y: 9}, Demand: 12, ServiceTime: 2, Window: window(0, 40)},
			{ID: "3", Point: vrp.Point{Y: -5}, Demand: 30, ServiceTime: 5, Window: window(50, 60)},
		},
		VehicleTypes: []vrp.VehicleType{{Name: "1", Capacity: 30, MaxCount: new(2)}},
	}
	wantEqual(t, mustRead(t, sample(t, "solomon.txt")), want)
	want.Name = "f"
	wantEqual(t, mustRead(t, sample(t, "solomon.txt", "three shops", "")), want)
	wantEqual(t, mustRead(t, sample(t, "solomon.txt", "three shops", "", "VEHICLE", "", "CUSTOMER", "")), want)

	wantRefusals(t, "solomon.txt", []fault{
		{"READY TIME  DUE DATE", "DUE DATE  READY TIME", "f:8: a Solomon file has the headings"},
		{"2          30", "2", `f:5: the vehicles: expected the 2 values "number capacity", found 1`},
		{"10         20", "30         20", `f:11: latest (customer "1"): 20 is before earliest 30`},
		{"10         20", "8:00 9:00", `f:11: earliest (customer "1"): "8:00" is not a number`},
		{"60          5", "60", "f:13: expected the 7 values"},
		{"100          0", "100 5", "f:10: service_time: service times at the depot are not supported"},
		{"0         0        100", "1 0 100", "f:10: demand: this row is a depot"},
	})
}

func TestCordeau(t *testing.T) {
	wantEqual(t, mustRead(t, sample(t, "cordeau.txt")), &vrp.Instance{
		Name:   "f",
		Depots: []vrp.Depot{{ID: "4", Window: window(0, 100)}, {ID: "5", Point: vrp.Point{X: 20}, Window: window(5, 80)}},
		Customers: []vrp.Customer{
			{ID: "1", Point: vrp.Point{X: 3, Y: 4}, Demand: 7, ServiceTime: 2, Window: window(10, 20)},
			{ID: "2", Point: vrp.Point{X: 6, Y: 8}, Demand: 12, ServiceTime: 2, Window: window(0, 40)},
			{ID: "3", Point: vrp.Point{X: 20, Y: -5}, Demand: 30, ServiceTime: 5, Window: window(50, 60)},
		},
		VehicleTypes: []vrp.VehicleType{
			{Name: "1", Capacity: 20, MaxCount: new(2), MaxDuration: new(90.0), Start: "4"},
			{Name: "2", Capacity: 30, MaxCount: new(2), Start: "5"},
		},
	})
	readWithWarning(t, sample(t, "cordeau.txt", "1 2 1 2 10", "1 1 2 10"), "f:4: the row lists 1 of the 2 depots")
	wantRefusals(t, "cordeau.txt", []fault{
		{"6 2 3 2", "5 2 3 2", "visits over several days are not supported"},
		{"6 2 3 2", "4 2 3 2", "only the kinds 2 and 6"},
		{"6 2 3 2", "2 2 3 2", `f:4 (customer "1"): expected 9 values, with a list of 2; found 11`},
		{"6 2 3 2", "6 2 4 2", "f:7: visits"},
		{"6 2 3 2", "6 2 2 2", "f:6: demand: this row is a depot"},
		{"5 80", "90 80", "f:8: latest: 80 is before earliest 90"},
		{"5 80\n", "5 80\n6 1 1\n", `f:9: unexpected "6 1 1" after the 2 depots`},
	})
}

func TestPyVRPsDepotsWindowsAndReloads(t *testing.T) {
	wantEqual(t, mustRead(t, sample(t, "depots.vrp")), &vrp.Instance{
		Name: "two depots", ListedVehicles: []int{0, 1},
		Depots: []vrp.Depot{{ID: "0", Window: window(0, 100)}, {ID: "1", Point: vrp.Point{X: 20}, Window: window(5, 80)}},
		Customers: []vrp.Customer{
			{ID: "2", Point: vrp.Point{X: 3, Y: 4}, Demand: 7, Window: window(10, 20)},
			{ID: "3", Point: vrp.Point{X: 20, Y: 5}, Demand: 12, Window: window(0, 12)},
			{ID: "4", Point: vrp.Point{X: 20, Y: -6}, Demand: 30, Window: vrp.Window{Earliest: 50}},
		},
		VehicleTypes: []vrp.VehicleType{
			{Name: "1", Capacity: 20, CostPerDistance: new(1.0), MaxCount: new(1), Start: "0"},
			{Name: "2", Capacity: 30, CostPerDistance: new(1.0), MaxCount: new(1), Start: "1", MaxTrips: 2},
		},
	})
	wantEqual(t, mustRead(t, sample(t, "depots.vrp", "VEHICLES_MAX_RELOADS : 1", "")).VehicleTypes[1].MaxTrips, 3)
	readWithWarning(t, sample(t, "depots.vrp", "VEHICLES_RELOAD_DEPOT_SECTION\n1\n2 2\n", ""), "f:6: VEHICLES_MAX_RELOADS: has no effect")

	manhattan := mustRead(t, sample(t, "depots.vrp", "EUC_2D", "MAN_2D"))
	wantEqual(t, []float64{manhattan.Distance(0, 1), manhattan.Distance(-1, 1), manhattan.Distance(2, 3)}, []float64{7, 21, 11})
	sited := mustRead(t, sample(t, "depots.vrp", "EOF", allowedClientsSection+"\n1 3 4\n2 2 4 5"))
	wantEqual(t, [][]string{sited.Customers[0].AllowedTypes, sited.Customers[1].AllowedTypes, sited.Customers[2].AllowedTypes}, [][]string{{"1"}, nil, {"2"}})

	wantRefusals(t, "depots.vrp", []fault{
		{"1\n2 2\nDEPOT", "1\n2 1 2\nDEPOT", "f:33: VEHICLES_RELOAD_DEPOT_SECTION: reloads at a depot other than the vehicle's own are not supported"},
		{"1 1\n2 2", "1 1\n2 3", "f:30: VEHICLES_DEPOT_SECTION: node 3 is not in DEPOT_SECTION"},
		{"2\nEOF", "5\nEOF", "2 depots must be the nodes 1 to 2"},
		{"2 5 80", "2 85 80", "f:21: latest: 80 is before earliest 85"},
		{"3 10 20", "3 10 20 30 40", `f:22: TIME_WINDOW_SECTION: expected the 2 values "earliest latest", found 4`},
		{"RELOADS : 1", "RELOADS : 1.5", "1.5 is not a whole number"},
		{"VEHICLES : 2", "VEHICLES : 2\nDISTANCE : 50\nSERVICE_TIME : 1", "unclear whether this counts waiting"},
		{"MDVRPTW", "MTVRPTWR", "release times are not supported"},
		{"MDVRPTW", "PCVRPTW", "PCVRPTW has prizes, but PRIZE_SECTION is missing"},
		{"EOF", "MUTUALLY_EXCLUSIVE_GROUP_SECTION", "groups of customers are not supported"},
	})
}

// judged gives a plan's cost, or else its first fault.
func judged(t *testing.T, text string, in *vrp.Instance) any {
	t.Helper()
	file, err := planFrom(text, in)
	if err != nil {
		return err.Error()
	}
	verdict := in.Check(file.Plan)
	for _, violation := range append(file.Violations, verdict.Violations...) {
		return violation.Message
	}
	return verdict.Cost
}

func wantVerdicts(t *testing.T, in *vrp.Instance, verdicts map[string]any) {
	t.Helper()
	for text, want := range verdicts {
		got := judged(t, text, in)
		if message, failed := got.(string); failed {
			if part, ok := want.(string); ok && strings.Contains(message, part) {
				continue
			}
		}
		if got != want {
			t.Errorf("%q: got %v, want %v", text, got, want)
		}
	}
}

func TestPlansWithDepotsAndReloads(t *testing.T) {
	in := mustRead(t, sample(t, "depots.vrp"))
	wantVerdicts(t, in, map[string]any{
		sample(t, "depots.sol"):            32.0,
		"Route #1: 2\nRoute #2: 3 1 4":     32.0,
		"Route #1: 2\nRoute #2: 3 | 4":     32.0,
		"Route 1: 1 3 1 4 1\nRoute 2: 0 2": 32.0,
		"Route #1:\nRoute #2: 3 0 4":       `route 2: the instance has no vehicle type "2" that calls at depot "0"`,
		"Route #1: 2 0\nRoute #2: 4 1 3":   "late",
		"TOUR_SECTION\n1 3 2 4 5":          "a tour has one depot, and the instance has 2",

		`{"routes": [{"customers": ["0", "2", "0"]}, {"customers": ["1", "3", "1", "4", "1"]}]}`: 32.0,
		"vehicle_type,vehicle,trip,id\n2,1,2,4\n1,1,1,2\n2,1,1,3\n":                              32.0,
		"vehicle_type,vehicle,trip,id\n2,1,1,4\n1,1,1,2\n2,1,2,3\n":                              "late",
	})

	file, err := planFrom(sample(t, "depots.sol"), in)
	var written strings.Builder
	if err != nil || WriteSolution(&written, in, file.Plan) != nil {
		t.Fatal(file, err)
	}
	wantEqual(t, written.String(), sample(t, "depots.sol"))
}

func TestPlansForCordeausInstances(t *testing.T) {
	in := mustRead(t, sample(t, "cordeau.txt"))
	wantVerdicts(t, in, map[string]any{
		sample(t, "cordeau.res"):                         30.0,
		"30.0\n1 1 24 19 4 1 2 4\n2 1 15 30 5 3 5":       30.0,
		"4 1 2 4\n5 3 5":                                 30.0,
		"4 1 2 5\n5 3 5":                                 `route 1: the instance has no vehicle type that calls at depot "4", "5"`,
		"Route #1: 1 2\nRoute #2: 3\nVehicle types: 1 2": 30.0,
		"Route #1: 2 3\nRoute #2: 4\nVehicle types: 1 2": 30.0,
		sample(t, "cordeau.res", "2 1 15", "3 1 15"):     "3: depot: 3 is not between 1 and 2",
		sample(t, "cordeau.res", "2 1 15", "1 2 15"):     "type 1 holds 20",
	})
	in.VehicleTypes = append(in.VehicleTypes, vrp.VehicleType{Name: "3", Capacity: 9, Start: "5"})
	wantVerdicts(t, in, map[string]any{sample(t, "cordeau.res"): `route 2: several vehicle types call at depot "5"`})
}
