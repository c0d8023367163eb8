package formulations_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/formulations"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/backend"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

func setUp(tb testing.TB, in *vrp.Instance) (*problem.Problem, *problem.Incumbent, mip.Solver) {
	tb.Helper()
	p, err := problem.New(in)
	if err != nil {
		tb.Fatal(err)
	}
	solver, err := backend.New("auto")
	if err != nil {
		tb.Fatal(err)
	}
	return p, problem.NewIncumbent(p, nil), solver
}

// allRoutes has the shortest order of each set of customers with each type, feasible or not.
func allRoutes(p *problem.Problem) (routes []problem.Route) {
	paths := make([][][]int, 1<<p.N) // by set, the shortest that ends at each of its customers
	paths[0] = [][]int{nil}
	shorter := func(a, b []int) int {
		return int(math.Copysign(1, p.Length(problem.Route{Stops: a})-p.Length(problem.Route{Stops: b})))
	}
	for set := 1; set < len(paths); set++ {
		for i := range p.N {
			if set>>i&1 == 0 {
				continue
			}
			var candidates [][]int
			for _, path := range paths[set&^(1<<i)] {
				candidates = append(candidates, append(slices.Clone(path), i+1))
			}
			paths[set] = append(paths[set], slices.MinFunc(candidates, shorter))
		}
		for k := range p.Types {
			routes = append(routes, problem.Route{Type: k, Stops: slices.MinFunc(paths[set], shorter)})
		}
	}
	return routes
}

func TestAllRoutesGiveTheOptimum(t *testing.T) {
	for _, c := range instances.SingleTrip(t) {
		if len(c.Instance.Customers) > 8 {
			continue
		}
		p, best, solver := setUp(t, c.Instance)
		routes := allRoutes(p)
		// A plan from the short routes alone gives the second solve a cutoff to shrink by.
		short := slices.DeleteFunc(slices.Clone(routes), func(r problem.Route) bool { return len(r.Stops) > 2 })
		for _, given := range [][]problem.Route{short, routes} {
			if finished, err := formulations.Recombine(t.Context(), p, given, best, formulations.RecombineOptions{Solver: solver}); err != nil || !finished {
				t.Fatalf("%s: finished %v, error %v", c.Instance.Name, finished, err)
			}
		}
		if best.Cost() > c.Optimum*(1+1e-6) {
			t.Errorf("%s: cost %v, want %v", c.Instance.Name, best.Cost(), c.Optimum)
		}
	}
}

// allDays adds to allRoutes the shortest day for each set of customers, type and number of trips.
func allDays(p *problem.Problem) []problem.Route {
	trips := allRoutes(p)
	days := slices.Clone(trips)
	at := func(set, kind int) int { return (set-1)*len(p.Types) + kind }
	for shorter, count := trips, 2; count <= p.N; count++ {
		longer := make([]problem.Route, len(trips))
		for set := 1; set < 1<<p.N; set++ {
			for k := range p.Types {
				best := &longer[at(set, k)]
				for last := (set - 1) & set; last > 0; last = (last - 1) & set {
					before := shorter[at(set^last, k)].Stops
					day := problem.Route{Type: k, Stops: problem.AppendTrip(slices.Clone(before), trips[at(last, k)].Stops)}
					if before != nil && p.Fits(day) && (best.Stops == nil || p.Length(day) < p.Length(*best)) {
						*best = day
					}
				}
			}
		}
		shorter, days = longer, append(days, longer...)
	}
	return days
}

func TestAllDaysGiveTheOptimum(t *testing.T) {
	for seed := range uint64(100) {
		in := instances.RandomMultiTrip(rand.New(rand.NewPCG(seed, 4)), 6)
		p, best, solver := setUp(t, in)
		if finished, err := formulations.Recombine(t.Context(), p, allDays(p), best, formulations.RecombineOptions{Solver: solver}); err != nil || !finished {
			t.Fatalf("%s: finished %v, error %v", in.Name, finished, err)
		}
		if _, optimum := oracle.Optimum(in); best.Cost() > optimum*(1+1e-6) {
			t.Errorf("%s: cost %v, want %v", in.Name, best.Cost(), optimum)
		}
	}
}

// threeAtOnePlace costs 2 + 10 for a single customer and 2 + 12 for a pair, times unit.
func threeAtOnePlace(unit float64) *vrp.Instance {
	at := vrp.Point{X: unit}
	return &vrp.Instance{
		Customers: []vrp.Customer{{ID: "a", Point: at, Demand: 1}, {ID: "b", Point: at, Demand: 1}, {ID: "c", Point: at, Demand: 1}},
		VehicleTypes: []vrp.VehicleType{
			{Name: "single", Capacity: 1, FixedCost: 10 * unit}, {Name: "double", Capacity: 2, FixedCost: 12 * unit},
		},
	}
}

func TestFixedFleetAtAnyScale(t *testing.T) {
	for _, unit := range []float64{1e-6, 1, 1e9} {
		for _, c := range []struct {
			fleet []int
			want  float64
		}{{nil, 26}, {[]int{3, 0}, 36}, {[]int{0, 2}, 28}, {[]int{0, 1}, math.Inf(1)}} {
			p, best, solver := setUp(t, threeAtOnePlace(unit))
			routes := append(allRoutes(p), problem.Route{Type: 1, Stops: []int{1, 1}}) // a repeated visit is ignored
			reported := math.Inf(1)
			_, err := formulations.Recombine(t.Context(), p, routes, best, formulations.RecombineOptions{
				Solver: solver, Fleet: c.fleet, Incumbent: func(plan problem.Plan) { reported = p.Cost(plan) },
			})
			if err != nil || math.Round(best.Cost()/unit) != c.want || math.Round(reported/unit) != c.want {
				t.Errorf("unit %v, fleet %v: cost %v, reported %v, error %v; want %v units", unit, c.fleet, best.Cost(), reported, err, c.want)
			}
		}
	}
}

func TestWideRootGapStopsTheSolve(t *testing.T) {
	p, best, solver := setUp(t, threeAtOnePlace(1))
	best.Offer(problem.Plan{{Stops: []int{1}}, {Stops: []int{2}}, {Stops: []int{3}}})
	routes := allRoutes(p)
	finished, err := formulations.Recombine(t.Context(), p, routes, best, formulations.RecombineOptions{Solver: solver, MaxRootGap: 0.02})
	if err != nil || finished {
		t.Errorf("finished %v, error %v, though the root is 28%% below the best plan", finished, err)
	}
}

// BenchmarkRecombine solves the master over all routes of ten customers.
func BenchmarkRecombine(b *testing.B) {
	p, _, solver := setUp(b, instances.Random(rand.New(rand.NewPCG(3, 0)), 10))
	routes := allRoutes(p)
	for b.Loop() {
		if _, err := formulations.Recombine(b.Context(), p, routes, problem.NewIncumbent(p, nil), formulations.RecombineOptions{Solver: solver}); err != nil {
			b.Fatal(err)
		}
	}
}
