package stoplist

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/spreadsheet"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func wantEqual[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// written gives a plan's file with the ending .csv or .xlsx.
func written(t *testing.T, in *vrp.Instance, plan vrp.Plan, ending string) []byte {
	t.Helper()
	var content bytes.Buffer
	stops, err := Stops(in, plan)
	if verdict := in.Check(plan); err == nil && ending == ".xlsx" {
		result := &fleetbound.Result{Status: fleetbound.Feasible, Cost: &verdict.Cost, Fleet: map[string]int{"van": 1, "truck": 1}}
		err = spreadsheet.WriteWorkbook(&content, stops, Routes(in, plan), Summary(in, result))
	} else if err == nil {
		err = spreadsheet.WriteText(&content, Versioned(stops), ',')
	}
	if err != nil {
		t.Fatal(err)
	}
	return content.Bytes()
}

func saved(t *testing.T, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func wantPlan(t *testing.T, path string, in *vrp.Instance, want vrp.Plan) {
	t.Helper()
	file, err := formats.ReadPlanFile(path, in)
	if err != nil {
		t.Fatal(err)
	}
	wantEqual(t, file, formats.PlanFile{Plan: want})
}

func bakery() (*vrp.Instance, vrp.Plan) {
	in, _, _ := formats.ReadFile("../../../../formats/testdata/bakery.json")
	return in, vrp.Plan{Routes: []vrp.Route{
		{Type: 0, Vehicle: 1, Customers: []int{1}}, {Type: 1, Customers: []int{3}}, {}, {Type: 0, Vehicle: 1, Customers: []int{2}},
	}}
}

func TestStopsAreTheSample(t *testing.T) {
	in, plan := bakery()
	wantEqual(t, string(written(t, in, plan, ".csv")), string(must(os.ReadFile("../../../../formats/testdata/bakery-stops.csv"))))
}

func TestOpenRoutesInDegreesWithExactLoads(t *testing.T) {
	in := &vrp.Instance{
		Coordinates: vrp.Geographic, OpenRoutes: true, Depot: vrp.Point{X: 4, Y: 52},
		Customers:    []vrp.Customer{{ID: "-a", Point: vrp.Point{X: -1, Y: 2}, Demand: 0.1}, {ID: "depot", Demand: 0.2}},
		VehicleTypes: []vrp.VehicleType{{Name: "@van", Capacity: 0.3}},
		Distances:    [][]float64{{0, 1, 9}, {9, 0, 2}, {9, 9, 0}},
	}
	wantEqual(t, string(written(t, in, vrp.Plan{Routes: []vrp.Route{{Customers: []int{1, 2}}}}, ".csv")),
		"vehicle_type,vehicle,trip,stop,id,lat,lon,demand,load,distance,format_version\n"+
			"'@van,1,1,0,,52,4,0,0.3,0,1\n'@van,1,1,1,'-a,2,-1,0.1,0.2,1,1\n'@van,1,1,2,depot,0,0,0.2,0,3,1\n")
}

func TestRoutesAndSummary(t *testing.T) {
	in, plan := bakery()
	book := must(excelize.OpenReader(bytes.NewReader(written(t, in, plan, ".xlsx"))))
	wantEqual(t, book.GetSheetList(), []string{"stops", "routes", "summary"})
	wantEqual(t, must(book.GetRows("routes")), [][]string{
		{"vehicle_type", "vehicle", "trip", "customers", "load", "capacity", "distance", "cost", "duration"},
		{"van", "1", "1", "1", "7.5", "20", "10.00", "50.00", "15.00"},
		{"van", "1", "2", "1", "12", "20", "20.00", "30.00", "10.00"},
		{"truck", "1", "1", "1", "30", "40", "10.00", "60.00", "10.00"},
	})
	wantEqual(t, must(book.GetRows("summary"))[2:7], [][]string{{"status", "feasible"}, {"cost", "140.00"}, {"lower_bound"}, {"gap"}, {"vehicles", "2"}})
}

func TestTimesAndDepots(t *testing.T) {
	in := &vrp.Instance{
		Coordinates: vrp.NoCoordinates, TimeUnit: time.Minute,
		Depots: []vrp.Depot{{ID: "b", Window: vrp.Window{Latest: new(720.0)}}, {ID: "=north", Window: vrp.Window{Earliest: 420}}},
		Customers: []vrp.Customer{
			{ID: "a", Demand: 1, ServiceTime: 5, Window: vrp.Window{Latest: new(440.0)}}, {ID: "b", Demand: 2, Window: vrp.Window{Earliest: 600}},
		},
		VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 2, MaxTrips: 2, ReloadTime: 15, Start: "=north", End: "b", Profile: "slow"}},
		Profiles: map[string]vrp.Profile{"slow": {
			Distances: [][]float64{{0, 9, 9, 9}, {9, 0, 1, 3}, {9, 2, 0, 9}, {4, 9, 9, 0}},
			Durations: [][]float64{{0, 9, 9, 9}, {9, 0, 10, 30}, {9, 20, 0, 9}, {40.5, 9, 9, 0}},
		}},
	}
	plan := vrp.Plan{Routes: []vrp.Route{{Vehicle: 1, Customers: []int{1}}, {Vehicle: 1, Customers: []int{2}}}}
	text, book := written(t, in, plan, ".csv"), written(t, in, plan, ".xlsx")
	wantEqual(t, string(text), string(must(os.ReadFile("testdata/timed-stops.csv"))))
	wantEqual(t, must(must(excelize.OpenReader(bytes.NewReader(book))).GetRows("routes")), [][]string{
		{"vehicle_type", "vehicle", "trip", "customers", "load", "capacity", "distance", "cost", "duration", "departure", "arrival", "start", "end"},
		{"van", "1", "1", "1", "1", "2", "3.00", "3.00", "35.00", "07:10", "07:45", "=north", "=north"},
		{"van", "1", "2", "1", "2", "2", "7.00", "7.00", "160.50", "08:00", "10:40:30", "=north", "b"},
	})
	wantPlan(t, saved(t, "plan.csv", text), in, plan)
	wantPlan(t, saved(t, "plan.xlsx", book), in, plan)
}

