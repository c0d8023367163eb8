package sisr

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/heuristics/internal/routepool"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// windowed is scattered with windows of 600 in a day of 4,000, and a second depot.
func windowed(customers int, loadRatio float64) *vrp.Instance {
	in, rng := scattered(customers, loadRatio), rand.New(rand.NewPCG(3, 4))
	for i := range in.Customers {
		earliest := 700 + 2700*rng.Float64()
		in.Customers[i].Window, in.Customers[i].ServiceTime = vrp.Window{Earliest: earliest, Latest: new(earliest + 600)}, 20
	}
	in.Depots, in.Depot = []vrp.Depot{{ID: "centre", Point: in.Depot}, {ID: "west", Point: vrp.Point{X: 100, Y: 500}}}, vrp.Point{}
	in.VehicleTypes[1].Start = "west"
	return in
}

func TestRunFindsTheOptimaOfTheClockCases(t *testing.T) {
	for number, c := range instances.Clocks(t) {
		wantOptimum(t, number, c.Instance, c.Optimum)
	}
}

func TestRunAgreesWithExhaustiveSearchOnClocks(t *testing.T) {
	for number := range 300 {
		in := instances.RandomClocks(rand.New(rand.NewPCG(uint64(number), 10)), 1+number%7)
		_, optimum := oracle.Optimum(in)
		wantOptimum(t, number, in, optimum)
	}
}

func TestAStretchKnowsItsWaitingAndItsWarp(t *testing.T) {
	day, early, late := stopAt(0, 100, 0, 0), stopAt(10, 20, 5, 0), stopAt(50, 60, 5, 0)
	day.join(&day, arc{1, 4}, &early)
	day.join(&day, arc{1, 4}, &late)
	// It leaves at 16, serves from 20 to 25, waits from 29 to 50, and ends at 55.
	if day.duration() != 39 || day.latestStart != 16 || day.earliestEnd != 55 || day.warp != 0 {
		t.Errorf("the day is %+v", day)
	}
	// It is back at 59, which is 39 late, and goes on from 20.
	if day.join(&day, arc{1, 4}, &early); day.warp != 39 || day.earliestEnd != 25 {
		t.Errorf("the late day is %+v", day)
	}
}

// auditTours compares what the timed kernel keeps count of with the problem's own judgement.
func auditTours(t *testing.T, an *timedAnnealer) {
	t.Helper()
	total, served, used, broken := an.prepaid, 0, make([]int, len(an.fleet)), [limitCount]int{}
	near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-6*(max(a, b)+an.costUnit) }
	carried := an.TotalDemand
	for customer, out := range an.leftOut {
		if out && an.routeOf[customer] == none {
			total, served, carried = total+an.Penalty[customer], served+1, carried-an.Demand[customer]
		}
	}
	for slot := range an.tours {
		tour := &an.tours[slot]
		if tour.kind == none {
			continue
		}
		v, route, breaks := &an.fleet[tour.kind], an.export(slot, nil), an.breaks(tour)
		// The kernel leaves out a prepaid vehicle, and saves what waiting it can within the windows' tolerance.
		cost, saving := an.RouteCost(route)+v.Fixed-an.Types[tour.kind].Fixed, 2*vrp.WindowTolerance*v.TimeRate*tour.whole().earliestEnd
		if fits := an.Fits(route); fits != (breaks == [limitCount]int{}) || fits && !near(tour.penalisedCost, cost) && math.Abs(tour.penalisedCost-cost) > saving {
			t.Fatalf("route %v: fits is %v, but it breaks %v and costs %v", route, fits, breaks, tour.penalisedCost)
		}
		trips := slices.Collect(problem.Trips(route.Stops))
		if used[tour.kind]++; len(trips) != tour.whole().reloads+1 || len(trips) > v.MaxTrips || used[tour.kind] > v.Max {
			t.Fatalf("route %v has an empty trip or too many, or is one of too many", route)
		}
		for at, stop := range tour.stops() {
			var day stretch
			if an.preview(&day, tour, at+1, at+2, []int32{stop}); !near(v.cost(&day, &an.startPenalties), v.cost(tour.whole(), &an.startPenalties)) {
				t.Fatalf("route %v is %+v when joined at %d, but %+v as a whole", route, day, at, tour.whole())
			}
			if an.isCustomer(stop) && an.routeOf[stop] == int32(slot) && an.position[stop] == int32(at+1) && v.Serves[stop] {
				served++
			}
		}
		total += tour.penalisedCost
		broken[loadLimit], broken[dayLimit] = broken[loadLimit]+breaks[loadLimit], broken[dayLimit]+breaks[dayLimit]
	}
	if !near(total, an.total) || served != an.N || carried != an.carried || broken != an.broken || !slices.Equal(used, an.used) {
		t.Fatalf("the kernel has %v %v %v %v, want %v %v %v %v", an.total, an.N, an.broken, an.used, total, served, broken, used)
	}
}

