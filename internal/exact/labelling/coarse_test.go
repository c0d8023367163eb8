package labelling

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// withAllResources has windows, paid waiting, pallets and pickups, all of which bind.
func withAllResources(tb testing.TB, rng *rand.Rand, day float64) *problem.Problem {
	tb.Helper()
	in := withWindows(tb, rng, 8, 70, day).Instance
	in.VehicleTypes[0].CostPerDuration, in.VehicleTypes[0].Capacities = 0.5, &vrp.Amounts{"pallets": 11}
	for i := range in.Customers {
		c := &in.Customers[i]
		c.Pickup, c.Demands = float64(rng.IntN(30)), vrp.Amounts{"pallets": float64(1 + rng.IntN(4))}
	}
	return instances.LayOut(tb, in)
}

// listNGRoutes needs a problem in which every prefix of a route fits.
func (tr *trial) listNGRoutes(n *NGGraph, stops []int) {
	for i := 1; i <= tr.problem.N; i++ {
		route := problem.Route{Stops: append(slices.Clip(stops), i)}
		if n.ng.allow(route.Stops) && tr.problem.Fits(route) {
			tr.routes = append(tr.routes, master.NewColumn(tr.problem, route))
			tr.listNGRoutes(n, route.Stops)
		}
	}
}

func TestCoarseRunsLoseNoRoute(t *testing.T) {
	timed := 0
	const trials = 60
	for seed := range uint64(trials) {
		tr := &trial{T: t, rng: rand.New(rand.NewPCG(seed, 6))}
		tr.problem = withAllResources(t, tr.rng, []float64{75, 110, 400}[seed%3])
		n := tr.graph(int(seed / 3 % 4))
		if coarse, _ := n.graphs[0].coarse(); coarse == nil {
			t.Fatalf("seed %d: there is no coarse run", seed)
		} else if coarse.timed {
			timed++
		}
		tr.listNGRoutes(n, nil)
		for _, cuts := range []int{0, 0, 4} {
			tr.duals = randomDuals(tr.rng, tr.problem, cuts)
			if got, want := n.Price(t.Context(), tr.duals, exact).Least, least(tr.duals, tr.routes); math.Abs(got-want) > 1e-8 {
				t.Errorf("seed %d: the least reduced cost is %v; enumeration gives %v", seed, got, want)
			}
			bound, cutoff, within := tr.within(n)
			reduced, _ := n.FixByReducedCost(t.Context(), bound, cutoff, exact.Budget, true)
			if at := slices.IndexFunc(within, func(c *master.Column) bool { return !reduced.Has(c) }); at >= 0 {
				t.Errorf("seed %d: the route %v is within the gap, and was fixed", seed, within[at].Stops)
			}
		}
	}
	if timed < trials/6 || timed > 5*trials/6 {
		t.Errorf("the time is the main resource in %d of %d trials", timed, trials)
	}
}
