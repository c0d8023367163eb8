package qroute

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

const ample = 1 << 30

// climb takes up to so many steps, branching where it can, and returns the best bound or 0.
func climb(t *testing.T, p *problem.Problem, steps int) float64 {
	a := New(t.Context(), p, nil, ample)
	for a != nil && steps > 0 && (a.Step(t.Context()) || a.Branch(t.Context())) {
		steps--
	}
	if a == nil || a.Best() == nil {
		return 0
	}
	return a.Bound()
}

func TestNoBoundIsAboveTheOptimum(t *testing.T) {
	shares, feasible := 0.0, 0.0
	for seed := range instances.Seeds(150) {
		rng := rand.New(rand.NewPCG(seed, 1))
		random := []func(*rand.Rand, int) *vrp.Instance{instances.Random, instances.RandomMultiTrip, instances.RandomTimed}[seed%3]
		in := random(rng, 1+rng.IntN(9))
		if seed%4 == 0 && len(in.Customers) < 8 {
			instances.AddLoads(rng, in)
		}
		_, optimum := oracle.Optimum(in)
		bound := climb(t, instances.LayOut(t, in), 150)
		if bound > optimum {
			t.Errorf("seed %d: the bound %v is above the optimum %v", seed, bound, optimum)
		}
		if optimum > 0 && !math.IsInf(optimum, 1) {
			shares, feasible = shares+bound/optimum, feasible+1
		}
	}
	if shares/feasible < 0.75 {
		t.Errorf("the bounds are %.2f of the optima", shares/feasible)
	}
}

// The tables are in single precision, which such numbers overflow.
func TestNoBoundIsAboveTheOptimumWithExtremeNumbers(t *testing.T) {
	useful := 0
	for seed := range instances.Seeds(400) {
		rng := rand.New(rand.NewPCG(seed, 2))
		in := instances.Extreme(rng, 1+rng.IntN(7))
		_, optimum := oracle.Optimum(in)
		if bound := climb(t, instances.LayOut(t, in), 60); bound > optimum {
			t.Errorf("seed %d: the bound %v is above the optimum %v", seed, bound, optimum)
		} else if bound > optimum/2 {
			useful++
		}
	}
	if useful < 50 {
		t.Errorf("only %d bounds were above half the optimum", useful)
	}
}

// leastRatios tries every q-route.
func leastRatios(p *problem.Problem, w *weights, customer, vehicle []float64) []float64 {
	ratios := slices.Repeat([]float64{math.Inf(1)}, p.N+1)
	var extend func(route problem.Route, weight int, earned float64)
	extend = func(route problem.Route, weight int, earned float64) {
		for _, stop := range route.Stops {
			ratios[stop] = min(ratios[stop], (p.RouteCost(route)-earned)/float64(weight))
		}
		for i := 1; i <= p.N; i++ {
			if p.Types[route.Type].Serves[i] && weight+w.customer[i] <= w.limit[route.Type] && !slices.Contains(route.Stops[max(0, len(route.Stops)-2):], i) {
				extend(problem.Route{Type: route.Type, Stops: append(route.Stops, i)}, weight+w.customer[i], earned+customer[i])
			}
		}
	}
	for k := range p.Types {
		extend(problem.Route{Type: k}, 0, vehicle[k])
	}
	return ratios
}

// shortRoutes has enough customers for several cells, and few enough on a route to try them all.
func shortRoutes(rng *rand.Rand) *vrp.Instance {
	customers, capacity := 5+rng.IntN(3), 17
	if rng.IntN(3) == 0 {
		customers, capacity = 17+rng.IntN(30), 11
	}
	in := instances.Random(rng, customers)
	for i := range in.Customers {
		in.Customers[i].Demand = float64(3 + rng.IntN(5))
	}
	for k := range in.VehicleTypes {
		in.VehicleTypes[k].Capacity, in.VehicleTypes[k].MaxCount = float64(capacity-rng.IntN(5)), nil
	}
	return in
}

