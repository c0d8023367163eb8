package cuts

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// MemoryKind says what a rank-1 cut's memory is made of.
type MemoryKind int

const (
	// VertexMemory is the papers' node memory. It gives stronger cuts.
	VertexMemory MemoryKind = iota
	// EdgeMemory is the papers' arc memory. It gives easier pricing.
	EdgeMemory
	// FullMemory forgets nothing, and suits enumerated routes.
	FullMemory
)

// maxSegments limits the exhaustive search in cheapestSegments. Only a route with cycles has more.
const maxSegments = 8

// smallMemory returns a small memory under which the row has the same coefficients in the solution as with full
// memory, and so is as violated. It includes known, which may be nil.
func smallMemory(n int, row *master.Row, solution []master.ColumnValue, kind MemoryKind, known *master.Memory) *master.Memory {
	if kind == FullMemory {
		return nil
	}
	memory := &master.Memory{Places: master.NewSet(n, row.Customers...)}
	if known != nil {
		memory = &master.Memory{Places: slices.Clone(known.Places), Edges: slices.Clone(known.Edges)}
	}
	for _, used := range solution {
		if coefficient := int(row.Coefficient(used.Column)); coefficient > 0 {
			for _, segment := range cheapestSegments(row, used.Customers, memory, coefficient) {
				remember(memory, segment, kind)
			}
		}
	}
	return memory
}

// cheapestSegments returns the segments of a route that the memory must include for the row to have this coefficient.
// A segment runs from one visit to the row's customers to the next. The choice adds the fewest moves to the memory.
func cheapestSegments(row *master.Row, stops []int, memory *master.Memory, coefficient int) [][]int {
	var segments [][]int
	var numerators, prices []int
	previous, price := -1, 0
	for s, stop := range stops {
		if previous >= 0 && !memory.Keeps(stops[s-1], stop) {
			price++
		}
		if at := slices.Index(row.Customers, stop); at >= 0 {
			if numerators = append(numerators, row.Numerators[at]); previous >= 0 {
				segments, prices = append(segments, stops[previous:s+1]), append(prices, price)
			}
			previous, price = s, 0
		}
	}
	if len(segments) > maxSegments {
		return segments
	}
	best, least := 0, math.MaxInt
	for kept := range 1 << len(segments) {
		count, sum, price := 0, numerators[0], 0
		for g := range segments {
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
	for g, segment := range segments {
		if best>>g&1 != 0 {
			cheapest = append(cheapest, segment)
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
