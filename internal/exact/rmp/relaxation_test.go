package rmp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/internal/exact/cuts"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/clp"
	"github.com/fleetbound/fleetbound/problem"
)

// overAllRoutes solves the master's LP with every order of every set of customers as a column. It
// returns +Inf if that has no solution.
func overAllRoutes(t *testing.T, p *problem.Problem, rows []*master.Row, scale float64) float64 {
	t.Helper()
	model := &mip.Model{Rows: slices.Repeat([]mip.Row{{Lower: 1, Upper: 1}}, p.N)}
	for _, row := range rows {
		model.Rows = append(model.Rows, mip.Row{Lower: row.Lower, Upper: row.Upper})
	}
	var extend func(route problem.Route)
	extend = func(route problem.Route) {
		if len(route.Stops) > 0 && p.Fits(route) {
			column := mip.Column{Cost: scale * p.RouteCost(route), Upper: math.Inf(1)}
			for _, i := range route.Stops {
				column.Entries.Append(i-1, 1)
			}
			for r, row := range rows {
				column.Entries.Append(p.N+r, row.Weight[route.Type])
			}
			model.Columns = append(model.Columns, column)
		}
		for i := 1; i <= p.N; i++ {
			if !slices.Contains(route.Stops, i) {
				extend(problem.Route{Type: route.Type, Stops: append(slices.Clip(route.Stops), i)})
			}
		}
	}
	for k := range p.Types {
		extend(problem.Route{Type: k})
	}
	lp := clp.New(model)
	defer lp.Close()
	status, err := lp.Solve(t.Context(), mip.LPOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if status == mip.Infeasible {
		return math.Inf(1)
	}
	return lp.Objective() / scale
}

// With every customer in every ng-neighbourhood, the routes are elementary.
func TestTheRootBoundIsTheLPOverAllRoutes(t *testing.T) {
	feasible := 0
	for seed := range instances.Seeds(80) {
		rng := rand.New(rand.NewPCG(seed, 4))
		p := instances.LayOut(t, instances.Random(rng, 2+rng.IntN(5)))
		graph, err := labelling.NewNGGraph(t.Context(), p, parallel.New(0), p.N, 1<<30)
		if err != nil {
			t.Fatal(err)
		}
		reference := 1e-9
		for k := range p.Types {
			reference = max(reference, p.RouteCost(problem.Route{Type: k, Stops: []int{1, 2}}))
		}
		rows := cuts.FleetRows(p)
		r := &Relaxation{Master: NewMaster(p, clp.New, Snapshot{Rows: rows}, reference), Routes: graph, Budget: math.MaxInt64}
		if seed%2 == 0 {
			r.Smoother = NewSmoother(p, nil)
		}
		_, err = r.Converge(t.Context(), noCutoff)
		r.Close()
		want := overAllRoutes(t, p, rows, 1000/reference)
		if err != nil || r.Bound != want && !(math.Abs(r.Bound-want) <= 1e-7*reference) {
			t.Errorf("seed %d: the bound is %v, %v; the LP over all routes has %v", seed, r.Bound, err, want)
		}
		if !math.IsInf(want, 1) {
			feasible++
		}
	}
	if feasible < 40 {
		t.Errorf("only %d LPs had a solution", feasible)
	}
}

// At duals that are a twentieth too high, the Lagrangian bound charges the worst route once for each possible vehicle.
func TestADiscountRecoversTheBoundFromDualsThatAreTooHigh(t *testing.T) {
	r := converged(t, 1, 30, 0)
	optimum, duals := r.Bound, r.Duals().Discounted(1.05)
	r.Bound = 0
	found := r.callPricing(t.Context(), duals, labelling.Exact)
	lagrangian := r.Bound
	r.boundAtDiscount(t.Context(), duals, found.Columns, optimum)
	if lagrangian > 0.98*optimum || r.Bound < 0.995*optimum || r.Bound > optimum {
		t.Errorf("the bound goes from %v to %v, and the LP's value is %v", lagrangian, r.Bound, optimum)
	}
}

// A master that starts with no routes has extreme duals for many rounds.
func TestABoxAroundGoodDualsReachesTheSameBoundInFewerRounds(t *testing.T) {
	plain := converged(t, 1, 100, 0)
	plain.KeepDuals()
	p := plain.problem
	boxed := &Relaxation{
		Master: NewMaster(p, clp.New, Snapshot{Rows: cuts.FleetRows(p)}, 50*float64(p.N)), Routes: plain.Routes, Budget: math.MaxInt64, GoodDuals: plain.GoodDuals,
	}
	defer boxed.Close()
	outcome, err := boxed.Converge(t.Context(), func() float64 { return 1.1 * plain.Bound })
	if err != nil || outcome != Converged || boxed.Centre == nil {
		t.Fatalf("got %v and %v, with the centre %v", outcome, err, boxed.Centre)
	}
	if math.Abs(boxed.Bound-plain.Bound) > 1e-6*plain.Bound || boxed.Rounds >= plain.Rounds {
		t.Errorf("the bound is %v after %d rounds, and without a box %v after %d", boxed.Bound, boxed.Rounds, plain.Bound, plain.Rounds)
	}
}
