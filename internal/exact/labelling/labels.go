package labelling

import (
	"math"
	"math/bits"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/labelling/internal/simd"
)

// label is a path between the depot and a place.
type label struct {
	cost float64
	use  int32
	// memory has a bit for each of the place's neighbours that the path remembers.
	memory uint32
	// The path came from label number parent at the origin's tail.
	origin
	parent int32
}

// paths is a list of labels in flat arrays. Each has as many remainders as the cuts need
// words, and a number for each of the other resources.
type paths struct {
	labels []label
	cuts   []remainders
	others []float64
	// The widths of cuts and others, for each label.
	words, resources int
}

func (p *paths) reset(words, resources int) {
	*p = paths{p.labels[:0], p.cuts[:0], p.others[:0], words, resources}
}

func (p *paths) bytes() int { return 24*cap(p.labels) + 16*cap(p.cuts) + 8*cap(p.others) }

func (p *paths) cutsOf(l int) []remainders { return p.cuts[l*p.words : (l+1)*p.words] }
func (p *paths) othersOf(l int) []float64  { return p.others[l*p.resources : (l+1)*p.resources] }

func (p *paths) add(path *path) {
	p.labels = append(p.labels, path.label)
	p.cuts = append(p.cuts, path.cuts...)
	p.others = append(p.others, path.others...)
}

// path is a label with all of its state, on its way to a place.
type path struct {
	label
	cuts    []remainders
	others  []float64
	summary uint32
}

// useBuckets is the most steps in which a shelf is indexed by use.
const useBuckets = 512

// shelf holds the labels of one place and direction that no other dominates, roughly in the
// order of their use, with the summaries that the scan kernel reads.
type shelf struct {
	paths
	blocks []simd.Block
	floors []float32
	// A path that costs ceiling or more, and uses ceilingUse or more, is dominated whatever it
	// remembers.
	ceiling    float64
	ceilingUse int32
	// magnitude is the largest absolute cost.
	magnitude float64
	// upTo[b] covers the labels whose use>>shift is at most b, as of the last call of index.
	upTo  []bucket
	shift uint
}

type bucket struct {
	leastCost float64
	blocks    int
}

func (s *shelf) reset(words, resources int) {
	s.paths.reset(words, resources)
	s.blocks, s.floors = s.blocks[:0], s.floors[:0]
	s.ceiling, s.ceilingUse, s.magnitude = math.Inf(1), 0, 0
}

// add shelves a path, with the bits of its gauges.
func (s *shelf) add(path *path, gauged uint32) {
	lane := len(s.labels) % simd.Lanes
	if lane == 0 {
		floor := float32(math.Inf(1))
		if len(s.floors) > 0 {
			floor = s.floors[len(s.floors)-1]
		}
		s.blocks, s.floors = append(s.blocks, simd.Empty), append(s.floors, floor)
	}
	last, cost := len(s.blocks)-1, float32(path.cost)
	b := &s.blocks[last]
	b.Cost[lane], b.Use[lane], b.Memory[lane], b.Cuts[lane] = cost, path.use, path.memory|gauged, path.summary
	if cost < s.floors[last] {
		s.floors[last] = cost
	}
	if size := math.Abs(path.cost); size > s.magnitude {
		s.magnitude = size
	}
	s.paths.add(path)
}

// index sorts the labels into buckets of use, for uses up to limit.
func (s *shelf) index(limit int32) {
	s.shift = uint(bits.Len32(uint32(limit) / useBuckets))
	buckets := slices.Grow(s.upTo[:0], useBuckets)[:limit>>s.shift+1]
	s.upTo = buckets
	for b := range buckets {
		buckets[b] = bucket{leastCost: math.Inf(1)}
	}
	for l := range s.labels {
		b := &buckets[s.labels[l].use>>s.shift]
		if b.blocks = l/simd.Lanes + 1; s.labels[l].cost < b.leastCost {
			b.leastCost = s.labels[l].cost
		}
	}
	for b := 1; b < len(buckets); b++ {
		buckets[b].blocks = max(buckets[b].blocks, buckets[b-1].blocks)
		if buckets[b-1].leastCost < buckets[b].leastCost {
			buckets[b].leastCost = buckets[b-1].leastCost
		}
	}
}

// within covers at least the labels that use no more than room, which is from 0 to the limit.
func (s *shelf) within(room int32) *bucket { return &s.upTo[room>>(s.shift&31)] }
