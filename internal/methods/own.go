package methods

import (
	"context"
	"fmt"

	"github.com/fleetbound/fleetbound/internal/exact/bcp"
	"github.com/fleetbound/fleetbound/internal/exact/branchcut"
	"github.com/fleetbound/fleetbound/internal/methods/auto"
	"github.com/fleetbound/fleetbound/internal/methods/spread"
	"github.com/fleetbound/fleetbound/internal/rules"
)

const branchCut = "branch-cut"

var ownMethods = []Method{
	{
		Name: DefaultMethod, Command: SolveCommand, Summary: "search and proof together: the best there is",
		proves: true, minimises: true, handles: rules.WithLoads, run: prove,
	},
	{
		Name: branchCut, Command: SolveCommand, Summary: "search, and branch-and-cut on edges with no column generation",
		proves: true, minimises: true, handles: branchcut.Rules, limits: []obstacle{branchcut.Obstacle}, run: prove,
	},
	{
		Name: "heuristic", Command: SolveCommand, Summary: "the strongest search alone, with no bound",
		minimises: true, handles: rules.WithLoads, run: search,
	},
	{
		Name: DefaultMethod, Command: BoundCommand, Summary: "the best bound in the time, by branch-cut-and-price and branch-and-cut",
		proves: true, minimises: true, handles: rules.WithLoads, run: prove,
	},
	{
		Name: branchCut, Command: BoundCommand, Summary: "the bound of branch-and-cut on edges alone",
		proves: true, minimises: true, handles: branchcut.Rules, limits: []obstacle{branchcut.Obstacle}, run: prove,
	},
	{
		Name: "root", Command: BoundCommand, Summary: "the column-generation bound, before any cut or branch",
		proves: true, handles: rules.WithLoads, run: proveRoot,
	},
}

// Certifying names the methods that can write a certificate, and Checkpointing those that can keep a checkpoint.
var (
	Certifying    = []string{DefaultMethod, branchCut, "root"}
	Checkpointing = []string{DefaultMethod, branchCut}
)

func prove(ctx context.Context, r *run) error {
	if r.Checkpoint == "" {
		return auto.Prove(ctx, r.problem, r.autoConfig())
	}
	if request := spread.From(ctx); request != nil {
		return coordinate(ctx, r, request)
	}
	k, err := r.openCheckpoint()
	if err != nil {
		return err
	}
	return k.prove(ctx, nil)
}

func proveRoot(ctx context.Context, r *run) error {
	config := r.autoConfig()
	config.Proof.RootOnly = true
	return auto.Prove(ctx, r.problem, config)
}

func search(ctx context.Context, r *run) error {
	return auto.Search(ctx, r.problem, r.autoConfig())
}

func (r *run) autoConfig() auto.Config {
	config := auto.Config{Best: r.best, Solver: r.solver, Threads: r.Threads, Seed: r.Seed, Iterations: r.Iterations, ProofLog: r.proofLog}
	config.ForBound, config.EdgesOnly = r.method.Command == BoundCommand, r.method.Name == branchCut
	config.Proof = bcp.Config{Memory: int(r.MemoryLimit), Gap: r.Gap, Without: r.without, Improved: r.raise, Priced: func(prices []float64) { r.prices = prices }}
	if !r.shrunk.KeepsCosts() {
		config.Proof.Scope = fmt.Sprintf("all plans, with each %g of their cost counted as %g", r.shrunk.Unit, r.shrunk.NewUnit)
		config.Proof.Gap = 0 // it is a fraction of the original's cost, and raise ends the run there
	}
	if r.Log != nil {
		config.Proof.Log = r.log
	}
	return config
}
