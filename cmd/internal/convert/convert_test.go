package convert

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

// fleetFormats are those that hold demands.
var fleetFormats = slices.DeleteFunc(slices.Clone(Formats), func(f Format) bool { return strings.HasSuffix(f.Name, "tsp") })

func shops() *vrp.Instance {
	return &vrp.Instance{
		Name: "shops",
		Customers: []vrp.Customer{
			{ID: "007", Point: vrp.Point{X: 3, Y: 4.5}, Demand: 0.1},
			{ID: "=mill", Point: vrp.Point{X: -6, Y: 8}, Demand: 1.125},
			{ID: "café", Point: vrp.Point{X: 1, Y: -5}, Demand: 30},
		},
		VehicleTypes: []vrp.VehicleType{
			{Name: "van", Capacity: 20, FixedCost: 35, CostPerDistance: new(1.5), MaxCount: new(2)},
			{Name: "truck", Capacity: 40, FixedCost: 50},
		},
	}
}

func mustWrite(t *testing.T, name string, in *vrp.Instance) (*Copy, *vrp.Instance) {
	t.Helper()
	format := named(name)
	copied, err := format.Write(in)
	if err != nil {
		t.Fatal(err)
	}
	read, err := copied.read(format.Ending)
	if err != nil {
		t.Fatal(err)
	}
	return copied, read
}

// The samples are what version 1 wrote. A workbook's bytes depend on the library, so it is only read.
func TestSamples(t *testing.T) {
	for _, format := range fleetFormats {
		copied, _ := mustWrite(t, format.Name, shops())
		for at, file := range copied.Files {
			path := filepath.Join("testdata", strings.TrimSuffix(format.Name+"-"+file.Role, "-")+format.Ending)
			sample, err := os.ReadFile(path)
			if err != nil || format.Name != "xlsx" && string(sample) != string(file.Content) {
				t.Fatalf("%s is not as written (%v):\n%s", path, err, file.Content)
			}
			copied.Files[at].Content = sample
		}
		if read, err := copied.read(format.Ending); err != nil || difference(shops(), read) != "" {
			t.Errorf("the sample of %s is not the instance: %v", format.Name, err)
		}
	}
}

