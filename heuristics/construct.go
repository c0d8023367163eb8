package heuristics

import (
	"context"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/heuristics/internal/savings"
	"github.com/fleetbound/fleetbound/heuristics/internal/sweep"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// SavingsFormula is a row of Table 1 in Golden et al.: what it saves to link the ends i and j of two
// routes with the loads zᵢ and zⱼ, where z = zᵢ + zⱼ. F(z) and P(z) are the fixed cost and the capacity
// of the cheapest vehicle that can drive a route with the load z.
type SavingsFormula int

const (
	// CW is Clarke and Wright's saving in distance: sᵢⱼ = c₀ᵢ + c₀ⱼ − cᵢⱼ.
	CW SavingsFormula = iota
	// CS is the combined saving, which adds the fixed costs: s̄ᵢⱼ = sᵢⱼ + F(zᵢ) + F(zⱼ) − F(z).
	CS
	// OOS is the optimistic opportunity saving. It adds the vehicle that the unused capacity may
	// later make needless: s̄ᵢⱼ + F(P(z) − z).
	OOS
	// ROS is the realistic opportunity saving. It adds F′(P(z) − z) to s̄ᵢⱼ, and only where the joined
	// route needs a larger vehicle than either part. F′(q) is the fixed cost of the largest vehicle
	// whose capacity is at most q.
	ROS
)

// SavingsOptions steer [Savings]. The zero value is one run of CW.
type SavingsOptions struct {
	Formula SavingsFormula
	// Gammas has the route shape parameter γ of each run, which adds (1 − γ)·cᵢⱼ to every formula
	// but CW. If it is empty there is one run, with γ = 1.
	Gammas []float64
}

// Savings yields a plan for each run of the savings method that ends with a feasible one. A run starts
// with a route for each customer, and keeps making the join with the greatest saving until all savings
// are negative. CW goes on for as long as any join fits a vehicle. A result that a limited fleet cannot
// drive is repaired by local search.
//
// It fails on a rule that it does not handle, an unknown formula, or a γ that is not finite.
func Savings(ctx context.Context, p *problem.Problem, o SavingsOptions) (iter.Seq[problem.Plan], error) {
	if err := checkRules("Savings", p, rules.SingleTripRules); err != nil {
		return nil, err
	}
	if o.Formula < CW || o.Formula > ROS {
		return nil, fmt.Errorf("heuristics: there is no savings formula %d", o.Formula)
	}
	gammas := slices.Clone(o.Gammas)
	if len(gammas) == 0 {
		gammas = []float64{1}
	}
	for _, gamma := range gammas {
		if math.IsNaN(gamma) || math.IsInf(gamma, 0) {
			return nil, fmt.Errorf("heuristics: γ cannot be %v", gamma)
		}
	}
	formulas := [...]savings.Formula{CW: savings.CW, CS: savings.CS, OOS: savings.OOS, ROS: savings.ROS}
	return savings.Golden(ctx, p, formulas[o.Formula], gammas...), nil
}

// InitialPlan returns one fair plan quickly, as a start for a search or a model. It runs Clarke and
// Wright's savings once with each of up to six of the fleet's capacities as the limit on a load, and once
// with only those joins that lower the cost. It repairs what the fleet cannot drive, and keeps the cheapest.
//
// It fails on a rule that it does not handle, and with [ErrNoPlan].
func InitialPlan(ctx context.Context, p *problem.Problem) (problem.Plan, error) {
	if err := checkRules("InitialPlan", p, rules.SingleTripRules); err != nil {
		return nil, err
	}
	plan, found := savings.Plan(ctx, p)
	if !found {
		return nil, ErrNoPlan
	}
	return plan, nil
}

// Sweep yields the plans of the rotating sweep (Gillett and Miller, 1974). A ray turns about the depot
// and fills one vehicle after another, each of the type with the least cost for a unit of load. Each
// customer has a turn at being the first, or on a large problem an evenly spaced sample of them. A turn
// that ends without a feasible plan yields nothing.
//
// It fails on a rule that it does not handle.
func Sweep(ctx context.Context, p *problem.Problem) (iter.Seq[problem.Plan], error) {
	if err := checkRules("Sweep", p, rules.SingleTripRules); err != nil {
		return nil, err
	}
	return sweep.Plans(ctx, p), nil
}
