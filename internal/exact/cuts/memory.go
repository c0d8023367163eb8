package cuts

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// MemoryKind says what a rank-1 cut's memory is made of.
type MemoryKind int

const (
	// VertexMemory gives stronger cuts.
	VertexMemory MemoryKind = iota
	// EdgeMemory gives easier pricing.
	EdgeMemory
	// FullMemory forgets nothing, and suits enumerated routes.
	FullMemory
)

// maxGaps bounds the search in leastMemory; only a cycling route has more.
const maxGaps = 8

// leastMemory returns a small memory that includes known, which may be nil, and with which the
// full-memory row keeps its coefficients in the solution.
func leastMemory(n int, row *master.Row, solution []master.ColumnValue, kind MemoryKind, known *master.Memory) *master.Memory {
	if kind == FullMemory {
		return nil
	}
	memory := &master.Memory{Places: master.NewSet(n, row.Customers...)}
	if known != nil {
		memory = known.Clone()
	}
	for _, share := range solution {
		if coefficient := int(row.Coefficient(share.Column)); coefficient > 0 {
			for _, gap := range cheapestGaps(row, share.Customers, memory, coefficient) {
				remember(memory, gap, kind)
			}
		}
	}
	return memory
}

// cheapestGaps picks, among the stretches from one visit to the row's customers to the next,
// those that give the coefficient for the fewest moves not yet in memory.
func cheapestGaps(row *master.Row, stops []int, memory *master.Memory, coefficient int) [][]int {
	var gaps [][]int
	var numerators, prices []int
	previous, price := -1, 0
	for s, stop := range stops {
		if previous >= 0 && !memory.Keeps(stops[s-1], stop) {
			price++
		}
		if at := slices.Index(row.Customers, stop); at >= 0 {
			if numerators = append(numerators, row.Numerators[at]); previous >= 0 {
				gaps, prices = append(gaps, stops[previous:s+1]), append(prices, price)
			}
			previous, price = s, 0
		}
	}
	if len(gaps) > maxGaps {
		return gaps
	}
	best, least := 0, math.MaxInt
	for kept := range 1 << len(gaps) {
		count, sum, price := 0, numerators[0], 0
		for g := range gaps {
			if kept>>g&1 == 0 {
				count, sum = count+sum/row.Denominator, 0
			} else {
				price += prices[g]
			}
			sum += numerators[g+1]
		}
		if count+sum/row.Denominator == coefficient && price < least {
			best, least = kept, price
		}
	}
	var cheapest [][]int
	for g, gap := range gaps {
		if best>>g&1 != 0 {
			cheapest = append(cheapest, gap)
		}
	}
	return cheapest
}

func remember(memory *master.Memory, stops []int, kind MemoryKind) {
	for s := 1; s < len(stops); s++ {
		if from, to := stops[s-1], stops[s]; kind == VertexMemory {
			memory.Places.Add(to)
		} else if !memory.Keeps(from, to) {
			memory.Edges = append(memory.Edges, [2]int{min(from, to), max(from, to)})
		}
	}
}
