package fleetbound

import (
	"context"

	"github.com/fleetbound/fleetbound/internal/auto"
	"github.com/fleetbound/fleetbound/internal/colgen/tree"
	"github.com/fleetbound/fleetbound/internal/problem"
)

var ownMethods = []method{
	{
		name: defaultMethod, command: solveCommand, summary: "search and proof together: the best there is",
		proves: true, minimises: true, handles: problem.FirstRules, run: prove,
	},
	{
		name: "heuristic", command: solveCommand, summary: "the strongest search alone, with no bound",
		minimises: true, handles: problem.FirstRules, run: search,
	},
	{
		name: defaultMethod, command: boundCommand, summary: "the best bound in the time, by branch-cut-and-price",
		proves: true, minimises: true, handles: problem.FirstRules, run: prove,
	},
	{
		name: "root", command: boundCommand, summary: "the column-generation bound, before any cut or branch",
		proves: true, handles: problem.FirstRules, run: proveRoot,
	},
}

var certifyingMethods = []string{defaultMethod, "root"}

func prove(ctx context.Context, r *run) error {
	if r.Checkpoint != "" {
		return proveWithCheckpoints(ctx, r)
	}
	return auto.Prove(ctx, r.problem, r.autoConfig())
}

func proveRoot(ctx context.Context, r *run) error {
	config := r.autoConfig()
	config.Proof.RootOnly = true
	return auto.Prove(ctx, r.problem, config)
}

func search(ctx context.Context, r *run) error {
	auto.Search(ctx, r.problem, r.autoConfig())
	return nil
}

func (r *run) autoConfig() auto.Config {
	config := auto.Config{Best: r.best, Solver: r.solver, Threads: r.Threads, Seed: r.Seed, Iterations: r.Iterations, Transcript: r.transcript}
	config.ForBound = r.method.command == boundCommand
	config.Proof = tree.Config{Memory: int(r.MemoryLimit), Gap: r.Gap, Without: r.without, Improved: r.raise, Priced: func(prices []float64) { r.prices = prices }}
	if r.shrunk != nil {
		config.Proof.Gap = 0 // it is a fraction of the original's cost, and raise ends the run there
	}
	if r.Log != nil {
		config.Proof.Log = r.log
	}
	return config
}
