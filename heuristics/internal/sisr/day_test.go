package sisr

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/fleetbound/fleetbound/heuristics/internal/routepool"
	"github.com/fleetbound/fleetbound/internal/generate"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

func TestRunFindsTheOptimaOfTheMultiTripCases(t *testing.T) {
	for number, c := range instances.MultiTrip(t) {
		wantOptimum(t, number, c.Instance, c.Optimum)
	}
}

func TestRunAgreesWithExhaustiveSearchOnDays(t *testing.T) {
	for number := range 1000 {
		in := instances.RandomMultiTrip(rand.New(rand.NewPCG(uint64(number), 7)), 1+number%10)
		_, optimum := oracle.Optimum(in)
		wantOptimum(t, number, in, optimum)
	}
}

// audit works out afresh what the annealer keeps count of.
func audit(t *testing.T, w *annealer) {
	t.Helper()
	total, trips, used, broken := w.prepaid, 0, make([]int, len(w.vehicles)), [limitCount]int{}
	for slot, d := range w.days {
		if d.kind == none {
			continue
		}
		v, stops, service := &w.vehicles[d.kind], []int(nil), 0.0
		for _, trip := range d.trips {
			r := &w.routes[trip]
			if r.vehicleRef != (vehicleRef{d.kind, slot}) {
				t.Fatalf("route %d of day %d has the vehicle %v", trip, slot, r.vehicleRef)
			}
			stops, service = problem.AppendTrip(stops, r.appendStops(nil)), service+r.service
			total += w.penalties[loadLimit] * v.overload(r.resources)
			broken[loadLimit] += v.breaks(r.resources)[loadLimit]
		}
		uses := resources{length: w.Length(problem.Route{Stops: stops}), service: service}
		total += w.penalties.penalisedCost(v, uses)
		broken[dayLimit] += v.breaks(uses)[dayLimit]
		trips += len(d.trips)
		if used[d.kind]++; len(d.trips) > v.MaxTrips || used[d.kind] > v.Max {
			t.Fatalf("day %d has %d trips, and is one of %d", slot, len(d.trips), used[d.kind])
		}
	}
	if math.Abs(total-w.total) > 1e-6*(total+w.costUnit) || trips != w.tripCount || broken != w.broken || !slices.Equal(used, w.used) {
		t.Fatalf("the annealer has %v %v %v %v, want %v %v %v %v", w.total, w.tripCount, w.broken, w.used, total, trips, broken, used)
	}
}

func TestDaysKeepTheirBooks(t *testing.T) {
	for number := range 60 {
		p := instances.LayOut(t, instances.RandomMultiTrip(rand.New(rand.NewPCG(uint64(number), 9)), 5+number/2))
		s := New(p, 1, problem.NewIncumbent(p, nil), nil)
		if !s.prepare(t.Context(), &s.single) || !s.fleetCases[0].reloading {
			continue
		}
		s.single.begin(t.Context(), s.fleetCases[0], nil, newPlanTemperature, 300, 2)
		for !s.single.finished() {
			audit(t, s.single.kernel.(*annealer))
			s.single.advance(t.Context(), 1, time.Time{})
		}
	}
}

func TestImproveRepairsAnyDays(t *testing.T) {
	for number := range 100 {
		rng := rand.New(rand.NewPCG(uint64(number), 8))
		in := instances.RandomMultiTrip(rng, 1+number%8)
		p := instances.LayOut(t, in)
		start := make(problem.Plan, rng.IntN(6))
		for r := range start {
			start[r].Type = rng.IntN(len(p.Types)+2) - 1
			for range rng.IntN(12) {
				start[r].Stops = append(start[r].Stops, rng.IntN(2)*(rng.IntN(p.N+3)-1)) // half are reloads
			}
		}
		best := problem.NewIncumbent(p, nil)
		New(p, 1, best, nil).Improve(t.Context(), start, 2000)
		if _, optimum := oracle.Optimum(in); math.IsInf(optimum, 1) != math.IsInf(best.Cost(), 1) {
			t.Errorf("case %d: cost %v, but the optimum is %v", number, best.Cost(), optimum)
		}
	}
}

func TestImproveKeepsValidDays(t *testing.T) {
	for number, c := range instances.MultiTrip(t) {
		plan, optimum := oracle.Optimum(c.Instance)
		if math.IsInf(optimum, 1) {
			continue
		}
		p := instances.LayOut(t, c.Instance)
		start, err := p.Import(plan)
		if err != nil {
			t.Fatal(err)
		}
		best := problem.NewIncumbent(p, nil)
		if New(p, 1, best, nil).Improve(t.Context(), start, 0); best.Cost() > optimum*(1+1e-9) {
			t.Errorf("case %d: cost %v from a start of %v", number, best.Cost(), optimum)
		}
	}
}

