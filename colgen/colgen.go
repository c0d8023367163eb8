// Package colgen is textbook column generation for vehicle routing: a restricted master problem, and
// the loop that alternates between it and a [pricing.Pricer]. It solves the linear relaxation of the
// set-partitioning model, and does not branch. For branch-cut-and-price, call fleetbound.Bound.
package colgen

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
)

// Iteration describes one solve of the master, and the pricing that followed.
type Iteration struct {
	// Number counts from 1.
	Number int
	// Objective is the master's, and Duals are its duals.
	Objective float64
	Duals     pricing.Duals
	// Bound is the best so far, as in Result.
	Bound float64
	// Added counts the new routes.
	Added int
}

// Result is the outcome of Run.
type Result struct {
	// Bound is a lower bound on the cost of every plan, if the pricer's Least was true. It is −Inf if the
	// pricer never gave one, and +Inf if there is no plan.
	Bound float64
	// Converged says that the pricer had no more routes to add, or that there is no plan. With an exact
	// pricer, Bound is then the value of the LP over all routes, within about 10⁻⁷ of its size.
	Converged  bool
	Iterations int
}

// Run solves the master, prices at its duals and adds the routes found, until there are no new ones.
// After each iteration it calls watch, unless that is nil. To stop early, end ctx, which is no error.
//
// The bound is the best over all iterations of [pricing.LagrangianBound] and of Farley's bound (1990).
// The error is that of the LP solver or the pricer, or names an infeasible route that the pricer
// returned. The result is valid even then.
func Run(ctx context.Context, m *Master, pr pricing.Pricer, watch func(Iteration)) (Result, error) {
	result := Result{Bound: math.Inf(-1)}
	var err error
	for err == nil && !result.Converged {
		err = iterate(ctx, m, pr, watch, &result)
	}
	if errors.Is(err, ctx.Err()) {
		return result, nil
	}
	return result, err
}

func iterate(ctx context.Context, m *Master, pr pricing.Pricer, watch func(Iteration), result *Result) error {
	duals, err := m.Solve(ctx)
	if err != nil {
		return err
	}
	found, failure := pr.Price(ctx, duals)
	added, err := m.add(found.Routes)
	if err != nil {
		return fmt.Errorf("pricing: %w", err)
	}
	if bound, ok := pricing.LagrangianBound(m.problem, duals, found); ok {
		result.Bound = max(result.Bound, bound, farleyBound(m.problem, duals, found.Least))
	}
	result.Iterations++
	switch {
	case math.IsInf(result.Bound, 1):
		result.Converged = true
	case added > 0 || failure != nil:
	case m.phase == bigM && m.usesArtificials():
		m.enter(phaseOne)
	default:
		result.Converged = true
	}
	if watch != nil {
		watch(Iteration{Number: result.Iterations, Objective: m.Objective(), Duals: duals, Bound: result.Bound, Added: added})
	}
	return failure
}

// farleyBound is the better bound in the first iterations, and is never negative. If no route's reduced
// cost is below −s times its cost, then a plan's cost z is at least the dual objective − s·z.
func farleyBound(p *problem.Problem, d pricing.Duals, least []float64) float64 {
	if d.PhaseOne {
		return 0
	}
	out, home := math.Inf(1), math.Inf(1)
	for i := 1; i <= p.N; i++ {
		out, home = min(out, p.Dist(0, i)), min(home, p.Dist(i, 0))
	}
	s := 0.0
	for k, t := range p.Types {
		if least[k] < 0 && p.N > 0 {
			s = max(s, -least[k]/(t.Fixed+t.Rate*(out+home)))
		}
	}
	const roundingMargin = 1e-11
	objective, _ := pricing.LagrangianBound(p, d, pricing.Result{Least: make([]float64, len(least))})
	return max(0, objective/(1+s*(1+roundingMargin)))
}
