package labelling

import (
	"math"
	"math/bits"
	"slices"
)

// stretch is a range of the main resource to fill with labels.
type stretch struct {
	// Labels are made whose use is above after and at most upTo.
	after, upTo int32
	// If rest is not nil, only paths that it can complete at a cost below room are kept.
	rest *side
	room float64
}

// home returns the labels by which a path at a head is judged, if any, and the cost within
// which they must be able to complete it.
func (span *stretch) home(l *labeller, s *side, head int) (*shelf, float64) {
	switch {
	case span.rest != nil:
		return &span.rest.shelves[head], span.room
	case l.effort == Heuristic2:
		return &l.scouted[l.graph.opposite(s.direction)].shelves[head], 0
	}
	return nil, 0
}

// sweeps is the least number of slices in which half the resource is filled. Labels of one slice are sorted
// and can dominate each other; those made from them wait for the next.
const sweeps = 16

// finestSlice is how many times narrower a slice can get.
const finestSlice = 32

// linksPerLabel is the ratio of links to a slice's labels at which slices are narrowed.
const linksPerLabel = 10

// grow fills a stretch with labels, in order of use. It fails if it has to give up.
func (l *labeller) grow(s *side, span stretch) bool {
	for k := range s.links {
		s.links[k].next = 0
	}
	if l.exhausted() {
		return false
	}
	widest := l.graph.middle()/sweeps + 1
	width := widest
	if l.effort != Heuristic1 {
		width = widest/4 + 1
	}
	reach := span.after
	fill := func(l *labeller) bool { return l.head == 0 || l.fill(s, reach, &span) }
	for labels, work := 1, Work(0); labels > 0 || reach < span.upTo; {
		reach = min(reach+width, span.upTo)
		labelsBefore, workBefore := l.labelsLeft, l.work
		if !l.eachHead(work, fill) {
			return false
		}
		s.publish()
		labels, work = labelsBefore-l.labelsLeft, l.work-workBefore
		// A slice costs a look at every link, which many labels repay by coming in better order.
		if labels*linksPerLabel > len(s.links) {
			width = max(width/2, widest/finestSlice+1)
		} else if 4*labels*linksPerLabel < len(s.links) {
			width = min(2*width, widest)
		}
	}
	for head := range s.shelves {
		s.shelves[head].index(l.graph.limit)
	}
	return true
}

// fill makes the labels of the head in focus that are within reach.
func (l *labeller) fill(s *side, reach int32, span *stretch) bool {
	l.candidates.reset(l.cuts.words, len(l.graph.others))
	l.summaries = l.summaries[:0]
	if !l.gather(s, l.head, reach, span) {
		return false
	}
	if l.admit(s); !l.shared {
		s.sources[l.head] = s.shelves[l.head].paths
	}
	return true
}

// gather extends to a head every waiting label that arrives within reach, and lists as
// candidates those that nothing on the head's shelf dominates.
func (l *labeller) gather(s *side, head int, reach int32, span *stretch) bool {
	shelf := &s.shelves[head]
	ceiling, ceilingUse := shelf.ceiling, shelf.ceilingUse
	home, room := span.home(l, s, head)
	for k := s.start[head]; k < s.start[head+1]; k++ {
		link := &s.links[k]
		waiting := s.sources[link.tail].labels
		from, first := int(link.next), int(link.next)
		for ; from < len(waiting); from++ {
			source := &waiting[from]
			use := source.use + link.use
			if use > reach {
				if reach < span.upTo {
					break
				}
				continue
			}
			if source.cost+link.cost >= ceiling && use >= ceilingUse ||
				source.memory&link.blocked != 0 || source.use > link.maxUse || use <= span.after ||
				home != nil && source.cost+link.cost+home.within(l.graph.limit-use).leastCost >= room {
				continue
			}
			l.consider(s, k, from, span)
		}
		link.next = int32(from)
		l.work += Work(1+from-first) * workPerArc
		if from-first > manyLabels && l.exhausted() {
			return false
		}
	}
	return !l.exhausted()
}

// manyLabels on one link are worth a look at the budget.
const manyLabels = 256

func (l *labeller) consider(s *side, k, from int, span *stretch) {
	path, at := &l.scratch, &l.cuts.places[l.head]
	l.work += workPerLabel
	if !l.carry(s, k, from) || span.rest != nil && !l.completes(span.rest, span.room) {
		return
	}
	shelf := &s.shelves[l.head]
	if path.cost += l.cuts.visit(path.cuts, at); path.cost >= shelf.ceiling && path.use >= shelf.ceilingUse {
		return
	}
	if l.effort != Heuristic1 {
		if path.summary = at.summary(path.cuts); l.dominated(shelf, 0, path) {
			return
		}
	}
	l.candidates.add(path)
	l.summaries = append(l.summaries, path.summary)
}

// admit shelves the candidates that do not dominate each other. In order of use and then of
// cost, one that dominates another comes first; a slip in that order only keeps a label too many.
func (l *labeller) admit(s *side) {
	shelf := &s.shelves[l.head]
	const useBits, costBits, indexBits = 12, 24, 28
	useShift := max(0, bits.Len32(uint32(l.graph.limit))-useBits)
	l.order = l.order[:0]
	for c, label := range l.candidates.labels {
		cost := math.Float32bits(float32(label.cost))
		cost ^= uint32(int32(cost)>>31) | 1<<31 // now ordered as an integer
		l.order = append(l.order, (uint64(label.use>>useShift)<<costBits|uint64(cost>>(32-costBits)))<<indexBits|uint64(c))
	}
	slices.Sort(l.order)
	before := len(shelf.labels)
	for _, key := range l.order {
		index := int(key & (1<<indexBits - 1))
		if label := &l.candidates.labels[index]; label.cost >= shelf.ceiling && label.use >= shelf.ceilingUse {
			continue
		}
		path := path{l.candidates.labels[index], l.candidates.cutsOf(index), l.candidates.othersOf(index), l.summaries[index]}
		if l.effort != Heuristic1 && len(shelf.labels) > before && l.dominated(shelf, before, &path) {
			continue
		}
		shelf.add(&path, l.gauges.filled(path.others))
		l.lowerCeiling(s, &path)
	}
	l.work += Work(len(l.order)) * 2 * workPerLabel
	l.labelsLeft -= len(shelf.labels) - before
}

// lowerCeiling notes a new label that dominates by cost and use alone. The quick effort
// pretends that all do.
func (l *labeller) lowerCeiling(s *side, path *path) {
	shelf := &s.shelves[l.head]
	if l.effort == Heuristic1 {
		shelf.ceiling = path.cost
		return
	}
	if path.memory != 0 {
		return
	}
	for r, resource := range l.graph.others {
		if path.others[r] > resource.toFinish[1-s.direction][l.head] {
			return // some path may get here on less
		}
	}
	if ceiling := path.cost + l.cuts.owing(path.cuts); ceiling < shelf.ceiling {
		shelf.ceiling, shelf.ceilingUse = ceiling, path.use
	}
}
