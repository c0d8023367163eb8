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

// DefaultMaxColumns is about as many routes as CBC gets through in seconds.
const DefaultMaxColumns = 5000

// The integer program is first solved over a few routes for each customer, and then over more
// and more. The narrow solves are quick, and each plan that they find narrows the later ones.
const (
	firstColumnsPerCustomer = 6
	widening                = 2
)

// leastGain is the fraction by which a plan must beat the best one. It is well above the
// solvers' tolerances, so that they do not find the best plan again.
const leastGain = 1e-7

// Options steer Recombine.
type Options struct {
	// Solver must be set.
	Solver mip.Solver
	// MaxNodes limits each branch and bound, unless it is 0.
	MaxNodes int
	// MaxColumns is the most routes of least reduced cost that the integer program gets, besides
	// those of the best plan. It is DefaultMaxColumns if it is 0.
	MaxColumns int
	// Fleet, if not nil, admits only plans with exactly these vehicles.
	Fleet Fleet
	// MaxRootGap, unless it is 0, gives up where the root node's value is more than this
	// fraction below the best plan's cost.
	MaxRootGap float64
	// Incumbent, if not nil, is called with each plan that the solver finds, after it was
	// offered. It must not change the plan. If it improves the best plan, the cutoff follows.
	Incumbent func(plan problem.Plan)
}

// Recombine looks for a plan made of the given routes and the best plan's own that is cheaper
// than the best, and offers it. It ignores routes that are infeasible or visit a customer twice,
// and is fastest with the most promising routes first.
//
// A route whose reduced cost exceeds the gap between the relaxation and the best plan is in no
// better plan, so the integer program is solved without those. Recombine reports whether that
// solve finished, rather than being ended by ctx, MaxNodes or MaxRootGap. Finishing proves
// nothing about the problem, whose other routes were never seen.
func Recombine(ctx context.Context, p *problem.Problem, routes []problem.Route, best *problem.Incumbent, options Options) (finished bool, err error) {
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
func recombine(ctx context.Context, p *problem.Problem, routes []problem.Route, best *problem.Incumbent, options Options) (finished bool, err error) {
	known, _ := best.Plan()
	routes = usable(ctx, p, slices.Concat(known, routes), options.Fleet)
	if ctx.Err() != nil {
		return false, nil //nolint:nilerr // the end of ctx is no failure
	}
	if len(routes) == 0 {
		return true, nil
	}
	model := NewPartitioning(p, routes, options.Fleet)
	root, err := model.relax(ctx)
	if err != nil {
		return false, fmt.Errorf("relaxing the set-partitioning model: %w", err)
	}
	if root.status != mip.Optimal {
		return root.status == mip.Infeasible, nil
	}
	maxColumns := cmp.Or(options.MaxColumns, DefaultMaxColumns)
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
		slices.Sort(columns)
		finished, err = model.restrict(slices.Compact(columns)).solve(ctx, best, options)
		if last || !finished {
			return finished, err
		}
	}
}

// usable filters routes in place.
func usable(ctx context.Context, p *problem.Problem, routes []problem.Route, fleet Fleet) []problem.Route {
	lastSeenOn := make([]int, p.N+1)
	number := 0
	return slices.DeleteFunc(routes, func(route problem.Route) bool {
		if ctx.Err() != nil || len(route.Stops) == 0 || fleet != nil && fleet[route.Type] == 0 {
			return true
		}
		number++
		for _, stop := range route.Stops {
			if stop != problem.Reload && lastSeenOn[stop] == number {
				return true
			}
			lastSeenOn[stop] = number
		}
		return !p.Fits(route)
	})
}

// cutoff is what a solution must cost less than, +Inf while there is no plan.
func (m *Partitioning) cutoff(best *problem.Incumbent) float64 {
	return best.Cost() * m.Scale * (1 - leastGain)
}

func (m *Partitioning) solve(ctx context.Context, best *problem.Incumbent, options Options) (finished bool, err error) {
	steering := mip.Options{
		MaxNodes: options.MaxNodes,
		Incumbent: func(values []float64, _ float64) float64 {
			plan := m.Plan(values)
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
		best.Offer(m.Plan(solution.Values))
	}
	return solution.Status != mip.Stopped, nil
}
