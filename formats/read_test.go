package formats

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"

	"github.com/fleetbound/fleetbound/vrp"
)

// sample returns a file of testdata after replacing each old text by the new one after it.
func sample(tb testing.TB, name string, oldNew ...string) string {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		tb.Fatal(err)
	}
	text := string(data)
	for i := 0; i < len(oldNew); i += 2 {
		if !strings.Contains(text, oldNew[i]) {
			tb.Fatalf("%s has no %q", name, oldNew[i])
		}
		text = strings.Replace(text, oldNew[i], oldNew[i+1], 1)
	}
	return text
}

func mustRead(tb testing.TB, text string) *vrp.Instance {
	tb.Helper()
	in, _, err := Read(strings.NewReader(text), "f")
	if err != nil {
		tb.Fatal(err)
	}
	return in
}

func readWithWarning(t *testing.T, text, want string) *vrp.Instance {
	t.Helper()
	in, warnings, err := Read(strings.NewReader(text), "f")
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], want) {
		t.Fatalf("got error %v and warnings %q\nwant the warning %s", err, warnings, want)
	}
	return in
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if _, ok := errors.AsType[*Error](err); !ok || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v\nwant %s", err, want)
	}
}

func wantRefusal(t *testing.T, text, want string) {
	t.Helper()
	_, _, err := Read(strings.NewReader(text), "f")
	wantError(t, err, want)
}

func wantEqual[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

// fault is one edit that spoils a sample, and the message that it should bring.
type fault struct{ old, edit, want string }

func wantRefusals(t *testing.T, name string, faults []fault) {
	t.Helper()
	for _, f := range faults {
		wantRefusal(t, sample(t, name, f.old, f.edit), f.want)
	}
}

func TestDialectsAgree(t *testing.T) {
	want := &vrp.Instance{
		Customers: []vrp.Customer{
			{ID: "1", Point: vrp.Point{X: 3, Y: 4}, Demand: 7.5},
			{ID: "2", Point: vrp.Point{X: 6, Y: 8}, Demand: 12},
			{ID: "3", Point: vrp.Point{Y: -5}, Demand: 30},
		},
		VehicleTypes: []vrp.VehicleType{
			{Name: "1", Capacity: 20, FixedCost: 35, CostPerDistance: new(1.5), MaxCount: new(2)},
			{Name: "2", Capacity: 40, FixedCost: 50, CostPerDistance: new(1.0), MaxCount: new(1)},
		},
	}
	for _, file := range []string{"classic.txt", "type-lists.vrp", "per-vehicle.vrp"} {
		in, warnings, err := ReadFile(filepath.Join("testdata", file))
		if err != nil || warnings != nil {
			t.Fatal(err, warnings)
		}
		if want.Name, _, _ = strings.Cut(file, "."); want.Name == "per-vehicle" {
			want.ListedVehicles = []int{0, 1, 0}
		}
		wantEqual(t, in, want)
	}
}

func TestEncodingsAndLineEnds(t *testing.T) {
	encodings := []encoding.Encoding{
		utf.UTF8, utf.UTF8BOM, charmap.Windows1252,
		utf.UTF16(utf.LittleEndian, utf.UseBOM), utf.UTF16(utf.BigEndian, utf.UseBOM),
		utf.UTF16(utf.LittleEndian, utf.IgnoreBOM), utf.UTF16(utf.BigEndian, utf.IgnoreBOM),
	}
	for _, file := range []string{"bakery.json", "classic.txt", "plain.vrp"} {
		text := sample(t, file)
		for _, e := range encodings {
			for _, end := range []string{"\n", "\r\n", "\r", " \t\n\n"} {
				encoded, err := e.NewEncoder().String(strings.ReplaceAll(text, "\n", end))
				if err != nil {
					t.Fatal(err)
				}
				wantEqual(t, mustRead(t, encoded), mustRead(t, text))
			}
		}
	}
}

func TestWarnings(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{sample(t, "classic.txt", "7.5", "7.123456789"), ""},
		{sample(t, "classic.txt", "7.5", "+0075.000000000000e-1"), ""},
		{sample(t, "classic.txt", "7.5", "7.1234567891"), "f:3: demand: 7.1234567891 is rounded to nine decimals"},
		{sample(t, "plain.vrp", ": 40", ": 9007199254740993"), "f:5: CAPACITY: 9007199254740993 has too many digits and is rounded to 9007199254740992"},
		{sample(t, "plain.vrp", "7.5", "1e-999"), "f:13: DEMAND_SECTION: 1e-999 has too many digits and is rounded to 0"},
		{sample(t, "bakery.json", "7.5", "1e-10", "40", "40.0000000001"), "f:6: customers[0].demand: 1e-10 is rounded to nine decimals (2 demands and capacities are rounded in all)"},
		{sample(t, "bakery.json", "é", "\xe9"), "f: the file is not UTF-8, so its names are read as Windows-1252; --encoding names another code page"},
	} {
		_, warnings, err := Read(strings.NewReader(c.text), "f")
		if err != nil {
			t.Fatal(err)
		}
		wantEqual(t, strings.Join(warnings, "\n"), c.want)
	}
}

