package certify_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/certify"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

func verifyWith(t *testing.T, in *vrp.Instance, file []byte, options certify.Options) certify.Verdict {
	t.Helper()
	verdict, err := certify.Verify(t.Context(), in, bytes.NewReader(file), options)
	if err != nil {
		t.Fatal(err)
	}
	return verdict
}

// pairTree is a proof for pair with 2^depth closing steps.
func pairTree(depth int) []string {
	if depth == 0 {
		return []string{pairClose}
	}
	const narrowAndBranch = `{"step":"narrow","scale":4,"duals":[0,0],"types":[0],` + pairWalks + "}\n" + `{"step":"branch","row":{"kind":"vehicles","types":[0]},"at":1}` + "\n"
	return slices.Concat(slices.Collect(strings.Lines(narrowAndBranch)), pairTree(depth-1), pairTree(depth-1))
}

// A damaged line after the wrong one fails sooner than it does.
func TestSeveralThreadsNameTheEarliestWrongLine(t *testing.T) {
	lines := append([]string{pairHeader}, pairTree(4)...)
	for at, line := range lines {
		if line != pairClose {
			continue
		}
		wrong := slices.Clone(lines)
		wrong[at] = strings.Replace(line, "[100,100]", "[105,100]", 1)
		alone := strings.Join(wrong, "")
		for _, text := range []string{alone, alone + "?", strings.Join(wrong[:at+1], "") + `{"step":"trust"}`} {
			verdict := verifyWith(t, pair(), pack([]byte(text)), certify.Options{Threads: 2 + at%7})
			if want := fmt.Sprintf(`line %d: type "van": a route has a negative reduced cost`, at+1); verdict.Reason != want {
				t.Errorf("got %+v, want %q", verdict, want)
			}
		}
	}
}

func TestSeveralThreadsCheckEachType(t *testing.T) {
	const text = `{"format":"fleetbound-certificate","version":1,"customers":2,"types":3,"lower_bound":12.499}
{"step":"close","scale":4,"duals":[100,100],"neighbours":[[2],[1]],"counted":[[1,2],[1,2],[1,2]]}`
	for first, name := range []string{"a", "b", "c"} {
		in := pair()
		in.VehicleTypes = []vrp.VehicleType{{Name: "a", Capacity: 2}, {Name: "b", Capacity: 2}, {Name: "c", Capacity: 2}}
		for k := range first { // the others are too cheap for the claim
			in.VehicleTypes[k].FixedCost = 0.5
		}
		if verdict := verifyWith(t, in, pack([]byte(text)), certify.Options{Threads: 3}); !strings.Contains(verdict.Reason, `type "`+name+`": a route has`) {
			t.Errorf("got %+v, want a rejection of the type %s", verdict, name)
		}
	}
}

func TestSeveralThreadsNeedNoMoreMemoryThanOne(t *testing.T) {
	for _, name := range []string{"town-v1.cert", "town-v4.cert"} {
		in, file := instances.Town(sampleSeed, 11), stored(t, name)
		for limit, fits := int64(1000), false; !fits; limit *= 4 {
			one := verifyWith(t, in, file, certify.Options{MemoryLimit: limit, Threads: 1})
			several := verifyWith(t, in, file, certify.Options{MemoryLimit: limit, Threads: 13})
			if fits = one.Verified; several.Verified != fits || several.Reason != one.Reason || !fits && !strings.Contains(one.Reason, "memory limit") {
				t.Fatalf("%s in %d bytes: got %+v on one thread, and %+v on several", name, limit, one, several)
			}
		}
	}
}

type progress [][2]int

func (p *progress) Checked(steps, all int) { *p = append(*p, [2]int{steps, all}) }

// The proof has more steps than the verifier reads ahead.
func TestSeveralThreadsReportEachStepInOrder(t *testing.T) {
	steps := pairTree(9)
	var want progress
	for at := range steps {
		want.Checked(at+1, len(steps))
	}
	text := pairHeader + strings.Join(steps, "")
	for _, text := range []string{text, strings.TrimSpace(text)} {
		var got progress
		if verdict := verifyWith(t, pair(), pack([]byte(text)), certify.Options{Threads: 4, Progress: &got}); !verdict.Verified || !slices.Equal(got, want) {
			t.Errorf("got %+v after %d reports, want %d in order", verdict, len(got), len(want))
		}
	}
}
