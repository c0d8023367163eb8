package savings

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/fleetbound/fleetbound/internal/assign"
	"github.com/fleetbound/fleetbound/problem"
)

// chain is a route that has no vehicle yet.
type chain struct {
	first, last     int
	load            int64
	length, service float64
	types           *big.Int // a bit for each type that may serve all its customers
	kind            int      // the cheapest type that can drive it, or assign.AnyType
	cost            float64  // with that type, or +Inf
}

// merger is one run of the savings method.
type merger struct {
	p      *problem.Problem
	accept rule
	// chainAt has each chain under its first and last customer, and nil for inner customers.
	chainAt []*chain
	// adjacent is the sum of a customer's two neighbours, so either one gives the other
	// whichever way the chain is driven.
	adjacent []int
	// room[k] is how many more chains may be too heavy for type k: the vehicles that are
	// larger than it, less the chains that need one.
	room []int

	joined chain // the join being tried
}

func newMerger(p *problem.Problem, accept rule) *merger {
	m := &merger{
		p: p, accept: accept, chainAt: make([]*chain, p.N+1), adjacent: make([]int, p.N+1),
		room: make([]int, len(p.Types)), joined: chain{types: new(big.Int)},
	}
	for k := range p.Types {
		for other := range p.Types {
			if p.Types[other].Capacity > p.Types[k].Capacity {
				m.room[k] += p.Types[other].Max
			}
		}
	}
	for i := 1; i <= p.N; i++ {
		c := &chain{first: i, last: i, load: p.Demand[i], length: p.Dist(0, i) + p.Dist(i, 0), service: p.Service[i], types: new(big.Int)}
		for k := range p.Types {
			if p.Types[k].Serves[i] {
				c.types.SetBit(c.types, k, 1)
			}
			m.room[k] -= m.tooHeavy(c, k)
		}
		c.kind, c.cost = m.cheapestType(c, nil)
		m.chainAt[i] = c
	}
	return m
}

func (m *merger) joinAll(ctx context.Context, links []Link) {
	for _, l := range links {
		if ctx.Err() != nil {
			return
		}
		m.join(int(l.From), int(l.To), l.Saving)
	}
}

// join drives from one chain's end to another's start, if the fleet and the rule allow it.
func (m *merger) join(from, to int, saving float64) {
	if a, b, ok := m.try(from, to, saving); ok && m.accept(a, b, &m.joined) {
		m.commit(from, to)
	}
}

// try sets m.joined to the join of the chains a and b that end at two customers, and reports whether the fleet has
// a vehicle for it.
func (m *merger) try(from, to int, saving float64) (a, b *chain, ok bool) {
	a, b = m.chainAt[from], m.chainAt[to]
	if a == nil || b == nil || a == b || !m.p.Symmetric && (a.last != from || b.first != to) {
		return a, b, false
	}
	joined := &m.joined
	joined.first, joined.last = a.first+a.last-from, b.first+b.last-to
	joined.load, joined.service, joined.length = a.load+b.load, a.service+b.service, a.length+b.length-saving
	joined.types.And(a.types, b.types)
	joined.kind, joined.cost = m.cheapestType(joined, nil)
	if joined.kind == assign.AnyType {
		return a, b, false
	}
	for k, room := range m.room {
		if m.roomTaken(a, b, k) > max(room, 0) {
			return a, b, false
		}
	}
	return a, b, true
}

// commit makes the join that was tried last.
func (m *merger) commit(from, to int) {
	a, b := m.chainAt[from], m.chainAt[to]
	for k := range m.room {
		m.room[k] -= m.roomTaken(a, b, k)
	}
	m.adjacent[from] += to
	m.adjacent[to] += from
	*a, m.joined = m.joined, *a
	m.chainAt[from], m.chainAt[to] = nil, nil
	m.chainAt[a.first], m.chainAt[a.last] = a, a
}

// roomTaken is how many more chains are too heavy for type k once m.joined replaces a and b.
func (m *merger) roomTaken(a, b *chain, k int) int {
	return m.tooHeavy(&m.joined, k) - m.tooHeavy(a, k) - m.tooHeavy(b, k)
}

// tooHeavy is 1 if type k cannot carry the chain, and otherwise 0.
func (m *merger) tooHeavy(c *chain, k int) int {
	if c.load > m.p.Types[k].Capacity {
		return 1
	}
	return 0
}

// cheapestType picks among the types that can drive the chain and, if used is not nil, have a
// vehicle left. It returns assign.AnyType and +Inf if there is none.
func (m *merger) cheapestType(c *chain, used []int) (best int, least float64) {
	best, least = assign.AnyType, math.Inf(1)
	for k := range m.p.Types {
		t := &m.p.Types[k]
		if c.load > t.Capacity || t.Max == 0 || used != nil && used[k] == t.Max {
			continue
		}
		if cost := t.Fixed + t.Rate*c.length; cost < least && c.types.Bit(k) == 1 && t.FitsDay(c.length, c.service) {
			best, least = k, cost
		}
	}
	return best, least
}

// ends lists the customers at which chains start or end.
func (m *merger) ends() []int {
	var ends []int
	for place, c := range m.chainAt {
		if c != nil {
			ends = append(ends, place)
		}
	}
	return ends
}

func (m *merger) chains() []*chain {
	var chains []*chain
	for place, c := range m.chainAt {
		if c != nil && c.first == place {
			chains = append(chains, c)
		}
	}
	return chains
}

// assignTypes gives each chain, the heaviest first, the cheapest vehicle that is left. Chains
// that get none are left out.
func (m *merger) assignTypes(ctx context.Context) problem.Plan {
	chains := m.chains()
	slices.SortStableFunc(chains, func(a, b *chain) int { return cmp.Compare(b.load, a.load) })
	var plan problem.Plan
	used := make([]int, len(m.p.Types))
	for _, c := range chains {
		if k, _ := m.cheapestType(c, used); k >= 0 && ctx.Err() == nil {
			used[k]++
			plan = append(plan, problem.Route{Type: k, Stops: m.stops(c)})
		}
	}
	return plan
}

func (m *merger) stops(c *chain) []int {
	var stops []int
	for previous, at := 0, c.first; at != 0; previous, at = at, m.adjacent[at]-previous {
		stops = append(stops, at)
	}
	return stops
}
