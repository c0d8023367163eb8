package methods

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/fleetbound/fleetbound/formulations/golden"
	"github.com/fleetbound/fleetbound/heuristics/kopt"
	"github.com/fleetbound/fleetbound/heuristics/savings"
	"github.com/fleetbound/fleetbound/heuristics/split"
	"github.com/fleetbound/fleetbound/heuristics/sweep"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// improvedPlans is how many of a construction's plans get the local search, as in the paper's
// (MGT + 2-opt)⁵ and (MGT + OROPT)⁵.
const improvedPlans = 5

var (
	improveParameter = choiceParameter("improve", []string{"none", "2opt", "oropt"}, "the local search on the five cheapest plans")
	gammaParameter   = numberParameter("gamma", "each of 0, 0.1, ... 3", 0, 3, "the weight of the link between two routes in their saving")
)

var goldenMethods = []Method{
	construction("sweep", "the best plan of the rotating sweep", rotatingSweep),
	construction("cw", "Clarke and Wright's savings in distance (Golden et al.)", savingsBy(savings.CW)),
	construction("cs", "combined savings in distance and fixed cost (Golden et al.)", savingsBy(savings.CS)),
	construction("oos", "optimistic opportunity savings (Golden et al.)", savingsBy(savings.OOS)),
	construction("ros", "realistic opportunity savings (Golden et al.)", savingsBy(savings.ROS)),
	construction("ros-gamma", "ros with a range of route shapes (Golden et al.)", shapedSavings, gammaParameter),
	construction("sgt", "25 giant tours, each split from the depot (Golden et al.)", giantTours(split.Single, 25)),
	construction("mgt", "a giant tour, split from the best start (Golden et al.)", giantTours(split.Multiple, 1)),
	construction("mgt5", "the best of five runs of mgt (Golden et al.)", giantTours(split.Multiple, 5)),
	{
		Name: "golden-path", Command: BoundCommand, Summary: "fixed costs and round trips, by a shortest path (Golden et al.)",
		proves: true, handles: golden.Rules, limits: []obstacle{golden.PathObstacle}, run: boundAndUnderestimate(golden.Path),
	},
	{
		Name: "golden-tree", Command: BoundCommand, Summary: "fixed costs and a spanning tree (Golden et al.)",
		proves: true, handles: golden.Rules, limits: []obstacle{golden.Obstacle}, run: boundAndUnderestimate(golden.Tree),
	},
}

// A planBuilder yields feasible plans until it has no more or ctx ends.
type planBuilder func(ctx context.Context, r *run) iter.Seq[problem.Plan]

// construction is a method that builds plans and, if asked to, improves the cheapest of them.
func construction(name, summary string, build planBuilder, parameters ...parameter) Method {
	return Method{
		Name: name, Command: SolveCommand, Summary: summary,
		Parameters: append(parameters, improveParameter), handles: rules.SingleTripRules,
		run: func(ctx context.Context, r *run) error {
			for _, plan := range r.offerAll(build(ctx, r), improvedPlans) {
				switch r.choice(improveParameter) {
				case "2opt":
					r.best.Offer(kopt.TwoOpt(ctx, r.problem, plan))
				case "oropt":
					r.best.Offer(kopt.OrOpt(ctx, r.problem, plan))
				}
			}
			return nil
		},
	}
}

// offerAll offers each plan as it comes, and returns the count cheapest in order.
func (r *run) offerAll(plans iter.Seq[problem.Plan], count int) []problem.Plan {
	var cheapest []problem.Plan
	for plan := range plans {
		r.best.Offer(plan)
		at, _ := slices.BinarySearchFunc(cheapest, r.problem.Cost(plan), func(kept problem.Plan, cost float64) int {
			return cmp.Compare(r.problem.Cost(kept), cost)
		})
		cheapest = slices.Insert(cheapest, at, plan)[:min(len(cheapest)+1, count)]
	}
	return cheapest
}

func rotatingSweep(ctx context.Context, r *run) iter.Seq[problem.Plan] {
	return sweep.Plans(ctx, r.problem)
}

func savingsBy(formula savings.Formula) planBuilder {
	return func(ctx context.Context, r *run) iter.Seq[problem.Plan] {
		return savings.Golden(ctx, r.problem, formula, 1)
	}
}

// shapedSavings starts from γ = 1, which is ROS, so that a run that is cut short has tried the likeliest.
func shapedSavings(ctx context.Context, r *run) iter.Seq[problem.Plan] {
	if r.given(gammaParameter) {
		return savings.Golden(ctx, r.problem, savings.ROS, r.number(gammaParameter))
	}
	gammas := make([]float64, 31)
	for at := range gammas {
		gammas[at] = float64((at+10)%len(gammas)) / 10
	}
	return savings.Golden(ctx, r.problem, savings.ROS, gammas...)
}

func giantTours(algorithm split.Algorithm, tours int) planBuilder {
	return func(ctx context.Context, r *run) iter.Seq[problem.Plan] {
		return split.Plans(ctx, r.problem, algorithm, tours, r.Seed)
	}
}

func boundAndUnderestimate(bound func(context.Context, *problem.Problem) (float64, error)) func(context.Context, *run) error {
	return func(ctx context.Context, r *run) error {
		value, err := bound(ctx, r.problem)
		if err != nil {
			return err
		}
		r.raise(value)
		if estimate, ok := golden.Underestimate(ctx, r.problem, r.Seed); ok {
			r.estimate = &estimate
		}
		return nil
	}
}
