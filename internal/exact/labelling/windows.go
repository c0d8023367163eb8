package labelling

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// With time windows, time is a resource that waiting raises: a label at a vertex has consumed at least the window's
// opening. A backward label counts its time back from the horizon, so a deadline is an opening to it. Two labels then
// fit together if their sum is within the horizon, as with any other resource.
//
// A limit on the day's duration takes two more resources, since waiting counts and the vehicle may leave later to
// avoid it (Tilk and Irnich 2017). One is the path's least duration. The other is its latest start, counted back from
// the horizon. A route lasts as long as its two labels' durations together, or from the one's latest start to the
// other's, whichever is longer.

// windows has one type's time windows. Times count from the earliest departure that can matter, and the time at a
// customer is the middle of its service.
type windows struct {
	horizon float64
	// opening[direction][place] is the least time that a label at the place has consumed.
	opening [2][]float64
	// beforeReload is the backward opening of a customer after which the vehicle reloads.
	beforeReload []float64
	// firstStart[direction] is the latest start of the empty path.
	firstStart [2]float64
}

// role says which part a resource has in keeping to the windows.
type role int

const (
	noRole role = iota
	timeOfDay
	// The resource latestStart always follows leastDuration.
	leastDuration
	latestStart
	// earliness is for waiting that is paid; see waiting.go.
	earliness
)

// windowResources returns the time of day, and the two resources for a limit on the duration if that can bind. early is
// nil unless time is paid.
func windowResources(p *problem.Problem, vehicleType int, customers []int) (clock *resource, duration []*resource, early *resource) {
	t := &p.Types[vehicleType]
	clock = &resource{problem: p, roads: t.Roads, perTime: 1, perReload: t.ReloadTime, longestMove: beyondAllDeadlines(p, t), role: timeOfDay}
	for _, service := range p.Service {
		clock.atPlace = append(clock.atPlace, min(service, clock.longestMove))
	}
	first, last := timeSpan(p, t, customers, clock.longestMove)
	// The margin covers sums that the checker takes in another order.
	margin := last * p.ClockRounding()
	w := newWindows(clock, customers, first, last, append([]float64{t.Shift.LatestStart}, p.Latest[1:]...))
	if w.horizon = last + margin - first; t.TimeRate != 0 {
		early = earlinessResource(*clock, vehicleType, customers, first, last)
	}
	clock.windows, clock.limit, clock.narrowWindows = w, w.horizon, w.areNarrow(customers)
	if t.MaxDuration >= last-first {
		return clock, nil, early
	}
	least, latest := *clock, *clock
	least.narrowWindows, latest.narrowWindows = false, false
	least.role, least.limit = leastDuration, t.MaxDuration*(1+sumTolerance)+margin
	latest.role, latest.limit = latestStart, least.limit+w.horizon
	least.partner, latest.partner = &latest, &least
	return clock, []*resource{&least, &latest}, early
}

// newWindows lays out the windows between two times, but for the horizon. The deadlines are by place, and the depot's
// is that of the start.
func newWindows(clock *resource, customers []int, first, last float64, deadlines []float64) *windows {
	p := clock.problem
	w := &windows{opening: [2][]float64{make([]float64, p.N+1), make([]float64, p.N+1)}, beforeReload: make([]float64, p.N+1)}
	w.firstStart[forward] = max(0, last-deadlines[0])
	for _, i := range customers {
		half := clock.atPlace[i] / 2
		_, back := clock.roads.Back(i)
		w.opening[forward][i] = max(0, p.Earliest[i]-first+half)
		w.opening[backward][i] = max(0, last-deadlines[i]-half)
		w.beforeReload[i] = w.firstStart[forward] + min(back, clock.longestMove) + half
	}
	return w
}

// beyondAllDeadlines is a time after which a day can meet no deadline and no limit. No move or service needs to count
// for more. That keeps a huge number, which stands for no road, from stretching the horizon and blurring the windows.
func beyondAllDeadlines(p *problem.Problem, t *problem.Type) float64 {
	latest := 0.0
	for _, deadline := range append([]float64{t.Shift.LatestStart, t.Shift.LatestEnd, t.MaxDuration}, p.Latest...) {
		if !math.IsInf(deadline, 1) {
			latest = max(latest, deadline)
		}
	}
	if t.TimeRate != 0 { // a move that counted for less could seem to be followed by a wait
		latest = max(latest, slices.Max(p.Earliest))
	}
	return 2*latest + 1
}

