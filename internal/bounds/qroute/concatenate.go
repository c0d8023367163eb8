package qroute

import "math"

// halfWalk is one of the two walks that meet at a customer: its weight, and whether it is its label's second best.
type halfWalk struct {
	weight int
	second bool
}

// bestConcatenation finds the walks out to a customer and home from it with the least cost less perWeight × weight.
// Together they weigh at most capacity, and they do not form a 2-cycle. If symmetric is set, both lists are the same.
func bestConcatenation(out, home []label, capacity int, perWeight float64, symmetric bool) (least float64, outward, homeward halfWalk) {
	// Of the walks home so far, first is the best, and next the best that comes from another customer than via.
	var (
		first, next     = math.Inf(1), math.Inf(1)
		firstIs, nextIs halfWalk
		via             uint16
	)
	least = math.Inf(1)
	for weight, l := range home[:capacity+1] {
		paid := perWeight * float64(weight)
		if cost := float64(l.best) - paid; cost < next {
			switch {
			case cost < first && l.from != via:
				next, nextIs = first, firstIs
				fallthrough
			case cost < first:
				first, firstIs, via = cost, halfWalk{weight, false}, l.from
			case l.from != via:
				next, nextIs = cost, halfWalk{weight, false}
			}
			if cost = float64(l.second) - paid; cost < next && l.from == via {
				next, nextIs = cost, halfWalk{weight, true}
			}
		}
		rest := capacity - weight
		if symmetric && rest > weight {
			continue
		}
		o, paid := &out[rest], perWeight*float64(rest)
		if cost := float64(o.best) - paid; cost+first >= least {
			continue
		} else if o.from != via || via == depot {
			least, outward, homeward = cost+first, halfWalk{rest, false}, firstIs
			continue
		} else if cost+next < least {
			least, outward, homeward = cost+next, halfWalk{rest, false}, nextIs
		}
		if cost := float64(o.second) - paid; cost+first < least {
			least, outward, homeward = cost+first, halfWalk{rest, true}, firstIs
		}
	}
	return least, outward, homeward
}
