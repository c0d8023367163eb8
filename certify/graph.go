package certify

import (
	"cmp"
	"errors"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

// move takes a vehicle from one place to the next. Between two customers it may reload at the depot.
type move struct {
	from, to int16
	reload   bool
}

const moveBytes = 6

func (m move) reversed() move { return move{m.to, m.from, m.reload} }

// legs sums something over the one or two legs of a move.
func (m move) legs(of func(from, to int) int64) int64 {
	if m.reload {
		return of(int(m.from), 0) + of(0, int(m.to))
	}
	return of(int(m.from), int(m.to))
}

// driven is legs for what depends on the roads, where a reload leads to the vehicle's start.
func (m move) driven(of func(from, to int) int64) int64 {
	if m.reload {
		return of(int(m.from), reloadPlace) + of(0, int(m.to))
	}
	return of(int(m.from), int(m.to))
}

// resource is something that a route uses up, rounded down. A customer uses half[customer] on the
// way in and again on the way out, so that a walk uses as much backwards as forwards.
type resource struct {
	half                 []int64
	perDistance, perTime factor
	perReload            int64
	// role is 0, or one of those in windows.go. longestMove, unless it is 0, limits what a move uses beside the halves.
	role        int
	longestMove int64
	// perTrip makes a reload give back all that was used.
	perTrip bool
	limit   int64
}

// onLeg is what driving a leg uses.
func (r *resource) onLeg(ways *roads, from, to int) int64 {
	if r.perTime.mantissa != 0 {
		return r.perTime.times(ways.time(from, to))
	}
	return r.perDistance.times(ways.distance(from, to))
}

// onMove is what a move uses.
func (r *resource) onMove(ways *roads, m move) int64 {
	use := m.driven(func(from, to int) int64 { return r.onLeg(ways, from, to) })
	if m.reload {
		use += r.perReload
	}
	return min(use, cmp.Or(r.longestMove, use)) + r.half[m.from] + r.half[m.to]
}

// dayUnits is what a limit on distance or duration is scaled to.
const dayUnits = 1 << 50

// resources lists what limits a type's routes, given those for its windows. No route visits more of the counted customers than
// there are, whichever they are. The basic ones come first: one load, the time of day, and those visits.
func (m *model) resources(t *vehicle, counted []int, times []resource) (_ []resource, basic int) {
	none, visits := make([]int64, m.n+1), make([]int64, m.n+1)
	days, trips := m.loadResources(t)
	list := slices.Concat(days[:min(1, len(days))], times[:min(1, len(times))])
	for _, i := range counted {
		visits[i] = 1
	}
	if len(counted) > 0 {
		list = append(list, resource{half: visits, limit: 2 * int64(len(counted))})
	}
	basic = len(list)
	if list = append(list, days[min(1, len(days)):]...); t.maxDistance != nil {
		list = append(list, m.distanceResource(t))
	}
	if list = append(list, times[min(1, len(times)):]...); times == nil && t.shift.longest() != nil {
		list = append(list, m.durationResource(t))
	}
	if list = append(list, trips...); t.trips > 1 && t.trips < m.n {
		list = append(list, resource{half: none, perReload: 1, role: reloadCount, limit: int64(t.trips - 1)})
	}
	return list, basic
}

func (m *model) distanceResource(t *vehicle) resource {
	return resource{half: make([]int64, m.n+1), perDistance: newFactor(quotient(whole(dayUnits), t.maxDistance)), limit: dayUnits}
}

// durationResource needs a type whose days have a limit. It leaves out waiting.
func (m *model) durationResource(t *vehicle) resource {
	perTime := quotient(whole(dayUnits), t.shift.longest())
	r := m.timeResource(t, perTime)
	if t.maxDuration != nil {
		r.perTime, r.perDistance = factor{}, newFactor(quotient(perTime, t.speed))
	}
	return r
}

// timeResource counts driving, service and reloading, at so many units a unit of time.
func (m *model) timeResource(t *vehicle, perTime *big.Rat) resource {
	r, perHalf := resource{half: make([]int64, m.n+1), perTime: newFactor(perTime), limit: dayUnits}, newFactor(product(perTime, big.NewRat(1, 2)))
	for i := range m.in.Customers {
		r.half[i+1] = perHalf.times(m.in.Customers[i].ServiceTime)
	}
	r.perReload = r.perTime.times(t.shift.reloadTime)
	return r
}

// arc is a move as a walk takes it, forwards or backwards, with its costs.
type arc struct {
	move
	// cost is the move's part of a route's cost, and reduced its part of the reduced cost.
	cost, reduced int64
	// length is 0 unless days were split.
	length float64
	// use is by resource, and is shared by the two directions. mainUse repeats its first entry.
	use     []int64
	mainUse int64
	arcWindow
	// floor is the opening if the main resource is the time of day, and else 0.
	floor int64
	wait  waitOnArc
	// peaks is the role of the resources that this direction raises.
	peaks int
}

// isLike compares two arcs of a graph that has no windows.
func (a arc) isLike(b arc) bool {
	return a.move == b.move && a.cost == b.cost && a.reduced == b.reduced && a.length == b.length && slices.Equal(a.use, b.use)
}

// arcBytes counts an arc in both directions, with the spare capacity of growing slices and without its uses.
const arcBytes = 560

// graph is where one type's routes can go.
type graph struct {
	// resources begins with the main resource, which never falls along a walk.
	resources []resource
	basic     int
	// into lists the arcs into each place, for walks from a route's start and from its end.
	into [2][][]arc
	// fixed is a route's fixed cost, and base the part of its reduced cost that no arc or visit has.
	fixed, base int64
	addresses   addresses
	// empty has the walks that have not left the route's start, and its end.
	empty [2]label
	// waiting is nil unless it is paid.
	waiting *waiting
}

// build lays out the moves that the node leaves to a type.
func (lb *labeller) build(n *node, k int, step *certificate.Step) error {
	t, scale := &n.types[k], powerOfTwo(lb.scale)
	if err := distinct("counted customers", 1, n.n, step.Counted[k]); err != nil {
		return err
	}
	w := lb.setResources(n.model, t, step.Counted[k], scale)
	lb.into = [2][][]arc{make([][]arc, n.n+1), make([][]arc, n.n+1)}
	lb.fixed, lb.addresses = newFactor(scale).times(t.fixed), n.addresses
	lb.base = lb.fixed - lb.perRoute[k]
	rate, charges := newFactor(product(exact(t.rate), scale)), n.newTripCharges(lb.usage[k])
	paid := n.timeResource(t, product(exact(t.timeRate), scale))
	closed, isLate := isAfter(t.shift.earliest, least(t.shift.latestStart, t.shift.latestEnd)), n.arcTest(k)
	for m := range n.movesOf(k) {
		if err := lb.spend(0); err != nil {
			return err
		} else if !n.allows(k, m) || closed || !m.reload && isLate(int(m.from), int(m.to)) {
			continue
		}
		a, usable := arc{move: m, use: make([]int64, len(lb.resources))}, true
		a.cost = m.driven(func(from, to int) int64 {
			usable = usable && t.roads.distance(from, to) != noRoad
			return rate.times(t.roads.distance(from, to))
		})
		if t.timeRate != 0 {
			a.cost += paid.onMove(t.roads, m)
		}
		usable = usable && lb.fixed+a.cost <= lb.ceiling
		for r := range lb.resources {
			resource := &lb.resources[r]
			a.use[r] = resource.onMove(t.roads, m)
			usable = usable && (a.use[r] <= resource.limit || m.reload && resource.perTrip)
			usable = usable && (resource.role != timeOfDay || w.opening[0][m.from]+a.use[r]+w.opening[1][m.to] <= dayUnits)
		}
		if !usable {
			continue
		}
		lb.bytes -= arcBytes + 8*int64(len(a.use))
		if n.reloads(k) {
			a.length = t.roads.distance(int(m.from), int(m.to))
		}
		a.reduced = a.cost + charges.onArc(m.from, m.to, a.length) - lb.edges[m] - m.legs(func(from, to int) (earned int64) {
			for _, b := range lb.inflowSets {
				if b.inside[from] != b.inside[to] {
					earned += b.price[k]
				}
			}
			return earned
		})
		for side, way := range [...]move{m, m.reversed()} {
			if a.move, a.peaks = way, peakFromStart+side; w != nil {
				a.arcWindow = w.onArc(way, side)
			}
			if lb.waiting != nil {
				a.wait = waitOnArc{lb.waiting.onArc(way, side), lb.waiting.clock.onMove(t.roads, m) + moveRounding}
			}
			lb.into[side][way.to] = append(lb.into[side][way.to], a)
		}
	}
	return lb.putTightestFirst(t.trips > 1)
}

// setResources also makes the empty walks. It returns the windows, or nil.
func (g *graph) setResources(m *model, t *vehicle, counted []int, scale *big.Rat) (w *windows) {
	var times []resource
	if m.windows {
		h := m.newHorizon(t)
		if times, w = m.windowResources(t, h); t.timeRate != 0 {
			// Where every wait rounds to no cost, as in a Farkas proof, counting them would only keep labels from dominating.
			if paid := m.newWaiting(t, h, scale); paid.price.times(aboveAnyWait) > 0 {
				g.waiting, g.empty[0].earliness = paid, paid.firstStart
			}
		}
	}
	g.resources, g.basic = m.resources(t, counted, times)
	// A graph with no resource gets one that is never used.
	g.empty[0].use, g.empty[1].use = make([]int64, max(1, len(g.resources))), make([]int64, max(1, len(g.resources)))
	if at := slices.IndexFunc(g.resources, func(r resource) bool { return r.role == latestStart }); at >= 0 {
		g.empty[0].use[at] = w.firstStart
	}
	return w
}

// movesOf yields the moves that arc fixing has left to a type, ordered by where they start and then end.
func (n *node) movesOf(k int) iter.Seq[move] {
	if moves := n.routes[k].moves; moves != nil {
		return slices.Values(moves)
	}
	return func(yield func(move) bool) {
		for at, places := 0, n.n+1; at < 2*places*places && yield(move{int16(at / 2 / places), int16(at / 2 % places), at%2 == 1}); {
			at++
		}
	}
}

// putTightestFirst picks the main resource, which orders the labels. The choice affects only speed.
func (g *graph) putTightestFirst(reloads bool) error {
	tightest, most := -1, -1.0
	for r, resource := range g.resources {
		total, open := 0.0, 0.0
		for _, arcs := range g.into[0][1:] {
			step := resource.limit
			if len(arcs) > 0 {
				open += float64(dayUnits-arcs[0].opening-arcs[0].closing) / dayUnits
			}
			for _, a := range arcs {
				if a.from != 0 {
					step = min(step, a.use[r])
				}
			}
			total += float64(step) / float64(resource.limit+1)
		}
		// Narrow windows rule out many walks, so they yield only to a resource that keeps routes short, and far shorter.
		const narrow, farTighter, shortRoute = 0.9, 1.4, 40
		if customers := float64(len(g.into[0]) - 1); resource.role == timeOfDay && open < narrow*customers {
			if total = max(farTighter*total, customers/shortRoute); reloads {
				total = math.Inf(1)
			}
		}
		if total > most && !resource.perTrip && resource.role <= timeOfDay {
			tightest, most = r, total
		}
	}
	if tightest < 0 && len(g.into[0][0]) > 0 {
		return errors.New("nothing limits the length of a walk")
	} else if tightest < 0 {
		g.resources, g.into = []resource{{half: make([]int64, len(g.into[0]))}}, [2][][]arc{make([][]arc, len(g.into[0])), make([][]arc, len(g.into[0]))}
		return nil
	}
	g.resources[0], g.resources[tightest] = g.resources[tightest], g.resources[0]
	for _, a := range slices.Concat(g.into[0]...) {
		a.use[0], a.use[tightest] = a.use[tightest], a.use[0]
	}
	for _, arcs := range slices.Concat(g.into[:]...) {
		for a := range arcs {
			if arcs[a].mainUse = arcs[a].use[0]; g.resources[0].role == timeOfDay {
				arcs[a].floor = arcs[a].opening
			}
		}
	}
	return nil
}
