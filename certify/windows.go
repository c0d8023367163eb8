package certify

import (
	"math"
	"math/big"
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// shift is when a type may work. Each deadline is nil where there is none.
type shift struct {
	// The day starts between earliest and latestStart, and ends by latestEnd. Each reload begins by latestStart.
	earliest, latestStart, latestEnd *big.Rat
	// length is the type's own limit on a day's duration, or nil.
	length     *big.Rat
	reloadTime float64
}

// clockRounding is more than the fraction by which the checker's sums of times can err.
func (m *model) clockRounding() *big.Rat { return product(whole(m.n+4), powerOfTwo(-51)) }

// deadline is the latest exact time that the checker may accept for a window, or nil.
func (m *model) deadline(w vrp.Window) *big.Rat {
	if w.Latest == nil {
		return nil
	}
	return product(exact(*w.Latest*(1+vrp.WindowTolerance)), sum(whole(1), m.clockRounding()))
}

func (m *model) newShift(k int, length *big.Rat) shift {
	t, ways := &m.in.VehicleTypes[k], m.in.Roads(k)
	start := m.in.DepotAt(ways.Start).Window
	s := shift{exact(max(t.Earliest, start.Earliest)), m.deadline(start), m.deadline(t.Window), length, t.ReloadTime}
	if !m.in.OpenRoutes {
		s.latestEnd = least(s.latestEnd, m.deadline(m.in.DepotAt(ways.End).Window))
	}
	return s
}

// longest is the most that a day can last, or nil.
func (s *shift) longest() *big.Rat {
	if s.latestEnd == nil {
		return s.length
	}
	return least(s.length, greatest(exact(leastLimit), difference(s.latestEnd, s.earliest)))
}

// isAfter reports whether a time is past a deadline, which may be nil.
func isAfter(time, deadline *big.Rat) bool { return deadline != nil && time.Cmp(deadline) > 0 }

// hasWindows reports whether the time of day says more than a limit on the duration does. Either answer is safe.
func (m *model) hasWindows() bool {
	for k, t := range m.types {
		s := t.shift
		if isAfter(s.earliest, least(s.latestStart, s.latestEnd)) ||
			m.in.VehicleTypes[k].MaxTrips > 1 && s.latestStart != nil && (s.latestEnd == nil || isAfter(s.latestEnd, s.latestStart)) {
			return true
		}
	}
	return slices.ContainsFunc(m.in.Customers, func(c vrp.Customer) bool { return c.Earliest > 0 || c.Latest != nil })
}

// windows has a type's windows in dayUnits of its horizon, rounded down. The time at a customer is the middle of its
// service. A walk from the route's end counts back from the horizon, so a deadline is an opening to it.
type windows struct {
	// opening has, for walks from the start and from the end, the least time that is used at each place.
	opening [2][]int64
	// beforeReload is the opening, from the end, of a customer after which the vehicle reloads. firstStart is that of
	// the day's departure.
	beforeReload []int64
	firstStart   int64
}

// The roles that a resource can have. Under windows, a limit on the duration takes two: a walk's least duration, and
// then its latest start, counted back from the horizon. A route lasts at least as long as its two walks together, and
// from the latest start of the one to that of the other.
const (
	timeOfDay = iota + 1
	leastDuration
	latestStart
	reloadCount
	inSurrogate
	// loadResources describes these two. The second follows the first.
	peakFromStart
	peakFromEnd
)

// horizon is the span of time that a type's dayUnits stand for. No move or service counts for more than beyond.
type horizon struct {
	first, last, perTime *big.Rat
	beyond               float64
}

func (m *model) newHorizon(t *vehicle) horizon {
	beyond := m.beyondAllDeadlines(t)
	first, last := m.timeSpan(t, beyond)
	return horizon{first, last, quotient(whole(dayUnits), greatest(exact(leastLimit), difference(last, first))), beyond}
}

// between is the time from one moment to another, if that is positive.
func (h horizon) between(from, to *big.Rat) int64 {
	if from == nil || from.Cmp(to) >= 0 {
		return 0
	}
	return floor(least(product(difference(to, from), h.perTime), whole(2*dayUnits))).Int64()
}

// newClock returns the time of day, and its windows under the given deadlines.
func (m *model) newClock(t *vehicle, h horizon, deadline func(vrp.Window) *big.Rat) (resource, *windows) {
	clock := m.timeResource(t, h.perTime)
	clock.role, clock.longestMove = timeOfDay, clock.perTime.times(h.beyond)
	w := &windows{[2][]int64{{0}, {0}}, []int64{0}, h.between(deadline(m.in.DepotAt(t.roads.Start).Window), h.last)}
	for i, c := range m.in.Customers {
		half, closing := quotient(exact(min(c.ServiceTime, h.beyond)), whole(2)), deadline(c.Window)
		clock.half[i+1] = h.between(whole(0), half)
		if closing != nil {
			closing = sum(closing, half)
		}
		w.opening[0], w.opening[1] = append(w.opening[0], h.between(h.first, sum(exact(c.Earliest), half))), append(w.opening[1], h.between(closing, h.last))
		w.beforeReload = append(w.beforeReload, w.firstStart+clock.half[i+1]+clock.perTime.times(min(t.roads.time(i+1, reloadPlace), h.beyond)))
	}
	return clock, w
}

// windowResources returns the time of day, and the two resources for the duration if that has a limit of its own.
func (m *model) windowResources(t *vehicle, h horizon) ([]resource, *windows) {
	clock, w := m.newClock(t, h, m.deadline)
	if t.shift.length == nil || t.shift.length.Cmp(difference(h.last, h.first)) >= 0 {
		return []resource{clock}, w
	}
	// The checker's waiting times are differences of times of day, with their rounding.
	duration, start := clock, resource{half: make([]int64, m.n+1), role: latestStart}
	duration.role, duration.limit = leastDuration, 1+h.between(whole(0), sum(t.shift.length, product(h.last, m.clockRounding())))
	start.limit = duration.limit + dayUnits
	return []resource{clock, duration, start}, w
}

// beyondAllDeadlines is the most that a move or a service counts for under windows. Any such limit only admits more
// routes. This one admits none, and keeps a huge travel time from stretching the horizon. Where time is paid it is also
// beyond all openings, so no wait can follow it.
func (m *model) beyondAllDeadlines(t *vehicle) float64 {
	deadlines, latest := []*big.Rat{t.shift.latestStart, t.shift.latestEnd, t.shift.longest()}, 0.0
	for _, c := range m.in.Customers {
		if deadlines = append(deadlines, m.deadline(c.Window)); t.timeRate != 0 {
			latest = max(latest, c.Earliest)
		}
	}
	for _, deadline := range deadlines {
		if deadline != nil {
			time, _ := deadline.Float64()
			latest = max(latest, time)
		}
	}
	return 2*latest + 1
}

// timeSpan returns times between which each route can be driven, in its least duration. Its driving, service and
// reloading take at most busy. Leaving that long before the first deadline or the last opening misses no deadline that
// leaving earlier would meet, and adds no waiting. And no day needs to last past that long after the last opening.
func (m *model) timeSpan(t *vehicle, longestMove float64) (first, last *big.Rat) {
	road := func(from, to int) float64 {
		if !t.serves[from] || t.roads.distance(from, to) == noRoad {
			return 0
		}
		return min(t.roads.time(from, to), longestMove)
	}
	busy, deadline, opening := whole(0), least(t.shift.latestStart, t.shift.latestEnd), t.shift.earliest
	for at, c := range m.in.Customers {
		i, longest := at+1, 0.0
		if !t.serves[i] {
			continue
		}
		for from := range m.n + 1 {
			longest = max(longest, road(from, i))
		}
		home := greatest(exact(road(i, 0)), sum(exact(road(i, reloadPlace)), exact(min(t.shift.reloadTime, longestMove))))
		busy = sum(busy, sum(sum(exact(longest), exact(min(c.ServiceTime, longestMove))), home))
		deadline, opening = least(deadline, m.deadline(c.Window)), greatest(opening, exact(c.Earliest))
	}
	busy, deadline = least(busy, t.shift.longest()), least(deadline, opening)
	if t.timeRate != 0 { // the wait is counted from deadlines without their tolerance
		deadline = product(deadline, exact(1-2*vrp.WindowTolerance))
	}
	first = greatest(t.shift.earliest, difference(deadline, busy))
	return first, greatest(first, least(t.shift.latestEnd, sum(opening, busy)))
}

// arcWindow says that at an arc's end a walk has used at least opening of the time of day, and the rest of the route
// closing. From its start, the rest takes toReload if it reloads.
type arcWindow struct{ opening, closing, toReload int64 }

// onArc takes a move that points the way of a walk from the given side.
func (w *windows) onArc(m move, side int) arcWindow {
	on := arcWindow{opening: w.opening[side][m.to], closing: w.opening[1-side][m.to]}
	if m.reload && side == 0 {
		on.toReload = w.beforeReload[m.from]
	} else if m.reload {
		on.opening = max(on.opening, w.beforeReload[m.to])
	}
	return on
}

// afterWindow returns what a walk has used of resource r, which has a role in the windows, after an arc.
func afterWindow(role int, used []int64, r int, a *arc) int64 {
	switch role {
	case leastDuration:
		return max(used[r]+a.use[r], a.opening+used[r+1]-dayUnits)
	case latestStart:
		return max(used[r], used[r-1]+max(a.use[r-1]+a.closing, a.toReload))
	}
	if now := max(used[r]+a.use[r], a.opening); now+a.closing <= dayUnits && used[r]+a.toReload <= dayUnits {
		return now
	}
	return saturated
}

// isTooLong reports whether no route of a type can have a walk in it, with no reload. The walk may begin or end with
// the depot. It starts as early as it may, and then as much later as saves waiting and misses no deadline.
func (m *model) isTooLong(t *vehicle, walk []int) bool {
	distance, busy, waiting, now := whole(0), whole(0), whole(0), t.shift.earliest
	var slack *big.Rat
	meet := func(deadline *big.Rat) bool {
		if deadline != nil {
			slack = least(slack, difference(sum(waiting, deadline), now))
		}
		return !isAfter(now, deadline)
	}
	pass := func(time float64) { now, busy = sum(now, exact(time)), sum(busy, exact(time)) }
	onTime := walk[0] != 0 || meet(t.shift.latestStart)
	for s, i := range walk {
		if s > 0 {
			distance = sum(distance, exact(t.roads.distance(walk[s-1], i)))
			pass(t.roads.time(walk[s-1], i))
		}
		if i != 0 {
			c := &m.in.Customers[i-1]
			wait := greatest(whole(0), difference(exact(c.Earliest), now))
			now, waiting = sum(now, wait), sum(waiting, wait)
			onTime = meet(m.deadline(c.Window)) && onTime
			pass(c.ServiceTime)
		}
	}
	if !meet(t.shift.latestEnd) || !onTime || isAfter(distance, t.maxDistance) || m.isOverloaded(t, walk) {
		return true
	}
	forced := difference(difference(waiting, least(waiting, slack)), product(now, m.clockRounding()))
	return isAfter(sum(busy, greatest(whole(0), forced)), t.shift.length)
}

// arcTest returns a quick test for the arcs that a type's windows rule out. It works in float64, with a margin.
func (m *model) arcTest(k int) func(from, to int) bool {
	t, margin := &m.types[k], 1+float64(m.n+8)*0x1p-50
	earliest, _ := t.shift.earliest.Float64()
	end := math.Inf(1)
	if t.shift.latestEnd != nil {
		end, _ = t.shift.latestEnd.Float64()
	}
	return func(from, to int) bool {
		ready, deadline := earliest, end
		if from != 0 {
			ready = max(ready, m.in.Customers[from-1].Earliest) + m.in.Customers[from-1].ServiceTime
		}
		if to != 0 {
			deadline = min(deadline, m.in.Customers[to-1].Close()*(1+vrp.WindowTolerance))
		}
		return m.windows && ready+t.roads.time(from, to) > deadline*margin
	}
}
