// Package sweep builds plans by the rotating sweep: a ray turns about the depot and fills one
// vehicle after another, and each customer has a turn at being the first.
package sweep

import (
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fleetbound/fleetbound/heuristics/internal/rvnd"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// maxWork limits rotations × customers × types. Large problems get fewer rotations, evenly
	// spaced, since neighbouring ones differ little.
	maxWork = 400_000
	// maxRepairWork limits repairs × customers², as one repair can cost as much as all rotations.
	maxRepairWork = 2_000_000
)

// Plan returns the cheapest of Plans, or false if there is none.
func Plan(ctx context.Context, p *problem.Problem) (problem.Plan, bool) {
	var best problem.Plan
	least := math.Inf(1)
	for plan := range Plans(ctx, p) {
		if cost := p.Cost(plan); cost < least {
			best, least = plan, cost
		}
	}
	return best, best != nil
}

// Plans yields a feasible plan for each rotation that has one, until ctx ends. Where a limited
// fleet leaves customers over or a minimum count is not met, the plan is repaired by local search.
func Plans(ctx context.Context, p *problem.Problem) iter.Seq[problem.Plan] {
	return func(yield func(problem.Plan) bool) {
		repairs := 1 + maxRepairWork/max(1, p.N*p.N)
		repairer := rvnd.New(p, rand.New(rand.NewPCG(0, 0)))
		for rotation := range Rotations(ctx, p) {
			plan, feasible := cut(ctx, p, rotation)
			if ctx.Err() != nil {
				return
			}
			if !feasible && repairs > 0 {
				repairs--
				var score rvnd.Score
				plan, score = repairer.Repair(ctx, plan)
				feasible = score.Feasible()
			}
			if feasible && !yield(plan) {
				return
			}
		}
	}
}

// Rotations yields the customers in order of their angle, each time from another first one.
func Rotations(ctx context.Context, p *problem.Problem) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		twice := slices.Repeat(byAngle(p), 2)
		count := max(1, min(p.N, maxWork/max(1, p.N*len(p.Types))))
		for rotation := range count {
			first := rotation * p.N / count
			if ctx.Err() != nil || !yield(slices.Clone(twice[first:first+p.N])) {
				return
			}
		}
	}
}
