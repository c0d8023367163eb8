package rmp

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
)

// The box of box.go needs a centre to start from. That comes from Lagrangian ascent by a proximal bundle method (Kiwiel
// 1990), whose duals rise from 0. It is rough, but it needs no simplex method, so it also gives a large problem its bound.

const (
	// The step says how far the duals may move from the centre. It shrinks when the centre stays. When that moves, it
	// grows by a factor from leastGrowth to mostGrowth, the more as the duals keep the LP's promise.
	// It passes safeStep only as the loss falls, since the LP's duals mean little far from the routes that it knows.
	firstStep, leastStep, safeStep, mostStep = 0.06, 0.002, 0.15, 10
	shrinkage, leastGrowth, mostGrowth       = 0.7, 1.1, 1.5
	// The LP is a rough model of all routes once the loss is below roughLoss, and a fair one below fairLoss. Below noLoss
	// the quick heuristic has nothing to add.
	roughLoss, fairLoss, noLoss = 0.04, 0.01, 0.001
	// The ascent ends when checks of the centre, so many in a row, have raised it by less than the share leastRise.
	checks, leastRise = 4, 3e-3
)

// ascent is the state of the bundle method. Its duals are by row, in the bundle's units.
type ascent struct {
	*Relaxation
	bundle *bundle
	// No route that was found has a negative reduced cost at the centre, so its objective is the estimate of the bound.
	centre         []float64
	estimate, step float64
	startedWarm    bool
	// proved is nil until climbWithAllResources has a bound, and then has its duals.
	proved []float64
	// loss is the share by which the last duals were above the centre, or above themselves once repaired.
	loss float64
	// checked has the estimate after each check of the centre, and workSinceCheck is the pricing since the last.
	checked        []float64
	workSinceCheck labelling.Work
}

// Ascend sets Centre, gives the master routes that are good there, and may raise Bound. The cutoff must be positive and
// finite.
func (r *Relaxation) Ascend(ctx context.Context, cutoff func() float64) {
	const handedSteps = 3
	a, budget := r.newAscent(cutoff()), r.Budget
	r.Budget *= 1 + labelling.Work(r.problem.N/100) // this may be the only pricing that gives a large problem a bound
	a.climb(ctx, cutoff)
	if r.Bound < cutoff() && a.hasManyResources() && a.breaksOften() {
		a.climbWithAllResources(ctx, cutoff)
	}
	r.AddColumns(a.bundle.recent(handedSteps))
	r.Budget, r.Centre = budget, r.inCosts(a.bundle.inScale(a.centre))
}

// climb takes steps until the estimate stops rising.
func (a *ascent) climb(ctx context.Context, cutoff func() float64) {
	for ctx.Err() == nil && a.Bound < cutoff() && a.estimate < 2*cutoff() && !a.hasConverged() {
		before := a.Work
		a.takeStep(ctx)
		a.workSinceExact += a.Work - before
		if a.BetweenRounds != nil {
			a.BetweenRounds(ctx)
		}
		a.boundEarly(ctx)
		// The quick heuristic's estimates are too high. Once they are steady, a better one gets half of the work.
		a.workSinceCheck += a.LastWork[labelling.Heuristic1]
		checking := a.loss < noLoss || a.loss < roughLoss && a.workSinceCheck >= a.LastWork[labelling.Heuristic2]
		if checking {
			a.checkCentre(ctx)
		}
		a.tightenRoutes(checking && a.loss < fairLoss || checking && a.hasManyResources())
	}
}

// newAscent starts from the Smoother's centre if that is a warm start. A plan's own shares do worse than 0.
func (r *Relaxation) newAscent(cutoff float64) *ascent {
	n := r.problem.N
	a := &ascent{Relaxation: r, bundle: newBundle(r.Master, r.scale*cutoff/float64(n)), centre: make([]float64, n+len(r.rows)), step: firstStep, loss: 1}
	a.startedWarm = r.Smoother != nil && r.Smoother.row != nil
	for row := 0; a.startedWarm && row < len(a.centre); row++ {
		if row < n {
			a.centre[row] = r.Smoother.customer[row+1] * r.scale / a.bundle.unit
		} else {
			a.centre[row] = r.Smoother.row[r.rows[row-n]] * r.scale / a.bundle.unit
		}
	}
	return a
}

