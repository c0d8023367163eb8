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

// Solve offers the plans that the solver finds in a compact or flow model. It changes the model.
func (m *Model) Solve(ctx context.Context, search Search, best *problem.Incumbent) error {
	// An arc that alone costs more than the best plan is in no better one, and must not set the solver's scale.
	cutoff := best.Cost()
	for x := range m.arcs {
		if c := &m.Columns[x]; c.Cost > cutoff {
			c.Cost, c.Upper = cutoff, 0
		}
	}
	m.levelCosts()
	return m.minimise(ctx, search, cutoff, func(plan problem.Plan) { best.Offer(plan) })
}

// minimise calls found with each better solution below the cutoff whose routes are feasible.
//
// Rounding to the grid can admit an infeasible route, and the solver then prunes by a false cost.
// Such a route is cut off by a new row, and the search is repeated.
func (m *Model) minimise(ctx context.Context, search Search, cutoff float64, found func(problem.Plan)) error {
	for {
		var infeasible []problem.Route
		least := cutoff
		options := mip.Options{MaxNodes: search.MaxNodes, Incumbent: func(values []float64, cost float64) float64 {
			plan := m.Plan(values)
			if wrong := slices.DeleteFunc(slices.Clone(plan), m.problem.Fits); len(wrong) > 0 {
				infeasible = append(infeasible, wrong...)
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
		for _, route := range infeasible {
			m.cutOff(route)
		}
		if err != nil {
			return fmt.Errorf("solving the arc model: %w", err)
		}
		finished := solution.Status == mip.Optimal || solution.Status == mip.Infeasible
		if !finished || least == cutoff {
			return nil
		}
	}
}

// levelCosts brings the arcs' costs to one size. Package mip scales by the median cost, so a few huge
// ones would stay too large for the solvers. Each place gets a potential, and each arc also costs the
// difference of its ends' potentials. No route's cost changes, since it ends where it began.
func (m *Model) levelCosts() {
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

// cutOff adds a row that excludes an infeasible route, and no plan.
// If it is overloaded, its type may not
// serve its customers one after another in any order. Otherwise it may not drive all of its arcs.
func (m *Model) cutOff(route problem.Route) {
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
