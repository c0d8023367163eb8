package golden_test

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/formulations/internal/golden"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

type bound func(context.Context, *problem.Problem) (float64, error)

func value(t *testing.T, b bound, p *problem.Problem) float64 {
	t.Helper()
	got, err := b(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return got
}

// inARow puts customers on the x axis, each given as its distance and its demand.
func inARow(customers [][2]float64, types ...vrp.VehicleType) *vrp.Instance {
	in := &vrp.Instance{VehicleTypes: types}
	for i, c := range customers {
		in.Customers = append(in.Customers, vrp.Customer{ID: strconv.Itoa(i + 1), Point: vrp.Point{X: c[0]}, Demand: c[1]})
	}
	return in
}

// The demands and capacities are those of the paper's Figure 4. The customer with demand 5 forces
// the largest vehicle: without it, three of capacity 4 would give the path 170.
func TestFigureFour(t *testing.T) {
	p := instances.LayOut(t, inARow([][2]float64{{40, 3}, {30, 1}, {20, 2}, {10, 5}},
		vrp.VehicleType{Name: "1", Capacity: 1, FixedCost: 1}, vrp.VehicleType{Name: "2", Capacity: 4, FixedCost: 10},
		vrp.VehicleType{Name: "3", Capacity: 6, FixedCost: 100}))
	if got, want := value(t, golden.Path, p), (100+80)+(10+20)+(1+20.0); math.Abs(got-want) > 1e-6 {
		t.Errorf("the path is %v, want %v", got, want)
	}
	if got, want := value(t, golden.Tree, p), 111+2*(10+20+30)+10.0; math.Abs(got-want) > 1e-6 {
		t.Errorf("the tree is %v, want %v", got, want)
	}
}

func TestPathOnThePapersProblems(t *testing.T) {
	for name, want := range map[string]float64{
		"golden-01": 554, "golden-02": 672, "c20_3fsmf": 791.91, "c20_4fsmf": 6265.26, "c20_5fsmf": 876.23, "c20_6fsmf": 6385.47,
	} {
		p := instances.LayOut(t, instances.Public(t, "golden-small/"+name+".json"))
		if got, rule := value(t, golden.Path, p), rules.GoldenPathObstacle(p); math.Abs(got-want) > 0.005 || rule != "" {
			t.Errorf("%s: got %v %s, want %v", name, got, rule, want)
		}
	}
}

// One vehicle carries both customers, so the paper's network would allow only m = 1, and give 102.
func TestTreeAllowsMoreVehiclesThanTheDemandNeeds(t *testing.T) {
	in := inARow([][2]float64{{0, 1}, {0, 1}}, vrp.VehicleType{Name: "van", Capacity: 2})
	in.Distances = [][]float64{{0, 1, 1}, {1, 0, 100}, {1, 100, 0}}
	if got := value(t, golden.Tree, instances.LayOut(t, in)); got != 4 {
		t.Errorf("got %v, want the optimum, 4", got)
	}
}

// Two routes of two must each go out to 100. The best plan serves the near customer alone.
func TestUnderestimateIsNoBound(t *testing.T) {
	in := inARow([][2]float64{{1, 3}, {100, 1}, {100, 1}, {100, 1}}, vrp.VehicleType{Name: "van", Capacity: 3})
	estimate, ok := golden.Underestimate(t.Context(), instances.LayOut(t, in), 0)
	if _, optimum := oracle.Optimum(in); !ok || estimate != 400 || optimum != 202 {
		t.Errorf("the estimate is %v and the optimum %v, want 400 and 202", estimate, optimum)
	}
	in.VehicleTypes[0].Capacity, in.Customers[0].Demand = 1, 1
	if estimate, ok := golden.Underestimate(t.Context(), instances.LayOut(t, in), 0); ok {
		t.Errorf("got %v, though no route can have two customers", estimate)
	}
}

func TestObstacles(t *testing.T) {
	for _, c := range []struct {
		want      string
		treeHolds bool
		change    func(in *vrp.Instance)
	}{
		{"max_trips", false, func(in *vrp.Instance) { in.VehicleTypes[0].MaxTrips = 2 }},
		{"open routes", false, func(in *vrp.Instance) { in.OpenRoutes = true }},
		{"asymmetric", false, func(in *vrp.Instance) { in.Distances = [][]float64{{0, 1, 1}, {1, 0, 1}, {2, 1, 0}} }},
		{"cost_per_distance", false, func(in *vrp.Instance) { in.VehicleTypes[1].CostPerDistance = new(2.0) }},
		{"triangle", true, func(in *vrp.Instance) { in.Distances = [][]float64{{0, 1, 3}, {1, 0, 1}, {3, 1, 0}} }},
		{"rounded", true, func(in *vrp.Instance) { in.Rounding = vrp.RoundNearest }},
	} {
		in := inARow([][2]float64{{1.4, 1}, {2.8, 1}}, vrp.VehicleType{Name: "a", Capacity: 2}, vrp.VehicleType{Name: "b", Capacity: 2})
		c.change(in)
		p := instances.LayOut(t, in)
		if path, tree := rules.GoldenPathObstacle(p), rules.GoldenObstacle(p); !strings.Contains(path, c.want) || (tree == "") != c.treeHolds {
			t.Errorf("%s: got %q for the path and %q for the tree", c.want, path, tree)
		}
	}
}

// withinAssumptions makes a random instance one that the bounds mostly accept. Some get demands
// so fine that the network must be coarsened, and some lie on the globe.
func withinAssumptions(random *rand.Rand, in *vrp.Instance) {
	in.OpenRoutes = false
	for k := range in.VehicleTypes {
		in.VehicleTypes[k].CostPerDistance = in.VehicleTypes[0].CostPerDistance
	}
	for i, row := range in.Distances {
		for j := range i {
			row[j] = in.Distances[j][i]
		}
	}
	switch random.IntN(40) {
	case 0:
		in.Customers[0].Demand += 1e-9
	case 1, 2:
		in.Coordinates, in.Depot.Y = vrp.Geographic, in.Depot.Y-50
		for i := range in.Customers {
			in.Customers[i].Y -= 50
		}
	}
}

func TestBoundsNeverPassTheOptimum(t *testing.T) {
	cases := append(instances.SingleTrip(t), instances.MultiTrip(t)...)
	soak, _ := strconv.Atoi(os.Getenv("FLEETBOUND_SOAK"))
	for seed := range uint64(4000 * max(soak, 1)) {
		random := rand.New(rand.NewPCG(seed, 0))
		in := instances.Random(random, 1+random.IntN(7))
		if seed%4 > 0 {
			withinAssumptions(random, in)
		}
		_, optimum := oracle.Optimum(in)
		cases = append(cases, instances.Case{Instance: in, Optimum: optimum})
	}
	for name, b := range map[string]struct {
		bound    bound
		obstacle func(*problem.Problem) string
	}{"path": {golden.Path, rules.GoldenPathObstacle}, "tree": {golden.Tree, rules.GoldenObstacle}} {
		tight := 0
		for _, c := range cases {
			p := instances.LayOut(t, c.Instance)
			if p.N == 0 || b.obstacle(p) != "" {
				continue
			}
			got := value(t, b.bound, p)
			if !(got <= c.Optimum) {
				t.Errorf("%s on %s: %v is above the optimum %v", name, c.Instance.Name, got, c.Optimum)
			}
			if got >= c.Optimum*(1-1e-9) {
				tight++
			}
		}
		if tight < len(cases)/20 {
			t.Errorf("%s meets the optimum in only %d of %d cases", name, tight, len(cases))
		}
	}
}

func TestNothingIsClaimedOnceCancelled(t *testing.T) {
	in := instances.Town(1, 20)
	in.VehicleTypes[1].CostPerDistance = nil
	p := instances.LayOut(t, in)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, pathErr := golden.Path(ctx, p)
	_, treeErr := golden.Tree(ctx, p)
	if _, ok := golden.Underestimate(ctx, p, 0); ok || pathErr == nil || treeErr == nil {
		t.Errorf("got %v, %v and %v", pathErr, treeErr, ok)
	}
}
