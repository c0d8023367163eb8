package heuristics

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/fleetbound/fleetbound/heuristics/internal/mer"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// MEROptions steer [MER]. The zero value is Prins's MER: one deterministic run.
type MEROptions struct {
	// Randomised selects the multi-start Rand-MER of Caceres-Cruz et al. The other fields apply only to it.
	Randomised bool
	// Bias is the paper's α, the chance of taking the best saving left. It is at most 1, and 0.2 by default.
	Bias float64
	// Splits is the paper's maxSplitter: how often each region of a promising plan is rebuilt. It is 30
	// by default, or [None].
	Splits int
	// Promising is how many of the starts just before it a plan must beat to be promising, 10 by default.
	Promising int
	// Starts is the number of starts of all threads together. By default they go on until ctx ends or
	// 100 + 10·N³ in a row have gained nothing, so give a large problem a deadline.
	Starts int
	// Threads is at least 1.
	Threads int
	Seed    uint64
}

// MER offers best the plans of Prins's merge heuristic. It joins trips in the order of their savings for
// as long as the trips can be matched to the fleet, and then packs them into the vehicles' days. Rand-MER
// repeats that with savings drawn from a geometric distribution, and is never worse than MER.
//
// It fails on a rule that it does not handle, more than 64 vehicle types, or a Bias out of range. It
// returns [ErrNoPlan] if best ends without a plan.
func MER(ctx context.Context, p *problem.Problem, best *problem.Incumbent, o MEROptions) error {
	if err := checkSearch("MER", p, rules.FirstRules, best); err != nil {
		return err
	}
	bias := cmp.Or(o.Bias, 0.2)
	switch {
	case len(p.Types) > mer.MaxTypes:
		return fmt.Errorf("heuristics: MER cannot handle more than %d vehicle types: %w", mer.MaxTypes, errors.ErrUnsupported)
	case !(bias > 0 && bias <= 1):
		return fmt.Errorf("heuristics: Bias must be from 0 to 1, not %v", bias)
	case p.N == 0:
		best.Offer(problem.Plan{})
	case o.Randomised:
		mer.RandMER(ctx, p, mer.Config{
			Bias: bias, Splits: orDefault(o.Splits, 30), Promising: max(orDefault(o.Promising, 10), 1),
			Starts: max(o.Starts, 0), Threads: max(o.Threads, 1), Seed: o.Seed,
		}, best)
	default:
		mer.MER(ctx, p, best)
	}
	return errIfNoPlan(best)
}
