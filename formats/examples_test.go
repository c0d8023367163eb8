package formats

import (
	"testing"
	"time"

	"github.com/fleetbound/fleetbound/vrp"
)

const examples = "../examples/"

// readQuietly reads files that give no cause for a warning.
func readQuietly(t *testing.T, path string, with Companions) *vrp.Instance {
	t.Helper()
	in, warnings, err := ReadFiles(path, with)
	if err != nil || warnings != nil {
		t.Fatal(err, warnings)
	}
	return in
}

func TestBakeryIsOneInstanceInEveryFormat(t *testing.T) {
	want := readQuietly(t, examples+"bakery.json", Companions{})
	wantEqual(t, readQuietly(t, "testdata/tables/bakery.xlsx", Companions{}), want)
	wantEqual(t, readQuietly(t, examples+"bakery/customers.csv", Companions{Fleet: examples + "bakery/fleet.csv"}), want)
}

func TestDairyHasRoadDistances(t *testing.T) {
	in := readQuietly(t, examples+"dairy/customers.csv", Companions{Fleet: examples + "dairy/fleet.csv", Distances: examples + "dairy/distances.csv"})
	wantEqual(t, in.Name, "dairy")
	wantEqual(t, in.Coordinates, vrp.Geographic)
	wantEqual(t, in.Customers[6], vrp.Customer{ID: "007", Point: vrp.Point{X: 5.002, Y: 52.172}, Demand: 240})
	wantEqual(t, []float64{in.Distance(0, 7), in.Distance(7, 0)}, []float64{15.8, 16.6})
	wantEqual(t, in.VehicleTypes, []vrp.VehicleType{
		{Name: "van", Capacity: 700, FixedCost: 45, CostPerDistance: new(0.55)},
		{Name: "truck", Capacity: 1400, FixedCost: 90, CostPerDistance: new(0.95), MaxCount: new(1)},
	})
}

func TestPharmacyHasWindowsAndDepots(t *testing.T) {
	const folder = examples + "pharmacy/"
	in := readQuietly(t, folder+"customers.csv", Companions{Fleet: folder + "fleet.csv", Depots: folder + "depots.csv"})
	wantEqual(t, in.Depots[1], vrp.Depot{ID: "east", Point: vrp.Point{X: 24, Y: 2}, Window: window(450, 840)})
	in.TimeUnit = time.Minute
	wantEqual(t, readQuietly(t, examples+"pharmacy.json", Companions{}), in)
}

func TestBreweryHasLoadsAndChoices(t *testing.T) {
	in := readQuietly(t, examples+"brewery/customers.csv", Companions{Fleet: examples + "brewery/fleet.csv"})
	wantEqual(t, in.Customers[6], vrp.Customer{
		ID: "globe", Point: vrp.Point{X: 2, Y: -6}, Pickup: 140, Pickups: vrp.Amounts{"kegs": 11}, Penalty: new(30.0), ServiceTime: 15,
	})
	in.TimeUnit = time.Minute
	wantEqual(t, readQuietly(t, examples+"brewery.json", Companions{}), in)
}
