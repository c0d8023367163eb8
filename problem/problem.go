// Package problem is an instance laid out for algorithms: flat arrays, whole-number loads and no
// optional fields. The packages heuristics, pricing, colgen and formulations all work on it.
//
// Places are numbered as in package vrp: 0 is the depot, and the customers are 1 to N. Later releases
// add rules, so judge a route by [Problem.Fits] and [Problem.RouteCost], which will know them all.
package problem

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// maxMatrixPlaces is the size up to which distances are tabulated (50 MB). Past it they are
// computed on demand, so that memory does not grow with n².
const maxMatrixPlaces = 2500

// Problem is immutable, and safe to share between goroutines.
type Problem struct {
	// Instance is what the problem was made from.
	Instance *vrp.Instance
	// N counts the customers.
	N int
	// Demand and Service are indexed by place. Demands and capacities are whole numbers of the
	// demands' greatest common divisor, so their sums are exact.
	Demand      []int64
	Service     []float64
	TotalDemand int64
	// Types is in the order of the instance's vehicle types.
	Types []Type
	// Symmetric says that every route is as long as its reverse. Open routes are not.
	Symmetric bool
	// MultiTrip says that some type has a MaxTrips above 1.
	MultiTrip bool
	// WholeFleetFirst says that a plan with a second trip must have Max vehicles of every type.
	// It is set only with MultiTrip.
	WholeFleetFirst bool

	matrix []float64
	stride int

	neighbours neighbourCache
}

// Type is a vehicle type.
type Type struct {
	// Capacity holds for each trip. It is at most the total demand.
	Capacity int64
	// A route costs Fixed + Rate × its length.
	Fixed, Rate float64
	// Min and Max limit the vehicles used. Max is at most N, which stands for unlimited.
	Min, Max int
	// MaxDistance and MaxDuration are +Inf where unlimited, and include the checker's tolerance.
	MaxDistance, MaxDuration float64
	// Pace is the time that a unit of distance takes.
	Pace float64
	// MaxTrips is 1 where no plan could have a second trip of the type, and never above N.
	MaxTrips int
	// Serves says for each place whether the type is allowed there and can carry its demand.
	Serves []bool
}

// HasDayLimit reports whether the type limits distance or duration.
func (t *Type) HasDayLimit() bool {
	return !math.IsInf(t.MaxDistance, 1) || !math.IsInf(t.MaxDuration, 1)
}

// FitsDay reports whether a day of this distance and total service time is within the limits.
func (t *Type) FitsDay(distance, service float64) bool {
	return distance <= t.MaxDistance && distance*t.Pace+service <= t.MaxDuration
}

// New validates an instance and lays it out. The instance must not change afterwards.
func New(in *vrp.Instance) (*Problem, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	loads, err := in.Loads()
	if err != nil {
		return nil, err
	}
	n := len(in.Customers)
	p := &Problem{Instance: in, N: n, Demand: loads.Demand, Service: make([]float64, n+1)}
	for i := range in.Customers {
		p.Service[i+1] = in.Customers[i].ServiceTime
		p.TotalDemand += p.Demand[i+1]
	}
	for k := range in.VehicleTypes {
		p.Types = append(p.Types, p.newType(&in.VehicleTypes[k], loads.Capacity[k]))
	}
	p.limitTrips()
	p.Symmetric = isSymmetric(in)
	if n < maxMatrixPlaces {
		p.tabulate()
	}
	return p, nil
}

func (p *Problem) newType(t *vrp.VehicleType, capacity int64) Type {
	terms := t.Terms()
	serves := make([]bool, p.N+1)
	serves[0] = true
	for i := 1; i <= p.N; i++ {
		serves[i] = p.Demand[i] <= capacity && p.Instance.Customers[i-1].Allows(t.Name)
	}
	return Type{
		Capacity: capacity, Fixed: t.FixedCost, Rate: terms.CostPerDistance,
		Min: t.MinCount, Max: min(terms.MaxCount, p.N),
		MaxDistance: terms.MaxDistance * (1 + vrp.LimitTolerance),
		MaxDuration: terms.MaxDuration * (1 + vrp.LimitTolerance),
		Pace:        1 / terms.Speed, MaxTrips: terms.MaxTrips, Serves: serves,
	}
}

// limitTrips takes away the trips that no plan could make, so that the single-trip methods
// get all the instances that they can solve.
func (p *Problem) limitTrips() {
	most := p.N
	if p.Instance.WholeFleetFirst {
		most++ // every other vehicle takes a customer away
		for k := range p.Types {
			most -= p.Types[k].Max
		}
	}
	for k := range p.Types {
		t := &p.Types[k]
		if t.MaxTrips = max(1, min(t.MaxTrips, most)); t.Max == 0 {
			t.MaxTrips = 1
		}
		p.MultiTrip = p.MultiTrip || t.MaxTrips > 1
	}
	p.WholeFleetFirst = p.MultiTrip && p.Instance.WholeFleetFirst
}

func isSymmetric(in *vrp.Instance) bool {
	for i, row := range in.Distances {
		for j := range i {
			if row[j] != in.Distances[j][i] {
				return false
			}
		}
	}
	return !in.OpenRoutes
}

func (p *Problem) tabulate() {
	places := p.N + 1
	matrix := make([]float64, places*places)
	for i := range places {
		for j := range places {
			matrix[i*places+j] = p.measure(i, j)
		}
	}
	p.matrix, p.stride = matrix, places
}

// Dist is the distance driven between two places. On open routes the way home is 0, so a
// solver that copes with asymmetric distances needs no other case for them.
func (p *Problem) Dist(i, j int) float64 {
	if p.stride == 0 {
		return p.measure(i, j)
	}
	return p.matrix[i*p.stride+j]
}

// Matrix returns Dist as a row-major table of N+1 rows, or nil where the problem is too
// large to have one. The caller must not change it.
func (p *Problem) Matrix() []float64 { return p.matrix }

// measure is kept out of line so that Dist is small enough to inline.
//
//go:noinline
func (p *Problem) measure(from, to int) float64 {
	if to == 0 && p.Instance.OpenRoutes {
		return 0
	}
	return p.Instance.Distance(from, to)
}

// WithTypes returns the problem with another fleet, which shares the distances. The types must keep
// their number and order. The rule whole_fleet_first is left out, since it is about the fleet as it was.
func (p *Problem) WithTypes(types []Type) *Problem {
	return &Problem{
		Instance: p.Instance, N: p.N, Demand: p.Demand, Service: p.Service, TotalDemand: p.TotalDemand,
		Types: types, Symmetric: p.Symmetric, matrix: p.matrix, stride: p.stride,
		MultiTrip: slices.ContainsFunc(types, func(t Type) bool { return t.MaxTrips > 1 }),
	}
}