func TestToursKeepTheirBooks(t *testing.T) {
	audited := 0
	for number := range instances.Seeds(200) {
		random := []func(*rand.Rand, int) *vrp.Instance{instances.RandomClocks, instances.RandomAllRules}[number/100%2]
		p := instances.LayOut(t, random(rand.New(rand.NewPCG(number, 11)), 5+int(number%50)))
		s := New(p, 1, problem.NewIncumbent(p, nil), nil)
		if !s.prepare(t.Context(), &s.single) || !s.single.timed {
			continue
		}
		s.single.begin(t.Context(), s.fleetCases[0], nil, newPlanTemperature, 100, 2)
		for audited++; !s.single.finished(); s.single.advance(t.Context(), 1, time.Time{}) {
			auditTours(t, s.single.kernel.(*timedAnnealer))
		}
	}
	if audited < 100 {
		t.Errorf("only %d instances were timed", audited)
	}
}

func TestImproveRepairsAnyStartOnClocks(t *testing.T) {
	for number := range 150 {
		rng := rand.New(rand.NewPCG(uint64(number), 12))
		in := instances.RandomClocks(rng, 1+number%6)
		p := instances.LayOut(t, in)
		best := problem.NewIncumbent(p, nil)
		New(p, 1, best, nil).Improve(t.Context(), garbledPlan(rng, p), 1000)
		if _, optimum := oracle.Optimum(in); math.IsInf(optimum, 1) != math.IsInf(best.Cost(), 1) {
			t.Errorf("case %d: cost %v, but the optimum is %v", number, best.Cost(), optimum)
		}
	}
}

func TestImproveKeepsAValidStartOnClocks(t *testing.T) {
	for number := range 200 {
		in := instances.RandomClocks(rand.New(rand.NewPCG(uint64(number), 13)), 6)
		plan, optimum := oracle.Optimum(in)
		if math.IsInf(optimum, 1) {
			continue
		}
		p := instances.LayOut(t, in)
		start, err := p.Import(plan)
		best := problem.NewIncumbent(p, nil)
		if New(p, 1, best, nil).Improve(t.Context(), start, 0); err != nil || best.Cost() > optimum*(1+1e-9) {
			t.Errorf("case %d: cost %v from a start of %v (%v)", number, best.Cost(), optimum, err)
		}
	}
}

func TestSlicesOfATimedRunAddUpAndFillThePool(t *testing.T) {
	p := instances.LayOut(t, windowed(40, 0.8))
	run := func(slices, steps int) []float64 {
		routes := routepool.New(p, 10_000)
		s := New(p, 5, problem.NewIncumbent(p, nil), routes)
		for range slices {
			s.Run(t.Context(), steps)
		}
		if plan, ok := s.best.Plan(); !ok || len(routes.Routes()) < 2*len(plan) {
			t.Errorf("%d routes pooled beside a plan of %d", len(routes.Routes()), len(plan))
		}
		return []float64{s.best.Cost(), s.running.total, float64(s.running.done)}
	}
	if diff := cmp.Diff(run(1, 9030), run(30, 301)); diff != "" {
		t.Error(diff)
	}
}

func TestLargeTimedProblemsGetAPlanInFewSteps(t *testing.T) {
	reloading := windowed(1000, 1.5)
	for k := range reloading.VehicleTypes {
		reloading.VehicleTypes[k].MaxTrips, reloading.VehicleTypes[k].ReloadTime = 3, 30
	}
	for name, in := range map[string]*vrp.Instance{
		"tight fleet": windowed(1000, 0.97), "reloading": reloading, "too large for a table": windowed(3000, 0.8),
	} {
		if _, ok := reaches(instances.LayOut(t, in), math.MaxFloat64/2, 10_000); !ok {
			t.Errorf("%s: no plan", name)
		}
	}
}

func TestPublicInstancesWithWindows(t *testing.T) {
	const margin = 1.005
	for name, known := range map[string]float64{
		"solomon/R101.txt": 1637.7, "solomon/R201.txt": 1143.2, "cordeau-mdvrptw/pr11.txt": 1005.73,
	} {
		if cost, ok := reaches(instances.LayOut(t, instances.Public(t, name)), known*margin, 500_000); !ok {
			t.Errorf("%s: cost %v, known %v", name, cost, known)
		}
	}
}
