package lagrange

import (
	"cmp"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/problem"
)

// weights stand in for loads. No route of a type weighs more than its limit.
type weights struct {
	customer []int // by place
	limit    []int // by type
	lightest int
	// loss is the share by which rounding lets the roomiest type carry too much of a typical mix.
	loss float64
}

// newWeights counts demands in whole units, rounded down, but as 1 at least, so that no walk goes on
// for ever. A limit is the most that fractions of customers could weigh within the capacity.
func newWeights(p *problem.Problem, unit int64) *weights {
	w := &weights{customer: make([]int, p.N+1), lightest: math.MaxInt}
	densestFirst, total := make([]int, p.N), 0.0
	for i := 1; i <= p.N; i++ {
		w.customer[i] = int(max(1, min(p.Demand[i]/unit, mostLevels)))
		densestFirst[i-1], w.lightest, total = i, min(w.lightest, w.customer[i]), total+float64(w.customer[i])
	}
	bulk := func(i int) float64 { return float64(p.Demand[i]) / float64(w.customer[i]) }
	slices.SortFunc(densestFirst, func(a, b int) int { return cmp.Compare(bulk(a), bulk(b)) })
	for _, t := range p.Types {
		weight, room := 0.0, t.Capacity
		for _, i := range densestFirst {
			if t.Max == 0 || !t.Serves[i] {
				continue
			}
			if p.Demand[i] > room {
				weight += float64(room) / bulk(i)
				break
			}
			weight, room = weight+float64(w.customer[i]), room-p.Demand[i]
		}
		const roundingMargin = 1e-12
		w.limit = append(w.limit, int(weight*(1+roundingMargin)))
		w.loss = max(w.loss, weight/total*float64(p.TotalDemand)/float64(max(t.Capacity, 1))-1)
	}
	return w
}

// levels counts the steps of all recursions together.
func (w *weights) levels(groups []group) (sum int) {
	for _, g := range groups {
		sum += g.limit(w)
	}
	return sum
}

const (
	// mostLevels is the greatest limit. A rounded demand is then short by a part in thousands of a load.
	mostLevels = 4000
	// Weights are made coarser while a step fills more than quickEntries of the tables, unless they
	// then lose more than mostLoss.
	quickEntries, mostLoss = 1_000_000, 0.06
	// Weights that fill more than slowEntries are used only if no coarser ones will do.
	slowEntries = 10_000_000
	// refinement is the least ratio of one unit to the next.
	refinement = 3
)

// ladder lists ever finer weights whose tables fit in so many bytes.
func ladder(p *problem.Problem, bytes int) (scales []*weights) {
	groups, entries := groupTypes(p), math.MaxInt
	for unit := int64(1); unit <= max(1, p.TotalDemand/int64(p.N)) && entries > quickEntries; unit += 1 + unit/4 {
		w := newWeights(p, unit)
		if highest := slices.Max(w.limit); highest >= mostLevels || tableBytes(p, highest) > bytes {
			continue
		}
		if len(scales) > 0 && w.loss > max(mostLoss, 2*scales[0].loss) {
			break
		}
		if entries > slowEntries {
			scales = nil
		}
		scales, entries = append(scales, w), w.levels(groups)*p.N
		unit = max(unit, unit*refinement*4/5)
	}
	slices.Reverse(scales)
	return scales
}

// group is a set of types that one recursion serves: they have one cost per distance, and the
// first, which is the largest, allows the same customers as each other one, as far as they fit it.
type group []int

func (g group) limit(w *weights) (limit int) {
	for _, k := range g {
		limit = max(limit, w.limit[k])
	}
	return limit
}

func groupTypes(p *problem.Problem) (groups []group) {
	var largestFirst []int
	for k := range p.Types {
		if p.Types[k].Max > 0 {
			largestFirst = append(largestFirst, k)
		}
	}
	slices.SortStableFunc(largestFirst, func(a, b int) int { return cmp.Compare(p.Types[b].Capacity, p.Types[a].Capacity) })
	for _, k := range largestFirst {
		t := &p.Types[k]
		at := slices.IndexFunc(groups, func(g group) bool {
			leader := &p.Types[g[0]]
			for i := 1; i <= p.N && leader.Rate == t.Rate; i++ {
				if p.Demand[i] <= t.Capacity && leader.Serves[i] != t.Serves[i] {
					return false
				}
			}
			return leader.Rate == t.Rate
		})
		if at < 0 {
			groups = append(groups, group{k})
		} else {
			groups[at] = append(groups[at], k)
		}
	}
	return groups
}
