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

// Capacity returns up to count violated capacity cuts for each resource; see capacityCut. Rounded capacity cuts treat
// every vehicle as one of the largest capacity. If extended is set, each type has its own weight, and each capacity in
// the solution is tried as the unit.
//
// The separation is heuristic: sets are grown greedily from each customer and each trip of the solution.
func Capacity(ctx context.Context, support *Support, extended bool, count int) (rows []*master.Row) {
	if rules.Unhandled(support.problem, capacityRules) != "" {
		return nil
	}
	for _, r := range resourcesOf(ctx, support.problem) {
		rows = append(rows, newSetSearch(support, r, extended).run(ctx, count)...)
	}
	return rows
}

func (s *setSearch) run(ctx context.Context, count int) []*master.Row {
	for i := 1; i <= s.problem.N && ctx.Err() == nil; i++ {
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
			rows = append(rows, s.cut(set.members.Places(), set))
		}
	}
	return rows
}

type violatedSet struct {
	members master.Set
	size    int
	need
	// unitType is the type whose capacity is the unit.
	unitType int
	score    float64
}

// resembles reports whether two cuts are so alike that one of them will do.
func (a violatedSet) resembles(b violatedSet) bool {
	const sameShare = 0.85
	common := a.members.Common(b.members)
	return a.unitType == b.unitType && float64(common) >= sameShare*float64(a.size+b.size-common)
}

type setSearch struct {
	*Support
	resource *resource
	extended bool
	// unitTypes are the types whose capacities are tried as the unit. The first has the largest.
	unitTypes []int
	found     []violatedSet
	// grown has a hash of each set that was reached, together with its demandBonus.
	grown map[uint64]bool

	// For the set being grown: its inflow by type, the flow between it and each place, and the types' capacities.
	inflow, flowToSet []float64
	capacities        []int64
	// partlySkipped lists those of its customers that the solution leaves out in part.
	partlySkipped []int
}

func newSetSearch(support *Support, r *resource, extended bool) *setSearch {
	p := support.problem
	s := &setSearch{
		Support: support, resource: r, extended: extended, grown: map[uint64]bool{},
		inflow: make([]float64, len(p.Types)), flowToSet: make([]float64, p.N+1), capacities: make([]int64, len(p.Types)),
	}
	s.unitTypes = []int{r.largest}
	for k := range p.Types {
		if extended && s.trips[k] > 0 && !slices.ContainsFunc(s.unitTypes, func(known int) bool { return r.alike(k, known) }) {
			s.unitTypes = append(s.unitTypes, k)
		}
	}
	return s
}

// grow starts from the seed and keeps adding the customer with the most flow to the set, plus demandBonus for each
// vehicle load of its demand. It records the most violated of the sets on the way.
func (s *setSearch) grow(seed []int, demandBonus float64) {
	p := s.problem
	clear(s.inflow)
	clear(s.flowToSet)
	s.partlySkipped = s.partlySkipped[:0]
	set := violatedSet{members: master.NewSet(p.N), need: noNeed}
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
		set.unitType, set.score = s.mostViolatedUnit(set.need, s.inflow)
		if set.score > best.score && set.size < p.N {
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
	most, perUnit := 0.0, demandBonus/float64(max(s.resource.limits[s.resource.largest], 1))
	for _, i := range *frontier {
		if score := s.flowToSet[i] + perUnit*float64(s.resource.demand[i]); score > most {
			next, most = i, score
		}
	}
	return next
}

// include adds a customer to the set, and returns the new frontier: the customers with flow to the set.
func (s *setSearch) include(set *violatedSet, customer int, frontier []int) []int {
	set.members.Add(customer)
	set.size++
	set.need = s.with(set.need, customer)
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

// with adds a customer to the need of the set being grown.
func (s *setSearch) with(n need, customer int) need {
	if s.resource.load != nil && s.skipped(customer) > 0 {
		s.partlySkipped = append(s.partlySkipped, customer)
	}
	return s.resource.with(n, customer)
}

// mostViolatedUnit returns the type whose capacity, as the unit, gives the cut that the inflow violates most. The score
// is the violation in vehicles of the largest capacity, or 0 if no cut is violated.
func (s *setSearch) mostViolatedUnit(n need, inflow []float64) (worst int, score float64) {
	// A unit far below the largest capacity gives large weights, and next to no gain from rounding.
	const finest = 100
	if n.demand == 0 {
		return 0, 0
	}
	largest := s.setCapacities(n)
	for _, unitType := range s.unitTypes {
		unit := s.capacities[unitType]
		if unit == 0 || min(largest, n.demand)/unit > finest || isOutsized(s.problem, n.demand, unit) {
			continue
		}
		r := newRounding(n.demand, unit)
		missing := r.needed
		for k, count := range inflow {
			if count > 0 {
				missing -= count * r.weight(s.capacities[k])
			}
		}
		for at := 0; at < len(s.partlySkipped) && missing > minViolation; at++ {
			i := s.partlySkipped[at]
			missing -= s.skipped(i) * r.weight(s.resource.demand[i])
		}
		if missing > minViolation && missing/r.weight(largest) > score {
			worst, score = unitType, missing/r.weight(largest)
		}
	}
	return worst, score
}

// setCapacities sets what each type is taken to give a set, and returns the most of those that have vehicles.
func (s *setSearch) setCapacities(n need) (largest int64) {
	for k := range s.capacities {
		if s.capacities[k] = s.resource.capacity(k, n); s.problem.Types[k].Max > 0 {
			largest = max(largest, s.capacities[k])
		}
	}
	for k := 0; k < len(s.capacities) && !s.extended; k++ {
		s.capacities[k] = max(s.capacities[k], largest)
	}
	return largest
}

func (s *setSearch) cut(customers []int, set violatedSet) *master.Row {
	s.setCapacities(set.need)
	r := newRounding(set.demand, s.capacities[set.unitType])
	row := r.cut(s.problem, customers, s.capacities)
	if row.Cut = true; s.resource.load != nil {
		return r.withSkips(s.problem, s.resource.load, row)
	}
	row.Workload = &master.Workload{Resource: s.resource.name, Demand: set.demand, Capacities: slices.Clone(s.capacities)}
	return row
}

// fleetCuts returns the most violated cut on the set of all customers, if there is one.
func (s *setSearch) fleetCuts() []*master.Row {
	set := violatedSet{need: noNeed}
	s.partlySkipped = s.partlySkipped[:0]
	var all []int // nil counts vehicles, which are trips only where none reloads
	for i := 1; i <= s.problem.N; i++ {
		if set.need = s.with(set.need, i); s.problem.MultiTrip {
			all = append(all, i)
		}
	}
	if set.unitType, set.score = s.mostViolatedUnit(set.need, s.trips); set.score == 0 {
		return nil
	}
	return []*master.Row{s.cut(all, set)}
}
