package view

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
)

func labels(ticks []Tick) (texts []string) {
	for _, tick := range ticks {
		texts = append(texts, tick.Label)
	}
	return texts
}

func TestTicksAreRound(t *testing.T) {
	for want, a := range map[string]axis{
		"0 0.1 0.2 0.3":       {0, 0.35, false},
		"3,000 3,100 3,200":   {2950, 3260, false},
		"0.001 0.01 0.1 1 10": {0.001, 60, true},
		"0.0001 0.01 1 100":   {0.0001, 3600, true},
	} {
		if got := strings.Join(labels(a.ticks()), " "); got != want {
			t.Errorf("%v: got %q, want %q", a, got, want)
		}
	}
}

func TestATickStandsWhereItsLabelSays(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		high := math.Pow(10, 24*rng.Float64()-12)
		a := axis{low: high * (1 - math.Pow(10, -3*rng.Float64())), high: high}
		ticks := a.ticks()
		if len(ticks) < 2 || len(ticks) > maxTicks+1 {
			t.Fatalf("%v has the ticks %v", a, ticks)
		}
		for _, tick := range ticks {
			value, err := strconv.ParseFloat(strings.ReplaceAll(tick.Label, ",", ""), 64)
			if err != nil || math.Abs(a.at(value)-tick.At) > 1e-6 || tick.At < -roundingError || tick.At > 1+roundingError {
				t.Fatalf("%v has the tick %v", a, tick)
			}
		}
	}
}

func chartOf(result fleetbound.Result, history ...fleetbound.Progress) *Chart {
	return OfResult(instances.Town(1, 2), &result, history).Chart
}

func TestAPoorStartIsCutOffAndTheResultHasTheLastWord(t *testing.T) {
	chart := chartOf(fleetbound.Result{Cost: new(100.456), LowerBound: new(98.999), Seconds: 4},
		fleetbound.Progress{Elapsed: time.Second, Cost: new(900.0), LowerBound: new(math.Inf(-1))},
		fleetbound.Progress{Elapsed: 2 * time.Second, Cost: new(104.0), LowerBound: new(10.0)},
	)
	if diff := cmp.Diff([]string{"100", "102", "104"}, labels(chart.Costs)); diff != "" || !chart.Clipped {
		t.Errorf("clipped is %v\n%s", chart.Clipped, diff)
	}
	for at, want := range []string{"100.46", "98.99"} {
		line := chart.Lines[at]
		if end := line.Corners[len(line.Corners)-1]; line.Final != want || end.X != 1 || end.Y <= 0 || end.Y >= 1 {
			t.Errorf("%s ends at %v with %s, want %s", line.Name, end, line.Final, want)
		}
	}
}

func TestTimeIsLogarithmicIfAllHappensEarly(t *testing.T) {
	for seconds, want := range map[float64]bool{0.05: false, 60: true} {
		chart := chartOf(fleetbound.Result{Cost: new(5.0), Seconds: seconds}, fleetbound.Progress{Elapsed: 20 * time.Millisecond, Cost: new(5.0)})
		if strings.Contains(chart.TimeLabel, "logarithmic") != want {
			t.Errorf("after %v s the axis is %q", seconds, chart.TimeLabel)
		}
	}
}

func TestAChartOfNextToNothing(t *testing.T) {
	if chart := chartOf(fleetbound.Result{}); chart != nil {
		t.Errorf("without figures there is the chart %v", chart)
	}
	for _, corner := range chartOf(fleetbound.Result{Cost: new(0.0)}).Lines[0].Corners {
		if !(corner.X >= 0 && corner.X <= 1 && corner.Y >= 0 && corner.Y <= 1) {
			t.Errorf("a cost of 0 in no time has a corner at %v", corner)
		}
	}
}
