package labelling

import (
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// Several orders at one address are customers with no distance between them. A path can cycle among those for
// nothing, and each of their orders of visit is a label of its own. But any plan can be rearranged, at no cost, so that
//
//   - a route takes the customers of an address in rising order, and
//   - it comes to the address only once, if no detour by way of the address is a short cut.
//
// So pricing leaves out all other routes. An ng-memory then needs only one bit for a whole address.

// addresses groups the customers that have the same distances to and from all places.
type addresses struct {
	// members lists, for each place, the customers at its address in rising order. It is nil for one that is alone.
	members [][]int
	// key is what an ng-memory knows a place by: the first of its members if a route comes there only once, and else
	// the place itself.
	key []int
}

// addressRules are those under which only the distance depends on the order of a route's stops.
var addressRules = slices.Concat(rules.FirstRules, []vrp.Rule{vrp.RuleLoadKinds, vrp.RulePenalty, vrp.RuleCostPerDuration, vrp.RuleMaxStops})

// separateAddresses has each customer alone.
func separateAddresses(n int) addresses {
	a := addresses{members: make([][]int, n+1), key: make([]int, n+1)}
	for i := range a.key {
		a.key[i] = i
	}
	return a
}

// sharedAddresses lists the addresses that have several customers.
func sharedAddresses(p *problem.Problem) (shared [][]int) {
	taken := make([]bool, p.N+1)
	for i := 1; i <= p.N; i++ {
		members := []int{i}
		for j := i + 1; j <= p.N && !taken[i]; j++ {
			if sameAddress(p, i, j) {
				members, taken[j] = append(members, j), true
			}
		}
		if len(members) > 1 {
			shared = append(shared, members)
		}
	}
	return shared
}

func sameAddress(p *problem.Problem, i, j int) bool {
	same := p.Dist(i, j) == 0 && p.Dist(j, i) == 0
	for other := 0; other <= p.N && same; other++ {
		same = other == i || other == j || p.Dist(i, other) == p.Dist(j, other) && p.Dist(other, i) == p.Dist(other, j)
	}
	return same
}

// isShortCut reports whether the way between some two places is shorter by way of a customer, however slightly.
func isShortCut(p *problem.Problem, via int) bool {
	for from := range p.N + 1 {
		for to := range p.N + 1 {
			in, out, direct := p.Dist(from, via), p.Dist(via, to), p.Dist(from, to)
			// Where the rounded sum equals the direct way, the second test tells whether it was rounded up.
			if sum := in + out; sum <= direct && from != to && from != via && to != via && (sum < direct || sum-max(in, out) > min(in, out)) {
				return true
			}
		}
	}
	return false
}

// ByAddress returns a new graph's routes without those that visit an address in a needless way, and the addresses that
// have several customers. It changes nothing if those are few, since a symmetric graph must then be labelled in both
// directions, if a vehicle may come back on another trip, or if more than distance depends on the order.
func (n *NGGraph) ByAddress(neighbours int) (*NGGraph, [][]int) {
	const leastShare = 0.1
	p, shared := n.problem, sharedAddresses(n.problem)
	if further := len(slices.Concat(shared...)) - len(shared); p.MultiTrip || rules.Unhandled(p, addressRules) != "" || float64(further) < leastShare*float64(p.N) {
		return n, nil
	}
	a := separateAddresses(p.N)
	for _, members := range shared {
		once := !isShortCut(p, members[0])
		for _, i := range members {
			if a.members[i] = members; once {
				a.key[i] = members[0]
			}
		}
	}
	grouped := n.clone()
	grouped.ng = nearestNeighbourhoods(p, a, neighbours)
	for k, g := range n.graphs {
		twoWay := *g
		twoWay.lists = []arcList{g.lists[forward], g.lists[g.opposite(forward)]}
		grouped.graphs[k] = twoWay.without(func(m master.Move) bool { return m.To < m.From && slices.Contains(a.members[m.From], m.To) })
	}
	return grouped, shared
}

// visited reports whether a path has been to a place, or to another with the same key.
func (a addresses) visited(path master.Set, place int) bool {
	return path.Has(place) || slices.ContainsFunc(a.members[place], func(i int) bool { return a.key[i] == a.key[place] && path.Has(i) })
}
