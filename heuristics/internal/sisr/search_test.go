package sisr

import (
	"context"
	"math"
	"math/rand/v2"
	"strconv"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/heuristics/internal/routepool"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// scattered has customers in a square, and a fleet of three types that they fill to loadRatio.
func scattered(customers int, loadRatio float64) *vrp.Instance {
	rng := rand.New(rand.NewPCG(1, 2))
	in := &vrp.Instance{Depot: vrp.Point{X: 500, Y: 500}}
	total := 0.0
	for i := range customers {
		demand := float64(1 + rng.IntN(30))
		point := vrp.Point{X: 1000 * rng.Float64(), Y: 1000 * rng.Float64()}
		in.Customers = append(in.Customers, vrp.Customer{ID: strconv.Itoa(i + 1), Point: point, Demand: demand})
		total += demand
	}
	for k, capacity := range []float64{80, 150, 250} {
		in.VehicleTypes = append(in.VehicleTypes, vrp.VehicleType{
			Name: strconv.Itoa(k + 1), Capacity: capacity, FixedCost: 4 * capacity,
			CostPerDistance: new(1 + 0.3*float64(k)), MaxCount: new(int(math.Ceil(total / loadRatio / 480))),
		})
	}
	return in
}

// reaches reports whether Run gets the cost down to target within the steps.
func reaches(p *problem.Problem, target float64, steps int) (float64, bool) {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	target *= 1 + 1e-9
	best := problem.NewIncumbent(p, func(cost float64) {
		if cost <= target && !math.IsInf(target, 1) {
			stop()
		}
	})
	New(p, 1, best, nil).Run(ctx, steps)
	return best.Cost(), best.Cost() <= target
}

func wantOptimum(t *testing.T, number int, in *vrp.Instance, optimum float64) {
	t.Helper()
	steps := 100_000
	if math.IsInf(optimum, 1) {
		steps = 2000
	}
	if cost, ok := reaches(instances.LayOut(t, in), optimum+1e-6, steps); !ok || cost < optimum*(1-1e-9)-1e-6 {
		t.Errorf("case %d: cost %v, want %v", number, cost, optimum)
	}
}

func TestRunFindsTheOptimaOfTheCases(t *testing.T) {
	for number, c := range instances.SingleTrip(t) {
		wantOptimum(t, number, c.Instance, c.Optimum)
	}
}

func TestRunAgreesWithExhaustiveSearch(t *testing.T) {
	for number := range 1000 {
		in := instances.Random(rand.New(rand.NewPCG(uint64(number), 7)), 1+number%9)
		_, optimum := oracle.Optimum(in)
		wantOptimum(t, number, in, optimum)
	}
}

func TestNoCustomersGiveTheEmptyPlan(t *testing.T) {
	p := instances.LayOut(t, &vrp.Instance{VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 1}}})
	best := problem.NewIncumbent(p, nil)
	New(p, 1, best, nil).Run(t.Context(), math.MaxInt)
	if best.Cost() != 0 {
		t.Errorf("cost %v, want 0", best.Cost())
	}
}

func TestSlicesOfARunAddUpToTheWhole(t *testing.T) {
	p := instances.LayOut(t, scattered(40, 0.9))
	run := func(slices, steps int) (costs []float64) {
		s := New(p, 5, problem.NewIncumbent(p, nil), nil)
		for range slices {
			s.Run(t.Context(), steps)
		}
		return []float64{s.best.Cost(), s.running.total, float64(s.running.done)}
	}
	if diff := cmp.Diff(run(1, 30_100), run(100, 301)); diff != "" {
		t.Error(diff)
	}
}

func TestTheUnitOfCostDoesNotMatter(t *testing.T) {
	anneal := func(scale float64) problem.Plan {
		in := scattered(60, 0.8)
		for k := range in.VehicleTypes {
			in.VehicleTypes[k].FixedCost *= scale
			*in.VehicleTypes[k].CostPerDistance *= scale
		}
		p := instances.LayOut(t, in)
		best := problem.NewIncumbent(p, nil)
		New(p, 1, best, nil).Anneal(t.Context(), 3000)
		plan, ok := best.Plan()
		if !ok {
			t.Fatal("no plan")
		}
		return plan
	}
	// Powers of two scale without rounding, so the very same steps are taken.
	if diff := cmp.Diff(anneal(1<<20), anneal(1.0/(1<<10))); diff != "" {
		t.Error(diff)
	}
}

