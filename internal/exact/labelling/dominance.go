package labelling

import (
	"math"
	"math/bits"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/labelling/internal/simd"
)

// dominated reports whether a stored label dominates the path. It may skip those before number first. Label A
// dominates B at the same vertex if every completion of B is feasible for A and costs A no more. That is so if
//
//	A has consumed no more of any resource,
//	A's ng-memory is a subset of B's, and
//	cost(A) + dominancePenalty(A, B) ≤ cost(B), even if A comes to pay for all the waiting that B can avoid.
//
// simd.Last scans a block of labels at a time, in float32. It tests the main resource and the ng-memory exactly and the
// rest roughly, so its hits are tested again. If its rounding hides a dominating label, that only keeps a label too
// many. It looks for ng-memories that are disjoint from the probe's, so the complement finds subsets.
func (l *labeller) dominated(side *side, first int, path *fullLabel) bool {
	s := &side.vertices[l.head]
	var probe simd.Probe
	probe.Cost, probe.Use, probe.Cuts = float32(path.cost), path.use, ^path.summary
	probe.Memory = ^(path.memory | l.maskOf(side, path))
	penalties, skip := &l.cuts.vertices[l.head].penalties, first/simd.Lanes
	for blocks := s.blocks[skip:]; ; {
		block, hits := simd.Last(blocks, s.floors[skip:], &probe, penalties)
		l.work += Work(len(blocks)-block) * workPerBlock
		if hits == 0 {
			return false
		}
		for ; hits != 0; hits &= hits - 1 {
			other := (skip+block)*simd.Lanes + bits.TrailingZeros32(hits)
			cost, used := s.labels[other].cost+l.cuts.dominancePenalty(s.cutsOf(other), path.cuts), s.secondaryOf(other)
			if l.waitRate != 0 && used[0] > path.secondary[0] {
				cost += l.waitRate * (used[0] - path.secondary[0])
			}
			if cost <= path.cost && usesNoMore(used, path.secondary, l.graph.firstLimited) {
				return true
			}
			l.work += workPerLabel / 4
		}
		blocks = blocks[:block]
	}
}

// maskOf spares most labels a call.
func (l *labeller) maskOf(s *side, path *fullLabel) uint32 {
	if len(path.secondary) == 0 {
		return 0
	}
	return l.mask.of(s.direction, path.secondary)
}

// usesNoMore compares two labels' consumptions, from the index first on.
func usesNoMore(a, b []float64, first int) bool {
	for r := first; r < len(a); r++ {
		if a[r] > b[r] {
			return false
		}
	}
	return true
}

// storeUndominated adds to l.head's labels the candidates that no other candidate dominates. It sorts them by use and
// then by cost, so that a label comes after those that dominate it. The sort key is rounded; a wrong order only keeps
// a label too many.
func (l *labeller) storeUndominated(s *side) {
	stored := &s.vertices[l.head]
	const useBits, costBits, indexBits = 12, 24, 28 // the parts of the key, from the top
	useShift := max(0, bits.Len32(uint32(l.graph.limit))-useBits)
	l.order = l.order[:0]
	for c, label := range l.candidates.labels {
		cost := math.Float32bits(float32(label.cost))
		cost ^= uint32(int32(cost)>>31) | 1<<31 // now ordered as an integer
		l.order = append(l.order, (uint64(label.use>>useShift)<<costBits|uint64(cost>>(32-costBits)))<<indexBits|uint64(c))
	}
	slices.Sort(l.order)
	before := len(stored.labels)
	var path fullLabel
	for _, key := range l.order {
		index := int(key & (1<<indexBits - 1))
		if label := &l.candidates.labels[index]; label.cost >= stored.dominatedCost && label.use >= stored.dominatedUse {
			continue
		}
		path.label, path.summary = l.candidates.labels[index], l.summaries[index]
		path.cuts, path.secondary = l.candidates.cutsOf(index), l.candidates.secondaryOf(index)
		if l.beam > 0 && l.graph.timed && l.chargedCost(&path) >= stored.dominatedCost {
			continue
		}
		if l.beam != 1 && len(stored.labels) > before && l.dominated(s, before, &path) {
			continue
		}
		stored.add(&path, l.maskOf(s, &path))
		l.lowerDominatedCost(s, &path)
	}
	stored.endBatch(before)
	l.work += Work(len(l.order)) * 2 * workPerLabel
	l.labelsLeft -= len(stored.labels) - before
}

// lowerDominatedCost updates dominatedCost and dominatedUse, beyond which any label at the vertex is dominated. A new
// label can set them if its ng-memory is empty and it has consumed the least possible of each secondary resource.
// A beam search goes by cost alone.
func (l *labeller) lowerDominatedCost(s *side, path *fullLabel) {
	stored := &s.vertices[l.head]
	if l.beam > 0 {
		stored.narrowBeam(l.chargedCost(path), l.beam)
		return
	}
	if path.memory != 0 || !l.hasConsumedLeast(s, path) {
		return
	}
	if dominatedCost := l.worstCost(s, path); dominatedCost < stored.dominatedCost {
		stored.dominatedCost, stored.dominatedUse = dominatedCost, path.use
	}
}

// worstCost is a label's cost with all that it can come to pay beyond another at l.head, in rank-1 cuts and in waiting.
func (l *labeller) worstCost(s *side, path *fullLabel) float64 {
	cost := path.cost + l.cuts.pendingPenalty(path.cuts)
	if l.waitRate != 0 {
		cost += l.waitRate * (path.secondary[0] - l.graph.secondary[0].windows.opening[1-s.direction][l.head])
	}
	return cost
}

// hasConsumedLeast reports whether no label at l.head can have consumed less of any secondary resource that has a limit.
func (l *labeller) hasConsumedLeast(s *side, path *fullLabel) bool {
	for r := l.graph.firstLimited; r < len(path.secondary); r++ {
		if path.secondary[r] > l.graph.secondary[r].toFinish[1-s.direction][l.head] {
			return false
		}
	}
	return true
}
