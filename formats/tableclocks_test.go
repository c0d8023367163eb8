package formats

import (
	"cmp"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/vrp"
)

// tableFiles has the texts of an instance's files by their flags' names, and the texts of the other flags.
type tableFiles struct{ main, fleet, depots, distances, durations, columns, ignore, depot string }

func (x tableFiles) read(t *testing.T) (*vrp.Instance, string, error) {
	t.Helper()
	folder := t.TempDir()
	save := func(name, text string) string {
		if text == "" {
			return ""
		}
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return filepath.Join(folder, name)
	}
	in, warnings, err := ReadFiles(save("main", x.main), Companions{
		Fleet: save("fleet", x.fleet), Depots: save("depots", x.depots), Distances: save("distances", x.distances), Durations: save("durations", x.durations), Columns: x.columns,
		Ignore: x.ignore, Depot: x.depot,
	})
	return in, strings.Join(warnings, "\n"), err
}

// mustRead wants a warning that holds the given text, or else none.
func (x tableFiles) mustRead(t *testing.T, warning string) *vrp.Instance {
	t.Helper()
	in, warnings, err := x.read(t)
	if err != nil || !strings.Contains(warnings, warning) || warning == "" && warnings != "" {
		t.Fatalf("%q: got the error %v and the warnings %q, want %q", x, err, warnings, warning)
	}
	return in
}

const (
	twoDepots    = "depot,x,y,opens,closes\nwest,0,0,60,180\neast,9,0,,\n"
	shopsAlone   = "id,x,y,demand\na,1,2,3\nb,4,5,6\n"
	typesAtDepot = "name,capacity,depot,end depot\nvan,9,West,\ntruck,20,east,west\n"
)

func TestWindowsAsColumns(t *testing.T) {
	for _, headings := range []string{"earliest,latest", "Ready time,Due date", "tw_early,tw_late", "Window start (min),Window end (min)", "Opens,Closes"} {
		in := tableFiles{
			main:  "id,x,y,demand," + headings + "\ndepot,0,0,0,5,100\na,1,2,3,10,20\nb,4,5,6,,inf\n",
			fleet: "capacity,trips,Reload time,Shift start,Shift end\n9,2,15,6,90\n",
		}.mustRead(t, "")
		wantEqual(t, []vrp.Window{in.DepotWindow, in.Customers[0].Window, in.Customers[1].Window}, []vrp.Window{window(5, 100), window(10, 20), {}})
		wantEqual(t, in.VehicleTypes, []vrp.VehicleType{{Name: "1", Capacity: 9, MaxTrips: 2, ReloadTime: 15, Window: window(6, 90)}})
	}
}

func TestDepotsAndDurationsAsTables(t *testing.T) {
	x := tableFiles{main: shopsAlone, fleet: typesAtDepot, depots: twoDepots}
	const matrix = ",a,b,east,west\na,0,1,2,3\nb,4,0,5,6\neast,7,8,0,inf\nwest,9,10,11,0\n"
	for _, x.durations = range []string{matrix, pairsOf("from,to,Travel time (min)", matrix)} {
		in := x.mustRead(t, "")
		wantEqual(t, in.Depots, []vrp.Depot{{ID: "west", Window: window(60, 180)}, {ID: "east", Point: vrp.Point{X: 9}}})
		wantEqual(t, in.VehicleTypes, []vrp.VehicleType{{Name: "van", Capacity: 9, Start: "west"}, {Name: "truck", Capacity: 20, Start: "east", End: "west"}})
		wantEqual(t, in.Durations, [][]float64{{0, 11, 9, 10}, {math.Inf(1), 0, 7, 8}, {3, 2, 0, 1}, {6, 5, 4, 0}})
		wantEqual(t, len(in.Customers), 2)
	}
	x.depots += "Total,9,0,60,180\n"
	wantEqual(t, len(x.mustRead(t, "rows skipped as totals").Depots), 2)
	x.fleet = "capacity\n9\n"
	x.mustRead(t, `no vehicle type starts or ends at these depots: "east"`)
	x.fleet = withColumn(typesAtDepot, "speed", "2")
	x.mustRead(t, "the durations are divided by each type's speed")
}