// timeSpan returns the times between which every route can be driven, in its least duration. A day's driving and
// service take at most busy. So no route needs to start more than that before the first deadline, or to end more than
// that after the last opening.
func timeSpan(p *problem.Problem, t *problem.Type, customers []int, longestMove float64) (first, last float64) {
	// The verifier has the same argument, and its span must lie within this one.
	const margin = 1 + 1e-6
	finite := func(time float64) float64 {
		if math.IsInf(time, 1) {
			return 0
		}
		return min(time, longestMove)
	}
	busy, deadline, opening := 0.0, min(t.Shift.LatestStart, t.Shift.LatestEnd), t.Shift.Earliest
	for _, i := range customers {
		longest := finite(t.Roads.Time(0, i))
		for _, from := range customers {
			longest = max(longest, finite(t.Roads.Time(from, i)))
		}
		_, back := t.Roads.Back(i)
		busy += longest + finite(p.Service[i]) + max(finite(t.Roads.Time(i, 0)), finite(back)+finite(t.ReloadTime))
		deadline, opening = min(deadline, p.Latest[i]), max(opening, p.Earliest[i])
	}
	busy = min(busy, t.MaxDuration)*margin + min(opening, t.Shift.LatestEnd)*p.ClockRounding()
	if deadline = min(deadline, opening); t.TimeRate != 0 { // the wait is counted from deadlines without their tolerance
		deadline *= 1 - 3*vrp.WindowTolerance
	}
	first = max(t.Shift.Earliest, deadline-busy)
	return first, max(first, min(t.Shift.LatestEnd, opening+busy))
}

// afterWindow is resource.after for a resource that has a role.
func (r *resource) afterWindow(used []float64, at int, use float64, d direction, o origin, head int) float64 {
	w := r.windows
	opening, closing := w.opening[d][head], w.opening[1-d][head]
	if o.reload && d == backward {
		opening = max(opening, w.beforeReload[head])
	}
	// A forward label must be back for its reload in time.
	toReload := 0.0
	if o.reload && d == forward {
		toReload = w.beforeReload[o.tail]
	}
	switch r.role {
	case leastDuration:
		return max(used[at]+use, opening+max(used[at+1], w.firstStart[d])-w.horizon)
	case earliness:
		return max(min(r.earlinessOnArrival(used[at], use, d, o), w.horizon-opening), closing)
	case latestStart:
		return max(used[at], w.firstStart[d], used[at-1]+max(use+closing, toReload))
	}
	if used[at]+toReload > w.horizon {
		return math.Inf(1)
	}
	return max(used[at]+use, opening)
}

// windowSpan returns the times of day, as a forward label counts them, between which the windows lie that close. With no
// closing time at the depot, that is a small part of the horizon. It is the whole limit for any other resource.
func (r *resource) windowSpan(customers []int) (first, last float64) {
	first = r.limit
	for _, i := range customers {
		if r.role == timeOfDay && !math.IsInf(r.problem.Latest[i], 1) {
			first, last = min(first, r.toFinish[backward][i]), max(last, r.limit-r.toFinish[forward][i])
		}
	}
	if first >= last {
		return 0, r.limit
	}
	return first, last
}

// areNarrow reports whether the customers' windows are, on average, clearly shorter than the horizon.
func (w *windows) areNarrow(customers []int) bool {
	const narrow = 0.9
	total := 0.0
	for _, i := range customers {
		total += max(0, w.horizon-w.opening[forward][i]-w.opening[backward][i])
	}
	return total < narrow*w.horizon*float64(len(customers))
}

// mayCycle reports whether the windows let some vehicle drive straight from one customer to another and back.
func mayCycle(p *problem.Problem, from, via int) bool {
	for k := range p.Types {
		roads := p.Types[k].Roads
		there := max(p.Earliest[via], p.Earliest[from]+p.Service[from]+roads.Time(from, via))
		if there <= p.Latest[via] && there+p.Service[via]+roads.Time(via, from) <= p.Latest[from] {
			return true
		}
	}
	return false
}