// edits each add a rule, and name the formats that cannot hold it.
var edits = []struct {
	rule, refusedBy string
	edit            func(*vrp.Instance)
}{
	{"min_count", "vrplib vrplib-types", func(in *vrp.Instance) { in.VehicleTypes[1].MinCount = 5 }},
	{"max_trips", "vrplib-types classic", func(in *vrp.Instance) { in.VehicleTypes[0].MaxTrips = 2 }},
	{"allowed_types", "vrplib-types classic", func(in *vrp.Instance) { in.Customers[0].AllowedTypes = []string{"van"} }},
	{"allowed_types", "xlsx csv tsv vrplib-types classic", func(in *vrp.Instance) { in.Customers[0].AllowedTypes = []string{} }},
	{"open_routes", "csv tsv classic", func(in *vrp.Instance) { in.OpenRoutes = true }},
	{"rounding", "classic", func(in *vrp.Instance) { in.Rounding = vrp.RoundNearest }},
	{"lat/lon", "classic", func(in *vrp.Instance) { in.Coordinates = vrp.Geographic }},
	{"max_distance", "vrplib-types classic", func(in *vrp.Instance) { in.VehicleTypes[0].MaxDistance = new(25.0) }},
	{"max_duration", "vrplib-types classic", func(in *vrp.Instance) {
		in.VehicleTypes[0].MaxDuration, in.Customers[1].ServiceTime = new(25.0), 2.5
	}},
	{"speed", "vrplib vrplib-types classic", func(in *vrp.Instance) {
		in.VehicleTypes[0].MaxDuration, in.VehicleTypes[0].Speed = new(25.0), 2
	}},
	{"whole_fleet_first", "csv tsv vrplib vrplib-types classic", func(in *vrp.Instance) {
		in.WholeFleetFirst, in.VehicleTypes[1].MaxCount, in.VehicleTypes[1].MaxTrips = true, new(1), 2
	}},
	{"matrix", "classic", func(in *vrp.Instance) {
		in.Coordinates = vrp.NoCoordinates
		in.Distances = [][]float64{{0, 1.234, 2, 3}, {4, 0, 1e-7, 6}, {7, 8, 0, 0}, {1e15, 1.0 / 3, 9, 0}}
	}},
	{"max_distance", "vrplib vrplib-types classic", func(in *vrp.Instance) {
		in.VehicleTypes[0].MaxDistance, in.VehicleTypes[1].MaxCount = new(25.0), new(0)
	}},
	{"rounding", "classic", func(in *vrp.Instance) { in.Rounding = vrp.RoundDIMACS }},
	{"time windows", "classic", func(in *vrp.Instance) { in.Customers[0].Latest, in.Customers[1].Earliest = new(9.0), 20 }},
	{"earliest/latest", "vrplib vrplib-types classic", func(in *vrp.Instance) { in.VehicleTypes[0].Latest = new(15.0) }},
	{"speed", "vrplib vrplib-types classic", func(in *vrp.Instance) { in.DepotWindow.Latest, in.VehicleTypes[0].Speed = new(25.0), 2 }},
	{"several depots", "vrplib-types classic", func(in *vrp.Instance) {
		in.Depots, in.VehicleTypes[1].Start = []vrp.Depot{{ID: "007"}, {ID: "east", Point: vrp.Point{X: 4}}}, "east"
		in.Rounding = vrp.RoundNearest // so that tables need a matrix, in which "007" would be two places
	}},
	{"durations", "vrplib vrplib-types classic", func(in *vrp.Instance) { in.Durations, in.DepotWindow.Latest = uphill(in), new(25.0) }},
	{"reload_time", "vrplib vrplib-types classic", func(in *vrp.Instance) {
		in.VehicleTypes[0].MaxTrips, in.VehicleTypes[0].ReloadTime, in.DepotWindow.Latest = 2, 5, new(25.0)
	}},
	{"missing roads", "classic", func(in *vrp.Instance) {
		in.Distances = uphill(in)
		in.Distances[1][2] = math.Inf(1)
	}},
	{"profiles", "xlsx csv tsv vrplib vrplib-types classic", func(in *vrp.Instance) {
		in.Profiles, in.VehicleTypes[0].Profile = map[string]vrp.Profile{"bike": {Distances: uphill(in)}}, "bike"
	}},
	{"several kinds of load", "vrplib-types classic", func(in *vrp.Instance) {
		in.Customers[0].Demands, in.Customers[1].Demands = vrp.Amounts{"pallets": 2}, vrp.Amounts{"=m³ (dry)": 0.5}
		eachType(func(t *vrp.VehicleType) { t.Capacities = &vrp.Amounts{"pallets": t.Capacity / 10, "=m³ (dry)": 1} })(in)
	}},
	{"pickups", "classic", func(in *vrp.Instance) { in.Customers[0].Pickup = 2.5 }},
	{"optional customers", "classic", func(in *vrp.Instance) { in.Customers[0].Penalty = new(12.5) }},
	{"penalty", "vrplib vrplib-types classic", func(in *vrp.Instance) { in.Customers[0].Penalty = new(0.0) }},
	{"cost_per_duration", "vrplib vrplib-types classic", func(in *vrp.Instance) { in.VehicleTypes[0].CostPerDuration = 0.4 }},
	{"max_stops", "vrplib vrplib-types classic", func(in *vrp.Instance) { in.VehicleTypes[0].MaxStops = new(2) }},
}

func TestEachRuleIsKeptOrRefusedByName(t *testing.T) {
	for _, e := range edits {
		in, refusers := shops(), strings.Fields(e.refusedBy)
		e.edit(in)
		for _, format := range fleetFormats {
			_, err := format.Write(in)
			refusal, refused := errors.AsType[*RefusalError](err)
			if refused != slices.Contains(refusers, format.Name) || !refused && err != nil {
				t.Errorf("%s in %s: got %v", e.rule, format.Name, err)
			} else if refused && (!strings.Contains(strings.Join(refusal.Rules, " "), e.rule) || len(refusal.Able)+len(refusers) != len(fleetFormats)) {
				t.Errorf("%s in %s: a poor refusal: %v", e.rule, format.Name, err)
			}
		}
	}
}

// A format that has forgotten what it lacks must still be stopped by the comparison.
func TestComparisonCatchesEveryDroppedRule(t *testing.T) {
	for _, e := range edits {
		in := shops()
		e.edit(in)
		for name := range strings.FieldsSeq(e.refusedBy) {
			forgetful := named(name)
			forgetful.holds, forgetful.except = rules.WithLoads, nil
			_, err := forgetful.Write(in)
			if _, refused := errors.AsType[*RefusalError](err); !refused {
				t.Errorf("%s dropped %s: %v", name, e.rule, err)
			}
		}
	}
}

