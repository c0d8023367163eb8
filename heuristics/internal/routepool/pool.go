// Package routepool collects the routes of good plans for a set-partitioning master to recombine.
package routepool

import (
	"cmp"
	"slices"
	"sync"

	"github.com/fleetbound/fleetbound/problem"
)

// Pool keeps the cheapest known day for each set of customers and each vehicle type. Under
// WholeFleetFirst, where not every plan may have a day that reloads, it keeps one that does and
// one that does not. It is safe for concurrent use.
type Pool struct {
	problem *problem.Problem
	limit   int

	mu      sync.Mutex
	entries []entry
	index   map[uint64]int
}

type entry struct {
	key      uint64
	route    problem.Route
	cost     float64
	bestPlan float64 // the cost of the best plan that the route was seen in
}

// New returns an empty pool. When it outgrows limit routes, it forgets those that were seen
// only in the worst plans.
func New(p *problem.Problem, limit int) *Pool {
	return &Pool{problem: p, limit: limit, index: map[uint64]int{}}
}

// Add copies in routes of a plan that costs planCost. Routes that their type cannot drive are
// left out, so the plan as a whole need not be feasible.
func (p *Pool) Add(routes []problem.Route, planCost float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, route := range routes {
		if len(route.Stops) > 0 && p.problem.Fits(route) {
			p.add(route, planCost)
		}
	}
	if len(p.entries) > p.limit {
		p.keepBest(p.limit * 3 / 4)
	}
}

func (p *Pool) add(route problem.Route, planCost float64) {
	key, cost := p.key(route), p.problem.RouteCost(route)
	at, known := p.index[key]
	if !known {
		at = len(p.entries)
		p.index[key] = at
		p.entries = append(p.entries, entry{key: key, bestPlan: planCost})
	}
	e := &p.entries[at]
	e.bestPlan = min(e.bestPlan, planCost)
	if !known || cost < e.cost {
		e.route, e.cost = problem.Route{Type: route.Type, Stops: slices.Clone(route.Stops)}, cost
	}
}

func (p *Pool) keepBest(count int) {
	slices.SortStableFunc(p.entries, func(a, b entry) int { return cmp.Compare(a.bestPlan, b.bestPlan) })
	p.entries = slices.Delete(p.entries, min(count, len(p.entries)), len(p.entries))
	clear(p.index)
	for at, e := range p.entries {
		p.index[e.key] = at
	}
}

// Routes returns the routes, those of the best plans first. Their stops must not be changed.
func (p *Pool) Routes() []problem.Route {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.keepBest(len(p.entries))
	routes := make([]problem.Route, len(p.entries))
	for at, e := range p.entries {
		routes[at] = e.route
	}
	return routes
}

// key hashes a route's type and set of customers. A collision only loses a route, which a
// heuristic can afford.
func (p *Pool) key(route problem.Route) uint64 {
	key := mix(^uint64(route.Type))
	for _, stop := range route.Stops {
		key += mix(uint64(stop)) // a Reload adds nothing
	}
	if p.problem.WholeFleetFirst && slices.Contains(route.Stops, problem.Reload) {
		return ^key
	}
	return key
}

// mix is the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