// takeStep prices at the next duals, and moves the centre there if they are better once repaired.
func (a *ascent) takeStep(ctx context.Context) {
	b := a.bundle
	duals := b.repaired(b.solve(a.centre, a.step))
	promised := b.objective(duals)
	a.priceWidely(ctx, duals, labelling.Heuristic1)
	duals, a.centre = b.repaired(duals), b.repaired(a.centre)
	before, reached := b.objective(a.centre), b.objective(duals)
	if a.estimate = max(before, reached); reached > before {
		kept := min(1, (reached-before)/(promised-before))
		a.centre, a.step = duals, min(a.step*(leastGrowth+kept*(mostGrowth-leastGrowth)), mostStep, max(safeStep, fairLoss/a.loss))
	} else {
		a.step = max(a.step*shrinkage, leastStep)
	}
	a.loss = (promised - min(before, reached)) / max(promised, math.SmallestNonzeroFloat64)
}

// checkCentre prices at the centre more carefully, and lowers it to suit the routes found.
func (a *ascent) checkCentre(ctx context.Context) {
	if a.checked != nil && a.boundIsDue() && a.proved == nil {
		a.boundMeanwhile(ctx, a.centre)
	} else {
		a.priceWidely(ctx, a.centre, labelling.Heuristic2)
	}
	a.centre = a.bundle.repaired(a.centre)
	a.workSinceCheck, a.checked = 0, append(a.checked, a.bundle.objective(a.centre))
}

// hasConverged reports whether the estimate has all but stopped rising.
func (a *ascent) hasConverged() bool {
	const mostSteps = 2000
	early := len(a.checked) - checks
	return a.step == leastStep || a.Rounds > mostSteps ||
		early > 0 && a.loss < fairLoss && slices.Max(a.checked[early:]) <= (1+leastRise)*slices.Max(a.checked[:early])
}

// priceWidely asks for routes through all customers, and adds them to the bundle.
func (a *ascent) priceWidely(ctx context.Context, duals []float64, effort labelling.Effort) labelling.Result {
	const routesPerCustomer = 3
	a.Rounds++
	request := labelling.Request{Effort: effort, Routes: 1 + routesPerCustomer*a.problem.N/len(a.problem.Types), Known: a.bundle.recent(1)}
	found := a.priceAsAsked(ctx, a.bundle.inScale(duals), request)
	a.bundle.add(found.Columns...)
	return found
}

// boundIsDue reports whether the centre is far enough above Bound to be worth exact pricing, given what that took.
func (a *ascent) boundIsDue() bool {
	const leastWorkBetween, leastGain = 3e8, 0.01
	return a.estimate*(1-leastGain) > a.Bound && a.workSinceExact > max(leastWorkBetween, a.LastWork[labelling.Exact])
}

// boundEarly gives a first bound, long before the centre is fit for exact pricing. At a discount on the centre
// few paths are attractive, so exact pricing is quicker and seldom finds a negative route.
func (a *ascent) boundEarly(ctx context.Context) {
	const share, worthBelow, mostLoss = 0.8, 0.75, 0.07
	if a.loss > mostLoss || a.Bound > worthBelow*a.estimate || !a.boundIsDue() || a.checked != nil && a.hasManyResources() {
		return
	}
	a.priceWidely(ctx, times(share, a.centre), labelling.Exact)
	a.DualBound = nil
}

// boundMeanwhile turns some duals into a bound, for a run that is stopped. Heuristic pricing has missed some negative
// routes, and each vehicle might drive the worst of them. So the duals are lowered a little, and repaired until pricing
// finds next to none. It returns them as they then are.
func (a *ascent) boundMeanwhile(ctx context.Context, duals []float64) []float64 {
	const mostTries, lowering, smallLoss = 8, 0.996, 0.005
	for try, effort := 1, labelling.Heuristic2; try <= mostTries && ctx.Err() == nil; try++ {
		duals = times(lowering, duals)
		found := a.priceWidely(ctx, duals, effort)
		if found.Aborted || effort == labelling.Exact && a.Bound > (1-smallLoss)*a.bundle.objective(duals) {
			break
		}
		if found.Columns == nil || try >= mostTries/2 {
			effort = labelling.Exact
		}
		duals = a.bundle.repaired(duals)
	}
	a.DualBound = nil
	return duals
}

func times(factor float64, duals []float64) []float64 {
	product := make([]float64, len(duals))
	for row, dual := range duals {
		product[row] = factor * dual
	}
	return product
}