// garbledPlan has random stops and types, some of which do not exist.
func garbledPlan(rng *rand.Rand, p *problem.Problem) problem.Plan {
	start := make(problem.Plan, rng.IntN(12))
	for r := range start {
		start[r].Type = rng.IntN(len(p.Types)+2) - 1
		for range rng.IntN(5) {
			start[r].Stops = append(start[r].Stops, rng.IntN(p.N+3)-1)
		}
	}
	return start
}

func TestImproveRepairsAnyStart(t *testing.T) {
	for number := range 200 {
		rng := rand.New(rand.NewPCG(uint64(number), 8))
		in := instances.Random(rng, 1+number%8)
		p := instances.LayOut(t, in)
		best := problem.NewIncumbent(p, nil)
		New(p, 1, best, nil).Improve(t.Context(), garbledPlan(rng, p), 3000)
		if _, optimum := oracle.Optimum(in); math.IsInf(optimum, 1) != math.IsInf(best.Cost(), 1) {
			t.Errorf("case %d: cost %v, but the optimum is %v", number, best.Cost(), optimum)
		}
	}
}

func TestImproveKeepsAValidStart(t *testing.T) {
	p := instances.LayOut(t, scattered(50, 0.9))
	first, second := problem.NewIncumbent(p, nil), problem.NewIncumbent(p, nil)
	New(p, 1, first, nil).Anneal(t.Context(), 5000)
	plan, ok := first.Plan()
	New(p, 2, second, nil).Improve(t.Context(), plan, 0)
	if !ok || second.Cost() > first.Cost()*(1+1e-12) {
		t.Errorf("cost %v from a start of %v", second.Cost(), first.Cost())
	}
}

func TestSearchesShareAnIncumbentAndAPool(t *testing.T) {
	p := instances.LayOut(t, scattered(50, 0.9))
	best, routes := problem.NewIncumbent(p, nil), routepool.New(p, 10_000)
	var group sync.WaitGroup
	for seed := range uint64(3) {
		group.Go(func() { New(p, seed, best, routes).Run(t.Context(), 10_000) })
	}
	group.Wait()
	if plan, ok := best.Plan(); !ok || len(routes.Routes()) < 2*len(plan) {
		t.Errorf("%d routes pooled beside a plan of %d", len(routes.Routes()), len(plan))
	}
}

func TestLargeProblemsGetAPlanInFewSteps(t *testing.T) {
	oneTour := scattered(3000, 1)
	oneTour.VehicleTypes = []vrp.VehicleType{{Name: "ship", Capacity: 1e6}}
	shortDays := scattered(3000, 0.5)
	for k := range shortDays.VehicleTypes {
		shortDays.VehicleTypes[k].MaxDistance = new(1500.0)
	}
	for name, in := range map[string]*vrp.Instance{
		"tight fleet": scattered(vrp.MaxCustomers, 0.99), "one tour": oneTour, "short days": shortDays,
	} {
		if _, ok := reaches(instances.LayOut(t, in), math.MaxFloat64/2, 5000); !ok {
			t.Errorf("%s: no plan", name)
		}
	}
}

func TestClassicFleetMixes(t *testing.T) {
	// Values from Subramanian et al. (2012) and Pessoa et al. (2018). With the next best mix of
	// vehicles these instances cost more than the margin.
	const margin = 1.002
	for name, known := range map[string]float64{
		"c50_14fsmf": 9119.03, "c50_14hvrp": 10107.53, "c100_19fsmf": 8661.81, "c100_19hvrp": 10420.34,
	} {
		p := instances.LayOut(t, instances.Public(t, "classic/"+name+".txt"))
		if cost, ok := reaches(p, known*margin, 1_000_000); !ok {
			t.Errorf("%s: cost %v, known %v", name, cost, known)
		}
	}
}

func BenchmarkStep(b *testing.B) {
	for _, customers := range []int{100, 1000, 10_000} {
		b.Run(strconv.Itoa(customers), func(b *testing.B) {
			p := instances.LayOut(b, scattered(customers, 0.9))
			s := New(p, 1, problem.NewIncumbent(p, nil), nil)
			s.Anneal(b.Context(), 20_000)
			b.ReportAllocs()
			for b.Loop() {
				s.single.step(s.single)
			}
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "steps/s")
		})
	}
}
