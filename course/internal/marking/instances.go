// Package marking has what the labs' tests share: seeded instances, and oracles that work by brute force.
package marking

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// The vehicle types of Example.
const (
	Van = iota
	Truck
)

// Example returns the instance that the pages work by hand.
func Example() *vrp.Instance {
	return &vrp.Instance{
		Name:      "the page's example",
		Customers: []vrp.Customer{{ID: "1", Demand: 1}, {ID: "2", Demand: 1}, {ID: "3", Demand: 1}},
		Distances: [][]float64{{0, 4, 5, 6}, {4, 0, 3, 5}, {5, 3, 0, 4}, {6, 5, 4, 0}},
		VehicleTypes: []vrp.VehicleType{
			{Name: "van", Capacity: 2, FixedCost: 10},
			{Name: "truck", Capacity: 3, FixedCost: 28},
		},
	}
}

// Random returns n customers in a square, and three unlimited types. The smallest can serve any customer.
func Random(seed uint64, n int) *vrp.Instance {
	random := rand.New(rand.NewPCG(seed, uint64(n)))
	in := &vrp.Instance{
		Name: "Random(" + strconv.FormatUint(seed, 10) + ", " + strconv.Itoa(n) + ")",
		VehicleTypes: []vrp.VehicleType{
			{Name: "small", Capacity: 10, FixedCost: 20},
			{Name: "medium", Capacity: 18, FixedCost: 55},
			{Name: "large", Capacity: 28, FixedCost: 110},
		},
	}
	for i := range n {
		at := vrp.Point{X: 100*random.Float64() - 50, Y: 100*random.Float64() - 50}
		in.Customers = append(in.Customers, vrp.Customer{ID: strconv.Itoa(i + 1), Point: at, Demand: float64(2 + random.IntN(8))})
	}
	return in
}

// Limited is Random with at least three small vehicles, and at most one of each other type.
func Limited(seed uint64, n int) *vrp.Instance {
	in := Random(seed, n)
	in.Name = "Limited" + in.Name[len("Random"):]
	in.VehicleTypes[0].MinCount = 3
	in.VehicleTypes[1].MaxCount, in.VehicleTypes[2].MaxCount = new(1), new(1)
	return in
}

// Timed is Random with service times, windows, and travel times that differ from the distances and by direction.
// Every customer can be served by a route of its own.
func Timed(seed uint64, n int) *vrp.Instance {
	in, random := Random(seed, n), rand.New(rand.NewPCG(seed, 7))
	in.Name = "Timed" + in.Name[len("Random"):]
	in.DepotWindow = vrp.Window{Earliest: 30, Latest: new(330.0)}
	for i := range in.Customers {
		opens := 200 * random.Float64()
		in.Customers[i].ServiceTime = 5 + 10*random.Float64()
		in.Customers[i].Window = vrp.Window{Earliest: opens, Latest: new(max(opens, 100) + 10 + 100*random.Float64())}
	}
	in.Durations = make([][]float64, n+1)
	for i := range n + 1 {
		for j := range n + 1 {
			in.Durations[i] = append(in.Durations[i], 0.8*in.Distance(i, j)+float64(4*(j%3)))
		}
	}
	return in
}

// Problem lays an instance out for algorithms.
func Problem(t *testing.T, in *vrp.Instance) *problem.Problem {
	t.Helper()
	p, err := problem.New(in)
	Must(t, err)
	return p
}
