package vrp

import (
	"errors"
	"math"
	"testing"
)

func TestValidateNamesTheField(t *testing.T) {
	for field, spoil := range map[string]func(*Instance){
		"vehicle_types":                      func(in *Instance) { in.VehicleTypes = nil },
		"vehicle_types[1].name":              func(in *Instance) { in.VehicleTypes[1].Name = "van" },
		"vehicle_types[0].capacity":          func(in *Instance) { in.VehicleTypes[0].Capacity = math.Inf(1) },
		"vehicle_types[0].fixed_cost":        func(in *Instance) { in.VehicleTypes[0].FixedCost = -1 },
		"vehicle_types[0].cost_per_distance": func(in *Instance) { in.VehicleTypes[0].CostPerDistance = new(math.NaN()) },
		"vehicle_types[0].min_count":         func(in *Instance) { in.VehicleTypes[0].MinCount, in.VehicleTypes[0].MaxCount = 2, new(1) },
		"vehicle_types[0].max_count":         func(in *Instance) { in.WholeFleetFirst = true },
		"vehicle_types[0].max_distance":      func(in *Instance) { in.VehicleTypes[0].MaxDistance = new(-1.0) },
		"vehicle_types[0].max_duration":      func(in *Instance) { in.VehicleTypes[0].MaxDuration = new(-1.0) },
		"vehicle_types[0].speed":             func(in *Instance) { in.VehicleTypes[0].Speed = 1e-300 },
		"vehicle_types[0].max_trips":         func(in *Instance) { in.OpenRoutes, in.VehicleTypes[0].MaxTrips = true, 2 },
		"customers":                          func(in *Instance) { in.Customers[0].Demand, in.Customers[1].Demand = 1e-9, 1e12 },
		"customers[0].id":                    func(in *Instance) { in.Customers[0].ID = "" },
		"customers[1].id":                    func(in *Instance) { in.Customers[1].ID = "a" },
		"customers[1].demand":                func(in *Instance) { in.Customers[1].Demand = -1 },
		"customers[1].pickup":                func(in *Instance) { in.Customers[1].Pickup = -1 },
		"customers[1].penalty":               func(in *Instance) { in.Customers[1].Penalty = new(math.Inf(1)) },
		"vehicle_types[0].capacities.kegs":   func(in *Instance) { in.VehicleTypes[0].Capacities = &Amounts{"kegs": -1} },
		"vehicle_types[0].capacities":        func(in *Instance) { in.Customers[1].Demands = Amounts{"kegs": 1} },
		"vehicle_types[0].cost_per_duration": func(in *Instance) { in.VehicleTypes[0].CostPerDuration = -1 },
		"vehicle_types[0].max_stops":         func(in *Instance) { in.VehicleTypes[0].MaxStops = new(-1) },
		"customers[1].service_time":          func(in *Instance) { in.Customers[1].ServiceTime = -1 },
		"customers[1].allowed_types":         func(in *Instance) { in.Customers[1].AllowedTypes = []string{"bike"} },
		"customers[1].lat":                   func(in *Instance) { in.Coordinates, in.Customers[1].Y = Geographic, 91 },
		"depot.x":                            func(in *Instance) { in.Depot.X = math.NaN() },
		"rounding":                           func(in *Instance) { in.Rounding = 7 },
		"distances":                          func(in *Instance) { in.Coordinates = NoCoordinates },
		"distances[0]":                       func(in *Instance) { in.Distances = make([][]float64, 4) },
		"distances[0][2]":                    func(in *Instance) { in.Distances = [][]float64{{-1, 1, math.NaN(), 1}, nil, nil, nil} },
	} {
		in := rectangle()
		spoil(in)
		if fault, ok := errors.AsType[*FieldError](in.Validate()); !ok || fault.Field != field {
			t.Errorf("got %v, want a fault in %s", fault, field)
		}
	}
}
