package view

import (
	"math"
	"strings"

	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/vrp"
)

// Timeline has the vehicles' days on one axis of time, which runs from 0 to 1.
type Timeline struct {
	Days  []*Day
	Ticks []Tick
}

// Stretch is a part of a Timeline's axis.
type Stretch struct{ From, To float64 }

// Activities is what a vehicle does when.
type Activities struct {
	// Window is the time in which it may do so, as far as the axis goes. Late runs from the window's end to a late start.
	Window, Late                         []Stretch
	Driving, Waiting, Service, Reloading []Stretch
}

// Day is one vehicle's trips. Its Window is the shift.
type Day struct {
	Activities
	// Route is its first trip.
	Route *Route
	// Hours says when it starts and ends, and Remark how long it waits and how often it is late.
	Hours, Remark string
	Calls         []Call
}

// Call is a stop at a customer or a depot, and the drive there.
type Call struct {
	Activities
	Name, Hours, Remark string
	AtDepot             bool
}

// newTimeline returns nil if the instance has no times, or no route has a type.
func newTimeline(in *vrp.Instance, plan *Plan, schedules []vrp.Schedule) *Timeline {
	line, tripsOf := &Timeline{}, map[int][]*Route{}
	c := clock{in: in, schedules: schedules, axis: axis{low: math.Inf(1)}}
	for at := range plan.Routes {
		if route := &plan.Routes[at]; route.Type != NoType {
			if tripsOf[route.Day] = append(tripsOf[route.Day], route); len(tripsOf[route.Day]) == 1 {
				line.Days = append(line.Days, &Day{Route: route})
			}
			c.low, c.high = min(c.low, schedules[route.Number-1].Departure), max(c.high, schedules[route.Number-1].End)
		}
	}
	if len(line.Days) == 0 || !in.HasTimes() {
		return nil
	}
	// The margin shows which windows are about to open or close. It is also wider than the rounding of a large time.
	const share, roundingShare = 0.04, 1e-9
	spare := max(share*(c.high-c.low), roundingShare*c.high)
	if spare < minExtent {
		spare = 1
	}
	c.low, c.high = max(0, c.low-spare), c.high+spare
	for _, day := range line.Days {
		c.fill(day, tripsOf[day.Route.Day])
	}
	line.Ticks = c.clockTicks()
	return line
}

// clock puts the times of a plan's routes on an axis.
type clock struct {
	axis
	in        *vrp.Instance
	schedules []vrp.Schedule
}

func (c *clock) stretch(from, to float64) []Stretch {
	return []Stretch{{min(max(c.at(from), 0), 1), min(max(c.at(to), 0), 1)}}
}

func (c *clock) hours(from, to float64) string {
	if first, last := report.Time(c.in, from), report.Time(c.in, to); first != last {
		return first + "–" + last
	}
	return report.Time(c.in, from)
}

// call is a stop that starts at some time, which ought to be in the window.
func (c *clock) call(place int, w vrp.Window, start float64) Call {
	call := Call{Name: PlaceName(c.in, place), Hours: report.Time(c.in, start), AtDepot: place <= 0}
	if text := report.Window(c.in, w); text != "" {
		if call.Window, call.Remark = c.stretch(w.Earliest, w.Close()), "window "+text; w.Earliest == 0 {
			call.Remark = "due " + text
		}
	}
	if start > w.Close()*(1+vrp.WindowTolerance) {
		call.Late, call.Remark = c.stretch(w.Close(), start), call.Remark+", "+report.Span(c.in, start-w.Close())+" late"
	}
	return call
}

