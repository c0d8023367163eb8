package labelling

import (
	"math/bits"
	"sync"

	"github.com/fleetbound/fleetbound/internal/exact/labelling/internal/simd"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
)

// bitmap has a bit for each route of a table.
type bitmap = []uint64

// routeTable holds the enumerated routes of one type. They are stored by customer as well as by route, so that a
// row's coefficients take a few word operations for each 64 routes.
type routeTable struct {
	problem     *problem.Problem
	vehicleType int
	stops       []uint16
	start       []int32
	cost        []float64
	// visiting marks the routes that visit each customer. The depot's entry marks those that reload.
	visiting []bitmap

	mu sync.Mutex
	// levels caches, for each row, the routes that it counts at least once, at least twice, and so on.
	levels map[*master.Row][]bitmap
	// usage caches each route's coefficient in a DayLimit row, less the part that all routes have.
	usage map[*master.Row][]float64
}

func newRouteTable(p *problem.Problem, vehicleType, routes int) *routeTable {
	t := &routeTable{problem: p, vehicleType: vehicleType, start: make([]int32, 1, routes+1), cost: make([]float64, 0, routes)}
	t.usage = map[*master.Row][]float64{}
	words := (routes + 63) / 64
	all := make(bitmap, (p.N+1)*words)
	for i := range p.N + 1 {
		t.visiting = append(t.visiting, all[i*words:(i+1)*words])
	}
	return t
}

func (t *routeTable) add(stops []uint16, cost float64) {
	r := len(t.cost)
	for _, stop := range stops {
		t.visiting[stop][r>>6] |= 1 << (r & 63)
	}
	t.stops = append(t.stops, stops...)
	t.start, t.cost = append(t.start, int32(len(t.stops))), append(t.cost, cost)
}

func (t *routeTable) words() int { return len(t.visiting[0]) }

func (t *routeTable) column(r int) *master.Column {
	listed := t.stops[t.start[r]:t.start[r+1]]
	stops := make([]int, len(listed))
	for at, stop := range listed {
		stops[at] = int(stop)
	}
	return master.NewColumn(t.problem, problem.Route{Type: t.vehicleType, Stops: stops})
}

// where returns a table of the routes that pass the test.
func (t *routeTable) where(keep func(r int) bool) *routeTable {
	var kept []int32
	for r := range t.cost {
		if keep(r) {
			kept = append(kept, int32(r))
		}
	}
	if len(kept) == len(t.cost) {
		return t
	}
	smaller := newRouteTable(t.problem, t.vehicleType, len(kept))
	smaller.stops = make([]uint16, 0, len(t.stops)/len(t.cost)*len(kept)+len(kept))
	for _, r := range kept {
		smaller.add(t.stops[t.start[r]:t.start[r+1]], t.cost[r])
	}
	return smaller
}

// customers counts a route's customers.
func (t *routeTable) customers(r int) int {
	stops := t.stops[t.start[r]:t.start[r+1]]
	count := len(stops)
	if t.visiting[problem.Reload][r>>6]>>(r&63)&1 != 0 {
		for _, stop := range stops {
			if stop == problem.Reload {
				count--
			}
		}
	}
	return count
}

// has reports whether a route with the column's customers is listed.
func (t *routeTable) has(c *master.Column) bool {
	for w := range t.words() {
		routes := ^uint64(0)
		for _, stop := range c.Customers {
			routes &= t.visiting[stop][w]
			if routes == 0 {
				break
			}
		}
		for ; routes != 0; routes &= routes - 1 {
			if t.customers(w<<6+bits.TrailingZeros64(routes)) == len(c.Customers) {
				return true
			}
		}
	}
	return false
}

// reducedCosts prices every route.
func (t *routeTable) reducedCosts(duals *Duals) ([]float64, Work) {
	costs := make([]float64, 64*t.words())
	earned := duals.routeDual(t.vehicleType)
	for r, cost := range t.cost {
		costs[r] = duals.Scale*cost - earned
	}
	var terms []simd.Term
	for i, dual := range duals.Customer {
		if dual != 0 {
			terms = append(terms, simd.Term{Where: t.visiting[i], Amount: -dual})
		}
	}
	for r, row := range duals.Rows {
		amount := -duals.Row[r]
		if row.Kind == master.SetVisited {
			amount *= row.Weight[t.vehicleType]
		}
		switch {
		case amount == 0 || row.Kind == master.Vehicles || row.Kind == master.Days || row.Kind == master.Unserved:
		case row.Kind == master.DayLimit:
			for at, use := range t.usageOf(row) {
				costs[at] += amount * use
			}
		default:
			for _, routes := range t.levelsOf(row) {
				terms = append(terms, simd.Term{Where: routes, Amount: amount})
			}
		}
	}
	simd.Accumulate(costs, terms)
	return costs[:len(t.cost)], Work(t.words() * (len(terms)*3 + 200))
}

// cachedRows limits the cache, since cuts come and go.
const cachedRows = 1000

func (t *routeTable) levelsOf(row *master.Row) []bitmap {
	t.mu.Lock()
	defer t.mu.Unlock()
	levels, known := t.levels[row]
	if !known {
		if t.levels == nil || len(t.levels) >= cachedRows {
			t.levels = map[*master.Row][]bitmap{}
		}
		levels = t.computeLevels(row)
		t.levels[row] = levels
	}
	return levels
}

func (t *routeTable) usageOf(row *master.Row) []float64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	if _, known := t.usage[row]; !known && row.Weight[t.vehicleType] > 0 && row.Usage.PerTrip == 0 {
		var stops []int
		uses := make([]float64, len(t.cost))
		for r := range uses {
			stops = stops[:0]
			for _, stop := range t.stops[t.start[r]:t.start[r+1]] {
				stops = append(stops, int(stop))
			}
			uses[r] = row.Usage.Of(stops)
		}
		t.usage[row] = uses
	}
	return t.usage[row]
}

func (t *routeTable) computeLevels(row *master.Row) []bitmap {
	routes := make(bitmap, t.words())
	switch {
	case row.Kind == master.SetVisited:
		for _, i := range row.Customers {
			for w, word := range t.visiting[i] {
				routes[w] |= word
			}
		}
	case row.Kind == master.RyanFoster:
		for w, word := range t.visiting[row.Customers[0]] {
			routes[w] = word & t.visiting[row.Customers[1]][w]
		}
	case row.Kind == master.RankOne && row.Memory == nil:
		return t.countOverflows(row)
	default:
		panic("labelling: enumerated routes were given a row that is not in its form for enumeration")
	}
	return []bitmap{routes}
}

// countOverflows computes a rank-1 cut's levels. It follows one cut through 64 routes at a time, as labelling follows
// one path through 64 cuts.
func (t *routeTable) countOverflows(row *master.Row) []bitmap {
	var d denominators
	switch row.Denominator {
	case 2:
		d.two = ^uint64(0)
	case 3:
		d.three = ^uint64(0)
	}
	levels := make([]bitmap, int(row.Upper))
	for u := range levels {
		levels[u] = make(bitmap, t.words())
	}
	sums := make([]rank1State, t.words())
	for at, i := range row.Customers {
		step := rank1State{-uint64(row.Numerators[at] & 1), -uint64(row.Numerators[at] >> 1)}
		for w, visiting := range t.visiting[i] {
			var overflow uint64
			sums[w], overflow = d.add(sums[w], step.masked(visiting))
			for _, level := range levels {
				level[w], overflow = level[w]|overflow, level[w]&overflow
			}
		}
	}
	return levels
}