func randomPlan(rng *rand.Rand, in *vrp.Instance) (plan vrp.Plan) {
	for _, i := range rng.Perm(len(in.Customers)) {
		if len(plan.Routes) == 0 || rng.IntN(2) == 0 {
			plan.Routes = append(plan.Routes, vrp.Route{Type: rng.IntN(len(in.VehicleTypes)), Vehicle: rng.IntN(3)})
		}
		last := &plan.Routes[len(plan.Routes)-1]
		if in.Customers[i].Penalty == nil || rng.IntN(2) == 0 {
			last.Customers = append(last.Customers, i+1)
		}
	}
	return plan
}

// This judges a copy by the model's checker, not by the comparison that Write uses.
func TestCopiesJudgePlansAlike(t *testing.T) {
	const plansEach = 20
	rng := rand.New(rand.NewPCG(1, 2))
	var all []*vrp.Instance
	for _, c := range slices.Concat(instances.SingleTrip(t), instances.MultiTrip(t)) {
		all = append(all, c.Instance)
	}
	for range instances.Seeds(30) {
		hostile := instances.Random(rng, 1+rng.IntN(6))
		instances.Relabel(rng, hostile)
		all = append(all, hostile, instances.Random(rng, rng.IntN(7)), instances.RandomMultiTrip(rng, 1+rng.IntN(6)), instances.RandomClocks(rng, 1+rng.IntN(6)),
			instances.RandomAllRules(rng, 1+rng.IntN(6)))
	}
	written := map[string]int{}
	for _, in := range all {
		for _, format := range fleetFormats {
			if refusal := format.precheck(in); refusal != nil {
				continue
			}
			copied, read := mustWrite(t, format.Name, in)
			if written[format.Name]++; len(lostLabels(in, read)) > 0 && !strings.Contains(fmt.Sprint(copied.Warnings), "cannot keep") {
				t.Errorf("%s in %s loses labels without a warning", in.Name, format.Name)
			}
			for range plansEach {
				plan := randomPlan(rng, in)
				if own, other := in.Check(plan), read.Check(plan); own.Cost != other.Cost || len(own.Violations) != len(other.Violations) {
					t.Fatalf("%s in %s: %+v became %+v", in.Name, format.Name, own, other)
				}
			}
		}
	}
	for _, format := range fleetFormats {
		if written[format.Name] < len(all)/20 {
			t.Errorf("only %d of %d instances were written as %s", written[format.Name], len(all), format.Name)
		}
	}
}

func TestVRPLIBRefusesAnEndOtherThanTheStart(t *testing.T) {
	in := changed([]int{1, 2, 3}, "two depots", "VehicleTypes.End")
	if _, err := named("vrplib").Write(in); err == nil || !strings.Contains(err.Error(), "an end other than the start") {
		t.Errorf("got %v", err)
	}
}

func TestCountsAndLimitsThatStandForUnlimitedKeepTheOptimum(t *testing.T) {
	in := shops()
	in.VehicleTypes[0].MaxDistance, in.VehicleTypes[1].Capacity = new(1.0), 30 // only trucks, and two of them
	_, read := mustWrite(t, "vrplib", in)
	_, own := oracle.Optimum(in)
	if _, other := oracle.Optimum(read); own != other || math.IsInf(own, 1) {
		t.Errorf("the optimum %v became %v", own, other)
	}
}

func TestAwkwardLabels(t *testing.T) {
	labels := []string{
		"depot", "Depot", "0", "7", "1.50", "=1+1", "+x", "-", "@a", "'=a", "''", "\ta", "a b", " a", "a\nb", "a\rb", `"a"`, `="a"`,
		"a;b", "a,b", "a|b", "#1", "# a", "total", "n/a", "id", "_x0041_", "\x01", "EOF", "名前", "```", strings.Repeat("long", 10_000),
	}
	for _, label := range labels {
		for _, format := range fleetFormats {
			in := shops()
			in.Name, in.Customers[1].ID, in.VehicleTypes[0].Name = label, label, label
			if slices.Contains(format.holds, vrp.RuleAllowedTypes) {
				in.Customers[0].AllowedTypes = []string{label}
			}
			if slices.Contains(format.holds, vrp.RuleLoadKinds) && len(label) < 100 {
				named := shops()
				named.Customers[0].Demands = vrp.Amounts{label: 1}
				eachType(func(t *vrp.VehicleType) { t.Capacities = &vrp.Amounts{label: 2} })(named)
				if copied, read := mustWrite(t, format.Name, named); (kindsOf(read)[0] == label) == strings.Contains(fmt.Sprint(copied.Warnings), "kinds of load") {
					t.Errorf("the kind %q in %s became %q, with the warnings %v", label, format.Name, kindsOf(read), copied.Warnings)
				}
			}
			copied, read := mustWrite(t, format.Name, in)
			kept := read.Customers[1].ID == label && read.VehicleTypes[0].Name == label
			if warned := strings.Contains(fmt.Sprint(copied.Warnings), "cannot keep"); kept == warned || format.Name == "json" && !kept {
				t.Errorf("%.20q in %s: kept %v, warnings %v", label, format.Name, kept, copied.Warnings)
			}
		}
	}
}

