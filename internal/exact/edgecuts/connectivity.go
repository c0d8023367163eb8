package edgecuts

import (
	"cmp"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/edgelp"
	"github.com/fleetbound/fleetbound/internal/exact/maxflow"
	"github.com/fleetbound/fleetbound/problem"
)

// Connectivity returns up to count violated cuts that say that a type enters a set as often as it serves any one
// customer in it. Without them, a dear vehicle would leave the depot and a cheap one would drive on.
func Connectivity(p *problem.Problem, x *edgelp.Solution, count int) []*edgelp.Row {
	const leastViolation = 0.01
	var rows []*edgelp.Row
	for k := range p.Types {
		network, degree := maxflow.New(p.N+1), make([]float64, p.N+1)
		for at, e := range x.Edges {
			if value := x.Values[at]; e.Type == k {
				network.Add(e.From, e.To, value, value)
				degree[e.From], degree[e.To] = degree[e.From]+value, degree[e.To]+value
			}
		}
		var served []int
		for i := 1; i <= p.N; i++ {
			if degree[i] > 0 {
				served = append(served, i)
			}
		}
		// A set's cut is most violated for the customer that the type serves most. So in this order, a customer that
		// has had its turn can join the depot.
		slices.SortStableFunc(served, func(a, b int) int { return cmp.Compare(degree[b], degree[a]) })
		done := make([]bool, p.N+1)
		done[0] = true
		for _, i := range served {
			if set := network.MinCut(i, done, degree[i]-2*leastViolation); set != nil {
				rows = append(rows, edgelp.NewConnectivity(p, k, set))
			}
			done[i] = true
		}
	}
	return mostViolated(x, rows, leastViolation, count)
}
