package vrp

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"
)

// WindowTolerance is the fraction by which a time may exceed a window's Latest. It is far below LimitTolerance,
// because a clock may count from 1970.
const WindowTolerance = 1e-12

// Window is a time window. Its zero value allows any time.
type Window struct {
	Earliest float64
	// Latest is unlimited by default.
	Latest *float64
}

// Close returns Latest, or +Inf if that is not set.
func (w Window) Close() float64 { return valueOr(w.Latest, math.Inf(1)) }

func (w Window) isSet() bool { return w.Earliest != 0 || w.Latest != nil }

// Schedule says when one trip is driven.
type Schedule struct {
	// End is the arrival at the depot, or on an open route the end of the last service.
	Departure, End float64
	// Visits has an entry for each customer of the route.
	Visits []Visit
}

// Visit has the times at one customer. The vehicle waits from Arrival to Start, and serves until Departure.
type Visit struct{ Arrival, Start, Departure float64 }

// HasTimes reports whether the instance says anything about time.
func (in *Instance) HasTimes() bool {
	timed := []Rule{RuleWindows, RuleDurations, RuleReloadTime, RuleMaxDuration, RuleServiceTime, RuleSpeed, RuleCostPerDuration}
	return slices.ContainsFunc(in.Rules(), func(rule Rule) bool { return slices.Contains(timed, rule) })
}

// Schedules returns a schedule for each route of a plan. Each vehicle leaves at the earliest of the times that make
// its day shortest. The instance must be valid, and the plan may hold anything: a route of no known type, or with
// no customers, gets the zero Schedule, and a customer that does not exist gets no Visit.
func (in *Instance) Schedules(plan Plan) []Schedule {
	schedules := make([]Schedule, len(plan.Routes))
	for _, d := range in.days(plan) {
		for at, schedule := range in.shortestDay(d, 1).trips {
			schedules[d.routes[at]] = schedule
		}
	}
	return schedules
}

// FormatTime writes a time of day for a message: as on a clock, such as 09:30, where the instance has a TimeUnit.
func (in *Instance) FormatTime(t float64) string {
	const day = 24 * 3600
	seconds := math.Round(t * in.TimeUnit.Seconds())
	if in.TimeUnit == 0 || !(seconds >= 0 && seconds < 1000*day) {
		return strconv.FormatFloat(t, 'g', 12, 64)
	}
	text := time.Unix(int64(seconds), 0).UTC().Format(time.TimeOnly)
	if int64(seconds)%60 == 0 {
		text = text[:len("15:04")]
	}
	if seconds >= day {
		text += fmt.Sprintf(" on day %d", int64(seconds)/day+1)
	}
	return text
}

// timetable is a day as it is driven from one departure.
type timetable struct {
	trips []Schedule
	// busy is all but the waiting. It is summed from its parts, since a difference of two times of day loses digits.
	busy, waiting float64
	// slack is how much later the day could start with no deadline missed (Savelsbergh 1992).
	slack  float64
	delays []delay
	paid   paidTime
}

// paidTime adds up the duration that a day costs: that of a vehicle which is everywhere as late as it may be, and so
// waits only where it must. It counts from the last window that set its time, so the cost is the same on any clock.
type paidTime struct{ total, since, elapsed float64 }

func (p *paidTime) pass(time float64) { p.total, p.elapsed = p.total+time, p.elapsed+time }

func (p *paidTime) waitFor(earliest float64) {
	if wait := earliest - p.since - p.elapsed; wait > 0 {
		*p = paidTime{p.total + wait, earliest, 0}
	}
}

func (p *paidTime) meet(latest float64) {
	if latest-p.since < p.elapsed {
		p.since, p.elapsed = latest, 0
	}
}

// delay is a deadline that a day misses, on its trip of that index. Whose is empty unless it is the vehicle type's.
type delay struct {
	trip, place  int
	whose        string
	time, latest float64
}

// shortestDay drives a day from its best departure. Leaving later saves waiting, until that or the slack runs out.
// Each deadline is multiplied by the tolerance.
func (in *Instance) shortestDay(d *day, tolerance float64) timetable {
	departure := max(in.VehicleTypes[d.vehicleType].Earliest, in.DepotAt(d.roads.Start).Earliest)
	early := in.drive(d, departure, tolerance)
	postponed := min(early.waiting, early.slack)
	if postponed <= 0 {
		return early
	}
	best := in.drive(d, departure+postponed, tolerance)
	best.waiting, best.delays = early.waiting-postponed, early.delays
	return best
}

// drive works out a day's times from its departure. A road that is missing takes no time.
func (in *Instance) drive(d *day, now, tolerance float64) timetable {
	t := &in.VehicleTypes[d.vehicleType]
	table, at := timetable{slack: math.Inf(1), paid: paidTime{since: math.Inf(1)}}, d.roads.Start
	pass := func(time float64) {
		now, table.busy = now+time, table.busy+time
		table.paid.pass(time)
	}
	keep := func(w Window, whose string) {
		table.paid.meet(w.Close())
		latest := w.Close() * tolerance
		table.slack = min(table.slack, table.waiting+latest-now)
		if now > latest {
			table.delays = append(table.delays, delay{min(len(table.trips), len(d.stops)-1), at, whose, now, w.Close()})
		}
	}
	travel := func(to int) {
		if time := d.roads.TravelTime(at, to); !math.IsInf(time, 1) {
			pass(time)
		}
		at = to
	}
	keep(in.DepotAt(at).Window, "")
	for trip, stops := range d.stops {
		if trip > 0 {
			pass(t.ReloadTime)
		}
		schedule := Schedule{Departure: now}
		for _, place := range stops {
			customer := &in.Customers[place-1]
			travel(place)
			arrival, wait := now, max(0, customer.Earliest-now)
			now, table.waiting = max(now, customer.Earliest), table.waiting+wait
			table.paid.waitFor(customer.Earliest)
			keep(customer.Window, "")
			schedule.Visits = append(schedule.Visits, Visit{arrival, now, now + customer.ServiceTime})
			pass(customer.ServiceTime)
		}
		if !in.OpenRoutes {
			travel(d.endOf(trip))
			keep(in.DepotAt(at).Window, "")
		}
		schedule.End = now
		table.trips = append(table.trips, schedule)
	}
	keep(t.Window, t.Name)
	return table
}

// checkTimes reports the deadlines that a day misses, and returns its duration.
func (c *checker) checkTimes(d *day) (duration float64) {
	table := c.shortestDay(d, 1+WindowTolerance)
	for at, late := range table.delays {
		time, latest, by := c.FormatTime(late.time), c.FormatTime(late.latest), c.formatSpan(late.time-late.latest)
		switch route := d.routes[late.trip]; {
		case late.whose != "":
			c.violate(route, "its vehicle's day ends at %s, which is %s late: type %s must end by %s", time, by, late.whose, latest)
		case at == 0 && late.place <= 0 && late.time == table.trips[0].Departure:
			c.violate(route, "its vehicle cannot start before %s, but %s closes at %s", time, c.placeName(late.place), latest)
		default:
			c.violate(route, "it reaches %s at %s, which is %s late: the window closes at %s", c.placeName(late.place), time, by, latest)
		}
	}
	return table.busy + table.waiting
}

// formatSpan writes a length of time, with its unit if that is known.
func (in *Instance) formatSpan(span float64) string {
	if minutes := span * in.TimeUnit.Minutes(); minutes > 0 {
		return fmt.Sprintf("%.4g min", minutes)
	}
	return fmt.Sprintf("%.6g", span)
}
