package labelling

import (
	"math/bits"
)

// extend puts into l.scratch the extension of label number from along arc number k, which ends at l.head. It returns
// false if a secondary resource runs out. The caller has checked the main resource and the ng-memory.
//
// The visit to the head is not yet counted in the rank-1 cuts. A label of the opposite direction at the head has
// counted it, so the result can be joined to one as it is.
func (l *labeller) extend(s *side, k, from int) bool {
	a, to := &s.arcs[k], &l.scratch
	tail := &s.sources[a.tail]
	source := &tail.labels[from]
	if n := tail.resources; n > 0 && !extendAll(l.graph.secondary, to.secondary, tail.secondaryOf(from), s.uses[k*n:], s.direction, a.origin, l.head) {
		return false
	}
	memory, neighbours := a.tailBit, l.ng.of[a.tail]
	for rest := source.memory; rest != 0; rest &= rest - 1 {
		memory |= l.bitAt[neighbours[bits.TrailingZeros32(rest)]]
	}
	// A literal would be built aside and then copied, which stalls the processor.
	to.cost, to.use, to.memory = source.cost+a.cost, max(source.use+a.use, s.opening[l.head]), memory
	to.origin, to.parent = a.origin, int32(from)
	if l.waitRate != 0 {
		to.cost += l.waitRate * l.graph.secondary[0].wait(tail.secondary[from*tail.resources], s.uses[k*tail.resources], s.direction, a.origin, l.head)
	}
	for w := range to.cuts { // the cuts that are not kept forget their state on this arc
		to.cuts[w] = tail.cuts[from*len(to.cuts)+w].masked(s.kept[k*len(to.cuts)+w])
	}
	return true
}

// useRange says which labels fillRange is to make.
type useRange struct {
	// Their use, which is their consumption of the main resource, is above after and at most upTo.
	after, upTo int32
	// If completions is not nil, one of its labels must complete each to a route of reduced cost below threshold.
	completions *side
	threshold   float64
}

// completionBounds returns the opposite labels whose completion bounds prune at a head, or nil, and the reduced cost
// that a route must stay below.
func (span *useRange) completionBounds(l *labeller, s *side, head int) (*vertexLabels, float64) {
	switch {
	case span.completions != nil:
		return &span.completions.vertices[head], span.threshold
	case l.effort == Heuristic2:
		return &l.heuristicSides[l.graph.opposite(s.direction)].vertices[head], l.doubt
	}
	return nil, 0
}

// The widest bucket is 1/minBuckets of half the busy range, and the narrowest 1/maxBucketSplit of that. The width
// is halved after a bucket that yields more than one label for every arcsPerLabel arcs.
const minBuckets, maxBucketSplit, arcsPerLabel = 16, 32, 10

// fillRange is the main loop of labelling. It makes all undominated labels in a range of use, and then the side's
// completion bounds. It returns false if it has to give up.
//
// It goes through the range in buckets: intervals of use, whose width adapts to the number of labels. For each
// bucket, every vertex takes in the extensions that fall into it. A label can then meet nearly all that dominate it
// before it is extended itself. This is simpler than a bucket graph: a label whose extension stays in its own bucket
// is extended with the next one, and the last bucket is repeated until it yields no label.
func (l *labeller) fillRange(s *side, span useRange) bool {
	return !l.mustStop() && l.finish(l.newFrontier(s, span))
}

// frontier is how far one side has gone through a range.
type frontier struct {
	side *side
	useRange
	// reach is the upper end of the last bucket, and width that of the next.
	reach, width, widest int32
	// labels and work are those of the last bucket.
	labels          int
	work, totalWork Work
}

func (l *labeller) newFrontier(s *side, span useRange) *frontier {
	for k := range s.arcs {
		s.arcs[k].next, s.arcs[k].nextBatch = 0, 0
	}
	busy := l.graph.busy[s.direction]
	f := &frontier{side: s, useRange: span, reach: span.after, widest: (busy.upTo-busy.after)/2/minBuckets + 1, labels: 1}
	if f.width = f.widest; l.effort != Heuristic1 {
		f.width = f.widest/4 + 1
	}
	return f
}

// nextWidth is the width of the next bucket. Outside the busy range, buckets grow with their distance from it.
func (l *labeller) nextWidth(f *frontier) int32 {
	const growth = 4
	busy := l.graph.busy[f.side.direction]
	return max(f.width, (busy.after-f.reach)/growth, (f.reach-busy.upTo)/growth)
}

// advance fills the next bucket at every vertex.
func (l *labeller) advance(f *frontier) bool {
	s, labelsBefore, workBefore := f.side, l.labelsLeft, l.work
	f.reach = min(f.reach+l.nextWidth(f), f.upTo)
	if !l.forEachVertex(f.work, func(l *labeller) bool { return l.head == 0 || l.fillBucket(f) }) {
		return false
	}
	s.publish()
	f.labels, f.work = labelsBefore-l.labelsLeft, l.work-workBefore
	f.totalWork += f.work
	// Each bucket costs a pass over all arcs. With many labels, the better order repays that.
	if f.labels*arcsPerLabel > len(s.arcs) {
		f.width = max(f.width/2, f.widest/maxBucketSplit+1)
	} else if 4*f.labels*arcsPerLabel < len(s.arcs) {
		f.width = min(2*f.width, f.widest)
	}
	return true
}

