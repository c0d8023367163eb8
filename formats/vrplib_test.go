package formats

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/vrp"
)

const allowedClientsSection = "VEHICLES_ALLOWED_CLIENTS_SECTION"

const fourNodes = "DIMENSION: 4\nCAPACITY: 9\nDEMAND_SECTION\n1 0\n2 1\n3 1\n4 1\n"

func TestMatrixLayouts(t *testing.T) {
	// The distance between nodes i < j is written ij.
	want := [][]float64{{0, 12, 13, 14}, {12, 0, 23, 24}, {13, 23, 0, 34}, {14, 24, 34, 0}}
	for name, weights := range map[string]string{
		"FULL_MATRIX":    "9999 12 13 14\n12 9999 23 24\n13 23 9999 34\n14 24 34 9999",
		"UPPER_ROW":      "12 13 14\n23 24\n34",
		"LOWER_ROW":      "12 13\n23 14 24 34",
		"UPPER_COL":      "12 13 23 14 24 34",
		"LOWER_COL":      "12 13 14 23 24 34",
		"UPPER_DIAG_ROW": "0 12 13 14 0 23 24 0 34 0",
		"LOWER_DIAG_ROW": "0 12 0 13 23 0 14 24 34 0",
		"UPPER_DIAG_COL": "0 12 0 13 23 0 14 24 34 0",
		"LOWER_DIAG_COL": "0 12 13 14 0 23 24 0 34 0",
	} {
		text := fourNodes + "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " + name + "\nEDGE_WEIGHT_SECTION\n" + weights
		wantEqual(t, mustRead(t, text).Distances, want)
		wantRefusal(t, text+" 1", "values, but "+name+" with DIMENSION 4 has")
	}
}

func TestDistanceTypes(t *testing.T) {
	for _, c := range []struct {
		kind, from, to string
		want           float64
	}{
		{"EUC_2D", "0 0", "1.5 2", 3},   // 2.5, and halves go up
		{"EUC_3D", "0 0 0", "2 3 6", 7}, // √49
		{"CEIL_2D", "0 0", "1 1", 2},
		{"CEIL_3D", "0 0 0", "1 1 2", 3},
		{"FLOOR_2D", "0 0", "2 2", 2},
		{"FLOOR_3D", "0 0 0", "1 1 1", 1},
		{"EXACT_2D", "0 0", "1.5 2", 2.5},
		{"EXACT_3D", "0 0 0", "1 1.5 3", 3.5},
		{"EUC_2D\nSCALE: 100", "0 0", "1 1", 141},
		{"CEIL_2D\nSCALE: 100", "0 0", "1 1", 142},
		{"MAN_2D", "0 0", "1.3 -2.3", 4},
		{"MAN_3D", "0 0 0", "1 2 -3", 6},
		{"MAX_2D", "0 0", "1 -2.4", 2},
		{"MAX_3D", "0 0 0", "1 2 -3", 3},
		{"ATT", "0 0", "10 0", 4},            // √10
		{"ATT", "0 0", "30 10", 10},          // √100
		{"GEO", "0 0", "0 1", 112},           // a degree is 111.3 km
		{"GEO", "-0.30 5", "0.30 5", 112},    // 30 minutes either side
		{"GEO", "60 0", "60 1", 56},          // half as far at 60° north
		{"GEO", "12.34 5.6", "12.34 5.6", 1}, // by the definition
	} {
		text := fmt.Sprintf("DIMENSION: 2\nCAPACITY: 1\nEDGE_WEIGHT_TYPE: %s\nDEMAND_SECTION\n1 0\n2 1\nNODE_COORD_SECTION\n1 %s\n2 %s", c.kind, c.from, c.to)
		if in := mustRead(t, text); in.Distance(0, 1) != c.want || in.Distance(1, 0) != c.want {
			t.Errorf("%+v: got %v", c, in.Distance(0, 1))
		}
	}
}

func TestDepotNeedNotBeFirst(t *testing.T) {
	in := mustRead(t, `DIMENSION: 3
		CAPACITY: 9
		EDGE_WEIGHT_TYPE: EXPLICIT
		EDGE_WEIGHT_FORMAT: FULL_MATRIX
		EDGE_WEIGHT_SECTION
		0 12 13
		21 0 23
		31 32 0
		DISPLAY_DATA_SECTION
		1 1 1
		2 2 2
		3 3 3
		DEMAND_SECTION
		3 6
		2 0
		1 5
		SERVICE_TIME_SECTION
		1 7
		2 0
		3 8
		DEPOT_SECTION
		2 -1`)
	wantEqual(t, in.Depot, vrp.Point{X: 2, Y: 2})
	wantEqual(t, in.Distances, [][]float64{{0, 21, 23}, {12, 0, 13}, {32, 31, 0}})
	wantEqual(t, in.Customers, []vrp.Customer{
		{ID: "1", Point: vrp.Point{X: 1, Y: 1}, Demand: 5, ServiceTime: 7},
		{ID: "2", Point: vrp.Point{X: 3, Y: 3}, Demand: 6, ServiceTime: 8},
	})
}

