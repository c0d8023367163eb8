package arcflow

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

// wideSpread is the ratio of the largest cost to the median above which costs are levelled.
const wideSpread = 1e4

// Search is how a model is solved.
type Search struct {
	Solver mip.Solver
	// MaxNodes limits each branch and bound, unless it is 0.
	MaxNodes int
}

// minimise passes on each better solution below the cutoff whose routes fit their vehicles. It
// reports whether the solver's search ended.
//
// Where the grid lets through a route that does not fit, the solver has pruned by a false cost.
// The route is then banned, and the search repeated.
func (m *Model) minimise(ctx context.Context, search Search, cutoff float64, found func(problem.Plan)) (finished bool, err error) {
	for {
		var misfits []problem.Route
		least := cutoff
		options := mip.Options{MaxNodes: search.MaxNodes, Incumbent: func(values []float64, cost float64) float64 {
			plan := m.routes(values)
			if wrong := slices.DeleteFunc(slices.Clone(plan), m.problem.Fits); len(wrong) > 0 {
				misfits = append(misfits, wrong...)
			} else {
				cutoff = cost
				found(plan)
			}
			least = cost
			return cost
		}}
		if !math.IsInf(cutoff, 1) {
			options.Cutoff = new(cutoff)
		}
		solution, err := search.Solver.Solve(ctx, &m.Model, options)
		for _, route := range misfits {
			m.ban(route)
		}
		switch {
		case err != nil:
			return false, fmt.Errorf("solving the arc model: %w", err)
		case solution.Status != mip.Optimal && solution.Status != mip.Infeasible:
			return false, nil
		case least == cutoff:
			return true, nil
		}
	}
}

// setCosts prices the arcs. Package mip scales by the median cost, so a few huge ones would stay
// too large for the solvers. Each place then gets a height, and an arc also costs what it climbs:
// all costs become of one size, and no route's changes, since it ends where it began.
func (m *Model) setCosts(cost func(arc) float64) {
	for x, a := range m.arcs {
		m.Columns[x].Cost = cost(a)
	}
	if largest := m.largestCost(); largest > wideSpread*m.medianCost() {
		for x, a := range m.arcs {
			m.Columns[x].Cost += largest * float64(a.to-a.from) / float64(m.problem.N)
		}
	}
}

// medianCost is the median size of the costs that are not 0, or 0.
func (m *Model) medianCost() float64 {
	var sizes []float64
	for x := range m.arcs {
		if cost := m.Columns[x].Cost; cost != 0 {
			sizes = append(sizes, math.Abs(cost))
		}
	}
	if len(sizes) == 0 {
		return 0
	}
	slices.Sort(sizes)
	return sizes[(len(sizes)-1)/2]
}

func (m *Model) largestCost() float64 {
	largest := 0.0
	for x := range m.arcs {
		largest = max(largest, math.Abs(m.Columns[x].Cost))
	}
	return largest
}

// ban cuts off a route that does not fit, and no plan. If it is overloaded, its type may not
// serve its customers one after another in any order. Otherwise it may not drive all of its arcs.
func (m *Model) ban(route problem.Route) {
	load, next := int64(0), map[int]int{0: route.Stops[0]}
	for s, stop := range route.Stops {
		load += m.problem.Demand[stop]
		if next[stop] = 0; s > 0 {
			next[route.Stops[s-1]] = stop
		}
	}
	visits := func(place int) bool { return slices.Contains(route.Stops, place) }
	most, counts := len(route.Stops), func(a arc) bool { return (a.from == 0 || visits(a.from)) && next[a.from] == a.to }
	if load > m.problem.Types[route.Type].Capacity {
		most, counts = len(route.Stops)-2, func(a arc) bool { return visits(a.from) && visits(a.to) }
	}
	row := m.AddRow("", math.Inf(-1), float64(most))
	for x, a := range m.arcs {
		if a.vehicleType == route.Type && counts(a) {
			m.Put(row, x, 1)
		}
	}
}
