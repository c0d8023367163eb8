package methods

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fleetbound/fleetbound/formulations"
	"github.com/fleetbound/fleetbound/heuristics"
	"github.com/fleetbound/fleetbound/internal/methods/auto"
	"github.com/fleetbound/fleetbound/internal/methods/opencg"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/cbc"
	"github.com/fleetbound/fleetbound/mip/lpsolve"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// maxModelArcs keeps a model within about 500 MB. Solvers find no plan in far smaller ones.
	maxModelArcs = 100_000
	// These limit the further search for a cutoff that drives no missing road.
	longerSearches, longerSearchSteps = 8, 5000
)

var (
	pricerParameter           = choiceParameter("pricer", []string{"mip", "labelling"}, "what finds new routes: the paper's integer program, or labelling")
	heuristicPricingParameter = choiceParameter("heuristic-pricing", []string{"first", "none"}, "heuristic labelling before the integer program, or none as in the paper")
	cutoffParameter           = choiceParameter("cutoff", []string{"heuristic", "none"}, "the plan to beat: that of a short search, or none as in the paper")
)

var modelMethods = []Method{
	{
		Name: "compact", Command: SolveCommand, Summary: "the compact model, by branch and bound (Golden et al.)",
		proves: true, minimises: true, Parameters: []parameter{cutoffParameter}, handles: rules.SingleTripRules, limits: []obstacle{tooManyArcs}, run: solveModel(formulations.Compact),
	},
	{
		Name: "flow", Command: SolveCommand, Summary: "the flow model, by branch and bound (Yousefikhoshbakht and Dolatnejad)",
		proves: true, minimises: true, Parameters: []parameter{cutoffParameter}, handles: rules.SingleTripRules, limits: []obstacle{tooManyArcs}, run: solveModel(formulations.Flow),
	},
	{
		Name: "open-cg", Command: SolveCommand, Summary: "column generation, then an integer master (Yousefikhoshbakht and Dolatnejad)",
		proves: true, minimises: true, Parameters: []parameter{pricerParameter, heuristicPricingParameter, cutoffParameter}, handles: rules.SingleTripRules, limits: []obstacle{tooManyArcs}, run: generateColumns,
	},
}

func tooManyArcs(p *problem.Problem) string {
	if size := formulations.Arcs(p); size > maxModelArcs {
		return fmt.Sprintf("more than %d arcs over all vehicle types (this instance has %d)", maxModelArcs, size)
	}
	return ""
}

// findCutoff gives the method a plan to beat, unless the user wants the paper's plain form. A plan that
// drives a missing road would let all such roads stay in the model, so the search then goes on for longer.
func (r *run) findCutoff(ctx context.Context) {
	if r.choice(cutoffParameter) != "heuristic" {
		return
	}
	auto.QuickSearch(ctx, r.problem, r.best)
	for seed := uint64(1); seed <= longerSearches && drivesMissingRoad(r.problem, r.best); seed++ {
		if search, err := heuristics.NewRuinRecreate(r.problem, r.best, nil, seed); err == nil {
			search.Anneal(ctx, longerSearchSteps)
		}
	}
}

// drivesMissingRoad reports whether the best plan has an arc so much longer than its median arc that
// it must stand for "no road".
func drivesMissingRoad(p *problem.Problem, best *problem.Incumbent) bool {
	const ratio = 1e3
	var lengths []float64
	plan, _ := best.Plan()
	for _, route := range plan {
		from := 0
		for _, to := range append(route.Stops, 0) {
			if length := p.Dist(from, to); length > 0 {
				lengths = append(lengths, length)
			}
			from = to
		}
	}
	slices.Sort(lengths)
	return len(lengths) > 0 && lengths[len(lengths)-1] > ratio*lengths[len(lengths)/2]
}

func solveModel(build func(*problem.Problem, formulations.ModelOptions) (*formulations.Model, error)) func(context.Context, *run) error {
	return func(ctx context.Context, r *run) error {
		r.findCutoff(ctx)
		model, err := build(r.problem, formulations.ModelOptions{Cutoff: r.best.Cost()})
		if err != nil {
			return err
		}
		r.logf("model: %d variables, %d constraints", len(model.Columns), len(model.Rows))
		solver := &watchedSolver{Solver: r.solverOr(cbc.Solver{})}
		_, err = model.Solve(ctx, solver, r.best, formulations.Options{MaxNodes: r.Iterations, Relaxed: r.raise})
		if !solver.finished && err == nil {
			return nil
		}
		return r.confirm(ctx, err)
	}
}

// watchedSolver notes whether its last search ran to the end. Package formulations reports no such verdict.
type watchedSolver struct {
	mip.Solver
	finished bool
}

func (w *watchedSolver) Solve(ctx context.Context, model *mip.Model, options mip.Options) (mip.Solution, error) {
	solution, err := w.Solver.Solve(ctx, model, options)
	w.finished = solution.Status == mip.Optimal || solution.Status == mip.Infeasible
	return solution, err
}

// confirm has branch-cut-and-price prove the verdict of a solver, or finish for one that failed.
// The error says if the solver was wrong.
func (r *run) confirm(ctx context.Context, failure error) error {
	r.logf("the solver's search has ended; a verdict needs a proof from duals")
	verdict, config := r.best.Cost(), r.autoConfig()
	config.ForBound, config.Iterations, config.Proof.Priced = true, 0, nil
	err := auto.Prove(ctx, r.problem, config)
	switch {
	case failure != nil:
		return fmt.Errorf("%w; branch-cut-and-price went on in its place", failure)
	case r.best.Cost() < verdict*(1-OptimalGap):
		return errors.New("the integer solver's verdict was wrong: branch-cut-and-price found a better plan")
	}
	return err
}

func generateColumns(ctx context.Context, r *run) error {
	r.findCutoff(ctx)
	config := opencg.Config{
		Solver: r.solverOr(cbc.Solver{}), FirstSolver: r.solverOr(lpsolve.Solver{}),
		Labelling: r.choice(pricerParameter) == "labelling", HeuristicPricing: r.choice(heuristicPricingParameter) == "first",
		Memory: int(r.MemoryLimit), Threads: r.Threads, Seed: r.Seed, Rounds: r.Iterations, Best: r.best, Raise: r.raise,
	}
	if r.Log != nil {
		config.Log = r.log
	}
	return opencg.Run(ctx, r.problem, config)
}

// solverOr is the solver that the user named, or else the one that suits a task. CBC is the steadier
// on arc models of any size, and lp_solve is quicker to a first plan among routes.
func (r *run) solverOr(suited mip.Solver) mip.Solver {
	if r.Backend == "" || r.Backend == "auto" {
		return suited
	}
	return r.solver
}