func TestPricesAreThoseOfTheBestWalks(t *testing.T) {
	for seed := range instances.Seeds(120) {
		rng := rand.New(rand.NewPCG(seed, 2))
		p := instances.LayOut(t, shortRoutes(rng))
		unit, w := costUnit(p, nil), loadWeights(p, 1, nil)
		customer, vehicle := make([]float64, p.N+1), make([]float64, len(p.Types))
		for i := range p.N {
			customer[i+1] = unit * (rng.Float64() - 0.2)
		}
		for k := range vehicle {
			vehicle[k] = unit * (rng.Float64() - 0.5)
		}
		r := newPricer(t.Context(), p, nil, unit, int(seed%2)*ample) // with and without a cache
		r.loads = w
		duals := r.price(t.Context(), &Prices{Problem: p, Customer: customer, Vehicle: vehicle, Day: make([][ringCount][dayResources]float64, len(p.Types))})
		for i, ratio := range leastRatios(p, w, customer, vehicle)[1:] {
			i++
			want, weight, earned := customer[i]+float64(w.customer[i])*ratio, 0, vehicle[r.walks[i].Type]
			for _, stop := range r.walks[i].Stops {
				weight, earned = weight+w.customer[stop], earned+customer[stop]
			}
			tolerance := 1e-4 * (unit + math.Abs(want))
			if got := duals.Customer[i]; got > want || got < want-tolerance {
				t.Fatalf("seed %d: customer %d has the price %v, want just under %v", seed, i, got, want)
			}
			if got := (p.RouteCost(r.walks[i]) - earned) / float64(weight); math.Abs(got-ratio) > tolerance || !slices.Contains(r.walks[i].Stops, i) {
				t.Fatalf("seed %d: customer %d has the walk %v of ratio %v, want %v", seed, i, r.walks[i], got, ratio)
			}
		}
	}
}

func TestCoarseWeightsAdmitEveryRoute(t *testing.T) {
	for seed := range instances.Seeds(100) {
		rng := rand.New(rand.NewPCG(seed, 3))
		p := instances.LayOut(t, instances.Random(rng, 8))
		w := loadWeights(p, 1+rng.Int64N(1+p.TotalDemand/4), nil)
		for set := range 1 << p.N {
			load, weight := int64(0), 0
			for i := 1; i <= p.N; i++ {
				load, weight = load+int64(set>>(i-1)&1)*p.Demand[i], weight+set>>(i-1)&1*w.customer[i]
			}
			for k, v := range p.Types {
				if v.Max > 0 && !slices.Contains(v.Serves, false) && load <= v.Capacity && weight > w.limit[k] {
					t.Fatalf("seed %d: a load that fits weighs %d, and the limit is %d", seed, weight, w.limit[k])
				}
			}
		}
	}
}

func TestTheKernelMatchesItsPortableTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	number := func() float32 { return []float32{infinity, 1, 2, rng.Float32(), 4*rng.Float32() - 2}[rng.IntN(5)] }
	for range 300 {
		var fast target
		for lane := range lanes {
			fast.best[lane], fast.second[lane], fast.self[lane] = infinity, infinity, int32(lane)
		}
		slow := fast
		for range 3 {
			rows := make([]row, chunk*(1+rng.IntN(3)))
			sources := make([]source, len(rows))
			for at := range rows {
				for lane := range lanes {
					rows[at][lane] = max(0, number())
				}
				a, b := number(), number()
				sources[at] = source{min(a, b), max(a, b), rng.Int32N(2 * lanes), rng.Int32N(100)}
			}
			if got, want := relax(rows, sources, 0.7, &fast), relaxPortable(rows, sources, 0.7, &slow); got != want || fast != slow {
				t.Fatalf("got %v and %+v, want %v and %+v", got, fast, want, slow)
			}
		}
	}
}

func TestTheBoundComesCloseOnAPublicInstance(t *testing.T) {
	const bestKnown = 72263.64
	p := instances.LayOut(t, instances.Public(t, "x-hfvrp/X223-HVRP.vrp"))
	if bound := climb(t, p, 150); bound > bestKnown || bound < 0.988*bestKnown {
		t.Errorf("the bound is %v, and the best plan known costs %v", bound, bestKnown)
	}
}

func TestAnAscentEndsWithItsContextOrWithoutMemory(t *testing.T) {
	p := instances.LayOut(t, instances.Town(1, 50))
	if New(t.Context(), p, nil, 100) != nil {
		t.Error("the tables fit in 100 bytes")
	}
	ctx, cancel := context.WithCancel(t.Context())
	a := New(ctx, p, nil, ample)
	if cancel(); a.Step(ctx) || a.Best() != nil {
		t.Error("an unfinished pricing gave a bound")
	}
}

func TestAnAscentEndsWhereThereIsNoPlan(t *testing.T) {
	in := instances.Town(1, 30)
	in.VehicleTypes[0].MaxCount, in.VehicleTypes[1].MaxCount = new(1), new(1)
	a := New(t.Context(), instances.LayOut(t, in), nil, ample)
	for steps := 0; a.Step(t.Context()); steps++ {
		if steps > 2000 {
			t.Fatalf("it goes on, at %v", a.Best().Bound)
		}
	}
}
