package qroute

import (
	"cmp"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

const (
	// A cut is kept if it is violated by more than leastViolation trips.
	leastViolation = 0.1
	// Sets grow to largestSet customers. Up to largestWhole, the set of all customers is tried too.
	largestSet, largestWhole = 200, 1000
	// Each round adds up to cutsPerRound cuts, of which a customer is in about mostOverlap at most.
	cutsPerRound, mostOverlap = 100, 2
	// The work of adding a customer to a growing set.
	growthWork = 500
)

// flow is how often the bundle's walks of a group go between a customer and another.
type flow struct {
	other, group int32
	value        float64
}

// separator looks for cuts that the bundle's solution violates.
type separator struct {
	problem *problem.Problem
	// capacities are by group, and units has those of the groups in use.
	capacities, units []int64
	// flows has the edges at each customer, and visits its visits by group.
	flows  [][]flow
	visits [][]float64
	// trips counts those of each group.
	trips []float64

	// These describe the growing set. attached is a customer's flow to it.
	inside   []bool
	attached []float64
	work     float64
}

func newSeparator(b *bundle) *separator {
	p := b.problem
	s := &separator{problem: p, flows: make([][]flow, p.N+1), visits: make([][]float64, p.N+1)}
	s.inside, s.attached = make([]bool, p.N+1), make([]float64, p.N+1)
	s.capacities = b.capacities
	for i := range s.visits {
		s.visits[i] = make([]float64, len(b.groups))
	}
	s.trips = make([]float64, len(b.groups))
	for _, w := range b.walks {
		if w.value == 0 {
			continue
		}
		group := b.groupOf[w.Type]
		s.trips[group] += w.value
		for at, i := range w.Stops {
			if s.visits[i][group] += w.value; at > 0 {
				s.addFlow(i, w.Stops[at-1], group, w.value)
				s.addFlow(w.Stops[at-1], i, group, w.value)
			}
		}
	}
	for group, capacity := range s.capacities {
		if s.trips[group] > leastViolation && capacity > 0 {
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

// mostViolated tries each unit for a set that each group enters so often.
func (s *separator) mostViolated(set []int, demand int64, entries []float64) (best violated) {
	if demand == 0 {
		return best
	}
	for _, unit := range s.units {
		c := Cut{set, demand, unit}
		violation := float64(c.Needed())
		for group, capacity := range s.capacities {
			violation -= entries[group] * c.weight(capacity)
		}
		if violation > best.violation {
			best = violated{c, violation}
		}
	}
	return best
}

// grow adds to a seed the customer with the most flow to the set, again and again (Augerat et al. 1998). It returns
// the most violated cut among the sets of up to 8 customers, of up to 32, and so on.
func (s *separator) grow(seed int) (found []violated) {
	var (
		set    []int
		demand int64
		best   violated
	)
	entries, frontier := make([]float64, len(s.capacities)), []int{seed}
	for class := 8; len(frontier) > 0 && len(set) < largestSet; {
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
			if s.inside[f.other] {
				entries[f.group] -= f.value
				continue
			}
			if s.attached[f.other] == 0 {
				frontier = append(frontier, int(f.other))
			}
			s.attached[f.other] += f.value
		}
		if c := s.mostViolated(set, demand, entries); c.violation > best.violation {
			best = c
		}
		if len(set) == class || len(frontier) == 0 || len(set) == largestSet {
			if best.violation > leastViolation {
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

// violatedCuts grows a set from each customer that is in no small violated set yet.
func (s *separator) violatedCuts(seeds []int) (found []violated) {
	covered := make([]bool, s.problem.N+1)
	for _, seed := range seeds {
		if covered[seed] {
			continue
		}
		grown := s.grow(seed)
		if found = append(found, grown...); len(grown) > 0 {
			for _, i := range grown[0].Customers {
				covered[i] = true
			}
		}
	}
	if whole := s.mostViolated(seeds, s.problem.TotalDemand, s.trips); whole.violation > leastViolation && len(seeds) <= largestWhole {
		found = append(found, whole)
	}
	return found
}

// separate returns the most violated cuts that the bundle lacks and that overlap little, and its work.
func separate(b *bundle) (cuts []*cut, work float64) {
	p, s, known := b.problem, newSeparator(b), map[uint64]bool{}
	for _, c := range b.cuts {
		known[c.key] = true
	}
	seeds := b.lp.dice.Perm(p.N)
	for at := range seeds {
		seeds[at]++
	}
	found := s.violatedCuts(seeds)
	slices.SortStableFunc(found, func(a, b violated) int { return cmp.Compare(b.violation, a.violation) })
	overlap := make([]int, p.N+1)
	for _, v := range found {
		shared := 0
		for _, i := range v.Customers {
			shared += overlap[i]
		}
		if len(cuts) == cutsPerRound || shared > mostOverlap*len(v.Customers) {
			continue
		}
		if c := newCut(v.Cut, p.N+1); !known[c.key] {
			known[c.key], cuts = true, append(cuts, c)
			for _, i := range c.Customers {
				overlap[i]++
			}
		}
	}
	return cuts, s.work
}
