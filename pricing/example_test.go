package pricing_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// square has the depot and three customers at the corners of a square with sides of 10. A van takes two
// customers. Each pair costs 54.14, so half of each pair costs 81.21. The best plan costs 94.14.
func square() *problem.Problem {
	return must(problem.New(&vrp.Instance{
		Name: "square",
		Customers: []vrp.Customer{
			{ID: "a", Point: vrp.Point{X: 10}, Demand: 1},
			{ID: "b", Point: vrp.Point{X: 10, Y: 10}, Demand: 1},
			{ID: "c", Point: vrp.Point{Y: 10}, Demand: 1},
		},
		VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 2, FixedCost: 20}},
	}))
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// At these duals only the pair of a and b is worth more than it costs.
var duals = pricing.Duals{Customer: []float64{0, 30, 30, 20}, Vehicle: []float64{0}}

func ExampleDuals_ReducedCost() {
	fmt.Printf("%.2f\n", duals.ReducedCost(square(), problem.Route{Stops: []int{1, 2}})) // 54.14 − 30 − 30
	// Output: -5.86
}

func ExampleDuals_Tolerance() {
	fmt.Printf("%.1e\n", duals.Tolerance(square()))
	// Output: 2.7e-06
}

func ExampleDuals_Check() {
	fmt.Println(pricing.Duals{Customer: []float64{30, 30, 20}, Vehicle: []float64{0}}.Check(square()))
	// Output: there are duals for 3 places and 1 types, but the problem has 4 and 1
}

func ExampleNewElementary() {
	found := must(must(pricing.NewElementary(square())).Price(context.Background(), duals))
	fmt.Printf("%v %.2f\n", found.Routes, found.Least)
	// Output: [{0 [1 2]} {0 [2 1]}] [-5.86]
}

func ExampleNewNG() {
	ctx := context.Background()
	pricer := must(pricing.NewNG(ctx, square(), pricing.NGOptions{Effort: pricing.ExactOnly}))
	found := must(pricer.Price(ctx, duals))
	fmt.Printf("%v %.2f\n", found.Routes[0], found.Least)
	// Output: {0 [1 2]} [-5.86]
}

// The duals sum to 80, and a plan has at most three routes, each of a reduced cost of at least −5.86.
func ExampleLagrangianBound() {
	p := square()
	found := must(must(pricing.NewElementary(p)).Price(context.Background(), duals))
	bound, ok := pricing.LagrangianBound(p, duals, found)
	fmt.Printf("%.2f %v\n", bound, ok)
	// Output: 62.43 true
}
