package labelling

import (
	"math"
	"math/bits"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/labelling/internal/simd"
)

// label is a path between the depot and a vertex. Its rank-1 state and secondary resources vary in size from run to
// run, and are stored beside it.
type label struct {
	// cost is the path's reduced cost, and use its consumption of the main resource.
	cost float64
	use  int32
	// memory is the ng-memory: a bit for each of the vertex's neighbours to which the path may not return.
	memory uint32
	// The label is an extension of label number parent at the origin's tail.
	origin
	parent int32
}

// labelList stores labels in flat arrays, so that a label needs no allocation of its own.
type labelList struct {
	labels    []label
	cuts      []rank1State
	secondary []float64
	// Each label has words entries in cuts, and resources entries in secondary.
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
	for _, state := range path.cuts { //nolint:staticcheck // these are too few for a copy to pay
		p.cuts = append(p.cuts, state)
	}
	for _, used := range path.secondary { //nolint:staticcheck // likewise
		p.secondary = append(p.secondary, used)
	}
}

// fullLabel is a label together with all of its state.
type fullLabel struct {
	label
	cuts      []rank1State
	secondary []float64
	// summary is the part of cuts that the vector kernel sees; see vertexCuts.
	summary uint32
}

// boundSteps is the most intervals of use for which a vertex has a completion bound.
const boundSteps = 512

// vertexLabels holds the undominated labels of one vertex and direction, roughly in order of use. Labels are only
// ever appended.
type vertexLabels struct {
	labelList
	// batches divides the labels into those that were stored together.
	batches []batch
	// blocks repeats the labels for the vector kernel, and floors[b] is the least cost in blocks 0 to b.
	blocks []simd.Block
	floors []float32
	// Any label with at least this cost and this use is dominated, whatever the rest of its state.
	dominatedCost float64
	dominatedUse  int32
	// cheapest has the lowest costs so far, in order, where the run has a beam.
	cheapest []float64
	// stairs says the same for each use. It is empty unless there are windows.
	stairs staircase
	// magnitude is the largest absolute cost.
	magnitude float64
	// bounds[b] covers the labels whose use>>shift is at most b, as of the last call of computeBounds.
	bounds []completionBound
	shift  uint
}

// batch sums up the labels that one bucket gave a vertex, which end before number end. On most arcs even the
// cheapest of them is too dear, so one test rules out all.
type batch struct {
	leastCost     float64
	leastUse, end int32
	// mostUse is the greatest use in this batch and the earlier ones.
	mostUse int32
}

// endBatch makes a batch of the labels from number first on, if there are any.
func (v *vertexLabels) endBatch(first int) {
	if first == len(v.labels) {
		return
	}
	b := batch{math.Inf(1), math.MaxInt32, int32(len(v.labels)), 0}
	if first > 0 {
		b.mostUse = v.batches[len(v.batches)-1].mostUse
	}
	for _, label := range v.labels[first:] {
		if b.leastUse, b.mostUse = min(b.leastUse, label.use), max(b.mostUse, label.use); label.cost < b.leastCost {
			b.leastCost = label.cost
		}
	}
	v.batches = append(v.batches, b)
}

// completionBound sums up a vertex's labels up to some use. No label of the opposite direction can be completed by
// one of them for less than leastCost. They all lie in the first so many blocks.
type completionBound struct {
	leastCost float64
	blocks    int
}

func (v *vertexLabels) reset(words, resources int) {
	v.labelList.reset(words, resources)
	v.batches, v.blocks, v.floors = v.batches[:0], v.blocks[:0], v.floors[:0]
	v.stairs.cost, v.cheapest = v.stairs.cost[:0], v.cheapest[:0]
	v.dominatedCost, v.dominatedUse, v.magnitude = math.Inf(1), 0, 0
}

// add stores a label, given the bits of its resourceMask.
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

// computeBounds works out the completion bounds for uses up to limit.
func (v *vertexLabels) computeBounds(limit int32) {
	v.shift = uint(bits.Len32(uint32(limit) / boundSteps))
	bounds := slices.Grow(v.bounds[:0], boundSteps)[:limit>>v.shift+1]
	v.bounds = bounds
	for b := range bounds {
		bounds[b] = completionBound{leastCost: math.Inf(1)}
	}
	for l := range v.labels {
		b := &bounds[v.labels[l].use>>v.shift]
		b.blocks = l/simd.Lanes + 1
		if v.labels[l].cost < b.leastCost {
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

// boundWithin returns a completion bound that covers at least the labels of up to this use, which is from 0 to the
// limit.
func (v *vertexLabels) boundWithin(use int32) *completionBound { return &v.bounds[use>>(v.shift&31)] }
