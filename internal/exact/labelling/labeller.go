package labelling

import (
	"context"
	"slices"

	"github.com/fleetbound/fleetbound/internal/parallel"
)

// What the steps of labelling cost, in units of Work.
const (
	workPerArc   = 2
	workPerLabel = 40
	workPerBlock = 2
)

// pricedArc is an arc with its reduced cost, and what one run needs to extend labels along it.
type pricedArc struct {
	arc
	// next is the first label at the tail that has not yet been extended along the arc, and nextBatch is its batch.
	next, nextBatch int32
	cost            float64
	// blocked is the head's bit in the tail's ng-memory, and tailBit the tail's bit in the head's. Either may be 0.
	blocked, tailBit uint32
}

// side is the forward or the backward labelling. A symmetric problem has only a forward side, which serves as both.
type side struct {
	direction direction
	graph     *graph
	vertices  []vertexLabels
	// sources is a snapshot of each vertex's labels. Extensions read only this, so a worker can append to its own
	// vertex while others read it.
	sources []labelList
	batches [][]batch
	// The arcs into a head are arcs[start[head]:start[head+1]].
	arcs  []pricedArc
	start []int
	// uses has, for each arc, what it consumes of each secondary resource.
	uses []float64
	// opening is the graph's, and midpoint the use up to which labelToMidpoint has gone.
	opening  []int32
	midpoint int32
	// kept marks, for each arc, the rank-1 cuts whose memory includes it.
	kept      []uint64
	estimates []completionEstimate
}

// publish takes a new snapshot of the labels.
func (s *side) publish() {
	for place := range s.vertices {
		s.publishAt(place)
	}
}

func (s *side) publishAt(place int) {
	s.sources[place], s.batches[place] = s.vertices[place].labelList, s.vertices[place].batches
}

// labeller is the state of one labelling run on one graph. It keeps its arrays from run to run, so that the inner
// loops allocate nothing.
type labeller struct {
	done   <-chan struct{}
	graph  *graph
	ng     neighbourhoods
	cuts   *rank1Cuts
	effort Effort
	// beam, unless it is 0, is how many cheaper labels at a vertex rule out a later one. At 1, no other test is needed.
	beam   int
	costs  *arcCosts
	coarse coarseRun
	// rate is about the cost of a unit of distance, in the duals' scale. waitRate is that of a unit of waiting, or 0
	// where no vehicle waits.
	rate, waitRate float64
	sides          [2]side
	// heuristicSides and slope are the outcome of estimateCompletion. Exact pricing keeps a coarse run's labels there.
	heuristicSides [2]side
	slope          float64
	// doubt is by how much Heuristic2 takes those estimates to be too high.
	doubt float64
	// allResources are those of an enumerated path: the graph's secondary ones, and then those that it leaves out.
	allResources []*resource
	// known marks, for each two places, whether a route of Request.Known drives between them.
	known []bool

	// The run gives up when its work passes the budget, or it has no memory left for labels.
	work, budget Work
	labelsLeft   int

	// edgeCuts is scratch space for priceArcs.
	edgeCuts []uint64
	workerState

	pool    *parallel.Pool
	workers []*labeller
	// shared says that forEachVertex is running on several cores.
	shared bool
}

