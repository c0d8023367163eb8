package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// Cluster is a set of customers that lie close together. Branching on how often it is entered tells more than
// branching on one of its edges, for which another can stand in (Silva, Uchoa and Subramanian).
type Cluster struct {
	Customers []int
	// Key is a hash of the customers.
	Key    int
	Inflow float64
	// promise is about what rounding the inflow would cost.
	promise float64
}

// Clusters returns the clusters whose inflow is above 1, and more than least from a whole number, the most promising
// first. They are the sets that form as the solution's edges join the customers, the shortest edge first. One more
// visit to a cluster costs about as much as the edge that joins it to the next.
func Clusters(s *Support, least float64) (list []Cluster) {
	const leastSize = 3
	type edge struct {
		from, to int
		length   float64
	}
	var edges []edge
	p, clusterOf := s.problem, make([]*Cluster, s.problem.N+1)
	for i := 1; i <= p.N; i++ {
		clusterOf[i] = &Cluster{Customers: []int{i}, Key: int(master.PlaceKey(i)), Inflow: 1 - s.skipped(i)}
		for _, f := range s.flows[i] {
			if i < f.other {
				edges = append(edges, edge{i, f.other, min(p.Dist(i, f.other), p.Dist(f.other, i))})
			}
		}
	}
	slices.SortStableFunc(edges, func(a, b edge) int { return cmp.Compare(a.length, b.length) })
	for _, e := range edges {
		small, large := clusterOf[e.from], clusterOf[e.to]
		if small == large {
			continue
		}
		if len(small.Customers) > len(large.Customers) {
			small, large = large, small
		}
		for _, c := range [...]*Cluster{small, large} {
			if fraction := math.Abs(c.Inflow - math.Round(c.Inflow)); len(c.Customers) >= leastSize && fraction > least && c.Inflow > 1 {
				list = append(list, Cluster{slices.Clip(c.Customers), c.Key, c.Inflow, fraction * e.length})
			}
		}
		large.Key, large.Inflow, large.Customers = large.Key+small.Key, large.Inflow+small.Inflow, append(large.Customers, small.Customers...)
		for _, i := range small.Customers {
			for _, f := range s.flows[i] {
				if clusterOf[f.other] == large {
					large.Inflow -= f.value
				}
			}
		}
		for _, i := range small.Customers {
			clusterOf[i] = large
		}
	}
	slices.SortStableFunc(list, func(a, b Cluster) int { return cmp.Compare(b.promise, a.promise) })
	return list
}
