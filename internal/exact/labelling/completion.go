package labelling

import (
	"iter"
	"math"
	"math/bits"

	"github.com/fleetbound/fleetbound/internal/exact/labelling/internal/simd"
)

// mayComplete is the completion-bound test. It returns false if a label cannot take an arc to l.head, or if no
// opposite label there is cheap enough to make a route of reduced cost below threshold. Rank-1 penalties and waiting are
// never negative, so it can ignore them.
func (l *labeller) mayComplete(s *side, source *label, a *pricedArc, completions *side, threshold float64) bool {
	return source.use <= a.maxUse && source.memory&a.blocked == 0 &&
		source.cost+a.cost+completions.vertices[l.head].boundWithin(l.graph.limit-max(source.use+a.use, s.opening[l.head])).leastCost < threshold
}

// completable yields the labels at the tail of an arc into l.head that pass mayComplete, from a batch on. The threshold
// may fall meanwhile.
func (l *labeller) completable(s *side, a *pricedArc, firstBatch int, threshold *float64) iter.Seq2[int, *label] {
	return func(yield func(int, *label) bool) {
		tail, completions, from := &s.vertices[a.tail], &l.sides[l.graph.opposite(s.direction)], 0
		if firstBatch > 0 {
			from = int(tail.batches[firstBatch-1].end)
		}
		for _, b := range tail.batches[firstBatch:] {
			l.work += workPerArc
			if !l.mayComplete(s, &label{cost: b.leastCost, use: b.leastUse}, a, completions, *threshold) {
				from = int(b.end)
			}
			for l.work += Work(int(b.end) - from); from < int(b.end); from++ {
				if source := &tail.labels[from]; l.mayComplete(s, source, a, completions, *threshold) && !yield(from, source) {
					return
				}
			}
		}
	}
}

// completes reports whether an opposite label makes l.scratch a route of reduced cost below threshold.
func (l *labeller) completes(completions *side, threshold float64) bool {
	other, _ := l.bestCompletion(completions, threshold, true)
	return other >= 0
}

// float32Margin covers the kernel's rounding, a dozen steps of 6×10⁻⁸ each, so that it never hides a completion. What
// it lets through is tested again in float64.
const float32Margin = 2e-6

// bestCompletion returns the opposite label at l.head that completes l.scratch most cheaply, and the route's reduced
// cost. It returns −1 unless that is below threshold. With anyWillDo it stops at the first such label.
//
// Two labels fit together if their ng-memories are disjoint, and the sum of their consumptions is within each limit.
func (l *labeller) bestCompletion(completions *side, threshold float64, anyWillDo bool) (best int, cost float64) {
	path, s, at := &l.scratch, &completions.vertices[l.head], &l.cuts.vertices[l.head]
	used, mask := path.secondary, &l.mask
	if completions.graph != l.graph {
		used, mask = l.inCoarseRun(used), &l.coarseMask
	}
	probe := simd.Probe{Use: l.graph.limit - path.use, Memory: path.memory | mask.incompatibleWith(completions.direction, used), Cuts: at.summary(path.cuts) & at.halves}
	best = -1
	for blocks := s.blocks[:s.boundWithin(probe.Use).blocks]; ; {
		allowed := threshold - path.cost
		probe.Cost = float32(allowed + float32Margin*(math.Abs(allowed)+s.magnitude))
		block, hits := simd.Last(blocks, s.floors, &probe, &at.penalties)
		l.work += Work(len(blocks)-block) * workPerBlock
		if hits == 0 {
			return best, threshold
		}
		for ; hits != 0; hits &= hits - 1 {
			other := block*simd.Lanes + bits.TrailingZeros32(hits)
			total := path.cost + s.labels[other].cost + l.cuts.concatenationPenalty(path.cuts, s.cutsOf(other))
			if l.waitRate != 0 && completions.graph.firstLimited > 0 {
				total += l.waitRate * l.graph.secondary[0].waitBetween(path.secondary[0], s.secondaryOf(other)[0])
			}
			if total < threshold && completions.graph.fitTogether(used, s.secondaryOf(other)) {
				best, threshold = other, total
				if anyWillDo {
					return best, threshold
				}
			}
			l.work += workPerLabel / 4
		}
		blocks = blocks[:block]
	}
}

// fitTogether reports whether two labels together are within the limits of the secondary resources.
func (g *graph) fitTogether(a, b []float64) bool {
	for r, resource := range g.secondary {
		if a[r]+b[r] > resource.limit {
			return false
		}
	}
	return true
}
