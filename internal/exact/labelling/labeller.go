package labelling

import (
	"context"
	"math/bits"
	"slices"

	"github.com/fleetbound/fleetbound/internal/parallel"
)

// What the steps of labelling cost, in units of Work.
const (
	workPerArc   = 2
	workPerLabel = 40
	workPerBlock = 2
)

// pricedArc is an arc with its price.
type pricedArc struct {
	arc
	// next is the first label at the tail that has not been extended along the link.
	next int32
	cost float64
	// blocked is the head's bit in the tail's memory, and tailBit the tail's in the head's.
	blocked, tailBit uint32
}

// side is the labelling in one direction.
type side struct {
	direction direction
	vertices  []vertexLabels
	// sources is the shelves' labels as of some time ago. Other heads read only these, since labels
	// are appended and never changed.
	sources []labelList
	arcs    []pricedArc
	start   []int
	// kept marks, for each link, the cuts whose remainders survive it.
	kept      []uint64
	estimates []completionEstimate
}

func (s *side) publish() {
	s.sources = s.sources[:0]
	for place := range s.vertices {
		s.sources = append(s.sources, s.vertices[place].labelList)
	}
}

// labeller is the workspace for labelling one graph. It keeps its arrays from run to run, so
// that the inner loops allocate nothing.
type labeller struct {
	done   <-chan struct{}
	graph  *graph
	ng     neighbourhoods
	cuts   *rank1Cuts
	effort Effort
	sides  [2]side
	// The careful effort drops paths that the scouted labels cannot turn into a
	// route of negative reduced cost.
	heuristicSides [2]side
	slope          float64

	work, budget Work
	labelsLeft   int

	costs    []float64
	edgeCuts []uint64
	workerState

	pool    *parallel.Pool
	workers []*labeller
	// shared says that mates are at work.
	shared bool
}

// workerState is what one core needs to work on a head.
type workerState struct {
	head int
	// bitAt gives each place's bit in the head's memory.
	bitAt      []uint32
	mask       resourceMask
	scratch    fullLabel
	candidates labelList
	summaries  []uint32
	order      []uint64
	bySet      visitedSetIndex
}

func (l *labeller) clearScratch() {
	l.bitAt, l.head = resized(l.bitAt, l.graph.problem.N+1), 0
	l.scratch = fullLabel{cuts: resized(l.scratch.cuts, l.cuts.words), secondary: resized(l.scratch.secondary, len(l.graph.secondary))}
	l.candidates.reset(l.cuts.words, len(l.graph.secondary))
}

// prepare readies the workspace for a graph.
func (l *labeller) prepare(ctx context.Context, n *NGGraph, g *graph, duals *Duals, cuts *rank1Cuts, request Request) {
	places := g.problem.N + 1
	l.done, l.graph, l.ng, l.cuts, l.work, l.budget = ctx.Done(), g, n.ng, cuts, 0, request.Budget
	l.labelsLeft = n.workspace / (labelBytes + 2*(16*cuts.words+8*len(g.secondary)))
	l.pool = n.pool
	l.edgeCuts = resized(l.edgeCuts, places*cuts.words)
	costs := newArcCosts(g, duals)
	if request.Effort == Heuristic2 {
		l.estimateCompletion(costs)
	}
	l.restart(request.Effort, costs)
}

// restart prices the arcs and leaves only the empty path at the depot.
func (l *labeller) restart(effort Effort, costs *arcCosts) {
	g, places := l.graph, l.graph.problem.N+1
	l.effort = effort
	l.clearScratch()
	for d := range g.lists {
		s := &l.sides[d]
		s.direction, s.arcs, s.kept, s.start = direction(d), s.arcs[:0], s.kept[:0], resized(s.start, places+1)
		if len(s.vertices) != places {
			s.vertices = make([]vertexLabels, places)
		}
		for head := range places {
			s.vertices[head].reset(l.cuts.words, len(g.secondary))
			l.priceArcs(s, head, costs)
			s.start[head+1] = len(s.arcs)
		}
		s.vertices[0].add(&l.scratch, 0)
		s.publish()
		l.work += Work(len(g.lists[d].arcs)) * 5 * workPerArc
	}
}

