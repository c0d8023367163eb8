package certify

import (
	"errors"
	"iter"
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

// resource is something that a route uses up, rounded down. A customer uses half[customer] on the
// way in and again on the way out, so that a walk uses as much backwards as forwards.
type resource struct {
	half        []int64
	perDistance factor
	perReload   int64
	// perTrip makes a reload give back all that was used.
	perTrip bool
	limit   int64
}

// uses holds a day's load, counted visits, distance and duration, a trip's load, and the reloads.
type uses [6]int64

// dayUnits is what a limit on distance or duration is scaled to.
const dayUnits = 1 << 50

// resources lists what limits a type's routes. No route visits more of the counted customers than
// there are, whichever they are.
func (m *model) resources(t *vehicle, counted []int) (list []resource) {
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
	if t.maxDuration != nil {
		list = append(list, m.durationResource(t))
	}
	if t.trips > 1 && served > t.capacity {
		list = append(list, resource{half: m.demand, perTrip: true, limit: 2 * t.capacity})
	}
	if t.trips > 1 && t.trips < m.n {
		list = append(list, resource{half: none, perReload: 1, limit: int64(t.trips - 1)})
	}
	return list
}

func (m *model) distanceResource(t *vehicle) resource {
	return resource{half: make([]int64, m.n+1), perDistance: newFactor(quotient(whole(dayUnits), t.maxDistance)), limit: dayUnits}
}

func (m *model) durationResource(t *vehicle) resource {
	perTime := quotient(whole(dayUnits), t.maxDuration)
	half, perHalf := make([]int64, m.n+1), newFactor(product(perTime, big.NewRat(1, 2)))
	for i := range m.in.Customers {
		half[i+1] = perHalf.times(m.in.Customers[i].ServiceTime)
	}
	return resource{half: half, perDistance: newFactor(quotient(perTime, t.speed)), limit: dayUnits}
}

// arc is a move as a walk takes it, forwards or backwards, with its costs.
type arc struct {
	move
	// cost is the move's part of a route's cost, and reduced its part of the reduced cost.
	cost, reduced int64
	// length is 0 unless days were split.
	length float64
	use    uses
}

// arcBytes counts an arc in both directions, with the spare capacity of growing slices.
const arcBytes = 352

// graph is where one type's routes can go.
type graph struct {
	// resources begins with the main resource, which never falls along a walk.
	resources []resource
	// into lists the arcs into each place, for walks from a route's start and from its end.
	into [2][][]arc
	// fixed is a route's fixed cost, and base the part of its reduced cost that no arc or visit has.
	fixed, base int64
	addresses   addresses
}

// build lays out the moves that the node leaves to a type.
func (lb *labeller) build(n *node, k int, step *certificate.Step) error {
	t, scale := &n.types[k], powerOfTwo(lb.scale)
	if err := distinct("counted customers", 1, n.n, step.Counted[k]); err != nil {
		return err
	}
	lb.resources, lb.into = n.resources(t, step.Counted[k]), [2][][]arc{make([][]arc, n.n+1), make([][]arc, n.n+1)}
	lb.fixed, lb.addresses = newFactor(scale).times(t.fixed), n.addresses
	lb.base = lb.fixed - lb.perRoute[k]
	rate, charges := newFactor(product(exact(t.rate), scale)), n.newTripCharges(lb.usage[k])
	for m := range n.movesOf(k) {
		if err := lb.spend(0); err != nil {
			return err
		} else if !n.allows(k, m) {
			continue
		}
		a := arc{move: m, cost: m.legs(func(from, to int) int64 { return rate.times(n.distance(from, to)) })}
		usable := lb.fixed+a.cost <= lb.ceiling
		for r, resource := range lb.resources {
			a.use[r] = resource.half[m.from] + resource.half[m.to] + m.legs(func(from, to int) int64 { return resource.perDistance.times(n.distance(from, to)) })
			if m.reload {
				a.use[r] += resource.perReload
			}
			usable = usable && (a.use[r] <= resource.limit || m.reload && resource.perTrip)
		}
		if !usable {
			continue
		}
		lb.bytes -= arcBytes
		if n.reloads(k) {
			a.length = n.distance(int(m.from), int(m.to))
		}
		a.reduced = a.cost + charges.onArc(m.from, m.to, a.length) - lb.edges[m] - m.legs(func(from, to int) (earned int64) {
			for _, b := range lb.inflowSets {
				if b.inside[from] != b.inside[to] {
					earned += b.price[k]
				}
			}
			return earned
		})
		lb.into[0][m.to] = append(lb.into[0][m.to], a)
		a.move = m.reversed()
		lb.into[1][m.from] = append(lb.into[1][m.from], a)
	}
	return lb.putTightestFirst()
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
func (g *graph) putTightestFirst() error {
	tightest, most := -1, -1.0
	for r, resource := range g.resources {
		total := 0.0
		for _, arcs := range g.into[0][1:] {
			step := resource.limit
			for _, a := range arcs {
				if a.from != 0 {
					step = min(step, a.use[r])
				}
			}
			total += float64(step) / float64(resource.limit+1)
		}
		if total > most && !resource.perTrip && resource.perReload == 0 {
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
		}
	}
	return nil
}
