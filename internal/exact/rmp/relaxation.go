package rmp

import (
	"context"
	"math"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// Relaxation is the linear relaxation of a node: a master, and the set of routes that it draws its columns from.
type Relaxation struct {
	*Master
	Routes labelling.RouteSet
	// Bound is a lower bound on every plan that is made of those routes and obeys the rows. It only rises.
	Bound float64
	// DualBound is from the last pricing if that was exact, and else nil.
	DualBound *labelling.DualBound
	// Budget is the work after which the pricing of one vehicle type is aborted.
	Budget labelling.Work
	// GrowNG lets the ng-neighbourhoods grow while routes are priced.
	GrowNG bool
	// DeferExactPricing lets Converge end, with no DualBound, once heuristic pricing finds nothing. Exact pricing
	// still runs now and then; see mayDeferExactPricing.
	DeferExactPricing bool
	// EndEarly lets Converge end once Bound is close to the master's value; see mayEndEarly.
	EndEarly bool
	// Centre, if not nil, has the duals around which Converge starts its box, by place and in units of cost. Converge
	// replaces it; see box.go.
	Centre []float64
	// GoodDuals, if not nil, become the Centre if there is none and the duals keep swinging.
	GoodDuals []float64
	// Smoother stabilises the duals. If it is nil, routes are priced at the master's own.
	Smoother *Smoother
	// Improved, if not nil, is called when Bound rises.
	Improved func(bound float64)
	// BetweenRounds, if not nil, is called before the new columns are added.
	BetweenRounds func(ctx context.Context)
	// Watch, if not nil, is shown each round.
	Watch func(Round)

	// PricingWork counts the work spent on pricing, and LastWork is that of the last call at each effort.
	PricingWork labelling.Work
	LastWork    [labelling.Exact + 1]labelling.Work
	// Doubt is that of the next request for Heuristic2; see adaptDoubt.
	Doubt float64
	// Rounds counts the solves of the master.
	Rounds int

	// box is nil unless the duals are kept in one.
	box *box
	// effort is the weakest kind of pricing that the next round may use.
	effort         labelling.Effort
	workSinceExact labelling.Work
	// settled says that the last pricing found no route of a very low reduced cost.
	settled bool
	// gaveNoRoute marks, for each heuristic effort, the types in which its last call found none.
	gaveNoRoute [labelling.Exact][]bool
	// trimmedAt is the LP's objective when add last dropped columns. idleTrims counts the times in a row that add did
	// so with no fall in the objective.
	trimmedAt float64
	idleTrims int
}

// Outcome says how column generation ended.
type Outcome int

const (
	// Converged means that pricing found no route that would lower the master's cost, or none that EndEarly needs.
	Converged Outcome = iota
	// Pruned means that Bound has reached the cutoff.
	Pruned
	// PricingAborted means that exact pricing ran out of work or memory.
	PricingAborted
)

// improving is the scaled reduced cost below which a route is worth adding. It is beyond the LP's own tolerance, yet
// so near 0 that the routes passed over lower the bound by at most a fifth of bounds.Tolerance.
const improving = -1e-6

// Converge prices routes into the master until none would lower its cost, or Bound reaches
// the cutoff. Bound is valid whatever it returns, also with an error. The master is left solved
// unless the outcome is Pruned.
func (r *Relaxation) Converge(ctx context.Context, cutoff func() float64) (Outcome, error) {
	const attempts = 6
	if _, isGraph := r.Routes.(*labelling.NGGraph); isGraph && r.Centre != nil && !math.IsInf(cutoff(), 1) {
		if outcome, err := r.generateInBox(ctx, cutoff); err != nil || outcome != Converged || !r.usesArtificial() {
			return outcome, err
		}
	}
	for attempt := 1; ; attempt++ {
		outcome, err := r.generate(ctx, cutoff)
		if err != nil || outcome != Converged || !r.usesArtificial() || attempt == attempts {
			return outcome, err
		}
		// The artificial column is still in use. Making it dearer soon drives it out, or lifts the bound past
		// the cutoff. Where there is no cutoff, or that takes long, phase one decides whether there is a solution.
		if math.IsInf(cutoff(), 1) || attempt > 2 {
			if outcome, err = r.phaseOne(ctx); err != nil || outcome != Converged {
				return outcome, err
			}
		}
		r.setCosts(r.scale, r.penalty*10)
	}
}

// phaseOne minimises the artificial column alone, with routes that cost nothing. If exact pricing
// shows that the column cannot reach 0, there is no plan, and Bound becomes +Inf.
func (r *Relaxation) phaseOne(ctx context.Context) (Outcome, error) {
	scale, penalty, smoother := r.scale, r.penalty, r.Smoother
	r.setCosts(0, costPerCustomer*float64(r.problem.N))
	r.Smoother = nil
	outcome, err := r.generate(ctx, func() float64 { return math.Inf(1) })
	r.setCosts(scale, penalty)
	r.Smoother, r.DualBound = smoother, nil
	if err == nil && outcome == PricingAborted {
		err = r.Solve(ctx)
	}
	return outcome, err
}

// generate is the column generation loop: solve the master, price, and add the new columns.
func (r *Relaxation) generate(ctx context.Context, cutoff func() float64) (Outcome, error) {
	r.effort, r.DualBound = labelling.Heuristic1, nil
	r.trimmedAt, r.settled = math.Inf(1), false
	clear(r.gaveNoRoute[:])
	for rounds := 0; ; rounds++ {
		if r.needsBox(rounds, cutoff()) {
			r.Centre = r.GoodDuals
			return r.generateInBox(ctx, cutoff)
		}
		before := r.Work
		if err := r.Solve(ctx); err != nil {
			return PricingAborted, err
		}
		if inPhaseOne := r.scale == 0; inPhaseOne && !r.usesArtificial() {
			return Converged, nil
		}
		r.Rounds++
		lpWork := r.Work - before
		r.workSinceExact += lpWork
		columns, aborted := r.price(ctx, lpWork, cutoff)
		r.showRound(columns)
		switch {
		case r.Bound >= cutoff():
			return Pruned, nil
		case ctx.Err() != nil:
			return PricingAborted, ctx.Err()
		case aborted:
			return PricingAborted, nil
		case len(columns) == 0 && !r.boxBinds():
			return Converged, nil
		case len(columns) == 0:
			r.moveBox(r.Duals())
			r.effort = min(r.effort, labelling.Heuristic2)
		}
		if r.BetweenRounds != nil {
			r.BetweenRounds(ctx)
		}
		r.add(columns)
	}
}

// Estimate is the master's value after a few rounds of heuristic pricing. It is no bound.
func (r *Relaxation) Estimate(ctx context.Context, rounds int) float64 {
	for round := 0; r.Solve(ctx) == nil && round < rounds; round++ {
		clear(r.gaveNoRoute[:]) // so few rounds need every type
		duals := r.Duals()
		columns := r.ifImproving(duals, r.callPricing(ctx, duals, labelling.Heuristic1).Columns)
		if len(columns) == 0 {
			break
		}
		r.add(columns)
	}
	return r.Value()
}

// add adds columns to the master, after trimming it if it has grown large. While the objective stalls, each trim keeps
// more columns, so that the same ones cannot come and go for ever.
func (r *Relaxation) add(columns []*master.Column) {
	const sparePerCustomer = 4
	spare := (sparePerCustomer+r.idleTrims)*r.problem.N + len(r.rows)
	if len(r.columns) > r.problem.N+len(r.rows)+2*spare {
		r.idleTrims++
		if r.lp.Objective() < r.trimmedAt+improving {
			r.idleTrims = 0
		}
		r.trimmedAt = r.lp.Objective()
		r.trim(spare)
	}
	r.AddColumns(columns)
}