func TestNodesFromZero(t *testing.T) {
	const text = "DIMENSION: 2\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n0 5 5\n1 7 7\nDEMAND_SECTION\n0 %d\n1 %d\nDEPOT_SECTION\n%d"
	wantEqual(t, mustRead(t, fmt.Sprintf(text, 0, 3, 0)).Depot.X, 5)
	wantEqual(t, mustRead(t, fmt.Sprintf(text, 0, 3, 1)).Depot.X, 5)
	wantEqual(t, mustRead(t, fmt.Sprintf(text, 3, 0, 1)).Depot.X, 7)
	wantRefusal(t, fmt.Sprintf(text, 0, 0, 1), "the depot could be node 0 or node 1")
}

func TestSpecifications(t *testing.T) {
	in := mustRead(t, sample(t, "plain.vrp", "TYPE : CVRP", "type: OVRP\nVEHICLES 3\nDISTANCE : 50"))
	wantEqual(t, in.VehicleTypes, []vrp.VehicleType{{Name: "1", Capacity: 40, CostPerDistance: new(1.0), MaxCount: new(3), MaxDistance: new(50.0)}})
	wantEqual(t, in.OpenRoutes, true)
	wantEqual(t, in.Rounding, vrp.RoundNearest)

	in = mustRead(t, sample(t, "plain.vrp", "TYPE : CVRP", "DISTANCE : 50\nSERVICE_TIME : 4"))
	wantEqual(t, in.VehicleTypes, []vrp.VehicleType{{Name: "1", Capacity: 40, CostPerDistance: new(1.0), MaxDuration: new(50.0)}})
	wantEqual(t, in.Customers[2].ServiceTime, 4)

	wantEqual(t, mustRead(t, sample(t, "type-lists.vrp", "VARIABLE_COSTS", "COST_COEFFICIENTS",
		"NUMBER_OF_VEHICLES", "CAPACITY : 1\nVEHICLES : 1\nVEHICLES_AVAILABLE")), mustRead(t, sample(t, "type-lists.vrp")))
}

func TestLKHsKeywords(t *testing.T) {
	wantEqual(t, mustRead(t, sample(t, "plain.vrp", "EOF", "DISTANCE : 0\nSCALE : 1")), mustRead(t, sample(t, "plain.vrp")))
	wantEqual(t, readWithWarning(t, sample(t, "plain.vrp", "EOF", "SALESMEN : 3"), "f:19: SALESMEN: read as at most 3 vehicles"),
		mustRead(t, sample(t, "plain.vrp", "EOF", "VEHICLES : 3")))

	const weights = "EDGE_WEIGHT_SECTION\n1.26 2 3 4 5 6\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: LOWER_ROW\n"
	in := readWithWarning(t, weights+fourNodes+"SCALE: 10\nDISTANCE: 50\nSERVICE_TIME: 1.5", "multiplied by 10")
	wantEqual(t, []float64{in.Distance(0, 1), in.Customers[0].ServiceTime, *in.VehicleTypes[0].MaxDuration}, []float64{13, 15, 500})

	wantRefusals(t, "plain.vrp", []fault{
		{"EOF", "SCALE : 0", "f:19: SCALE: must be at least 1"},
		{"EOF", "SCALE : 10\nVEHICLES_FIXED_COST : 5", "f:19: SCALE: has no defined effect on VEHICLES_FIXED_COST"},
		{"EUC_2D", "GEO\nSCALE : 10", "SCALE: is not supported with GEO"},
		{"EOF", "VEHICLES : 2\nSALESMEN : 3", "f:20: SALESMEN: given already on line 19"},
	})
}

func TestSectionsMayComeFirst(t *testing.T) {
	head, sections, _ := strings.Cut(sample(t, "five.tsp", "EOF", ""), "NODE_COORD_SECTION")
	wantEqual(t, mustRead(t, "NODE_COORD_SECTION"+sections+head), mustRead(t, sample(t, "five.tsp")))
}

func TestVRPLIBAndClassicAsPeopleTypeThem(t *testing.T) {
	for _, file := range []string{"classic.txt", "plain.vrp", "type-lists.vrp", "per-vehicle.vrp", "five.tsp", "one-way.atsp"} {
		text := sample(t, file)
		for _, retype := range []func(string) string{
			strings.ToLower, strings.TrimSpace,
			replacing(" ", "\t"), replacing(" ", " \u00a0"), replacing(" : ", ":"), replacing("^", "  "), replacing("\n", "\n# checked\n"),
			replacing("EOF", ""), replacing("_SECTION", "_SECTION :"), replacing(`\b30\b`, "3.0E+01"),
			between("```\n", "```\n"), between("", "\x1a"),
		} {
			wantEqual(t, mustRead(t, retype(text)), mustRead(t, text))
		}
	}
}

