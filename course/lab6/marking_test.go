package lab6

import (
	"fmt"
	"math"
	"testing"

	"example.com/course/internal/marking"
	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/problem"
)

// target is the most that the heuristic's plans may be above the optima, on average.
const target = 0.015

var (
	proved     = &fleetbound.Result{Status: fleetbound.Optimal, Cost: new(43.0), LowerBound: new(43.0)}
	unfinished = &fleetbound.Result{Status: fleetbound.Feasible, Cost: new(44.0), LowerBound: new(36.0)}
)

func TestExcess(t *testing.T) {
	atLeast, atMost := Excess(45, proved)
	marking.Written(t, !math.IsNaN(atLeast) || !math.IsNaN(atMost), "Excess in judge.go must say how far above the optimum a cost is, at least and at most.")
	for _, c := range []struct {
		cost            float64
		reference       *fleetbound.Result
		atLeast, atMost float64
		hint            string
	}{
		{45, proved, 2.0 / 43, 2.0 / 43, "The optimum is 43. Divide by that, and return a fraction, not a percentage."},
		{43, proved, 0, 0, "The optimum is 43."},
		{45, unfinished, 1.0 / 44, 9.0 / 36, "The reference's plan costs 44 and its bound is 36, so the optimum is anywhere between."},
		{43, unfinished, 0, 7.0 / 36, "The reference's plan costs 44 and its bound is 36. No plan is below the optimum."},
		{45, &fleetbound.Result{Status: fleetbound.Feasible, Cost: new(44.0), LowerBound: new(-5.0)}, 1.0 / 44, math.Inf(1), "A bound of −5 limits no ratio."},
		{45, &fleetbound.Result{Status: fleetbound.Feasible, Cost: new(44.0)}, 1.0 / 44, math.Inf(1), "The reference has a plan of 44 and no bound."},
		{45, &fleetbound.Result{Status: fleetbound.Unknown, LowerBound: new(36.0)}, 0, 9.0 / 36, "The reference has a bound of 36 and no plan."},
	} {
		if atLeast, atMost := Excess(c.cost, c.reference); !marking.Equal(atLeast, c.atLeast) || !marking.Equal(atMost, c.atMost) {
			t.Fatalf("For the cost %g you give %.4f to %.4f, and should give %.4f to %.4f. %s", c.cost, atLeast, atMost, c.atLeast, c.atMost, c.hint)
		}
	}
	marking.Passed(t, "Excess")
}

func TestJudge(t *testing.T) {
	p := marking.Problem(t, marking.Example())
	var (
		best       = problem.Plan{{Stops: []int{1}}, {Stops: []int{2, 3}}}
		second     = problem.Plan{{Stops: []int{1, 2}}, {Stops: []int{3}}}
		truck      = problem.Plan{{Type: marking.Truck, Stops: []int{1, 2, 3}}}
		overloaded = problem.Plan{{Stops: []int{1, 2, 3}}}
		partial    = problem.Plan{{Stops: []int{2, 3}}}
	)
	marking.Written(t, Judge([]Trial{{p, truck, proved}}) != Report{}, "Judge in judge.go must check each plan, and average the excess of the feasible ones.")
	for _, c := range []struct {
		trials []Trial
		want   Report
		hint   string
	}{
		{[]Trial{{p, best, proved}, {p, truck, proved}}, Report{2, 1, 1.0 / 43, 1.0 / 43}, "The plans cost 43 and 45, and the optimum is 43."},
		{[]Trial{{p, second, unfinished}}, Report{1, 0, 0, 8.0 / 36}, "To match the best known plan is not to be proved optimal."},
		{
			[]Trial{{p, truck, proved}, {p, overloaded, proved}, {p, partial, proved}}, Report{1, 0, 2.0 / 43, 2.0 / 43},
			"One plan overloads a van and one misses a customer. Leave them out of the sums, and of the count that you divide by.",
		},
		{[]Trial{{p, nil, proved}}, Report{}, "There is no feasible plan to average over."},
	} {
		got := Judge(c.trials)
		if got.Feasible != c.want.Feasible || got.Optimal != c.want.Optimal || !marking.Equal(got.AtLeast, c.want.AtLeast) || !marking.Equal(got.AtMost, c.want.AtMost) {
			t.Fatalf("You report %+v, and should report %+v. %s", got, c.want, c.hint)
		}
	}
	marking.Passed(t, "Judge")
}

func TestHeuristic(t *testing.T) {
	const instances, customers = 10, 15
	var trials []Trial
	mean := 0.0
	for seed := range uint64(instances) {
		p := marking.Problem(t, marking.Random(seed, customers))
		plan, err := Heuristic(t.Context(), p)
		marking.Written(t, plan != nil || err != nil, "Heuristic in judge.go must return a good feasible plan.")
		if err != nil {
			t.Fatalf("%s: Heuristic fails: %v", p.Instance.Name, err)
		}
		marking.Feasible(t, p, plan)
		reference, err := fleetbound.Solve(t.Context(), p.Instance, fleetbound.Options{Threads: 1})
		marking.Must(t, err)
		if reference.Status != fleetbound.Optimal {
			t.Fatalf("the marking itself failed: %s was not solved in time", p.Instance.Name)
		}
		excess := max(0, p.Cost(plan) / *reference.Cost - 1)
		fmt.Printf("%s: yours %.2f, optimum %.2f, excess %.2f%%\n", p.Instance.Name, p.Cost(plan), *reference.Cost, 100*excess)
		trials, mean = append(trials, Trial{p, plan, reference}), mean+excess/instances
	}
	r := Judge(trials)
	fmt.Printf("Your Judge says: %d feasible, %d optimal, mean excess %.2f%% to %.2f%%\n", r.Feasible, r.Optimal, 100*r.AtLeast, 100*r.AtMost)
	if r.Feasible != instances || !marking.Equal(r.AtLeast, mean) || !marking.Equal(r.AtMost, mean) {
		t.Fatalf("All %d plans are feasible, and the mean of their excesses is %.2f%%. Your Judge disagrees.", instances, 100*mean)
	}
	if mean > target {
		t.Fatalf("The mean excess is %.2f%%, and the target is %g%%. Try several starts, and improve each by local search.", 100*mean, 100*target)
	}
	marking.Passed(t, "Heuristic")
}
