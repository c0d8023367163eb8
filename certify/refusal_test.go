package certify_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/certify"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

// pair has two customers, 3 and 4 from the depot and 5 apart, so its optimum is 12.5.
func pair() *vrp.Instance {
	return &vrp.Instance{
		Customers:    []vrp.Customer{{ID: "a", Point: vrp.Point{X: 3}, Demand: 1}, {ID: "b", Point: vrp.Point{Y: 4}, Demand: 1}},
		VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 2, FixedCost: 0.5}},
	}
}

// The example of docs/certificates.md, in parts.
const (
	pairHeader = `{"format":"fleetbound-certificate","version":1,"customers":2,"types":1,"lower_bound":12.499}` + "\n"
	pairWalks  = `"neighbours":[[2],[1]],"counted":[[1,2]]`
	pairClose  = `{"step":"close","scale":4,"duals":[100,100],` + pairWalks + "}\n"
)

func TestVerifiesTheExampleOfTheDocs(t *testing.T) {
	if verdict := verify(t, pair(), pack([]byte(pairHeader+pairClose))); !verdict.Verified || *verdict.LowerBound != 12.499 || verdict.Optimal {
		t.Errorf("got %+v", verdict)
	}
}

func TestSaysWhyItRejects(t *testing.T) {
	withRow := func(row string) string {
		return pairHeader + `{"step":"close","scale":4,"duals":[100,100],` + pairWalks + `,"rows":[` + row + "]}"
	}
	edited := func(old, edit string) string { return strings.Replace(pairHeader+pairClose, old, edit, 1) }
	branch := `{"step":"branch","row":{"kind":"vehicles","types":[0]},"at":1}` + "\n"
	for want, text := range map[string]string{
		"is not a certificate":               `{"routes":[]}`,
		"format version 9":                   edited(`"version":1`, `"version":9,"plan":"new"`),
		"is for 3 customers":                 edited(`"customers":2`, `"customers":3`),
		"plan breaks a rule":                 edited(`}`, `,"cost":6.5,"plan":[{"customers":[1]}]}`),
		"costs 12.5, not 13":                 edited(`}`, `,"cost":13,"plan":[{"customers":[1,2]}]}`),
		"contradicts its claim":              edited(`}`, `,"infeasible":true,"cost":12.5,"plan":[{"customers":[1,2]}]}`),
		"objective does not reach":           edited("12.499", "12.5"),
		`line 2: type "van": a route has a`:  edited("[100,100]", "[101,100]"),
		"the duals are too large":            edited("[100,100]", "[9223372036854775807,-9223372036854775607]"),
		"the scale is too fine":              edited(`"scale":4`, `"scale":60`),
		"scale: 9999 is not":                 edited(`"scale":4`, `"scale":9999`),
		"neighbours: 0 is not":               edited("[[2],[1]]", "[[0],[1]]"),
		"counted customers: one is named":    edited("[[1,2]]", "[[1,1]]"),
		"nothing limits the length":          edited("[[1,2]]", "[[]]"),
		"line 4: the proof ends while":       pairHeader + branch + pairClose,
		"line 3: the proof goes on":          pairHeader + pairClose + pairClose,
		"depth: 5001":                        pairHeader + strings.Repeat(branch, 6000),
		"a branch needs a row":               pairHeader + `{"step":"branch","row":{"kind":"fleet","unit":1}}`,
		"no rule whole_fleet_first":          pairHeader + `{"step":"cases"}`,
		"could cost more than the day":       pairHeader + `{"step":"trips","fixed":[0.6],"rates":[1]}`,
		"only days that were split":          withRow(`{"kind":"days","dual":1,"types":[0]}`),
		"one type whose days were split":     withRow(`{"kind":"usage","dual":-1,"types":[0],"resource":"trips"}`),
		"the simple bound does not reach":    pairHeader + `{"step":"simple","scale":20}`,
		`there is no step "trust"`:           pairHeader + `{"step":"trust"}`,
		"line 2: invalid character":          pairHeader + "close",
		"more than 8 MiB":                    pairHeader + strings.Repeat(" ", 9<<20),
		"more than 500000 values":            withRow(strings.Repeat("0,", 600_000)),
		"customers: one is named twice":      withRow(`{"kind":"rank-1","dual":-1,"customers":[1,1],"numerators":[1,1],"denominator":3}`),
		"a dual that is not positive":        withRow(`{"kind":"rank-1","dual":1,"customers":[1,2],"numerators":[1,1],"denominator":2}`),
		"numerators: 2 is not":               withRow(`{"kind":"rank-1","dual":-1,"customers":[1,2],"numerators":[1,2],"denominator":2}`),
		"a dual that is not negative":        withRow(`{"kind":"entries","dual":-1,"customers":[1],"unit":1}`),
		`row "touches": it cannot be priced`: withRow(`{"kind":"touches","dual":1,"customers":[1],"unit":1}`),
		"has 2 customers, not 1":             withRow(`{"kind":"edge","dual":1,"customers":[1]}`),
	} {
		if verdict := verify(t, pair(), pack([]byte(text))); verdict.Verified || verdict.LowerBound != nil || !strings.Contains(verdict.Reason, want) {
			t.Errorf("got %+v, want the reason %q", verdict, want)
		}
	}
}

