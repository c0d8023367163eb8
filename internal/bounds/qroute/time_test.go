package qroute

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
)

// eachRoute visits every route of a type that is within its load and its day.
func eachRoute(p *problem.Problem, route problem.Route, visit func(problem.Route)) {
	if len(route.Stops) > 0 && p.Fits(route) {
		visit(route)
	}
	for i := 1; i <= p.N; i++ {
		if !slices.Contains(route.Stops, i) {
			eachRoute(p, problem.Route{Type: route.Type, Stops: append(route.Stops, i)}, visit)
		}
	}
}

func TestTimesAdmitEveryRouteAndPriceNoneBelowZero(t *testing.T) {
	timed, mixed := 0, 0
	for seed := range instances.Seeds(200) {
		rng := rand.New(rand.NewPCG(seed, 5))
		p := instances.LayOut(t, instances.RandomTimed(rng, 6))
		a := New(t.Context(), p, nil, ample)
		for steps := 1 + rng.IntN(20); steps > 0 && a.Step(t.Context()); {
			steps--
		}
		times, duals := a.pricer.times, a.Best()
		if times == nil || duals == nil {
			continue
		}
		if timed++; slices.Max(a.pricer.loads.limit) > 0 {
			mixed++
		}
		for k := range p.Types {
			eachRoute(p, problem.Route{Type: k}, func(route problem.Route) {
				weight, limit, earned := 0, math.MaxInt, duals.Vehicle[k]
				for _, i := range route.Stops {
					weight, limit, earned = weight+times.customer[i], min(limit, times.limitThrough(k, i)), earned+duals.Customer[i]
				}
				if p.Types[k].Max > 0 && (earned > p.RouteCost(route) || times.timed(k) && weight > limit) {
					t.Fatalf("seed %d: %v weighs %d of %d, costs %v and earns %v", seed, route, weight, limit, p.RouteCost(route), earned)
				}
			})
		}
	}
	if timed < 100 || mixed < 20 {
		t.Errorf("only %d instances had times, and %d loads too", timed, mixed)
	}
}

// Each van has time for five stops after its 200 of driving, and room for all 40.
func TestTheBoundCountsTheDaysThatServicesNeed(t *testing.T) {
	in := instances.Town(1, 40)
	for i := range in.Customers {
		in.Customers[i].X, in.Customers[i].Y, in.Customers[i].ServiceTime = in.Depot.X+100, in.Depot.Y, 10
	}
	in.VehicleTypes = in.VehicleTypes[:1]
	in.VehicleTypes[0].Capacity, in.VehicleTypes[0].MaxDuration = 1000, new(250.0)
	const optimum = 8 * (30 + 200)
	if bound := climb(t, instances.LayOut(t, in), 5); bound > optimum || bound < 0.999*optimum {
		t.Errorf("the bound is %v, and the optimum %v", bound, optimum)
	}
}
