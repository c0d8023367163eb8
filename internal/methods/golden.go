package methods

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/fleetbound/fleetbound/formulations"
	"github.com/fleetbound/fleetbound/heuristics"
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

var localSearches = map[string]func(context.Context, *problem.Problem, problem.Plan) (problem.Plan, error){
	"2opt": heuristics.TwoOpt, "oropt": heuristics.OrOpt,
}

var goldenMethods = []Method{
	construction("sweep", "the best plan of the rotating sweep", rotatingSweep),
	construction("cw", "Clarke and Wright's savings in distance (Golden et al.)", savingsBy(heuristics.CW)),
	construction("cs", "combined savings in distance and fixed cost (Golden et al.)", savingsBy(heuristics.CS)),
	construction("oos", "optimistic opportunity savings (Golden et al.)", savingsBy(heuristics.OOS)),
	construction("ros", "realistic opportunity savings (Golden et al.)", savingsBy(heuristics.ROS)),
	construction("ros-gamma", "ros with a range of route shapes (Golden et al.)", shapedSavings, gammaParameter),
	construction("sgt", "25 giant tours, each split from the depot (Golden et al.)", giantTours(heuristics.GiantTourOptions{ThroughDepot: true, Tours: 25})),
	construction("mgt", "a giant tour, split from the best start (Golden et al.)", giantTours(heuristics.GiantTourOptions{Tours: 1})),
	construction("mgt5", "the best of five runs of mgt (Golden et al.)", giantTours(heuristics.GiantTourOptions{Tours: 5})),
	{
		Name: "golden-path", Command: BoundCommand, Summary: "fixed costs and round trips, by a shortest path (Golden et al.)",
		proves: true, handles: rules.GoldenRules, limits: []obstacle{rules.GoldenPathObstacle}, run: boundAndUnderestimate(formulations.GoldenPathBound),
	},
	{
		Name: "golden-tree", Command: BoundCommand, Summary: "fixed costs and a spanning tree (Golden et al.)",
		proves: true, handles: rules.GoldenRules, limits: []obstacle{rules.GoldenObstacle}, run: boundAndUnderestimate(formulations.GoldenTreeBound),
	},
}

// A planBuilder yields feasible plans until it has no more or ctx ends.
type planBuilder func(ctx context.Context, r *run) (iter.Seq[problem.Plan], error)

// construction is a method that builds plans and, if asked to, improves the cheapest of them.
func construction(name, summary string, build planBuilder, parameters ...parameter) Method {
	return Method{
		Name: name, Command: SolveCommand, Summary: summary,
		Parameters: append(parameters, improveParameter), handles: rules.SingleTripRules,
		run: func(ctx context.Context, r *run) error {
			plans, err := build(ctx, r)
			if err != nil {
				return err
			}
			cheapest := r.offerAll(plans, improvedPlans)
			improve := localSearches[r.choice(improveParameter)]
			if improve == nil {
				return nil
			}
			for _, plan := range cheapest {
				improved, err := improve(ctx, r.problem, plan)
				if err != nil {
					return err
				}
				r.best.Offer(improved)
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

func rotatingSweep(ctx context.Context, r *run) (iter.Seq[problem.Plan], error) {
	return heuristics.Sweep(ctx, r.problem)
}

func savingsBy(formula heuristics.SavingsFormula) planBuilder {
	return func(ctx context.Context, r *run) (iter.Seq[problem.Plan], error) {
		return heuristics.Savings(ctx, r.problem, heuristics.SavingsOptions{Formula: formula})
	}
}

// shapedSavings starts from γ = 1, which is ROS, so that a run that is cut short has tried the likeliest.
func shapedSavings(ctx context.Context, r *run) (iter.Seq[problem.Plan], error) {
	gammas := make([]float64, 31)
	for at := range gammas {
		gammas[at] = float64((at+10)%len(gammas)) / 10
	}
	if r.given(gammaParameter) {
		gammas = []float64{r.number(gammaParameter)}
	}
	return heuristics.Savings(ctx, r.problem, heuristics.SavingsOptions{Formula: heuristics.ROS, Gammas: gammas})
}

func giantTours(o heuristics.GiantTourOptions) planBuilder {
	return func(ctx context.Context, r *run) (iter.Seq[problem.Plan], error) {
		seeded := o
		seeded.Seed = r.Seed
		return heuristics.GiantTour(ctx, r.problem, seeded)
	}
}

func boundAndUnderestimate(bound func(context.Context, *problem.Problem) (float64, error)) func(context.Context, *run) error {
	return func(ctx context.Context, r *run) error {
		value, err := bound(ctx, r.problem)
		if err != nil {
			return err
		}
		r.raise(value)
		if estimate, err := formulations.GoldenEstimate(ctx, r.problem, r.Seed); err == nil {
			r.estimate = &estimate
		}
		return nil
	}
}
