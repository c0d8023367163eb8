package heuristics

import (
	"context"
	"errors"
	"iter"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fleetbound/fleetbound/heuristics/internal/ils"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// callAll calls each function with zero options, checks every plan, and returns the errors by function.
func callAll(ctx context.Context, t *testing.T, p *problem.Problem) map[string]error {
	errs := map[string]error{}
	check := func(name string, plan problem.Plan, err error) {
		if errs[name] = err; err == nil && !p.Instance.Check(plan.Export()).Feasible() {
			t.Errorf("%s returned %v, which breaks %v", name, plan, p.Instance.Check(plan.Export()).Violations)
		}
	}
	checkEach := func(name string) func(iter.Seq[problem.Plan], error) {
		return func(plans iter.Seq[problem.Plan], err error) {
			if errs[name] = err; err == nil {
				for plan := range plans {
					check(name, plan, nil)
				}
			}
		}
	}
	checkEach("Savings")(Savings(ctx, p, SavingsOptions{}))
	checkEach("Sweep")(Sweep(ctx, p))
	checkEach("GiantTour")(GiantTour(ctx, p, GiantTourOptions{}))
	for _, from := range []OrderSource{FromSavings, FromSweep, FromAngles} {
		for order := range Orders(ctx, p, from) {
			if !isOrder(p, order) {
				t.Errorf("source %d gave the order %v", from, order)
			}
			for _, rule := range []SplitRule{Optimal, Ochi, Karagul} {
				plan, err := Split(ctx, p, order, rule)
				check("Split", plan, err)
			}
			break
		}
	}
	start, err := InitialPlan(ctx, p)
	check("InitialPlan", start, err)
	if !errors.Is(err, ErrNoPlan) {
		plan, err := TwoOpt(ctx, p, start)
		check("TwoOpt", plan, err)
		plan, err = OrOpt(ctx, p, start)
		check("OrOpt", plan, err)
	}
	errs["ILS"] = ILS(ctx, p, problem.NewIncumbent(p, nil), ILSOptions{Restarts: 1})
	errs["MER"] = MER(ctx, p, problem.NewIncumbent(p, nil), MEROptions{})
	errs["Rand-MER"] = MER(ctx, p, problem.NewIncumbent(p, nil), MEROptions{Randomised: true, Starts: 3})
	search, err := NewRuinRecreate(p, problem.NewIncumbent(p, nil), NewPool(p, 1), 0)
	if errs["RuinRecreate"] = err; err == nil {
		search.Run(ctx, 50)
		search.Anneal(ctx, 50)
		search.Improve(ctx, problem.Plan{{Type: -7, Stops: []int{-1, 0, 0, 1, 1, 99}}, {Type: 99, Stops: []int{2}}, {}}, 50)
	}
	return errs
}

// The table of methods never passes a problem with no customers or no plan, but a program may.
func TestAnyProblemGivesFeasiblePlansOrErrNoPlan(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for seed := range 120 {
		in := instances.Random(rand.New(rand.NewPCG(uint64(seed), 0)), seed%8)
		switch {
		case seed%5 == 0:
			for k := range in.VehicleTypes {
				in.VehicleTypes[k].MinCount, in.VehicleTypes[k].MaxCount = 0, new(0)
			}
		case seed%7 == 0 && len(in.Customers) > 0:
			in.Customers[0].Demand = 1e5
		}
		for _, ctx := range []context.Context{t.Context(), ended} {
			for name, err := range callAll(ctx, t, instances.LayOut(t, in)) {
				if err != nil && !errors.Is(err, ErrNoPlan) {
					t.Errorf("seed %d: %s: %v", seed, name, err)
				}
			}
		}
	}
}

func TestARuleThatIsNotHandledIsRefusedByName(t *testing.T) {
	in := instances.Town(1, 8)
	in.VehicleTypes[0].MaxTrips = 2
	for name, err := range callAll(t.Context(), t, instances.LayOut(t, in)) {
		refused := errors.Is(err, errors.ErrUnsupported) && strings.Contains(err.Error(), string(vrp.RuleMaxTrips))
		if handles := slices.Contains([]string{"MER", "Rand-MER", "RuinRecreate"}, name); handles && err != nil || !handles && !refused {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestOnlyRuinRecreateTakesTimeWindows(t *testing.T) {
	in := instances.Town(1, 8)
	in.Customers[0].Earliest = 10
	for name, err := range callAll(t.Context(), t, instances.LayOut(t, in)) {
		if handles := name == "RuinRecreate"; handles && err != nil || !handles && !errors.Is(err, errors.ErrUnsupported) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestBadArgumentsAreErrors(t *testing.T) {
	ctx, p := t.Context(), instances.LayOut(t, instances.Town(1, 3))
	best := problem.NewIncumbent(p, nil)
	for _, order := range [][]int{nil, {1, 2}, {1, 2, 2}, {0, 1, 2}, {1, 2, 4}, {-1, 2, 3}, {1, 2, 3, 1}} {
		if _, err := Split(ctx, p, order, Optimal); err == nil || errors.Is(err, ErrNoPlan) {
			t.Errorf("the order %v: got %v", order, err)
		}
	}
	pool := NewPool(p, 0)
	for _, route := range []problem.Route{{Type: -1, Stops: []int{1, 2, 3}}, {Type: 9, Stops: []int{1, 2, 3}}, {Stops: []int{1, 2, 4}}, {Stops: []int{0, 1, 2, 3}}, {Stops: []int{1, 2, 3, 3}}, {}} {
		plan := problem.Plan{route}
		if _, err := OrOpt(ctx, p, plan); err == nil || ILS(ctx, p, best, ILSOptions{Start: plan}) == nil {
			t.Errorf("the plan %v was accepted", plan)
		}
		if pool.Add(plan); len(pool.Routes()) > 0 {
			t.Fatalf("the route %v was pooled", route)
		}
	}
	second := func(_ any, err error) error { return err }
	for at, err := range []error{
		second(Savings(ctx, p, SavingsOptions{Formula: ROS + 1})), second(Savings(ctx, p, SavingsOptions{Gammas: []float64{math.NaN()}})),
		second(Split(ctx, p, []int{1, 2, 3}, -1)), second(NewRuinRecreate(p, nil, nil, 0)), MER(ctx, p, nil, MEROptions{}),
		MER(ctx, p, best, MEROptions{Bias: 2}), ILS(ctx, p, best, ILSOptions{Swaps: math.Inf(1)}),
	} {
		if err == nil {
			t.Errorf("call %d was accepted", at)
		}
	}
}

func TestILSOptionsReachTheSearch(t *testing.T) {
	for options, want := range map[*ILSOptions]ils.Parameters{
		{}: ils.Paper(),
		{Restarts: 3, Patience: None, StartPatience: 5, MaxGamma: None, Swaps: 0.7, Shifts: 0.8, Trials: 9}: {
			Restarts: 3, StartPatience: 5, Swaps: 0.7, Shifts: 0.8, Trials: 9,
		},
	} {
		if got, err := options.config(nil); err != nil || !reflect.DeepEqual(got.Parameters, want) {
			t.Errorf("got %+v, %v; want %+v", got.Parameters, err, want)
		}
	}
}

func TestAnEndlessRunEndsWithItsContextOrItsLimit(t *testing.T) {
	for _, customers := range []int{0, 20, 150, 250} {
		p := instances.LayOut(t, instances.Town(1, customers))
		search, err := NewRuinRecreate(p, problem.NewIncumbent(p, nil), nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		if search.WarmingUp() != (customers > 200) {
			t.Errorf("%d customers: WarmingUp is %v", customers, search.WarmingUp())
		}
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		search.Run(ctx, math.MaxInt)
		cancel()
		search.LimitSteps(300)
		if taken := search.Run(t.Context(), math.MaxInt); taken != min(300, 300*customers) {
			t.Errorf("%d customers: took %d steps of 300", customers, taken)
		}
	}
}
