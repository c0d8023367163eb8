package qroute

import (
	"cmp"
	"slices"
)

// family has the limits of the search for one kind of cut.
type family struct {
	// A cut is kept if it is violated by more than leastViolation trips. Sets grow to largestSet customers.
	leastViolation float64
	largestSet     int
}

var capacityCuts, connectivityCuts = family{0.1, 200}, family{0.05, 32}

const (
	// Up to largestWhole customers, the set of them all is tried too.
	largestWhole = 1000
	// A round adds up to cutsPerRound cuts of each kind, of which a customer is in about mostOverlap at most.
	cutsPerRound, mostOverlap = 100, 2
	// growthWork is the work of adding a customer to a growing set.
	growthWork = 500
	// allGroups stands for a group in the search for capacity cuts.
	allGroups = -1
)

// flow is how often the bundle's walks of a group go between a customer and another.
type flow struct {
	other, group int32
	value        float64
}

// separator looks for cuts that the bundle's solution violates.
type separator struct {
	*bundle
	// units has the capacities of the groups in use.
	units []int64
	// flows has the edges at each customer, and visits its visits by group. trips is by group.
	flows  [][]flow
	visits [][]float64
	trips  []float64

	// These describe the growing set. attached is a customer's flow to it.
	inside   []bool
	attached []float64
	work     float64
}

func newSeparator(b *bundle) *separator {
	places := b.problem.N + 1
	s := &separator{bundle: b, flows: make([][]flow, places), visits: make([][]float64, places), trips: make([]float64, len(b.groups))}
	s.inside, s.attached = make([]bool, places), make([]float64, places)
	for i := range s.visits {
		s.visits[i] = make([]float64, len(b.groups))
	}
	for _, w := range b.walks {
		if w.Value == 0 {
			continue
		}
		group := b.groupOf[w.Type]
		s.trips[group] += w.Value
		for at, i := range w.Stops {
			if s.visits[i][group] += w.Value; at > 0 {
				s.addFlow(i, w.Stops[at-1], group, w.Value)
				s.addFlow(w.Stops[at-1], i, group, w.Value)
			}
		}
	}
	for group, capacity := range b.capacities {
		if s.trips[group] > capacityCuts.leastViolation && capacity > 0 {
			s.units = append(s.units, capacity)
		}
	}
	return s
}

func (s *separator) addFlow(i, other, group int, value float64) {
	for at, f := range s.flows[i] {
		if int(f.other) == other && int(f.group) == group {
			s.flows[i][at].value += value
			return
		}
	}
	s.flows[i] = append(s.flows[i], flow{int32(other), int32(group), value})
}

type violated struct {
	Cut
	violation float64
}

// capacityCut tries each unit for a set that each group enters so often, and returns the most violated cut.
func (s *separator) capacityCut(set []int, demand int64, entries []float64) (best violated) {
	if demand == 0 {
		return best
	}
	for _, unit := range s.units {
		c := Cut{Customers: set, Demand: demand, Unit: unit}
		violation := float64(c.Needed())
		for at, g := range s.groups {
			violation -= entries[at] * c.weight(g, s.capacities[at])
		}
		for at := 0; s.problem.Optional && at < len(set) && violation > best.violation; at++ {
			if value := s.skips[set[at]].Value; value > 0 {
				violation -= value * c.skipWeight(s.problem.Demand[set[at]])
			}
		}
		if violation > best.violation {
			best = violated{c, violation}
		}
	}
	return best
}

