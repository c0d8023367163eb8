package rmp

import (
	"context"
	"math"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// Relaxation is a master with the space of routes that it draws its columns from.
type Relaxation struct {
	*Master
	Routes labelling.RouteSet
	// Bound is a lower bound on every plan in the space that obeys the rows. It only rises.
	Bound float64
	// DualBound is the last exact pricing's, or nil.
	DualBound *labelling.DualBound
	// Budget is the work after which pricing of one type gives up.
	Budget labelling.Work
	// Growing lets the ng-neighbourhoods grow while routes are priced.
	Growing bool
	// DeferExactPricing lets Converge end on heuristic pricing, with no Proof, as long as exact pricing
	// would take much of the time.
	DeferExactPricing bool
	// Smoother steadies the duals; nil leaves them as they are.
	Smoother *Smoother
	// Improved, if not nil, is called when Bound rises.
	Improved func(bound float64)
	// Pause, if not nil, is called between rounds.
	Pause func(ctx context.Context)
	// Watch, if not nil, is shown each round.
	Watch func(Round)

	// PricingWork counts the effort spent on pricing, and LastWork that of the last call at
	// each effort.
	PricingWork labelling.Work
	LastWork    [labelling.Exact + 1]labelling.Work
	// Rounds counts the solves of the master.
	Rounds int

	effort labelling.Effort
	// misses counts the pricings at smoothed duals that did not help the master.
	misses int
	// unproved is the work since the last exact pricing.
	unproved labelling.Work
	// trimmedAt is the LP's objective at the last trim, and idleTrims counts those since it fell.
	trimmedAt float64
	idleTrims int
}

// Outcome says how column generation ended.
type Outcome int

const (
	// Converged means that no route would lower the master's cost.
	Converged Outcome = iota
	// Pruned means that Bound has reached the cutoff.
	Pruned
	// PricingAborted means that exact pricing ran out of work or memory.
	PricingAborted
)

// improving is the scaled reduced cost below which a route is worth adding; it is above the
// LP's own tolerance. What it leaves out costs the bound a fifth of bounds.Tolerance.
const improving = -1e-6

// Converge prices routes into the master until none would lower its cost, or Bound reaches
// the cutoff. Bound is valid whatever it returns, also with an error. The master is left solved
// unless the outcome is Pruned.
func (r *Relaxation) Converge(ctx context.Context, cutoff func() float64) (Outcome, error) {
	const attempts = 6
	for attempt := 1; ; attempt++ {
		outcome, err := r.generate(ctx, cutoff)
		if err != nil || outcome != Converged || !r.artificial() || attempt == attempts {
			return outcome, err
		}
		// A dearer artificial column soon lifts the bound past a cutoff, if there is one.
		if math.IsInf(cutoff(), 1) || attempt > 2 {
			if outcome, err = r.firstPhase(ctx); err != nil || outcome != Converged {
				return outcome, err
			}
		}
		r.reprice(r.scale, r.penalty*10)
	}
}

// firstPhase looks for a fractional plan at any cost. If exact pricing shows that there is
// none, Bound becomes +Inf.
func (r *Relaxation) firstPhase(ctx context.Context) (Outcome, error) {
	scale, penalty, smoother := r.scale, r.penalty, r.Smoother
	r.reprice(0, costPerCustomer*float64(r.problem.N))
	r.Smoother = nil
	outcome, err := r.generate(ctx, func() float64 { return math.Inf(1) })
	r.reprice(scale, penalty)
	r.Smoother, r.DualBound = smoother, nil
	if err == nil && outcome == PricingAborted {
		err = r.Solve(ctx)
	}
	return outcome, err
}

func (r *Relaxation) generate(ctx context.Context, cutoff func() float64) (Outcome, error) {
	r.effort, r.misses, r.DualBound = labelling.Heuristic1, 0, nil
	r.trimmedAt = math.Inf(1)
	for {
		before := r.Work + r.PricingWork
		if err := r.Solve(ctx); err != nil {
			return PricingAborted, err
		}
		if r.scale == 0 && !r.artificial() {
			return Converged, nil
		}
		r.Rounds++
		r.unproved += r.Work + r.PricingWork - before
		columns, choked := r.price(ctx, r.Work+r.PricingWork-before, cutoff)
		r.showRound(columns)
		switch {
		case r.Bound >= cutoff():
			return Pruned, nil
		case ctx.Err() != nil:
			return PricingAborted, ctx.Err()
		case choked:
			return PricingAborted, nil
		case len(columns) == 0:
			return Converged, nil
		}
		if r.Pause != nil {
			r.Pause(ctx)
		}
		r.add(columns)
	}
}

// Estimate is the master's value after a few rounds of quick pricing. It is no bound.
func (r *Relaxation) Estimate(ctx context.Context, rounds int) float64 {
	for round := 0; r.Solve(ctx) == nil && round < rounds; round++ {
		duals := r.Duals()
		columns := r.useful(duals, r.ask(ctx, duals, labelling.Heuristic1).Columns)
		if len(columns) == 0 {
			break
		}
		r.add(columns)
	}
	return r.Value()
}

// add trims the master first if it has grown large. While that gains nothing, ever more columns
// are kept, so that the same ones cannot come and go for ever.
func (r *Relaxation) add(columns []*master.Column) {
	const sparePerCustomer = 4
	spare := (sparePerCustomer+r.idleTrims)*r.problem.N + len(r.rows)
	if len(r.columns) > r.problem.N+len(r.rows)+2*spare {
		if r.idleTrims++; r.lp.Objective() < r.trimmedAt+improving {
			r.idleTrims = 0
		}
		r.trimmedAt = r.lp.Objective()
		r.trim(spare)
	}
	r.AddColumns(columns)
}
