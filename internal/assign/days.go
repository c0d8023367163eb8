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
	if !changed {
		return Days{p, p}
	}
	reloading, _ := problem.New(&in) // it is valid, since p's is
	return Days{p, reloading}
}

// MayGoOn reports whether a day that does not fit as it is might fit with a further trip at its end.
func (d Days) MayGoOn(day problem.Route) bool {
	return d.reloading != d.p && countTrips(day.Stops) < d.p.Types[day.Type].MaxTrips && d.reloading.Fits(day)
}

// MayFit reports whether some trips might be part of a feasible day, in their order.
func (d Days) MayFit(day problem.Route) bool { return d.p.Fits(day) || d.MayGoOn(day) }

// isOrdered reports whether the order of a day's trips matters.
func (d Days) isOrdered() bool { return d.p.Windows || d.reloading != d.p }

// workloadOf returns the least that some trips take of a day, whether or not they end it, and the most distance.
// They must be such that MayFit.
func (d Days) workloadOf(day problem.Route) (least workload, longest float64) {
	least = workload{countTrips(day.Stops), math.Inf(1), math.Inf(1)}
	for _, p := range slices.Compact([]*problem.Problem{d.p, d.reloading}) {
		if length := p.Length(day); !math.IsInf(length, 1) {
			least.distance, least.service, longest = min(least.distance, length), min(least.service, serviceOf(p, day)), max(longest, length)
		}
	}
	return least, longest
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
