package cuts

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// leastViolation is the least by which a cut must be broken to be worth a row.
const leastViolation = 0.02

// Capacity returns up to count broken capacity cuts; see cover. The rounded cuts count in
// vehicles of the largest capacity. If extended, cuts that count in each other capacity are
// tried too, and each type has its own weight.
//
// Sets are grown greedily from each customer and each trip of the solution.
func Capacity(ctx context.Context, p *problem.Problem, solution []master.ColumnValue, extended bool, count int) []*master.Row {
	if rules.Unhandled(p, capacityRules) != "" {
		return nil
	}
	s := newSetSearch(p, solution, extended)
	for i := 1; i <= p.N && ctx.Err() == nil; i++ {
		s.grow([]int{i}, 0)
		s.grow([]int{i}, 1)
	}
	for _, share := range solution {
		for trip := range problem.Trips(share.Stops) {
			if ctx.Err() == nil {
				s.grow(trip, 0.5)
			}
		}
	}
	slices.SortStableFunc(s.found, func(a, b brokenSet) int { return cmp.Compare(b.score, a.score) })
	rows := s.fleetCuts()
	var taken []brokenSet
	for _, set := range s.found {
		if len(rows) >= count {
			break
		}
		if !slices.ContainsFunc(taken, set.resembles) {
			taken = append(taken, set)
			rows = append(rows, s.cut(set.members.Places(), set.demand, set.unit))
		}
	}
	return rows
}

type brokenSet struct {
	members      master.Set
	size         int
	demand, unit int64
	score        float64
}

// resembles reports whether two cuts are so alike that one of them will do.
func (a brokenSet) resembles(b brokenSet) bool {
	const sameShare = 0.85
	common := a.members.Common(b.members)
	return a.unit == b.unit && float64(common) >= sameShare*float64(a.size+b.size-common)
}

// flow is the solution's use of an edge by one type.
type flow struct {
	other, vehicleType int
	value              float64
}

type setSearch struct {
	problem  *problem.Problem
	extended bool
	units    []int64
	largest  int64
	flows    [][]flow  // by place
	visits   []float64 // by place and type
	trips    []float64 // by type
	found    []brokenSet
	// grown has a hash of each set that was reached, with its greed.
	grown map[uint64]bool

	// The set being grown: how often each type enters it, and each place's flow to it.
	entries, bond []float64
}

func newSetSearch(p *problem.Problem, solution []master.ColumnValue, extended bool) *setSearch {
	types := len(p.Types)
	s := &setSearch{
		problem: p, extended: extended, largest: largestCapacity(p), flows: make([][]flow, p.N+1),
		visits: make([]float64, (p.N+1)*types), trips: make([]float64, types),
		grown: map[uint64]bool{}, entries: make([]float64, types), bond: make([]float64, p.N+1),
	}
	s.units = []int64{s.largest}
	for _, share := range solution {
		if capacity := p.Types[share.Type].Capacity; extended && !slices.Contains(s.units, capacity) {
			s.units = append(s.units, capacity)
		}
		for _, i := range share.Customers {
			s.visits[i*types+share.Type] += share.Value
		}
		s.trips[share.Type] += share.Value
		for pair, reloading := range share.Moves {
			if reloading {
				s.trips[share.Type] += share.Value
				continue
			}
			s.addFlow(pair[1], flow{pair[0], share.Type, share.Value})
			s.addFlow(pair[0], flow{pair[1], share.Type, share.Value})
		}
	}
	// A unit far below the largest capacity gives large weights and next to no rounding.
	const finest = 100
	s.units = slices.DeleteFunc(s.units, func(unit int64) bool { return unit == 0 || s.largest/unit > finest })
	return s
}

func (s *setSearch) addFlow(place int, f flow) {
	for at, known := range s.flows[place] {
		if known.other == f.other && known.vehicleType == f.vehicleType {
			s.flows[place][at].value += f.value
			return
		}
	}
	s.flows[place] = append(s.flows[place], f)
}

