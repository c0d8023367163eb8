package cuts

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/rules"
)

// minViolation is the least violation for which a cut is added.
const minViolation = 0.02

// Capacity returns up to count violated capacity cuts; see capacityCut. Rounded capacity cuts treat every vehicle as
// one of the largest capacity. If extended is set, each type has its own weight, and each capacity in the solution is
// tried as the unit.
//
// The separation is heuristic: sets are grown greedily from each customer and each trip of the solution.
func Capacity(ctx context.Context, support *Support, extended bool, count int) []*master.Row {
	p := support.problem
	if rules.Unhandled(p, capacityRules) != "" {
		return nil
	}
	s := newSetSearch(support, extended)
	for i := 1; i <= p.N && ctx.Err() == nil; i++ {
		s.grow([]int{i}, 0)
		s.grow([]int{i}, 1)
	}
	for _, seed := range s.seeds {
		if ctx.Err() == nil {
			s.grow(seed, 0.5)
		}
	}
	slices.SortStableFunc(s.found, func(a, b violatedSet) int { return cmp.Compare(b.score, a.score) })
	rows := s.fleetCuts()
	var taken []violatedSet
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

type violatedSet struct {
	members      master.Set
	size         int
	demand, unit int64
	score        float64
}

// resembles reports whether two cuts are so alike that one of them will do.
func (a violatedSet) resembles(b violatedSet) bool {
	const sameShare = 0.85
	common := a.members.Common(b.members)
	return a.unit == b.unit && float64(common) >= sameShare*float64(a.size+b.size-common)
}

type setSearch struct {
	*Support
	extended bool
	units    []int64
	largest  int64
	found    []violatedSet
	// grown has a hash of each set that was reached, together with its demandBonus.
	grown map[uint64]bool

	// For the set being grown: its inflow by type, and the flow between it and each place.
	inflow, flowToSet []float64
}

func newSetSearch(support *Support, extended bool) *setSearch {
	p := support.problem
	s := &setSearch{
		Support: support, extended: extended, largest: largestCapacity(p),
		grown: map[uint64]bool{}, inflow: make([]float64, len(p.Types)), flowToSet: make([]float64, p.N+1),
	}
	s.units = []int64{s.largest}
	for k, t := range p.Types {
		if extended && s.trips[k] > 0 && !slices.Contains(s.units, t.Capacity) {
			s.units = append(s.units, t.Capacity)
		}
	}
	// A unit far below the largest capacity gives large weights, and next to no gain from rounding.
	const finest = 100
	s.units = slices.DeleteFunc(s.units, func(unit int64) bool { return unit == 0 || s.largest/unit > finest })
	return s
}

// grow starts from the seed and keeps adding the customer with the most flow to the set, plus demandBonus for each
// vehicle load of its demand. It records the most violated of the sets on the way.
func (s *setSearch) grow(seed []int, demandBonus float64) {
	p := s.problem
	clear(s.inflow)
	clear(s.flowToSet)
	set := violatedSet{members: master.NewSet(p.N)}
	var best violatedSet
	var frontier []int
	key := math.Float64bits(demandBonus)
	for at := 0; ; at++ {
		var next int
		if at < len(seed) {
			next = seed[at]
		} else if next = s.mostConnected(&frontier, set.members, demandBonus); next == 0 {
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
		frontier = s.include(&set, next, frontier)
		if set.unit, set.score = s.mostViolatedUnit(set.demand, s.inflow); set.score > best.score && set.size < p.N {
			best = set
			best.members = slices.Clone(set.members)
		}
	}
	if best.score > 0 {
		s.found = append(s.found, best)
	}
}

// mostConnected returns the customer of the frontier that grow adds next, or 0.
func (s *setSearch) mostConnected(frontier *[]int, members master.Set, demandBonus float64) (next int) {
	*frontier = slices.DeleteFunc(*frontier, members.Has)
	most, perUnit := 0.0, demandBonus/float64(max(s.largest, 1))
	for _, i := range *frontier {
		if score := s.flowToSet[i] + perUnit*float64(s.problem.Demand[i]); score > most {
			next, most = i, score
		}
	}
	return next
}

// include adds a customer to the set, and returns the new frontier: the customers with flow to the set.
func (s *setSearch) include(set *violatedSet, customer int, frontier []int) []int {
	set.members.Add(customer)
	set.size++
	set.demand += s.problem.Demand[customer]
	for k := range s.inflow {
		s.inflow[k] += s.visits[customer*len(s.inflow)+k]
	}
	for _, f := range s.flows[customer] {
		if set.members.Has(f.other) {
			s.inflow[f.vehicleType] -= f.value
			continue
		}
		if s.flowToSet[f.other] == 0 {
			frontier = append(frontier, f.other)
		}
		s.flowToSet[f.other] += f.value
	}
	return frontier
}

// mostViolatedUnit returns the unit whose cut the inflow violates most, and the violation in vehicles of the largest
// capacity. The score is 0 if no cut is violated.
func (s *setSearch) mostViolatedUnit(demand int64, inflow []float64) (worst int64, score float64) {
	if demand == 0 {
		return 0, 0
	}
	for _, unit := range s.units {
		r := newRounding(demand, unit)
		missing := r.needed
		for k, count := range inflow {
			if count > 0 {
				missing -= count * r.weight(s.capacity(k))
			}
		}
		if missing > minViolation && missing/r.weight(s.largest) > score {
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
	row := capacityCut(s.problem, customers, demand, unit)
	if row.Cut = true; !s.extended {
		row.Weight = slices.Repeat([]float64{1}, len(row.Weight))
	}
	return row
}

// fleetCuts returns the most violated cut on the set of all customers, if there is one.
func (s *setSearch) fleetCuts() []*master.Row {
	unit, score := s.mostViolatedUnit(s.problem.TotalDemand, s.trips)
	if score == 0 {
		return nil
	}
	var all []int // nil counts vehicles, which are trips only where none reloads
	for i := 1; i <= s.problem.N && s.problem.MultiTrip; i++ {
		all = append(all, i)
	}
	return []*master.Row{s.cut(all, s.problem.TotalDemand, unit)}
}
