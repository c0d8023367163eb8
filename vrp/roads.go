package vrp

import (
	"maps"
	"math"
	"slices"
)

// Profile has the roads of some vehicle types, such as bicycles. A matrix that is nil is the instance's.
type Profile struct{ Distances, Durations [][]float64 }

// Roads says where one vehicle type's days start and end, and how far and long it drives between places.
type Roads struct {
	// Start and End are depots' places. On open routes End is Start, and the way there is not driven.
	Start, End int

	in                   *Instance
	distances, durations [][]float64
	speed                float64
}

// Roads returns the roads of a vehicle type, given by its index. The instance must be valid.
func (in *Instance) Roads(vehicleType int) Roads {
	t := &in.VehicleTypes[vehicleType]
	r := Roads{in: in, distances: in.Distances, durations: in.Durations, speed: t.Terms().Speed}
	if profile := in.Profiles[t.Profile]; profile.Distances != nil {
		r.distances = profile.Distances
	}
	if profile := in.Profiles[t.Profile]; profile.Durations != nil {
		r.durations = profile.Durations
	}
	r.Start = -max(in.depotIndex(t.Start), 0)
	if r.End = r.Start; t.End != "" {
		r.End = -in.depotIndex(t.End)
	}
	return r
}

// Distance returns the distance from one place to another, or +Inf if either matrix has no road that way.
func (r Roads) Distance(from, to int) float64 {
	if from != to && r.durations != nil && math.IsInf(r.durations[r.in.Index(from)][r.in.Index(to)], 1) {
		return math.Inf(1)
	}
	return r.in.distanceIn(r.distances, from, to)
}

// TravelTime returns the time from one place to another at the type's speed, or +Inf if there is no road.
func (r Roads) TravelTime(from, to int) float64 {
	distance := r.Distance(from, to)
	if from == to || r.durations == nil || math.IsInf(distance, 1) {
		return distance / r.speed
	}
	return r.durations[r.in.Index(from)][r.in.Index(to)] / r.speed
}

// DepotsOf returns the places at which a plan's route of that index starts and ends. A trip that its vehicle follows
// with another ends where it started. The route's type must exist.
func (in *Instance) DepotsOf(plan Plan, route int) (start, end int) {
	trip := plan.Routes[route]
	roads := in.Roads(trip.Type)
	follows := func(later Route) bool {
		return later.Type == trip.Type && later.Vehicle == trip.Vehicle && len(later.Customers) > 0
	}
	if trip.Vehicle != 0 && roads.End != roads.Start && slices.ContainsFunc(plan.Routes[route+1:], follows) {
		return roads.Start, roads.Start
	}
	return roads.Start, roads.End
}

// DepotCount is the number of depots, which is 1 where Depots is nil.
func (in *Instance) DepotCount() int { return max(len(in.Depots), 1) }

// Index returns a place's row and column in a matrix.
func (in *Instance) Index(place int) int {
	if place <= 0 {
		return -place
	}
	return place + in.DepotCount() - 1
}

// DepotAt returns the depot at a place, which is 0 or less. Where Depots is nil, it has no ID.
func (in *Instance) DepotAt(place int) Depot {
	if in.Depots == nil {
		return Depot{Point: in.Depot, Window: in.DepotWindow, Details: in.DepotDetails}
	}
	return in.Depots[-place]
}

func (in *Instance) depotIndex(id string) int {
	return slices.IndexFunc(in.Depots, func(d Depot) bool { return d.ID == id })
}

// placeName is what a message calls a place.
func (in *Instance) placeName(place int) string {
	switch {
	case place > 0:
		return "customer " + in.Customers[place-1].ID
	case in.Depots == nil:
		return "the depot"
	}
	return "depot " + in.Depots[-place].ID
}

// matrices yields each matrix that the instance has, with its path in the JSON format.
func (in *Instance) matrices(yield func(path string, matrix [][]float64) bool) {
	both := func(prefix string, p Profile) bool {
		return (p.Distances == nil || yield(prefix+"distances", p.Distances)) && (p.Durations == nil || yield(prefix+"durations", p.Durations))
	}
	more := both("", Profile{in.Distances, in.Durations})
	for _, name := range slices.Sorted(maps.Keys(in.Profiles)) {
		more = more && both("profiles."+name+".", in.Profiles[name])
	}
}

func (in *Instance) hasMissingRoad() bool {
	for _, matrix := range in.matrices {
		for i, row := range matrix {
			for j, entry := range row {
				if entry > math.MaxFloat64 && i != j {
					return true
				}
			}
		}
	}
	return false
}