func TestAllowedClients(t *testing.T) {
	const section = allowedClientsSection + "\n1 2 3\n2 1 2 3 4\n3 2\nEOF"
	in := mustRead(t, sample(t, "per-vehicle.vrp", "EOF", section))
	wantEqual(t, in.ListedVehicles, []int{0, 1, 2})
	for i, want := range [][]string{nil, {"1", "2"}, {"2"}} {
		wantEqual(t, in.Customers[i].AllowedTypes, want)
	}
	wantRefusal(t, sample(t, "per-vehicle.vrp", "EOF", section, "3 2\nEOF", "3 5"), allowedClientsSection+": there is no node 5")
}

func TestVRPLIBFaults(t *testing.T) {
	wantRefusals(t, "plain.vrp", []fault{
		{"DIMENSION : 4", "DIMENSION : 5", "f:11: DEMAND_SECTION: 4 rows, but DIMENSION is 5"},
		{"DIMENSION : 4", "DIMENSION : 0", "f:3: DIMENSION: must be at least 1"},
		{"DIMENSION : 4\n", "", "f: DIMENSION is missing"},
		{"CAPACITY : 40\n", "", "f: CAPACITY is missing"},
		{"CAPACITY", "CAPACTY", `f:5: CAPACTY: unknown keyword "CAPACTY"; the nearest known is "CAPACITY"`},
		{"EOF", "CAPACITY : 1", "f:19: CAPACITY: given already on line 5"},
		{"EOF", "EOF\nmore", `f:20: unexpected "more" after EOF`},
		{"NODE_COORD_SECTION\n", "", `f:6: "1 0 0" is in no section`},
		{"EUC_2D", "EUC2D", `the nearest known is "EUC_2D"`},
		{"3 6 8", "2 6 8", "f:9: NODE_COORD_SECTION: the number 2 is used already on line 8"},
		{"3 6 8", "7 6 8", "the row's number 7 is not between 1 and 4"},
		{"3 6 8", "3 6", "f:9: NODE_COORD_SECTION: expected 2 coordinates after the node's number, found 1"},
		{"3 6 8", "3 6 1e30", `f:9: y (customer "2"): 1e+30 is out of range`},
		{"3 12", "3 12 4", "f:14: DEMAND_SECTION: expected one value after the row's number, found 2"},
		{"3 12", "3 -12", `f:14: demand (customer "2"): -12 is negative`},
		{"1\n-1", "2\n-1", "f:13: DEMAND_SECTION: node 2 is the depot, whose demand must be 0"},
		{"1\n-1", "9\n-1", "f:17: DEPOT_SECTION: there is no node 9"},
		{"EOF", "EDGE_WEIGHT_SECTION\n1", "needs EDGE_WEIGHT_TYPE : EXPLICIT"},

		{"1\n-1", "1\n2\n-1", "f:16: DEPOT_SECTION: several depots need a VEHICLES_DEPOT_SECTION"},
		{"CVRP", "VRPTW", "f:2: TYPE: VRPTW has time windows, but TIME_WINDOW_SECTION is missing"},
		{"CVRP", "MDVRP", "VEHICLES_DEPOT_SECTION is missing"},
		{"CVRP", "VRPB", "backhauls that must follow all deliveries are not supported"},
		{"EOF", "TIME_WINDOW_SECTION", "0 rows, but DIMENSION is 4"},
		{"EOF", "PICKUP_AND_DELIVERY_SECTION", "paired pickups and deliveries are not supported"},
		{"CVRP", "TOP", "orienteering problems are not supported"},
		{"CVRP", "SDVRP", "split deliveries are not supported"},
		{"EOF", "RELEASE_TIME_SECTION", "release times are not supported"},
	})
	wantRefusals(t, "type-lists.vrp", []fault{
		{"35 50", "35", "f:8: FIXED_COSTS: 1 values, but VEHICLE_KINDS is 2"},
		{"35 50", "35 -50", "f:9: FIXED_COSTS: -50 is negative"},
		{"\n2 1\n", "\n2 1.5\n", "f:13: NUMBER_OF_VEHICLES: 1.5 is not a whole number"},
		{"NUMBER_OF_VEHICLES\n2 1", "VEHICLES : 2", "a limit on all types together is not supported"},
		{"EOF", "CAPACITY_SECTION\n1 5", "both by type and by vehicle"},
	})
	wantRefusals(t, "per-vehicle.vrp", []fault{{"3 35\n", "", "f:10: VEHICLES_FIXED_COST_SECTION: 2 rows, but VEHICLES is 3"}})
}
