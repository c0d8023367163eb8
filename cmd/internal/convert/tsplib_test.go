package convert

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/vrp"
)

func cities() *vrp.Instance {
	return &vrp.Instance{
		Name: "cities", Rounding: vrp.RoundNearest,
		Customers:    []vrp.Customer{{ID: "2", Point: vrp.Point{X: 3, Y: 4.5}}, {ID: "3", Point: vrp.Point{X: -6, Y: 8}}},
		VehicleTypes: []vrp.VehicleType{{Name: "1", Capacity: 20, MaxCount: new(1)}},
	}
}

func TestTSPLIBSamples(t *testing.T) {
	for _, name := range []string{"tsp", "atsp"} {
		copied, _ := mustWrite(t, name, cities())
		if sample, err := os.ReadFile("testdata/" + name + "." + name); err != nil || string(sample) != string(copied.Files[0].Content) {
			t.Errorf("the sample of %s is not as written (%v):\n%s", name, err, copied.Files[0].Content)
		}
	}
}

func TestTSPLIBHoldsOrRefusesByName(t *testing.T) {
	for want, edit := range map[string]func(*vrp.Instance){
		"EXACT_2D":              func(in *vrp.Instance) { in.Rounding = vrp.RoundNone },
		"FULL_MATRIX":           func(in *vrp.Instance) { in.Coordinates = vrp.Geographic },
		"SALESMEN : 2":          func(in *vrp.Instance) { in.VehicleTypes[0].MinCount, in.VehicleTypes[0].MaxCount = 2, new(2) },
		"tour files do not fit": func(in *vrp.Instance) { in.DepotNode = 2 },

		"cannot hold demands":     func(in *vrp.Instance) { in.Customers[0].Demand = 1 },
		"cannot hold several":     func(in *vrp.Instance) { in.VehicleTypes = shops().VehicleTypes },
		"cannot hold costs":       func(in *vrp.Instance) { in.VehicleTypes[0].FixedCost = 1 },
		"cannot hold a number":    func(in *vrp.Instance) { in.VehicleTypes[0].MaxCount = nil },
		"cannot hold open_routes": func(in *vrp.Instance) { in.OpenRoutes = true },
		"by direction, and to leave that out would change the problem; formats that can: json, xlsx, csv, tsv, vrplib, vrplib-types, atsp": func(in *vrp.Instance) { in.Distances = uphill(in) },
	} {
		in := cities()
		edit(in)
		copied, err := named("tsp").Write(in)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(string(copied.Files[0].Content), copied.Warnings)
		}
		if !strings.Contains(got, want) {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
}

func TestATSPStaysOneTourInEveryFormat(t *testing.T) {
	in := cities()
	in.Rounding, in.VehicleTypes[0].MinCount = vrp.RoundNone, 1
	tour := vrp.Plan{Routes: []vrp.Route{{Customers: []int{1, 2}}}}
	twoTours := vrp.Plan{Routes: []vrp.Route{{Customers: []int{1}}, {Customers: []int{2}}}}
	for _, format := range Formats {
		_, read := mustWrite(t, format.Name, in)
		if verdict := read.Check(tour); !verdict.Feasible() || verdict.Cost != in.Check(tour).Cost || read.Check(twoTours).Feasible() {
			t.Errorf("%s has changed it to %+v", format.Name, read)
		}
	}
}
