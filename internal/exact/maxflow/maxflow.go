// Package maxflow finds minimum cuts in the small, sparse graphs that cuts are separated on, by augmenting along
// shortest paths (Edmonds and Karp 1972).
package maxflow

import "slices"

// negligible is the spare capacity that counts as none.
const negligible = 1e-9

// Network is a graph with capacities.
type Network struct {
	// Arcs come in pairs: a^1 is the reverse of a.
	arcs []arc
	out  [][]int
	// These are the state of a search: reachedBy has the arc into each vertex that it has reached, and else −1.
	reachedBy, reached, changed []int
}

type arc struct {
	to             int
	capacity, flow float64
}

// New returns a network with so many vertices, and no arcs.
func New(vertices int) *Network {
	return &Network{out: make([][]int, vertices), reachedBy: slices.Repeat([]int{-1}, vertices)}
}

// Add joins two vertices, with a capacity for each direction.
func (g *Network) Add(from, to int, forward, backward float64) {
	g.out[from], g.out[to] = append(g.out[from], len(g.arcs)), append(g.out[to], len(g.arcs)+1)
	g.arcs = append(g.arcs, arc{to: to, capacity: forward}, arc{to: from, capacity: backward})
}

// MinCut returns the smallest of the sets that hold the source and no sink, and that the least capacity leaves. The
// source comes first in it. It returns nil if that capacity is at least enough.
func (g *Network) MinCut(source int, isSink []bool, enough float64) []int {
	for _, a := range g.changed {
		g.arcs[a].flow, g.arcs[a^1].flow = 0, 0
	}
	g.changed = g.changed[:0]
	for total := 0.0; total < enough; {
		sink := g.search(source, isSink)
		if sink < 0 {
			return slices.Clone(g.reached)
		}
		spare := enough
		for v := sink; v != source; v = g.arcs[g.reachedBy[v]^1].to {
			spare = min(spare, g.arcs[g.reachedBy[v]].capacity-g.arcs[g.reachedBy[v]].flow)
		}
		for v := sink; v != source; v = g.arcs[g.reachedBy[v]^1].to {
			a := g.reachedBy[v]
			g.arcs[a].flow += spare
			g.arcs[a^1].flow -= spare
			g.changed = append(g.changed, a)
		}
		total += spare
	}
	return nil
}

// search goes breadth first along the arcs with spare capacity, and returns the first sink that it reaches, or −1.
func (g *Network) search(source int, isSink []bool) int {
	for _, v := range g.reached {
		g.reachedBy[v] = -1
	}
	g.reached, g.reachedBy[source] = append(g.reached[:0], source), 0
	for at := 0; at < len(g.reached); at++ {
		for _, a := range g.out[g.reached[at]] {
			next := &g.arcs[a]
			if g.reachedBy[next.to] >= 0 || next.capacity-next.flow <= negligible {
				continue
			}
			g.reached, g.reachedBy[next.to] = append(g.reached, next.to), a
			if isSink[next.to] {
				return next.to
			}
		}
	}
	return -1
}
