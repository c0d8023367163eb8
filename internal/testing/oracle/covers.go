package oracle

import (
	"math"
	"math/bits"
)

// cover is a way to split a set into parts: the last part, and a cover of the rest.
type cover struct {
	cost             float64
	set, vehicleType int
	rest             *cover
}

// parts yields each part of the cover.
func (c *cover) parts(yield func(*cover) bool) {
	for c.rest != nil && yield(c) {
		c = c.rest
	}
}

// covers holds the cheapest cover of each set; one that does not exist costs +Inf.
type covers []cover

func noCovers(sets int) covers {
	table := make(covers, sets)
	for set := range table {
		table[set].cost = math.Inf(1)
	}
	return table
}

// nothingCovered has only the empty set's cover.
func nothingCovered(sets int) covers {
	table := noCovers(sets)
	table[0].cost = 0
	return table
}

// add returns the cheapest covers made of one in the table and from fewest to most further
// parts, which are not empty and cost partCost.
func (table covers) add(vehicleType int, partCost []float64, fewest, most int) covers {
	best := noCovers(len(table))
	most = min(most, bits.Len(uint(len(table)-1)))
	for parts := 0; parts <= most; parts++ {
		if parts > 0 {
			table = table.addOne(vehicleType, partCost)
		}
		for set := range table {
			if parts >= fewest && table[set].cost < best[set].cost {
				best[set] = table[set]
			}
		}
	}
	return best
}

func (table covers) addOne(vehicleType int, partCost []float64) covers {
	next := noCovers(len(table))
	for part := 1; part < len(table); part++ {
		if math.IsInf(partCost[part], 1) {
			continue
		}
		for set := part; set < len(table); set = (set + 1) | part { // every superset
			rest := &table[set^part]
			if cost := rest.cost + partCost[part]; cost < next[set].cost {
				next[set] = cover{cost, part, vehicleType, rest}
			}
		}
	}
	return next
}
