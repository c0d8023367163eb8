//go:build !solution

//nolint:revive // The parameters are unused until the functions are written.
package lab6

import (
	"context"
	"math"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/problem"
)

// Excess returns the tightest limits that the reference proves on (cost − optimum) / optimum, where cost
// is that of a feasible plan. Without a positive lower bound, atMost is +Inf.
func Excess(cost float64, reference *fleetbound.Result) (atLeast, atMost float64) {
	// reference.Cost and reference.LowerBound are pointers, and either may be nil.
	return math.NaN(), math.NaN()
}

// Judge sums up the trials. A plan counts as proved optimal if its excess is at most 10⁻⁶.
func Judge(trials []Trial) Report {
	// p.Import(plan.Export()) returns an error if the plan breaks a rule. p.Cost(plan) does not check it.
	return Report{}
}

// Heuristic returns a good feasible plan for a problem with an unlimited fleet.
func Heuristic(ctx context.Context, p *problem.Problem) (problem.Plan, error) {
	// Your own Savings is in example.com/course/lab1, and your set partitioning in example.com/course/lab2.
	return nil, nil
}
