package instances

import (
	"math/rand/v2"
	"strconv"

	"github.com/fleetbound/fleetbound/internal/assign"
	"github.com/fleetbound/fleetbound/vrp"
)

// FullDays returns untyped trips that fill the days of so many vans, each to a length of 1000,
// and an instance whose vans may drive the limit. The nearer that is, the harder they are to pack.
func FullDays(rng *rand.Rand, vans int, limit float64) (*vrp.Instance, vrp.Plan) {
	in := &vrp.Instance{VehicleTypes: []vrp.VehicleType{
		{Name: "van", Capacity: 1, FixedCost: 100, MaxCount: &vans, MaxTrips: 9, MaxDistance: &limit},
	}}
	var plan vrp.Plan
	for range vans {
		a, b, c := 100+200*rng.Float64(), 100+200*rng.Float64(), 100+200*rng.Float64()
		for _, length := range []float64{a, b, c, 1000 - a - b - c} {
			place := len(in.Customers) + 1
			in.Customers = append(in.Customers, vrp.Customer{ID: strconv.Itoa(place), Point: vrp.Point{X: length / 2}, Demand: 1})
			plan.Routes = append(plan.Routes, vrp.Route{Type: assign.AnyType, Customers: []int{place}})
		}
	}
	return in, plan
}