// grow adds to the seed, one at a time, the customer most bound to the set, with a bonus of
// greed for each vehicle-load of demand. It notes the most broken of the sets on the way.
func (s *setSearch) grow(seed []int, greed float64) {
	p := s.problem
	clear(s.entries)
	clear(s.bond)
	set := brokenSet{members: master.NewSet(p.N)}
	var best brokenSet
	var border []int
	key := math.Float64bits(greed)
	for at := 0; ; at++ {
		var next int
		if at < len(seed) {
			next = seed[at]
		} else if next = s.mostBound(&border, set.members, greed); next == 0 {
			break
		}
		if set.members.Has(next) {
			continue
		}
		if key += master.PlaceKey(next); at >= len(seed)-1 {
			if s.grown[key] {
				break // it would go on as it did before
			}
			s.grown[key] = true
		}
		border = s.include(&set, next, border)
		if set.unit, set.score = s.worstUnit(set.demand, s.entries); set.score > best.score && set.size < p.N {
			best = set
			best.members = slices.Clone(set.members)
		}
	}
	if best.score > 0 {
		s.found = append(s.found, best)
	}
}

func (s *setSearch) mostBound(border *[]int, members master.Set, greed float64) (next int) {
	*border = slices.DeleteFunc(*border, members.Has)
	most, perUnit := 0.0, greed/float64(max(s.largest, 1))
	for _, i := range *border {
		if pull := s.bond[i] + perUnit*float64(s.problem.Demand[i]); pull > most {
			next, most = i, pull
		}
	}
	return next
}

func (s *setSearch) include(set *brokenSet, customer int, border []int) []int {
	set.members.Add(customer)
	set.size++
	set.demand += s.problem.Demand[customer]
	for k := range s.entries {
		s.entries[k] += s.visits[customer*len(s.entries)+k]
	}
	for _, f := range s.flows[customer] {
		if set.members.Has(f.other) {
			s.entries[f.vehicleType] -= f.value
			continue
		}
		if s.bond[f.other] == 0 {
			border = append(border, f.other)
		}
		s.bond[f.other] += f.value
	}
	return border
}

// worstUnit returns the unit whose cut the entries break most, and by how much, in vehicles of
// the largest capacity. The score is 0 if none is broken.
func (s *setSearch) worstUnit(demand int64, entries []float64) (worst int64, score float64) {
	if demand == 0 {
		return 0, 0
	}
	for _, unit := range s.units {
		r := newRounding(demand, unit)
		missing := r.needed
		for k, count := range entries {
			if count > 0 {
				missing -= count * r.weight(s.capacity(k))
			}
		}
		if missing > leastViolation && missing/r.weight(s.largest) > score {
			worst, score = unit, missing/r.weight(s.largest)
		}
	}
	return worst, score
}

// capacity is what a type is taken to carry.
func (s *setSearch) capacity(vehicleType int) int64 {
	if s.extended {
		return s.problem.Types[vehicleType].Capacity
	}
	return s.largest
}

func (s *setSearch) cut(customers []int, demand, unit int64) *master.Row {
	row := cover(s.problem, customers, demand, unit)
	if row.Cut = true; !s.extended {
		row.Weight = slices.Repeat([]float64{1}, len(row.Weight))
	}
	return row
}

// fleetCuts is the most broken cut of the set of all customers.
func (s *setSearch) fleetCuts() []*master.Row {
	unit, score := s.worstUnit(s.problem.TotalDemand, s.trips)
	if score == 0 {
		return nil
	}
	var all []int // nil counts vehicles, which are trips only where none reloads
	for i := 1; i <= s.problem.N && s.problem.MultiTrip; i++ {
		all = append(all, i)
	}
	return []*master.Row{s.cut(all, s.problem.TotalDemand, unit)}
}
