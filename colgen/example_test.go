package colgen_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fleetbound/fleetbound/colgen"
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

func ExampleRun() {
	p := square()
	master := must(colgen.NewMaster(p, nil, colgen.MasterOptions{}))
	defer master.Close()
	result := must(colgen.Run(context.Background(), master, must(pricing.NewElementary(p)), nil))
	fmt.Printf("bound %.2f, converged %v\n", result.Bound, result.Converged)
	// Output: bound 81.21, converged true
}

// The loop of Run, written out, from a route for each customer.
func ExampleNewMaster() {
	ctx, p := context.Background(), square()
	start := []problem.Route{{Stops: []int{1}}, {Stops: []int{2}}, {Stops: []int{3}}}
	master := must(colgen.NewMaster(p, start, colgen.MasterOptions{}))
	defer master.Close()
	pricer := must(pricing.NewElementary(p))
	for {
		duals := must(master.Solve(ctx))
		fmt.Printf("%.2f with %d routes\n", master.Objective(), len(master.Routes()))
		if master.Add(must(pricer.Price(ctx, duals)).Routes...) == 0 {
			break
		}
	}
	for _, column := range master.Solution() {
		fmt.Printf("%.1f of a route with %d stops\n", column.Value, len(column.Route.Stops))
	}
	// Output:
	// 128.28 with 3 routes
	// 94.14 with 5 routes
	// 81.21 with 6 routes
	// 0.5 of a route with 2 stops
	// 0.5 of a route with 2 stops
	// 0.5 of a route with 2 stops
}

// No route visits c yet, so the master is in phase one.
func ExampleMaster_Solve() {
	master := must(colgen.NewMaster(square(), []problem.Route{{Stops: []int{1, 2}}}, colgen.MasterOptions{}))
	defer master.Close()
	fmt.Println(must(master.Solve(context.Background())).PhaseOne, master.Objective())
	master.Add(problem.Route{Stops: []int{3}})
	fmt.Printf("%v %.2f\n", must(master.Solve(context.Background())).PhaseOne, master.Objective())
	// Output:
	// true 1
	// false 94.14
}
