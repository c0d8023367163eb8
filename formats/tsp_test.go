package formats

import (
	"testing"

	"github.com/fleetbound/fleetbound/vrp"
)

func TestATSPIsExactlyOneTour(t *testing.T) {
	in := mustRead(t, sample(t, "one-way.atsp"))
	wantEqual(t, in.Customers, []vrp.Customer{{ID: "2"}, {ID: "3"}})
	wantEqual(t, in.Distances, [][]float64{{0, 12, 13}, {21, 0, 23}, {31, 32, 0}})
	wantEqual(t, in.VehicleTypes, []vrp.VehicleType{{Name: "1", Capacity: 1, MinCount: 1, MaxCount: new(1)}})
}