// finish advances to the end of the range.
func (l *labeller) finish(f *frontier) bool {
	for f.labels > 0 || f.reach < f.upTo {
		if !l.advance(f) {
			return false
		}
	}
	for head := range f.side.vertices {
		f.side.vertices[head].computeBounds(l.graph.limit)
	}
	return true
}

// fillBucket makes the labels at l.head whose use is at most f.reach. It returns false if it has to give up.
func (l *labeller) fillBucket(f *frontier) bool {
	s := f.side
	if s.opening[l.head] > f.reach {
		return true
	}
	if l.graph.problem.Windows {
		l.growStaircase(s, f.reach)
	}
	l.candidates.reset(l.cuts.words, len(l.graph.secondary))
	l.summaries = l.summaries[:0]
	if !l.collectCandidates(s, l.head, f.reach, &f.useRange) {
		return false
	}
	if len(l.candidates.labels) == 0 {
		return true
	}
	if l.storeUndominated(s); !l.shared { // no other core is reading, so later heads can have the new labels at once
		s.publishAt(l.head)
	}
	return true
}

// collectCandidates extends into the head each waiting label that arrives with a use of at most reach. Those that no
// stored label dominates become l.candidates. It returns false if it has to give up.
func (l *labeller) collectCandidates(s *side, head int, reach int32, span *useRange) bool {
	stored := &s.vertices[head]
	dominatedCost, dominatedUse := stored.dominatedCost, stored.dominatedUse
	bounds, threshold := span.completionBounds(l, s, head)
	arcs, work := s.arcs[s.start[head]:s.start[head+1]], 0
	for at := range arcs {
		a := &arcs[at]
		for batches := s.batches[a.tail]; int(a.nextBatch) < len(batches); a.nextBatch++ {
			b := &batches[a.nextBatch]
			cost, use := b.leastCost+a.cost, b.leastUse+a.use
			work++
			if cost >= dominatedCost && use >= dominatedUse || b.leastUse > a.maxUse ||
				bounds != nil && cost+bounds.boundWithin(l.graph.limit-use).leastCost >= threshold {
				a.next = b.end
				continue
			}
			if use > reach && reach < span.upTo {
				break
			}
			first := a.next
			if l.extendBatch(s, s.start[head]+at, int(b.end), reach, span); a.next-first > manyLabels && l.mustStop() {
				return false
			}
			if a.next < b.end {
				break
			}
		}
	}
	l.work += Work(len(arcs)+work) * workPerArc
	return !l.mustStop()
}

// extendBatch takes the waiting labels before number end along arc number k, until one has to wait for a later bucket.
func (l *labeller) extendBatch(s *side, k, end int, reach int32, span *useRange) {
	a, stored := &s.arcs[k], &s.vertices[l.head]
	dominatedCost, dominatedUse := stored.dominatedCost, stored.dominatedUse
	bounds, threshold := span.completionBounds(l, s, l.head)
	opening, stairs := s.opening[l.head], &stored.stairs
	waiting, from := s.sources[a.tail].labels[:end], int(a.next)
	for ; from < len(waiting); from++ {
		source := &waiting[from]
		use := max(source.use+a.use, opening)
		if use > reach {
			if reach < span.upTo {
				break
			}
			continue // there is no later bucket, and labels are only roughly in order of use
		}
		// The cheap tests come first: dominance by cost and use alone, the ng-memory, the main resource, and the
		// completion bound.
		if source.cost+a.cost >= dominatedCost && use >= dominatedUse ||
			source.memory&a.blocked != 0 || source.use > a.maxUse || use <= span.after ||
			bounds != nil && source.cost+a.cost+bounds.boundWithin(l.graph.limit-use).leastCost >= threshold {
			continue
		}
		if len(stairs.cost) > 0 {
			level := 0
			if stairs.levels > 1 {
				n, r := len(l.graph.secondary), l.graph.firstLimited
				level = stairs.level(s.sources[a.tail].secondary[from*n+r] + s.uses[k*n+r])
			}
			if stairs.dominates(source.cost+a.cost, use, level) {
				continue
			}
		}
		l.tryExtension(s, k, from, span)
	}
	l.work += Work(4+from-int(a.next)) * workPerArc
	a.next = int32(from)
}

// manyLabels is the number of labels on one arc after which the limits are checked.
const manyLabels = 256

// tryExtension extends label number from along arc number k. The result becomes a candidate unless it is infeasible,
// cannot be completed as the range asks, or is dominated.
func (l *labeller) tryExtension(s *side, k, from int, span *useRange) {
	path, at := &l.scratch, &l.cuts.vertices[l.head]
	l.work += workPerLabel
	if !l.extend(s, k, from) || span.completions != nil && !l.completes(span.completions, span.threshold) {
		return
	}
	stored := &s.vertices[l.head]
	path.cost += l.cuts.visit(path.cuts, at)
	if path.cost >= stored.dominatedCost && path.use >= stored.dominatedUse {
		return
	}
	if l.beam != 1 {
		path.summary = at.summary(path.cuts)
		if l.dominated(s, 0, path) {
			return
		}
	}
	if len(stored.stairs.cost) > 0 {
		l.lowerStaircase(s, path)
	}
	l.candidates.add(path)
	l.summaries = append(l.summaries, path.summary)
}
