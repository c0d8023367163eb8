//go:build solution

package lab4

import (
	"slices"

	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
)

// Extend returns a new label for the path that goes on to customer j. It is nil if the path has been
// there, if the load would be too great, or if the type may not serve j.
func Extend(p *problem.Problem, d pricing.Duals, from *Label, j int) *Label {
	t, load := &p.Types[from.Type], from.Load+p.Demand[j]
	if from.Visited&(1<<j) != 0 || load > t.Capacity || !t.Serves[j] {
		return nil
	}
	cost := from.Cost + t.Rate*p.Dist(from.At, j) - d.Customer[j]
	return &Label{Type: from.Type, At: j, Cost: cost, Load: load, Visited: from.Visited | 1<<j, Previous: from}
}

// Dominates reports whether b may be dropped because of a, which has the same type: every way to finish
// b is open to a, and leaves a no dearer.
func Dominates(_ *problem.Problem, a, b *Label) bool {
	return a.At == b.At && a.Cost <= b.Cost && a.Load <= b.Load && a.Visited&^b.Visited == 0
}

// Search returns the labels of type k that end at a customer and that no other dominates.
func Search(p *problem.Problem, d pricing.Duals, k int) []*Label {
	kept := make([][]*Label, p.N+1)
	for queue := []*Label{Start(p, d, k)}; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		if from.At != 0 && !slices.Contains(kept[from.At], from) {
			continue // It was dominated while it waited.
		}
		for j := 1; j <= p.N; j++ {
			next := Extend(p, d, from, j)
			if next == nil || slices.ContainsFunc(kept[j], func(old *Label) bool { return Dominates(p, old, next) }) {
				continue
			}
			kept[j] = slices.DeleteFunc(kept[j], func(old *Label) bool { return Dominates(p, next, old) })
			kept[j], queue = append(kept[j], next), append(queue, next)
		}
	}
	return slices.Concat(kept...)
}