func TestOneTableOfPairsGivesDistancesAndDurations(t *testing.T) {
	const pairs = "from,to,km,minutes\ndepot,a,1,4\ndepot,b,2,5\na,b,3,6\n"
	in := tableFiles{main: unplacedShops, fleet: twoTypes, distances: pairs, durations: pairs}.mustRead(t, "ignored columns")
	wantEqual(t, []float64{in.Distances[2][1], in.Durations[2][1]}, []float64{3, 6})
}

func TestFaultsOfTimesAndDepots(t *testing.T) {
	const minutes = "from,to,minutes\ndepot,a,1\ndepot,b,2\na,b,3\n"
	shops := "id,x,y,demand\ndepot,0,0,0\na,1,2,3\nb,4,5,6\n"
	timed := func(heading, value string) string { return withColumn(shops, heading, value) }
	for x, want := range map[tableFiles]string{
		{main: shopsAlone, depots: twoDepots + ",1,1,,\n"}:                                                `cell A4: id: must not be empty`,
		{main: timed("Timeslot", "B")}:                                                                    `this looks like a time window`,
		{main: withColumn(timed("latest", "8"), "Due", "9")}:                                              `cell F1: Due: second time windows are not supported`,
		{main: withColumn(timed("latest", "8"), "earliest", "9")}:                                         `cell E2: latest: 8 is before earliest 9`,
		{fleet: "capacity,speed (km/h)\n9,50", durations: strings.Replace(minutes, "minutes", "time", 1)}: `cell B1: speed (km/h): with durations, a speed has no unit`,
		{fleet: "capacity,start\n9,8"}:                                                                    `cell B2: start: there is no depot "8"`,
		{fleet: "capacity,profile\n9,bike"}:                                                               `cell B2: profile: there is no profile "bike"`,
		{durations: "from,to,minutes\ndepot,a,1\ndepot,b,2\n"}:                                            `the duration from "a" to "b" is missing`,
		{columns: "Weight=demnd"}:                                                                         `--column: no table of customers, vehicle types or depots has both a heading "Weight" and a field "demnd"`,
		{depots: twoDepots}:                                                                               `cell A2: this row is a depot`,
		{main: shopsAlone + "east,9,0,0\n", depots: twoDepots}:                                            `cell A4: this row is a depot`,
		{main: withColumn(shopsAlone, "Depot", "west"), depots: twoDepots}:                                `cell E1: Depot: to tie a customer to a depot`,
		{main: shopsAlone, depots: twoDepots, fleet: "capacity,depot\n9,north"}:                           `there is no depot "north"; the depots are west, east`,
		{main: shopsAlone, depots: withColumn(twoDepots, "Capacity", "9")}:                                `cell F1: Capacity: a depot has no such rule`,
		{main: shopsAlone, depots: withColumn(twoDepots, "Loading time", "9")}:                            `service times at the depot are not supported`,
		{main: shopsAlone, depots: "id,lat,lon\nwest,1,2\n"}:                                              `a table of depots needs a column "x"`,
		{main: shopsAlone, depots: twoDepots + "west,1,1,,\n"}:                                            `depots:4: cell A4: id: "west" is used twice`,
		{main: shopsAlone, depots: "id,x,y\na,0,0\n", durations: minutes}:                                 `"a" is also a depot's id`,
		{main: sample(t, "solomon.txt"), depots: twoDepots}:                                               `this file is a whole instance`,
		{main: sample(t, "bakery.json"), fleet: "name,capacity\nbus,50\n"}:                                `allowed_types (customer "café"): there is no vehicle type "van"`,
		{main: sample(t, "depots.vrp", "EOF", allowedClientsSection+"\n1 3\n2 4 5")}:                      `--fleet cannot replace vehicles that have their own lists of customers`,
	} {
		x.main, x.fleet = cmp.Or(x.main, shops), cmp.Or(x.fleet, twoTypes)
		_, _, err := x.read(t)
		wantError(t, err, want)
	}
}

