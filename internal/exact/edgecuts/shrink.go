package edgecuts

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/edgelp"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
)

// shrunkGraph is a support graph without types or directions, each of whose vertices stands for a set of places. All
// have degree 2, but for the depot's if several vehicles leave it.
type shrunkGraph struct {
	edges   [][]shrunkEdge
	members [][]int
	// keys has a hash of each vertex's members.
	keys []uint64
	// hub is the vertex whose degree is not 2, or −1.
	hub int
}

type shrunkEdge struct {
	to    int
	value float64
}

func newShrunkGraph(p *problem.Problem, x *edgelp.Solution) *shrunkGraph {
	g := &shrunkGraph{edges: make([][]shrunkEdge, p.N+1)}
	for i := range p.N + 1 {
		g.members, g.keys = append(g.members, []int{i}), append(g.keys, master.PlaceKey(i+1))
	}
	for at, e := range x.Edges {
		g.add(e.From, shrunkEdge{e.To, x.Values[at]})
		g.add(e.To, shrunkEdge{e.From, x.Values[at]})
	}
	degree := 0.0
	for _, e := range g.edges[0] {
		degree += e.value
	}
	if math.Abs(degree-2) < wholeWithin {
		g.hub = -1
	}
	return g
}

func (g *shrunkGraph) add(from int, e shrunkEdge) {
	if at := slices.IndexFunc(g.edges[from], func(known shrunkEdge) bool { return known.to == e.to }); at >= 0 {
		g.edges[from][at].value += e.value
	} else {
		g.edges[from] = append(g.edges[from], e)
	}
}

func (g *shrunkGraph) canBeTooth(v, w int) bool { return v != g.hub && w != g.hub }

// weight is the least that an edge across a handle's border takes off a blossom's violation.
func (g *shrunkGraph) weight(from int, e shrunkEdge) float64 {
	if g.canBeTooth(from, e.to) {
		return min(e.value, 1-e.value)
	}
	return e.value
}

// isOnPath reports whether an end of a whole edge has only one other edge. Shrinking such an edge loses no comb.
func (g *shrunkGraph) isOnPath(v, w int) bool {
	between := func(v int) bool {
		return len(g.edges[v]) == 2 && g.edges[v][0].to != g.hub && g.edges[v][1].to != g.hub
	}
	return between(v) || between(w)
}

// shrunk returns the graph with a random share of the chosen whole edges shrunk, no two at one vertex. It returns nil
// if there is no such edge.
func (g *shrunkGraph) shrunk(rng *rand.Rand, share float64, chosen func(v, w int) bool) *shrunkGraph {
	var whole [][2]int
	for v, edges := range g.edges {
		for _, e := range edges {
			if v < e.to && e.value > 1-wholeWithin && g.canBeTooth(v, e.to) && chosen(v, e.to) {
				whole = append(whole, [2]int{v, e.to})
			}
		}
	}
	if len(whole) == 0 {
		return nil
	}
	rng.Shuffle(len(whole), func(a, b int) { whole[a], whole[b] = whole[b], whole[a] })
	next, into := &shrunkGraph{hub: -1}, slices.Repeat([]int{-1}, len(g.edges))
	for _, ends := range whole[:int(math.Ceil(share*float64(len(whole))))] {
		if v, w := ends[0], ends[1]; into[v] < 0 && into[w] < 0 {
			into[v], into[w] = len(next.keys), len(next.keys)
			next.members, next.keys = append(next.members, slices.Concat(g.members[v], g.members[w])), append(next.keys, g.keys[v]+g.keys[w])
		}
	}
	for v := range into {
		if into[v] < 0 {
			into[v] = len(next.keys)
			next.members, next.keys = append(next.members, g.members[v]), append(next.keys, g.keys[v])
		}
	}
	next.edges = make([][]shrunkEdge, len(next.keys))
	for v, edges := range g.edges {
		for _, e := range edges {
			if into[v] != into[e.to] {
				next.add(into[v], shrunkEdge{into[e.to], e.value})
			}
		}
	}
	if g.hub >= 0 {
		next.hub = into[g.hub]
	}
	return next
}

// places returns the places that some vertices stand for, in order.
func (g *shrunkGraph) places(vertices []int) (places []int) {
	for _, v := range vertices {
		places = append(places, g.members[v]...)
	}
	slices.Sort(places)
	return places
}