func (c *clock) fill(day *Day, trips []*Route) {
	shift, first := c.shift(trips[0], trips[len(trips)-1]), c.schedules[trips[0].Number-1].Departure
	now, waiting := first, 0.0
	day.add(c.call(trips[0].Start, c.in.DepotAt(trips[0].Start).Window, first))
	for at, trip := range trips {
		schedule := c.schedules[trip.Number-1]
		for s, visit := range schedule.Visits {
			call := c.call(trip.Stops[s], c.in.Customers[trip.Stops[s]-1].Window, visit.Start)
			call.Driving, call.Service, call.Hours = c.stretch(now, visit.Arrival), c.stretch(visit.Start, visit.Departure), c.hours(visit.Start, visit.Departure)
			if report.Waits(c.in, visit.Arrival, visit.Start) {
				call.Waiting, waiting = c.stretch(visit.Arrival, visit.Start), waiting+visit.Start-visit.Arrival
				call.Remark += ", waits " + report.Span(c.in, visit.Start-visit.Arrival)
			}
			now = visit.Departure
			day.add(call)
		}
		if c.in.OpenRoutes {
			continue
		}
		window := vrp.Window{Latest: c.in.DepotAt(trip.End).Latest} // a vehicle does not wait for a depot to open
		if at == len(trips)-1 {
			window.Latest = shift.Latest
		}
		call := c.call(trip.End, window, schedule.End)
		if call.Driving, now = c.stretch(now, schedule.End), schedule.End; at < len(trips)-1 {
			now = c.schedules[trips[at+1].Number-1].Departure
			call.Reloading, call.Hours, call.Remark = c.stretch(schedule.End, now), c.hours(schedule.End, now), strings.TrimSuffix("reloads, "+call.Remark, ", ")
		}
		day.add(call)
	}
	ending := c.call(0, shift, now)
	if day.Window, day.Hours = ending.Window, c.hours(first, now); c.in.OpenRoutes {
		day.Late = append(day.Late, ending.Late...)
	}
	day.Remark = "takes " + report.Span(c.in, now-first)
	if waiting > 0 {
		day.Remark += ", waits " + report.Span(c.in, waiting)
	}
	if len(day.Late) > 0 {
		day.Remark += ", misses " + report.Count(len(day.Late), "deadline")
	}
}

// shift is the time in which a day lies, by its type and its depots.
func (c *clock) shift(first, last *Route) vrp.Window {
	shift := c.in.VehicleTypes[first.Type].Window
	shift.Earliest = max(shift.Earliest, c.in.DepotAt(first.Start).Earliest)
	if end := c.in.DepotAt(last.End); !c.in.OpenRoutes && end.Close() < shift.Close() {
		shift.Latest = end.Latest
	}
	return shift
}

func (d *Day) add(call Call) {
	d.Calls, d.Late = append(d.Calls, call), append(d.Late, call.Late...)
	d.Driving, d.Waiting = append(d.Driving, call.Driving...), append(d.Waiting, call.Waiting...)
	d.Service, d.Reloading = append(d.Service, call.Service...), append(d.Reloading, call.Reloading...)
}

// clockTicks labels round times of the day where the times are shown as on a clock, and otherwise round numbers.
func (c *clock) clockTicks() (ticks []Tick) {
	unit := c.in.TimeUnit.Minutes()
	if !strings.Contains(c.in.FormatTime(c.high), ":") {
		const longestLabel = 8 // of which maxTicks fit on a phone
		all := c.ticks()
		for at, tick := range all {
			if at%2 == 1 || len(all[len(all)-1].Label) <= longestLabel {
				ticks = append(ticks, tick)
			}
		}
		return ticks
	}
	for _, minutes := range []float64{1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440} {
		step := minutes / unit
		if c.high-c.low > maxTicks*step {
			continue
		}
		for n := math.Ceil(c.low / step); n*step <= c.high; n++ {
			label, day, _ := strings.Cut(c.in.FormatTime(n*step), " on ")
			if label == "00:00" && day != "" {
				label = day
			}
			ticks = append(ticks, Tick{c.at(n * step), label})
		}
		return ticks
	}
	days := axis{low: 1 + c.low*unit/1440, high: 1 + c.high*unit/1440}
	for _, tick := range days.ticks() {
		ticks = append(ticks, Tick{tick.At, "day " + tick.Label})
	}
	return ticks
}