func TestFleetReplacesTheVehiclesOfAWholeInstance(t *testing.T) {
	x := tableFiles{main: sample(t, "solomon.txt"), fleet: "vehicle_id,capacity,cost_a,cost_b\n0,20,50,10\n1,40,80,16\n"}
	wantEqual(t, x.mustRead(t, `"cost_a" is read as the fixed cost`).VehicleTypes, []vrp.VehicleType{{Name: "0", Capacity: 20, FixedCost: 50}, {Name: "1", Capacity: 40, FixedCost: 80}})
	x.columns = "Cost B=fixed_cost"
	wantEqual(t, x.mustRead(t, "ignored columns: C (cost_a)").VehicleTypes[1].FixedCost, 16)

	x = tableFiles{main: sample(t, "cordeau.txt"), fleet: "capacity,start,end\n30,5,4\n"}
	wantEqual(t, x.mustRead(t, "the instance's own vehicles had max_duration").VehicleTypes, []vrp.VehicleType{{Name: "1", Capacity: 30, Start: "5", End: "4"}})
	x = tableFiles{main: sample(t, "per-vehicle.vrp"), fleet: twoTypes}
	wantEqual(t, x.mustRead(t, "").ListedVehicles, nil)
}

func TestColumnsCanBeNamed(t *testing.T) {
	in := tableFiles{main: "Kunde;x;y;Menge (kg);ab\ndepot;0;0;0;\na;1;2;3;60\n", fleet: twoTypes, columns: "Kunde=id\nMenge (kg)=demand\nab=earliest\n"}.mustRead(t, "")
	wantEqual(t, in.Customers, []vrp.Customer{{ID: "a", Point: vrp.Point{X: 1, Y: 2}, Demand: 3, Window: vrp.Window{Earliest: 60}}})
}

func TestNoRoadAsPeopleWriteIt(t *testing.T) {
	want := [][]float64{{0, 1, 2}, {1, 0, math.Inf(1)}, {2, 3, 0}}
	const matrix = ",depot,a,b\ndepot,0,1,2\na,1,0,?\nb,2,3,0\n"
	for word, warning := range map[string]string{
		"inf": "", "Infinity": "", "∞": "", "9223372036854775807": "", "1.79769E+308": "", "No road": "", "NaN": "no road: 1", "null": "no road: 1", "-": "no road: 1",
	} {
		for _, distances := range []string{matrix, pairsOf("from,to,distance", matrix)} {
			wantEqual(t, tableFiles{main: unplacedShops, fleet: twoTypes, distances: strings.Replace(distances, "?", word, 1)}.mustRead(t, warning).Distances, want)
		}
	}
	for _, word := range []string{"null", "Infinity", "NaN", `"inf"`, "1e999", "9223372036854775807"} {
		wantEqual(t, mustRead(t, `{"customers": [{"demand": 1}, {"demand": 1}], "vehicle_types": [{"capacity": 1}], "distances": [[0,1,2], [1,0,`+word+`], [2,3,`+word+`]]}`).Distances, want)
	}
	for _, word := range []string{"inf", "NaN", "1e30"} {
		wantEqual(t, mustRead(t, "TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1 2 1 0\n"+word+" 2 3 0").Distances, want)
	}
}

func TestWordsThatFillHalfOfATriangleAreTheWayBack(t *testing.T) {
	const triangle = ",b,depot,a\nb,0,2,3\ndepot,NaN,0,1\na,NaN,NaN,0\n"
	for _, distances := range []string{triangle, pairsOf("from,to,distance", triangle)} {
		x := tableFiles{main: unplacedShops, fleet: twoTypes, distances: distances}
		wantEqual(t, x.mustRead(t, "").Distances, [][]float64{{0, 1, 2}, {1, 0, 3}, {2, 3, 0}})
		x.distances = strings.Replace(distances, ",3", ",NaN", 1)
		wantEqual(t, x.mustRead(t, "no road").Distances, [][]float64{{0, 1, 2}, {1, 0, math.Inf(1)}, {2, math.Inf(1), 0}})
	}
}