// workerState is what each core has for itself while it extends labels into one vertex, the head.
type workerState struct {
	head int
	// bitAt gives each key's bit in the head's ng-memory, or 0.
	bitAt []uint32
	// mask is for the graph, and coarseMask for that of the coarse run. coarseUse is scratch space for inCoarseRun.
	mask, coarseMask resourceMask
	coarseUse        []float64
	// scratch is the label that is being built.
	scratch fullLabel
	// waited is how long enumeration's scratch has waited on its last arc.
	waited float64
	// candidates are the new labels of the current bucket. summaries has their rank-1 summaries, and order sorts
	// them.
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

// prepare sets the labeller up to price a graph.
func (l *labeller) prepare(ctx context.Context, n *NGGraph, g *graph, duals *Duals, cuts *rank1Cuts, request Request) {
	places := g.problem.N + 1
	l.done, l.graph, l.ng, l.cuts, l.work, l.budget = ctx.Done(), g, n.ng, cuts, 0, request.Budget
	l.labelsLeft = n.workspace / (labelBytes + 2*(16*cuts.words+8*len(g.secondary)))
	l.pool = n.pool
	l.edgeCuts = resized(l.edgeCuts, places*cuts.words)
	l.markKnown(request)
	l.costs, l.coarse = newArcCosts(g, duals), coarseRun{}
	if request.Effort == Heuristic2 {
		l.estimateCompletion()
		l.doubt = doubtOf(g, duals, request.Doubt)
	}
	l.restart(request.Effort)
}

// restart prices the arcs and leaves only the empty path at the depot.
func (l *labeller) restart(effort Effort) {
	g, costs, places := l.graph, l.costs, l.graph.problem.N+1
	l.effort, l.rate = effort, costs.rate+costs.timeRate*g.problem.Types[g.vehicleType].Pace
	l.beam = beamOf(g, effort)
	l.waitRate = costs.timeRate * float64(g.firstLimited)
	l.clearScratch()
	for d := range g.lists {
		s := &l.sides[d]
		s.direction, s.arcs, s.kept, s.start = direction(d), s.arcs[:0], s.kept[:0], resized(s.start, places+1)
		s.uses, s.opening, s.graph = s.uses[:0], g.opening[d], g
		if len(s.vertices) != places {
			s.vertices, s.sources, s.batches = make([]vertexLabels, places), make([]labelList, places), make([][]batch, places)
		}
		for head := range places {
			s.vertices[head].reset(l.cuts.words, len(g.secondary))
			l.priceArcs(s, head, costs)
			s.start[head+1] = len(s.arcs)
		}
		s.vertices[0].add(&l.scratch, 0)
		s.vertices[0].endBatch(0)
		s.publish()
		l.work += Work(len(g.lists[d].arcs)) * 5 * workPerArc
	}
}

// labelBytes is the memory of a label (24) and of its lane in a simd.Block (16), doubled for the spare capacity of
// growing slices. Its rank-1 state and secondary resources come on top.
const labelBytes = 2 * (24 + 16)

// resized returns n zeroes, in the slice's own memory if that is large enough.
func resized[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// priceArcs appends the arcs into a head to the side, with their reduced costs. Heuristic efforts leave some out.
func (l *labeller) priceArcs(s *side, head int, costs *arcCosts) {
	l.setHead(head)
	first := len(s.arcs)
	for _, a := range l.graph.lists[s.direction].into(head) {
		s.arcs = append(s.arcs, pricedArc{arc: a, cost: costs.of(s.direction.driven(a.origin, head))})
	}
	if l.effort == Heuristic1 && head != 0 {
		s.arcs = s.arcs[:first+l.keepCheapest(head, s.arcs[first:], costs)]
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
		s.uses = appendUses(s.uses, l.graph.secondary, s.direction.driven(a.origin, head))
		a.tailBit = l.bitAt[l.ng.key[tail]]
		if slot := slices.Index(l.ng.of[tail], l.ng.key[head]); slot >= 0 {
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

// setHead makes a vertex the one into which labels are extended.
func (l *labeller) setHead(head int) {
	for _, i := range l.ng.of[l.head] {
		l.bitAt[i] = 0
	}
	for slot, i := range l.ng.of[head] {
		l.bitAt[i] = 1 << slot
	}
	if l.head, l.mask = head, newResourceMask(l.graph, head, len(l.ng.of[head])); l.coarse.graph != nil {
		l.coarseMask = newResourceMask(l.coarse.graph, head, len(l.ng.of[head]))
	}
}

// mustStop reports whether the run is out of time, work or memory.
func (l *labeller) mustStop() bool {
	select {
	case <-l.done:
		return true
	default:
		return l.work > l.budget || l.labelsLeft < len(l.candidates.labels)
	}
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
