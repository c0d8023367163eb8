package labelling

import (
	"math"
	"math/bits"

	"github.com/fleetbound/fleetbound/internal/exact/labelling/internal/simd"
)

// dominated reports whether a label on the shelf, from about number first on, is at least as
// good as the path for every way of going on: it has used no more, remembers no more, and
// costs no more even if it pays for every cut in which it is ahead.
func (l *labeller) dominated(s *vertexLabels, first int, path *fullLabel) bool {
	probe := simd.Probe{Cost: float32(path.cost), Use: path.use, Memory: ^(path.memory | l.mask.of(path.secondary)), Cuts: ^path.summary}
	penalties, skip := &l.cuts.vertices[l.head].penalties, first/simd.Lanes
	for blocks := s.blocks[skip:]; ; {
		block, hits := simd.Last(blocks, s.floors[skip:], &probe, penalties)
		l.work += Work(len(blocks)-block) * workPerBlock
		if hits == 0 {
			return false
		}
		for ; hits != 0; hits &= hits - 1 {
			other := (skip+block)*simd.Lanes + bits.TrailingZeros32(hits)
			if s.labels[other].cost+l.cuts.dominancePenalty(s.cutsOf(other), path.cuts) <= path.cost && usesNoMore(s.secondaryOf(other), path.secondary) {
				return true
			}
			l.work += workPerLabel / 4
		}
		blocks = blocks[:block]
	}
}

func usesNoMore(a, b []float64) bool {
	for r := range a {
		if a[r] > b[r] {
			return false
		}
	}
	return true
}

// mayComplete is a quick necessary test that a label, taken along a link to the head in focus,
// can be completed at a cost below room.
func (l *labeller) mayComplete(source *label, a *pricedArc, completions *side, threshold float64) bool {
	return source.use <= a.maxUse && source.memory&a.blocked == 0 &&
		source.cost+a.cost+completions.vertices[l.head].boundWithin(l.graph.limit-source.use-a.use).leastCost < threshold
}

// completes reports whether some label of the rest turns l.scratch into a route that costs
// less than room.
func (l *labeller) completes(completions *side, threshold float64) bool {
	other, _ := l.bestCompletion(completions, threshold, true)
	return other >= 0
}

// float32Margin covers the kernel's rounding, a dozen steps of 6×10⁻⁸ each, so that it never
// hides a partner. What it lets through is tested again in float64.
const float32Margin = 2e-6

// bestCompletion finds the label at the head in focus that completes l.scratch most cheaply, or any
// one if that will do. It is −1 unless the route's reduced cost is below room.
func (l *labeller) bestCompletion(completions *side, threshold float64, anyWillDo bool) (best int, cost float64) {
	path, s, at := &l.scratch, &completions.vertices[l.head], &l.cuts.vertices[l.head]
	probe := simd.Probe{Use: l.graph.limit - path.use, Memory: path.memory | l.mask.incompatibleWith(path.secondary), Cuts: at.summary(path.cuts) & at.halves}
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
			if total < threshold && l.fitTogether(path.secondary, s.secondaryOf(other)) {
				if best, threshold = other, total; anyWillDo {
					return best, threshold
				}
			}
			l.work += workPerLabel / 4
		}
		blocks = blocks[:block]
	}
}

func (l *labeller) fitTogether(a, b []float64) bool {
	for r, resource := range l.graph.secondary {
		if a[r]+b[r] > resource.limit {
			return false
		}
	}
	return true
}
