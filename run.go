package fleetbound

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/fleetbound/fleetbound/internal/auto"
	"github.com/fleetbound/fleetbound/internal/bigm"
	"github.com/fleetbound/fleetbound/internal/colgen/tree"
	"github.com/fleetbound/fleetbound/internal/mip"
	"github.com/fleetbound/fleetbound/internal/mip/backend"
	"github.com/fleetbound/fleetbound/internal/problem"
	"github.com/fleetbound/fleetbound/internal/transcript"
	"github.com/fleetbound/fleetbound/vrp"
)

// run is one call of Solve or Bound.
type run struct {
	Options
	started time.Time
	stop    func()
	method  *method
	// original is the user's problem, and problem the one that the method is given. They differ
	// only where shrunk is not nil. The best plan's cost and the bound are those of problem.
	original, problem *problem.Problem
	shrunk            *bigm.Shrunk
	solver            mip.Solver
	without           tree.Features
	start             problem.Plan
	best              *problem.Incumbent
	// transcript is nil unless a certificate was asked for.
	transcript *transcript.Transcript
	// reason says why there is no plan, where a simple cause is known.
	reason string
	// fault says what went wrong without harming the plan or the bound.
	fault error
	// estimate is a guess at the optimum, which bounds nothing.
	estimate *float64
	// prices are the places' dual prices, or nil.
	prices []float64
	// unsaved is why the last checkpoint, or the certificate, could not be written.
	unsaved error

	// mu guards cost and bound, and makes the calls of Progress and Log one at a time.
	mu sync.Mutex
	// cost is that of the best plan in the original problem, or +Inf.
	cost float64
	// bound is −Inf while there is none, and +Inf once it is proved that there is no plan.
	bound float64
}

func newRun(ctx context.Context, command string, instance *vrp.Instance, options Options, stop func()) (r *run, err error) {
	r = &run{Options: options, started: time.Now(), stop: stop, cost: math.Inf(1), bound: math.Inf(-1)}
	if err = options.validate(); err != nil {
		return nil, err
	}
	r.Threads = min(cmp.Or(r.Threads, runtime.GOMAXPROCS(0)), maxThreads)
	r.MemoryLimit = cmp.Or(r.MemoryLimit, DefaultMemoryLimit)
	if r.method, err = findMethod(command, cmp.Or(options.Method, defaultMethod)); err != nil {
		return nil, err
	}
	if r.solver, err = backend.New(options.Backend); err != nil {
		return nil, err
	}
	if r.without, err = findFeatures(options.Without); err != nil {
		return nil, err
	}
	if err = r.method.checkParameters(options.Parameters); err != nil {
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
		if r.start, err = r.original.Import(ctx, *options.Start); err != nil && !errors.Is(err, ctx.Err()) {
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
		r.transcript = transcript.New(p, r.shrunk)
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
	r.logf("in this log each %g of cost counts as %g, which ranks the plans in the same way", r.shrunk.Unit, r.shrunk.NewUnit)
}

func findFeatures(names []string) (features tree.Features, err error) {
	for _, name := range names {
		at := slices.Index(tree.FeatureNames(), name)
		if at < 0 {
			return 0, fmt.Errorf("the proof has no feature %q; it has %s", name, strings.Join(tree.FeatureNames(), ", "))
		}
		features |= 1 << at
	}
	return features, nil
}

// improved notes a better plan.
func (r *run) improved(plan vrp.Plan, cost float64) {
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
		r.Progress(Progress{finite(r.cost), finite(min(bound, r.cost)), time.Since(r.started), plan})
	}
	if gap(r.cost, bound) <= r.Gap {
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

// optimalGap is the largest gap that counts as optimal.
const optimalGap = 1e-6

// gap is NaN where there is no plan.
func gap(cost, bound float64) float64 {
	if bound >= cost && !math.IsInf(cost, 1) {
		return 0
	}
	return (cost - bound) / cost
}

func finite(x float64) *float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil
	}
	return &x
}

func (r *run) result() (*Result, error) {
	result := &Result{FormatVersion: resultFormatVersion, Status: Unknown, Method: r.method.name, Fleet: map[string]int{}, Routes: []Route{}}
	plan, found := r.best.Plan()
	cost, bound := r.cost, r.shrunk.Bound(r.bound)
	if found && (r.reason != "" || r.bound > r.best.Cost()*(1+optimalGap)) {
		// The plan has passed the checker, so it is the proof that is wrong.
		r.fault = fmt.Errorf("fault: a plan that costs %v contradicts the lower bound %v %s", cost, bound, r.reason)
		r.unsaved, r.transcript, bound = r.fault, nil, math.Inf(-1)
	}
	switch {
	case found:
		if err := result.describe(r.original.Instance, plan.Export()); err != nil {
			return nil, err
		}
		if result.Status = Feasible; gap(cost, bound) <= optimalGap {
			result.Status = Optimal
		}
	case r.reason != "" || math.IsInf(bound, 1):
		result.Status = Infeasible
		result.Reason = cmp.Or(r.reason, "no choice of routes serves every customer within the fleet's counts and limits")
	}
	result.LowerBound, result.Gap = finite(min(bound, cost)), finite(gap(cost, bound))
	result.Estimate = r.estimate
	if r.fault != nil {
		result.Fault = r.fault.Error()
	}
	if result.Status != Infeasible && r.shrunk == nil {
		result.price(r.original.Instance, r.prices)
	}
	if r.transcript != nil {
		if err := r.transcript.Write(r.Certificate, r.best, r.bound); err != nil {
			r.unsaved = fmt.Errorf("the certificate cannot be written: %w", err)
		}
	}
	result.Seconds = time.Since(r.started).Seconds()
	return result, r.unsaved
}
