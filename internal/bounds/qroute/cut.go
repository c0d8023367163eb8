package qroute

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds/proximal"
)

const (
	// Cuts are sought at one move in cutEvery, and dropped after cutAge moves with no price.
	cutEvery, cutAge = 3, 4
	// These limits on the cuts, and on their customers together, keep them within what a certificate may hold.
	mostCuts, mostMembers = 5000, 200_000
	// layOutWork is the work of one coefficient in layOut.
	layOutWork = 30
)

// Cut is a lower limit on how often trips enter a set of customers. It is of one of two kinds.
//
// A capacity cut says that the trips that enter can carry the set's Demand. Mixed-integer rounding by a Unit makes that
// Σ weight ≥ ⌈Demand / Unit⌉ (Pessoa, Uchoa and Poggi de Aragão 2009). Where the unit is the only capacity, it is the
// rounded capacity cut. A customer that is left out counts as a trip that holds just its demand.
//
// A connectivity cut has Types instead. Their trips enter the set at least as often as they visit its first customer,
// the anchor. This keeps a type from circling in a set that only other types enter.
type Cut struct {
	Customers    []int
	Demand, Unit int64
	Types        []int
}

// PricedCut is a cut and its price, which is positive.
type PricedCut struct {
	Cut
	Price float64
}

// Needed is the least that the weights add up to.
func (c *Cut) Needed() int64 {
	if c.Types != nil {
		return 0
	}
	return (c.Demand-1)/c.Unit + 1
}

// anchor is the customer whose visits count against a cut, or the depot for none.
func (c *Cut) anchor() int {
	if c.Types != nil {
		return c.Customers[0]
	}
	return 0
}

// weight is what a trip of a group counts for, each time that it enters the set. The group's largest capacity stands
// for all.
func (c *Cut) weight(g group, largest int64) float64 {
	switch {
	case c.Types == nil:
		capacity, last := min(largest, c.Demand), (c.Demand-1)%c.Unit+1
		return float64(capacity/c.Unit) + float64(min(capacity%c.Unit, last))/float64(last)
	case c.Types[0] == g[0]:
		return 1
	}
	return 0
}

// skipWeight is what it counts for to leave out one of its customers, given that one's demand.
func (c *Cut) skipWeight(demand int64) float64 {
	if c.Types != nil {
		return 0
	}
	return c.weight(nil, demand)
}

// cut is a Cut in the bundle.
type cut struct {
	Cut
	inside  []bool    // by place
	weights []float64 // by group
	key     uint64
	// idle counts the moves since it last had a price.
	idle int
}

// renewCuts drops the cuts that have long had no price, and adds violated ones. It returns its work.
func (b *bundle) renewCuts() (work float64) {
	cuts, rows, members := b.cuts[:0], b.lp.Rows[:b.cutRow(0)], 0
	added, work := separate(b)
	for at, c := range b.cuts {
		if c.idle < cutAge {
			cuts, rows, members = append(cuts, c), append(rows, b.lp.Rows[b.cutRow(at)]), members+len(c.Customers)
		}
	}
	for _, c := range added {
		if members += len(c.Customers); len(cuts) < mostCuts && members <= mostMembers {
			cuts, rows = append(cuts, c), append(rows, proximal.Row{Low: float64(c.Needed()), High: math.Inf(1), Scale: 1})
		}
	}
	b.cuts, b.lp.Rows = cuts, rows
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
		work += layOutWork * float64(len(w.Entries))
	}
	b.layOutSkips()
	return work
}

// newCut copies a cut's customers. Equal cuts get equal keys.
func (b *bundle) newCut(c Cut) *cut {
	made := &cut{Cut: c, inside: make([]bool, b.problem.N+1), key: mix(^uint64(c.Unit))}
	if c.Types != nil {
		made.key = mix(uint64(c.Types[0]+1)<<32 | uint64(c.anchor()))
	}
	made.Customers = slices.Clone(c.Customers)
	for _, i := range c.Customers {
		made.inside[i], made.key = true, made.key+mix(uint64(i))
	}
	for at, g := range b.groups {
		made.weights = append(made.weights, c.weight(g, b.capacities[at]))
	}
	return made
}
