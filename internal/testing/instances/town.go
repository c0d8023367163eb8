package instances

import (
	"math/rand/v2"
	"strconv"

	"github.com/fleetbound/fleetbound/vrp"
)

// Town is a mixed-fleet instance of any size, with no rule but capacity.
func Town(seed uint64, customers int) *vrp.Instance {
	rng := rand.New(rand.NewPCG(seed, 2))
	instance := &vrp.Instance{Depot: vrp.Point{X: 50, Y: 50}, VehicleTypes: []vrp.VehicleType{
		{Name: "van", Capacity: 50, FixedCost: 30},
		{Name: "lorry", Capacity: 110, FixedCost: 80, CostPerDistance: new(1.3)},
	}}
	for i := range customers {
		point := vrp.Point{X: 100 * rng.Float64(), Y: 100 * rng.Float64()}
		instance.Customers = append(instance.Customers, vrp.Customer{ID: strconv.Itoa(i + 1), Point: point, Demand: float64(1 + rng.IntN(25))})
	}
	return instance
}
