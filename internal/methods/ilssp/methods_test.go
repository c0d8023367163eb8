package ilssp_test

import (
	"context"
	"errors"
	"iter"
	"math"
	"math/rand/v2"
	"reflect"
	"strconv"
	"testing"
	"time"

	"github.com/fleetbound/fleetbound/heuristics"
	"github.com/fleetbound/fleetbound/internal/methods/ilssp"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/mip/backend"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// These tests hold the hybrid, and each method that it is built from, to the same promises.
var (
	constructions = []string{"sweep", "savings"}
	methods       = append(constructions, "ils-rvnd", "ils-rvnd-sp")
)

func solve(ctx context.Context, t *testing.T, method string, p *problem.Problem, restarts int) *problem.Incumbent {
	t.Helper()
	return solveFrom(ctx, t, method, p, restarts, 1)
}

func solveFrom(ctx context.Context, t *testing.T, method string, p *problem.Problem, restarts int, seed uint64) *problem.Incumbent {
	t.Helper()
	best := problem.NewIncumbent(p, nil)
	offer := func(plan problem.Plan) {
		if verdict := p.Instance.Check(plan.Export()); !verdict.Feasible() {
			t.Fatalf("%s built a plan that breaks %v", method, verdict.Violations)
		}
		best.Offer(plan)
	}
	options := heuristics.ILSOptions{Restarts: restarts, Seed: seed}
	solver, err := backend.New("auto")
	if err != nil {
		t.Fatal(err)
	}
	switch method {
	case "ils-rvnd":
		err = heuristics.ILS(ctx, p, best, options)
	case "ils-rvnd-sp":
		err = ilssp.Run(ctx, p, ilssp.Config{ILS: options, Solver: solver, MaxTime: ilssp.PaperMaxTime, MaxRootGap: ilssp.PaperMaxRootGap}, best)
	case "savings":
		var plan problem.Plan
		if plan, err = heuristics.InitialPlan(ctx, p); err == nil {
			offer(plan)
		}
	case "sweep":
		var plans iter.Seq[problem.Plan]
		if plans, err = heuristics.Sweep(ctx, p); err == nil {
			for plan := range plans {
				offer(plan)
			}
		}
	}
	if err != nil && !errors.Is(err, heuristics.ErrNoPlan) {
		t.Fatal(err)
	}
	return best
}

func tinyCases(t *testing.T) []instances.Case {
	t.Helper()
	cases := instances.SingleTrip(t)
	for seed := range 45 {
		in := instances.Random(rand.New(rand.NewPCG(uint64(seed), 0)), seed%9)
		in.Name = "random-" + strconv.Itoa(seed)
		_, optimum := oracle.Optimum(in)
		cases = append(cases, instances.Case{Instance: in, Optimum: optimum})
	}
	return cases
}

func TestTinyCases(t *testing.T) {
	cases, missed := tinyCases(t), 0
	for _, c := range cases {
		p := instances.LayOut(t, c.Instance)
		for _, method := range constructions {
			if _, found := solve(t.Context(), t, method, p, 0).Plan(); found == math.IsInf(c.Optimum, 1) {
				t.Errorf("%s on %s: found %v, but the optimum is %v", method, c.Instance.Name, found, c.Optimum)
			}
		}
		if _, found := solve(t.Context(), t, "ils-rvnd", p, 4).Plan(); found == math.IsInf(c.Optimum, 1) {
			t.Errorf("ils-rvnd on %s: found %v, but the optimum is %v", c.Instance.Name, found, c.Optimum)
		}
		if cost := solve(t.Context(), t, "ils-rvnd-sp", p, 0).Cost(); cost > c.Optimum*(1+1e-9) {
			missed++
			t.Logf("ils-rvnd-sp on %s: cost %v, optimum %v", c.Instance.Name, cost, c.Optimum)
		}
	}
	// A search through feasible plans alone can be walled in by rules that the paper does not have.
	if missed > len(cases)/40 {
		t.Errorf("ils-rvnd-sp missed %d optima of %d", missed, len(cases))
	}
}

// The paper's claim is that the best of 50 runs is optimal.
func TestPublishedOptima(t *testing.T) {
	for name, optimum := range map[string]float64{"golden-01": 602, "c20_3fsmf": 961.03, "c20_4fsmd": 387.18, "c20_5fsmfd": 1322.26} {
		p := instances.LayOut(t, instances.Public(t, "golden-small/"+name+".json"))
		cost := math.Inf(1)
		for seed := uint64(1); seed <= 50 && cost > optimum+0.01; seed++ {
			cost = min(cost, solveFrom(t.Context(), t, "ils-rvnd-sp", p, 0, seed).Cost())
		}
		if math.Abs(cost-optimum) > 0.01 {
			t.Errorf("%s: cost %v, want %v", name, cost, optimum)
		}
	}
}

// scattered has a limited fleet of two types that the demand fills to about loadRatio.
func scattered(customers, perRoute int, loadRatio float64) *vrp.Instance {
	random := rand.New(rand.NewPCG(5, 5))
	in := &vrp.Instance{Depot: vrp.Point{X: 500, Y: 500}}
	total := 0.0
	for i := range customers {
		demand := float64(1 + random.IntN(39))
		total += demand
		in.Customers = append(in.Customers, vrp.Customer{
			ID: strconv.Itoa(i), Point: vrp.Point{X: 1000 * random.Float64(), Y: 1000 * random.Float64()}, Demand: demand,
		})
	}
	each := max(1, customers/perRoute/2)
	small := math.Ceil(total / loadRatio / float64(3*each))
	in.VehicleTypes = []vrp.VehicleType{
		{Name: "small", Capacity: small, FixedCost: 300, MaxCount: &each},
		{Name: "large", Capacity: 2 * small, FixedCost: 500, CostPerDistance: new(1.4), MaxCount: &each},
	}
	return in
}

func TestNearlyFullFleetGetsTheSamePlanTwice(t *testing.T) {
	p := instances.LayOut(t, scattered(36, 5, 0.99))
	for _, method := range methods {
		first, found := solve(t.Context(), t, method, p, 2).Plan()
		second, _ := solve(t.Context(), t, method, p, 2).Plan()
		if !found || !reflect.DeepEqual(first, second) {
			t.Errorf("%s: found %v, first %v, then %v", method, found, first, second)
		}
	}
}

// A method that ignored its context would run for hours here, so the grace can be generous.
func TestLargeProblemsEndWithTheirContext(t *testing.T) {
	const limit, grace = 300 * time.Millisecond, 3 * time.Second
	for _, perRoute := range []int{10, 5000} {
		p := instances.LayOut(t, scattered(10_000, perRoute, 0.97))
		for _, method := range methods {
			ctx, cancel := context.WithTimeout(t.Context(), limit)
			start := time.Now()
			solve(ctx, t, method, p, 0)
			cancel()
			if took := time.Since(start); took > limit+grace {
				t.Errorf("%s with %d customers a route took %v", method, perRoute, took)
			}
		}
	}
}
