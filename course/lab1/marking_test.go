package lab1

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/course/internal/marking"
	"github.com/fleetbound/fleetbound/heuristics"
	"github.com/fleetbound/fleetbound/problem"
)

// cost is that of the stops on the best type for them, or +Inf.
func cost(p *problem.Problem, stops []int) float64 {
	best := math.Inf(1)
	for k := range p.Types {
		if r := (problem.Route{Type: k, Stops: stops}); p.Fits(r) {
			best = min(best, p.RouteCost(r))
		}
	}
	return best
}

func gain(p *problem.Problem, a, b []int) float64 {
	return cost(p, a) + cost(p, b) - cost(p, slices.Concat(a, b))
}

func TestSaving(t *testing.T) {
	p := marking.Problem(t, marking.Example())
	marking.Written(t, !math.IsNaN(Saving(p, []int{2}, []int{3})), "Saving in savings.go must return the distance and fixed cost that a join saves.")
	check := func(a, b []int, want float64) {
		switch got := Saving(p, slices.Clone(a), slices.Clone(b)); {
		case marking.Equal(got, want):
		case math.IsInf(want, -1):
			t.Fatalf("%s: Saving(%v, %v) is %.2f, but no type can carry both. Return math.Inf(-1).", p.Instance.Name, a, b, got)
		default:
			t.Fatalf("%s: Saving(%v, %v) is %.2f, but the join saves %.2f. It links a's last stop to b's first, and three fixed costs count.",
				p.Instance.Name, a, b, got, want)
		}
	}
	check([]int{1}, []int{2}, 16)
	check([]int{1}, []int{3}, 15)
	check([]int{2}, []int{3}, 17)
	check([]int{1}, []int{2, 3}, -2)
	check([]int{2, 3}, []int{1}, -3)
	for seed := range uint64(200) {
		p = marking.Problem(t, marking.Random(seed, 8))
		random := rand.New(rand.NewPCG(seed, 1))
		stops := random.Perm(p.N)
		for i := range stops {
			stops[i]++
		}
		a, b := stops[:1+random.IntN(3)], stops[5+random.IntN(3):]
		check(a, b, gain(p, a, b))
	}
	marking.Passed(t, "Saving")
}

func TestSavings(t *testing.T) {
	p := marking.Problem(t, marking.Example())
	marking.Written(t, Savings(p) != nil, "Savings in savings.go must join routes, the greatest saving first, and return the plan.")
	fmt.Printf("%s: your plan costs %.2f\n", p.Instance.Name, checkPlan(t, p))
	var yours, plain float64
	for seed := range uint64(20) {
		p := marking.Problem(t, marking.Random(seed, 25))
		got := checkPlan(t, p)
		if want := library(t, p, heuristics.CS); !marking.Equal(got, want) {
			t.Fatalf("%s: your plan costs %.2f, and the method's %.2f. At each step make the best of all joins, with either route either way round.",
				p.Instance.Name, got, want)
		}
		yours, plain = yours+got, plain+library(t, p, heuristics.CW)
	}
	fmt.Printf("20 instances of 25 customers: your mean cost is %.2f, and Clarke and Wright's %.2f\n", yours/20, plain/20)
	marking.Passed(t, "Savings")
}

// checkPlan returns the cost of the student's plan, in which no join may be left that pays.
func checkPlan(t *testing.T, p *problem.Problem) float64 {
	t.Helper()
	plan := Savings(p)
	marking.Feasible(t, p, plan)
	for x, r := range plan {
		if !marking.Equal(p.RouteCost(r), cost(p, r.Stops)) {
			t.Fatalf("%s: a cheaper type can drive %+v. Give each route the type that Vehicle returns.", p.Instance.Name, r)
		}
		for _, other := range plan[:x] {
			a, b := slices.Clone(r.Stops), slices.Clone(other.Stops)
			for _, turned := range [][]int{a, b, a, b} {
				slices.Reverse(turned)
				if gain(p, a, b) > marking.Tolerance {
					t.Fatalf("%s: joining %v to %v would still save %.2f. Did you try each route either way round?", p.Instance.Name, a, b, gain(p, a, b))
				}
			}
		}
	}
	return p.Cost(plan)
}

func library(t *testing.T, p *problem.Problem, formula heuristics.SavingsFormula) float64 {
	t.Helper()
	plans, err := heuristics.Savings(t.Context(), p, heuristics.SavingsOptions{Formula: formula})
	marking.Must(t, err)
	return p.Cost(slices.Collect(plans)[0])
}