func TestTablesKeepIDsThatLookLikeNumbersOrFormulas(t *testing.T) {
	for _, name := range []string{"xlsx", "csv", "tsv"} {
		in := shops()
		in.Customers[2].ID, in.Rounding = "'=a", vrp.RoundNearest
		if _, read := mustWrite(t, name, in); lostLabels(in, read) != nil {
			t.Errorf("%s: %v", name, lostLabels(in, read))
		}
	}
}

func TestVRPLIBHasAMatrixOnlyWhereItsOwnRoundingIsWrong(t *testing.T) {
	for _, c := range []struct {
		types    int
		rounding vrp.Rounding
		matrix   bool
	}{{1, vrp.RoundNearest, false}, {1, vrp.RoundNone, true}, {2, vrp.RoundNearest, true}, {2, vrp.RoundNone, false}} {
		in := shops()
		in.VehicleTypes, in.Rounding = in.VehicleTypes[:c.types], c.rounding
		if _, read := mustWrite(t, "vrplib", in); (read.Distances != nil) != c.matrix || read.Distance(0, 1) != in.Distance(0, 1) {
			t.Errorf("%+v: the distance is %v, by the matrix %v", c, read.Distance(0, 1), read.Distances)
		}
	}
}

func TestVRPLIBKeepsTypesThatAListOfVehiclesWouldLose(t *testing.T) {
	twins, idle := shops(), shops()
	twins.VehicleTypes[1], twins.VehicleTypes[1].Name = twins.VehicleTypes[0], "twin"
	idle.VehicleTypes[0].MaxCount = new(0)
	for _, in := range []*vrp.Instance{twins, idle} {
		if copied, read := mustWrite(t, "vrplib", in); len(read.VehicleTypes) != 2 || !strings.Contains(copied.Warnings[0], "written by type") {
			t.Errorf("got %d types and the warnings %v", len(read.VehicleTypes), copied.Warnings)
		}
	}
}

func TestVRPLIBKeepsTheOrderOfListedVehicles(t *testing.T) {
	in, _, err := formats.ReadFile("../../../formats/testdata/per-vehicle.vrp")
	if err != nil {
		t.Fatal(err)
	}
	if _, read := mustWrite(t, "vrplib", in); !slices.Equal(read.ListedVehicles, []int{0, 1, 0}) {
		t.Errorf("the vehicles are %v", read.ListedVehicles)
	}
}

func TestWhatAffectsNoPlanIsLeftOutWithAWarning(t *testing.T) {
	in := shops()
	in.VehicleTypes[0].Speed, in.Customers[0].ServiceTime, in.Customers[0].AllowedTypes = 2, 5, []string{"truck", "van"}
	copied, _ := mustWrite(t, "classic", in)
	for _, field := range []string{"speed", "service_time", "allowed_types"} {
		if !strings.Contains(fmt.Sprint(copied.Warnings), field+" is left out") {
			t.Errorf("no warning of %s in %v", field, copied.Warnings)
		}
	}
}

func TestRoundingThatNeedsTooLargeAMatrixIsRefused(t *testing.T) {
	in := instances.Town(1, formats.MaxMatrixCustomers+1)
	in.Rounding = vrp.RoundNearest
	format := named("csv")
	if _, err := format.Write(in); err == nil || !strings.Contains(err.Error(), "rounding nearest, except as a matrix") {
		t.Errorf("got %v", err)
	}
}

func TestPublicInstances(t *testing.T) {
	in := instances.Public(t, "classic/c50_13hvrp.txt")
	for _, format := range fleetFormats {
		_, read := mustWrite(t, format.Name, in)
		if read.Distance(1, 2) != in.Distance(1, 2) || len(read.VehicleTypes) != len(in.VehicleTypes) {
			t.Errorf("%s has changed it", format.Name)
		}
	}
}

func named(name string) Format {
	return Formats[slices.IndexFunc(Formats, func(f Format) bool { return f.Name == name })]
}
