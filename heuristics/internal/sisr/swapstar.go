package sisr

import (
	"math"
	"slices"
)

// swapNeighbours is how many of a customer's nearest neighbours SWAP* draws from.
const swapNeighbours = 40

// swapStar swaps two customers of neighbouring routes, each into its best position (SWAP*, Vidal 2022). Where vehicles
// are full, few other moves keep the loads.
func (an *annealer) swapStar(temperature float64) bool {
	u, v, allowance, _ := an.drawPair(swapNeighbours, temperature)
	a, b := &an.routes[an.routeOf[u]], &an.routes[an.routeOf[v]]
	if a == b {
		return false
	}
	va, vb, moved := &an.vehicles[a.kind], &an.vehicles[b.kind], an.Demand[v]-an.Demand[u]
	increase := va.Fixed + va.Rate*(a.length-an.detourOf(u)) - a.penalisedCost + vb.Fixed + vb.Rate*(b.length-an.detourOf(v)) - b.penalisedCost +
		an.penalties[loadLimit]*float64(max(0, a.load+moved-va.Capacity)+max(0, b.load-moved-vb.Capacity))
	if increase >= allowance || !va.Serves[v] || !vb.Serves[u] || max(len(a.visits), len(b.visits)) > longRoute {
		return false
	}
	atA, detour := an.bestPositionWithout(a, u, v)
	if increase += va.Rate * detour; increase >= allowance {
		return false
	}
	atB, detour := an.bestPositionWithout(b, v, u)
	if increase += vb.Rate * detour; increase >= allowance {
		return false
	}
	threshold := an.total + allowance
	an.replace(a.slot, u, v, atA)
	an.replace(b.slot, v, u, atB)
	return an.acceptOrUndo(threshold)
}

// detourOf is by how much a customer lengthens its route.
func (an *annealer) detourOf(customer int32) float64 {
	hops := &an.hops[customer]
	return hops[backward].leg + hops[forward].leg - an.join.matrix[int(hops[backward].place)*(an.N+1)+int(hops[forward].place)]
}

// bestPositionWithout is bestPosition, and about its detour, for a route that another customer is leaving.
func (an *annealer) bestPositionWithout(r *route, leaving, customer int32) (at int, detour float64) {
	matrix, stride, gone := an.join.matrix, an.N+1, int(an.position[leaving])
	row, column := matrix[int(customer)*stride:], matrix[customer:]
	if an.Symmetric {
		column, stride = row, 1
	}
	key := func(before, after int32, leg float64, at int) int64 {
		return int64(math.Float64bits(column[int(before)*stride]+row[after]-leg))&^(longRoute-1) | int64(at)
	}
	before, after := r.before(gone), r.visits[gone+1].place
	best, previous := key(before, after, an.Dist(int(before), int(after)), gone), int32(0)
	for at, v := range r.visits[:gone] {
		best, previous = min(best, key(previous, v.place, v.leg, at)), v.place
	}
	for at, v := range r.visits[gone+2:] {
		best, after = min(best, key(after, v.place, v.leg, gone+1+at)), v.place
	}
	return int(best & (longRoute - 1)), math.Float64frombits(uint64(best))
}

// replace takes a customer off a route, and puts another at an index of what is left.
func (an *annealer) replace(slot int, leaving, customer int32, at int) {
	gone := int(an.position[leaving])
	an.rewrite(slot, slices.Insert(slices.Delete(an.list(0, slot), gone, gone+1), at, customer))
}
