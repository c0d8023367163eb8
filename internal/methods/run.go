package methods

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/fleetbound/fleetbound/internal/assign"
	"github.com/fleetbound/fleetbound/internal/bounds/bigm"
	"github.com/fleetbound/fleetbound/internal/exact/bcp"
	"github.com/fleetbound/fleetbound/internal/exact/prooflog"
	"github.com/fleetbound/fleetbound/internal/methods/auto"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/backend"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// run is one call of Solve or Bound.
type run struct {
	Options
	stop   func()
	method *Method
	// original is the user's problem, and problem the one that the method is given. They differ
	// only where shrunk is not nil. The best plan's cost and the bound are those of problem.
	original, problem *problem.Problem
	shrunk            *bigm.Shrunk
	solver            mip.Solver
	without           bcp.Features
	start             problem.Plan
	best              *problem.Incumbent
	// proofLog is nil unless a certificate was asked for, by this run or by one that it resumes.
	proofLog *prooflog.Log
	// reason says why there is no plan, where a simple cause is known.
	reason string
	// fault says what went wrong without harming the plan or the bound.
	fault error
	// estimate is a guess at the optimum, which bounds nothing.
	estimate *float64
	// prices are the places' dual prices, or nil.
	prices []float64
	// unsaved is why the last checkpoint could not be written.
	unsaved error

	// mu guards cost and bound, and makes the calls of Progress and Log one at a time.
	mu sync.Mutex
	// cost is that of the best plan in the original problem, or +Inf.
	cost float64
	// bound is −Inf while there is none, and +Inf once it is proved that there is no plan.
	bound float64
}

func newRun(ctx context.Context, command string, instance *vrp.Instance, options Options, stop func()) (r *run, err error) {
	r = &run{Options: options, stop: stop, cost: math.Inf(1), bound: math.Inf(-1)}
	if r.method, err = Find(command, options.Method); err != nil {
		return nil, err
	}
	if r.solver, err = backend.New(options.Backend); err != nil {
		return nil, err
	}
	if r.without, err = findFeatures(options.Without); err != nil {
		return nil, err
	}
	if err = r.method.CheckParameters(options.Parameters); err != nil {
		return nil, err
	}
	if instance == nil {
		return nil, errors.New("the instance is nil")
	}
	if r.original, err = problem.New(instance); err != nil {
		return nil, err
	}
	if err = r.method.checkProblem(r.original); err != nil {
		return nil, err
	}
	if options.Start != nil {
		// A plan whose trips were not packed in time is not at fault.
		if r.start, err = assign.Import(ctx, r.original, *options.Start); err != nil && !errors.Is(err, ctx.Err()) {
			return nil, fmt.Errorf("the start plan is not feasible: %w", err)
		}
	}
	r.pose(r.original)
	return r, nil
}

// pose sets the problem that the method is given.
func (r *run) pose(p *problem.Problem) {
	r.problem, r.best = p, problem.NewIncumbent(p, r.improved)
	if r.Certificate != nil {
		r.proofLog = prooflog.New(p, r.shrunk)
	}
	if r.start != nil {
		r.best.Offer(r.start)
	}
}

// shrinkHugeCosts gives the method a problem with ordinary numbers, if there is one with the same best plans.
func (r *run) shrinkHugeCosts(ctx context.Context) {
	r.shrunk = bigm.New(r.original, func() float64 {
		found := problem.NewIncumbent(r.original, nil) // its plan is not the method's own
		auto.QuickSearch(ctx, r.original, found)
		return found.Cost()
	})
	if r.shrunk == nil {
		return
	}
	r.pose(r.shrunk.Problem)
	if !r.shrunk.KeepsCosts() {
		r.logf("in this log each %g of cost counts as %g, which ranks the plans in the same way", r.shrunk.Unit, r.shrunk.NewUnit)
	}
}

func findFeatures(names []string) (features bcp.Features, err error) {
	for _, name := range names {
		at := slices.Index(bcp.FeatureNames(), name)
		if at < 0 {
			return 0, fmt.Errorf("the proof has no feature %q; it has %s", name, strings.Join(bcp.FeatureNames(), ", "))
		}
		features |= 1 << at
	}
	return features, nil
}

// improved notes a better plan.
func (r *run) improved(cost float64) {
	best, _ := r.best.Plan()
	plan := best.Export()
	if r.shrunk != nil {
		cost = r.original.Instance.Check(plan).Cost
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.cost = cost
	r.report(&plan)
}

// raise notes a lower bound.
func (r *run) raise(bound float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.bound = max(r.bound, bound)
	r.report(nil)
}

// report tells of progress, and ends the run if the gap is small enough. It needs the lock held.
func (r *run) report(plan *vrp.Plan) {
	bound := r.shrunk.Bound(r.bound)
	if r.Progress != nil && !math.IsInf(bound, 1) {
		r.Progress(plan, r.cost, bound)
	}
	if Gap(r.cost, bound) <= r.Gap {
		r.stop()
	}
}

func (r *run) log(line string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.Log(line)
}

func (r *run) logf(format string, args ...any) {
	if r.Log != nil {
		r.log(fmt.Sprintf(format, args...))
	}
}

// OptimalGap is the largest gap that counts as optimal.
const OptimalGap = 1e-6

// Gap is (cost − bound) / cost, which is NaN where there is no plan.
func Gap(cost, bound float64) float64 {
	if bound >= cost && !math.IsInf(cost, 1) {
		return 0
	}
	return (cost - bound) / cost
}
