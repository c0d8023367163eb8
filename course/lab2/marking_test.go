package lab2

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/course/internal/marking"
	"github.com/fleetbound/fleetbound/heuristics"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/backend"
	"github.com/fleetbound/fleetbound/problem"
)

var (
	solvers     = []string{"lpsolve", "cbc"}
	examplePool = []problem.Route{
		{Stops: []int{1}}, {Stops: []int{2}}, {Stops: []int{3}},
		{Stops: []int{1, 2}}, {Stops: []int{1, 3}}, {Stops: []int{2, 3}}, {Type: marking.Truck, Stops: []int{1, 2, 3}},
	}
)

// randomPool returns a route for each customer alone, and others drawn from all routes.
func randomPool(p *problem.Problem, seed uint64, others int) (pool []problem.Route) {
	for i := 1; i <= p.N; i++ {
		pool = append(pool, problem.Route{Stops: []int{i}})
	}
	all, random := marking.Routes(p), rand.New(rand.NewPCG(seed, 2))
	for _, j := range random.Perm(len(all))[:others] {
		pool = append(pool, all[j])
	}
	return pool
}

// TestModel uses no solver. A choice of routes must keep the model's rows if and only if it is a plan.
func TestModel(t *testing.T) {
	p := marking.Problem(t, marking.Example())
	marking.Written(t, Model(p, examplePool) != nil, "Model in partition.go must have a binary for each route, and a row for each customer and each type.")
	checkModel(t, p, examplePool)
	for _, count := range []struct{ least, most int }{{0, 1}, {3, 3}} {
		in := marking.Example()
		in.Name += fmt.Sprintf(" with %d to %d vans", count.least, count.most)
		in.VehicleTypes[marking.Van].MinCount, in.VehicleTypes[marking.Van].MaxCount = count.least, &count.most
		checkModel(t, marking.Problem(t, in), examplePool)
	}
	for seed := range uint64(6) {
		in := marking.Limited(seed, 5)
		in.VehicleTypes[0].MinCount = 3 * int(seed%2)
		p := marking.Problem(t, in)
		checkModel(t, p, randomPool(p, seed, 4))
	}
	marking.Passed(t, "Model")
}

func checkModel(t *testing.T, p *problem.Problem, pool []problem.Route) {
	t.Helper()
	m := Model(p, pool)
	if len(m.Columns) != len(pool) {
		t.Fatalf("%s: the model has %d columns for %d routes.", p.Instance.Name, len(m.Columns), len(pool))
	}
	for j, c := range m.Columns {
		switch {
		case !marking.Equal(c.Cost, p.RouteCost(pool[j])):
			t.Fatalf("%s: column %d costs %.2f, but its route %.2f with the fixed cost.", p.Instance.Name, j, c.Cost, p.RouteCost(pool[j]))
		case !c.Integer || c.Lower != 0 || c.Upper < 1:
			t.Fatalf("%s: column %d must be an integer from 0 to 1, or the solver may take half a route.", p.Instance.Name, j)
		case slices.ContainsFunc(c.Entries.Index, func(row int32) bool { return row < 0 || int(row) >= len(m.Rows) }):
			t.Fatalf("%s: column %d is in the rows %v, but the rows are 0 to %d.", p.Instance.Name, j, c.Entries.Index, len(m.Rows)-1)
		}
	}
	for choice := range 1 << len(pool) {
		var plan problem.Plan
		sums := make([]float64, len(m.Rows))
		for j, c := range m.Columns {
			if choice>>j&1 == 1 {
				plan = append(plan, pool[j])
				for e, row := range c.Entries.Index {
					sums[row] += c.Entries.Value[e]
				}
			}
		}
		broken := -1
		for row, sum := range sums {
			if sum < m.Rows[row].Lower || sum > m.Rows[row].Upper {
				broken = row
			}
		}
		switch _, err := p.Import(plan.Export()); {
		case err != nil && broken < 0:
			t.Fatalf("%s: your rows allow %+v, which is no plan: %v", p.Instance.Name, plan, err)
		case err == nil && broken >= 0:
			t.Fatalf("%s: your row %d forbids the feasible plan %+v.", p.Instance.Name, broken, plan)
		}
	}
}

