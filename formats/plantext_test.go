package formats

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

func TestPlansAsTheyAreSaved(t *testing.T) {
	in := mustRead(t, sample(t, "bakery.json"))
	for _, name := range []string{"bakery-result.json", "bakery.sol", "bakery-ids.txt"} {
		text := sample(t, name)
		for _, saved := range []string{"```\n" + text + "```", "Here's the plan: cheap.\n\n  ```text\n" + text + "  ```\nRoute 1 is long.\n"} {
			wantEqual(t, mustReadPlan(t, saved, in), mustReadPlan(t, text, in))
		}
	}
	clean := mustReadPlan(t, sample(t, "bakery-result.json"), in)
	for _, edit := range [][]string{
		{"{", "// it's Monday's\n{ /* by hand */"},
		{`"mill"`, `"mill",`},
		{`"gap": 0`, `"gap": NaN`, `"seconds"`, `"low": -Infinity, "seconds"`},
		{`"cost": 125`, `"cost": "125"`, `"vehicle": 1`, `"vehicle": "1"`, `"format_version": 1`, `"format_version": "1"`},
	} {
		wantEqual(t, mustReadPlan(t, sample(t, "bakery-result.json", edit...), in), clean)
	}
}

func TestPlansAsTheyAreTyped(t *testing.T) {
	in := mustRead(t, sample(t, "bakery.json"))
	for _, text := range []string{
		"Route #1: 0 -> 1 → 2->0\nRoute #2: 0 - 3 - 0\nCost = 125",
		"Route #1: 1;2\n-----\nRoute #2: (3,)\n=====\nCost 125",
		"café,mill\nschool,\nCost,125,",
		"sep=;\ncafé;mill\nschool;\nCost:;125",
	} {
		want := PlanFile{Plan: vrp.Plan{Routes: []vrp.Route{routeOf(-1, 0, 1, 2), routeOf(-1, 0, 3)}}, ClaimedCost: new(125.0)}
		wantEqual(t, mustReadPlan(t, text, in), want)
	}
}

func TestPlansInTheCodePageThatTheirNamesProve(t *testing.T) {
	read := func(codePage, text string, ids ...string) PlanFile {
		in, path := mustRead(t, sample(t, "bakery.json")), filepath.Join(t.TempDir(), "plan.csv")
		for i, id := range ids {
			in.Customers[i].ID = id
		}
		saved, err := source.CodePageNamed(codePage).NewEncoder().String(text)
		if err == nil {
			err = os.WriteFile(path, []byte(saved), 0o600)
		}
		file, readErr := ReadPlanFile(path, in)
		if err != nil || readErr != nil {
			t.Fatal(err, readErr)
		}
		return file
	}
	for codePage, id := range map[string]string{"windows-1250": "Łódź", "windows-1251": "Київ", "shift_jis": "表町", "macintosh": "café", "ibm850": "Köln"} {
		for _, text := range []string{"route;id\n1;" + id, id} {
			wantEqual(t, read(codePage, text, id), PlanFile{Plan: vrp.Plan{Routes: []vrp.Route{routeOf(-1, 0, 1)}}})
		}
	}
	// One byte is "ř" in one code page and "ш" in another.
	wantEqual(t, len(read("windows-1250", "route;id\n1;ř", "ř", "ш").Violations), 1)
}

func TestPlansPrintedByPython(t *testing.T) {
	in := mustRead(t, sample(t, "bakery.json"))
	in.Customers[1].ID, in.Customers[2].ID = `it's "None" (#1)`, "3"
	for _, text := range []string{
		`[('caf\xe9', 'it\'s "None" (#1)'), (3,)]`,
		`{'ok': True, 'cost': inf, 'gap': None, 'tiny': 1e-05, 'routes': [['café', "it's \"None\" (#1)"], [np.int64(3)]]}`,
	} {
		wantRoutes(t, in, text, routeOf(-1, 0, 1, 2), routeOf(-1, 0, 3))
	}
}

func TestFaultsInSavedPlansKeepTheirLines(t *testing.T) {
	in := mustRead(t, sample(t, "bakery.json"))
	for text, want := range map[string]string{
		"Plan:\n```\nRoute #1: 1 x\n```":     `p:3: route #1: "x" is not a number`,
		"```\nmill\n```\nor\n```\ncafé\n```": "p:5: a second Markdown fence",
		"```json\n[[\"mill\"]]":              "a Markdown fence (```) lacks its other half",
		"Nothing:\n```\n```":                 "the Markdown fence (```) is empty",
		"[['mill'],\n['café]]":               "p:2: invalid JSON",
		"[['mill'],\n[None]]":                "p:2: [1][0]: expected a string, found null",
		`{"cost": "much", "routes": []}`:     `cost: "much" is not a number`,
	} {
		_, err := planFrom(text, in)
		wantError(t, err, want)
	}
}

// fuzzPlans holds that any text gives a proper error, or a plan that the checker can judge.
func fuzzPlans(f *testing.F, seeds ...string) {
	f.Helper()
	in := mustRead(f, sample(f, "bakery.json"))
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := planFrom(text, in)
		if err != nil {
			checkMessage(t, err)
			return
		}
		for _, route := range file.Plan.Routes {
			if route.Type < -1 || route.Type >= len(in.VehicleTypes) || route.Vehicle < 0 {
				t.Errorf("an impossible route: %+v", route)
			}
		}
		for _, violation := range append(file.Violations, in.Check(file.Plan).Violations...) {
			if violation.Route >= len(file.Plan.Routes) || strings.TrimSpace(violation.Message) == "" {
				t.Errorf("a poor violation: %+v", violation)
			}
		}
	})
}

func FuzzResult(f *testing.F) {
	fuzzPlans(f, sample(f, "bakery-result.json"), `{'cost': nan, 'routes': [('caf\xe9', np.int64(0), 'x'),], /* a */}`, "a\n```\n[[1]]\n```")
}

func FuzzSolution(f *testing.F) { fuzzPlans(f, sample(f, "bakery.sol"), sample(f, "per-vehicle.sol")) }

func FuzzIDLines(f *testing.F) { fuzzPlans(f, sample(f, "bakery-ids.txt"), `0 -> "café";mill 0 x`) }

func FuzzStops(f *testing.F) {
	fuzzPlans(f, sample(f, "bakery-stops.csv"), sample(f, "bakery-stops.xlsx"), "ï»¿type;vehicle;stop;id\nbus;a;1,5;cafÃ©\n;;;depot\n;;7;x")
}
