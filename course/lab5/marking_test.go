package lab5

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/course/internal/marking"
	"github.com/fleetbound/fleetbound/colgen"
	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
)

// solved is a problem with all its routes, and the optimum that brute force finds.
type solved struct {
	p       *problem.Problem
	routes  []problem.Route
	optimum float64
}

// problems returns the page's example, and then random ones.
func problems(t *testing.T) (all []solved) {
	t.Helper()
	add := func(p *problem.Problem) {
		routes := marking.Routes(p)
		all = append(all, solved{p, routes, marking.Optimum(p, routes)})
	}
	add(marking.Problem(t, marking.Example()))
	// Here every plan has N routes, so the worst case comes true and the bound has no slack to hide a fault.
	apart := marking.Example()
	apart.Name += " with demands of 2"
	for i := range apart.Customers {
		apart.Customers[i].Demand = 2
	}
	add(marking.Problem(t, apart))
	for seed := range uint64(6) {
		add(marking.Problem(t, marking.Random(seed, 7)))
		add(marking.Problem(t, marking.Limited(seed, 7)))
	}
	return all
}

func (s solved) least(d pricing.Duals) []float64 {
	least := slices.Repeat([]float64{math.Inf(1)}, len(s.p.Types))
	for _, r := range s.routes {
		least[r.Type] = min(least[r.Type], d.ReducedCost(s.p, r))
	}
	return least
}

// reference is the page's bound as the library computes it. A student's may be stronger.
func (s solved) reference(it Iteration) float64 {
	if bound, ok := pricing.LagrangianBound(s.p, it.Duals, pricing.Result{Least: it.Least}); ok {
		return bound
	}
	return math.Inf(-1)
}

// run returns the iterations of a column generation that adds one route at a time.
func (s solved) run(t *testing.T) (run []Iteration) {
	t.Helper()
	singles := slices.DeleteFunc(slices.Clone(s.routes), func(r problem.Route) bool { return r.Type > 0 || len(r.Stops) > 1 })
	master, err := colgen.NewMaster(s.p, singles, colgen.MasterOptions{})
	marking.Must(t, err)
	defer master.Close()
	for {
		d, err := master.Solve(t.Context())
		marking.Must(t, err)
		run = append(run, Iteration{master.Objective(), d, s.least(d)})
		if r, least := marking.Cheapest(s.p, d, s.routes); least > -marking.Tolerance || master.Add(r) == 0 {
			return run
		}
	}
}

// exampleRun returns the iterations on the page.
func exampleRun(s solved) (run []Iteration) {
	for _, pi := range [][]float64{{0, 18, 20, 22}, {0, 18, 20, 5}, {0, 18, 4, 21}, {0, 11, 11, 14}} {
		d := pricing.Duals{Customer: pi, Vehicle: []float64{0, 0}}
		run = append(run, Iteration{pi[1] + pi[2] + pi[3], d, s.least(d)})
	}
	return run
}

func TestBound(t *testing.T) {
	all := problems(t)
	page := exampleRun(all[0])
	marking.Written(t, !math.IsNaN(Bound(all[0].p, page[0].Duals, page[0].Least)), "Bound in bound.go must return the dual objective, less the most that a plan's routes can gain on it.")
	for _, it := range page {
		all[0].checkBound(t, it.Duals)
	}
	random := rand.New(rand.NewPCG(5, 5))
	for _, s := range all {
		for _, it := range s.run(t) {
			s.checkBound(t, it.Duals)
			// The bound holds for any duals, so also for those that no master would give.
			raised := pricing.Duals{Customer: slices.Clone(it.Duals.Customer), Vehicle: it.Duals.Vehicle}
			for i := 1; i <= s.p.N; i++ {
				raised.Customer[i] += 10
			}
			s.checkBound(t, raised)
			for _, scale := range []float64{0.5, 1, 1.5} {
				d := pricing.Duals{Customer: slices.Clone(it.Duals.Customer)}
				for i := range d.Customer {
					d.Customer[i] *= scale
				}
				for range s.p.Types {
					d.Vehicle = append(d.Vehicle, 80*random.Float64()-40)
				}
				s.checkBound(t, d)
			}
		}
	}
	marking.Passed(t, "Bound")
}

func (s solved) checkBound(t *testing.T, d pricing.Duals) {
	t.Helper()
	least := s.least(d)
	got, want := Bound(s.p, d, slices.Clone(least)), s.reference(Iteration{Duals: d, Least: least})
	given := fmt.Sprintf("π is %.2f, μ is %.2f, and least is %.2f.", d.Customer[1:], d.Vehicle, least)
	switch {
	case got > s.optimum+marking.Tolerance && marking.Equal(got, s.reference(Iteration{Duals: d, Least: make([]float64, len(least))})):
		t.Fatalf("%s: a false bound: %.2f, but a plan costs %.2f. The master's objective is no bound while a route has a negative reduced cost.\n%s",
			s.p.Instance.Name, got, s.optimum, given)
	case got > s.optimum+marking.Tolerance:
		t.Fatalf("%s: a false bound: %.2f, but a plan costs %.2f. Take the worst case for the number of routes, in the terms of both μ and least.\n%s",
			s.p.Instance.Name, got, s.optimum, given)
	case math.IsNaN(got) || got < want-marking.Tolerance:
		t.Fatalf("%s: %.2f is too weak, since the page's formula gives %.2f. Use both limits on the number of routes, and count μ.\n%s",
			s.p.Instance.Name, got, want, given)
	}
}

func TestBestBound(t *testing.T) {
	all := problems(t)
	page := exampleRun(all[0])
	marking.Written(t, !math.IsNaN(BestBound(all[0].p, page)), "BestBound in bound.go must return the best bound of the iterations that prove one.")
	for _, s := range all {
		run := s.run(t)
		s.checkRun(t, run)
		for i := 0; i < len(run); i += 2 {
			run[i].Least = nil
		}
		s.checkRun(t, run)
	}
	for i, it := range page {
		fmt.Printf("iteration %d: objective %.2f, bound %.2f, best bound %.2f\n",
			i+1, it.Objective, Bound(all[0].p, it.Duals, it.Least), BestBound(all[0].p, page[:i+1]))
	}
	marking.Passed(t, "BestBound")
}

// checkRun stops the run after each of its iterations.
func (s solved) checkRun(t *testing.T, run []Iteration) {
	t.Helper()
	want := math.Inf(-1)
	for n := range len(run) + 1 {
		if n > 0 {
			want = max(want, s.reference(run[n-1]))
		}
		switch got := BestBound(s.p, run[:n]); {
		case got > s.optimum+marking.Tolerance:
			t.Fatalf("%s: a false bound after %d iterations: %.2f, but a plan costs %.2f. The master's objective is no bound, and an iteration without Least proves nothing.",
				s.p.Instance.Name, n, got, s.optimum)
		case math.IsNaN(got) || got < want-marking.Tolerance:
			t.Fatalf("%s: after %d iterations you give %.2f, but one of them proves %.2f. The last bound need not be the best.", s.p.Instance.Name, n, got, want)
		}
	}
}