// inexact gives the values a small error, as any solver may.
type inexact struct{ mip.Solver }

func (s inexact) Solve(ctx context.Context, m *mip.Model, o mip.Options) (mip.Solution, error) {
	solution, err := s.Solver.Solve(ctx, m, o)
	for j, value := range solution.Values {
		solution.Values[j] = math.Abs(value - 1e-9)
	}
	return solution, err
}

// failing is a solver that gives up.
type failing struct{ err error }

func (s failing) Solve(context.Context, *mip.Model, mip.Options) (mip.Solution, error) {
	return mip.Solution{}, s.err
}

func TestSolve(t *testing.T) {
	example := marking.Problem(t, marking.Example())
	for _, name := range solvers {
		solver, err := backend.New(name)
		marking.Must(t, err)
		plan, err := Solve(t.Context(), example, examplePool, solver)
		marking.Written(t, plan != nil || err != nil, "Solve in partition.go must solve the model and return the routes chosen.")
		if _, err := Solve(t.Context(), example, examplePool[3:6], solver); !errors.Is(err, ErrNoPlan) {
			t.Fatalf("%s: the three pairs alone make no plan, but the error is %v. Return ErrNoPlan where Values is nil.", name, err)
		}
		fmt.Printf("%s: %s costs %.2f\n", name, example.Instance.Name, checkSolve(t, example, examplePool, solver))
		for seed := range uint64(6) {
			p := marking.Problem(t, marking.Limited(seed, 8))
			checkSolve(t, p, randomPool(p, seed, 60), solver)
		}
		p := marking.Problem(t, marking.Random(1, 16))
		pool, best := sweepPool(t, p)
		fmt.Printf("%s: the best sweep plan costs %.2f, and the best plan in the sweeps' pool %.2f\n", name, best, checkSolve(t, p, pool, solver))
	}
	gaveUp := errors.New("the solver gave up")
	if _, err := Solve(t.Context(), example, examplePool, failing{gaveUp}); !errors.Is(err, gaveUp) {
		t.Fatalf("With a solver that gives up, the error is %v. Pass the solver's error on.", err)
	}
	marking.Passed(t, "Solve")
}

func checkSolve(t *testing.T, p *problem.Problem, pool []problem.Route, solver mip.Solver) float64 {
	t.Helper()
	plan, err := Solve(t.Context(), p, pool, inexact{solver})
	if err != nil {
		t.Fatalf("%s: the pool has a plan, but Solve fails: %v", p.Instance.Name, err)
	}
	if len(plan) == 0 || len(plan) == len(pool) {
		t.Fatalf("%s: you took %d of %d routes. A solver's 1 may be 0.999999999, and its 0 may be 0.000000001.", p.Instance.Name, len(plan), len(pool))
	}
	marking.Feasible(t, p, plan)
	if want := marking.Optimum(p, pool); !marking.Equal(p.Cost(plan), want) {
		t.Fatalf("%s: your plan costs %.2f, but the pool's best costs %.2f.", p.Instance.Name, p.Cost(plan), want)
	}
	return p.Cost(plan)
}

// sweepPool returns the routes of all plans of the sweep heuristic, and the cost of the best of those plans.
func sweepPool(t *testing.T, p *problem.Problem) (routes []problem.Route, best float64) {
	t.Helper()
	plans, err := heuristics.SplitEach(t.Context(), p, heuristics.Orders(t.Context(), p, heuristics.FromSweep), heuristics.Optimal)
	marking.Must(t, err)
	pool, best := heuristics.NewPool(p, 0), math.Inf(1)
	for plan := range plans {
		pool.Add(plan)
		best = min(best, p.Cost(plan))
	}
	return pool.Routes(), best
}
