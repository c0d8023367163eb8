package certify

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// label stands for a walk from the depot to a place.
type label struct {
	reduced int64
	// use is by resource, and mainUse repeats its first entry. earliness is 0 unless waiting is paid.
	use                []int64
	mainUse, earliness int64
	// memory is the ng-memory: the neighbours of the place to which the walk may not return.
	memory uint32
	stops  int32
	// remainders are those of the rank-1 cuts, where not 0.
	remainders []rank1Term
}

func (l *label) bytes() int64 { return 184 + 8*int64(len(l.use)) + 4*int64(len(l.remainders)) }

func (l *label) mainUseAfter(a *arc) int64 { return max(l.mainUse+a.mainUse, a.floor) }

// maxStopsPerPlace, times the places, is more stops than a certificate may let a walk make.
const maxStopsPerPlace = 12

// extend makes lb.current the extension of a label along an arc, without the duals of the place at its end, which
// visit adds. It returns false where no true route could go that way. Unless forgets is set, the cuts have full
// memory.
func (lb *labeller) extend(from *label, a *arc, forgets bool) bool {
	if from.memory&lb.bit[a.from][a.to] != 0 {
		return false
	}
	current := &lb.current
	for r := range lb.resources {
		resource := &lb.resources[r]
		if current.use[r] = from.use[r] + a.use[r]; a.reload && resource.perTrip {
			current.use[r] = resource.half[a.to]
		} else if resource.role == a.peaks {
			partner := r + 1 - 2*(a.peaks-peakFromStart)
			current.use[r] = max(current.use[r], from.use[partner]+lb.resources[partner].half[a.from]+resource.half[a.to])
		} else if resource.role != 0 && resource.role <= latestStart {
			current.use[r] = afterWindow(resource.role, from.use, r, a)
		}
		if current.use[r]+resource.half[a.to] > resource.limit {
			return false
		}
	}
	bit := lb.bit[a.to]
	current.reduced, current.stops, current.memory = from.reduced+a.reduced, from.stops+1, bit[a.from]
	if current.mainUse = current.use[0]; lb.waiting != nil {
		var waited int64
		current.earliness, waited = lb.waiting.after(from.earliness, &a.wait)
		current.reduced += waited
	}
	for rest := from.memory; rest != 0; rest &= rest - 1 {
		current.memory |= bit[lb.neighbours[a.from][bits.TrailingZeros32(rest)]]
	}
	lb.clearRemainders()
	kept := lb.kept[(int(a.to)*len(lb.bit)+int(a.from))*lb.words:]
	for _, r := range from.remainders {
		if !forgets || kept[r.cut/64]>>(r.cut%64)&1 != 0 {
			lb.remainder[r.cut], current.remainders = r.value, append(current.remainders, r)
		}
	}
	return true
}

func (lb *labeller) clearRemainders() {
	for _, r := range lb.current.remainders {
		lb.remainder[r.cut] = 0
	}
	lb.current.remainders = lb.current.remainders[:0]
}

// setCurrent makes a stored label the current one.
func (lb *labeller) setCurrent(l *label) {
	lb.clearRemainders()
	own, use := lb.current.remainders, lb.current.use
	lb.current = *l
	use = append(use[:0], l.use...)
	lb.current.use = use
	lb.current.remainders = slices.Insert(own, 0, l.remainders...)
	for _, r := range l.remainders {
		lb.remainder[r.cut] = r.value
	}
}

// visit adds a customer's dual and rank-1 terms to the current label.
func (lb *labeller) visit(place int16) {
	lb.current.reduced -= lb.customer[place]
	for _, s := range lb.terms[place] {
		if lb.remainder[s.cut] == 0 {
			lb.current.remainders = append(lb.current.remainders, s)
		}
		t := &lb.cuts[s.cut]
		if lb.remainder[s.cut] += s.value; lb.remainder[s.cut] >= t.denominator {
			lb.remainder[s.cut] -= t.denominator
			lb.current.reduced -= t.dual
		}
	}
}

// copyCurrent returns a copy of the current label, to be stored.
func (lb *labeller) copyCurrent() (label, error) {
	l := lb.current
	// A coarse run gives up sooner: a walk that is longer than any route shows that its resources bind too little.
	if l.reduced < -maxLabel || int(l.stops) > maxStopsPerPlace*len(lb.bit) || lb.coarse && int(l.stops) > len(lb.bit) {
		return l, errEndless
	} else if lb.made++; lb.mostLabels > 0 && lb.made > lb.mostLabels {
		return l, errManyLabels
	}
	l.reduced, l.use, l.remainders = min(l.reduced, maxLabel), slices.Clone(l.use), make([]rank1Term, 0, len(l.remainders))
	for _, r := range lb.current.remainders {
		if r.value = lb.remainder[r.cut]; r.value != 0 {
			l.remainders = append(l.remainders, r)
		}
	}
	slices.SortFunc(l.remainders, func(a, b rank1Term) int { return cmp.Compare(a.cut, b.cut) })
	return l, lb.spend(l.bytes())
}