// grow adds to a seed the customer with the most flow to the set, again and again (Augerat et al. 1998). It returns
// the most violated cut among the sets of up to 8 customers, of up to 32, and so on. Given one group, it follows only
// that group's flows, and returns connectivity cuts with the seed as their anchor.
func (s *separator) grow(seed, only int, limits family) (found []violated) {
	var (
		set    []int
		demand int64
		best   violated
	)
	entries, frontier := make([]float64, len(s.groups)), []int{seed}
	for class := 8; len(frontier) > 0 && len(set) < limits.largestSet; {
		next := 0
		for at, i := range frontier {
			if s.attached[i] > s.attached[frontier[next]] {
				next = at
			}
		}
		i := frontier[next]
		frontier[next], frontier = frontier[len(frontier)-1], frontier[:len(frontier)-1]
		set, demand, s.inside[i] = append(set, i), demand+s.problem.Demand[i], true
		for group, visits := range s.visits[i] {
			entries[group] += visits
		}
		for _, f := range s.flows[i] {
			switch {
			case s.inside[f.other]:
				entries[f.group] -= f.value
			case only == allGroups || only == int(f.group):
				if s.attached[f.other] == 0 {
					frontier = append(frontier, int(f.other))
				}
				s.attached[f.other] += f.value
			}
		}
		var c violated
		if only == allGroups {
			c = s.capacityCut(set, demand, entries)
		} else {
			c = violated{Cut{Customers: set, Types: s.groups[only]}, s.visits[seed][only] - entries[only]}
		}
		if c.violation > best.violation {
			best = c
		}
		if len(set) == class || len(frontier) == 0 || len(set) == limits.largestSet {
			if best.violation > limits.leastViolation {
				found = append(found, best)
			}
			class, best = 4*class, violated{}
		}
	}
	s.work += growthWork * float64(len(set))
	for _, i := range slices.Concat(set, frontier) {
		s.inside[i], s.attached[i] = false, 0
	}
	return found
}

// growAll grows a set from each seed that is in no small violated set yet.
func (s *separator) growAll(seeds []int, only int, limits family) (found []violated) {
	covered := make([]bool, s.problem.N+1)
	for _, seed := range seeds {
		if covered[seed] {
			continue
		}
		grown := s.grow(seed, only, limits)
		if found = append(found, grown...); len(grown) > 0 {
			for _, i := range grown[0].Customers {
				covered[i] = true
			}
		}
	}
	return found
}

// choose returns the most violated cuts that the bundle lacks, and that overlap little.
func (s *separator) choose(found []violated) (cuts []*cut) {
	known, overlap := map[uint64]bool{}, make([]int, s.problem.N+1)
	for _, c := range s.cuts {
		known[c.key] = true
	}
	slices.SortStableFunc(found, func(a, b violated) int { return cmp.Compare(b.violation, a.violation) })
	for _, v := range found {
		shared := 0
		for _, i := range v.Customers {
			shared += overlap[i]
		}
		if len(cuts) == cutsPerRound || shared > mostOverlap*len(v.Customers) {
			continue
		}
		if c := s.newCut(v.Cut); !known[c.key] {
			known[c.key], cuts = true, append(cuts, c)
			for _, i := range c.Customers {
				overlap[i]++
			}
		}
	}
	return cuts
}

// separate returns violated cuts of both kinds, and its work.
func separate(b *bundle) (cuts []*cut, work float64) {
	p, s := b.problem, newSeparator(b)
	all := b.lp.Dice.Perm(p.N)
	for at := range all {
		all[at]++
	}
	capacity := s.growAll(all, allGroups, capacityCuts)
	if whole := s.capacityCut(all, p.TotalDemand, s.trips); whole.violation > capacityCuts.leastViolation && p.N <= largestWhole {
		capacity = append(capacity, whole)
	}
	// With one group and no penalties, the capacity cuts say as much. A cut is most violated with the most visited anchor.
	var connectivity []violated
	for group := 0; group < len(b.groups) && (len(b.groups) > 1 || p.Optional); group++ {
		seeds := slices.DeleteFunc(slices.Clone(all), func(i int) bool { return s.visits[i][group] <= connectivityCuts.leastViolation })
		slices.SortStableFunc(seeds, func(i, j int) int { return cmp.Compare(s.visits[j][group], s.visits[i][group]) })
		connectivity = append(connectivity, s.growAll(seeds, group, connectivityCuts)...)
	}
	return slices.Concat(s.choose(capacity), s.choose(connectivity)), s.work
}
