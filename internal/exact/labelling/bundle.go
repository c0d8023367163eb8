package labelling

import (
	"math/bits"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// bundle holds elementary paths that end at one place, each with the customers that it visits.
type bundle struct {
	paths
	setWords int
	visited  []uint64
	distance []float64
	hash     []uint64
}

func (b *bundle) visitedBy(l int) master.Set { return b.visited[l*b.setWords : (l+1)*b.setWords] }

func (b *bundle) reset(l *labeller) {
	b.paths.reset(l.cuts.words, len(l.graph.others))
	b.setWords, b.visited, b.distance, b.hash = l.graph.problem.N/64+1, b.visited[:0], b.distance[:0], b.hash[:0]
}

func (b *bundle) addEmptyPath() {
	b.add(&path{cuts: make([]remainders, b.words), others: make([]float64, b.resources)})
	b.visited, b.distance, b.hash = append(b.visited, make([]uint64, b.setWords)...), append(b.distance, 0), append(b.hash, 0)
}

// merge adds the scratch path, made from path number index, to a bundle. Two paths with the
// same customers, of which one can go on wherever the other can and is no longer, become one. It
// has that one's order and the best of their costs and uses, so that none is lost.
func (l *labeller) merge(from *bundle, index int, to *bundle) {
	l.work += 2 * workPerLabel
	path := &l.scratch
	path.cost += l.cuts.visit(path.cuts, &l.cuts.places[l.head])
	distance := from.distance[index] + forward.driven(path.origin, l.head).length(l.graph.problem)
	hash := from.hash[index] + master.PlaceKey(l.head)
	to.visited = append(to.visited, from.visitedBy(index)...)
	set := to.visitedBy(len(to.labels))
	set.Add(l.head)

	slot := l.twins.slot(hash)
	for ; l.twins.slots[slot] != 0; slot = l.twins.next(slot) {
		twin := int(l.twins.slots[slot]) - 1
		if to.hash[twin] != hash || !slices.Equal(to.visitedBy(twin), set) {
			continue
		}
		keep := to.distance[twin] <= distance && l.noFurtherOn(to.othersOf(twin), path.others)
		if !keep && (distance > to.distance[twin] || !l.noFurtherOn(path.others, to.othersOf(twin))) {
			continue
		}
		merged := &to.labels[twin]
		merged.cost, merged.use = min(merged.cost, path.cost), min(merged.use, path.use)
		for r, use := range path.others {
			to.othersOf(twin)[r] = min(to.othersOf(twin)[r], use)
		}
		if !keep {
			to.distance[twin], merged.origin, merged.parent = distance, path.origin, path.parent
		}
		to.visited = to.visited[:len(to.visited)-to.setWords]
		return
	}
	to.add(path)
	to.distance, to.hash = append(to.distance, distance), append(to.hash, hash)
	l.twins.put(to, slot)
}

// noFurtherOn reports whether a path that has used a has no more trips behind it, and no more on
// board, than one that has used b. Once they are home that does not matter.
func (l *labeller) noFurtherOn(a, b []float64) bool {
	for r, resource := range l.graph.others {
		if resource.followsTrips() && a[r] > b[r] && l.head != 0 {
			return false
		}
	}
	return true
}

// twinTable finds a bundle's latest paths by the hash of their customers.
type twinTable struct {
	// slots holds a path's number plus 1, or 0.
	slots []int32
	first int
}

// restart forgets the paths that the bundle has so far.
func (t *twinTable) restart(b *bundle) { t.slots, t.first = resized(t.slots, 64), len(b.labels) }

func (t *twinTable) slot(hash uint64) int {
	return int(hash >> (64 - bits.TrailingZeros(uint(len(t.slots)))))
}

func (t *twinTable) next(slot int) int { return (slot + 1) & (len(t.slots) - 1) }

// put enters the bundle's last path in a free slot.
func (t *twinTable) put(b *bundle, slot int) {
	if t.slots[slot] = int32(len(b.labels)); 2*(len(b.labels)-t.first) <= len(t.slots) {
		return
	}
	t.slots = resized(t.slots, 4*len(t.slots))
	for l := t.first; l < len(b.labels); l++ {
		slot := t.slot(b.hash[l])
		for t.slots[slot] != 0 {
			slot = t.next(slot)
		}
		t.slots[slot] = int32(l + 1)
	}
}