func TestRejectsWalksWithoutEnd(t *testing.T) {
	in := pair()
	in.Customers = append(in.Customers, vrp.Customer{ID: "c"}, vrp.Customer{ID: "d"})
	text := strings.Replace(pairHeader, `"customers":2`, `"customers":4`, 1) +
		`{"step":"close","scale":4,"duals":[100,100,9,9],"neighbours":[[],[],[],[]],"counted":[[1]]}`
	if verdict := verify(t, in, pack([]byte(text))); !strings.Contains(verdict.Reason, "goes round for too long") {
		t.Errorf("got %+v", verdict)
	}
}

// The checker's durations underflow to 0, so the one vehicle has time for all three trips.
func TestAdmitsWhatTheCheckerRoundsAway(t *testing.T) {
	const tiny = 1e-306
	in := &vrp.Instance{
		Customers:    []vrp.Customer{{ID: "a", Demand: 1}, {ID: "b", Demand: 1}, {ID: "c", Demand: 1}},
		VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 1, MaxCount: new(1), MaxTrips: 3, Speed: 1e18, MaxDuration: new(0.0)}},
		Distances:    slices.Repeat([][]float64{{tiny, tiny, tiny, tiny}}, 4),
	}
	text := `{"format":"fleetbound-certificate","version":1,"customers":3,"types":1,"infeasible":true}
{"step":"close","scale":-2000,"duals":[1,1,1],"rows":[{"kind":"vehicles","types":[0],"dual":-2}],"neighbours":[[2,3],[1,3],[1,2]],"counted":[[1,2,3]]}`
	if verdict := verify(t, in, pack([]byte(text))); !strings.Contains(verdict.Reason, "negative reduced cost") {
		t.Errorf("got %+v", verdict)
	}
}

func TestFixingInAListFreesTheOldOne(t *testing.T) {
	again := `{"step":"narrow","scale":4,"duals":[0,0]}` + "\n"
	text := pairHeader + `{"step":"list","scale":4,"duals":[0,0],` + pairWalks + "}\n" + strings.Repeat(again, 2000) + pairClose
	verdict, err := certify.Verify(t.Context(), pair(), bytes.NewReader(pack([]byte(text))), certify.Options{MemoryLimit: 100_000})
	if err != nil || !verdict.Verified {
		t.Errorf("got %+v, %v", verdict, err)
	}
}

func sample(tb testing.TB) (*vrp.Instance, []byte) {
	tb.Helper()
	file, err := os.ReadFile("testdata/town-v1.cert")
	if err != nil {
		tb.Fatal(err)
	}
	return instances.Town(sampleSeed, 11), file
}

const sampleSeed = 5

func TestVerifiesVersion1(t *testing.T) {
	in, file := sample(t)
	_, optimum := oracle.Optimum(in)
	if verdict := verify(t, in, file); !verdict.Optimal || math.Abs(*verdict.Cost-optimum) > 1e-9*optimum {
		t.Errorf("got %+v, want the optimum %v", verdict, optimum)
	}
}

