package report

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/vrp"
)

func TestSummary(t *testing.T) {
	in := &vrp.Instance{
		Name: "two\nlines", Customers: make([]vrp.Customer, 4), Rounding: vrp.RoundNearest, OpenRoutes: true,
		VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 0.3}, {Name: "idle"}, {Name: "3", Capacity: 70}},
	}
	long := strings.Repeat("x", 40)
	result := &fleetbound.Result{
		Status: fleetbound.Feasible, Cost: new(100.456), LowerBound: new(99.999), Gap: new(0.00455),
		Seconds: 1.5, Method: "auto", Fleet: map[string]int{"3": 1, "van": 1},
		Routes: []fleetbound.Route{
			{VehicleType: "van", Vehicle: 1, Customers: []string{"café\x1b[2J"}, Load: 0.25, Distance: 0.04567, Cost: 40},
			{VehicleType: "3", Vehicle: 1, Customers: []string{"a", long, long + "y"}, Load: 70, Distance: 12, Cost: 60.456},
		},
	}
	want := `Instance     two\nlines: 4 customers, 3 vehicle types, open routes
Distances    Euclidean, rounding nearest
Status       feasible: the plan obeys every rule; a cheaper one may exist
Cost         100.46
Lower bound  99.99
Gap          0.46%
Time         1.50 s, method auto
Fleet        1 × van, 1 × type 3

van #1: load 0.25 of 0.3, distance 0.0457, cost 40.00
  café\x1b[2J
type 3 #1: load 70 of 70, distance 12.00, cost 60.46
  a → ` + long + " →\n  " + long + "y\n"
	if diff := cmp.Diff(want, Summary(in, result)); diff != "" {
		t.Error(diff)
	}
}

func TestSummaryHasDepotsAndTimes(t *testing.T) {
	in := &vrp.Instance{
		Name: "dairy", Depots: make([]vrp.Depot, 2), Customers: []vrp.Customer{{}, {Window: vrp.Window{Earliest: 570}}},
		VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 9}},
	}
	result := &fleetbound.Result{Routes: []fleetbound.Route{{
		VehicleType: "van", Vehicle: 1, Customers: []string{"inn", "mill"}, Start: "up", End: "down\n", Departure: new(445.0), Duration: new(200.0),
		Schedule: []fleetbound.Stop{{Arrival: 475.123, Start: 475.123 + 1e-13}, {Arrival: 500, Start: 570}},
	}}}
	for unit, want := range map[time.Duration]string{
		0:           `  up at 445 → inn at 475.12 → mill at 570 (waits 70) → down\n at 645`,
		time.Minute: `  up at 07:25 → inn at 07:55 → mill at 09:30 (waits 1 h 10 min) →` + "\n" + `  down\n at 10:45`,
	} {
		in.TimeUnit = unit
		if got := Summary(in, result); !strings.HasSuffix(got, want+"\n") || !strings.Contains(got, "1 vehicle type, 2 depots, time windows\n") {
			t.Errorf("got\n%swant it to end with\n%s", got, want)
		}
	}
}

func TestSpan(t *testing.T) {
	for span, want := range map[float64]string{0: "0 s", 12.34: "12 s", 90: "2 min", 3599: "1 h", 36_600: "10 h 10 min"} {
		if got := Span(&vrp.Instance{TimeUnit: time.Second}, span); got != want {
			t.Errorf("%v seconds are %q, want %q", span, got, want)
		}
	}
}

func TestSummaryKeepsAnEstimateApartFromTheBound(t *testing.T) {
	result := &fleetbound.Result{Status: fleetbound.Unknown, LowerBound: new(554.0), Estimate: new(556.126), Method: "golden-path"}
	want := `Status       unknown: no plan was found, and none was ruled out
Lower bound  554.00
Estimate     556.13 (not a bound: the optimum may lie on either side)
Time         0.00 s, method golden-path
`
	if diff := cmp.Diff(want, Summary(nil, result)); diff != "" {
		t.Error(diff)
	}
}

func TestNoPlanIsCheaperOnlyToThePrintedDigits(t *testing.T) {
	for want, figures := range map[string][2]float64{
		"optimal: no plan is cheaper\nCost         299.73\nLower bound  299.73\n":                                                         {299.7251, 299.72509},
		"optimal: no plan is cheaper\nCost         7000000853.72\nLower bound  7000000853.72\n":                                           {7000000853.72, 7000000853.719},
		"optimal: to one part in a million; a plan may be up to 350.00 cheaper\nCost         7000000883.50\nLower bound  7000000533.50\n": {7000000883.5, 7000000533.5},
	} {
		if got := Summary(nil, &fleetbound.Result{Status: fleetbound.Optimal, Cost: &figures[0], LowerBound: &figures[1]}); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestProgressLine(t *testing.T) {
	for want, progress := range map[string]fleetbound.Progress{
		"cost -  bound -  gap -  time 0.0 s":                  {},
		"cost -  bound 7.00  gap -  time 0.0 s":               {LowerBound: new(7.0)},
		"cost 0.00  bound 0.00  gap -  time 0.0 s":            {Cost: new(0.0), LowerBound: new(-1e-12)},
		"cost 200.00  bound 150.00  gap 25.00%  time 2.5 s":   {Cost: new(200.0), LowerBound: new(150.0), Elapsed: 2500 * time.Millisecond},
		"cost 1000.00  bound 999.99  gap 0.01%  time 0.0 s":   {Cost: new(1000.0), LowerBound: new(999.99)},
		"cost 1000.00  bound 1000.00  gap 0.00%  time 0.0 s":  {Cost: new(1000.0), LowerBound: new(999.9999)},
		"cost 1000.00  bound 1000.00  gap 0.00%  time 60.0 s": {Cost: new(1000.0), LowerBound: new(1000.0), Elapsed: time.Minute},
	} {
		if got := ProgressLine(progress); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestPrintedBoundIsABound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 10_000 {
		// The hard cases lie just under a figure that prints exactly.
		round := float64(1+random.IntN(1_000_000)) * math.Pow10(random.IntN(20)-8)
		for _, value := range []float64{round, math.Nextafter(round, 0)} {
			printed, err := strconv.ParseFloat(lowerBound(value), 64)
			if err != nil || printed > value || printed < 0.98*value {
				t.Fatalf("%v prints as %s", value, lowerBound(value))
			}
		}
	}
}

func TestEscape(t *testing.T) {
	got := Escape("é 北\t\r\u009b\u202e\x7f\xff'")
	if want := `é 北\t\r\u009b\u202e\x7f` + "\ufffd'"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
