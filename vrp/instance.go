// Package vrp is the model of vehicle routing with a mixed fleet: instances, plans, and the
// one definition of what a plan costs and when it is feasible.
//
// Place 0 is the depot and place i is Customers[i-1]. Where there are several depots, place −d is Depots[d].
// A matrix has the depots first and then the customers; [Instance.Index] gives a place's row.
package vrp

import (
	"math"
	"slices"
	"time"
)

// The largest instance that Validate accepts.
const (
	MaxCustomers    = 20_000
	MaxVehicleTypes = 1_000
	MaxDepots       = 1_000
)

// Instance is one routing problem. Each customer is served once, or left out for its Penalty. Each vehicle
// used costs FixedCost + CostPerDistance × the distance it drives + CostPerDuration × the duration of its day.
type Instance struct {
	Name         string
	Depot        Point
	Customers    []Customer
	VehicleTypes []VehicleType

	// DepotWindow is the window of Depot.
	DepotWindow Window
	// Depots takes the place of Depot and DepotWindow where it is not nil.
	Depots []Depot

	// Coordinates says what the points mean.
	Coordinates Coordinates
	// Distances overrides the coordinates where it is not nil: a square matrix, depots first.
	// It may be asymmetric and break the triangle inequality. Its diagonal is not read, and +Inf
	// means that there is no road that way.
	Distances [][]float64
	// Durations is a matrix of the same kind, with the travel times at speed 1. They are the
	// distances where it is nil.
	Durations [][]float64
	// Profiles has further roads by name, for the vehicle types that ask for them.
	Profiles map[string]Profile
	// Rounding applies to distances computed from coordinates.
	Rounding Rounding

	// OpenRoutes ends each route at its last customer.
	OpenRoutes bool
	// WholeFleetFirst forbids second trips unless every vehicle is used.
	WholeFleetFirst bool

	// ListedVehicles has the type of each vehicle, where a file lists them one by one. It is no
	// rule: it only tells what a solution with a route for each vehicle means.
	ListedVehicles []int
	// DepotNode is the depot's position, from 0, among the nodes of a TSPLIB file. It is no rule
	// either: it only tells what the numbers in a tour file mean.
	DepotNode int
	// TimeUnit is how long one unit of time is, or 0 if that is not known. It only tells how to show times.
	TimeUnit time.Duration
	// Units names the other units. It too only tells how to show numbers.
	Units Units
	// DepotDetails are those of Depot.
	DepotDetails Details
}

// Units names the units of an instance's numbers, such as "km", "kg" and "€". Each is "" if it is not known.
type Units struct {
	Distance, Load, Money string
	// ShowMiles asks for distances in miles, where the instance has them in "km".
	ShowMiles bool
}

// Details are what a driver is told of a place. They are no rule.
type Details struct{ Name, Address, Note string }

// Point is a position. With Geographic coordinates X is the longitude and Y the latitude,
// in degrees.
type Point struct{ X, Y float64 }

// Depot is a place where days start and end. A day's first departure lies within its window, and
// no vehicle arrives after the window closes.
type Depot struct {
	ID string
	Point
	Window
	Details Details
}

// Customer is a place to be served.
type Customer struct {
	ID string
	Point
	// Demand is taken as the decimal number that it prints as, rounded to nine decimals.
	Demand      float64
	ServiceTime float64
	// AllowedTypes names the vehicle types that may serve the customer; nil allows all.
	AllowedTypes []string
	// Service starts within the window. A vehicle that comes early waits.
	Window
	// Pickup is taken on after the delivery, and carried to the trip's end. It is exact in the same way as Demand.
	Pickup float64
	// Demands and Pickups have further kinds of load. A kind that is missing is 0.
	Demands, Pickups Amounts
	// Penalty is the cost of leaving the customer out. Where it is nil, the customer must be served.
	Penalty *float64
	Details Details
}

// Amounts has an amount for each kind of load, by the kind's name.
type Amounts map[string]float64

// Allows reports whether vehicles of the named type may serve the customer.
func (c *Customer) Allows(typeName string) bool {
	return c.AllowedTypes == nil || slices.Contains(c.AllowedTypes, typeName)
}

// VehicleType describes interchangeable vehicles. A field whose zero is a meaningful value
// other than its default is a pointer, and nil gives the default: write MaxCount: new(4).
type VehicleType struct {
	Name string
	// Capacity holds for each trip, and is exact in the same way as a demand.
	Capacity float64
	// FixedCost is paid once a vehicle, however many trips it makes.
	FixedCost float64
	// CostPerDistance is 1 by default.
	CostPerDistance *float64
	// MinCount and MaxCount limit the vehicles used. MaxCount is unlimited by default.
	MinCount int
	MaxCount *int
	// MaxDistance and MaxDuration limit a vehicle's whole day, and are unlimited by default.
	// Duration runs from the departure to the day's end, with the departure that makes it least.
	MaxDistance, MaxDuration *float64
	// Speed divides the travel times. It is 1 if it is zero.
	Speed float64
	// MaxTrips is 1 if it is zero.
	MaxTrips int
	// ReloadTime passes between two trips, at Start.
	ReloadTime float64
	// Start and End are IDs of Depots. By default Start is the first depot, and End is Start.
	Start, End string
	// The day starts and ends within the window.
	Window
	// Profile names one of the instance's Profiles, or is empty.
	Profile string
	// Capacities has one for every further kind of load. It is a pointer so that types can be compared with ==.
	Capacities *Amounts
	// CostPerDuration is paid for the day's duration, waiting included.
	CostPerDuration float64
	// MaxStops limits the customers of a day, and is unlimited by default.
	MaxStops *int
}

// Terms are a vehicle type's optional fields with the defaults filled in.
type Terms struct {
	CostPerDistance float64
	// MaxCount is math.MaxInt where unlimited.
	MaxCount int
	// MaxDistance and MaxDuration are +Inf where unlimited.
	MaxDistance, MaxDuration float64
	Speed                    float64
	MaxTrips                 int
	// MaxStops is math.MaxInt where unlimited.
	MaxStops int
}

// Terms fills in the type's defaults.
func (t *VehicleType) Terms() Terms {
	terms := Terms{
		CostPerDistance: valueOr(t.CostPerDistance, 1),
		MaxCount:        valueOr(t.MaxCount, math.MaxInt),
		MaxDistance:     valueOr(t.MaxDistance, math.Inf(1)),
		MaxDuration:     valueOr(t.MaxDuration, math.Inf(1)),
		Speed:           t.Speed,
		MaxTrips:        max(t.MaxTrips, 1),
		MaxStops:        valueOr(t.MaxStops, math.MaxInt),
	}
	if terms.Speed == 0 {
		terms.Speed = 1
	}
	return terms
}

func valueOr[T any](value *T, fallback T) T {
	if value == nil {
		return fallback
	}
	return *value
}