func TestRejectsDamageAnywhere(t *testing.T) {
	in, file := sample(t)
	const unchecked = 10 // gzip's own header has a time and other notes
	for at := unchecked; at < len(file); at += 13 {
		flipped := slices.Clone(file)
		flipped[at] ^= 1
		for _, damaged := range [][]byte{flipped, file[:at]} {
			if verdict := verify(t, in, damaged); verdict.Verified {
				t.Fatalf("damage at byte %d went unnoticed", at)
			}
		}
	}
}

func TestRejectsABombBeforeItsProof(t *testing.T) {
	var blanks bytes.Buffer
	packer := gzip.NewWriter(&blanks)
	_, _ = packer.Write(bytes.Repeat([]byte(" "), 1<<20))
	_ = packer.Close()
	bomb := append(pack([]byte(pairHeader)), bytes.Repeat(blanks.Bytes(), 5000)...)
	if verdict := verify(t, pair(), bomb); !strings.Contains(verdict.Reason, "unpacks to more than") {
		t.Errorf("got %+v", verdict)
	}
}

func TestKeepsItsLimits(t *testing.T) {
	in, file := sample(t)
	verdict, err := certify.Verify(t.Context(), in, bytes.NewReader(file), certify.Options{MemoryLimit: 20_000})
	if err != nil || !strings.Contains(verdict.Reason, "memory limit") {
		t.Errorf("got %+v, %v; want a rejection for memory", verdict, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if verdict, err = certify.Verify(ctx, in, bytes.NewReader(file), certify.Options{}); verdict.Verified || !errors.Is(err, context.Canceled) {
		t.Errorf("got %+v, %v; want it to stop", verdict, err)
	}
}

// FuzzVerify alters the text, since nearly any change to the packed file only breaks its checksum.
func FuzzVerify(f *testing.F) {
	town, file := sample(f)
	_, optimum := oracle.Optimum(town)
	_, steps, _ := strings.Cut(unpack(f, file), "\n")
	f.Add([]byte(unpack(f, file)))
	f.Add([]byte(`{"format":"fleetbound-certificate","version":1,"customers":11,"types":2,"lower_bound":900}` + "\n" + steps))
	f.Add([]byte(pairHeader + pairClose))
	f.Add([]byte(pairHeader + `{"step":"trips","fixed":[0.5],"rates":[1]}` + "\n" + `{"step":"branch","row":{"kind":"edge","customers":[1,2]}}` + "\n" + `{"step":"simple"}` + "\n" + pairClose))
	f.Add(file)
	f.Fuzz(func(t *testing.T, text []byte) {
		for _, c := range []instances.Case{{Instance: town, Optimum: optimum}, {Instance: pair(), Optimum: 12.5}} {
			for _, file := range [][]byte{text, pack(text)} {
				if v := verify(t, c.Instance, file); v.Verified && (v.Infeasible || *v.LowerBound > c.Optimum*(1+1e-12)) || v.Verified == (v.Reason != "") {
					t.Errorf("got %+v, but the optimum is %v", v, c.Optimum)
				}
			}
		}
	})
}

func goCommand(t *testing.T, arguments ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), "go", arguments...)
	command.Env = append(os.Environ(), "CGO_ENABLED=0")
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("go %s: %v\n%s", arguments, err, output)
	}
	return string(output)
}

func TestImportsNothingOfTheSolver(t *testing.T) {
	const module = "github.com/fleetbound/fleetbound/"
	imports := func(path string) []string {
		listed := goCommand(t, "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", path)
		return slices.Sorted(slices.Values(strings.Fields(strings.ReplaceAll(listed, module, "./"))))
	}
	if got, want := imports("."), []string{"./certify", "./internal/certificate", "./vrp"}; !slices.Equal(got, want) {
		t.Errorf("the verifier is made of %v, want %v", got, want)
	}
	if got := imports("../cmd/fleetbound-verify"); slices.ContainsFunc(got, func(path string) bool {
		return strings.HasPrefix(path, "./") && !strings.HasPrefix(path, "./formats/internal/") && !slices.Contains([]string{"./certify", "./formats", "./vrp", "./internal/certificate", "./cmd/internal/instanceflags", "./cmd/fleetbound-verify"}, path)
	}) {
		t.Errorf("the program is made of %v", got)
	}
	goCommand(t, "build", "-o", os.DevNull, "../cmd/fleetbound-verify")
}
