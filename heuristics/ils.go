package heuristics

import (
	"context"
	"fmt"
	"math"

	"github.com/fleetbound/fleetbound/heuristics/internal/ils"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// ILSOptions steer [ILS]. A number left at 0 has the value of Subramanian et al., and [None] makes it 0.
// Below, v is the number of vehicles in a plan.
type ILSOptions struct {
	// Restarts is the paper's MaxIter, 30 by default.
	Restarts int
	// Patience is the paper's MaxIterILS: a restart ends after so many perturbations in a row without
	// a gain. It is N + v by default.
	Patience int
	// StartPatience takes the place of Patience where Start is given. It is 1000 by default.
	StartPatience int
	// MaxGamma is the largest γ, the weight with which a construction inserts far customers early. It
	// is 1.7 by default.
	MaxGamma float64
	// Swaps·v is the number of moves in the perturbation Multiple-Swap(1,1), and Shifts·v the mean
	// number in Multiple-Shift(1,1). They are 0.5 and 1 by default.
	Swaps, Shifts float64
	// Trials·v is the most moves that a perturbation tries, feasible or not. It is 2 by default.
	Trials int

	// Threads is how many restarts run at once, and at least 1. On one thread, a seed always gives the same plans.
	Threads int
	Seed    uint64
	// Start, if not nil, is the feasible plan that every restart begins from.
	Start problem.Plan
	// Pool, if not nil, receives the routes of every local optimum.
	Pool *Pool
}

// ILS offers best the plans of ILS-RVND, the iterated local search of Subramanian et al. Each restart
// builds a plan by insertion. It then repeatedly perturbs its best plan, and improves the result by
// variable neighbourhood descent with the neighbourhoods in random order (RVND).
//
// It fails on a rule that it does not handle, an option that is not finite, or a Start that is not
// feasible. It returns [ErrNoPlan] if best ends without a plan.
func ILS(ctx context.Context, p *problem.Problem, best *problem.Incumbent, o ILSOptions) error {
	if err := checkSearch("ILS", p, rules.SingleTripRules, best); err != nil {
		return err
	}
	config, err := o.config(p)
	if err != nil {
		return err
	}
	ils.Run(ctx, p, config, best)
	return errIfNoPlan(best)
}

func (o ILSOptions) config(p *problem.Problem) (config ils.Config, err error) {
	if sum := o.MaxGamma + o.Swaps + o.Shifts; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return config, fmt.Errorf("heuristics: MaxGamma, Swaps and Shifts must be finite, not %v, %v and %v", o.MaxGamma, o.Swaps, o.Shifts)
	}
	paper := ils.Paper()
	config = ils.Config{Seed: o.Seed, Threads: o.Threads, Pool: o.Pool.inner(), Parameters: ils.Parameters{
		Restarts: orDefault(o.Restarts, paper.Restarts), Patience: orDefault(o.Patience, paper.Patience),
		StartPatience: orDefault(o.StartPatience, paper.StartPatience), MaxGamma: orDefault(o.MaxGamma, paper.MaxGamma),
		Swaps: orDefault(o.Swaps, paper.Swaps), Shifts: orDefault(o.Shifts, paper.Shifts), Trials: orDefault(o.Trials, paper.Trials),
	}}
	if o.Start != nil {
		config.Start, err = feasibleCopy(p, o.Start)
	}
	return config, err
}
