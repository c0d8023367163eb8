package labelling

import (
	"math"
	"math/bits"
	"slices"
)

// useRange is a range of the main resource to fill with labels.
type useRange struct {
	// Labels are made whose use is above after and at most upTo.
	after, upTo int32
	// If rest is not nil, only paths that it can complete at a cost below room are kept.
	completions *side
	threshold   float64
}

// completionBounds returns the labels by which a path at a head is judged, if any, and the cost within
// which they must be able to complete it.
func (span *useRange) completionBounds(l *labeller, s *side, head int) (*vertexLabels, float64) {
	switch {
	case span.completions != nil:
		return &span.completions.vertices[head], span.threshold
	case l.effort == Heuristic2:
		return &l.heuristicSides[l.graph.opposite(s.direction)].vertices[head], 0
	}
	return nil, 0
}

// minBuckets is the least number of slices in which half the resource is filled. Labels of one slice are sorted
// and can dominate each other; those made from them wait for the next.
const minBuckets = 16

// maxBucketSplit is how many times narrower a slice can get.
const maxBucketSplit = 32

// arcsPerLabel is the ratio of links to a slice's labels at which slices are narrowed.
const arcsPerLabel = 10

// fillRange fills a stretch with labels, in order of use. It fails if it has to give up.
func (l *labeller) fillRange(s *side, span useRange) bool {
	for k := range s.arcs {
		s.arcs[k].next = 0
	}
	if l.mustStop() {
		return false
	}
	widest := l.graph.midpoint()/minBuckets + 1
	width := widest
	if l.effort != Heuristic1 {
		width = widest/4 + 1
	}
	reach := span.after
	fill := func(l *labeller) bool { return l.head == 0 || l.fillBucket(s, reach, &span) }
	for labels, work := 1, Work(0); labels > 0 || reach < span.upTo; {
		reach = min(reach+width, span.upTo)
		labelsBefore, workBefore := l.labelsLeft, l.work
		if !l.forEachVertex(work, fill) {
			return false
		}
		s.publish()
		labels, work = labelsBefore-l.labelsLeft, l.work-workBefore
		// A slice costs a look at every link, which many labels repay by coming in better order.
		if labels*arcsPerLabel > len(s.arcs) {
			width = max(width/2, widest/maxBucketSplit+1)
		} else if 4*labels*arcsPerLabel < len(s.arcs) {
			width = min(2*width, widest)
		}
	}
	for head := range s.vertices {
		s.vertices[head].computeBounds(l.graph.limit)
	}
	return true
}

// fillBucket makes the labels of the head in focus that are within reach.
func (l *labeller) fillBucket(s *side, reach int32, span *useRange) bool {
	l.candidates.reset(l.cuts.words, len(l.graph.secondary))
	l.summaries = l.summaries[:0]
	if !l.collectCandidates(s, l.head, reach, span) {
		return false
	}
	if l.storeUndominated(s); !l.shared {
		s.sources[l.head] = s.vertices[l.head].labelList
	}
	return true
}

// collectCandidates extends to a head every waiting label that arrives within reach, and lists as
// candidates those that nothing on the head's shelf dominates.
func (l *labeller) collectCandidates(s *side, head int, reach int32, span *useRange) bool {
	stored := &s.vertices[head]
	dominatedCost, dominatedUse := stored.dominatedCost, stored.dominatedUse
	bounds, threshold := span.completionBounds(l, s, head)
	for k := s.start[head]; k < s.start[head+1]; k++ {
		a := &s.arcs[k]
		waiting := s.sources[a.tail].labels
		from, first := int(a.next), int(a.next)
		for ; from < len(waiting); from++ {
			source := &waiting[from]
			use := source.use + a.use
			if use > reach {
				if reach < span.upTo {
					break
				}
				continue
			}
			if source.cost+a.cost >= dominatedCost && use >= dominatedUse ||
				source.memory&a.blocked != 0 || source.use > a.maxUse || use <= span.after ||
				bounds != nil && source.cost+a.cost+bounds.boundWithin(l.graph.limit-use).leastCost >= threshold {
				continue
			}
			l.tryExtension(s, k, from, span)
		}
		a.next = int32(from)
		l.work += Work(1+from-first) * workPerArc
		if from-first > manyLabels && l.mustStop() {
			return false
		}
	}
	return !l.mustStop()
}

// manyLabels on one link are worth a look at the budget.
const manyLabels = 256

func (l *labeller) tryExtension(s *side, k, from int, span *useRange) {
	path, at := &l.scratch, &l.cuts.vertices[l.head]
	l.work += workPerLabel
	if !l.extend(s, k, from) || span.completions != nil && !l.completes(span.completions, span.threshold) {
		return
	}
	stored := &s.vertices[l.head]
	if path.cost += l.cuts.visit(path.cuts, at); path.cost >= stored.dominatedCost && path.use >= stored.dominatedUse {
		return
	}
	if l.effort != Heuristic1 {
		if path.summary = at.summary(path.cuts); l.dominated(stored, 0, path) {
			return
		}
	}
	l.candidates.add(path)
	l.summaries = append(l.summaries, path.summary)
}

// storeUndominated shelves the candidates that do not dominate each other. In order of use and then of
// cost, one that dominates another comes first; a slip in that order only keeps a label too many.
func (l *labeller) storeUndominated(s *side) {
	stored := &s.vertices[l.head]
	const useBits, costBits, indexBits = 12, 24, 28
	useShift := max(0, bits.Len32(uint32(l.graph.limit))-useBits)
	l.order = l.order[:0]
	for c, label := range l.candidates.labels {
		cost := math.Float32bits(float32(label.cost))
		cost ^= uint32(int32(cost)>>31) | 1<<31 // now ordered as an integer
		l.order = append(l.order, (uint64(label.use>>useShift)<<costBits|uint64(cost>>(32-costBits)))<<indexBits|uint64(c))
	}
	slices.Sort(l.order)
	before := len(stored.labels)
	for _, key := range l.order {
		index := int(key & (1<<indexBits - 1))
		if label := &l.candidates.labels[index]; label.cost >= stored.dominatedCost && label.use >= stored.dominatedUse {
			continue
		}
		path := fullLabel{l.candidates.labels[index], l.candidates.cutsOf(index), l.candidates.secondaryOf(index), l.summaries[index]}
		if l.effort != Heuristic1 && len(stored.labels) > before && l.dominated(stored, before, &path) {
			continue
		}
		stored.add(&path, l.mask.of(path.secondary))
		l.lowerDominatedCost(s, &path)
	}
	l.work += Work(len(l.order)) * 2 * workPerLabel
	l.labelsLeft -= len(stored.labels) - before
}

// lowerDominatedCost notes a new label that dominates by cost and use alone. The quick effort
// pretends that all do.
func (l *labeller) lowerDominatedCost(s *side, path *fullLabel) {
	stored := &s.vertices[l.head]
	if l.effort == Heuristic1 {
		stored.dominatedCost = path.cost
		return
	}
	if path.memory != 0 {
		return
	}
	for r, resource := range l.graph.secondary {
		if path.secondary[r] > resource.toFinish[1-s.direction][l.head] {
			return // some path may get here on less
		}
	}
	if dominatedCost := path.cost + l.cuts.pendingPenalty(path.cuts); dominatedCost < stored.dominatedCost {
		stored.dominatedCost, stored.dominatedUse = dominatedCost, path.use
	}
}
