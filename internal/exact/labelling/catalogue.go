package labelling

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/problem"
)

// EnumeratedRoutes is a space whose routes are listed, and priced by inspection. It takes only
// lifted rows; see tableau.Row.Lifted.
type EnumeratedRoutes struct {
	problem  *problem.Problem
	crew     *parallel.Pool
	sections []*section // by type
}

func newCatalogue(p *problem.Problem, cores *parallel.Pool) *EnumeratedRoutes {
	c := &EnumeratedRoutes{problem: p, crew: cores}
	for k := range p.Types {
		c.sections = append(c.sections, newSection(p, k, 0))
	}
	return c
}

// routesWorthSharing is the size from which the types are scanned on several cores.
const routesWorthSharing = 20_000

// eachSection does a job for each type, and sums the work.
func (c *EnumeratedRoutes) eachSection(job func(s *section) Work) Work {
	cores := c.crew
	if c.Size() < routesWorthSharing {
		cores = parallel.New(0)
	}
	var total atomic.Int64
	cores.Each(len(c.sections), func(k int) { total.Add(int64(job(c.sections[k]))) })
	return Work(total.Load())
}

// cheapestByType finds, for each type, the count routes of least reduced cost below room.
func (c *EnumeratedRoutes) cheapestByType(duals *Duals, count int, room float64) ([][]joint, Work) {
	joints := make([][]joint, len(c.sections))
	return joints, c.eachSection(func(s *section) Work {
		if len(s.cost) == 0 {
			return 0
		}
		costs, work := s.reducedCosts(duals)
		best := shortlist{count: count, room: room}
		for r, cost := range costs {
			if cost < best.room {
				best.add(joint{cost: cost, head: s.vehicleType, first: r})
			}
		}
		joints[s.vehicleType] = best.sorted()
		return work
	})
}

// Price implements Space. Inspection is exact at every effort.
func (c *EnumeratedRoutes) Price(_ context.Context, duals *Duals, request Request) Result {
	joints, work := c.cheapestByType(duals, request.Routes, 0)
	found := Result{Work: work}
	least, cheapest := make([]float64, len(c.sections)), make([]float64, len(c.sections))
	for k, s := range c.sections {
		for _, j := range joints[k] {
			found.Columns = append(found.Columns, s.column(j.first))
			least[k] = min(least[k], j.cost)
		}
		cheapest[k] = c.problem.Types[k].Fixed
	}
	found.Least, found.DualBound = slices.Min(least), newProof(c.problem, duals, least, cheapest)
	return found
}

// Cheapest returns the count routes of least reduced cost, of those below room.
func (c *EnumeratedRoutes) Cheapest(duals *Duals, count int, room float64) (columns []*master.Column, work Work) {
	joints, work := c.cheapestByType(duals, count, room)
	best := shortlist{joints: slices.Concat(joints...), count: count}
	for _, j := range best.sorted() {
		columns = append(columns, c.sections[j.head].column(j.first))
	}
	return columns, work
}

// FixByReducedCost implements Space.
func (c *EnumeratedRoutes) FixByReducedCost(_ context.Context, proof *DualBound, cutoff float64, _ Request) (RouteSet, Work) {
	room, narrowed := proof.room(cutoff), c.clone()
	return narrowed, c.eachSection(func(s *section) Work {
		costs, work := s.reducedCosts(proof.duals)
		narrowed.sections[s.vehicleType] = s.where(func(r int) bool { return costs[r] < room })
		return work + Work(len(costs))*workPerLabel
	})
}

func (c *EnumeratedRoutes) clone() *EnumeratedRoutes {
	return &EnumeratedRoutes{c.problem, c.crew, slices.Clone(c.sections)}
}

// WithBranch implements Space.
func (c *EnumeratedRoutes) WithBranch(row *master.Row) RouteSet {
	obeying := c.clone()
	c.eachSection(func(s *section) Work {
		if obeys := s.obeying(row); obeys != nil {
			obeying.sections[s.vehicleType] = s.where(obeys)
		}
		return 0
	})
	return obeying
}

// CheaperThan implements Space.
func (c *EnumeratedRoutes) CheaperThan(limit float64) RouteSet {
	within := c.clone()
	for k, s := range c.sections {
		if slices.ContainsFunc(s.cost, func(cost float64) bool { return cost > limit }) {
			within.sections[k] = s.where(func(r int) bool { return s.cost[r] <= limit })
		}
	}
	return within
}

// obeying says which routes a row allows, or is nil if it allows all.
func (s *section) obeying(row *master.Row) func(route int) bool {
	visits := func(r, customer int) bool { return s.visiting[customer][r>>6]>>(r&63)&1 != 0 }
	switch {
	case row.Kind == master.RyanFoster && row.Forbids():
		return func(r int) bool { return !visits(r, row.Customers[0]) || !visits(r, row.Customers[1]) }
	case row.Kind == master.RyanFoster && row.Lower > 0:
		return func(r int) bool { return visits(r, row.Customers[0]) == visits(r, row.Customers[1]) }
	case row.Kind == master.Vehicles && row.Forbids() && row.Weight[s.vehicleType] > 0:
		return func(int) bool { return false }
	case row.Kind == master.SetVisited && row.Forbids() && row.Weight[s.vehicleType] > 0:
		return func(r int) bool { return !visits(r, row.Customers[0]) }
	}
	return nil
}

// Has implements Space.
func (c *EnumeratedRoutes) Has(column *master.Column) bool {
	return column.Elementary && c.sections[column.Type].has(column)
}

// Size counts the routes.
func (c *EnumeratedRoutes) Size() int {
	size := 0
	for _, s := range c.sections {
		size += len(s.cost)
	}
	return size
}

// Bytes implements Space.
func (c *EnumeratedRoutes) Bytes() int {
	bytes := 0
	for _, s := range c.sections {
		bytes += 2*len(s.stops) + len(s.cost)*(12+(c.problem.N+cachedRows)/8)
	}
	return bytes
}

// Columns lists all routes.
func (c *EnumeratedRoutes) Columns() []*master.Column {
	var columns []*master.Column
	for _, s := range c.sections {
		for r := range s.cost {
			columns = append(columns, s.column(r))
		}
	}
	return columns
}
