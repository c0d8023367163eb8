package formats

import (
	"errors"
	"strings"
	"testing"
	"unicode"

	"github.com/fleetbound/fleetbound/vrp"
)

func checkMessage(t *testing.T, err error) {
	t.Helper()
	fault, ok := errors.AsType[*Error](err)
	if !ok || fault.File == "" || fault.Cause == "" || strings.ContainsFunc(err.Error(), unicode.IsControl) {
		t.Errorf("a poor error: %#v", err)
	}
}

// fuzzInstances holds that any text gives a valid instance or a proper error.
func fuzzInstances(f *testing.F, seeds ...string) {
	f.Helper()
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		in, _, err := Read(strings.NewReader(text), "f")
		if err != nil {
			checkMessage(t, err)
		} else if err := in.Validate(); err != nil {
			t.Error(err)
		}
	})
}

func FuzzJSON(f *testing.F) {
	fuzzInstances(f, sample(f, "bakery.json"), sample(f, "bakery.json", "30}", "30,}, // last\n/**/"),
		`{"customers":[{"demand":1}],"distances":[[0,2],[3,0]],"vehicle_types":[{"capacity":1}]}`, sample(f, "matrices/arc-inf.json"),
		`{"depots":[{"id":"a","latest":9},{"id":"b"}],"customers":[{"demand":1,"earliest":2}],"time_unit":"hours",
		"profiles":{"p":{"distances":[[0,1,NaN],[1,0,2],[null,2,0]]}},"vehicle_types":[{"capacity":1,"start":"b","end":"a","profile":"p"}]}`)
}

func FuzzVROOM(f *testing.F) { fuzzInstances(f, sample(f, "vroom.json")) }

func FuzzSolomon(f *testing.F) { fuzzInstances(f, sample(f, "solomon.txt")) }

func FuzzCordeau(f *testing.F) {
	fuzzInstances(f, sample(f, "cordeau.txt"), "2 1 1 1\n0 9\n1 2 3 0 4 1 1 1\n2 0 0 0 0 0 0\n")
}

func FuzzClassic(f *testing.F) { fuzzInstances(f, sample(f, "classic.txt")) }

func FuzzVRPLIB(f *testing.F) {
	fuzzInstances(f, sample(f, "plain.vrp", "EUC_2D", "GEO"), sample(f, "type-lists.vrp"), sample(f, "per-vehicle.vrp"),
		sample(f, "depots.vrp"), sample(f, "depots.vrp", "EUC_2D", "GEO"),
		sample(f, "per-vehicle.vrp", "EOF", allowedClientsSection+"\n1 2\n2 3 4\n3 2"),
		fourNodes+"EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3 4 5 6")
}

func FuzzTSPLIB(f *testing.F) {
	fuzzInstances(f, sample(f, "five.tsp"), sample(f, "five.tsp", "EUC_2D", "ATT\nSCALE: 10\nSALESMEN: 2\nDEPOT_SECTION\n5 -1"),
		sample(f, "one-way.atsp", "100000000", "inf"), "TYPE: TSP\nDIMENSION: 1\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n0 1 1\nDEPOT_SECTION\n0")
}

func FuzzDLP(f *testing.F) { fuzzInstances(f, sample(f, "dlp.txt"), sample(f, "dlp.txt")+"4 1") }

func FuzzPlan(f *testing.F) {
	in := mustRead(f, sample(f, "bakery.json"))
	in.ListedVehicles = []int{0, 1, 0}
	in.DepotNode = 2
	f.Add(sample(f, "five.tour"))
	f.Add("bakery, Cost: 0_30\nThe tours traveled by the 2 salesmen are:\n3 1 2 3 (#2)  Cost: 20\n3 4 3 (#1)  Cost: 10")
	f.Add(sample(f, "bakery.sol"))
	f.Add(sample(f, "bakery-result.json"))
	f.Add(sample(f, "bakery-ids.txt"))
	f.Add("Route #1: 0 1 | 2\nRoute #3: [3, 0]\nCost: inf")
	f.Add(`0 -> "café";mill 0 school x`)
	f.Add(`[["café", 0, "mill", "x"], {"customers": ["school"], "vehicle_type": "bus"}]`)
	fuzzWrittenPlans(f, in)
}

func FuzzPlanWithDepots(f *testing.F) {
	in := mustRead(f, sample(f, "cordeau.txt"))
	in.ListedVehicles, in.VehicleTypes[0].MaxTrips = []int{0, 1}, 2
	for _, seed := range []string{sample(f, "cordeau.res"), "Route #1: 2 0 3\nRoute #2: 4", "4 1 2 4\n5 3 5", "vehicle,trip,id\n1,2,4\n1,2,1\n1,1,2\n2,1,3\n"} {
		f.Add(seed)
	}
	fuzzWrittenPlans(f, in)
}

// fuzzWrittenPlans also holds that a feasible plan keeps its cost when written and read again.
func fuzzWrittenPlans(f *testing.F, in *vrp.Instance) {
	f.Helper()
	f.Fuzz(func(t *testing.T, text string) {
		file, err := planFrom(text, in)
		if err != nil {
			checkMessage(t, err)
			return
		}
		var written strings.Builder
		if WriteSolution(&written, in, file.Plan) != nil {
			return
		}
		again, err := planFrom(written.String(), in)
		if err != nil {
			t.Fatal(err)
		}
		wantEqual(t, in.Check(again.Plan).Cost, in.Check(file.Plan).Cost)
	})
}
