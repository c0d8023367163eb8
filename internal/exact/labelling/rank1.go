package labelling

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/labelling/internal/simd"
	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// rank1State is a label's state in 64 rank-1 cuts. In each cut, that is the sum of the numerators of the customers
// visited, modulo the denominator. This remainder is from 0 to 3, and its two bits lie in low and high, so that one
// word operation serves all 64 cuts.
type rank1State struct{ low, high uint64 }

// any marks the cuts whose remainder is not 0.
func (r rank1State) any() uint64 { return r.low | r.high }

func (r rank1State) masked(keep uint64) rank1State { return rank1State{r.low & keep, r.high & keep} }

// above marks the cuts in which r is the greater.
func (r rank1State) above(other rank1State) uint64 {
	return r.high&^other.high | r.low&^other.low&^(r.high^other.high)
}

// denominators marks which of 64 cuts count in halves and in thirds; the rest count in quarters.
type denominators struct{ two, three uint64 }

// add sums two states, modulo each cut's denominator, and marks the cuts whose sum reached it.
func (d denominators) add(a, b rank1State) (sum rank1State, overflow uint64) {
	ones, carry := a.low^b.low, a.low&b.low
	twos := a.high ^ b.high ^ carry
	overflow = a.high&b.high | carry&(a.high^b.high) | twos&(d.two|d.three&ones)
	thirds := overflow & d.three // 3 leaves 0, and 4 leaves 1
	return rank1State{ones ^ thirds, twos &^ (d.two | thirds)}, overflow
}

// rank1Cuts holds the rank-1 cuts whose dual is not 0, the largest penalty first. Subset-row cuts are the best known
// of them. They are not robust: their duals cannot be put on arcs. Instead a label pays a cut's penalty, which is
// minus its dual, each time that its remainder reaches the denominator. An arc outside the cut's memory resets the
// remainder.
type rank1Cuts struct {
	words        int
	penalty      []float64
	denominators []denominators
	vertices     []vertexCuts
}

// vertexCuts is what the rank-1 cuts do at one vertex.
type vertexCuts struct {
	// step is the vertex's numerator in each cut.
	step []rank1State
	// inside marks the cuts whose vertex memory has this vertex, and edges lists the edge memories that touch it.
	inside []uint64
	edges  []keptEdge
	// The vector kernel sees a summary of only the first 32 cuts that can have a remainder here, and summed counts
	// them. bit gives each cut's bit in the summary, halves marks those with the denominator 2, and penalties prices
	// any subset of them.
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

// include adds a cut.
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

// summarise gives a cut a bit in the vertex's summary, if one is free.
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

// price sums the penalties of the cuts that are marked in one word.
func (c *rank1Cuts) price(word int, cuts uint64) (penalty float64) {
	for ; cuts != 0; cuts &= cuts - 1 {
		penalty += c.penalty[word<<6+bits.TrailingZeros64(cuts)]
	}
	return penalty
}

// visit updates a state for a visit to a vertex, and returns the penalties that fall due.
func (c *rank1Cuts) visit(state []rank1State, at *vertexCuts) (penalty float64) {
	for w := range state {
		var overflow uint64
		state[w], overflow = c.denominators[w].add(state[w], at.step[w])
		penalty += c.price(w, overflow)
	}
	return penalty
}

// concatenationPenalty is due when a forward and a backward label are joined: it is that of the cuts whose two
// remainders together reach the denominator.
func (c *rank1Cuts) concatenationPenalty(a, b []rank1State) (penalty float64) {
	for w := range a {
		_, overflow := c.denominators[w].add(a[w], b[w])
		penalty += c.price(w, overflow)
	}
	return penalty
}

// dominancePenalty is the most that a label in state a can come to pay beyond one in state b, on the same extension:
// one penalty for each cut in which a's remainder is the greater (Jepsen, Petersen, Spoorendonk and Pisinger 2008).
func (c *rank1Cuts) dominancePenalty(a, b []rank1State) (penalty float64) {
	for w := range a {
		penalty += c.price(w, a[w].above(b[w]))
	}
	return penalty
}

// pendingPenalty is the dominancePenalty against a label with no remainders, and so the greatest against any label.
func (c *rank1Cuts) pendingPenalty(state []rank1State) (penalty float64) {
	for w, r := range state {
		penalty += c.price(w, r.any())
	}
	return penalty
}