// labelBytes is the memory that a label takes without its cuts and other resources, doubled
// for the spare capacity of growing slices.
const labelBytes = 2 * (24 + 16)

// resized returns n zeroes, in the slice's own memory if it has room.
func resized[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// priceArcs prices the arcs into a head.
func (l *labeller) priceArcs(s *side, head int, costs *arcCosts) {
	l.setHead(head)
	first := len(s.arcs)
	for _, a := range l.graph.lists[s.direction].into(head) {
		s.arcs = append(s.arcs, pricedArc{arc: a, cost: costs.of(s.direction.driven(a.origin, head))})
	}
	if l.effort == Heuristic1 && head != 0 {
		s.arcs = s.arcs[:first+l.keepCheapest(s.arcs[first:], costs)]
	} else if l.effort == Heuristic2 && !l.mustStop() {
		s.arcs = s.arcs[:first+l.keepPromising(s, head, s.arcs[first:])]
	}
	at, words := &l.cuts.vertices[head], l.cuts.words
	for _, edge := range at.edges {
		l.edgeCuts[edge.other*words+edge.cut>>6] |= 1 << (edge.cut & 63)
	}
	for k := first; k < len(s.arcs); k++ {
		a := &s.arcs[k]
		tail := int(a.tail)
		a.tailBit = l.bitAt[tail]
		if slot := slices.Index(l.ng[tail], head); slot >= 0 {
			a.blocked = 1 << slot
		}
		for w, inside := range at.inside {
			s.kept = append(s.kept, inside&l.cuts.vertices[tail].inside[w]|l.edgeCuts[tail*words+w])
		}
	}
	for _, edge := range at.edges {
		l.edgeCuts[edge.other*words+edge.cut>>6] = 0
	}
}

// setHead makes bitAt describe a head's memory.
func (l *labeller) setHead(head int) {
	for _, i := range l.ng[l.head] {
		l.bitAt[i] = 0
	}
	for slot, i := range l.ng[head] {
		l.bitAt[i] = 1 << slot
	}
	l.head, l.mask = head, newResourceMask(l.graph.secondary, len(l.ng[head]))
}

// mustStop reports whether the run has to be given up.
func (l *labeller) mustStop() bool {
	select {
	case <-l.done:
		return true
	default:
		return l.work > l.budget || l.labelsLeft < len(l.candidates.labels)
	}
}

// extend moves label number from along link number k into l.scratch, up to the door of the
// head in focus: the head's own effect on the cuts is left out. It fails where a resource
// other than the main one runs out.
func (l *labeller) extend(s *side, k, from int) bool {
	a, to := &s.arcs[k], &l.scratch
	tail := &s.sources[a.tail]
	source := &tail.labels[from]
	for r, resource := range l.graph.secondary {
		to.secondary[r] = resource.after(tail.secondaryOf(from)[r], s.direction.driven(a.origin, l.head), l.head)
		if to.secondary[r]+resource.toFinish[s.direction][l.head] > resource.limit {
			return false
		}
	}
	memory, neighbours := a.tailBit, l.ng[a.tail]
	for rest := source.memory; rest != 0; rest &= rest - 1 {
		memory |= l.bitAt[neighbours[bits.TrailingZeros32(rest)]]
	}
	to.label = label{source.cost + a.cost, source.use + a.use, memory, a.origin, int32(from)}
	kept := s.kept[k*tail.words:]
	for w, r := range tail.cutsOf(from) {
		to.cuts[w] = r.masked(kept[w])
	}
	return true
}

// bytes is the memory that the workspace holds on to.
func (l *labeller) bytes() int {
	const blockBytes = 260
	bytes := l.candidates.bytes()
	for _, s := range slices.Concat(l.sides[:], l.heuristicSides[:]) {
		for place := range s.vertices {
			bytes += s.vertices[place].bytes() + blockBytes*cap(s.vertices[place].blocks)
		}
	}
	return bytes
}
