package qroute

import (
	"math"
	"slices"
)

const (
	// Cuts are sought at one move in cutEvery, and dropped after cutAge moves with no price.
	cutEvery, cutAge = 3, 4
	// These limits on the cuts, and on their customers together, keep them within what a certificate may hold.
	mostCuts, mostMembers = 5000, 200_000
	// layOutWork is the work of one coefficient in layOut.
	layOutWork = 30
)

// Cut is a capacity cut: the trips that enter a set of customers can carry its demand. Mixed-integer rounding by a
// unit makes that Σ weight ≥ ⌈demand / unit⌉ (Pessoa, Uchoa and Poggi de Aragão 2009). Where the unit is the only
// capacity, it is the rounded capacity cut.
type Cut struct {
	Customers    []int
	Demand, Unit int64
}

// PricedCut is a cut and its price, which is positive.
type PricedCut struct {
	Cut
	Price float64
}

// Needed is the least that the weights add up to.
func (c *Cut) Needed() int64 { return (c.Demand-1)/c.Unit + 1 }

// weight is what a trip of some capacity counts for, each time that it enters the set.
func (c *Cut) weight(capacity int64) float64 {
	capacity, last := min(capacity, c.Demand), (c.Demand-1)%c.Unit+1
	return float64(capacity/c.Unit) + float64(min(capacity%c.Unit, last))/float64(last)
}

// cut is a Cut in the bundle.
type cut struct {
	Cut
	inside []bool // by place
	key    uint64
	// idle counts the moves since it last had a price.
	idle int
}

// renewCuts drops the cuts that have long had no price, and adds violated ones. It returns its work.
func (b *bundle) renewCuts() (work float64) {
	cuts, rows, members := b.cuts[:0], b.lp.rows[:b.cutRow(0)], 0
	added, work := separate(b)
	for at, c := range b.cuts {
		if c.idle < cutAge {
			cuts, rows, members = append(cuts, c), append(rows, b.lp.rows[b.cutRow(at)]), members+len(c.Customers)
		}
	}
	for _, c := range added {
		if members += len(c.Customers); len(cuts) < mostCuts && members <= mostMembers {
			cuts, rows = append(cuts, c), append(rows, lpRow{low: float64(c.Needed()), high: math.Inf(1), scale: 1})
		}
	}
	b.cuts, b.lp.rows = cuts, rows
	for i := range b.cutsOf {
		b.cutsOf[i] = b.cutsOf[i][:0]
	}
	for at, c := range cuts {
		for _, i := range c.Customers {
			b.cutsOf[i] = append(b.cutsOf[i], int32(at))
		}
	}
	for _, w := range b.walks {
		b.layOut(w)
		work += layOutWork * float64(len(w.entries))
	}
	return work
}

// newCut copies a cut's customers. Equal cuts get equal keys.
func newCut(c Cut, places int) *cut {
	made := &cut{Cut: c, inside: make([]bool, places), key: mix(^uint64(c.Unit))}
	made.Customers = slices.Sorted(slices.Values(c.Customers))
	for _, i := range c.Customers {
		made.inside[i], made.key = true, made.key+mix(uint64(i))
	}
	return made
}
