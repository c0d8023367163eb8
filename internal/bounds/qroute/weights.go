package qroute

import (
	"cmp"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// weights stand in for loads or for service times. No route of a type that they are for weighs more
// than its limit; the other types have the limit 0.
type weights struct {
	customer []int // by place
	limit    []int // by type
	// through has, by type and place, a limit on the routes through that place. Only times have it.
	through  [][]int
	lightest int
	// loss is the share by which rounding lets a type carry too much of a typical mix of customers, at worst.
	loss float64
}

// timed reports whether these weights, which may be nil, are times and are for a type.
func (w *weights) timed(k int) bool { return w != nil && w.through != nil && w.through[k] != nil }

func (w *weights) limitThrough(k, place int) int {
	if w.timed(k) {
		return w.through[k][place]
	}
	return w.limit[k]
}

// loadWeights counts demands in whole units, for the types that the times are not for.
func loadWeights(p *problem.Problem, unit int64, times *weights) *weights {
	s := newKnapsack(p.Demand, func(demand int64) int64 { return demand / unit })
	w := s.weights(len(p.Types))
	for k := range p.Types {
		if t := &p.Types[k]; t.Max > 0 && !times.timed(k) {
			s.setLimit(w, k, s.among(t), t.Capacity)
		}
	}
	return w
}

// levels counts the weight levels of all groups' dynamic programs together.
func (w *weights) levels(groups []group) (sum int) {
	for _, g := range groups {
		sum += g.limit(w)
	}
	return sum
}

const (
	// mostLevels is the greatest limit. A rounded demand is then short by a part in thousands of a load.
	mostLevels = 4000
	// Weights are made coarser while a step fills more than fastEntries of the tables, unless they
	// then lose more than mostLoss.
	fastEntries, mostLoss = 1_000_000, 0.06
	// Weights that fill more than slowEntries are used only if no coarser ones will do.
	slowEntries = 10_000_000
	// refinement is the least ratio of one unit to the next.
	refinement = 3
)

// loadScales lists ever finer weights for loads, whose tables fit in so many bytes.
func loadScales(p *problem.Problem, times *weights, bytes int) (scales []*weights) {
	groups, entries := groupTypes(p, times), math.MaxInt
	for unit := int64(1); unit <= max(1, p.TotalDemand/int64(p.N)) && entries > fastEntries; unit += 1 + unit/4 {
		w := loadWeights(p, unit, times)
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

// group is a set of types that share one dynamic program. They have the same costs per distance and time, the same kind of
// weights and the same kinds of limit on a day. The first is the largest, and among the customers that fit any other,
// it serves the same ones.
type group []int

func (g group) limit(w *weights) (limit int) {
	for _, k := range g {
		limit = max(limit, w.limit[k])
	}
	return limit
}

func groupTypes(p *problem.Problem, times *weights) (groups []group) {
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
			return leader.Rate == t.Rate && leader.TimeRate == t.TimeRate && times.timed(g[0]) == times.timed(k) && sameDayRates(leader, t)
		})
		if at < 0 {
			groups = append(groups, group{k})
		} else {
			groups[at] = append(groups[at], k)
		}
	}
	return groups
}
