package methods

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/fleetbound/fleetbound/heuristics"
	"github.com/fleetbound/fleetbound/internal/methods/ilssp"
	"github.com/fleetbound/fleetbound/internal/rules"
)

var (
	ilsRestarts      = countParameter("restarts", "30", 1, 1e9, "MaxIter: the restarts; --iterations sets it too")
	ilsPatience      = countParameter("patience", "customers + vehicles", 0, 1e9, "MaxIterILS: the perturbations in a row without a gain that end a restart")
	ilsStartPatience = countParameter("start-patience", "1000", 0, 1e9, "MaxIterILS from a given plan: --start, or an incumbent of the model")
	ilsMaxGamma      = numberParameter("insertion-gamma", "1.7", 0, 10, "the largest γ, with which a start inserts far customers early")
	ilsSwaps         = numberParameter("swaps", "0.5", 0.01, 10, "the moves of Multiple-Swap, per vehicle")
	ilsShifts        = numberParameter("shifts", "1", 0.01, 10, "the mean moves of Multiple-Shift, per vehicle")
	ilsTrials        = countParameter("trials", "2", 1, 100, "the most moves that a perturbation tries, per vehicle")
	ilsMaxTime       = numberParameter("sp-seconds", fmt.Sprint(ilssp.PaperMaxTime.Seconds()), 0, 86400, "MaxTime: limits each solve; past it the fleet is fixed")
	ilsMaxRootGap    = numberParameter("sp-root-gap", fmt.Sprint(ilssp.PaperMaxRootGap), 0, 1, "MaxRootGap: the fraction past which the fleet is fixed")

	ilsParameters = []parameter{ilsRestarts, ilsPatience, ilsStartPatience, ilsMaxGamma, ilsSwaps, ilsShifts, ilsTrials}
)

var ilsMethods = []Method{
	{
		Name: "ils-rvnd", Command: SolveCommand, Summary: "iterated local search (Subramanian et al.)",
		Parameters: ilsParameters, handles: rules.SingleTripRules, minimises: true, run: iteratedSearch,
	},
	{
		Name: "ils-rvnd-sp", Command: SolveCommand, Summary: "iterated local search with set partitioning (Subramanian et al.)",
		Parameters: slices.Concat(ilsParameters, []parameter{ilsMaxTime, ilsMaxRootGap}), handles: rules.SingleTripRules, minimises: true, run: hybridSearch,
	},
}

func iteratedSearch(ctx context.Context, r *run) error {
	return heuristics.ILS(ctx, r.problem, r.best, r.ilsOptions())
}

func hybridSearch(ctx context.Context, r *run) error {
	return ilssp.Run(ctx, r.problem, r.hybridConfig(), r.best)
}

func (r *run) hybridConfig() ilssp.Config {
	return ilssp.Config{
		ILS: r.ilsOptions(), Solver: r.solver,
		MaxTime: time.Duration(r.number(ilsMaxTime) * float64(time.Second)), MaxRootGap: r.number(ilsMaxRootGap),
	}
}

func (r *run) ilsOptions() heuristics.ILSOptions {
	o := heuristics.ILSOptions{
		Restarts: r.count(ilsRestarts), StartPatience: cmp.Or(r.count(ilsStartPatience), heuristics.None),
		MaxGamma: cmp.Or(r.number(ilsMaxGamma), heuristics.None), Swaps: r.number(ilsSwaps), Shifts: r.number(ilsShifts),
		Trials: r.count(ilsTrials), Seed: r.Seed, Threads: r.Threads, Start: r.start,
	}
	if !r.given(ilsRestarts) {
		o.Restarts = cmp.Or(r.Iterations, o.Restarts)
	}
	if r.given(ilsPatience) {
		o.Patience = cmp.Or(r.count(ilsPatience), heuristics.None)
	}
	return o
}
