package html_test

import (
	"bytes"
	"flag"
	"html/template"
	"io"
	"os"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report/html"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

var update = flag.Bool("update", false, "rewrite the sample in testdata")

func render(t *testing.T, subject *view.Subject, steps template.HTML) string {
	t.Helper()
	var text bytes.Buffer
	if err := html.Write(&text, subject, steps); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// inOrder serves the customers as they are listed, so many to a route, by the types in turn.
func inOrder(in *vrp.Instance, stops int) *fleetbound.Result {
	result := &fleetbound.Result{Status: fleetbound.Feasible, Method: "auto", Seconds: 2, DualPrices: map[string]float64{}}
	for at, customer := range in.Customers {
		if at%stops == 0 {
			result.Plan.Routes = append(result.Plan.Routes, vrp.Route{Type: at / stops % len(in.VehicleTypes)})
		}
		route := &result.Plan.Routes[at/stops]
		route.Customers = append(route.Customers, at+1)
		result.DualPrices[customer.ID] = customer.Demand
	}
	cost := in.Check(result.Plan).Cost
	result.Cost, result.LowerBound = &cost, new(0.9*cost)
	return result
}

func TestTheSampleIsCurrent(t *testing.T) {
	in := instances.Town(1, 4)
	history := []fleetbound.Progress{{Elapsed: time.Second, Cost: new(600.0), LowerBound: new(400.0)}}
	// The sample leaves out what every page has: the style, the script with its hash, and the version.
	common := regexp.MustCompile(`(?s)<style>.*?</style>|<script>.*?</script>|sha256-[^']+| ` + regexp.QuoteMeta(fleetbound.Version) + `\b`)
	got := common.ReplaceAllString(render(t, view.OfResult(in, inOrder(in, 2), history), ""), "")
	const sample = "testdata/report.html"
	if *update {
		if err := os.WriteFile(sample, []byte(got), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(sample)
	if diff := cmp.Diff(string(want), got); err != nil || diff != "" {
		t.Errorf("if this is meant, run with -update: %v\n%s", err, diff)
	}
}

func TestTenThousandCustomersTakeNoMatrix(t *testing.T) {
	const customers = 10_000
	in := instances.Town(1, customers)
	result := inOrder(in, 4)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	if err := html.Write(io.Discard, view.OfResult(in, result, nil), ""); err != nil {
		t.Fatal(err)
	}
	runtime.ReadMemStats(&after)
	if taken := after.TotalAlloc - before.TotalAlloc; taken > customers*customers {
		t.Errorf("the page took %d bytes, which is more than one for each pair of customers", taken)
	}
}

func TestOnlyTheBestOfLargePlansListsItsStopsOnTheTimeLine(t *testing.T) {
	in := instances.Town(1, 3_000)
	in.Customers[0].ServiceTime = 1
	subject := view.OfResult(in, inOrder(in, 1000), nil)
	subject.Plans = []*view.Plan{view.OfResult(in, inOrder(in, 1000), nil).Lead, subject.Lead}
	other, lead, _ := strings.Cut(render(t, subject, ""), `id="plan-3"`)
	const days, stops = `class="timeline"`, `class="lane call"`
	if !strings.Contains(other, days) || strings.Contains(other, stops) || strings.Count(lead, stops) != 3_006 {
		t.Errorf("the plans have %d and %d rows of stops", strings.Count(other, stops), strings.Count(lead, stops))
	}
}

func TestAPageOfManyPlansDrawsTheBestFirst(t *testing.T) {
	in := instances.Town(1, 5_000)
	subject := view.OfResult(in, inOrder(in, 1000), nil)
	for range 20 {
		subject.Plans = append(subject.Plans, new(*subject.Lead))
	}
	subject.Lead = subject.Plans[20]
	text := render(t, subject, "")
	_, lead, _ := strings.Cut(text, `<details class="fold" open>`)
	if noRoom := "no room for more maps"; !strings.Contains(text, noRoom) || !strings.Contains(lead, `class="routes"`) || strings.Contains(lead, noRoom) {
		t.Error("some plans should be left out, but not the best")
	}
}