// dominated reports whether a stored label dominates the current one: it has used no more of any resource, its
// ng-memory is a subset, and it costs no more even if it pays once for each cut in which its remainder is greater,
// and for all the waiting that the current one can avoid.
func (lb *labeller) dominated(s *vertexLabels) bool {
	current := &lb.current
	return s.any(current.mainUse, current.reduced, ^current.memory, func(other *label) bool {
		lead := current.reduced - other.reduced
		for _, r := range other.remainders {
			if r.value > lb.remainder[r.cut] {
				if lead += lb.cuts[r.cut].dual; lead < 0 {
					return false
				}
			}
		}
		return lb.usesNoMore(other, current) && lb.waiting.covers(lead, other.earliness, current.earliness)
	})
}

func (lb *labeller) usesNoMore(a, b *label) bool {
	for r := range lb.resources {
		if a.use[r] > b.use[r] {
			return false
		}
	}
	return true
}

// completes extends a label along an arc, and reports whether a label from the route's other end then completes it to
// a reduced cost of at most gap. The completion bound, least, settles most cases first.
func (lb *labeller) completes(from *label, a *arc, forgets bool, completions []vertexLabels, gap int64) bool {
	s, current := &completions[a.to], &lb.current
	left, gap := lb.resources[0].limit-from.mainUseAfter(a), gap-lb.base-from.reduced-a.reduced
	if left < 0 || s.least[left>>s.shift] > gap || !lb.extend(from, a, forgets) {
		return false
	}
	return s.any(left, gap, current.memory, func(other *label) bool {
		spare := gap - other.reduced
		if lb.waiting != nil { // on the arc, and where the two meet
			if spare -= current.reduced - from.reduced - a.reduced + lb.waiting.between(current.earliness, other.earliness); spare < 0 {
				return false
			}
		}
		for _, r := range other.remainders {
			if t := &lb.cuts[r.cut]; r.value+lb.remainder[r.cut] >= t.denominator {
				if spare += t.dual; spare < 0 {
					return false
				}
			}
		}
		for r, used := range other.use {
			if current.use[r]+used > lb.resources[r].limit {
				return false
			}
		}
		return true
	})
}

// bucketBits sets the number of buckets at a place.
const bucketBits = 6

// vertexLabels holds the labels of one place.
type vertexLabels struct {
	// labels are in the order in which they came.
	labels []*label
	// buckets sort them by use of the first resource, shifted right, and then by reduced cost.
	// least is the least reduced cost in a bucket and all before it.
	buckets [1 << bucketBits][]labelKey
	least   [1 << bucketBits]int64
	shift   int
}

// labelKey repeats the fields that decide most comparisons, so that a scan seldom follows the pointer.
type labelKey struct {
	reduced, use int64
	memory       uint32
	label        *label
}

func newVertexLabels(places int, limit int64) []vertexLabels {
	empty := vertexLabels{shift: max(0, bits.Len64(uint64(limit))-bucketBits)}
	for b := range empty.least {
		empty.least[b] = math.MaxInt64
	}
	return slices.Repeat([]vertexLabels{empty}, places)
}

func (s *vertexLabels) add(l *label) {
	bucket := l.mainUse >> s.shift
	at, _ := slices.BinarySearchFunc(s.buckets[bucket], l.reduced, func(c labelKey, reduced int64) int { return cmp.Compare(c.reduced, reduced) })
	s.labels, s.buckets[bucket] = append(s.labels, l), slices.Insert(s.buckets[bucket], at, labelKey{l.reduced, l.mainUse, l.memory, l})
	for ; bucket < int64(len(s.least)) && l.reduced < s.least[bucket]; bucket++ {
		s.least[bucket] = l.reduced
	}
}

// any reports whether a label passes the test, of those within the use and the reduced cost that
// remember none of the banned customers.
func (s *vertexLabels) any(use, reduced int64, banned uint32, test func(*label) bool) bool {
	for bucket := use >> s.shift; bucket >= 0 && s.least[bucket] <= reduced; bucket-- {
		for _, c := range s.buckets[bucket] {
			if c.reduced > reduced {
				break
			}
			if c.memory&banned == 0 && c.use <= use && test(c.label) {
				return true
			}
		}
	}
	return false
}
