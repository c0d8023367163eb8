package methods

import (
	"context"
	"fmt"

	"github.com/fleetbound/fleetbound/heuristics/mer"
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

func tooManyTypesToMatch(p *problem.Problem) string {
	if len(p.Types) > mer.MaxTypes {
		return fmt.Sprintf("more than %d vehicle types", mer.MaxTypes)
	}
	return ""
}

func mergeOnce(ctx context.Context, r *run) error {
	mer.MER(ctx, r.problem, r.best)
	return nil
}

func mergeAtRandom(ctx context.Context, r *run) error {
	mer.RandMER(ctx, r.problem, mer.Config{
		Bias: r.number(merBias), Splits: r.count(merSplits), Promising: r.count(merPromising),
		Starts: r.Iterations, Threads: r.Threads, Seed: r.Seed,
	}, r.best)
	return nil
}