func TestOptimalPlansUnderClocksAreReadBack(t *testing.T) {
	for seed := range instances.Seeds(60) {
		in := instances.RandomClocks(rand.New(rand.NewPCG(seed, 7)), 4)
		if plan, _ := oracle.Optimum(in); len(plan.Routes) > 0 {
			wantPlan(t, saved(t, "plan.csv", written(t, in, plan, ".csv")), in, plan)
		}
	}
}

func TestRandomPlansAreReadBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range instances.Seeds(30) {
		in, plan := instances.RandomMultiTrip(rng, 1+rng.IntN(8)), vrp.Plan{}
		route := vrp.Route{Vehicle: 1}
		for at, i := range rng.Perm(len(in.Customers)) {
			if route.Customers = append(route.Customers, i+1); rng.IntN(2) == 0 && at < len(in.Customers)-1 {
				continue
			}
			if plan.Routes, route.Customers = append(plan.Routes, route), nil; rng.IntN(2) == 0 {
				route.Type, route.Vehicle = rng.IntN(len(in.VehicleTypes)), route.Vehicle+1
			}
		}
		instances.Relabel(rng, in)
		for _, ending := range []string{".csv", ".xlsx"} {
			wantPlan(t, saved(t, "plan"+ending, written(t, in, plan, ending)), in, plan)
		}
	}
}

var awkwardIDs = []string{
	"=1+1", "+2+3", "-4+5", "@SUM(1)", "\t=6", "'=7", "007", "1.50", "1e3", "true", "0", "depot", "a,b;c", `"q"`, "two\nlines", " café ", "名前",
	"a;=9", "b\n=9", " =10", "_x0041_", "a\x01",
}

