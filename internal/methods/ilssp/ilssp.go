// Package ilssp is ILS-RVND-SP (Algorithm 1 of Subramanian, Penna, Uchoa and Ochi): an
// iterated local search whose routes are recombined by a set-partitioning model.
package ilssp

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/fleetbound/fleetbound/formulations"
	"github.com/fleetbound/fleetbound/heuristics"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

// The paper's limits on one solve of the model.
const (
	PaperMaxTime    = 60 * time.Second
	PaperMaxRootGap = 0.02
)

const (
	// poolRoutes keeps a pool of typical routes within some tens of megabytes.
	poolRoutes = 100_000
	// Under a deadline, the search may take searchShare of the time and the first solve firstSolveShare of the
	// rest. That leaves time for the solve with a fixed fleet.
	searchShare     = 0.6
	firstSolveShare = 0.6
)

// Config steers a run.
type Config struct {
	// ILS steers the search. Its Pool is ignored.
	ILS heuristics.ILSOptions
	// Solver must be set.
	Solver mip.Solver
	// MaxTime limits each solve of the model.
	MaxTime time.Duration
	// MaxRootGap is the gap at the root node, as a fraction, past which the first solve is given up and the fleet
	// fixed.
	MaxRootGap float64
}

// Run is Algorithm 1, with best as s* and its cost as the cutoff. It fails if a solver does, or as
// heuristics.ILS does, and best keeps what was found until then. With one thread, and no time limit reached, the same
// seed gives the same plans.
func Run(ctx context.Context, p *problem.Problem, config Config, best *problem.Incumbent) error {
	h := hybrid{Config: config, p: p, best: best}
	cutShort, err := h.fillPool(ctx)                         // lines 2 and 3
	if err != nil && !errors.Is(err, heuristics.ErrNoPlan) { // the model may still find one
		return err
	}

	// Lines 4 to 6. Recombine takes a gap of 0 for no limit.
	rootGap := max(config.MaxRootGap, math.SmallestNonzeroFloat64)
	finished, err := h.solve(ctx, firstSolveShare, formulations.RecombineOptions{Solver: h.firstSolver(), MaxRootGap: rootGap})
	if plan, found := best.Plan(); found && h.incumbents == 0 {
		// The paper's cutoff admits s* itself, which is the incumbent if nothing is cheaper.
		h.incumbentCallback(ctx, plan)
	}
	if plan, found := best.Plan(); found && !finished && err == nil { // lines 7 to 11
		_, err = h.solve(ctx, 1, formulations.RecombineOptions{Solver: h.Solver, Fleet: fleetOf(p, plan)})
	}

	if cutShort && err == nil && ctx.Err() == nil { // the search gets back the time that the model did not need
		config.ILS.Seed += h.incumbents + 1
		if plan, found := best.Plan(); found {
			config.ILS.Start = plan
		}
		return heuristics.ILS(ctx, p, best, config.ILS)
	}
	return err
}

type hybrid struct {
	Config
	p      *problem.Problem
	best   *problem.Incumbent
	routes []problem.Route
	// incumbents counts the calls of incumbentCallback.
	incumbents uint64
}

// fillPool runs the search, and reports whether its share of the time ran out.
func (h *hybrid) fillPool(ctx context.Context) (cutShort bool, err error) {
	ctx, cancel := withShare(ctx, searchShare)
	defer cancel()
	search := h.ILS
	search.Pool = heuristics.NewPool(h.p, poolRoutes)
	err = heuristics.ILS(ctx, h.p, h.best, search)
	h.routes = search.Pool.Routes()
	return ctx.Err() != nil, err
}

// solve is the paper's MIPSolver on the whole pool, within MaxTime and a share of the time left.
func (h *hybrid) solve(ctx context.Context, share float64, options formulations.RecombineOptions) (finished bool, err error) {
	ctx, cancelShare := withShare(ctx, share)
	defer cancelShare()
	ctx, cancel := context.WithTimeout(ctx, h.MaxTime)
	defer cancel()
	options.MaxColumns = math.MaxInt
	options.Incumbent = func(plan problem.Plan) { h.incumbentCallback(ctx, plan) }
	return formulations.Recombine(ctx, h.p, h.routes, h.best, options)
}

// incumbentCallback is lines 14 to 21. A better plan lowers the cutoff, and its routes join no pool.
func (h *hybrid) incumbentCallback(ctx context.Context, plan problem.Plan) {
	h.incumbents++
	search := h.ILS
	search.Seed += h.incumbents
	search.Restarts, search.Start = 1, plan
	_ = heuristics.ILS(ctx, h.p, h.best, search) // it refuses only a plan that is not feasible, which best has refused too
}

// firstSolver returns the solver for the first solve, in which the fleet is not fixed.
func (h *hybrid) firstSolver() mip.Solver {
	if slices.ContainsFunc(h.p.Types, func(t problem.Type) bool { return t.Fixed > 0 }) {
		return &rootHeuristics{Solver: fleetFirst{h.Solver, h.p.N}}
	}
	return &rootHeuristics{Solver: h.Solver}
}

// rootHeuristics skips the test of the root gap in its first narrowSolves solves. The paper tests the gap after
// the root node, where CPLEX's heuristics have already improved the upper bound. Here the model is solved over
// ever more of its columns, and the first solves stand in for those heuristics.
type rootHeuristics struct {
	mip.Solver
	solves int
}

const narrowSolves = 2

func (r *rootHeuristics) Solve(ctx context.Context, model *mip.Model, options mip.Options) (mip.Solution, error) {
	if r.solves++; r.solves <= narrowSolves {
		options.Root = nil
	}
	return r.Solver.Solve(ctx, model, options)
}

// withShare returns a context that ends after a share of the time that ctx has left, if it has a deadline.
func withShare(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
}

// fleetOf counts the vehicles of each type that a plan uses.
func fleetOf(p *problem.Problem, plan problem.Plan) []int {
	fleet := make([]int, len(p.Types))
	for _, route := range plan {
		if len(route.Stops) > 0 {
			fleet[route.Type]++
		}
	}
	return fleet
}
