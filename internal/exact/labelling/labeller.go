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

// link is an arc with its price.
type link struct {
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
	shelves   []shelf
	// sources is the shelves' labels as of some time ago. Other heads read only these, since labels
	// are appended and never changed.
	sources []paths
	links   []link
	start   []int
	// kept marks, for each link, the cuts whose remainders survive it.
	kept    []uint64
	outlook []outlook
}

func (s *side) publish() {
	s.sources = s.sources[:0]
	for place := range s.shelves {
		s.sources = append(s.sources, s.shelves[place].paths)
	}
}

// labeller is the workspace for labelling one graph. It keeps its arrays from run to run, so
// that the inner loops allocate nothing.
type labeller struct {
	done   <-chan struct{}
	graph  *graph
	ng     neighbourhoods
	cuts   *cutSet
	effort Effort
	sides  [2]side
	// The careful effort drops paths that the scouted labels cannot turn into a
	// route of negative reduced cost.
	scouted [2]side
	toll    float64

	work, budget Work
	labelsLeft   int

	costs    []float64
	edgeCuts []uint64
	scratchpad

	crew  *parallel.Pool
	mates []*labeller
	// shared says that mates are at work.
	shared bool
}

// scratchpad is what one core needs to work on a head.
type scratchpad struct {
	head int
	// bitAt gives each place's bit in the head's memory.
	bitAt      []uint32
	gauges     gauges
	scratch    path
	candidates paths
	summaries  []uint32
	order      []uint64
	twins      twinTable
}

func (l *labeller) clearScratch() {
	l.bitAt, l.head = resized(l.bitAt, l.graph.problem.N+1), 0
	l.scratch = path{cuts: resized(l.scratch.cuts, l.cuts.words), others: resized(l.scratch.others, len(l.graph.others))}
	l.candidates.reset(l.cuts.words, len(l.graph.others))
}

// prepare readies the workspace for a graph.
func (l *labeller) prepare(ctx context.Context, n *NGGraph, g *graph, duals *Duals, cuts *cutSet, request Request) {
	places := g.problem.N + 1
	l.done, l.graph, l.ng, l.cuts, l.work, l.budget = ctx.Done(), g, n.ng, cuts, 0, request.Budget
	l.labelsLeft = n.workspace / (labelBytes + 2*(16*cuts.words+8*len(g.others)))
	l.crew = n.crew
	l.edgeCuts = resized(l.edgeCuts, places*cuts.words)
	costs := newArcCosts(g, duals)
	if request.Effort == Heuristic2 {
		l.scout(costs)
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
		s.direction, s.links, s.kept, s.start = direction(d), s.links[:0], s.kept[:0], resized(s.start, places+1)
		if len(s.shelves) != places {
			s.shelves = make([]shelf, places)
		}
		for head := range places {
			s.shelves[head].reset(l.cuts.words, len(g.others))
			l.link(s, head, costs)
			s.start[head+1] = len(s.links)
		}
		s.shelves[0].add(&l.scratch, 0)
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

// link prices the arcs into a head.
func (l *labeller) link(s *side, head int, costs *arcCosts) {
	l.focus(head)
	first := len(s.links)
	for _, a := range l.graph.lists[s.direction].into(head) {
		s.links = append(s.links, link{arc: a, cost: costs.of(s.direction.driven(a.origin, head))})
	}
	if l.effort == Heuristic1 && head != 0 {
		s.links = s.links[:first+l.keepCheapest(s.links[first:], costs)]
	} else if l.effort == Heuristic2 && !l.exhausted() {
		s.links = s.links[:first+l.keepPromising(s, head, s.links[first:])]
	}
	at, words := &l.cuts.places[head], l.cuts.words
	for _, edge := range at.edges {
		l.edgeCuts[edge.other*words+edge.cut>>6] |= 1 << (edge.cut & 63)
	}
	for k := first; k < len(s.links); k++ {
		link := &s.links[k]
		tail := int(link.tail)
		link.tailBit = l.bitAt[tail]
		if slot := slices.Index(l.ng[tail], head); slot >= 0 {
			link.blocked = 1 << slot
		}
		for w, inside := range at.inside {
			s.kept = append(s.kept, inside&l.cuts.places[tail].inside[w]|l.edgeCuts[tail*words+w])
		}
	}
	for _, edge := range at.edges {
		l.edgeCuts[edge.other*words+edge.cut>>6] = 0
	}
}

// focus makes bitAt describe a head's memory.
func (l *labeller) focus(head int) {
	for _, i := range l.ng[l.head] {
		l.bitAt[i] = 0
	}
	for slot, i := range l.ng[head] {
		l.bitAt[i] = 1 << slot
	}
	l.head, l.gauges = head, newGauges(l.graph.others, len(l.ng[head]))
}

// exhausted reports whether the run has to be given up.
func (l *labeller) exhausted() bool {
	select {
	case <-l.done:
		return true
	default:
		return l.work > l.budget || l.labelsLeft < len(l.candidates.labels)
	}
}

// carry moves label number from along link number k into l.scratch, up to the door of the
// head in focus: the head's own effect on the cuts is left out. It fails where a resource
// other than the main one runs out.
func (l *labeller) carry(s *side, k, from int) bool {
	link, to := &s.links[k], &l.scratch
	tail := &s.sources[link.tail]
	source := &tail.labels[from]
	for r, resource := range l.graph.others {
		to.others[r] = resource.after(tail.othersOf(from)[r], s.direction.driven(link.origin, l.head), l.head)
		if to.others[r]+resource.toFinish[s.direction][l.head] > resource.limit {
			return false
		}
	}
	memory, neighbours := link.tailBit, l.ng[link.tail]
	for rest := source.memory; rest != 0; rest &= rest - 1 {
		memory |= l.bitAt[neighbours[bits.TrailingZeros32(rest)]]
	}
	to.label = label{source.cost + link.cost, source.use + link.use, memory, link.origin, int32(from)}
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
	for _, s := range slices.Concat(l.sides[:], l.scouted[:]) {
		for place := range s.shelves {
			bytes += s.shelves[place].bytes() + blockBytes*cap(s.shelves[place].blocks)
		}
	}
	return bytes
}
