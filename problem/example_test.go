package problem_test

import (
	"fmt"
	"log"

	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// square has the depot and three customers at the corners of a square with sides of 10.
func square() *problem.Problem {
	p, err := problem.New(&vrp.Instance{
		Customers: []vrp.Customer{
			{ID: "a", Point: vrp.Point{X: 10}, Demand: 2},
			{ID: "b", Point: vrp.Point{X: 10, Y: 10}, Demand: 4},
			{ID: "c", Point: vrp.Point{Y: 10}, Demand: 6},
		},
		VehicleTypes: []vrp.VehicleType{
			{Name: "van", Capacity: 6, FixedCost: 5, MaxTrips: 2},
			{Name: "lorry", Capacity: 12, FixedCost: 30},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	return p
}

const van, lorry = 0, 1

// Loads are whole numbers of the demands' greatest common divisor, here 2.
func ExampleNew() {
	p := square()
	fmt.Println(p.N, p.Demand, p.Types[van].Capacity, p.Dist(0, 1), p.Neighbours(1)[1])
	// Output: 3 [0 1 2 3] 3 10 [2]
}

func ExampleProblem_Fits() {
	p := square()
	for _, route := range []problem.Route{
		{Type: lorry, Stops: []int{1, 2, 3}},
		{Type: van, Stops: []int{1, 2, 3}},
		{Type: van, Stops: []int{1, 2, problem.Reload, 3}},
	} {
		fmt.Printf("%v: fits %t, length %.2f, cost %.2f\n", route.Stops, p.Fits(route), p.Length(route), p.RouteCost(route))
	}
	// Output:
	// [1 2 3]: fits true, length 40.00, cost 70.00
	// [1 2 3]: fits false, length 40.00, cost 45.00
	// [1 2 0 3]: fits true, length 54.14, cost 59.14
}

// Package vrp has a route for each trip, and this package one for each vehicle's day.
func ExampleProblem_Import() {
	p := square()
	plan, err := p.Import(vrp.Plan{Routes: []vrp.Route{
		{Type: van, Vehicle: 1, Customers: []int{1, 2}},
		{Type: van, Vehicle: 1, Customers: []int{3}},
	}})
	fmt.Println(plan, err)
	fmt.Println(plan.Export())

	_, err = p.Import(vrp.Plan{Routes: []vrp.Route{{Type: van, Customers: []int{1, 2}}}})
	fmt.Println(err)
	// Output:
	// [{0 [1 2 0 3]}] <nil>
	// {[{0 1 [1 2]} {0 1 [3]}]}
	// customer c is not served
}

func ExampleProblem_WithTypes() {
	p := square()
	types := append([]problem.Type{}, p.Types...)
	types[van].MaxTrips = 1
	day := problem.Route{Type: van, Stops: []int{1, problem.Reload, 3}}
	fmt.Println(p.Fits(day), p.WithTypes(types).Fits(day))
	// Output: true false
}

func ExampleTrips() {
	for trip := range problem.Trips(problem.AppendTrip([]int{1, 2}, []int{3})) {
		fmt.Println(trip)
	}
	// Output:
	// [1 2]
	// [3]
}

func ExampleIncumbent() {
	best := problem.NewIncumbent(square(), func(cost float64) { fmt.Printf("better: %.2f\n", cost) })
	best.Offer(problem.Plan{{Type: lorry, Stops: []int{1, 2, 3}}})
	best.Offer(problem.Plan{{Type: van, Stops: []int{1, 2, 3}}}) // cheaper, but overloaded
	best.Offer(problem.Plan{{Type: van, Stops: []int{1, 2, 7}}}) // there is no such customer
	best.Offer(problem.Plan{{Type: van, Stops: []int{1, 2, problem.Reload, 3}}})
	fmt.Println(best.Plan())
	// Output:
	// better: 70.00
	// better: 59.14
	// [{0 [1 2 0 3]}] true
}
