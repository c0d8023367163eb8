package sisr

import "math"

// A granular move (Toth and Vigo 2003) brings two near customers together. Nearly all are rejected, so their speed is
// that of the test. The tests here and in swapstar.go and oropt.go read a few distances, and ignore the limits on a
// day. They only propose a move: it is then made, and kept or undone by its true cost.

// The directions along a route.
const backward, forward = 0, 1

// hop leads from a customer to the next place on its route, in one direction. The depot's has the length NaN, so that a
// move of a segment that runs into the depot is never the best.
type hop visit

// tail is what a route uses from a customer, itself included, to one of its ends.
type tail struct {
	load   int64
	length float64
}

// exponentials are quantiles of the exponential distribution. They spare a logarithm for each allowance.
var exponentials = func() (quantiles [256]float64) {
	for at := range quantiles {
		quantiles[at] = -math.Log((float64(at) + 0.5) / float64(len(quantiles)))
	}
	return quantiles
}()

// drawPair returns a random customer, one of its so many nearest, and an allowance as drawAllowance does. It takes them
// all from one random number, and returns some bits that are left.
func (an *annealer) drawPair(nearest int, temperature float64) (u, v int32, allowance float64, bits int) {
	draw := an.rng.next()
	u = int32(1 + draw>>40*uint64(an.N)>>24)
	near := an.neighbours[u]
	v = near[draw>>24&0xffff*uint64(min(len(near), nearest))>>16]
	return u, v, temperature * exponentials[draw&0xff], int(draw >> 8 & 0xffff)
}

// join is a new arc from u to v. Each route is read in the given direction: u is followed by a[0], a[1] and a[2], and v
// by b[0], b[1] and b[2]. The hop before leads back from v.
type join struct {
	u, v           int32
	alongU, alongV int
	a, b           [3]hop
	before         hop
	// The distance from i to j, in the direction in which the routes are read, is matrix[i×rows + j×columns].
	matrix        []float64
	rows, columns int
}

func (j *join) dist(from, to int32) float64 { return j.matrix[int(from)*j.rows+int(to)*j.columns] }

// joinNeighbours makes the best short move that puts a random customer next to a neighbour, if its cost is allowed.
func (an *annealer) joinNeighbours(temperature float64) bool {
	u, v, allowance, bits := an.drawPair(exchangeNeighbours, temperature)
	j, hops := &an.join, an.hops
	j.u, j.v, j.alongU, j.alongV = u, v, bits&1, bits>>1&1
	if !an.Symmetric { // no segment may be reversed
		j.alongV, j.rows, j.columns = j.alongU, an.N+1, 1
		if j.alongU == backward {
			j.rows, j.columns = 1, an.N+1
		}
	}
	j.before = hops[v][1-j.alongV]
	j.a[0], j.b[0] = hops[u][j.alongU], hops[v][j.alongV]
	j.a[1], j.b[1] = hops[j.a[0].place][j.alongU], hops[j.b[0].place][j.alongV]
	j.a[2], j.b[2] = hops[j.a[1].place][j.alongU], hops[j.b[1].place][j.alongV]
	if an.routeOf[u] == an.routeOf[v] {
		return an.reorder(j, allowance)
	}
	lengths, found := an.bestExchange(j, allowance)
	return found && an.exchange(u, v, j.alongU, j.alongV, lengths, allowance)
}

// bestExchange tests ten CROSS-exchanges between two routes, which share most of their distances. Up to two customers
// after u change places with up to three from v on, or all of both do. It returns those two numbers.
func (an *annealer) bestExchange(j *join, allowance float64) (lengths [2]int, found bool) {
	routeA, routeB := &an.routes[an.routeOf[j.u]], &an.routes[an.routeOf[j.v]]
	va, vb := &an.vehicles[routeA.kind], &an.vehicles[routeB.kind]
	a, before, penalty := &j.a, j.before.place, an.penalties[loadLimit]
	// cost is that of the two routes with new lengths, after some load has moved from the second to the first.
	cost := func(lengthA, lengthB float64, moved int64) float64 {
		return va.Rate*lengthA + vb.Rate*lengthB + penalty*float64(max(0, routeA.load+moved-va.Capacity)+max(0, routeB.load-moved-vb.Capacity))
	}
	best := allowance + routeA.penalisedCost + routeB.penalisedCost - va.Fixed - vb.Fixed
	uv, back := j.dist(j.u, j.v), j.dist(before, a[0].place)
	one, two := an.Demand[a[0].place], an.Demand[a[0].place]+an.Demand[a[1].place]
	// The segment from v to last goes over to the first route.
	lengthA, lengthB, load, last := routeA.length+uv-a[0].leg, routeB.length-j.before.leg, int64(0), j.v
	for at, next := range &j.b {
		load, lengthB = load+an.Demand[last], lengthB-next.leg
		if c := cost(lengthA+j.dist(last, a[0].place), lengthB+j.dist(before, next.place), load); c < best {
			best, lengths = c, [2]int{0, at + 1}
		}
		if c := cost(lengthA+j.dist(last, a[1].place)-a[1].leg, lengthB+back+j.dist(a[0].place, next.place), load-one); c < best {
			best, lengths = c, [2]int{1, at + 1}
		}
		if c := cost(lengthA+j.dist(last, a[2].place)-a[1].leg-a[2].leg, lengthB+back+a[1].leg+j.dist(a[1].place, next.place), load-two); c < best {
			best, lengths = c, [2]int{2, at + 1}
		}
		lengthA, last = lengthA+next.leg, next.place
	}
	// After 2-opt*, either vehicle may drive either route.
	upToU, fromV := an.tails[j.u][1-j.alongU], an.tails[j.v][j.alongV]
	lengthA, load = upToU.length+uv+fromV.length, upToU.load+fromV.load
	lengthB = routeA.length + routeB.length - a[0].leg - j.before.leg + uv + back - lengthA
	if cost(lengthA, lengthB, load-routeA.load) < best || cost(lengthB, lengthA, routeB.load-load) < best {
		lengths = [2]int{toTheEnd, toTheEnd}
	}
	return lengths, lengths[1] > 0
}