func TestOtherFiles(t *testing.T) {
	for text, want := range map[string]string{
		"":                       "f: the file is empty",
		"\ufeff \n":              "f: the file is empty",
		"\x7fELF\x02\x01\x00":    "f: this is not a text file",
		"\nDear \x1b[2Jreader\n": `f:2: this is not a JSON, classic, VRPLIB, TSPLIB, DLP, Solomon, Cordeau or VROOM instance, nor a table with headings such as id, x, y and demand: it starts with "Dear \x1b[2Jreader"`,
		"mine\n\nVEHICLE\nNUMBER  CAPACITY\n3 50\n": "f:5: a Solomon file has the headings",
		"2 3 20 2\n0 50\n0 50\n":                    "f:3: the file ends before customer 1 of 20",
		"3 50 1\n0 1 1 0 0 99 0 0 0\n":              "Li and Lim file; paired pickups and deliveries are not supported",
	} {
		wantRefusal(t, text, want)
	}
	_, _, err := ReadFile(filepath.Join(t.TempDir(), "absent"))
	if wantError(t, err, "absent: "); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v does not wrap fs.ErrNotExist", err)
	}
	_, _, err = ReadFile("testdata")
	wantError(t, err, "testdata: ")
}

func TestClassicFaults(t *testing.T) {
	wantRefusals(t, "classic.txt", []fault{
		{"3\n", "4\n", `f:6: customer 4 of 4: expected the 4 values "id x y demand", found 1`},
		{"3\n", "2\n", "f:5: expected the number of vehicle types"},
		{"3\n", "2.5\n", "f:1: number of customers: 2.5 is not a whole number"},
		{"7.5", "7,5", `f:3: demand (customer "1"): "7,5" is not a number; write decimals with a point`},
		{"7.5", "NaN", `"NaN" is not a number`},
		{"7.5", "0x1p2", `"0x1p2" is not a number`},
		{"7.5", "-1", `f:3: demand (customer "1"): -1 is negative`},
		{"7.5", "7.5 0 100 10", "this format has no time windows"},
		{"2 6 8", "1 6 8", `f:4: id (customer "1"): "1" is used twice`},
		{"0 0 0 0", "0 0 0 1", "f:2: demand: the first row is the depot"},
		{"1.5 0 2", "1.5 3 2", "f:7: min_count: 3 is more than max_count 2"},
		{"40 50 1 0 1\n", "", "f:7: the file ends before vehicle type 2 of 2"},
		{"1 0 1\n", "1 0 1\n7\n", `f:9: unexpected "7" after the 2 vehicle types`},
	})
}
