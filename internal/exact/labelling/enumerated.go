package labelling

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/problem"
)

// EnumeratedRoutes is the RouteSet after route enumeration. It is priced by inspection, and takes only rows in the
// form that master.Row.ForEnumeration gives.
type EnumeratedRoutes struct {
	problem *problem.Problem
	pool    *parallel.Pool
	tables  []*routeTable // by type
}

// minParallelRoutes is the size from which the types are scanned on several cores.
const minParallelRoutes = 20_000

// forEachTable runs a job for each type, and returns the total work.
func (e *EnumeratedRoutes) forEachTable(job func(t *routeTable) Work) Work {
	pool := e.pool
	if e.Size() < minParallelRoutes {
		pool = parallel.New(0)
	}
	var total atomic.Int64
	pool.Each(len(e.tables), func(k int) { total.Add(int64(job(e.tables[k]))) })
	return Work(total.Load())
}

// cheapestByType returns, for each type, the count routes of least reduced cost, of those below threshold.
func (e *EnumeratedRoutes) cheapestByType(duals *Duals, count int, threshold float64) ([][]concatenation, Work) {
	routes := make([][]concatenation, len(e.tables))
	return routes, e.forEachTable(func(t *routeTable) Work {
		if len(t.cost) == 0 {
			return 0
		}
		costs, work := t.reducedCosts(duals)
		best := shortlist{count: count, threshold: threshold}
		for r, cost := range costs {
			if cost < best.threshold {
				best.add(concatenation{cost: cost, head: t.vehicleType, first: r})
			}
		}
		routes[t.vehicleType] = best.sorted()
		return work
	})
}

// Price implements RouteSet. Inspection is exact at every effort.
func (e *EnumeratedRoutes) Price(_ context.Context, duals *Duals, request Request) Result {
	routes, work := e.cheapestByType(duals, request.Routes, 0)
	found := Result{Work: work}
	least, minRouteCost := make([]float64, len(e.tables)), make([]float64, len(e.tables))
	for k, t := range e.tables {
		for _, j := range routes[k] {
			found.Columns = append(found.Columns, t.column(j.first))
			least[k] = min(least[k], j.cost)
		}
		minRouteCost[k] = e.problem.Types[k].Fixed
	}
	found.Least, found.DualBound = slices.Min(least), newDualBound(e.problem, duals, least, minRouteCost)
	return found
}

// Cheapest returns the count routes of least reduced cost, of those below threshold.
func (e *EnumeratedRoutes) Cheapest(duals *Duals, count int, threshold float64) (columns []*master.Column, work Work) {
	routes, work := e.cheapestByType(duals, count, threshold)
	best := shortlist{routes: slices.Concat(routes...), count: count}
	for _, j := range best.sorted() {
		columns = append(columns, e.tables[j.head].column(j.first))
	}
	return columns, work
}

// FixByReducedCost implements RouteSet.
func (e *EnumeratedRoutes) FixByReducedCost(_ context.Context, bound *DualBound, cutoff float64, _ Work, _ bool) (RouteSet, Work) {
	gap, reduced := bound.gap(cutoff), e.clone()
	return reduced, e.forEachTable(func(t *routeTable) Work {
		costs, work := t.reducedCosts(bound.duals)
		reduced.tables[t.vehicleType] = t.where(func(r int) bool { return costs[r] < gap })
		return work + Work(len(costs))*workPerLabel
	})
}

func (e *EnumeratedRoutes) clone() *EnumeratedRoutes {
	return &EnumeratedRoutes{e.problem, e.pool, slices.Clone(e.tables)}
}

// WithBranch implements RouteSet.
func (e *EnumeratedRoutes) WithBranch(row *master.Row) RouteSet {
	restricted := e.clone()
	e.forEachTable(func(t *routeTable) Work {
		if obeys := t.allowedBy(row); obeys != nil {
			restricted.tables[t.vehicleType] = t.where(obeys)
		}
		return 0
	})
	return restricted
}

// CheaperThan implements RouteSet.
func (e *EnumeratedRoutes) CheaperThan(limit float64) RouteSet {
	within := e.clone()
	for k, t := range e.tables {
		if slices.ContainsFunc(t.cost, func(cost float64) bool { return cost > limit }) {
			within.tables[k] = t.where(func(r int) bool { return t.cost[r] <= limit })
		}
	}
	return within
}

// allowedBy returns a test for the routes that a branching row allows, or nil if it allows all.
func (t *routeTable) allowedBy(row *master.Row) func(route int) bool {
	visits := func(r, customer int) bool { return t.visiting[customer][r>>6]>>(r&63)&1 != 0 }
	switch {
	case row.Kind == master.RyanFoster && row.Forbids():
		return func(r int) bool { return !visits(r, row.Customers[0]) || !visits(r, row.Customers[1]) }
	case row.Kind == master.RyanFoster && row.Lower > 0:
		return func(r int) bool { return visits(r, row.Customers[0]) == visits(r, row.Customers[1]) }
	case row.LeavesOut() != 0:
		return func(r int) bool { return !visits(r, row.Customers[0]) }
	case row.Kind == master.Vehicles && row.Forbids() && row.Weight[t.vehicleType] > 0:
		return func(int) bool { return false }
	case row.Kind == master.SetVisited && row.Forbids() && row.Weight[t.vehicleType] > 0:
		return func(r int) bool { return !visits(r, row.Customers[0]) } // a branch has only one customer
	}
	return nil
}

// Has implements RouteSet.
func (e *EnumeratedRoutes) Has(column *master.Column) bool {
	// An order that pricing let through may be shorter than the one listed, but late.
	return column.Elementary && e.tables[column.Type].has(column) && e.problem.Fits(column.Route)
}

// Size counts the routes.
func (e *EnumeratedRoutes) Size() int {
	size := 0
	for _, t := range e.tables {
		size += len(t.cost)
	}
	return size
}

// Bytes implements RouteSet.
func (e *EnumeratedRoutes) Bytes() int {
	bytes := 0
	for _, t := range e.tables {
		bytes += 2*len(t.stops) + len(t.cost)*(12+(e.problem.N+cachedRows)/8)
	}
	return bytes
}
