package formats

import (
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/vrp"
)

func TestDLPIsReadInKilometres(t *testing.T) {
	want := &vrp.Instance{
		Name: "f", Coordinates: vrp.NoCoordinates,
		Customers: []vrp.Customer{{ID: "1", Demand: 7.5}, {ID: "2", Demand: 12}, {ID: "3", Demand: 30}},
		VehicleTypes: []vrp.VehicleType{
			{Name: "1", Capacity: 20, FixedCost: 35, CostPerDistance: new(1.5), MaxCount: new(2)},
			{Name: "2", Capacity: 40, FixedCost: 50, CostPerDistance: new(1.0), MaxCount: new(1)},
		},
		Distances: [][]float64{{0, 5, 10, 5.25}, {5, 0, 5, 9.487}, {10, 5.1, 0, 14.318}, {5.25, 9.487, 14.318, 0}},
	}
	for _, retype := range []func(string) string{strings.TrimSpace, replacing("//.*", ""), replacing(" ", "\t"), replacing(" ", " \u00a0"), replacing("\n", "\r\n\r\n")} {
		wantEqual(t, mustRead(t, retype(sample(t, "dlp.txt"))), want)
	}
}

func TestDLPLeavesOutOneSpareDemandWithAWarning(t *testing.T) {
	in := readWithWarning(t, sample(t, "dlp.txt")+"4 9\n", "f:16: customer 4 is left out")
	wantEqual(t, len(in.Customers), 3)
}

func TestDLPFaults(t *testing.T) {
	wantRefusals(t, "dlp.txt", []fault{
		{"999999", "480", "f:2: the first row of a DLP file: must end in 999999 0 0 0; 480 may state a rule"},
		{"999999 0 0", "999999 0 15", "15 may state a rule"},
		{"3 2 9", "10001 2 9", "f:2: number of customers: 10001 is more than the limit of 10000"},
		{"3 2 9", "4 2 9", "f:8: the distances from node 0: expected 5 values"},
		{"3 2 9", "3 3 9", "f:6: vehicle type 3 of 3: expected the 4 values"},
		{"3 2 9", "3 1 9", "f:5: the depot's index: expected"},
		{"2 20 35 1.5", "2 20 35", "f:4: vehicle type 1 of 2: expected the 4 values"},
		{"2 20 35", "2 20 -35", "f:4: fixed_cost: -35 is negative"},
		{"0 // the depot", "2", "f:6: the depot's index: must be 0"},
		{"5100", "-5100", "f:10: the distances from node 2: -5100, to node 1, is negative"},
		{"5100", "1e300", "f:10: "},
		{"2 12", "3 12", "f:14: the demand of customer 2 of 3: the row is numbered 3"},
		{"2 12", "2 12 480 600", `f:14: the demand of customer 2 of 3: expected the 2 values "id demand", found 4`},
		{"2 12", "2 -12", `f:14: demand (customer "2"): -12 is negative`},
		{"3 30\n", "", "the file ends before the demand of customer 3 of 3"},
		{"3 30\n", "3 30\n4 1\n5 1\n", `f:17: unexpected "5 1" after the demands of the 3 customers`},
	})
}
