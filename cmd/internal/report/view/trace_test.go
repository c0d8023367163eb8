package view_test

import (
	"context"
	"html"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/internal/exact/trace"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

// byBranching leaves the proof nothing but its cuts and its tree.
var byBranching = []string{"enumeration", "arc-fixing", "rank-1-cuts"}

func solve(ctx context.Context, t *testing.T, in *vrp.Instance, without []string) *fleetbound.Result {
	t.Helper()
	result, err := fleetbound.Solve(ctx, in, fleetbound.Options{Threads: 1, Without: without})
	if err != nil {
		t.Fatal(err)
	}
	result.Seconds = 0
	return result
}

func traced(t *testing.T, in *vrp.Instance, without []string) (*fleetbound.Result, string) {
	t.Helper()
	recorder, err := trace.New(in)
	if err != nil {
		t.Fatal(err)
	}
	result := solve(trace.With(t.Context(), recorder), t, in, without)
	layout := view.LayOut(in)
	page, err := recorder.HTML(layout.At, report.Escape)
	if err != nil {
		t.Fatal(err)
	}
	return result, string(page)
}

func figures(t *testing.T, pattern, text string) (rows [][]float64) {
	t.Helper()
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		var row []float64
		for _, figure := range match[1:] {
			value, err := strconv.ParseFloat(strings.NewReplacer("−", "-", "∞", "Inf").Replace(figure), 64)
			if err != nil {
				t.Fatal(err)
			}
			row = append(row, value)
		}
		rows = append(rows, row)
	}
	return rows
}

func TestTracingChangesNothingAndShowsNoFalseBound(t *testing.T) {
	rounds := 0
	for seed := range instances.Seeds(60) {
		rng := rand.New(rand.NewPCG(seed, 6))
		in := instances.Random(rng, 3+rng.IntN(6))
		if seed%3 == 0 {
			in = instances.RandomMultiTrip(rng, 3+rng.IntN(4))
		}
		without := append([]string{"trip-relaxation"}, byBranching[:seed%4]...)
		result, page := traced(t, in, without)
		if diff := cmp.Diff(solve(t.Context(), t, in, without), result); diff != "" {
			t.Errorf("seed %d: the traced run differs:\n%s", seed, diff)
		}
		if in.WholeFleetFirst || !strings.Contains(page, "<h3") {
			continue
		}
		_, optimum := oracle.Optimum(in)
		for _, bound := range figures(t, `, bound ([^;]+); routes`, strings.Split(page, "<h3")[1]) {
			if rounds++; bound[0] > optimum {
				t.Errorf("seed %d: the root shows the bound %v, above the optimum %v", seed, bound[0], optimum)
			}
		}
	}
	if rounds < 30 {
		t.Errorf("only %d rounds were shown", rounds)
	}
}

func TestTheFiguresAddUp(t *testing.T) {
	const cell = `<td class="figure">([^<]+)</td>`
	var all strings.Builder
	for seed := range uint64(6) {
		_, page := traced(t, instances.Town(seed, 16), byBranching)
		all.WriteString(page)
		for _, round := range strings.Split(page, `<details class="round"`)[1:] {
			round, _, _ = strings.Cut(round, "</details>")
			total := 0.0
			for _, used := range figures(t, `<tr>`+cell+`<td>.*</td>`+cell, round) {
				total += used[0] * used[1]
			}
			master := figures(t, `master ([\d.]+),`, round)
			if len(master) == 1 && !strings.Contains(round, "artificial") && math.Abs(total-master[0][0]) > 0.005*total {
				t.Errorf("seed %d: the routes used cost %v, and the master %v", seed, total, master[0][0])
			}
			for _, priced := range figures(t, cell+cell+cell, round) {
				if math.Abs(priced[0]-priced[1]-priced[2]) > 0.02 || priced[2] > 0 {
					t.Errorf("seed %d: cost, earnings and reduced cost are %v", seed, priced)
				}
			}
		}
	}
	page := html.UnescapeString(all.String())
	cuts := figures(t, `entries into [^<]* ≥ ([\d.]+)</td>`+cell, regexp.MustCompile(`(?s)<details class="round".*?</details>`).ReplaceAllString(page, ""))
	for _, cut := range cuts {
		if cut[1] > cut[0] {
			t.Errorf("a cut that asks for %v is shown as broken by %v", cut[0], cut[1])
		}
	}
	if len(cuts) == 0 || !strings.Contains(page, "branch on") || !strings.Contains(page, `class="priced"`) || strings.Contains(page, "still open") {
		t.Error("the traces should have cuts, branches and priced routes, and no open node")
	}
}

func TestNamesStayText(t *testing.T) {
	in := instances.Town(1, 12)
	for at := range in.Customers {
		in.Customers[at].ID = "<script>\"\u202e" + strconv.Itoa(at)
	}
	in.VehicleTypes[0].Name = "<img src=x>"
	_, page := traced(t, in, byBranching)
	if strings.Contains(page, "<script") || strings.Contains(page, "<img") || strings.Contains(page, "\u202e") || !strings.Contains(page, "&lt;script&gt;") {
		t.Error("a name became markup, or is missing")
	}
}

func TestSketchesAreOnTheReportsMap(t *testing.T) {
	in := instances.AsMatrix(instances.Town(1, 12))
	_, page := traced(t, in, byBranching)
	dots := figures(t, `<circle cx="(\d+)" cy="(\d+)"`, page)[:len(in.Distances)]
	drawn := func(place int) float64 { return math.Hypot(dots[place][0]-dots[0][0], dots[place][1]-dots[0][1]) }
	farthest := slices.Index(in.Distances[0], slices.Max(in.Distances[0]))
	for place, distance := range in.Distances[0] {
		if want := drawn(farthest) * distance / in.Distances[0][farthest]; drawn(farthest) < 100 || math.Abs(drawn(place)-want) > 3 {
			t.Errorf("place %d is drawn %v from the depot, want %v", place, drawn(place), want)
		}
	}
}

func TestALargeInstanceIsRefused(t *testing.T) {
	if _, err := trace.New(instances.Town(1, 31)); err == nil || !strings.Contains(err.Error(), "up to 30 customers, and this has 31") {
		t.Errorf("got %v", err)
	}
}
