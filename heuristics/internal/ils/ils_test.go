package ils

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/heuristics/internal/routepool"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
)

func randomProblem(t *testing.T, seed uint64, customers int) *problem.Problem {
	t.Helper()
	p, err := problem.New(instances.Random(rand.New(rand.NewPCG(seed, 0)), customers))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func restarts(count int) Config {
	config := Config{Parameters: Paper()}
	config.Restarts = count
	return config
}

// On the paper's own kind of problem no plan along the way may break a rule.
func TestAnUnlimitedFleetNeverNeedsAnInfeasiblePlan(t *testing.T) {
	p, err := problem.New(instances.Town(1, 60))
	if err != nil {
		t.Fatal(err)
	}
	w := (&run{Config: restarts(1), p: p}).newWorker()
	const rounds = 300
	splits := 0
	for range rounds {
		start := w.construct(t.Context())
		settled, _ := w.search.Improve(t.Context(), start.Clone(), nil)
		perturbed := w.perturb(settled.Clone())
		for _, plan := range []problem.Plan{start, settled, perturbed} {
			if verdict := p.Instance.Check(plan.Export()); !verdict.Feasible() {
				t.Fatalf("%v: %v", plan, verdict.Violations)
			}
		}
		if len(perturbed) > len(settled) {
			splits++
		}
	}
	if splits < rounds/4 || splits > rounds/2 {
		t.Errorf("%d of %d perturbations were Split, want about a third", splits, rounds)
	}
}

func TestSplitHandsAWholeRouteToSmallerVehicles(t *testing.T) {
	in := instances.Town(1, 5) // vans of 50 and lorries of 110
	for i := range in.Customers {
		in.Customers[i].Demand = 20
	}
	for vans, want := range map[int]problem.Plan{
		3: {{Type: 1, Stops: []int{}}, {Stops: []int{5, 4}}, {Stops: []int{3, 2}}, {Stops: []int{1}}},
		2: {{Type: 1, Stops: []int{5, 4, 3, 2, 1}}},
	} {
		in.VehicleTypes[0].MaxCount = &vans
		p, err := problem.New(in)
		if err != nil {
			t.Fatal(err)
		}
		got, ok := (&run{Config: restarts(1), p: p}).newWorker().split(problem.Plan{{Type: 1, Stops: []int{5, 4, 3, 2, 1}}})
		if ok != (vans == 3) || !reflect.DeepEqual(got, want) {
			t.Errorf("with %d vans: got %v, %v; want %v", vans, got, ok, want)
		}
	}
}

func TestStartsAndPerturbationsKeepCustomersAndMaximumCounts(t *testing.T) {
	for seed := range uint64(100) {
		p := randomProblem(t, seed, 15)
		w := (&run{Config: Config{Parameters: Paper()}, p: p}).newWorker()
		draft := w.construct(t.Context())
		if at := slices.IndexFunc(draft, func(r problem.Route) bool { return !p.Fits(r) }); at >= 0 {
			t.Fatalf("seed %d: insertion built %v, which does not fit", seed, draft[at])
		}
		plan, _ := w.search.Repair(t.Context(), draft)
		for round := 0; plan != nil && round < 20; round++ {
			plan = slices.DeleteFunc(w.perturb(plan), func(r problem.Route) bool { return len(r.Stops) == 0 })
			visits, used := make([]int, p.N+1), make([]int, len(p.Types))
			for _, route := range plan {
				if used[route.Type]++; used[route.Type] > p.Types[route.Type].Max {
					t.Fatalf("seed %d: %v has too many of type %d", seed, plan, route.Type)
				}
				for _, stop := range route.Stops {
					visits[stop]++
				}
			}
			if slices.Min(visits[1:]) != 1 || slices.Max(visits) != 1 {
				t.Fatalf("seed %d: %v does not serve each customer once", seed, plan)
			}
		}
	}
}

func TestRunFromAStartIsNoWorseAndFillsThePool(t *testing.T) {
	for seed := range uint64(10) {
		p := randomProblem(t, seed, 12)
		first := problem.NewIncumbent(p, nil)
		Run(t.Context(), p, restarts(1), first)
		start, found := first.Plan()
		if !found {
			continue
		}
		second, routes := problem.NewIncumbent(p, nil), routepool.New(p, 1000)
		config := restarts(2)
		config.Threads, config.Start, config.Pool = 2, start, routes
		Run(t.Context(), p, config, second)
		if second.Cost() > first.Cost()*(1+1e-12) || len(routes.Routes()) < len(start) {
			t.Errorf("seed %d: from %v to %v, with %d routes in the pool", seed, first.Cost(), second.Cost(), len(routes.Routes()))
		}
	}
}
