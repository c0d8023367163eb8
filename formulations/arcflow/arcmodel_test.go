package arcflow

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fleetbound/fleetbound/formulations/allroutes"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/cbc"
	"github.com/fleetbound/fleetbound/mip/lpsolve"
	"github.com/fleetbound/fleetbound/problem"
)

func TestPricerFindsTheCheapestOfAllRoutes(t *testing.T) {
	for seed := range uint64(80) {
		rng := rand.New(rand.NewPCG(seed, 8))
		p := instances.LayOut(t, instances.Random(rng, 2+rng.IntN(5)))
		all, err := allroutes.List(t.Context(), p)
		if err != nil || len(all) == 0 {
			continue
		}
		sample := all[rng.IntN(len(all))]
		prices := Prices{Scale: 100 / (1e-9 + p.RouteCost(sample)), Customer: make([]float64, p.N+1), Vehicle: 20 * rng.NormFloat64()}
		for j := 1; j <= p.N; j++ {
			prices.Customer[j] = 90*rng.Float64() - 10
		}
		cheapest := func(routes []problem.Route) (least float64) {
			for _, route := range routes {
				cost := prices.Scale*p.RouteCost(route) - prices.Vehicle
				for _, stop := range route.Stops {
					cost -= prices.Customer[stop]
				}
				if route.Type == sample.Type && p.Fits(route) {
					least = min(least, cost)
				}
			}
			return least
		}
		for _, solver := range []mip.Solver{cbc.Solver{}, lpsolve.Solver{}} {
			routes, err := NewPricer(p, sample.Type).Cheapest(t.Context(), Search{Solver: solver}, prices)
			if want := cheapest(all); err != nil || cheapest(routes) > want+1e-4 {
				t.Errorf("seed %d, %T: found %v, %v; want %v", seed, solver, cheapest(routes), err, want)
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
		best, bound, model := problem.NewIncumbent(p, nil), 0.0, Compact(p, Coarse)
		relaxed := model.relaxationBound(t.Context())
		finished, err := model.Solve(t.Context(), Search{Solver: solver}, best, func(b float64) { bound = max(bound, b) })
		if (err != nil) != (name == "gives up") || finished != (name == "ends") || bound != relaxed || math.IsInf(best.Cost(), 1) {
			t.Errorf("a solver that %s: cost %v, bound %v, error %v; want a plan and the bound %v", name, best.Cost(), bound, err, relaxed)
		}
	}
}
