// Package instances supplies instances to tests: tiny ones with known optima, public
// benchmarks, and random ones.
package instances

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"testing"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// Case is an instance with its true optimum, which is +Inf if it is infeasible.
type Case struct {
	Instance *vrp.Instance
	Optimum  float64
}

// Seeds is how many random instances a property test takes; FLEETBOUND_SOAK multiplies it.
func Seeds(count int) uint64 {
	factor, _ := strconv.Atoi(os.Getenv("FLEETBOUND_SOAK"))
	return uint64(count * max(factor, 1))
}

// SingleTrip returns fresh copies of the cases in which each vehicle makes one trip.
func SingleTrip(tb testing.TB) []Case {
	tb.Helper()
	return readCases(tb, "single-trip.jsonl")
}

// MultiTrip returns fresh copies of the cases in which vehicles may reload.
func MultiTrip(tb testing.TB) []Case {
	tb.Helper()
	return readCases(tb, "multi-trip.jsonl")
}

// Clocks returns fresh copies of the cases with the rules on times, depots and roads.
func Clocks(tb testing.TB) []Case {
	tb.Helper()
	return readCases(tb, "clocks.jsonl")
}

// AllRules returns fresh copies of the cases that mix every rule.
func AllRules(tb testing.TB) []Case {
	tb.Helper()
	return readCases(tb, "all-rules.jsonl")
}

func readCases(tb testing.TB, name string) []Case {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join(moduleRoot(tb), "testdata", "cases", name))
	if err != nil {
		tb.Fatal(err)
	}
	var cases []Case
	for line := range bytes.Lines(data) {
		place := fmt.Sprintf("%s case %d", name, len(cases)+1)
		record := struct {
			Optimum  float64 // null leaves it infinite
			Instance json.RawMessage
		}{Optimum: math.Inf(1)}
		if err := json.Unmarshal(line, &record); err != nil {
			tb.Fatalf("%s: %v", place, err)
		}
		in, _, err := formats.Read(bytes.NewReader(record.Instance), place)
		if err != nil {
			tb.Fatal(err)
		}
		cases = append(cases, Case{in, record.Optimum})
	}
	return cases
}

// moduleRoot looks for go.mod above this file and, for builds with -trimpath, above the
// working directory.
func moduleRoot(tb testing.TB) string {
	tb.Helper()
	_, file, _, _ := runtime.Caller(0)
	working, _ := os.Getwd()
	for _, dir := range []string{file, working} {
		for ; filepath.IsAbs(dir) && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
			if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
				return dir
			}
		}
	}
	tb.Fatal("cannot find the module's root")
	return ""
}

// PublicPath returns the path of a file in the folder of public benchmarks that
// FLEETBOUND_INSTANCES names, and skips the test if that is not set.
func PublicPath(tb testing.TB, name string) string {
	tb.Helper()
	folder := os.Getenv("FLEETBOUND_INSTANCES")
	if folder == "" {
		tb.Skip("FLEETBOUND_INSTANCES is not set")
	}
	return filepath.Join(folder, filepath.FromSlash(name))
}

// Public reads the benchmark at PublicPath, such as "classic/c50_13hvrp.txt".
func Public(tb testing.TB, name string) *vrp.Instance {
	tb.Helper()
	in, _, err := formats.ReadFile(PublicPath(tb, name))
	if err != nil {
		tb.Fatal(err)
	}
	return in
}

// LayOut is problem.New for an instance that must be valid.
func LayOut(tb testing.TB, in *vrp.Instance) *problem.Problem {
	tb.Helper()
	p, err := problem.New(in)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}
