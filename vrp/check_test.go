package vrp

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

// rectangle has the depot and three customers at the corners of a 3 × 4 rectangle. The way
// round is 14; the trips to a and b, and to c alone, are 12 and 8.
func rectangle() *Instance {
	return &Instance{
		Customers: []Customer{
			{ID: "a", Point: Point{3, 0}, Demand: 0.1, ServiceTime: 1},
			{ID: "b", Point: Point{3, 4}, Demand: 0.2, ServiceTime: 2},
			{ID: "c", Point: Point{0, 4}, Demand: 0.3, ServiceTime: 3},
		},
		VehicleTypes: []VehicleType{
			{Name: "van", Capacity: 0.3, FixedCost: 100},
			{Name: "truck", Capacity: 0.6, FixedCost: 1000, CostPerDistance: new(2.0)},
		},
	}
}

func trip(vehicleType, vehicle int, places ...int) Route { return Route{vehicleType, vehicle, places} }

func TestRules(t *testing.T) {
	const van, truck = 0, 1
	var (
		oneTruck = []Route{trip(truck, 0, 1, 2, 3)}
		twoVans  = []Route{trip(van, 0, 1, 2), trip(van, 0, 3)}
		twoTrips = []Route{trip(van, 1, 1, 2), trip(van, 1, 3)}
	)
	asIs := func(*Instance, *VehicleType) {}
	wholeFleet := func(trucks int) func(*Instance, *VehicleType) {
		return func(in *Instance, van *VehicleType) {
			in.WholeFleetFirst, van.MaxTrips, van.MaxCount, in.VehicleTypes[truck].MaxCount = true, 2, new(1), &trucks
		}
	}
	for _, c := range []struct {
		name      string
		change    func(in *Instance, van *VehicleType)
		routes    []Route
		cost      float64
		violation string
	}{
		{"fixed cost and rate", asIs, oneTruck, 1028, ""},
		{"0.1 + 0.2 fits in 0.3", asIs, twoVans, 220, ""},
		{"an empty route is free", asIs, append([]Route{trip(van, 0)}, oneTruck...), 1028, ""},
		{"a billionth too much", func(_ *Instance, v *VehicleType) { v.Capacity = 0.599999999 }, []Route{trip(van, 0, 1, 2, 3)}, 114,
			"route 1: it carries 0.6, but type van holds 0.599999999"},
		{"not served", asIs, twoVans[:1], 112, "customer c is not served"},
		{"served twice", asIs, append([]Route{trip(van, 0, 3)}, oneTruck...), 1136, "route 2: customer c is already served by route 1"},
		{"the depot is no customer", asIs, []Route{trip(truck, 0, 1, 0, 2, 3)}, 1028, "route 1: there is no customer number 0"},
		{"unknown type", asIs, []Route{trip(-1, 0, 1, 2, 3)}, 0, "route 1: it has no known vehicle type"},
		{"zero rate", func(_ *Instance, v *VehicleType) { v.CostPerDistance = new(0.0) }, twoVans, 200, ""},
		{"open routes", func(in *Instance, _ *VehicleType) { in.OpenRoutes = true }, twoVans, 211, ""},
		{"allowed type", func(in *Instance, _ *VehicleType) { in.Customers[2].AllowedTypes = []string{"van"} }, twoVans, 220, ""},
		{"forbidden type", func(in *Instance, _ *VehicleType) { in.Customers[2].AllowedTypes = []string{"van"} }, oneTruck, 1028,
			"route 1: customer c may not be served by type truck"},
		{"counts met", func(_ *Instance, v *VehicleType) { v.MinCount, v.MaxCount = 2, new(2) }, twoVans, 220, ""},
		{"max_count", func(_ *Instance, v *VehicleType) { v.MaxCount = new(0) }, twoVans, 220, "type van has 2 in use, but max_count is 0"},
		{"min_count", func(_ *Instance, v *VehicleType) { v.MinCount = 1 }, oneTruck, 1028, "type van has 0 in use, but min_count is 1"},
		{"at max_distance", func(_ *Instance, v *VehicleType) { v.MaxDistance = new(12.0) }, twoVans, 220, ""},
		{"past max_distance", func(_ *Instance, v *VehicleType) { v.MaxDistance = new(11.9999) }, twoVans, 220,
			"route 1: its vehicle drives 12, but type van may drive 11.9999"},
		{"at max_duration", func(_ *Instance, v *VehicleType) { v.Speed, v.MaxDuration = 2, new(9.0) }, twoVans, 220, ""},
		{"past max_duration", func(_ *Instance, v *VehicleType) { v.Speed, v.MaxDuration = 2, new(8.0) }, twoVans, 220,
			"route 1: its vehicle's day takes 9, but type van may take 8"},
		{"one fixed cost for two trips", func(_ *Instance, v *VehicleType) { v.MaxTrips = 2 }, twoTrips, 120, ""},
		{"max_trips", asIs, twoTrips, 120, "route 1: its vehicle makes 2 trips, but type van may make 1"},
		{"limits hold for the day", func(_ *Instance, v *VehicleType) { v.MaxTrips, v.MaxDistance = 2, new(19.0) }, twoTrips, 120,
			"route 1: its vehicle drives 20, but type van may drive 19"},
		{"a penalty is paid", func(in *Instance, _ *VehicleType) { in.Customers[2].Penalty = new(7.0) }, twoVans[:1], 119, ""},
		{"a pickup after the deliveries", func(in *Instance, _ *VehicleType) { in.Customers[1].Pickup = 0.3 }, twoVans, 220, ""},
		{"a pickup before a delivery", func(in *Instance, _ *VehicleType) { in.Customers[0].Pickup = 0.2 }, twoVans, 220,
			"route 1: it carries 0.4 after customer a, but type van holds 0.3"},
		{"a further kind of load", func(in *Instance, v *VehicleType) {
			in.Customers[2].Demands, v.Capacities, in.VehicleTypes[truck].Capacities = Amounts{"kegs": 3}, &Amounts{"kegs": 2}, &Amounts{"kegs": 9}
		}, twoVans, 220, `route 2: it carries 3 of "kegs", but type van holds 2`},
		{"driving and service are paid", func(_ *Instance, v *VehicleType) { v.CostPerDuration = 2 }, twoVans, 272, ""},
		{"only waiting that a later start cannot avoid is paid", func(in *Instance, v *VehicleType) {
			v.CostPerDuration, in.Customers[0].Latest, in.Customers[1].Earliest, in.Customers[2].Earliest = 2, new(10.0), 20, 50
		}, twoVans, 282, ""},
		{"max_stops holds for the day", func(_ *Instance, v *VehicleType) { v.MaxTrips, v.MaxStops = 2, new(2) }, twoTrips, 120,
			"route 1: its vehicle makes 3 stops, but type van may make 2"},
		{"whole fleet in use", wholeFleet(0), twoTrips, 120, ""},
		{"a truck stands idle", wholeFleet(1), twoTrips, 120, "route 1: its vehicle makes a second trip while a vehicle of type truck is unused"},
	} {
		t.Run(c.name, func(t *testing.T) {
			in := rectangle()
			c.change(in, &in.VehicleTypes[van])
			if err := in.Validate(); err != nil {
				t.Fatal(err)
			}
			verdict, violations := in.Check(Plan{c.routes}), ""
			for _, violation := range verdict.Violations {
				violations += violation.Message
			}
			if verdict.Cost != c.cost || violations != c.violation {
				t.Errorf("got %v %q, want %v %q", verdict.Cost, violations, c.cost, c.violation)
			}
		})
	}
}

func TestFigures(t *testing.T) {
	in := rectangle()
	in.VehicleTypes[0].MaxTrips = 2
	want := Evaluation{Cost: 120, Parts: CostParts{Fixed: 100, Distance: 20}, Fleet: []int{1, 0}, Routes: []RouteFigures{
		{Load: 0.3, Distance: 12, Duration: 15, Cost: 112},
		{Load: 0.3, Distance: 8, Duration: 11, Cost: 8},
	}}
	if diff := cmp.Diff(want, in.Check(Plan{[]Route{trip(0, 1, 1, 2), trip(0, 1, 3)}})); diff != "" {
		t.Error(diff)
	}
}
