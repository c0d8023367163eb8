package formulations_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/fleetbound/fleetbound/formulations"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/cbc"
	"github.com/fleetbound/fleetbound/mip/modelfile"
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

// solve prints the cost of the plan that CBC finds, and the bound from the relaxation's duals.
func solve(p *problem.Problem, model *formulations.Model) {
	best := problem.NewIncumbent(p, nil)
	bound := must(model.Solve(context.Background(), cbc.Solver{}, best, formulations.Options{}))
	fmt.Printf("cost %.2f, bound %.2f\n", best.Cost(), bound)
}

func ExampleCompact() {
	p := square()
	solve(p, must(formulations.Compact(p, formulations.ModelOptions{})))
	// Output: cost 94.14, bound 34.14
}

func ExampleFlow() {
	p := square()
	solve(p, must(formulations.Flow(p, formulations.ModelOptions{})))
	// Output: cost 94.14, bound 81.21
}

func ExampleArcs() {
	fmt.Println(formulations.Arcs(square()))
	// Output: 12
}

func ExampleAllRoutes() {
	fmt.Println(len(must(formulations.AllRoutes(context.Background(), square())))) // three customers and three pairs
	// Output: 6
}

// The rounded capacity inequality says that three customers need two vans, which closes the gap.
func ExampleSetPartitioning() {
	p := square()
	routes := must(formulations.AllRoutes(context.Background(), p))
	solve(p, must(formulations.SetPartitioning(p, routes, formulations.PartitioningOptions{Complete: true})))
	solve(p, must(formulations.SetPartitioning(p, routes, formulations.PartitioningOptions{Complete: true, Tighten: true})))
	// Output:
	// cost 94.14, bound 81.21
	// cost 94.14, bound 94.14
}

// A pool may lack the best plan's routes, so it bounds nothing.
func ExampleModel_Solve() {
	p := square()
	pool := []problem.Route{{Stops: []int{1, 3}}, {Stops: []int{2}}}
	solve(p, must(formulations.SetPartitioning(p, pool, formulations.PartitioningOptions{})))
	// Output: cost 102.43, bound 0.00
}

func ExampleModel_Plan() {
	pool := []problem.Route{{Stops: []int{1, 2}}, {Stops: []int{2}}, {Stops: []int{3}}}
	model := must(formulations.SetPartitioning(square(), pool, formulations.PartitioningOptions{}))
	solution := must(cbc.Solver{}.Solve(context.Background(), &model.Model, mip.Options{}))
	fmt.Println(model.Plan(solution.Values))
	// Output: [{0 [1 2]} {0 [3]}]
}

func ExampleModel_Write() {
	model := must(formulations.SetPartitioning(square(), []problem.Route{{Stops: []int{1}}}, formulations.PartitioningOptions{}))
	var file strings.Builder
	if err := model.Write(&file, modelfile.CPLEX); err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(file.String()) {
		if strings.Contains(line, "cost:") || strings.Contains(line, "visit_a") {
			fmt.Println(strings.TrimSpace(line))
		}
	}
	// Output:
	// cost: + 40 y1_van_a
	// visit_a: + y1_van_a = 1
}

func ExampleRecombine() {
	p := square()
	best := problem.NewIncumbent(p, nil)
	best.Offer(problem.Plan{{Stops: []int{1}}, {Stops: []int{2}}, {Stops: []int{3}}})
	pool := []problem.Route{{Stops: []int{1, 2}}}
	finished := must(formulations.Recombine(context.Background(), p, pool, best, formulations.RecombineOptions{Solver: cbc.Solver{}}))
	fmt.Printf("%.2f %v\n", best.Cost(), finished)
	// Output: 94.14 true
}

func ExampleNewPricer() {
	p, duals := square(), pricing.Duals{Customer: []float64{0, 30, 30, 20}, Vehicle: []float64{0}}
	found := must(must(formulations.NewPricer(p, cbc.Solver{})).Price(context.Background(), duals))
	fmt.Printf("%.2f %v\n", duals.ReducedCost(p, found.Routes[0]), found.Least == nil)
	// Output: -5.86 true
}

// One van goes to b and back, and the other to a customer at a distance of 10.
func ExampleGoldenPathBound() {
	fmt.Printf("%.2f\n", must(formulations.GoldenPathBound(context.Background(), square())))
	// Output: 88.28
}

// Two vans have four edges at the depot and one between customers, each at least 10 long.
func ExampleGoldenTreeBound() {
	fmt.Printf("%.2f\n", must(formulations.GoldenTreeBound(context.Background(), square())))
	// Output: 90.00
}

// With room for all three, one van drives around the square.
func ExampleGoldenEstimate() {
	in := *square().Instance
	in.VehicleTypes = []vrp.VehicleType{{Name: "van", Capacity: 3, FixedCost: 20}}
	fmt.Printf("%.2f\n", must(formulations.GoldenEstimate(context.Background(), must(problem.New(&in)), 1)))
	// Output: 60.00
}