// shifts is scattered with one type of vehicle, which may reload without end.
func shifts(customers int, fixedCost float64, vehicles *int, day *float64) *vrp.Instance {
	in := scattered(customers, 1)
	in.VehicleTypes = []vrp.VehicleType{{Name: "van", Capacity: 100, FixedCost: fixedCost, MaxCount: vehicles, MaxDistance: day, MaxTrips: customers}}
	return in
}

func TestPooledDaysAreInNormalForm(t *testing.T) {
	p := instances.LayOut(t, shifts(40, 500, nil, new(3000.0)))
	routes := routepool.New(p, 10_000)
	New(p, 1, problem.NewIncumbent(p, nil), routes).Run(t.Context(), 5000)
	for _, day := range routes.Routes() {
		var normal []int
		for trip := range problem.Trips(day.Stops) {
			normal = problem.AppendTrip(normal, trip)
		}
		if !slices.Equal(day.Stops, normal) {
			t.Errorf("the pool has %v", day.Stops)
		}
	}
	if !slices.ContainsFunc(routes.Routes(), problem.Route.Reloads) {
		t.Error("no pooled day reloads")
	}
}

// fullLoads has customers who each fill a van, in threes whose trips take 99% of a day of 1000.
// It returns the distance of every plan.
func fullLoads(days int) (in *vrp.Instance, distance float64) {
	rng := rand.New(rand.NewPCG(3, 4))
	in = shifts(3*days, 0, nil, new(1000.0))
	for day := range days {
		first, second := 250+120*rng.Float64(), 250+120*rng.Float64()
		for i, trip := range []float64{first, second, 990 - first - second} {
			c := &in.Customers[3*day+i]
			north, east := math.Sincos(2 * math.Pi * rng.Float64())
			c.Demand, c.Point = in.VehicleTypes[0].Capacity, vrp.Point{X: in.Depot.X + east*trip/2, Y: in.Depot.Y + north*trip/2}
		}
	}
	return in, 990 * float64(days)
}

func TestTripsArePackedIntoTheFewestDays(t *testing.T) {
	const days, fixedCost = 15, 5000
	limited, distance := fullLoads(days)
	limited.VehicleTypes[0].MaxCount = new(days)
	if _, ok := reaches(instances.LayOut(t, limited), distance, 100_000); !ok {
		t.Errorf("no plan for %d vehicles", days)
	}
	paid, _ := fullLoads(days)
	paid.VehicleTypes[0].FixedCost = fixedCost
	if cost, ok := reaches(instances.LayOut(t, paid), distance+days*fixedCost, 100_000); !ok {
		t.Errorf("%.0f vehicles, want %d", (cost-distance)/fixedCost, days)
	}
}

func TestSlicesOfARunAddUpAcrossFleetCases(t *testing.T) {
	p := instances.LayOut(t, generated(t, "prins", 30))
	run := func(slices, steps int) []float64 {
		s := New(p, 5, problem.NewIncumbent(p, nil), nil)
		for range slices {
			s.Run(t.Context(), steps)
		}
		return []float64{s.strategies[0].bestCost, s.strategies[1].bestCost, s.running.total}
	}
	if whole, sliced := run(1, 10_100), run(100, 101); !slices.Equal(whole, sliced) || slices.Contains(whole, math.Inf(1)) {
		t.Errorf("costs %v in one run and %v in slices", whole, sliced)
	}
}

func generated(tb testing.TB, kind string, customers int) *vrp.Instance {
	tb.Helper()
	in, err := generate.Instance(kind, generate.Options{Customers: customers, Seed: 1})
	if err != nil {
		tb.Fatal(err)
	}
	return in
}

func TestLargeProblemsGetDaysInFewSteps(t *testing.T) {
	for name, in := range map[string]*vrp.Instance{
		"distributor":       generated(t, "distributor", 0),
		"large distributor": generated(t, "distributor", 3000),
		"one vehicle":       shifts(3000, 0, new(1), nil),
		"short days":        shifts(3000, 1000, new(200), new(3000.0)),
	} {
		if _, ok := reaches(instances.LayOut(t, in), math.MaxFloat64/2, 5000); !ok {
			t.Errorf("%s: no plan", name)
		}
	}
}
