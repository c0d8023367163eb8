package formats_test

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

const inputs = "testdata/inputs/"

var infeasible = math.Inf(1)

// readTables reads a workbook, a table with the fleet of its name, or "CUSTOMERS+FLEET".
func readTables(name string, with formats.Companions) (*formats.Reading, error) {
	if filepath.Ext(name) == ".xlsx" {
		return formats.ReadExplained(inputs+"tables/"+name, with)
	}
	customers, fleet, both := strings.Cut(name, "+")
	if !both {
		fleet = name + "-fleet"
	}
	with.Fleet = inputs + "tables/" + fleet + ".csv"
	return formats.ReadExplained(inputs+"tables/"+customers+".csv", with)
}

func mustReadTables(t *testing.T, name string) *formats.Reading {
	t.Helper()
	read, err := readTables(name, formats.Companions{})
	if err != nil {
		t.Fatal(err)
	}
	return read
}

func wantOptimum(t *testing.T, name string, in *vrp.Instance, want, tolerance float64) {
	t.Helper()
	if _, got := oracle.Optimum(in); got != want && !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: the optimum is %v, want %v", name, got, want)
	}
}

func TestTablesAsPlannersKeepThem(t *testing.T) {
	// The kilometres of the round through A and B that most of the tables share, and of the way to A and back.
	const round, toA = 5.20682, 2.60349
	for name, want := range map[string]struct {
		optimum float64
		warning string
	}{
		"max-hours":                   {445.18, ""}, // two vans, since one would take 10.6 hours
		"max-pallets":                 {445.18, "Max pallets: this capacity limits nothing"},
		"minutes-and-kmh":             {toA, ""},
		"cents":                       {50 + 0.45*round, ""},
		"per-100-km":                  {0.5 * round, ""},
		"miles":                       {0.5 * round / 1.609344, ""},
		"timecell.xlsx":               {0.5 * round, ""},
		"per-hour":                    {30 * round / 60, "60 km/h is assumed"},
		"bare-speed":                  {infeasible, "Speed: the column names no unit, and is read as km/h"},
		"bare-service":                {61.84, "Service time: the column names no unit, and is read as min"},
		"no-speed":                    {11.12, "60 km/h is assumed"},
		"fmtunit.xlsx":                {round, ""},
		"row-per-vehicle":             {infeasible, ""},
		"shops+fleet-two-vans":        {infeasible, ""},
		"shops+fleet-row-per-vehicle": {216.57, ""},
		"shops+fleet-id-and-type":     {74.14, ""},
		"shops+fleet-max-shift":       {98.28, ""},
		"first-row":                   {56.06, `"Warehouse" is taken as the depot`},
		"location-x+van":              {34.14, ""},
		"two-orders":                  {50 + round, `make one stop with the loads and service times added up: "A"`},
		"orders.xlsx":                 {0.5 * round, `make one stop with the loads and service times added up: "A"`},
		"subtotals":                   {50 + round, "rows skipped as totals or notes: 4 (North total), 6 (Grand total)"},
		"german":                      {50 + 0.5*toA, ""},
		"degrees-as-xy":               {0.014, "x and y look like degrees in rows 2 to 3"},
		"stray-positions":             {17537.23, "check their positions: 4 (B), 5 (C)"},
	} {
		read := mustReadTables(t, name)
		wantOptimum(t, name, read.Instance, want.optimum, 0.005)
		if got := strings.Join(read.Warnings, "\n"); !strings.Contains(got, want.warning) || (got == "") != (want.warning == "") {
			t.Errorf("%s: got the warnings %q, want %q", name, got, want.warning)
		}
	}
}

func TestUnitsAreConverted(t *testing.T) {
	types := func(name string) vrp.VehicleType { return mustReadTables(t, name).Instance.VehicleTypes[0] }
	customer := func(name string) vrp.Customer { return mustReadTables(t, name).Instance.Customers[0] }
	for name, c := range map[string][2]float64{
		"hours beside hours":     {*types("max-hours").MaxDuration / customer("max-hours").ServiceTime, 8.0 / 3},
		"km/h beside minutes":    {types("minutes-and-kmh").Speed, 40.0 / 60},
		"a cell of time":         {customer("timecell.xlsx").ServiceTime, 15},
		"formats in t and in kg": {types("fmtunit.xlsx").Capacity / customer("fmtunit.xlsx").Demand, 1200},
		"two orders":             {customer("two-orders").Demand, 19},
	} {
		if math.Abs(c[0]-c[1]) > 1e-9 {
			t.Errorf("%s: got %v, want %v", name, c[0], c[1])
		}
	}
	for _, name := range []string{"max-hours", "max-pallets"} {
		if count := types(name).MaxCount; count != nil {
			t.Errorf("%s: the count is %d", name, *count)
		}
	}
}

func TestMondaysWindowsAreRead(t *testing.T) {
	read := mustReadTables(t, "monday.xlsx")
	if c := read.Instance.Customers[1]; c.Earliest != 600 || c.Latest == nil || *c.Latest != 720 || c.Details.Name != "Hotel Sonne" || c.Details.Address != "High St 2" {
		t.Errorf("got %+v", c)
	}
	if len(read.Warnings) != 1 || !strings.HasSuffix(read.Warnings[0], "ignored columns: I (Tail lift)") {
		t.Errorf("got the warnings %q", read.Warnings)
	}
}

func TestRefusalsSayWhatToType(t *testing.T) {
	for name, want := range map[string]string{"weight-and-pallets": "--ignore Weight", "no-depot+van": "--depot X,Y"} {
		if _, err := readTables(name, formats.Companions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
	read, err := readTables("no-depot+van", formats.Companions{Depot: "0,0"})
	if err != nil {
		t.Fatal(err)
	}
	wantOptimum(t, "no-depot", read.Instance, 20+math.Sqrt(200), 1e-9)
}

func TestDialectsOfVRPLIB(t *testing.T) {
	for name, want := range map[string]float64{
		"spec-after-data": 334, "v-distance0": 334, "v-exact2d": 334.275, "v-floor2d": 330, "v-salesmen": 334, "v-scale": 334275,
	} {
		in, _, err := formats.ReadFile(inputs + "dialects/" + name + ".vrp")
		if err != nil {
			t.Fatal(err)
		}
		wantOptimum(t, name, in, want, 0.001)
	}
}
