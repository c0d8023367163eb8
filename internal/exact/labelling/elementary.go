package labelling

import (
	"math/bits"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// elementaryLabels holds elementary paths that end at one vertex. Each has its set of visited customers, a hash of
// that set, and its true distance. Where time is paid, the distance is its cost instead.
type elementaryLabels struct {
	labelList
	setWords int
	visited  []uint64
	distance []float64
	hash     []uint64
}

func (e *elementaryLabels) visitedBy(l int) master.Set {
	return e.visited[l*e.setWords : (l+1)*e.setWords]
}

func (e *elementaryLabels) reset(l *labeller) {
	e.labelList.reset(l.cuts.words, len(l.allResources))
	e.setWords, e.visited, e.distance, e.hash = l.graph.problem.N/64+1, e.visited[:0], e.distance[:0], e.hash[:0]
}

func (e *elementaryLabels) addEmptyPath() {
	e.add(&fullLabel{cuts: make([]rank1State, e.words), secondary: make([]float64, e.resources)})
	e.visited, e.distance, e.hash = append(e.visited, make([]uint64, e.setWords)...), append(e.distance, 0), append(e.hash, 0)
}

// merge adds l.scratch, which extends path number index, to a list. This is where enumeration applies dominance.
//
// Reduced cost cannot decide here, since the duals will change. So two paths become one only if they have the same
// customers, and one costs no more and can go on wherever the other can. The merged path has that one's stops, and the
// lower of the two reduced costs and consumptions, so that no completion of either is pruned.
func (l *labeller) merge(d direction, from *elementaryLabels, index int, to *elementaryLabels) {
	l.work += 2 * workPerLabel
	path := &l.scratch
	path.cost += l.cuts.visit(path.cuts, &l.cuts.vertices[l.head])
	distance, hash := from.distance[index]+l.lastDistance(d), from.hash[index]+master.PlaceKey(l.head)
	to.visited = append(to.visited, from.visitedBy(index)...)
	set := to.visitedBy(len(to.labels))
	set.Add(l.head)

	slot := l.bySet.slot(hash)
	for ; l.bySet.slots[slot] != 0; slot = l.bySet.next(slot) {
		other := int(l.bySet.slots[slot]) - 1
		if to.hash[other] != hash || !slices.Equal(to.visitedBy(other), set) {
			continue
		}
		keep := to.distance[other] <= distance && l.goesOnAsWell(to.secondaryOf(other), path.secondary)
		if !keep && (distance > to.distance[other] || !l.goesOnAsWell(path.secondary, to.secondaryOf(other))) {
			continue
		}
		merged := &to.labels[other]
		merged.cost, merged.use = min(merged.cost, path.cost), min(merged.use, path.use)
		for r, use := range path.secondary {
			to.secondaryOf(other)[r] = min(to.secondaryOf(other)[r], use)
		}
		if !keep {
			to.distance[other], merged.origin, merged.parent = distance, path.origin, path.parent
		}
		to.visited = to.visited[:len(to.visited)-to.setWords]
		return
	}
	to.add(path)
	to.distance, to.hash = append(to.distance, distance), append(to.hash, hash)
	l.bySet.put(to.hash, slot)
}

// lastDistance is what the last arc of l.scratch adds to a path's distance.
func (l *labeller) lastDistance(d direction) float64 {
	m, t := d.driven(l.scratch.origin, l.head), &l.graph.problem.Types[l.graph.vehicleType]
	if t.TimeRate == 0 {
		return m.Length(t.Roads)
	}
	return m.Cost(l.graph.problem, t) + t.TimeRate*l.waited
}

// goesOnAsWell reports whether consumptions a are no greater than b in the resources that depend on the order of the
// stops, such as time and the load of the current trip.
func (l *labeller) goesOnAsWell(a, b []float64) bool {
	for r, resource := range l.allResources {
		if resource.dependsOnOrder() && a[r] > b[r] {
			return false
		}
	}
	return true
}

// visitedSetIndex is a hash table, with linear probing, that finds a list's latest paths by the hashes of their visited sets.
type visitedSetIndex struct {
	// slots holds a path's number plus 1, or 0.
	slots []int32
	first int
}

// restart empties the index, which then covers only the paths that are added to the list from now on.
func (t *visitedSetIndex) restart(hashes []uint64) {
	t.slots, t.first = resized(t.slots, 64), len(hashes)
}

func (t *visitedSetIndex) slot(hash uint64) int {
	return int(hash >> (64 - bits.TrailingZeros(uint(len(t.slots)))))
}

func (t *visitedSetIndex) next(slot int) int { return (slot + 1) & (len(t.slots) - 1) }

// put enters the list's last path in a free slot, and enlarges the table once it is half full.
func (t *visitedSetIndex) put(hashes []uint64, slot int) {
	t.slots[slot] = int32(len(hashes))
	if 2*(len(hashes)-t.first) <= len(t.slots) {
		return
	}
	t.slots = resized(t.slots, 4*len(t.slots))
	for l := t.first; l < len(hashes); l++ {
		slot := t.slot(hashes[l])
		for t.slots[slot] != 0 {
			slot = t.next(slot)
		}
		t.slots[slot] = int32(l + 1)
	}
}
