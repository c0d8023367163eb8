package qroute

import (
	"context"
	"math"
	"slices"
	"unsafe"

	"github.com/fleetbound/fleetbound/problem"
)

const (
	// depot is the customer that a walk's first one comes from.
	depot = math.MaxUint16
	// mostCustomers leaves room in a label's numbers for the padding of the last region.
	mostCustomers = 60_000
)

// label is the cheapest walk to a customer, and the cheapest that comes from another one.
type label struct {
	best, second float32
	from, other  uint16
}

// table has a label for each customer and each weight that a walk has gathered before it gets there.
// A label's cost is less the prices of those earlier customers.
type table struct {
	*graph
	labels []label
	stride int

	// These are by the graph's numbers. A customer that the types do not serve has the price −Inf.
	weight []int
	price  []float32

	// If all is not nil, this table has only those of all's walks that have been to an outer customer. It has no
	// labels for the outer customers themselves. outer is by the graph's numbers.
	all   *table
	outer []bool

	sources  []source
	cheapest []float32 // by region
}

func tableBytes(p *problem.Problem, limit int) int {
	tables := 2
	if !p.Symmetric {
		tables *= 2
	}
	return tables * p.N * (limit + 2) * int(unsafe.Sizeof(label{}))
}

func newTable(g *graph) *table {
	t := &table{graph: g, sources: make([]source, len(g.places)), cheapest: make([]float32, len(g.places)/g.regionSize)}
	for at := range t.sources {
		t.sources[at] = source{best: infinity, second: infinity, self: int32(at)}
	}
	return t
}

// holder returns the table with the walks that this one extends from a customer.
func (t *table) holder(customer int) *table {
	if t.all != nil && t.outer[customer] {
		return t.all
	}
	return t
}

func (t *table) of(customer int) []label { return t.labels[customer*t.stride:][:t.stride] }

// The work of a level for one customer, of relaxing one row and of measuring one arc.
const labelWork, rowWork, arcWork = 30, 2.5, 8

// fill works out the labels up to a weight, and reports its work as it goes. It leaves them wrong if ctx ends.
func (t *table) fill(ctx context.Context, rate float32, highest int, spend func(work float64)) {
	t.stride = (highest + 1) | 1 // an odd stride spreads a level over the cache's sets
	t.labels = slices.Grow(t.labels[:0], t.customers*t.stride)[:t.customers*t.stride]
	var cell target
	var served []int // the cells with a customer that needs labels
	for j := range t.customers {
		first := label{best: infinity, second: infinity, from: depot}
		if t.all == nil {
			first.best = rate * t.length(0, t.places[j])
		}
		if t.labels[j*t.stride] = first; t.price[j] > -infinity && t.holder(j) == t {
			served = append(served, j/lanes)
		}
	}
	served = slices.Compact(served)
	for level := 1; level <= highest && ctx.Err() == nil; level++ {
		cheapest, work := t.leave(level), labelWork*float64(lanes*len(served))
		for _, c := range served {
			work += t.arrive(c, rate, cheapest, &cell)
			for lane := range min(lanes, t.customers-c*lanes) {
				t.labels[(c*lanes+lane)*t.stride+level] = label{cell.best[lane], cell.second[lane], uint16(cell.from[lane]), uint16(cell.other[lane])}
			}
		}
		spend(work)
	}
}

// leave makes sources of the walks that weigh level once they have served their last customer,
// and returns the cheapest one's cost.
func (t *table) leave(level int) float32 {
	overall := infinity
	for region := range t.cheapest {
		cheapest := infinity
		for i := region * t.regionSize; i < min((region+1)*t.regionSize, t.customers); i++ {
			s := &t.sources[i]
			if s.best, s.second = infinity, infinity; level >= t.weight[i] && t.price[i] > -infinity {
				l := &t.holder(i).labels[i*t.stride+level-t.weight[i]]
				s.best, s.second, s.from = l.best-t.price[i], l.second-t.price[i], int32(l.from)
			}
			cheapest = min(cheapest, s.best)
		}
		t.cheapest[region], overall = cheapest, min(overall, cheapest)
	}
	return overall
}

// arrive finds a cell's labels. It skips the regions whose cheapest walk, on the shortest arc, would improve none.
func (t *table) arrive(c int, rate, cheapest float32, cell *target) (work float64) {
	for lane := range lanes {
		cell.best[lane], cell.second[lane], cell.self[lane] = infinity, infinity, int32(c*lanes+lane)
	}
	worstSecond, relaxed, measured := infinity, 0, 0
	for at := range t.blocks[c] {
		l := &t.blocks[c][at]
		step := float32(rate * l.shortest)
		if cheapest+step >= worstSecond {
			break
		}
		rows, factor := l.rows, rate
		if l.costs != nil {
			rows, factor, step = l.costs, 1, l.cheapest
		}
		if t.cheapest[l.region]+step >= worstSecond {
			continue
		}
		if rows == nil {
			rows, measured = t.measured(c, l), measured+t.regionSize*lanes
		}
		worstSecond = relax(rows, t.sources[int(l.region)*t.regionSize:][:t.regionSize], factor, cell)
		relaxed += t.regionSize
	}
	return rowWork*float64(relaxed) + arcWork*float64(measured)
}

// appendWalk appends the places before a customer, the latest first, on one of its walks of a weight.
func (t *table) appendWalk(stops []int, customer, weight int, second bool) []int {
	for weight > 0 {
		l := t.of(customer)[weight]
		before := int(l.from)
		if second {
			before = int(l.other)
		}
		t, weight = t.holder(before), weight-t.weight[before]
		stops, second, customer = append(stops, t.places[before]), int(t.of(before)[weight].from) == customer, before
	}
	return stops
}
