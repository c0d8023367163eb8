package edgelp

import "math"

// edgePrices says what each edge of one type earns from some duals. An edge earns a set's price if it has exactly one
// end in the set. That is the price for each end in the set, less twice the price if both are, so most edges need only
// a sum at each of their ends.
type edgePrices struct {
	// atStart and atEnd are those sums, by place.
	atStart, atEnd []int64
	// sets has for each place the sets that hold it, and arcs the terms of single edges that start there.
	sets  [][]pricedSet
	arcs  [][]arcTerm
	stars []pricedStar
}

type pricedSet struct {
	places []int
	price  int64
}

type pricedStar struct {
	*star
	dual float64
}

func newEdgePrices(b *DualBound, vehicleType, n int) *edgePrices {
	e := &edgePrices{atStart: make([]int64, n+1), atEnd: make([]int64, n+1), sets: make([][]pricedSet, n+1), arcs: make([][]arcTerm, n+1)}
	for i, dual := range b.Customer {
		e.atStart[i], e.atEnd[i] = dual/2, dual/2
		if b.Conservation != nil {
			e.atStart[i] += b.Conservation[vehicleType][i]
			e.atEnd[i] -= b.Conservation[vehicleType][i]
		}
	}
	for r, row := range b.Rows {
		dual := b.Duals[r]
		for _, term := range row.inflows {
			e.addSet(pricedSet{term.side, timesWeight(dual/2, term.weight[vehicleType])})
		}
		for _, term := range row.arcs {
			if term.Type == anyType || term.Type == vehicleType {
				e.arcs[term.From] = append(e.arcs[term.From], arcTerm{term.Edge, dual * term.coefficient})
			}
		}
		if row.star != nil && row.star.Type == vehicleType {
			e.stars = append(e.stars, pricedStar{row.star, float64(dual) * roundDown})
		}
	}
	return e
}

// timesWeight rounds up. A weight that is not whole belongs to a capacity cut, whose dual is positive.
func timesWeight(dual int64, weight float64) int64 {
	if weight == math.Trunc(weight) {
		return dual * int64(weight)
	}
	return int64(float64(dual)*weight/roundDown) + 1
}

func (e *edgePrices) addSet(set pricedSet) {
	if set.price == 0 {
		return
	}
	for _, i := range set.places {
		e.atStart[i], e.atEnd[i], e.sets[i] = e.atStart[i]+set.price, e.atEnd[i]+set.price, append(e.sets[i], set)
	}
}

// from sets earned[j] to what the edge from i to j earns, and returns the work that this took.
func (e *edgePrices) from(i int, earned []int64) (work int) {
	for j := range earned {
		earned[j] = e.atStart[i] + e.atEnd[j]
	}
	for _, set := range e.sets[i] {
		for _, j := range set.places {
			earned[j] -= 2 * set.price
		}
		work += len(set.places) / 4
	}
	for _, term := range e.arcs[i] {
		earned[term.To] += term.coefficient
	}
	for _, s := range e.stars {
		if s.inside.Has(i) {
			for j := range earned {
				earned[j] -= int64(s.dual * s.share(i, j))
			}
			work += len(earned)
			continue
		}
		for _, j := range s.customers {
			earned[j] -= int64(s.dual * s.share(i, j))
		}
		work += len(s.customers)
	}
	return work + len(earned)/2
}
