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

// uses holds a day's load, counted visits and distance, up to three times, a trip's load, and the reloads.
type uses [8]int64

// dayUnits is what a limit on distance or duration is scaled to.
const dayUnits = 1 << 50

// resources lists what limits a type's routes. No route visits more of the counted customers than
// there are, whichever they are.
func (m *model) resources(t *vehicle, counted []int) (list []resource, w *windows) {
	none, visits, served := make([]int64, m.n+1), make([]int64, m.n+1), int64(0)
	for i, demand := range m.demand {
		if t.serves[i] {
			served += demand
		}
	}
	if served > m.dayCapacity(t) {
		list = append(list, resource{half: m.demand, limit: 2 * m.dayCapacity(t)})
	}
	for _, i := range counted {
		visits[i] = 1
	}
	if len(counted) > 0 {
		list = append(list, resource{half: visits, limit: 2 * int64(len(counted))})
	}
	if t.maxDistance != nil {
		list = append(list, m.distanceResource(t))
	}
	if m.windows {
		times, own := m.windowResources(t)
		list, w = append(list, times...), &own
	} else if t.shift.longest() != nil {
		list = append(list, m.durationResource(t))
	}
	if t.trips > 1 && served > t.capacity {
		list = append(list, resource{half: m.demand, perTrip: true, limit: 2 * t.capacity})
	}
	if t.trips > 1 && t.trips < m.n {
		list = append(list, resource{half: none, perReload: 1, role: reloadCount, limit: int64(t.trips - 1)})
	}
	return list, w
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
	use    uses
	// At the arc's end a walk has used at least opening of the time of day, and the rest of the route closing. From its
	// start, the rest takes toReload if it reloads. floor is the opening if the main resource is that time, and else 0.
	opening, closing, toReload, floor int64
}

// arcBytes counts an arc in both directions, with the spare capacity of growing slices.
const arcBytes = 544

// graph is where one type's routes can go.
type graph struct {
	// resources begins with the main resource, which never falls along a walk.
	resources []resource
	// into lists the arcs into each place, for walks from a route's start and from its end.
	into [2][][]arc
	// fixed is a route's fixed cost, and base the part of its reduced cost that no arc or visit has.
	fixed, base int64
	addresses   addresses
	// empty is the walk that has not left the route's start.
	empty label
}

// build lays out the moves that the node leaves to a type.
func (lb *labeller) build(n *node, k int, step *certificate.Step) error {
	t, scale := &n.types[k], powerOfTwo(lb.scale)
	if err := distinct("counted customers", 1, n.n, step.Counted[k]); err != nil {
		return err
	}
	resources, w := n.resources(t, step.Counted[k])
	lb.resources, lb.into = resources, [2][][]arc{make([][]arc, n.n+1), make([][]arc, n.n+1)}
	lb.fixed, lb.addresses = newFactor(scale).times(t.fixed), n.addresses
	lb.base = lb.fixed - lb.perRoute[k]
	rate, charges := newFactor(product(exact(t.rate), scale)), n.newTripCharges(lb.usage[k])
	closed, isLate := isAfter(t.shift.earliest, least(t.shift.latestStart, t.shift.latestEnd)), n.arcTest(k)
	for m := range n.movesOf(k) {
		if err := lb.spend(0); err != nil {
			return err
		} else if !n.allows(k, m) || closed || !m.reload && isLate(int(m.from), int(m.to)) {
			continue
		}
		a, usable := arc{move: m}, true
		a.cost = m.driven(func(from, to int) int64 {
			usable = usable && t.roads.distance(from, to) != noRoad
			return rate.times(t.roads.distance(from, to))
		})
		usable = usable && lb.fixed+a.cost <= lb.ceiling
		for r, resource := range lb.resources {
			a.use[r] = m.driven(func(from, to int) int64 { return resource.onLeg(t.roads, from, to) })
			if m.reload {
				a.use[r] += resource.perReload
			}
			a.use[r] = min(a.use[r], cmp.Or(resource.longestMove, a.use[r])) + resource.half[m.from] + resource.half[m.to]
			usable = usable && (a.use[r] <= resource.limit || m.reload && resource.perTrip)
			usable = usable && (resource.role != timeOfDay || w.opening[0][m.from]+a.use[r]+w.opening[1][m.to] <= dayUnits)
			if resource.role == latestStart {
				lb.empty.use[r] = w.firstStart
			}
		}
		if !usable {
			continue
		}
		lb.bytes -= arcBytes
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
			if a.move, a.toReload = way, 0; w != nil {
				w.onArc(&a, side)
			}
			lb.into[side][way.to] = append(lb.into[side][way.to], a)
		}
	}
	return lb.putTightestFirst(t.trips > 1)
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
		if customers := float64(len(g.into[0]) - 1); resource.role == timeOfDay && open < 0.9*customers {
			if total = max(1.4*total, customers/40); reloads {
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
	for _, arcs := range slices.Concat(g.into[:]...) {
		for a := range arcs {
			arcs[a].use[0], arcs[a].use[tightest] = arcs[a].use[tightest], arcs[a].use[0]
			if g.resources[0].role == timeOfDay {
				arcs[a].floor = arcs[a].opening
			}
		}
	}
	return nil
}
