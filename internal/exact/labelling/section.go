package labelling

import (
	"math/bits"
	"sync"

	"github.com/fleetbound/fleetbound/internal/exact/labelling/internal/simd"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
)

// bitmap has a bit for each route of a section.
type bitmap = []uint64

// section is the enumerated routes of one type. It is stored by customer as well as by route,
// so that a row's coefficients are a few word operations for each 64 routes.
type section struct {
	problem     *problem.Problem
	vehicleType int
	stops       []uint16
	start       []int32
	cost        []float64
	// visiting is by place; the depot's marks the routes that reload.
	visiting []bitmap

	mu sync.Mutex
	// units caches, for each row, the routes whose coefficient is at least 1, 2, … units.
	units map[*master.Row][]bitmap
}

func newSection(p *problem.Problem, vehicleType, routes int) *section {
	s := &section{problem: p, vehicleType: vehicleType, start: make([]int32, 1, routes+1), cost: make([]float64, 0, routes)}
	words := (routes + 63) / 64
	all := make(bitmap, (p.N+1)*words)
	for i := range p.N + 1 {
		s.visiting = append(s.visiting, all[i*words:(i+1)*words])
	}
	return s
}

func (s *section) add(stops []uint16, cost float64) {
	r := len(s.cost)
	for _, stop := range stops {
		s.visiting[stop][r>>6] |= 1 << (r & 63)
	}
	s.stops = append(s.stops, stops...)
	s.start, s.cost = append(s.start, int32(len(s.stops))), append(s.cost, cost)
}

func (s *section) words() int { return len(s.visiting[0]) }

func (s *section) column(r int) *master.Column {
	listed := s.stops[s.start[r]:s.start[r+1]]
	stops := make([]int, len(listed))
	for at, stop := range listed {
		stops[at] = int(stop)
	}
	return master.NewColumn(s.problem, problem.Route{Type: s.vehicleType, Stops: stops})
}

// where returns the section of the routes that are kept.
func (s *section) where(keep func(r int) bool) *section {
	var kept []int32
	for r := range s.cost {
		if keep(r) {
			kept = append(kept, int32(r))
		}
	}
	if len(kept) == len(s.cost) {
		return s
	}
	smaller := newSection(s.problem, s.vehicleType, len(kept))
	smaller.stops = make([]uint16, 0, len(s.stops)/len(s.cost)*len(kept)+len(kept))
	for _, r := range kept {
		smaller.add(s.stops[s.start[r]:s.start[r+1]], s.cost[r])
	}
	return smaller
}

func (s *section) customers(r int) int {
	stops := s.stops[s.start[r]:s.start[r+1]]
	count := len(stops)
	if s.visiting[problem.Reload][r>>6]>>(r&63)&1 != 0 {
		for _, stop := range stops {
			if stop == problem.Reload {
				count--
			}
		}
	}
	return count
}

// has reports whether a route with the column's customers is listed.
func (s *section) has(c *master.Column) bool {
	for w := range s.words() {
		routes := ^uint64(0)
		for _, stop := range c.Customers {
			if routes &= s.visiting[stop][w]; routes == 0 {
				break
			}
		}
		for ; routes != 0; routes &= routes - 1 {
			if s.customers(w<<6+bits.TrailingZeros64(routes)) == len(c.Customers) {
				return true
			}
		}
	}
	return false
}

// reducedCosts prices every route.
func (s *section) reducedCosts(duals *Duals) ([]float64, Work) {
	costs := make([]float64, 64*s.words())
	earned := duals.routeDual(s.vehicleType)
	for r, cost := range s.cost {
		costs[r] = duals.Scale*cost - earned
	}
	var terms []simd.Term
	for i, dual := range duals.Customer {
		if dual != 0 {
			terms = append(terms, simd.Term{Where: s.visiting[i], Amount: -dual})
		}
	}
	for r, row := range duals.Rows {
		amount := -duals.Row[r]
		if row.Kind == master.SetVisited {
			amount *= row.Weight[s.vehicleType]
		}
		if amount != 0 && row.Kind != master.Vehicles {
			for _, routes := range s.unitsOf(row) {
				terms = append(terms, simd.Term{Where: routes, Amount: amount})
			}
		}
	}
	simd.Accumulate(costs, terms)
	return costs[:len(s.cost)], Work(s.words() * (len(terms)*3 + 200))
}

// cachedRows bounds the cache of a section whose cuts come and go.
const cachedRows = 1000

func (s *section) unitsOf(row *master.Row) []bitmap {
	s.mu.Lock()
	defer s.mu.Unlock()
	units, known := s.units[row]
	if !known {
		if s.units == nil || len(s.units) >= cachedRows {
			s.units = map[*master.Row][]bitmap{}
		}
		units = s.countUnits(row)
		s.units[row] = units
	}
	return units
}

func (s *section) countUnits(row *master.Row) []bitmap {
	routes := make(bitmap, s.words())
	switch {
	case row.Kind == master.SetVisited:
		for _, i := range row.Customers {
			for w, word := range s.visiting[i] {
				routes[w] |= word
			}
		}
	case row.Kind == master.RyanFoster:
		for w, word := range s.visiting[row.Customers[0]] {
			routes[w] = word & s.visiting[row.Customers[1]][w]
		}
	case row.Kind == master.RankOne && row.Memory == nil:
		return s.countOverflows(row)
	default:
		panic("pricing: enumerated routes were given a row that is not lifted")
	}
	return []bitmap{routes}
}

// countOverflows follows one cut through 64 routes at a time, as labelling follows one path
// through 64 cuts.
func (s *section) countOverflows(row *master.Row) []bitmap {
	var d denominators
	switch row.Denominator {
	case 2:
		d.two = ^uint64(0)
	case 3:
		d.three = ^uint64(0)
	}
	units := make([]bitmap, int(row.Upper))
	for u := range units {
		units[u] = make(bitmap, s.words())
	}
	sums := make([]remainders, s.words())
	for at, i := range row.Customers {
		step := remainders{-uint64(row.Numerators[at] & 1), -uint64(row.Numerators[at] >> 1)}
		for w, visiting := range s.visiting[i] {
			var overflow uint64
			sums[w], overflow = d.add(sums[w], step.masked(visiting))
			for _, unit := range units {
				unit[w], overflow = unit[w]|overflow, unit[w]&overflow
			}
		}
	}
	return units
}
