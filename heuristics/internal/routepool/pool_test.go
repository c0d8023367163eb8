package routepool_test

import (
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/heuristics/internal/routepool"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// square has the depot and customers 1, 2 and 3 at the corners of a square, in that order.
func square(t *testing.T) *problem.Problem {
	t.Helper()
	p, err := problem.New(&vrp.Instance{
		Customers: []vrp.Customer{
			{ID: "1", Point: vrp.Point{X: 1}, Demand: 1},
			{ID: "2", Point: vrp.Point{X: 1, Y: 1}, Demand: 1},
			{ID: "3", Point: vrp.Point{Y: 1}, Demand: 1},
		},
		VehicleTypes: []vrp.VehicleType{{Name: "large", Capacity: 3}, {Name: "small", Capacity: 2}},
	})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func one(kind int, stops ...int) []problem.Route { return []problem.Route{{Type: kind, Stops: stops}} }

func expect(t *testing.T, routes *routepool.Pool, want ...[]problem.Route) {
	t.Helper()
	var flat []problem.Route
	for _, route := range want {
		flat = append(flat, route...)
	}
	if diff := cmp.Diff(flat, routes.Routes()); diff != "" {
		t.Error(diff)
	}
}

func TestKeepsACopyOfTheCheapestOrder(t *testing.T) {
	routes := routepool.New(square(t), 10)
	around := one(0, 1, 2, 3)
	routes.Add(one(0, 2, 1, 3), 9)
	routes.Add(around, 9)
	routes.Add(one(0, 1, 3, 2), 9)
	around[0].Stops[0] = 3
	expect(t, routes, one(0, 1, 2, 3))
}

func TestSeparatesTypesAndSkipsWhatCannotBeDriven(t *testing.T) {
	routes := routepool.New(square(t), 10)
	routes.Add(one(0, 1, 2), 5)
	routes.Add(one(1, 1, 2), 4)
	routes.Add(one(1, 1, 2, 3), 1)
	routes.Add(one(1), 1)
	expect(t, routes, one(1, 1, 2), one(0, 1, 2))
}

func TestForgetsTheRoutesOfTheWorstPlans(t *testing.T) {
	routes := routepool.New(square(t), 4)
	routes.Add(one(0, 1), 50)
	routes.Add(one(0, 2), 40)
	routes.Add(one(0, 3), 30)
	routes.Add(one(1, 1), 20)
	routes.Add(one(0, 1), 5) // seen again, in a better plan
	routes.Add(one(1, 2), 10)
	expect(t, routes, one(0, 1), one(1, 2), one(1, 1))
}

func TestWholeFleetFirstKeepsADayWithAndWithoutAReload(t *testing.T) {
	in := square(t).Instance
	in.VehicleTypes = []vrp.VehicleType{{Name: "van", Capacity: 3, MaxTrips: 2, MaxCount: new(1)}}
	direct, reloading := one(0, 1, 2), one(0, 1, problem.Reload, 2)
	for wholeFleetFirst, want := range map[bool][][]problem.Route{false: {direct}, true: {reloading, direct}} {
		in.WholeFleetFirst = wholeFleetFirst
		p, err := problem.New(in)
		if err != nil {
			t.Fatal(err)
		}
		routes := routepool.New(p, 10)
		routes.Add(reloading, 9)
		routes.Add(direct, 9)
		expect(t, routes, want...)
	}
}

func TestConcurrentAdds(t *testing.T) {
	routes := routepool.New(square(t), 10)
	var adders sync.WaitGroup
	for range 4 {
		adders.Go(func() {
			for i := range 600 {
				routes.Add(one(i%2, 1+i%3), float64(i))
			}
		})
	}
	adders.Wait()
	if len(routes.Routes()) != 6 {
		t.Errorf("%d routes, want 6", len(routes.Routes()))
	}
}
