// Package problem is an instance laid out for algorithms: flat arrays, whole-number loads and no
// optional fields. The packages heuristics, pricing, colgen and formulations all work on it.
//
// The customers are the places 1 to N, as in package vrp, and 0 is the vehicle's own depot. Later releases
// add rules, so judge a route by [Problem.Fits] and [Problem.RouteCost], which will know them all.
package problem

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// Problem is immutable, and safe to share between goroutines.
type Problem struct {
	// Instance is what the problem was made from.
	Instance *vrp.Instance
	// Rules is Instance.Rules().
	Rules []vrp.Rule
	// N counts the customers.
	N int
	// Demand and Service are indexed by place. Demands and capacities are whole numbers of the
	// demands' greatest common divisor, so their sums are exact.
	Demand      []int64
	Service     []float64
	TotalDemand int64
	// Kinds has every kind of load, with its pickups. The first is that of Demand.
	Kinds []vrp.Loads
	// Penalty is, by place, what it costs to leave a customer out, or +Inf where that is not allowed. Optional says
	// that some customer may be left out.
	Penalty  []float64
	Optional bool
	// Service starts between Earliest and Latest, which are indexed by place. Latest is +Inf where there is no
	// deadline, and includes the checker's tolerance.
	Earliest, Latest []float64
	// Types is in the order of the instance's vehicle types.
	Types []Type
	// Symmetric says that every route can be reversed, and then costs and fits the same. Open routes cannot.
	Symmetric bool
	// SharedRoads says that Dist holds for all types and trips. Otherwise see each type's Roads.
	SharedRoads bool
	// Windows says that the time of day matters. Otherwise no vehicle waits, and MaxDuration covers each Shift.
	Windows bool
	// MultiTrip says that some type has a MaxTrips above 1.
	MultiTrip bool
	// WholeFleetFirst says that a plan with a second trip must have Max vehicles of every type.
	// It is set only with MultiTrip.
	WholeFleetFirst bool

	matrix []float64
	stride int
	// profiles has a type's roads for each profile, and networks for each profile and pair of depots.
	profiles, networks []*Roads
	reloads            bool

	neighbours neighbourCache
}

// Type is a vehicle type.
type Type struct {
	// Capacity holds for each trip, and for the first kind of load. It is at most the total demand and pickup.
	Capacity int64
	// A route costs Fixed + Rate × its length + TimeRate × its duration.
	Fixed, Rate float64
	TimeRate    float64
	// Min and Max limit the vehicles used. Max is at most N, which stands for unlimited.
	Min, Max int
	// MaxDistance and MaxDuration are +Inf where unlimited, and include the checker's tolerance.
	// MaxDuration is at most the length of the Shift.
	MaxDistance, MaxDuration float64
	// Pace is the time that a unit of distance takes. It is 0 where the Roads have durations of their own.
	Pace  float64
	Roads *Roads
	Shift Shift
	// ReloadTime passes between two trips.
	ReloadTime float64
	// MaxTrips is 1 where no plan could have a second trip of the type, and never above N.
	MaxTrips int
	// MaxStops limits the customers of a day. It is at most N, which stands for unlimited.
	MaxStops int
	// Serves says for each place whether the type is allowed there, and can carry its demands and pickups.
	Serves []bool
}

// HasDayLimit reports whether the type limits distance or duration.
func (t *Type) HasDayLimit() bool {
	return !math.IsInf(t.MaxDistance, 1) || !math.IsInf(t.MaxDuration, 1)
}

// FitsDay reports whether a day of this distance and total service time is within the limits. That
// leaves out waiting, reloading and a matrix of durations, which [Problem.Fits] counts too.
func (t *Type) FitsDay(distance, service float64) bool {
	return distance <= t.MaxDistance && distance*t.Pace+service <= t.MaxDuration
}

// New validates an instance and lays it out. The instance must not change afterwards.
func New(in *vrp.Instance) (*Problem, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	kinds, err := in.LoadKinds()
	if err != nil {
		return nil, err
	}
	n := len(in.Customers)
	p := &Problem{Instance: in, Rules: in.Rules(), N: n, Demand: kinds[0].Demand, Kinds: kinds, Service: make([]float64, n+1)}
	p.Penalty = slices.Repeat([]float64{math.Inf(1)}, n+1)
	for i := range in.Customers {
		p.Service[i+1] = in.Customers[i].ServiceTime
		p.TotalDemand += p.Demand[i+1]
		if penalty := in.Customers[i].Penalty; penalty != nil {
			p.Penalty[i+1], p.Optional = *penalty, true
		}
	}
	for k := range in.VehicleTypes {
		p.Types = append(p.Types, p.newType(k))
	}
	p.limitTrips()
	p.reloads = p.MultiTrip
	p.layOutRoads()
	p.layOutWindows()
	p.Symmetric = p.Symmetric && !slices.ContainsFunc(kinds, func(kind vrp.Loads) bool { return kind.Pickup != nil })
	return p, nil
}

func (p *Problem) newType(k int) Type {
	t := &p.Instance.VehicleTypes[k]
	terms := t.Terms()
	serves := make([]bool, p.N+1)
	serves[0] = true
	for i := 1; i <= p.N; i++ {
		serves[i] = terms.MaxStops > 0 && p.carries(k, []int{i}) && p.Instance.Customers[i-1].Allows(t.Name)
	}
	return Type{
		Capacity: p.Kinds[0].Capacity[k], Fixed: t.FixedCost, Rate: terms.CostPerDistance, TimeRate: t.CostPerDuration,
		Min: t.MinCount, Max: min(terms.MaxCount, p.N), MaxStops: min(terms.MaxStops, p.N),
		MaxDistance: terms.MaxDistance * (1 + vrp.LimitTolerance),
		MaxDuration: terms.MaxDuration * (1 + vrp.LimitTolerance),
		Pace:        1 / terms.Speed, MaxTrips: terms.MaxTrips, ReloadTime: t.ReloadTime, Serves: serves,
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
		if t.MaxTrips = max(1, min(t.MaxTrips, t.MaxStops, most)); t.Max == 0 {
			t.MaxTrips = 1
		}
		p.MultiTrip = p.MultiTrip || t.MaxTrips > 1
	}
	p.WholeFleetFirst = p.MultiTrip && p.Instance.WholeFleetFirst
}

// WithTypes returns the problem with another fleet, which shares the distances. The types must keep
// their number and order. The rule whole_fleet_first is left out, since it is about the fleet as it was.
func (p *Problem) WithTypes(types []Type) *Problem {
	return &Problem{
		Instance: p.Instance, Rules: p.Rules, N: p.N, Demand: p.Demand, Service: p.Service, TotalDemand: p.TotalDemand,
		Kinds: p.Kinds, Penalty: p.Penalty, Optional: p.Optional,
		Earliest: p.Earliest, Latest: p.Latest, Types: types, Symmetric: p.Symmetric, SharedRoads: p.SharedRoads, Windows: p.Windows,
		matrix: p.matrix, stride: p.stride, profiles: p.profiles, networks: p.networks, reloads: p.reloads,
		MultiTrip: slices.ContainsFunc(types, func(t Type) bool { return t.MaxTrips > 1 }),
	}
}
