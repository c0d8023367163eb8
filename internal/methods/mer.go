package methods

import (
	"cmp"
	"context"

	"github.com/fleetbound/fleetbound/heuristics"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

var (
	merBias      = numberParameter("bias", "0.2", 0.001, 1, "α, the chance of taking the best saving left")
	merSplits    = countParameter("splits", "30", 0, 1_000_000, "how often splitting rebuilds each region; 0 is no splitting")
	merPromising = countParameter("promising", "10", 1, 10_000, "how many starts before it a plan must beat to be split")
)

var merMethods = []Method{
	{
		Name: "mer", Command: SolveCommand, Summary: "savings, with the trips matched to the fleet (Prins; Caceres-Cruz et al.)",
		handles: rules.FirstRules, limits: []obstacle{tooManyTypesToMatch}, run: mergeOnce,
	},
	{
		Name: "rand-mer", Command: SolveCommand, Summary: "many biased starts of mer, with a cache and splitting (Caceres-Cruz et al.)",
		Parameters: []parameter{merBias, merSplits, merPromising}, handles: rules.FirstRules, limits: []obstacle{tooManyTypesToMatch}, run: mergeAtRandom,
	},
}

// tooManyTypesToMatch states the limit of heuristics.MER, so that the table can name the methods that lack it.
func tooManyTypesToMatch(p *problem.Problem) string {
	if len(p.Types) > 64 {
		return "more than 64 vehicle types"
	}
	return ""
}

func mergeOnce(ctx context.Context, r *run) error {
	return heuristics.MER(ctx, r.problem, r.best, heuristics.MEROptions{})
}

func mergeAtRandom(ctx context.Context, r *run) error {
	return heuristics.MER(ctx, r.problem, r.best, heuristics.MEROptions{
		Randomised: true, Bias: r.number(merBias), Splits: cmp.Or(r.count(merSplits), heuristics.None), Promising: r.count(merPromising),
		Starts: r.Iterations, Threads: r.Threads, Seed: r.Seed,
	})
}
