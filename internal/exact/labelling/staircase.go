package labelling

import (
	"math"
	"math/bits"
)

// A staircase has at most fineSteps steps of use, or coarseSteps if it also has levels of a secondary resource.
const fineSteps, coarseSteps, stairLevels = 128, 32, 24

// staircase is a table of the costs from which a label at one vertex is dominated, whatever its ng-memory and its
// rank-1 state. It takes in candidates before they are stored, so most extensions end with one look-up. Without
// time windows that gains nothing. With them, every path that has waited for a window arrives in the same bucket.
type staircase struct {
	// cost[step*levels+level] holds for labels with a use of at least from + step<<shift. It grows with the buckets.
	cost   []float64
	from   int32
	shift  uint
	levels int
	// A level counts how far the secondary resource is above the least at the vertex. There is only one level, unless
	// the graph has just one such resource with a limit, and it never falls.
	least, perLevel float64
}

// growStaircase makes l.head's staircase reach one step beyond a use.
func (l *labeller) growStaircase(s *side, reach int32) {
	t, g := &s.vertices[l.head].stairs, l.graph
	last := max(s.opening[l.head], g.limit-g.opening[1-s.direction][l.head])
	if len(t.cost) == 0 {
		steps := uint32(fineSteps)
		if t.levels = 1; len(g.secondary) == g.firstLimited+1 && !g.secondary[g.firstLimited].perTrip && l.beam != 1 {
			r := g.secondary[g.firstLimited]
			steps, t.levels, t.least = coarseSteps, stairLevels, r.toFinish[1-s.direction][l.head]
			t.perLevel = min(stairLevels/max(r.limit-r.toFinish[s.direction][l.head]-t.least, 0), math.MaxFloat32)
		}
		t.from, t.shift = s.opening[l.head], uint(bits.Len32(uint32(last-s.opening[l.head])/steps))
		for range t.levels {
			t.cost = append(t.cost, math.Inf(1))
		}
	}
	for len(t.cost) < (t.step(min(reach, last))+2)*t.levels {
		t.cost = append(t.cost, t.cost[len(t.cost)-t.levels:]...)
	}
}

func (t *staircase) step(use int32) int { return int((use - t.from) >> (t.shift & 31)) }

func (t *staircase) level(used float64) int {
	return max(0, min(int((used-t.least)*t.perLevel), stairLevels-1))
}

// dominates reports whether a label with at least this cost, use and level is dominated.
func (t *staircase) dominates(cost float64, use int32, level int) bool {
	return cost >= t.cost[t.step(use)*t.levels+level]
}

// lowerStaircase enters a candidate. Only one with an empty ng-memory dominates labels whatever theirs is.
func (l *labeller) lowerStaircase(s *side, path *fullLabel) {
	t, level := &s.vertices[l.head].stairs, 0
	var cost float64
	switch {
	case l.beam == 1:
		cost = l.chargedCost(path)
	case path.memory != 0:
		return
	case l.hasConsumedLeast(s, path):
		cost = l.worstCost(s, path)
	case t.levels > 1:
		cost, level = l.worstCost(s, path), t.level(path.secondary[l.graph.firstLimited])+1
	default:
		return
	}
	for first := (t.step(path.use-1) + 1) * t.levels; first < len(t.cost) && level < t.levels && cost < t.cost[first+level]; first += t.levels {
		for at := first + level; at < first+t.levels && cost < t.cost[at]; at++ {
			t.cost[at] = cost
		}
	}
}
