package savings_test

import (
	"testing"

	"github.com/fleetbound/fleetbound/heuristics/internal/savings"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// The customers are the corners of an 8 by 6 rectangle, each 5 from the depot.
func TestChoosesTheFleet(t *testing.T) {
	single := vrp.VehicleType{Name: "single", Capacity: 1, FixedCost: 10}
	for name, c := range map[string]struct {
		other vrp.VehicleType
		want  float64
	}{
		"pairs on the short sides":         {vrp.VehicleType{Capacity: 2, FixedCost: 12}, 2 * (12 + 16)},
		"only one vehicle for a pair":      {vrp.VehicleType{Capacity: 2, FixedCost: 12, MaxCount: new(1)}, 12 + 16 + 2*20},
		"a large vehicle is too dear":      {vrp.VehicleType{Capacity: 4, FixedCost: 100}, 4 * 20},
		"a large vehicle pays only filled": {vrp.VehicleType{Capacity: 4, FixedCost: 45}, 45 + 30},
		"the day is too short for a pair":  {vrp.VehicleType{Capacity: 2, FixedCost: 12, MaxDistance: new(15.0)}, 4 * 20},
	} {
		c.other.Name = "other"
		p, err := problem.New(&vrp.Instance{
			VehicleTypes: []vrp.VehicleType{single, c.other},
			Customers: []vrp.Customer{
				{ID: "a", Point: vrp.Point{X: 4, Y: 3}, Demand: 1}, {ID: "b", Point: vrp.Point{X: -4, Y: 3}, Demand: 1},
				{ID: "c", Point: vrp.Point{X: -4, Y: -3}, Demand: 1}, {ID: "d", Point: vrp.Point{X: 4, Y: -3}, Demand: 1},
			},
		})
		if err != nil {
			t.Fatal(err)
		}
		if plan, ok := savings.Plan(t.Context(), p); !ok || p.Cost(plan) != c.want {
			t.Errorf("%s: %v costs %v, want %v", name, plan, p.Cost(plan), c.want)
		}
	}
}
