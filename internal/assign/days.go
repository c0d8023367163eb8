package assign

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// Days judges days that may still get more trips. Taking a trip out of a feasible day leaves it feasible, with one
// exception: only the last trip drives to the type's end, and the one before it may be unable to.
type Days struct {
	p *problem.Problem
	// reloading is the problem in which a day's last trip also ends at the start. It is p where that is no change.
	reloading *problem.Problem
	// paidReloads says that some type pays for the time between its trips.
	paidReloads bool
}

// NewDays returns the Days of a problem.
func NewDays(p *problem.Problem) Days {
	in, changed := *p.Instance, false
	in.VehicleTypes = slices.Clone(in.VehicleTypes)
	for k := range p.Types {
		if roads := in.Roads(k); p.Types[k].MaxTrips > 1 && roads.End != roads.Start {
			in.VehicleTypes[k].End, changed = "", true
		}
	}
	paidReloads := slices.ContainsFunc(p.Types, func(t problem.Type) bool { return t.TimeRate != 0 && t.ReloadTime != 0 })
	if !changed {
		return Days{p, p, paidReloads}
	}
	reloading, _ := problem.New(&in) // it is valid, since p's is
	return Days{p, reloading, paidReloads}
}

// MayGoOn reports whether a day that does not fit as it is might fit with a further trip at its end.
func (d Days) MayGoOn(day problem.Route) bool {
	return d.reloading != d.p && countTrips(day.Stops) < d.p.Types[day.Type].MaxTrips && d.reloading.Fits(day)
}

// MayFit reports whether some trips might be part of a feasible day, in their order.
func (d Days) MayFit(day problem.Route) bool { return d.p.Fits(day) || d.MayGoOn(day) }

// isOrdered reports whether a day is more than the sum of its trips, so that it is judged as a whole and in an order.
func (d Days) isOrdered() bool { return d.p.Windows || d.reloading != d.p || d.paidReloads }

// workloadOf returns the least that some trips take of a day, whether or not they end it, and the most that they
// add to its cost. They must be such that MayFit.
func (d Days) workloadOf(day problem.Route) (least workload, dearest float64) {
	t, trips, wait := &d.p.Types[day.Type], countTrips(day.Stops), 0.0
	least = workload{trips, len(day.Stops) - (trips - 1), math.Inf(1), math.Inf(1)}
	for _, stop := range day.Stops {
		wait = max(wait, d.p.Earliest[stop]-t.Shift.Earliest)
	}
	for _, p := range slices.Compact([]*problem.Problem{d.p, d.reloading}) {
		if length := p.Length(day); !math.IsInf(length, 1) {
			service := serviceOf(p, day)
			least.distance, least.service = min(least.distance, length), min(least.service, service)
			dearest = max(dearest, t.Rate*length+t.TimeRate*(length*t.Pace+service+wait))
		}
	}
	return least, dearest
}

// serviceOf is the part of a day's duration that neither follows from its distance nor is waiting. It counts a reload
// for each trip, which is one too many.
func serviceOf(p *problem.Problem, day problem.Route) float64 {
	t := &p.Types[day.Type]
	service, last := float64(countTrips(day.Stops))*t.ReloadTime, 0
	for _, stop := range day.Stops {
		service += p.Service[stop]
	}
	if !t.Roads.HasDurations() {
		return service
	}
	for _, stop := range day.Stops {
		time := t.Roads.Time(last, stop)
		if stop == problem.Reload {
			_, time = t.Roads.Back(last)
		}
		service, last = service+time, stop
	}
	return service + t.Roads.Time(last, 0)
}

func countTrips(stops []int) (trips int) {
	for range problem.Trips(stops) {
		trips++
	}
	return trips
}
