package formats

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/vrp"
)

func TestATSPIsExactlyOneTour(t *testing.T) {
	in := mustRead(t, sample(t, "one-way.atsp"))
	wantEqual(t, in.Customers, []vrp.Customer{{ID: "2"}, {ID: "3"}})
	wantEqual(t, in.Distances, [][]float64{{0, 12, 13}, {21, 0, 23}, {31, 32, 0}})
	wantEqual(t, in.VehicleTypes, []vrp.VehicleType{{Name: "1", Capacity: 1, MinCount: 1, MaxCount: new(1)}})
}

func TestTheDiagonalIsNotRead(t *testing.T) {
	text := sample(t, "one-way.atsp")
	for _, diagonal := range []string{"0", "-1", "1e999", "inf", "NaN"} {
		wantEqual(t, mustRead(t, strings.ReplaceAll(text, "100000000", diagonal)), mustRead(t, text))
	}
}

func TestTSPLIBsOwnOddities(t *testing.T) {
	want := mustRead(t, sample(t, "five.tsp"))
	for _, edit := range [][]string{
		{": TSP", ": TSP (an author)"},
		{"EOF", "EDGE_WEIGHT_FORMAT : FUNCTION\nDISPLAY_DATA_TYPE : COORD_DISPLAY"},
		{"2 40 30", "0002 4.00000e+01 3.00000e+01"},
	} {
		wantEqual(t, mustRead(t, sample(t, "five.tsp", edit...)), want)
	}
}

func TestSalesmenAllMakeATour(t *testing.T) {
	in := mustRead(t, sample(t, "five.tsp", "EOF", "SALESMEN : 2\nDEPOT_SECTION\n4\n-1"))
	wantEqual(t, in.VehicleTypes, []vrp.VehicleType{{Name: "1", Capacity: 1, MinCount: 2, MaxCount: new(2)}})
	wantEqual(t, in.Depot, vrp.Point{X: 20, Y: 45})
	wantEqual(t, in.Customers[3], vrp.Customer{ID: "5", Point: vrp.Point{X: 40}})
}

func TestEuclideanTSPsNeedNoMatrix(t *testing.T) {
	var cities strings.Builder
	for node := range vrp.MaxCustomers + 1 {
		fmt.Fprintln(&cities, node+1, node, node)
	}
	head := fmt.Sprintf("TYPE: TSP\nDIMENSION: %d\nNODE_COORD_SECTION\n%sEDGE_WEIGHT_TYPE: ", vrp.MaxCustomers+1, &cities)
	for _, kind := range []string{"EUC_2D", "EXACT_2D", "EUC_2D\nSCALE: 10"} {
		wantEqual(t, mustRead(t, head+kind).Distances, nil)
	}
	wantRefusal(t, head+"CEIL_2D", "CEIL_2D needs a matrix, for 20000 customers; the limit is 10000")
}

func TestTSPFaults(t *testing.T) {
	wantRefusals(t, "five.tsp", []fault{
		{"DIMENSION : 5", "DIMENSION : 6", "f:5: NODE_COORD_SECTION: 5 rows, but DIMENSION is 6"},
		{"TYPE : TSP\n", "", "for one tour without loads, write TYPE : TSP"},
		{"EOF", "CAPACITY : 3", "f:11: CAPACITY: TYPE : TSP has no such rule"},
		{"EOF", "SALESMEN : 0", "f:11: SALESMEN: must be at least 1"},
		{"EOF", "DEPOT_SECTION\n1 2", "for several depots, write TYPE : MDVRP"},
		{"EOF", "FIXED_EDGES_SECTION\n1 2\n-1", "f:11: FIXED_EDGES_SECTION: fixed edges are not supported"},
		{"EOF", "EDGE_DATA_FORMAT : EDGE_LIST", "graphs given as lists of edges are not supported"},
		{"EOF", "GTSP_SETS : 2", "groups of customers are not supported"},
		{"EUC_2D", "XRAY1", "f:4: EDGE_WEIGHT_TYPE: XRAY1 distances are not supported"},
		{": TSP", ": SOP", "f:2: TYPE: precedences are not supported"},
		{": TSP", ": TSPTW", "write TYPE : VRPTW"},
		{": TSP", ": 1-PDTSP", "loads that go from one customer to another are not supported"},
	})
	wantRefusals(t, "one-way.atsp", []fault{
		{"ATSP", "TSP", "f:6: EDGE_WEIGHT_SECTION: a TSP is symmetric, but node 1 to node 2 is 12 and the way back is 21"},
		{"21", "-inf", `f:8: EDGE_WEIGHT_SECTION: "-inf" is not a number`},
	})
	wantRefusal(t, sample(t, "five.tour"), "a tour is a plan, not an instance")
}
