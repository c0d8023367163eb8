package split

import (
	"cmp"
	"context"
	"slices"

	"github.com/fleetbound/fleetbound/heuristics/internal/fleetrepair"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// A node keeps between leastLabels and mostLabels paths, as maxLabelWork, the limit on
	// labels × customers × types, allows.
	leastLabels, mostLabels = 2, 16
	maxLabelWork            = 100_000
	// A node's labels are pruned whenever they number pruneFactor times as many as it may keep.
	pruneFactor = 4
)

// label is a path with the vehicles that it takes.
type label struct {
	path
	// used counts the vehicles by type. It leaves out the last arc's until countLast has been called.
	used []int
	// fleet is a hash of the counts that can matter, so it is the same for paths that leave the same choice of
	// vehicles. A collision only loses a path.
	fleet uint64
	// capacity is the sum over the vehicles taken.
	capacity float64
}

// pathWithinCounts extends shortestPath to the fleet's counts: a node has a label for each
// choice of vehicles that reaches it. That is exact for as long as the labels are few.
func (net *network) pathWithinCounts(ctx context.Context) problem.Plan {
	p := net.p
	width := min(max(maxLabelWork/max(1, p.N*len(p.Types)), leastLabels), mostLabels)
	weights := fleetWeights(p)
	labels := make([][]label, p.N+1)
	labels[0] = []label{{used: make([]int, len(p.Types))}}
	farthest := labels[0]
	for node := 0; node < len(labels) && ctx.Err() == nil; node++ {
		if len(labels[node]) == 0 {
			continue
		}
		farthest, labels[node] = countLast(prune(labels[node], width)), nil
		for a := range net.arcsFrom(node) {
			t := &p.Types[a.kind]
			for at := range farthest {
				from := &farthest[at]
				if from.used[a.kind] == t.Max {
					continue
				}
				next := label{path{a, &from.path, from.cost + a.cost}, from.used, from.fleet, from.capacity + float64(t.Capacity)}
				if t.Max < p.N || from.used[a.kind] < t.Min {
					next.fleet += weights[a.kind]
				}
				labels[a.to] = append(labels[a.to], next)
			}
			if len(labels[a.to]) > pruneFactor*width {
				labels[a.to] = prune(labels[a.to], width)
			}
		}
	}
	best := slices.MinFunc(farthest, func(a, b label) int {
		return cmp.Or(fleetrepair.Missing(p, a.used)-fleetrepair.Missing(p, b.used), cmp.Compare(a.cost, b.cost))
	})
	return best.plan(net.order)
}

// fleetWeights makes the counts the digits of one number. Odd bases keep it from overflowing to 0.
func fleetWeights(p *problem.Problem) []uint64 {
	weights, weight := make([]uint64, len(p.Types)), uint64(1)
	for k := range p.Types {
		weights[k], weight = weight, weight*(uint64(p.Types[k].Max+1)|1)
	}
	return weights
}

// prune keeps the cheapest label of each fleet. If more than width are left, it keeps the cheapest for one half,
// and for the other those that use the least capacity, since the cheapest may leave too little for the rest.
func prune(labels []label, width int) []label {
	kept := labels[:0]
	for _, l := range labels {
		switch same := slices.IndexFunc(kept, func(other label) bool { return other.fleet == l.fleet }); {
		case same < 0:
			kept = append(kept, l)
		case l.cost < kept[same].cost:
			kept[same] = l
		}
	}
	if len(kept) <= width {
		return kept
	}
	slices.SortFunc(kept, func(a, b label) int { return cmp.Compare(a.cost, b.cost) })
	slices.SortFunc(kept[width/2:], func(a, b label) int {
		return cmp.Or(cmp.Compare(a.capacity, b.capacity), cmp.Compare(a.cost, b.cost))
	})
	return kept[:width]
}

// countLast returns a copy of the labels in which used includes the last arc's vehicle.
func countLast(labels []label) []label {
	settled := slices.Clone(labels)
	for at := range settled {
		if l := &settled[at]; l.before != nil {
			l.used = slices.Clone(l.used)
			l.used[l.last.kind]++
		}
	}
	return settled
}
