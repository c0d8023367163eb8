package sweep

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

func instance(points ...vrp.Point) *vrp.Instance {
	in := &vrp.Instance{VehicleTypes: []vrp.VehicleType{
		{Name: "single", Capacity: 1, FixedCost: 10}, {Name: "double", Capacity: 2, FixedCost: 12},
	}}
	for i, point := range points {
		in.Customers = append(in.Customers, vrp.Customer{ID: strconv.Itoa(i), Point: point, Demand: 1})
	}
	return in
}

func TestRotationsPairTheCornersOfARectangleBothWays(t *testing.T) {
	p, err := problem.New(instance(vrp.Point{X: 4, Y: 3}, vrp.Point{X: -4, Y: 3}, vrp.Point{X: -4, Y: -3}, vrp.Point{X: 4, Y: -3}))
	if err != nil {
		t.Fatal(err)
	}
	const longSides, shortSides = 2 * (12 + 5 + 8 + 5), 2 * (12 + 5 + 6 + 5)
	var costs []float64
	for plan := range Plans(t.Context(), p) {
		costs = append(costs, p.Cost(plan))
	}
	if want := []float64{longSides, shortSides, longSides, shortSides}; !slices.Equal(costs, want) {
		t.Errorf("costs %v, want %v", costs, want)
	}
	if plan, _ := Plan(t.Context(), p); p.Cost(plan) != shortSides {
		t.Errorf("the best costs %v, want %v", p.Cost(plan), shortSides)
	}
}

func TestEmbedRecoversEuclideanDistances(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	points := make([]vrp.Point, 20)
	for i := range points {
		points[i] = vrp.Point{X: random.NormFloat64(), Y: random.NormFloat64()}
	}
	in := instance(points...)
	recovered := embed(in)
	for i, a := range recovered {
		for j, b := range recovered {
			if got := math.Hypot(a.X-b.X, a.Y-b.Y); math.Abs(got-in.Distance(i, j)) > 1e-9 {
				t.Fatalf("%d and %d are %v apart, want %v", i, j, got, in.Distance(i, j))
			}
		}
	}
}
