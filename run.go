package fleetbound

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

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
	problem *problem.Problem
	solver  mip.Solver
	without tree.Features
	start   problem.Plan
	best    *problem.Incumbent
	// transcript is nil unless a certificate was asked for.
	transcript *transcript.Transcript
	// reason says why there is no plan, where a simple cause is known.
	reason string
	// estimate is a guess at the optimum, which bounds nothing.
	estimate *float64
	// prices are the places' dual prices, or nil.
	prices []float64
	// unsaved is why the last checkpoint, or the certificate, could not be written.
	unsaved error

	// mu guards bound, and makes the calls of Progress and Log one at a time.
	mu sync.Mutex
	// bound is −Inf while there is none, and +Inf once it is proved that there is no plan.
	bound float64
}

func newRun(command string, instance *vrp.Instance, options Options, stop func()) (r *run, err error) {
	r = &run{Options: options, started: time.Now(), stop: stop, bound: math.Inf(-1)}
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
	if r.problem, err = problem.New(instance); err != nil {
		return nil, err
	}
	if err = r.method.checkProblem(r.problem); err != nil {
		return nil, err
	}
	r.best = problem.NewIncumbent(r.problem, func(plan vrp.Plan, _ float64) { r.report(&plan, math.Inf(-1)) })
	if options.Certificate != nil {
		r.transcript = transcript.New(r.problem)
	}
	if options.Start != nil {
		err = r.begin(*options.Start)
	}
	return r, err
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

// begin takes the user's plan as the first best one.
func (r *run) begin(start vrp.Plan) error {
	plan, err := r.problem.Import(start)
	if err != nil {
		return fmt.Errorf("the start plan is not feasible: %w", err)
	}
	r.start = plan
	r.best.Offer(plan)
	return nil
}

func (r *run) raise(bound float64) { r.report(nil, bound) }

// report notes a lower bound or a better plan, and ends the run if the gap is small enough.
func (r *run) report(plan *vrp.Plan, bound float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.bound = max(r.bound, bound)
	cost := r.best.Cost()
	if r.Progress != nil && !math.IsInf(r.bound, 1) {
		r.Progress(Progress{finite(cost), finite(min(r.bound, cost)), time.Since(r.started), plan})
	}
	if gap(cost, r.bound) <= r.Gap {
		r.stop()
	}
}

func (r *run) log(line string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.Log(line)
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
	cost := r.best.Cost()
	switch {
	case found && (r.reason != "" || r.bound > cost*(1+optimalGap)):
		return nil, fmt.Errorf("fault: a plan that costs %v contradicts the lower bound %v %s", cost, r.bound, r.reason)
	case found:
		if err := result.describe(r.problem.Instance, plan.Export()); err != nil {
			return nil, err
		}
		if result.Status = Feasible; gap(cost, r.bound) <= optimalGap {
			result.Status = Optimal
		}
	case r.reason != "" || math.IsInf(r.bound, 1):
		result.Status = Infeasible
		result.Reason = cmp.Or(r.reason, "no choice of routes serves every customer within the fleet's counts and limits")
	}
	result.LowerBound, result.Gap = finite(min(r.bound, cost)), finite(gap(cost, r.bound))
	result.Estimate = r.estimate
	if result.Status != Infeasible {
		result.price(r.problem.Instance, r.prices)
	}
	if r.transcript != nil {
		if err := r.transcript.Write(r.Certificate, r.best, r.bound); err != nil {
			r.unsaved = fmt.Errorf("the certificate cannot be written: %w", err)
		}
	}
	result.Seconds = time.Since(r.started).Seconds()
	return result, r.unsaved
}
