package labelling

import (
	"math/bits"

	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// arcCosts gives each arc of one type its reduced cost. A route's reduced cost is the sum over its arcs, plus the
// penalties of the rank-1 cuts and the cost of its waiting. The dual of a vertex or of a set is split evenly between the arc in and the arc out,
// so that a symmetric problem stays symmetric.
type arcCosts struct {
	graph *graph
	// An arc costs rate for each unit of its length, and timeRate for each unit of its time.
	rate, timeRate float64
	// half is what a vertex adds to each of its two arcs. The depot's has the fixed cost and the fleet's duals.
	half []float64
	// sets has a bit set of words words for each vertex. It marks the SetInflow rows, of those with a dual, that
	// contain the vertex. An arc into or out of set s costs perCrossing[s].
	sets        []uint64
	words       int
	perCrossing []float64
	// edges has the duals of the Edge rows, and onEdge marks their ends.
	edges  map[master.Move]float64
	onEdge []bool
}

func newArcCosts(g *graph, duals *Duals) *arcCosts {
	p, t := g.problem, &g.problem.Types[g.vehicleType]
	c := &arcCosts{graph: g, rate: duals.Scale * t.Rate, half: make([]float64, p.N+1), onEdge: make([]bool, p.N+1), edges: map[master.Move]float64{}}
	c.timeRate = duals.Scale * t.TimeRate
	for i, dual := range duals.Customer {
		c.half[i] = (c.timeRate*p.Service[i] - dual) / 2
	}
	c.half[0] = (duals.Scale*t.Fixed - duals.routeDual(g.vehicleType)) / 2
	var sets [][]int
	for r, row := range duals.Rows {
		dual := duals.Row[r]
		if dual == 0 {
			continue
		}
		on := row.OnArcs(g.vehicleType)
		if on.Set != nil {
			sets, c.perCrossing = append(sets, on.Set), append(c.perCrossing, -dual*on.PerEntry/2)
		}
		if on.Usage != nil {
			c.rate -= dual * on.Usage.PerDistance
			for i, service := range p.Service {
				c.half[i] -= dual * on.Usage.PerService * service / 2
			}
		}
		for _, m := range on.Moves {
			c.onEdge[m.From], c.onEdge[m.To] = true, true
			c.edges[m] -= dual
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

func (c *arcCosts) of(m master.Move) float64 {
	cost := c.rate*m.Length(c.graph.roads) + (c.half[m.From] + c.half[m.To])
	if c.timeRate != 0 {
		cost += c.timeRate * m.Time(c.graph.roads)
	}
	if m.Reload {
		cost += c.timeRate * c.graph.problem.Types[c.graph.vehicleType].ReloadTime
		cost = c.crossing(c.crossing(cost, m.From, 0), 0, m.To)
	} else {
		cost = c.crossing(cost, m.From, m.To)
	}
	if c.onEdge[m.From] && c.onEdge[m.To] {
		cost += c.edges[m]
	}
	return cost
}

// crossing adds to a cost the duals of the sets that contain exactly one of two vertices.
func (c *arcCosts) crossing(cost float64, from, to int) float64 {
	for w := range c.words {
		for crossed := c.sets[from*c.words+w] ^ c.sets[to*c.words+w]; crossed != 0; crossed &= crossed - 1 {
			cost += c.perCrossing[w<<6+bits.TrailingZeros64(crossed)]
		}
	}
	return cost
}
