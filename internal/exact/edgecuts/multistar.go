package edgecuts

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/edgelp"
	"github.com/fleetbound/fleetbound/internal/exact/maxflow"
	"github.com/fleetbound/fleetbound/problem"
)

// Multistars returns up to count violated multistar inequalities; see edgelp.NewMultistar.
//
// Give each customer half of what its edges use. A set's inequality is then violated by what its customers have, less
// a sum over the edges across its border. So the most violated set is a minimum cut, in a network where a source
// supplies the customers and the depot is the sink. Each connected part of that set is tried.
func Multistars(p *problem.Problem, x *edgelp.Solution, resources []*edgelp.Resource, count int) []*edgelp.Row {
	const leastViolation = 0.01
	source, isDepot := p.N+1, make([]bool, p.N+2)
	isDepot[0] = true
	var rows []*edgelp.Row
	for _, r := range resources {
		network, supply := maxflow.New(p.N+2), make([]float64, p.N+1)
		for at, e := range x.Edges {
			if e.Type != r.Type {
				continue
			}
			value, half := x.Values[at], min(r.Use(e.From, e.To), 1)/2
			supply[e.From], supply[e.To] = supply[e.From]+half*value, supply[e.To]+half*value
			network.Add(e.From, e.To, value*max(0, 0.5-half-r.After[e.To]), value*max(0, 0.5-half-r.Before[e.From]))
		}
		for i := 1; i <= p.N; i++ {
			if supply[i] > 0 {
				network.Add(source, i, supply[i], 0)
			}
		}
		neighbours := func(i int, visit func(int)) {
			for _, at := range x.At[i] {
				if e := x.Edges[at]; e.Type == r.Type {
					visit(e.Other(i))
				}
			}
		}
		for _, set := range components(network.MinCut(source, isDepot, math.Inf(1))[1:], p.N+1, neighbours) {
			slices.Sort(set)
			rows = append(rows, edgelp.NewMultistar(r, set))
		}
	}
	return mostViolated(x, rows, leastViolation, count)
}
