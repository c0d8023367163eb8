package formulations_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/colgen"
	"github.com/fleetbound/fleetbound/formulations"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/cbc"
	"github.com/fleetbound/fleetbound/mip/lpsolve"
	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/pricing/pricingtest"
	"github.com/fleetbound/fleetbound/problem"
)

func TestPricerFindsTheCheapestOfAllRoutes(t *testing.T) {
	for seed := range uint64(80) {
		rng := rand.New(rand.NewPCG(seed, 8))
		p := instances.LayOut(t, instances.Random(rng, 2+rng.IntN(5)))
		all, err := formulations.AllRoutes(t.Context(), p)
		if err != nil || len(all) == 0 {
			continue
		}
		sample := all[rng.IntN(len(all))]
		unit := (1e-9 + p.RouteCost(sample)) / 100
		d := pricing.Duals{Customer: make([]float64, p.N+1), Vehicle: make([]float64, len(p.Types))}
		d.Vehicle[sample.Type] = 20 * rng.NormFloat64() * unit
		for j := 1; j <= p.N; j++ {
			d.Customer[j] = (90*rng.Float64() - 10) * unit
		}
		cheapest := func(routes []problem.Route) (least float64) {
			for _, route := range routes {
				if route.Type == sample.Type && p.Fits(route) {
					least = min(least, d.ReducedCost(p, route)/unit)
				}
			}
			return least
		}
		for _, solver := range []mip.Solver{cbc.Solver{}, lpsolve.Solver{}} {
			pricer, err := formulations.NewPricer(p, solver)
			if err != nil {
				t.Fatal(err)
			}
			found, err := pricer.Price(t.Context(), d)
			if want := cheapest(all); err != nil || cheapest(found.Routes) > want+1e-4 || found.Least != nil {
				t.Errorf("seed %d, %T: found %v and Least %v, %v; want %v and no Least", seed, solver, cheapest(found.Routes), found.Least, err, want)
			}
		}
	}
}

// unreliable passes on a solver's solutions, and then its own verdict.
type unreliable func(model *mip.Model, solve func() (mip.Solution, error)) (mip.Solution, error)

func (u unreliable) Solve(ctx context.Context, model *mip.Model, options mip.Options) (mip.Solution, error) {
	return u(model, func() (mip.Solution, error) { return cbc.Solver{}.Solve(ctx, model, options) })
}

func TestNoVerdictRaisesTheBound(t *testing.T) {
	for name, solver := range map[string]unreliable{
		"gives up": func(_ *mip.Model, solve func() (mip.Solution, error)) (mip.Solution, error) {
			solution, _ := solve()
			return solution, errors.New("gave up")
		},
		"is stopped": func(_ *mip.Model, solve func() (mip.Solution, error)) (mip.Solution, error) {
			solution, err := solve()
			solution.Status = mip.Stopped
			return solution, err
		},
		"ends": func(_ *mip.Model, solve func() (mip.Solution, error)) (mip.Solution, error) { return solve() },
	} {
		p := instances.LayOut(t, instances.Town(1, 5))
		model, err := formulations.Compact(p, formulations.ModelOptions{})
		if err != nil {
			t.Fatal(err)
		}
		best, relaxed := problem.NewIncumbent(p, nil), 0.0
		bound, err := model.Solve(t.Context(), solver, best, formulations.Options{Relaxed: func(b float64) { relaxed = b }})
		if (err != nil) != (name == "gives up") || bound != relaxed || bound <= 0 || bound > 0.99*best.Cost() || math.IsInf(best.Cost(), 1) {
			t.Errorf("a solver that %s: cost %v, bound %v, error %v; want a plan and the bound %v", name, best.Cost(), bound, err, relaxed)
		}
	}
}

func TestPricerPassesTheKit(t *testing.T) {
	pricingtest.Check(t, func(p *problem.Problem) (pricing.Pricer, error) { return formulations.NewPricer(p, lpsolve.Solver{}) })
}

// With a cutoff below the optimum the model may have no solution, and its duals may give any bound.
func TestCutoffLeavesOutArcsAndLimitsTheBound(t *testing.T) {
	p := square()
	for cutoff, arcs := range map[float64]int{0: 12, 31: 8, 5: 0} {
		model := must(formulations.Compact(p, formulations.ModelOptions{Cutoff: cutoff}))
		before := fmt.Sprint(model.Model)
		bound, err := model.Solve(t.Context(), cbc.Solver{}, problem.NewIncumbent(p, nil), formulations.Options{})
		if err != nil || len(model.Columns) != arcs+p.N || cutoff > 0 && bound > cutoff || fmt.Sprint(model.Model) != before {
			t.Errorf("cutoff %v: %d columns, the bound %v, %v; want %d arcs and an unchanged model", cutoff, len(model.Columns), bound, err, arcs)
		}
	}
}

func TestSeveralTripsAreRefusedByName(t *testing.T) {
	in := instances.Town(1, 5)
	in.VehicleTypes[0].MaxTrips = 2
	p, failure := instances.LayOut(t, in), func(_ any, err error) error { return err }
	for at, err := range []error{
		failure(formulations.Compact(p, formulations.ModelOptions{})), failure(formulations.Flow(p, formulations.ModelOptions{})),
		failure(formulations.NewPricer(p, cbc.Solver{})), failure(formulations.GoldenPathBound(t.Context(), p)),
		failure(formulations.GoldenTreeBound(t.Context(), p)), failure(formulations.GoldenEstimate(t.Context(), p, 0)),
		failure(colgen.NewMaster(p, nil, colgen.MasterOptions{})),
	} {
		if err == nil || !strings.Contains(err.Error(), "max_trips") {
			t.Errorf("call %d: got %v, want a refusal of max_trips", at, err)
		}
	}
}
