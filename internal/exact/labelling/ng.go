package labelling

import (
	"cmp"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// maxNeighbours is the size limit of a neighbourhood: a label remembers it in 32 bits.
const maxNeighbours = 32

// neighbourhoods define ng-routes (Baldacci, Mingozzi and Roberti 2011). A path remembers a visit to a customer for
// as long as each later vertex has that customer in its neighbourhood, and may not return to one that it remembers.
// Every elementary route is an ng-route. Unlike in the paper, a customer is not listed in its own neighbourhood.
type neighbourhoods struct {
	addresses
	// of has each place's neighbourhood, as a list of keys.
	of [][]int
}

func nearestNeighbourhoods(p *problem.Problem, a addresses, size int) neighbourhoods {
	ng := neighbourhoods{a, make([][]int, p.N+1)}
	apart := make([]float64, p.N+1)
	for i := 1; i <= p.N; i++ {
		var others []int
		for j := 1; j <= p.N; j++ {
			apart[j] = p.Dist(i, j) + p.Dist(j, i)
			if j == a.key[j] && j != a.key[i] {
				others = append(others, j)
			}
		}
		slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(apart[a], apart[b]) })
		for _, j := range others {
			// Nothing is gained by remembering a customer to which the windows allow no return.
			if len(ng.of[i]) < min(size, maxNeighbours) && (!p.Windows || mayCycle(p, j, i)) {
				ng.of[i] = append(ng.of[i], j)
			}
		}
	}
	return ng
}

// remembers reports whether a path keeps its memory of a customer at a place.
func (ng neighbourhoods) remembers(place, customer int) bool {
	return ng.key[place] == ng.key[customer] || slices.Contains(ng.of[place], ng.key[customer])
}

// cycles yields each customer that the stops visit again, with the stops in between.
func cycles(stops []int) func(yield func(customer int, between []int) bool) {
	return func(yield func(int, []int) bool) {
		for s, customer := range stops {
			if gap := slices.Index(stops[s+1:], customer); gap >= 0 && !yield(customer, stops[s+1:s+1+gap]) {
				return
			}
		}
	}
}

// forget reports whether a path through the places between loses its memory of the customer.
func (ng neighbourhoods) forget(customer int, between []int) bool {
	return slices.ContainsFunc(between, func(i int) bool { return !ng.remembers(i, customer) })
}

// allow reports whether the stops are an ng-route.
func (ng neighbourhoods) allow(stops []int) bool {
	for customer, between := range cycles(stops) {
		if !ng.forget(customer, between) {
			return false
		}
	}
	return true
}

// forbid enlarges the neighbourhoods to rule out one cycle of the stops, and reports whether it could. It takes the
// shortest cycle that is still allowed and that passes no full neighbourhood.
func (ng neighbourhoods) forbid(stops []int) bool {
	var repeated int
	var shortest []int
	for customer, between := range cycles(stops) {
		full := func(i int) bool { return len(ng.of[i]) >= maxNeighbours && !ng.remembers(i, customer) }
		if (shortest == nil || len(between) < len(shortest)) && !slices.ContainsFunc(between, full) && ng.forget(customer, between) {
			repeated, shortest = customer, between
		}
	}
	for _, i := range shortest {
		if ng.remembers(i, repeated) {
			continue
		}
		ng.of[i] = append(slices.Clip(ng.of[i]), ng.key[repeated])
		for _, other := range ng.members[i] { // or the cycle would come back with one of them
			if ng.key[other] == ng.key[i] {
				ng.of[other] = ng.of[i]
			}
		}
	}
	return shortest != nil
}
