package problem

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// Shift has the times within which a type's day lies. Each deadline is +Inf where there is none, and includes the
// checker's tolerance.
type Shift struct {
	// The day starts between Earliest and LatestStart, and ends by LatestEnd. The vehicle is also back for each
	// reload by LatestStart.
	Earliest, LatestStart, LatestEnd float64
}

// deadline is the time up to which the checker accepts a window.
func deadline(w vrp.Window) float64 { return w.Close() * (1 + vrp.WindowTolerance) }

// ClockRounding is more than the fraction by which two ways to add up a day's times can differ.
func (p *Problem) ClockRounding() float64 { return float64(p.N+4) * 0x1p-49 }

// layOutWindows sets the windows and the shifts. It follows layOutRoads.
func (p *Problem) layOutWindows() {
	in := p.Instance
	p.Earliest, p.Latest = make([]float64, p.N+1), slices.Repeat([]float64{math.Inf(1)}, p.N+1)
	for i, c := range in.Customers {
		p.Earliest[i+1], p.Latest[i+1] = c.Earliest, deadline(c.Window)
		p.Windows = p.Windows || c.Earliest > 0 || c.Latest != nil
	}
	for k := range p.Types {
		t, described := &p.Types[k], &in.VehicleTypes[k]
		start, end := in.DepotAt(t.Roads.model.Start), in.DepotAt(t.Roads.model.End)
		t.Shift = Shift{max(described.Earliest, start.Earliest), deadline(start.Window), deadline(described.Window)}
		if !in.OpenRoutes {
			t.Shift.LatestEnd = min(t.Shift.LatestEnd, deadline(end.Window))
		}
		// With no waiting, a shift is no more than a limit on the duration.
		t.MaxDuration = min(t.MaxDuration, max(0, t.Shift.LatestEnd*(1+p.ClockRounding())-t.Shift.Earliest))
		p.Windows = p.Windows || t.Shift.Earliest > min(t.Shift.LatestStart, t.Shift.LatestEnd) ||
			t.MaxTrips > 1 && t.Shift.LatestStart < t.Shift.LatestEnd
		if t.Roads.durations {
			t.Pace = 0
		}
	}
	p.Symmetric = p.Symmetric && !p.Windows
}

// Duration is the least time from a route's departure to its end, or +Inf if no departure meets every deadline.
func (p *Problem) Duration(route Route) float64 {
	t := &p.Types[route.Type]
	// The vehicle leaves as early as it may. A later start would save waiting, by at most the slack.
	now, busy, waiting := t.Shift.Earliest, 0.0, 0.0
	slack, onTime := t.Shift.LatestStart-now, now <= t.Shift.LatestStart
	p.drive(route, func(after float64, place int) {
		earliest, latest := 0.0, t.Shift.LatestEnd
		if place == atReload {
			latest = t.Shift.LatestStart
		} else if place > 0 {
			earliest, latest = p.Earliest[place], p.Latest[place]
		}
		now, busy = now+after, busy+after
		now, waiting = max(now, earliest), waiting+max(0, earliest-now)
		slack, onTime = min(slack, waiting+latest-now), onTime && now <= latest
	})
	if !onTime || math.IsInf(busy, 1) {
		return math.Inf(1)
	}
	return busy + max(0, waiting-slack)
}

// paidDuration is the Duration that a route costs, which leaves the windows' tolerance unused. It is finite for a late
// route too, since pricing may let one through: the clock is set back to each deadline that is missed (Vidal et al. 2013).
func (p *Problem) paidDuration(route Route) (duration float64) {
	closing := p.Instance.DepotAt(p.Types[route.Type].Roads.model.Start).Close()
	// The vehicle is everywhere as late as it may be. That time is since + elapsed, whose sum could lose digits.
	since, elapsed := closing, 0.0
	p.drive(route, func(after float64, place int) {
		earliest, latest := 0.0, math.Inf(1)
		if place == atReload {
			latest = closing
		} else if place > 0 {
			earliest, latest = p.Earliest[place], p.Instance.Customers[place-1].Close()
		}
		duration, elapsed = duration+after, elapsed+after
		if wait := earliest - since - elapsed; wait > 0 {
			duration, since, elapsed = duration+wait, earliest, 0
		} else if latest-since < elapsed {
			since, elapsed = latest, 0
		}
	})
	return duration
}

// atReload is the place at which a vehicle arrives to reload.
const atReload = -1

// drive calls arrive for each step of a day, with the time since the last. A step ends at a customer, at atReload, or at
// place 0 once a reload or the day is over.
func (p *Problem) drive(route Route, arrive func(after float64, place int)) {
	t, last := &p.Types[route.Type], 0
	for trip := range Trips(route.Stops) {
		if last != 0 {
			_, back := t.Roads.Back(last)
			arrive(p.Service[last]+back, atReload)
			arrive(t.ReloadTime, 0)
			last = 0
		}
		for _, stop := range trip {
			arrive(p.Service[last]+t.Roads.Time(last, stop), stop)
			last = stop
		}
	}
	arrive(p.Service[last]+t.Roads.Time(last, 0), 0)
}
