package oracle_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

func same(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-9*min(a, b) }

// checkedOptimum also has the checker confirm the plan and its cost.
func checkedOptimum(t *testing.T, in *vrp.Instance) float64 {
	t.Helper()
	plan, cost := oracle.Optimum(in)
	verdict := in.Check(plan)
	if verdict.Feasible() == math.IsInf(cost, 1) || verdict.Feasible() && !same(verdict.Cost, cost) {
		t.Errorf("%s: cost %v, but the checker says %+v", in.Name, cost, verdict)
	}
	return cost
}

func TestKnownOptima(t *testing.T) {
	cases := slices.Concat(instances.SingleTrip(t), instances.MultiTrip(t), instances.Clocks(t), instances.AllRules(t))
	if len(cases) != 710 {
		t.Errorf("%d cases, want 710", len(cases))
	}
	for _, c := range cases {
		if cost := checkedOptimum(t, c.Instance); !same(cost, c.Optimum) {
			t.Errorf("%s: cost %v, want %v", c.Instance.Name, cost, c.Optimum)
		}
	}
}

func TestRandomInstancesAreMostlyFeasible(t *testing.T) {
	const runs = 1000
	rng, feasible := rand.New(rand.NewPCG(1, 2)), 0
	for run := range runs {
		if !math.IsInf(checkedOptimum(t, instances.Random(rng, 2+run%8)), 1) {
			feasible++
		}
	}
	t.Logf("%d of %d are feasible", feasible, runs)
	if feasible < 0.8*runs || feasible > 0.9*runs {
		t.Error("want about 85%")
	}
}

// The checker, the oracle and Problem.Fits each work out a day's times in a way of their own.
func TestTheCheckerAndFitsAgreeWithTheOracleOnClocks(t *testing.T) {
	holdToOracle(t, instances.RandomClocks)
}

// So they do with what is on board, and with the cost of a day's time.
func TestTheCheckerAndFitsAgreeWithTheOracleOnAllRules(t *testing.T) {
	holdToOracle(t, instances.RandomAllRules)
}

func holdToOracle(t *testing.T, draw func(*rand.Rand, int) *vrp.Instance) {
	t.Helper()
	const runs = 1500
	rng, feasible := rand.New(rand.NewPCG(3, 4)), 0
	for run := range runs {
		in := draw(rng, 1+run%7)
		optimum, p := checkedOptimum(t, in), instances.LayOut(t, in)
		if !math.IsInf(optimum, 1) {
			feasible++
		}
		for range 30 {
			plan := randomPlan(rng, p)
			verdict := in.Check(plan.Export())
			fits := rules.SuitsFleet(p, plan) && !slices.ContainsFunc(plan, func(r problem.Route) bool { return !p.Fits(r) })
			if fits != verdict.Feasible() && !in.WholeFleetFirst || verdict.Feasible() && (!same(verdict.Cost, p.Cost(plan)) || verdict.Cost < optimum*(1-1e-9)) {
				t.Fatalf("run %d: %v fits: %t, at %v; the optimum is %v, and the checker says %+v", run, plan, fits, p.Cost(plan), optimum, verdict)
			}
		}
	}
	if feasible < 0.4*runs {
		t.Errorf("only %d of %d are feasible", feasible, runs)
	}
}

func randomPlan(rng *rand.Rand, p *problem.Problem) (plan problem.Plan) {
	for _, i := range rng.Perm(p.N) {
		if !math.IsInf(p.Penalty[i+1], 1) && rng.IntN(3) == 0 {
			continue
		}
		if len(plan) == 0 || rng.IntN(3) == 0 {
			plan = append(plan, problem.Route{Type: rng.IntN(len(p.Types))})
		} else if last := &plan[len(plan)-1]; p.MultiTrip && rng.IntN(3) == 0 {
			last.Stops = append(last.Stops, problem.Reload)
		}
		plan[len(plan)-1].Stops = append(plan[len(plan)-1].Stops, i+1)
	}
	return plan
}

func TestNoCustomers(t *testing.T) {
	in := &vrp.Instance{VehicleTypes: []vrp.VehicleType{{Name: "van", FixedCost: 5}}}
	if cost := checkedOptimum(t, in); cost != 0 {
		t.Errorf("cost %v, want 0", cost)
	}
	in.VehicleTypes[0].MinCount = 1
	if cost := checkedOptimum(t, in); !math.IsInf(cost, 1) {
		t.Errorf("cost %v with a vehicle that must be used, want +Inf", cost)
	}
}
