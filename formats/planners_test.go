package formats_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

// refusedWorkbooks have something that a reader cannot know.
var refusedWorkbooks = map[string]string{"f/25-hay.xlsx": "the unit is t here, but lb for demand"}

// Each folder has workbooks that a model wrote as planners would, and a line of JSON for each with the day that it meant.
func TestPlannersWorkbooks(t *testing.T) {
	lists, _ := filepath.Glob("testdata/workbooks/*/meant.jsonl")
	if len(lists) == 0 {
		t.Fatal("no workbooks")
	}
	for _, list := range lists {
		text, err := os.ReadFile(list)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(text)) {
			meant, _, err := formats.Read(strings.NewReader(line), list)
			if err != nil {
				t.Fatal(err)
			}
			name := filepath.Base(filepath.Dir(list)) + "/" + meant.Name
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				in, _, err := formats.ReadFile("testdata/workbooks/" + name)
				if want := refusedWorkbooks[name]; err != nil || want != "" {
					if err == nil || want == "" || !strings.Contains(err.Error(), want) {
						t.Fatalf("got the error %v, want %q", err, want)
					}
					return
				}
				if diff := cmp.Diff(timesOfStops(meant), timesOfStops(in)); diff != "" {
					t.Error(diff)
				}
				_, want := oracle.Optimum(meant)
				if _, got := oracle.Optimum(in); !(math.Abs(got-want) <= 1e-4*want) {
					t.Errorf("the optimum is %v, want %v", got, want)
				}
			})
		}
	}
}

// timesOfStops lists the customers' windows and service times in minutes, since the optimum may not depend on them.
func timesOfStops(in *vrp.Instance) (stops []string) {
	minutes := in.TimeUnit.Minutes()
	for _, c := range in.Customers {
		if c.ServiceTime > 0 || c.Window != (vrp.Window{}) {
			stops = append(stops, fmt.Sprintf("%.1f to %.1f for %.1f", c.Earliest*minutes, c.Close()*minutes, c.ServiceTime*minutes))
		}
	}
	slices.Sort(stops)
	return stops
}
