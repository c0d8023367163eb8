package formats

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/vrp"
)

const (
	lkhPickups = "TYPE : VRPSPD\nDIMENSION : 3\nVEHICLES : 2\nCAPACITY : 9\nDISTANCE : 0\nEDGE_WEIGHT_TYPE : EXACT_2D\n" +
		"NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8\n" +
		"PICKUP_AND_DELIVERY_SECTION\n1 0 0 10000000 0 0 0\n2 99 0 10000000 1 2 7\n3 0 0 10000000 0 5 0\nDEPOT_SECTION\n1\n-1\nEOF\n"
	pyvrpLoads = "DIMENSION : 3\nVEHICLES : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8\n" +
		"CAPACITY_SECTION\n1 9 4\n2 9 5\n3 9 4\nLINEHAUL_SECTION\n1 0 0\n2 7 1\n3 0 2\nBACKHAUL_SECTION\n1 0 0\n2 2 0\n3 5 3\nPRIZE_SECTION\n1 0\n2 0\n3 40\nEOF\n"
	jsonLoads = `{"depot": {"x": 0, "y": 0}, "customers": [{"x": 1, "y": 1, "demand": 1, "demands": {"pallets": 2}, "penalty": 5}],
		"vehicle_types": [{"capacity": 9, "capacities": {"pallets": 4}, "max_stops": 3}]}`
)

