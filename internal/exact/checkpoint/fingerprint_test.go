package checkpoint

import (
	"testing"

	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

func TestStoredFingerprintsStayValid(t *testing.T) {
	p, err := problem.New(&vrp.Instance{
		Depot: vrp.Point{X: 1, Y: 2}, Coordinates: vrp.Geographic, Rounding: vrp.RoundNearest, WholeFleetFirst: true,
		Customers: []vrp.Customer{{ID: "a", Point: vrp.Point{X: 3, Y: 4}, Demand: 5, ServiceTime: 6, AllowedTypes: []string{"van"}}},
		VehicleTypes: []vrp.VehicleType{{
			Name: "van", Capacity: 7, FixedCost: 8, CostPerDistance: new(9.0), MinCount: 1, MaxCount: new(2),
			MaxDistance: new(100.0), MaxDuration: new(110.0), Speed: 12, MaxTrips: 3,
		}},
		Distances: [][]float64{{0, 13}, {14, 0}},
	})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := fingerprint(p), "2bcdaabc2e3694dab353c470982dbf40294ae3fb3108f20bb2333e006c9e63cc"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
