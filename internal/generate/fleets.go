package generate

import (
	"fmt"

	"github.com/fleetbound/fleetbound/vrp"
)

// sizer gives capacities in proportion to an instance's whole demand, rounded up.
type sizer struct {
	dice
	customers, demand int64
}

// stops holds that many orders of the mean size, give or take 10%.
func (s sizer) stops(count float64) int64 {
	const scale = 100 * 1000
	return ceilDiv(s.demand*int64(count*100)*int64(s.between(900, 1100)), s.customers*scale)
}

func (s sizer) percent(share float64) int64 { return ceilDiv(s.demand*int64(share*10), 1000) }

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }

func vehicle(name string, capacity int64, fixedCost int, costPerDistance float64) vrp.VehicleType {
	return vrp.VehicleType{Name: name, Capacity: float64(capacity), FixedCost: float64(fixedCost), CostPerDistance: &costPerDistance}
}

func vanAndTruck(van, truck int64) []vrp.VehicleType {
	return []vrp.VehicleType{vehicle("van", van, 60, 1), vehicle("truck", truck, 110, 1.3)}
}

func byStops(van, truck float64) func(sizer) []vrp.VehicleType {
	return func(s sizer) []vrp.VehicleType { return vanAndTruck(s.stops(van), s.stops(truck)) }
}

func byShare(van, truck float64) func(sizer) []vrp.VehicleType {
	return func(s sizer) []vrp.VehicleType {
		return []vrp.VehicleType{vehicle("van", s.percent(van), 40, 1), vehicle("truck", s.percent(truck), 70, 1.2)}
	}
}

func kiloFleet(sizer) []vrp.VehicleType { return vanAndTruck(750, 1400) }

func palletFleet(sizer) []vrp.VehicleType { return vanAndTruck(100, 300) }

func parcelFleet(sizer) []vrp.VehicleType {
	return []vrp.VehicleType{vehicle("bike", 12, 30, 0.5), vehicle("van", 35, 90, 1)}
}

func ownVehicles(s sizer) []vrp.VehicleType {
	fleet := make([]vrp.VehicleType, min(s.customers/9+3, vrp.MaxVehicleTypes))
	for k := range fleet {
		capacity := s.stops(float64(s.between(800, 1500)) / 100)
		fleet[k] = vehicle(fmt.Sprint("v", k+1), capacity, s.between(50, 120), float64(s.between(90, 150))/100)
		fleet[k].MaxCount = new(1)
	}
	return fleet
}

func tightFleet(s sizer) []vrp.VehicleType {
	fleet := vanAndTruck(s.percent(7), s.percent(16.5))
	fleet[0].MaxCount, fleet[1].MaxCount = new(5), new(4)
	return fleet
}

func oneVehicle(s sizer) []vrp.VehicleType {
	van := vehicle("van", s.demand, 0, 1)
	van.MaxCount = new(1)
	return []vrp.VehicleType{van}
}

func shiftFleet(s sizer) []vrp.VehicleType {
	van, truck := vehicle("van", s.stops(25), 80, 1), vehicle("truck", s.stops(60), 120, 1.3)
	van.MaxDuration, van.Speed = new(420.0), 0.8
	truck.MaxDuration, truck.Speed = new(480.0), 0.7
	return []vrp.VehicleType{van, truck}
}

func rangeFleet(s sizer) []vrp.VehicleType {
	electric, diesel := vehicle("electric", s.stops(25), 50, 0.6), vehicle("diesel", s.stops(30), 80, 1.2)
	electric.MaxDistance, electric.MaxCount = new(170.0), new(max(2, int(s.customers/25)))
	diesel.MaxDistance = new(300.0)
	return []vrp.VehicleType{electric, diesel}
}

func reloadingFleet(s sizer) []vrp.VehicleType {
	van, truck := vehicle("van", s.stops(5), 100, 1), vehicle("truck", s.stops(9), 160, 1.3)
	van.MaxDuration, van.MaxTrips = new(480.0), 4
	truck.MaxDuration, truck.MaxTrips = new(480.0), 3
	return []vrp.VehicleType{van, truck}
}

// salariedFleet must send out nearly twice the capacity that the orders need.
func salariedFleet(s sizer) []vrp.VehicleType {
	van, truck := vehicle("van", s.stops(12), 0, 1), vehicle("truck", s.stops(25), 0, 1.3)
	van.MinCount, truck.MinCount = int(s.customers/12), int(s.customers/30)
	return []vrp.VehicleType{van, truck}
}

// cityFleet's electric van holds any order, and its range covers a return trip to any customer.
func cityFleet(sizer) []vrp.VehicleType {
	electric := vehicle("electric", 80, 70, 0.8)
	electric.MaxDistance = new(150.0)
	return []vrp.VehicleType{electric, vehicle("truck", 260, 110, 1.3)}
}

func technicians(sizer) []vrp.VehicleType {
	part, full := vehicle("part-time", 1, 170, 0.3), vehicle("full-time", 1, 300, 0.3)
	part.MaxDuration, part.Speed = new(240.0), 2
	full.MaxDuration, full.Speed = new(480.0), 2
	return []vrp.VehicleType{part, full}
}

// similarTypes grow in capacity and in fixed cost together, so that none dominates another.
func similarTypes(s sizer) []vrp.VehicleType {
	smallest := s.stops(12)
	fleet := make([]vrp.VehicleType, 12)
	for k := range fleet {
		fleet[k] = vehicle(fmt.Sprint("model-", k+1), smallest+int64(k), 80+k, float64(1055-5*k)/1000)
	}
	return fleet
}
