package formulations

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// defaultMaxColumns is about as many routes as CBC gets through in seconds.
	defaultMaxColumns = 5000
	// meanCost is what the average route costs in the model. The solvers' tolerances are
	// absolute, and suit numbers of about this size.
	meanCost = 100
	// dearest keeps a huge penalty within what the solvers take for a number.
	dearest = 1e12
)

// The integer program is first solved over a few routes for each customer, and then over more
// and more. The narrow solves are quick, and each plan that they find narrows the later ones.
const (
	firstColumnsPerCustomer = 6
	widening                = 2
)

// leastGain is the fraction by which a plan must beat the best one. It is well above the
// solvers' tolerances, so that they do not find the best plan again.
const leastGain = 1e-7

// RecombineOptions steer Recombine.
type RecombineOptions struct {
	// Solver must be set.
	Solver mip.Solver
	// MaxNodes limits each branch and bound, unless it is 0.
	MaxNodes int
	// MaxColumns is the most routes of least reduced cost that the integer program gets, besides
	// those of the best plan. The default is 5,000.
	MaxColumns int
	// Fleet, if not nil, has the exact number of vehicles to use of each type.
	Fleet []int
	// MaxRootGap, unless it is 0, gives up where the root node's value is more than this
	// fraction below the best plan's cost.
	MaxRootGap float64
	// Incumbent, if not nil, is called with each plan that the solver finds, after it was
	// offered. It must not change the plan. If it improves the best plan, the cutoff follows.
	Incumbent func(plan problem.Plan)
}

// Recombine solves [SetPartitioning] over a pool of routes and those of the best plan, and offers best
// any cheaper plan. It ignores routes that are infeasible or visit a customer twice. It is made for pools
// too large for Model.Solve, and is fastest with the most promising routes first.
//
// A route whose reduced cost exceeds the gap between the relaxation and the best plan is in no
// better plan, so the integer program is solved without those. Recombine reports whether that
// solve finished, rather than being ended by ctx, MaxNodes or MaxRootGap. Finishing proves
// nothing about the problem, whose other routes were never seen.
//
// The error is a solver's, or names a rule that is not handled or a Fleet of the wrong length.
func Recombine(ctx context.Context, p *problem.Problem, routes []problem.Route, best *problem.Incumbent, options RecombineOptions) (finished bool, err error) {
	if err := checkPartitioning(p, options.Fleet); err != nil {
		return false, err
	}
	if !p.WholeFleetFirst {
		return recombine(ctx, p, routes, best, options)
	}
	finished = true
	for _, variant := range derive.Cases(p) {
		done, err := recombine(ctx, variant, routes, best, options)
		if err != nil {
			return false, err
		}
		finished = finished && done
	}
	return finished, nil
}

// recombine is Recombine for a problem without WholeFleetFirst.
func recombine(ctx context.Context, p *problem.Problem, routes []problem.Route, best *problem.Incumbent, options RecombineOptions) (finished bool, err error) {
	known, _ := best.Plan()
	routes = usable(ctx, p, slices.Concat(known, routes), options.Fleet)
	if ctx.Err() != nil {
		return false, nil //nolint:nilerr // the end of ctx is no failure
	}
	if len(routes) == 0 && !p.Optional {
		return true, nil
	}
	model := newPoolModel(p, routes, options.Fleet)
	root, err := model.relax(ctx)
	if err != nil {
		return false, fmt.Errorf("relaxing the set-partitioning model: %w", err)
	}
	if root.status != mip.Optimal {
		return root.status == mip.Infeasible, nil
	}
	maxColumns := cmp.Or(options.MaxColumns, defaultMaxColumns)
	for width := firstColumnsPerCustomer * p.N; ; width *= widening {
		gap := model.cutoff(best) - root.cost
		if gap <= 0 {
			return true, nil
		}
		columns := cheapest(root.reducedCosts, min(width, maxColumns), func(j int) bool { return root.reducedCosts[j] <= gap })
		last := len(columns) < width
		for j := range min(len(known), len(routes)) {
			columns = append(columns, j)
		}
		for j := len(routes); j < len(model.routes); j++ { // those that leave a customer out
			columns = append(columns, j)
		}
		slices.Sort(columns)
		finished, err = model.restrict(slices.Compact(columns)).solve(ctx, best, options)
		if last || !finished {
			return finished, err
		}
	}
}

// usable keeps, in place, the routes that are feasible, elementary and of a type in the fleet.
func usable(ctx context.Context, p *problem.Problem, routes []problem.Route, fleet []int) []problem.Route {
	lastSeenOn := make([]int, p.N+1)
	number := 0
	return slices.DeleteFunc(routes, func(route problem.Route) bool {
		if ctx.Err() != nil || !feasible(p, route) || fleet != nil && fleet[route.Type] == 0 {
			return true
		}
		number++
		for _, stop := range route.Stops {
			if stop != problem.Reload && lastSeenOn[stop] == number {
				return true
			}
			lastSeenOn[stop] = number
		}
		return false
	})
}

// poolModel is a set-partitioning model whose costs are scaled for the solvers.
type poolModel struct {
	mip.Model
	routeForm
	// scale turns a plan's cost into the model's.
	scale float64
}

func newPoolModel(p *problem.Problem, routes []problem.Route, fleet []int) *poolModel {
	model := newPartitioning(p, routes, PartitioningOptions{Fleet: fleet, Tighten: true})
	m := &poolModel{Model: model.Model, routeForm: *model.form.(*routeForm), scale: 1}
	total := 0.0
	for _, c := range m.Columns[:len(routes)] {
		total += c.Cost
	}
	if total > 0 {
		m.scale = meanCost * float64(len(routes)) / total
	}
	for j := range m.Columns {
		m.Columns[j].Cost = min(m.Columns[j].Cost*m.scale, dearest)
	}
	return m
}

// restrict returns the model with only some of its columns.
func (m *poolModel) restrict(columns []int) *poolModel {
	part := &poolModel{Model: mip.Model{Rows: m.Rows}, routeForm: routeForm{problem: m.problem}, scale: m.scale}
	for _, j := range columns {
		part.Columns, part.routes = append(part.Columns, m.Columns[j]), append(part.routes, m.routes[j])
	}
	return part
}

// cutoff is what a solution must cost less than, +Inf while there is no plan.
func (m *poolModel) cutoff(best *problem.Incumbent) float64 {
	return best.Cost() * m.scale * (1 - leastGain)
}

func (m *poolModel) solve(ctx context.Context, best *problem.Incumbent, options RecombineOptions) (finished bool, err error) {
	steering := mip.Options{
		MaxNodes: options.MaxNodes,
		Incumbent: func(values []float64, _ float64) float64 {
			plan := m.plan(values)
			best.Offer(plan)
			if options.Incumbent != nil {
				options.Incumbent(plan)
			}
			return m.cutoff(best)
		},
	}
	if cutoff := m.cutoff(best); !math.IsInf(cutoff, 1) {
		steering.Cutoff = &cutoff
		if options.MaxRootGap > 0 {
			steering.Root = func(value float64) bool { return value >= m.cutoff(best)*(1-options.MaxRootGap) }
		}
	}
	solution, err := options.Solver.Solve(ctx, &m.Model, steering)
	if err != nil {
		return false, fmt.Errorf("solving the set-partitioning model: %w", err)
	}
	if solution.Values != nil {
		best.Offer(m.plan(solution.Values))
	}
	return solution.Status != mip.Stopped, nil
}
