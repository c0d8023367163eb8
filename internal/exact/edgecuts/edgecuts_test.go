package edgecuts

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/internal/exact/edgelp"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// drive adds a share of a closed walk to a solution.
func drive(p *problem.Problem, x *edgelp.Solution, vehicleType int, share float64, walk ...int) {
	for s, from := range walk {
		x.Add(edgelp.NewEdge(p, vehicleType, from, walk[(s+1)%len(walk)]), share)
	}
}

// anyPlan returns the edges of a random plan whose routes fit their types, or nil.
func anyPlan(p *problem.Problem, rng *rand.Rand) *edgelp.Solution {
	x, route := edgelp.NewSolution(p.N), problem.Route{Type: rng.IntN(len(p.Types))}
	for _, i := range rng.Perm(p.N) {
		longer := problem.Route{Type: route.Type, Stops: append(route.Stops, i+1)}
		if len(route.Stops) > 0 && (!p.Fits(longer) || rng.IntN(8) == 0) {
			drive(p, x, route.Type, 1, append(route.Stops, 0)...)
			longer = problem.Route{Type: rng.IntN(len(p.Types)), Stops: []int{i + 1}}
		}
		if route = longer; !p.Fits(route) {
			return nil
		}
	}
	drive(p, x, route.Type, 1, append(route.Stops, 0)...)
	return x
}

// anyPoint is the mean of two random sets of cycles, which need not pass the depot or fit a vehicle.
func anyPoint(p *problem.Problem, rng *rand.Rand) *edgelp.Solution {
	x := edgelp.NewSolution(p.N)
	for range 2 {
		for cycle := range slices.Chunk(rng.Perm(p.N+1), 3+rng.IntN(p.N)) {
			if len(cycle) > 1 {
				drive(p, x, rng.IntN(len(p.Types)), 0.5, cycle...)
			}
		}
	}
	return x
}

func TestNoCutExcludesAPlan(t *testing.T) {
	checked := map[string]int{}
	for seed := range instances.Seeds(300) {
		rng := rand.New(rand.NewPCG(seed, 4))
		p := instances.LayOut(t, instances.Random(rng, 5+rng.IntN(4)))
		var rows []*edgelp.Row
		for range 5 {
			x := anyPoint(p, rng)
			rows = slices.Concat(rows, Connectivity(p, x, 10), Multistars(p, x, edgelp.Resources(t.Context(), p), 10), Combs(t.Context(), p, x, rng, 2, 10))
			if route := (problem.Route{Type: rng.IntN(len(p.Types)), Stops: []int{1, 2, 3}[:1+rng.IntN(3)]}); edgelp.IsTooLong(p, route) {
				rows = append(rows, edgelp.NewInfeasibleRoute(p, route))
			}
		}
		for range 100 {
			plan := anyPlan(p, rng)
			for r := 0; plan != nil && r < len(rows); r++ {
				if checked[rows[r].Stated.Kind]++; plan.Violation(rows[r]) > 1e-12 {
					t.Fatalf("seed %d: the plan %v breaks %+v", seed, plan.Edges, rows[r].Stated)
				}
			}
		}
	}
	for _, kind := range []string{"comb", "connect", "multistar", "route"} {
		if checked[kind] < 100 {
			t.Errorf("rows of the kind %q met only %d plans", kind, checked[kind])
		}
	}
}

// Two triangles of half edges, joined by three paths of whole ones, violate no subtour cut.
func TestFindsTheBlossomOfAPrism(t *testing.T) {
	in := instances.Town(1, 8)
	in.VehicleTypes = []vrp.VehicleType{{Name: "van", Capacity: 1e6}}
	p := instances.LayOut(t, in)
	x := edgelp.NewSolution(p.N)
	drive(p, x, 0, 0.5, 1, 2, 3)
	drive(p, x, 0, 0.5, 4, 5, 6)
	for _, ends := range [][2]int{{1, 0}, {0, 4}, {2, 7}, {7, 5}, {3, 8}, {8, 6}} {
		drive(p, x, 0, 0.5, ends[:]...)
	}
	if rows := Combs(t.Context(), p, x, rand.New(rand.NewPCG(1, 1)), 1, 1); len(rows) != 1 || math.Abs(x.Violation(rows[0])-0.5) > 1e-9 {
		t.Errorf("got %d combs, want one that is violated by half an entry", len(rows))
	}
}
