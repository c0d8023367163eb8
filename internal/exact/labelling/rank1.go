package labelling

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/labelling/internal/simd"
	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// rank1State holds a number from 0 to 3 for each of 64 rank-1 cuts, as two planes of bits.
type rank1State struct{ low, high uint64 }

func (r rank1State) any() uint64 { return r.low | r.high }

func (r rank1State) masked(keep uint64) rank1State { return rank1State{r.low & keep, r.high & keep} }

// above marks the cuts in which r is the greater.
func (r rank1State) above(other rank1State) uint64 {
	return r.high&^other.high | r.low&^other.low&^(r.high^other.high)
}

// denominators marks which of 64 cuts count in halves and in thirds; the rest count in quarters.
type denominators struct{ two, three uint64 }

// add sums two remainders in all cuts at once, and marks those that reach their denominator.
func (d denominators) add(a, b rank1State) (sum rank1State, overflow uint64) {
	ones, carry := a.low^b.low, a.low&b.low
	twos := a.high ^ b.high ^ carry
	overflow = a.high&b.high | carry&(a.high^b.high) | twos&(d.two|d.three&ones)
	thirds := overflow & d.three // 3 leaves 0, and 4 leaves 1
	return rank1State{ones ^ thirds, twos &^ (d.two | thirds)}, overflow
}

// rank1Cuts is the rank-1 cuts that have a price, the dearest first, laid out for labelling.
// A path pays a cut's penalty each time that its remainder reaches the denominator.
type rank1Cuts struct {
	words        int
	penalty      []float64
	denominators []denominators
	vertices     []vertexCuts
}

// vertexCuts is what the cuts do at one place.
type vertexCuts struct {
	step []rank1State
	// inside marks the cuts whose memory has the place, and edges the further moves kept.
	inside []uint64
	edges  []keptEdge
	// The scan kernel sees only the 32 dearest cuts that can have a remainder here. bit gives
	// each cut's place in that summary, and halves marks those that count in halves.
	bit       []uint32
	halves    uint32
	summed    int
	penalties simd.Penalties
}

type keptEdge struct{ other, cut int }

func newRank1Cuts(n int, duals *Duals) *rank1Cuts {
	var priced []int
	for r, row := range duals.Rows {
		if row.Kind == master.RankOne && duals.Row[r] != 0 {
			priced = append(priced, r)
		}
	}
	slices.SortStableFunc(priced, func(a, b int) int { return cmp.Compare(duals.Row[a], duals.Row[b]) })
	words := (len(priced) + 63) / 64
	c := &rank1Cuts{words: words, denominators: make([]denominators, words), vertices: make([]vertexCuts, n+1)}
	steps, inside, bit := make([]rank1State, (n+1)*words), make([]uint64, (n+1)*words), make([]uint32, (n+1)*len(priced))
	for i := range c.vertices {
		at := &c.vertices[i]
		at.step, at.inside, at.bit = steps[i*words:][:words], inside[i*words:][:words], bit[i*len(priced):][:len(priced)]
	}
	for _, r := range priced {
		c.include(duals.Rows[r], -duals.Row[r])
	}
	return c
}

func (c *rank1Cuts) include(row *master.Row, penalty float64) {
	cut := len(c.penalty)
	word, shift := cut>>6, cut&63
	c.penalty = append(c.penalty, penalty)
	switch row.Denominator {
	case 2:
		c.denominators[word].two |= 1 << shift
	case 3:
		c.denominators[word].three |= 1 << shift
	}
	for at, i := range row.Customers {
		step := &c.vertices[i].step[word]
		step.low |= uint64(row.Numerators[at]&1) << shift
		step.high |= uint64(row.Numerators[at]>>1) << shift
	}
	for i := 1; i < len(c.vertices); i++ {
		if row.Memory == nil || row.Memory.Places.Has(i) {
			c.vertices[i].inside[word] |= 1 << shift
			c.vertices[i].summarise(cut, row.Denominator, penalty)
		}
	}
	if row.Memory == nil {
		return
	}
	for _, edge := range row.Memory.Edges {
		for end, i := range edge {
			c.vertices[i].edges = append(c.vertices[i].edges, keptEdge{edge[1-end], cut})
			c.vertices[i].summarise(cut, row.Denominator, penalty)
		}
	}
}

func (at *vertexCuts) summarise(cut, denominator int, penalty float64) {
	if at.summed == 32 || at.bit[cut] != 0 {
		return
	}
	at.bit[cut] = 1 << at.summed
	if denominator == 2 {
		at.halves |= at.bit[cut]
	}
	table, known := &at.penalties[at.summed/4], 1<<(at.summed%4)
	for subset := range known {
		table[known+subset] = table[subset] + float32(penalty)
	}
	at.summed++
}

// summary marks the cuts that the kernel sees and that have a remainder.
func (at *vertexCuts) summary(state []rank1State) (summary uint32) {
	for w, r := range state {
		for cuts := r.any(); cuts != 0; cuts &= cuts - 1 {
			summary |= at.bit[w<<6+bits.TrailingZeros64(cuts)]
		}
	}
	return summary
}

func (c *rank1Cuts) price(word int, cuts uint64) (penalty float64) {
	for ; cuts != 0; cuts &= cuts - 1 {
		penalty += c.penalty[word<<6+bits.TrailingZeros64(cuts)]
	}
	return penalty
}

// visit adds a place's steps to the state, and returns the penalties due.
func (c *rank1Cuts) visit(state []rank1State, at *vertexCuts) (penalty float64) {
	for w := range state {
		var overflow uint64
		state[w], overflow = c.denominators[w].add(state[w], at.step[w])
		penalty += c.price(w, overflow)
	}
	return penalty
}

// concatenationPenalty is the penalty due when two half routes meet.
func (c *rank1Cuts) concatenationPenalty(a, b []rank1State) (penalty float64) {
	for w := range a {
		_, overflow := c.denominators[w].add(a[w], b[w])
		penalty += c.price(w, overflow)
	}
	return penalty
}

// dominancePenalty is the most that a path in state a can come to pay beyond one in state b.
func (c *rank1Cuts) dominancePenalty(a, b []rank1State) (penalty float64) {
	for w := range a {
		penalty += c.price(w, a[w].above(b[w]))
	}
	return penalty
}

// pendingPenalty is the handicap against a path with no remainders.
func (c *rank1Cuts) pendingPenalty(state []rank1State) (penalty float64) {
	for w, r := range state {
		penalty += c.price(w, r.any())
	}
	return penalty
}
