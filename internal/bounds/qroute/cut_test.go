package qroute

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

func TestTripsThatCarryTheDemandObeyACut(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 6))
	for range 5000 {
		c, weights := Cut{Demand: 1 + rng.Int64N(60), Unit: 1 + rng.Int64N(30)}, 0.0
		for carried := int64(0); carried < c.Demand; {
			capacity := rng.Int64N(40)
			carried, weights = carried+capacity, weights+c.weight(nil, capacity)
		}
		if weights < float64(c.Needed())-1e-9 {
			t.Fatalf("%+v has only %v", c, weights)
		}
	}
}

// reducedCost is that of a day with one trip.
func reducedCost(m *DualSolution, route problem.Route) float64 {
	p, ring := m.Problem, 0
	for _, i := range route.Stops {
		ring = max(ring, m.Rings[i])
	}
	vehicle := &p.Types[route.Type]
	perDistance, perService, refund := dayCharges(vehicle, m.Day[route.Type][ring])
	cost, previous := p.RouteCost(route)+perDistance*p.Length(route)-refund-m.Vehicle[route.Type], 0
	for _, i := range route.Stops {
		cost += perService*p.Service[i] - m.Customer[i]
		for _, c := range m.Cuts {
			price := c.Price
			if c.Types == nil {
				price *= c.weight(nil, vehicle.Capacity)
			} else if !slices.Contains(c.Types, route.Type) {
				continue
			}
			if slices.Contains(c.Customers, i) && !slices.Contains(c.Customers, previous) {
				cost -= price
			}
			if i == c.anchor() {
				cost += price
			}
		}
		previous = i
	}
	return cost
}

func TestCutsAndDaysPriceNoRouteBelowZero(t *testing.T) {
	seen := map[string]int{}
	for seed := range instances.Seeds(600) {
		rng := rand.New(rand.NewPCG(seed, 7))
		random := []func(*rand.Rand, int) *vrp.Instance{instances.Random, instances.RandomMultiTrip, instances.RandomTimed}[seed%3]
		a := New(t.Context(), instances.LayOut(t, random(rng, 6)), nil, ample)
		for steps := 60; a != nil && steps > 0 && a.Step(t.Context()); {
			steps--
		}
		if a == nil || a.Best() == nil {
			continue
		}
		m := a.Best()
		for _, c := range m.Cuts {
			seen[map[bool]string{true: "capacity", false: "connectivity"}[c.Types == nil]]++
		}
		for _, byRing := range m.Day {
			if byRing[0] != byRing[ringCount-1] {
				seen["rings"]++
			} else if byRing[0] != [dayResources]float64{} {
				seen["days"]++
			}
		}
		for k, vehicle := range m.Problem.Types {
			eachRoute(m.Problem, problem.Route{Type: k}, func(route problem.Route) {
				if cost := reducedCost(m, route); vehicle.Max > 0 && cost < 0 {
					t.Fatalf("seed %d: %v has the reduced cost %v", seed, route, cost)
				}
			})
		}
	}
	if min(seen["capacity"], seen["connectivity"], seen["days"], seen["rings"]) < 20 {
		t.Errorf("the prices had only %v", seen)
	}
}

// remoteVillage has all customers at one position, 100 from the depot, with a demand of 1 each.
func remoteVillage(customers int, van vrp.VehicleType) *vrp.Instance {
	in := instances.Town(1, customers)
	for i := range in.Customers {
		in.Customers[i].X, in.Customers[i].Y, in.Customers[i].Demand = in.Depot.X+100, in.Depot.Y, 1
	}
	in.VehicleTypes = []vrp.VehicleType{van}
	return in
}

// Without a cut, 1.1 vans would do.
func TestTheBoundCountsWholeVehicles(t *testing.T) {
	const optimum = 2 * (30 + 200)
	in := remoteVillage(11, vrp.VehicleType{Name: "van", Capacity: 10, FixedCost: 30})
	if bound := climb(t, instances.LayOut(t, in), 200); bound > optimum || bound < 0.99*optimum {
		t.Errorf("the bound is %v, and the optimum %v", bound, optimum)
	}
}

// A van may make six trips, but has the time for only two.
func TestTheBoundCountsTheDaysThatTripsNeed(t *testing.T) {
	const optimum = 3*1000 + 6*200
	in := remoteVillage(30, vrp.VehicleType{Name: "van", Capacity: 5, FixedCost: 1000, MaxTrips: 6, MaxDuration: new(400.0)})
	if bound := climb(t, instances.LayOut(t, in), 200); bound > optimum || bound < 0.99*optimum {
		t.Errorf("the bound is %v, and the optimum %v", bound, optimum)
	}
}

// A van has the time for 5 customers and a lorry for 8, so fractions of them would serve 11 for less.
func TestBranchingCountsWholeVehiclesByTheirDays(t *testing.T) {
	const optimum = 1000 + 1500 + 2*200
	in := remoteVillage(11, vrp.VehicleType{Name: "van", Capacity: 20, FixedCost: 1000, MaxDuration: new(250.0)})
	in.VehicleTypes = append(in.VehicleTypes, vrp.VehicleType{Name: "lorry", Capacity: 20, FixedCost: 1500, MaxDuration: new(280.0)})
	for i := range in.Customers {
		in.Customers[i].ServiceTime = 10
	}
	if bound := climb(t, instances.LayOut(t, in), 1000); bound > optimum || bound < 0.99*optimum {
		t.Errorf("the bound is %v, and the optimum %v", bound, optimum)
	}
}
