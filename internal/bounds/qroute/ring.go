package qroute

import (
	"cmp"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// ringCount is the number of rings. More of them give a tighter bound, and slower steps.
const ringCount = 4

// ringLoss is about the share of the bound that is lost while all rings have the same prices.
const ringLoss = 0.02

// rings divides the customers by their distance from the depot, and returns each place's ring. The nearest is 0.
//
// A route belongs to the ring of its farthest customer. Each ring has its own prices for a day, so that the time which
// near routes have to spare does not make up for far routes that are too long.
func rings(p *problem.Problem) []int {
	ringOf, nearestFirst := make([]int, p.N+1), make([]int, p.N)
	for at := range nearestFirst {
		nearestFirst[at] = at + 1
	}
	slices.SortStableFunc(nearestFirst, func(a, b int) int { return cmp.Compare(p.Dist(0, a)+p.Dist(a, 0), p.Dist(0, b)+p.Dist(b, 0)) })
	for at, i := range nearestFirst {
		ringOf[i] = at * ringCount / p.N
	}
	return ringOf
}

// unringed lists the groups that have a walk in use which breaks a limit on its day, and may get prices by ring. The
// trips of one day may be in different rings, so a group that reloads may not.
func (b *bundle) unringed() (groups []int) {
	p := b.problem
	for _, w := range b.walks {
		group := b.groupOf[w.Type]
		if w.Value == 0 || b.ringed[group] || !p.Types[w.Type].HasDayLimit() || slices.Contains(groups, group) ||
			slices.ContainsFunc(b.groups[group], func(k int) bool { return p.Types[k].MaxTrips > 1 }) {
			continue
		}
		service := 0.0
		for _, i := range w.Stops {
			service += p.Service[i]
		}
		if !p.Types[w.Type].FitsDay(walkLength(p, w.Stops), service) {
			groups = append(groups, group)
		}
	}
	return groups
}

// splitRings gives each ring of some groups prices of its own, which start from those that they shared.
func (b *bundle) splitRings(groups []int) {
	for _, group := range groups {
		b.ringed[group] = true
		for ring := range ringCount {
			for resource := range dayResources {
				b.lp.Rows[b.dayRow(group, ring, resource)].Centre = b.lp.Rows[b.dayRow(group, 0, resource)].Centre
			}
		}
	}
	for _, w := range b.walks {
		b.layOut(w)
	}
	b.bounds, b.step = nil, max(b.step, firstStep)
}