func readChanged(t *testing.T, text string, replacements ...string) *vrp.Instance {
	t.Helper()
	in, _, err := Read(strings.NewReader(strings.NewReplacer(replacements...).Replace(text)), "f")
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestLKHPickupsAndDeliveries(t *testing.T) {
	in := readChanged(t, lkhPickups)
	want := []vrp.Customer{
		{ID: "1", Point: vrp.Point{X: 3, Y: 4}, Demand: 7, Pickup: 2, ServiceTime: 1}, {ID: "2", Point: vrp.Point{X: 6, Y: 8}, Pickup: 5},
	}
	if diff := cmp.Diff(want, in.Customers); diff != "" || in.VehicleTypes[0].MinCount != 0 || *in.VehicleTypes[0].MaxCount != 2 {
		t.Errorf("%+v, -want +got:\n%s", in.VehicleTypes, diff)
	}
	timed := readChanged(t, lkhPickups, "3 0 0 10000000", "3 0 20 30", "DISTANCE : 0", "SCALE : 10")
	if c := timed.Customers; c[1].Earliest != 200 || c[1].Close() != 300 || c[0].ServiceTime != 10 || timed.DepotWindow.Close() != 1e8 {
		t.Errorf("got %+v", c)
	}
}

func TestPyVRPLoadsAndPrizes(t *testing.T) {
	in := readChanged(t, pyvrpLoads)
	want := []vrp.Customer{
		{ID: "1", Point: vrp.Point{X: 3, Y: 4}, Demand: 7, Pickup: 2, Demands: vrp.Amounts{"load2": 1}, Pickups: vrp.Amounts{"load2": 0}},
		{ID: "2", Point: vrp.Point{X: 6, Y: 8}, Pickup: 5, Demands: vrp.Amounts{"load2": 2}, Pickups: vrp.Amounts{"load2": 3}, Penalty: new(40.0)},
	}
	if diff := cmp.Diff(want, in.Customers); diff != "" || !cmp.Equal(in.ListedVehicles, []int{0, 1, 0}) || (*in.VehicleTypes[1].Capacities)["load2"] != 5 {
		t.Errorf("%+v, -want +got:\n%s", in.VehicleTypes, diff)
	}
}

func TestFaultsInLoadsAndChoices(t *testing.T) {
	for _, c := range []struct{ text, old, with, want string }{
		{lkhPickups, "VRPSPD", "PDPTW", "paired pickups and deliveries are not supported"},
		{lkhPickups, "TYPE : VRPSPD\n", "", "paired pickups and deliveries are not supported"},
		{lkhPickups, "1 0 0 10000000 0 0 0", "1 0 0 10000000 0 4 0", "node 1 is the depot"},
		{lkhPickups, "1 2 7", "1 2", "f:13: PICKUP_AND_DELIVERY_SECTION: expected the 6 values"},
		{lkhPickups, "1 2 7", "1 -2 7", `f:13: pickup (customer "1"): -2 is negative`},
		{lkhPickups, "EOF", "DEMAND_SECTION", "PICKUP_AND_DELIVERY_SECTION gives this already"},
		{lkhPickups, "DISTANCE : 0", "SERVICE_TIME : 3", "gives another service time"},
		{pyvrpLoads, "3 0 2\n", "3 0\n", "LINEHAUL_SECTION: expected a value for each of the 2 kinds of load, found 1"},
		{pyvrpLoads, "2 9 5", "2 9", "CAPACITY_SECTION: expected a value for each of the 2 kinds"},
		{pyvrpLoads, "2 9 5", "2 9 -5", "f:10: CAPACITY_SECTION: a capacity is negative"},
		{pyvrpLoads, "3 40", "3 -40", `f:23: penalty (customer "2"): -40 is negative`},
		{pyvrpLoads, "PRIZE_SECTION\n1 0", "PRIZE_SECTION\n1 5", "whose prize must be 0"},
		{jsonLoads, `{"pallets": 2}`, `[2]`, "by its name"},
		{jsonLoads, `{"pallets": 2}`, `{"pallets": 2, "pallets": 3}`, "given twice"},
		{jsonLoads, `{"pallets": 2}`, `{"palets": 2}`, `f:2: vehicle_types[0].capacities: there is none for "palets"`},
		{jsonLoads, `"max_stops": 3`, `"max_stops": 2.5`, "not a whole number"},
	} {
		wantRefusal(t, strings.Replace(c.text, c.old, c.with, 1), c.want)
	}
}

func loadTables(customers, fleet string) tableTexts {
	return tableTexts{customers: "id,x,y," + customers + "\ndepot,0,0\na,1,1,7,2,3,1,50\n", fleet: "name," + fleet + "\nvan,9,4,0.5,6\n"}
}

func TestTablesWithLoadsAndChoices(t *testing.T) {
	const standardFleet = "capacity,capacities.pallets,cost_per_duration,max_stops"
	wantCustomer := vrp.Customer{
		ID: "a", Point: vrp.Point{X: 1, Y: 1}, Demand: 7, Demands: vrp.Amounts{"pallets": 2}, Pickup: 3, Pickups: vrp.Amounts{"pallets": 1}, Penalty: new(50.0),
	}
	wantType := vrp.VehicleType{Name: "van", Capacity: 9, Capacities: &vrp.Amounts{"pallets": 4}, CostPerDuration: 0.5, MaxStops: new(6)}
	for _, x := range []tableTexts{
		loadTables("demand,demands.pallets,pickup,pickups.pallets,penalty", standardFleet),
		loadTables("demand,demand_pallets,pickup,pickup_pallets,drop penalty", "capacity,capacity_pallets,time cost,max customers"),
		loadTables("Demand (kg),Demand (pallet),Pick-up (kg),Pick-up [pallets],Penalty (€)", "Capacity kg,Capacity in pallets,Duration cost (€),Max stops"),
		loadTables("DEMAND,DEMANDS.PALLETS,PICKUP,PICKUPS.PALLETS,PENALTY", standardFleet),
		loadTables("Quantity,Demands.pallets,Returns,Pickup (pallets),Penalty", standardFleet),
	} {
		in, warnings := x.mustRead(t)
		if diff := cmp.Diff(wantCustomer, in.Customers[0]) + cmp.Diff(wantType, in.VehicleTypes[0]); diff != "" || warnings != "" {
			t.Errorf("%q: %s%s", x, warnings, diff)
		}
	}
	swapped := tableTexts{customers: "x,y,Demand (pallets),Demand (kg),service (h)\n0,0\n1,1,2,7,1\n", fleet: "Capacity (kg),Capacity (pallets),Cost per hour\n9,4,30\n"}
	if in, _ := swapped.mustRead(t); in.Customers[0].Demand != 7 || in.Customers[0].Demands["pallets"] != 2 || in.VehicleTypes[0].CostPerDuration != 30 {
		t.Errorf("got %+v", in)
	}
	for heading, want := range map[string]string{"penalty": "0 lets a customer be left out", "pickup": "not as yes and no"} {
		if _, warnings := (tableTexts{customers: "x,y,demand," + heading + "\n0,0\n1,1,5,0\n2,2,5,1\n", fleet: twoTypes}).mustRead(t); !strings.Contains(warnings, want) {
			t.Errorf("%s: got the warnings %q", heading, warnings)
		}
	}
}

func TestTablesDoNotGuessAtLoadsAndChoices(t *testing.T) {
	for _, c := range []struct{ ofCustomers, value, ofFleet, want string }{
		{"demands.pallets", "1", "note", `the vehicle types need a column "capacities.pallets"`},
		{"demand 2", "1", "note", `the vehicle types need a column "capacities.2"`},
		{"note", "1", "capacities.pallets", `the customers need a column "demands.pallets"`},
		{"demand_kegs", "1", "capacity_drums", `this is in kegs, but the fleet's "capacity_drums" is in drums`},
		{"demands.size (l)", "1", "capacities.size (kg)", "the unit is kg here, but l"},
		{"demands", "{'pallets': 2}", "note", `"demands.volume" and "capacities.volume"`},
		{"Prize", "1", "note", `in one column "penalty"`},
		{"penalty", "n/a", "note", `"n/a" could mean 0 or no value`},
		{"Penalty per minute", "1", "note", "looks like a rule on time"},
		{"Pickup hours", "1", "note", `in one column "pickup"`},
		{"Pickup time", "1", "note", `in one column "pickup"`},
		{"Max stops", "1", "note", `"max_stops" of the vehicle types`},
		{"note", "1", "Cost per hour", "this is a cost per h, but the other times name no unit"},
		{"service (min)", "1", "Time cost", "this could be a cost per hour or per minute"},
	} {
		customers := "x,y,demand," + c.ofCustomers + "\n0,0\n1,1,5," + c.value + "\n"
		tableTexts{customers: customers, fleet: withColumn(twoTypes, c.ofFleet, "1")}.wantRefusal(t, c.want)
	}
	tableTexts{customers: "id,x,y,demand,pickup\ndepot,0,0,0,4\na,1,1,5,0\n", fleet: twoTypes}.wantRefusal(t, "cell E2: pickup: this row is the depot")
}

func TestAPlanWithNoRouteIsWrittenAndReadAgain(t *testing.T) {
	in, text := readChanged(t, jsonLoads), &strings.Builder{}
	if err := WriteSolution(text, in, vrp.Plan{}); err != nil {
		t.Fatal(err)
	}
	for _, written := range []string{text.String(), "Cost: 5\n", `{"cost": 5, "routes": []}`} {
		if file, err := planFrom(written, in); err != nil || len(file.Plan.Routes) > 0 || *file.ClaimedCost != 5 {
			t.Errorf("%q: got %+v, %v", written, file, err)
		}
	}
}
