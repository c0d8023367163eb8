package sisr

import "github.com/fleetbound/fleetbound/problem"

// resources are what a route uses of its vehicle. This file alone says what limits them.
type resources struct {
	load            int64
	length, service float64
}

// A limit is a rule that the search may break at a penalty.
const (
	loadLimit = iota
	dayLimit
	limitCount
)

// vehicle is a type with the facts that the search asks for often.
type vehicle struct {
	problem.Type
	limitsDay bool
	// barred says that some customer whose demand fits does not allow the type. Where vehicles
	// reload, a demand that does not fit counts too, since dayCapacity would hide it.
	barred bool
	// dayCapacity is the most that it carries in all its trips.
	dayCapacity float64
}

// with adds a customer whose visit lengthens the route by detour.
func (r resources) with(p *problem.Problem, customer int32, detour float64) resources {
	return resources{r.load + p.Demand[customer], r.length + detour, r.service + p.Service[customer]}
}

func (r resources) plus(other resources) resources {
	return resources{r.load + other.load, r.length + other.length, r.service + other.service}
}

func (r resources) minus(other resources) resources {
	return resources{r.load - other.load, r.length - other.length, r.service - other.service}
}

func (v *vehicle) overload(r resources) float64 { return float64(max(r.load-v.Capacity, 0)) }

// overtime is by how much the day is too long, as a distance.
func (v *vehicle) overtime(r resources) float64 {
	over := 0.0
	if r.length > v.MaxDistance {
		over = r.length - v.MaxDistance
	}
	if duration := r.length*v.Pace + r.service; duration > v.MaxDuration {
		over += (duration - v.MaxDuration) / v.Pace
	}
	return over
}

// timeLeft is how much farther the vehicle could drive. It is negative for a day that is too long.
func (v *vehicle) timeLeft(r resources) float64 {
	return min(v.MaxDistance, (v.MaxDuration-r.service)/v.Pace) - r.length
}

// breaks says for each limit whether the route is past it, as 0 or 1.
func (v *vehicle) breaks(r resources) (broken [limitCount]int) {
	if r.load > v.Capacity {
		broken[loadLimit] = 1
	}
	if v.limitsDay && !v.FitsDay(r.length, r.service) {
		broken[dayLimit] = 1
	}
	return broken
}

// penalties are the costs of one unit past each limit.
type penalties [limitCount]float64

// penalisedCost returns the cost plus the penalties of a route that has a vehicle to itself.
func (p *penalties) penalisedCost(v *vehicle, r resources) float64 {
	cost := v.Fixed + v.Rate*r.length + p[loadLimit]*v.overload(r)
	if v.limitsDay {
		cost += p[dayLimit] * v.overtime(r)
	}
	return cost
}

// Where vehicles reload, the penalised cost is divided between the trips and the day.

func (p *penalties) tripCost(v *vehicle, trip resources) float64 {
	return v.Rate*trip.length + p[loadLimit]*v.overload(trip)
}

func (p *penalties) dayCost(v *vehicle, day resources) float64 {
	if !v.limitsDay {
		return v.Fixed
	}
	return v.Fixed + p[dayLimit]*v.overtime(day)
}

// furtherTrip returns what a trip adds to the penalised cost of a day that has others.
func (p *penalties) furtherTrip(v *vehicle, others, trip resources) float64 {
	cost := p.tripCost(v, trip)
	if v.limitsDay {
		cost += p[dayLimit] * (v.overtime(others.plus(trip)) - v.overtime(others))
	}
	return cost
}
