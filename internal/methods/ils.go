package methods

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/fleetbound/fleetbound/heuristics/ils"
	"github.com/fleetbound/fleetbound/internal/methods/ilssp"
	"github.com/fleetbound/fleetbound/internal/rules"
)

var (
	ilsRestarts      = countParameter("restarts", fmt.Sprint(ils.Paper().Restarts), 1, 1e9, "MaxIter: the restarts; --iterations sets it too")
	ilsPatience      = countParameter("patience", "customers + vehicles", 0, 1e9, "MaxIterILS: the perturbations in a row without a gain that end a restart")
	ilsStartPatience = countParameter("start-patience", fmt.Sprint(ils.Paper().StartPatience), 0, 1e9, "MaxIterILS from a given plan: --start, or an incumbent of the model")
	ilsMaxGamma      = numberParameter("insertion-gamma", fmt.Sprint(ils.Paper().MaxGamma), 0, 10, "the largest γ, with which a start inserts far customers early")
	ilsSwaps         = numberParameter("swaps", fmt.Sprint(ils.Paper().Swaps), 0.01, 10, "the moves of Multiple-Swap, per vehicle")
	ilsShifts        = numberParameter("shifts", fmt.Sprint(ils.Paper().Shifts), 0.01, 10, "the mean moves of Multiple-Shift, per vehicle")
	ilsTrials        = countParameter("trials", fmt.Sprint(ils.Paper().Trials), 1, 100, "the most moves that a perturbation tries, per vehicle")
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
	ils.Run(ctx, r.problem, r.ilsConfig(), r.best)
	return nil
}

func hybridSearch(ctx context.Context, r *run) error {
	return ilssp.Run(ctx, r.problem, r.hybridConfig(), r.best)
}

func (r *run) hybridConfig() ilssp.Config {
	return ilssp.Config{
		ILS: r.ilsConfig(), Solver: r.solver,
		MaxTime: time.Duration(r.number(ilsMaxTime) * float64(time.Second)), MaxRootGap: r.number(ilsMaxRootGap),
	}
}

func (r *run) ilsConfig() ils.Config {
	chosen := ils.Parameters{
		Restarts: r.count(ilsRestarts), Patience: ils.Paper().Patience, StartPatience: r.count(ilsStartPatience),
		MaxGamma: r.number(ilsMaxGamma), Swaps: r.number(ilsSwaps), Shifts: r.number(ilsShifts), Trials: r.count(ilsTrials),
	}
	if !r.given(ilsRestarts) {
		chosen.Restarts = cmp.Or(r.Iterations, chosen.Restarts)
	}
	if r.given(ilsPatience) {
		chosen.Patience = r.count(ilsPatience)
	}
	return ils.Config{Parameters: chosen, Seed: r.Seed, Threads: r.Threads, Start: r.start}
}
