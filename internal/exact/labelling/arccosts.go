package labelling

import (
	"math/bits"

	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// arcCosts spreads one type's reduced cost over the arcs; only the rank-1 cuts are left out.
// What belongs to a place, or to crossing the border of a set, is split evenly between the way
// in and the way out, so that a symmetric problem stays symmetric.
type arcCosts struct {
	graph *graph
	rate  float64
	half  []float64
	// sets has words for each place, with a bit for each priced set that it lies in.
	sets        []uint64
	words       int
	perCrossing []float64
	edges       map[move]float64
	onEdge      []bool
}

func newArcCosts(g *graph, duals *Duals) *arcCosts {
	p, t := g.problem, &g.problem.Types[g.vehicleType]
	c := &arcCosts{graph: g, rate: duals.Scale * t.Rate, half: make([]float64, p.N+1), onEdge: make([]bool, p.N+1), edges: map[move]float64{}}
	for i, dual := range duals.Customer {
		c.half[i] = -dual / 2
	}
	c.half[0] = (duals.Scale*t.Fixed - duals.routeDual(g.vehicleType)) / 2
	var sets [][]int
	for r, row := range duals.Rows {
		switch dual := duals.Row[r]; {
		case dual == 0:
		case row.Kind == master.SetInflow:
			sets = append(sets, row.Customers)
			c.perCrossing = append(c.perCrossing, -dual*row.Weight[g.vehicleType]/2)
		case row.Kind == master.Edge:
			a, b := row.Customers[0], row.Customers[1]
			c.onEdge[a], c.onEdge[b] = true, true
			if c.edges[move{a, b, row.Reloading}] -= dual; !row.Directed {
				c.edges[move{b, a, row.Reloading}] -= dual
			}
		case row.Kind != master.Vehicles && row.Kind != master.RankOne:
			panic("labelling: labelling was given a row for enumerated routes")
		}
	}
	c.words = (len(sets) + 63) / 64
	c.sets = make([]uint64, (p.N+1)*c.words)
	for s, customers := range sets {
		for _, i := range customers {
			c.sets[i*c.words+s>>6] |= 1 << (s & 63)
		}
	}
	return c
}

func (c *arcCosts) of(m move) float64 {
	cost := c.rate*m.length(c.graph.problem) + (c.half[m.from] + c.half[m.to])
	if m.reload {
		cost = c.crossing(c.crossing(cost, m.from, 0), 0, m.to)
	} else {
		cost = c.crossing(cost, m.from, m.to)
	}
	if c.onEdge[m.from] && c.onEdge[m.to] {
		cost += c.edges[m]
	}
	return cost
}

// crossing adds to a cost what the borders between two places cost.
func (c *arcCosts) crossing(cost float64, from, to int) float64 {
	for w := range c.words {
		for crossed := c.sets[from*c.words+w] ^ c.sets[to*c.words+w]; crossed != 0; crossed &= crossed - 1 {
			cost += c.perCrossing[w<<6+bits.TrailingZeros64(crossed)]
		}
	}
	return cost
}
