package lab3

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"example.com/course/internal/marking"
	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
)

func TestColumn(t *testing.T) {
	p := marking.Problem(t, marking.Example())
	c := Column(p, problem.Route{Stops: []int{1}})
	marking.Written(t, c.Cost != 0 || c.Entries.Index != nil, "Column in generate.go must give a route's cost, bounds and coefficients.")
	for _, r := range marking.Routes(p) {
		c := Column(p, r)
		got, want := map[int]float64{}, map[int]float64{}
		for e, row := range c.Entries.Index {
			got[int(row)] += c.Entries.Value[e]
		}
		for _, stop := range r.Stops {
			want[stop-1] = 1
		}
		switch {
		case !marking.Equal(c.Cost, p.RouteCost(r)):
			t.Fatalf("The column of %+v costs %g, but the route %g with the fixed cost.", r, c.Cost, p.RouteCost(r))
		case fmt.Sprint(got) != fmt.Sprint(want):
			t.Fatalf("The column of %+v has the coefficients %v by row, and needs %v.", r, got, want)
		case c.Lower != 0 || !math.IsInf(c.Upper, 1):
			t.Fatalf("The column's bounds are %g and %g, and must be 0 and math.Inf(1). An upper bound has a dual of its own, which pricing does not see.", c.Lower, c.Upper)
		}
	}
	marking.Passed(t, "Column")
}

// bruteForce is an exact pricer that watches the student's loop. It returns the best route of each type.
type bruteForce struct {
	t      *testing.T
	p      *problem.Problem
	routes []problem.Route
	given  []problem.Route
	calls  int
}

func (b *bruteForce) Price(_ context.Context, d pricing.Duals) (result pricing.Result, err error) {
	b.calls++
	name := b.p.Instance.Name
	if err := d.Check(b.p); err != nil || d.PhaseOne {
		b.t.Fatalf("%s: the pricer got %+v. Customer needs 0 for the depot and then the rows' duals, and Vehicle a 0 for each type.", name, d)
	}
	if r, least := marking.Cheapest(b.p, d, b.given); least < -marking.Tolerance {
		b.t.Fatalf("%s: at call %d the route %+v, which should be in the master, has the reduced cost %.2f. Add every route, solve again, and pass the new duals.",
			name, b.calls, r, least)
	}
	if b.calls > len(b.routes) {
		b.t.Fatalf("%s: the loop does not end. Stop when the pricer returns no route.", name)
	}
	for k := range b.p.Types {
		ofType := slices.DeleteFunc(slices.Clone(b.routes), func(r problem.Route) bool { return r.Type != k })
		if r, least := marking.Cheapest(b.p, d, ofType); least < -marking.Tolerance/10 {
			result.Routes = append(result.Routes, r)
		}
	}
	b.given = append(b.given, result.Routes...)
	return result, nil
}

type failing struct{ err error }

func (f failing) Price(context.Context, pricing.Duals) (pricing.Result, error) {
	return pricing.Result{}, f.err
}

func TestGenerate(t *testing.T) {
	example := marking.Problem(t, marking.Example())
	problems := []*problem.Problem{example}
	for seed := range uint64(8) {
		problems = append(problems, marking.Problem(t, marking.Random(seed, 8)))
	}
	for _, p := range problems {
		pricer := &bruteForce{t: t, p: p, routes: marking.Routes(p), given: Singles(p)}
		s, err := Generate(t.Context(), p, pricer)
		marking.Written(t, err != nil || s.Routes != nil || pricer.calls > 0, "Generate in generate.go must solve the master and add the pricer's routes, until there are none.")
		if err != nil {
			t.Fatalf("%s: Generate fails: %v", p.Instance.Name, err)
		}
		value := checkOptimal(t, p, s, pricer.routes)
		fmt.Printf("%s: the LP's value is %.2f, and the best plan costs %.2f\n", p.Instance.Name, value, marking.Optimum(p, pricer.routes))
	}
	gaveUp := errors.New("the pricer gave up")
	if _, err := Generate(t.Context(), example, failing{gaveUp}); !errors.Is(err, gaveUp) {
		t.Fatalf("With a pricer that gives up, the error is %v. Pass the pricer's error on: it has not shown that no route is left.", err)
	}
	marking.Passed(t, "Generate")
}

// checkOptimal returns the solution's value. By LP duality it is optimal if X and the duals are both
// feasible and have the same value, so no solver is needed to mark it.
func checkOptimal(t *testing.T, p *problem.Problem, s Solution, all []problem.Route) (value float64) {
	t.Helper()
	name := p.Instance.Name
	if len(s.X) != len(s.Routes) || len(s.Duals) != p.N+1 || s.Duals[0] != 0 {
		t.Fatalf("%s: there are %d values for %d routes, and %d duals for %d places. The depot's dual comes first, and is 0.", name, len(s.X), len(s.Routes), len(s.Duals), p.N+1)
	}
	visits := make([]float64, p.N+1)
	for j, r := range s.Routes {
		marking.Route(t, p, r)
		if s.X[j] < -marking.Tolerance {
			t.Fatalf("%s: the route %+v has the negative value %g.", name, r, s.X[j])
		}
		value += s.X[j] * p.RouteCost(r)
		for _, stop := range r.Stops {
			visits[stop] += s.X[j]
		}
	}
	sum := 0.0
	for i := 1; i <= p.N; i++ {
		if !marking.Equal(visits[i], 1) {
			t.Fatalf("%s: customer %d is visited %.2f times. Each row is an equation, and Routes must be in the order of the columns.", name, i, visits[i])
		}
		sum += s.Duals[i]
	}
	if r, least := marking.Cheapest(p, pricing.Duals{Customer: s.Duals, Vehicle: make([]float64, len(p.Types))}, all); least < -marking.Tolerance {
		t.Fatalf("%s: you stopped too soon: %+v still has the reduced cost %.2f. The objective may stall before the end, so stop only when the pricer has no route.", name, r, least)
	}
	if !marking.Equal(value, sum) {
		t.Fatalf("%s: X costs %.2f, but the duals add up to %.2f. Both must come from the last solve.", name, value, sum)
	}
	return value
}