func awkward() (*vrp.Instance, vrp.Plan) {
	in, route := &vrp.Instance{Name: "=2+2", VehicleTypes: []vrp.VehicleType{{Name: "=8*8", Capacity: 1}, {Name: "7.50", Capacity: 1}}}, vrp.Route{Vehicle: 1}
	for i, id := range awkwardIDs {
		in.Customers, route.Customers = append(in.Customers, vrp.Customer{ID: id}), append(route.Customers, i+1)
	}
	return in, vrp.Plan{Routes: []vrp.Route{{Vehicle: 1, Customers: route.Customers[:9]}, {Type: 1, Vehicle: 1, Customers: route.Customers[9:]}}}
}

// wantNoFormula opens a workbook, and returns the ids in its first sheet.
func wantNoFormula(t *testing.T, path string) (ids []string) {
	t.Helper()
	book := must(excelize.OpenFile(path))
	for _, name := range book.GetSheetList() {
		for y, row := range must(book.GetRows(name)) {
			for x, text := range row {
				if formula := must(book.GetCellFormula(name, must(excelize.CoordinatesToCellName(x+1, y+1)))); formula != "" && text != "TRUE" {
					t.Errorf("%s has the formula %s", path, formula)
				}
			}
			if name == book.GetSheetName(0) && y > 0 && row[4] != "" {
				ids = append(ids, row[4])
			}
		}
	}
	return ids
}

func TestIDsStayText(t *testing.T) {
	in, plan := awkward()
	book := saved(t, "plan.xlsx", written(t, in, plan, ".xlsx"))
	wantEqual(t, wantNoFormula(t, book), awkwardIDs)
	wantPlan(t, book, in, plan)
	wantPlan(t, saved(t, "plan.csv", written(t, in, plan, ".csv")), in, plan)
}

func TestACustomerNamedLikeTheDepot(t *testing.T) {
	for _, id := range []string{"depot", "Depot", "depot ", "DEPOT", "'depot", "depot\u200b"} {
		in := &vrp.Instance{Customers: []vrp.Customer{{ID: id}}, VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 1}}}
		plan := vrp.Plan{Routes: []vrp.Route{{Vehicle: 1, Customers: []int{1}}}}
		wantPlan(t, saved(t, "plan.csv", written(t, in, plan, ".csv")), in, plan)
	}
}

func TestListsSavedAgainByLibreOffice(t *testing.T) {
	program, err := exec.LookPath("soffice")
	if err != nil && os.Getenv("FLEETBOUND_REQUIRE_TOOLS") == "1" {
		t.Fatal(err)
	} else if err != nil || testing.Short() {
		t.Skip("this needs LibreOffice, and some seconds")
	}
	in, plan := awkward()
	folder := t.TempDir()
	// The CSV without guards shows that LibreOffice would have run a formula.
	text := string(written(t, in, plan, ".csv"))
	sources := []string{
		saved(t, "book.xlsx", written(t, in, plan, ".xlsx")), saved(t, "text.csv", []byte(text)),
		saved(t, "bare.csv", []byte(strings.ReplaceAll(text, "'=1+1", "=1+1"))),
	}
	for _, call := range [][]string{
		append([]string{"xlsx"}, sources...),
		{"csv:Text - txt - csv (StarCalc):59,34,76", sources[0], filepath.Join(folder, "text.xlsx")},
	} {
		arguments := append([]string{"-env:UserInstallation=file://" + folder + "/profile", "--headless", "--convert-to", call[0], "--outdir", folder}, call[1:]...)
		if output, err := exec.CommandContext(t.Context(), program, arguments...).CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
	}
	wantEqual(t, must(must(excelize.OpenFile(filepath.Join(folder, "bare.xlsx"))).GetCellFormula("bare", "E3")), "1+1")
	wantEqual(t, wantNoFormula(t, filepath.Join(folder, "book.xlsx")), awkwardIDs)
	wantNoFormula(t, filepath.Join(folder, "text.xlsx"))
	for _, name := range []string{"book.xlsx", "book.csv", "text.xlsx", "text.csv"} {
		wantPlan(t, filepath.Join(folder, name), in, plan)
	}
}
