package heuristics_test

import (
	"context"
	"fmt"
	"iter"
	"log"
	"slices"

	"github.com/fleetbound/fleetbound/heuristics"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// twoRoads has customers 1 to 3 east of the depot and 4 to 6 west of it, at the distances 10, 20 and
// 30. Each needs one unit. A van carries 3 and costs 20, and a lorry carries 6 and costs 70. The best
// plan sends a van down each road, for 2 × (20 + 60) = 160. One lorry would cost 70 + 120 = 190.
func twoRoads() *problem.Problem {
	in := &vrp.Instance{VehicleTypes: []vrp.VehicleType{
		{Name: "van", Capacity: 3, FixedCost: 20},
		{Name: "lorry", Capacity: 6, FixedCost: 70},
	}}
	for i, x := range []float64{10, 20, 30, -10, -20, -30} {
		in.Customers = append(in.Customers, vrp.Customer{ID: fmt.Sprint(i + 1), Point: vrp.Point{X: x}, Demand: 1})
	}
	return must(problem.New(in))
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func cheapest(p *problem.Problem, plans iter.Seq[problem.Plan]) float64 {
	best := problem.NewIncumbent(p, nil)
	for plan := range plans {
		best.Offer(plan)
	}
	return best.Cost()
}

// Savings in distance alone fill the lorry. The combined saving counts its fixed cost.
func ExampleSavings() {
	ctx, p := context.Background(), twoRoads()
	fmt.Println("CW:", cheapest(p, must(heuristics.Savings(ctx, p, heuristics.SavingsOptions{Formula: heuristics.CW}))))
	fmt.Println("CS:", cheapest(p, must(heuristics.Savings(ctx, p, heuristics.SavingsOptions{Formula: heuristics.CS}))))
	// Output:
	// CW: 190
	// CS: 160
}

func ExampleInitialPlan() {
	p := twoRoads()
	plan := must(heuristics.InitialPlan(context.Background(), p))
	fmt.Println(len(plan), "routes cost", p.Cost(plan))
	// Output: 2 routes cost 160
}

func ExampleSweep() {
	p := twoRoads()
	fmt.Println(cheapest(p, must(heuristics.Sweep(context.Background(), p))))
	// Output: 160
}

func ExampleOrders() {
	orders := slices.Collect(heuristics.Orders(context.Background(), twoRoads(), heuristics.FromAngles))
	fmt.Println(len(orders), "orders:", orders[0], orders[1], "...")
	// Output: 6 orders: [1 2 3 4 5 6] [2 3 4 5 6 1] ...
}

// Karagul's rule fills each vehicle, and so sends vans down both roads. The optimal split does not.
func ExampleSplit() {
	ctx, p := context.Background(), twoRoads()
	for _, rule := range []heuristics.SplitRule{heuristics.Optimal, heuristics.Karagul} {
		plan := must(heuristics.Split(ctx, p, []int{2, 3, 5, 6, 4, 1}, rule))
		fmt.Println(plan, p.Cost(plan))
	}
	_, err := heuristics.Split(ctx, p, []int{1, 2, 3}, heuristics.Optimal)
	fmt.Println(err)
	// Output:
	// [{0 [2 3]} {0 [5 6 4]} {0 [1]}] 200
	// [{0 [2 3 5]} {0 [6 4 1]}] 220
	// heuristics: the order must hold each of the customers 1 to 6 once
}

func ExampleSplitEach() {
	ctx, p := context.Background(), twoRoads()
	orders := heuristics.Orders(ctx, p, heuristics.FromSweep)
	fmt.Println(cheapest(p, must(heuristics.SplitEach(ctx, p, orders, heuristics.Ochi))))
	// Output: 160
}

func ExampleGiantTour() {
	p := twoRoads()
	fmt.Println(cheapest(p, must(heuristics.GiantTour(context.Background(), p, heuristics.GiantTourOptions{Tours: 5}))))
	// Output: 160
}

// Each van drives down both roads, until one exchange of two arcs trades their customers.
func ExampleTwoOpt() {
	p := twoRoads()
	plan := problem.Plan{{Type: 0, Stops: []int{1, 5, 6}}, {Type: 0, Stops: []int{3, 2, 4}}}
	improved := must(heuristics.TwoOpt(context.Background(), p, plan))
	fmt.Println(p.Cost(plan), "to", p.Cost(improved))
	// Output: 200 to 160
}

func ExampleOrOpt() {
	p := twoRoads()
	plan := problem.Plan{{Type: 1, Stops: []int{1, 4, 2, 5, 3, 6}}}
	improved := must(heuristics.OrOpt(context.Background(), p, plan))
	fmt.Println(p.Cost(plan), "to", p.Cost(improved))
	// Output: 310 to 160
}

// MER's savings are in distance, so with an unlimited fleet it fills the largest vehicle.
func ExampleMER() {
	p := twoRoads()
	best := problem.NewIncumbent(p, nil)
	err := heuristics.MER(context.Background(), p, best, heuristics.MEROptions{Randomised: true, Starts: 10})
	fmt.Println(best.Cost(), err)
	// Output: 190 <nil>
}

func ExampleILS() {
	p := twoRoads()
	best := problem.NewIncumbent(p, nil)
	err := heuristics.ILS(context.Background(), p, best, heuristics.ILSOptions{Restarts: 5})
	fmt.Println(best.Cost(), err)
	// Output: 160 <nil>
}

func ExampleNewRuinRecreate() {
	p := twoRoads()
	best := problem.NewIncumbent(p, nil)
	search := must(heuristics.NewRuinRecreate(p, best, nil, 1))
	steps := search.Run(context.Background(), 1000)
	fmt.Println(best.Cost(), "after", steps, "steps")
	// Output: 160 after 1000 steps
}

// The start misses four customers and repeats one.
func ExampleRuinRecreate_Improve() {
	p := twoRoads()
	best := problem.NewIncumbent(p, nil)
	search := must(heuristics.NewRuinRecreate(p, best, nil, 1))
	search.Improve(context.Background(), problem.Plan{{Stops: []int{1, 6, 1}}}, 200)
	fmt.Println(best.Cost())
	// Output: 160
}

func ExampleRuinRecreate_Anneal() {
	p := twoRoads()
	best := problem.NewIncumbent(p, nil)
	must(heuristics.NewRuinRecreate(p, best, nil, 1)).Anneal(context.Background(), 200)
	fmt.Println(best.Cost())
	// Output: 160
}

func ExampleRuinRecreate_LimitSteps() {
	ctx, p := context.Background(), twoRoads()
	search := must(heuristics.NewRuinRecreate(p, problem.NewIncumbent(p, nil), nil, 1))
	search.LimitSteps(150)
	fmt.Println(search.Run(ctx, 100), search.Run(ctx, 100), search.Run(ctx, 100))
	// Output: 100 50 0
}

// The pool keeps the shorter of two routes through the same customers, and no overloaded one.
func ExampleNewPool() {
	pool := heuristics.NewPool(twoRoads(), 0)
	pool.Add(problem.Plan{{Type: 0, Stops: []int{2, 1, 3}}, {Type: 0, Stops: []int{4, 5, 6}}})
	pool.Add(problem.Plan{{Type: 0, Stops: []int{1, 2, 3}}, {Type: 0, Stops: []int{3, 4, 5, 6}}})
	fmt.Println(pool.Routes())
	// Output: [{0 [1 2 3]} {0 [4 5 6]}]
}
