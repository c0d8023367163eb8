//go:build solution

package lab6

import (
	"context"
	"math"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/heuristics"
	"github.com/fleetbound/fleetbound/problem"
)

// Excess returns the tightest limits that the reference proves on (cost − optimum) / optimum, where cost
// is that of a feasible plan. Without a positive lower bound, atMost is +Inf.
func Excess(cost float64, reference *fleetbound.Result) (atLeast, atMost float64) {
	atMost = math.Inf(1)
	if known := reference.Cost; known != nil && *known < cost {
		atLeast = (cost - *known) / *known
	}
	if bound := reference.LowerBound; bound != nil && *bound > 0 {
		atMost = (cost - *bound) / *bound
	}
	return atLeast, atMost
}

// Judge sums up the trials. A plan counts as proved optimal if its excess is at most 10⁻⁶.
func Judge(trials []Trial) Report {
	var r Report
	for _, trial := range trials {
		if _, err := trial.Problem.Import(trial.Plan.Export()); err != nil {
			continue
		}
		atLeast, atMost := Excess(trial.Problem.Cost(trial.Plan), trial.Reference)
		r.Feasible, r.AtLeast, r.AtMost = r.Feasible+1, r.AtLeast+atLeast, r.AtMost+atMost
		if atMost <= 1e-6 {
			r.Optimal++
		}
	}
	count := float64(max(r.Feasible, 1))
	r.AtLeast, r.AtMost = r.AtLeast/count, r.AtMost/count
	return r
}

// Heuristic returns a good feasible plan for a problem with an unlimited fleet. It runs the savings
// method with several route shapes, and improves each plan by local search.
func Heuristic(ctx context.Context, p *problem.Problem) (problem.Plan, error) {
	plans, err := heuristics.Savings(ctx, p, heuristics.SavingsOptions{Formula: heuristics.ROS, Gammas: []float64{0, 0.5, 1, 1.5, 2}})
	if err != nil {
		return nil, err
	}
	best := problem.NewIncumbent(p, nil)
	for plan := range plans {
		improved, err := heuristics.OrOpt(ctx, p, plan)
		if err != nil {
			return nil, err
		}
		best.Offer(improved)
	}
	if plan, ok := best.Plan(); ok {
		return plan, nil
	}
	return nil, heuristics.ErrNoPlan
}
