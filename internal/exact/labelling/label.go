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

// labelList is a list of labels in flat arrays. Each has as many remainders as the cuts need
// words, and a number for each of the other resources.
type labelList struct {
	labels    []label
	cuts      []rank1State
	secondary []float64
	// The widths of cuts and others, for each label.
	words, resources int
}

func (p *labelList) reset(words, resources int) {
	*p = labelList{p.labels[:0], p.cuts[:0], p.secondary[:0], words, resources}
}

func (p *labelList) bytes() int { return 24*cap(p.labels) + 16*cap(p.cuts) + 8*cap(p.secondary) }

func (p *labelList) cutsOf(l int) []rank1State { return p.cuts[l*p.words : (l+1)*p.words] }
func (p *labelList) secondaryOf(l int) []float64 {
	return p.secondary[l*p.resources : (l+1)*p.resources]
}

func (p *labelList) add(path *fullLabel) {
	p.labels = append(p.labels, path.label)
	p.cuts = append(p.cuts, path.cuts...)
	p.secondary = append(p.secondary, path.secondary...)
}

// fullLabel is a label with all of its state, on its way to a place.
type fullLabel struct {
	label
	cuts      []rank1State
	secondary []float64
	summary   uint32
}

// boundSteps is the most steps in which a shelf is indexed by use.
const boundSteps = 512

// vertexLabels holds the labels of one place and direction that no other dominates, roughly in the
// order of their use, with the summaries that the scan kernel reads.
type vertexLabels struct {
	labelList
	blocks []simd.Block
	floors []float32
	// A path that costs ceiling or more, and uses ceilingUse or more, is dominated whatever it
	// remembers.
	dominatedCost float64
	dominatedUse  int32
	// magnitude is the largest absolute cost.
	magnitude float64
	// bounds[b] covers the labels whose use>>shift is at most b, as of the last call of index.
	bounds []completionBound
	shift  uint
}

type completionBound struct {
	leastCost float64
	blocks    int
}

func (v *vertexLabels) reset(words, resources int) {
	v.labelList.reset(words, resources)
	v.blocks, v.floors = v.blocks[:0], v.floors[:0]
	v.dominatedCost, v.dominatedUse, v.magnitude = math.Inf(1), 0, 0
}

// add shelves a path, with the bits of its gauges.
func (v *vertexLabels) add(path *fullLabel, maskBits uint32) {
	lane := len(v.labels) % simd.Lanes
	if lane == 0 {
		floor := float32(math.Inf(1))
		if len(v.floors) > 0 {
			floor = v.floors[len(v.floors)-1]
		}
		v.blocks, v.floors = append(v.blocks, simd.Empty), append(v.floors, floor)
	}
	last, cost := len(v.blocks)-1, float32(path.cost)
	b := &v.blocks[last]
	b.Cost[lane], b.Use[lane], b.Memory[lane], b.Cuts[lane] = cost, path.use, path.memory|maskBits, path.summary
	if cost < v.floors[last] {
		v.floors[last] = cost
	}
	if size := math.Abs(path.cost); size > v.magnitude {
		v.magnitude = size
	}
	v.labelList.add(path)
}

// computeBounds sorts the labels into bounds of use, for uses up to limit.
func (v *vertexLabels) computeBounds(limit int32) {
	v.shift = uint(bits.Len32(uint32(limit) / boundSteps))
	bounds := slices.Grow(v.bounds[:0], boundSteps)[:limit>>v.shift+1]
	v.bounds = bounds
	for b := range bounds {
		bounds[b] = completionBound{leastCost: math.Inf(1)}
	}
	for l := range v.labels {
		b := &bounds[v.labels[l].use>>v.shift]
		if b.blocks = l/simd.Lanes + 1; v.labels[l].cost < b.leastCost {
			b.leastCost = v.labels[l].cost
		}
	}
	for b := 1; b < len(bounds); b++ {
		bounds[b].blocks = max(bounds[b].blocks, bounds[b-1].blocks)
		if bounds[b-1].leastCost < bounds[b].leastCost {
			bounds[b].leastCost = bounds[b-1].leastCost
		}
	}
}

// boundWithin covers at least the labels that use no more than room, which is from 0 to the limit.
func (v *vertexLabels) boundWithin(use int32) *completionBound { return &v.bounds[use>>(v.shift&31)] }
