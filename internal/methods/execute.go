package methods

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime/debug"
	"strings"
	"time"

	"github.com/fleetbound/fleetbound/heuristics"
	"github.com/fleetbound/fleetbound/internal/bounds/combinatorial"
	"github.com/fleetbound/fleetbound/internal/methods/salvage"
	"github.com/fleetbound/fleetbound/vrp"
)

// Options are those of fleetbound.Options, checked and with their defaults filled in.
type Options struct {
	Method, Backend, Checkpoint string
	Parameters                  map[string]string
	Gap                         float64
	Threads, Iterations         int
	Seed                        uint64
	Start                       *vrp.Plan
	MemoryLimit                 int64
	CheckpointInterval          time.Duration
	Certificate                 io.Writer
	Without                     []string
	// Progress gets a plan only when that is new.
	Progress func(plan *vrp.Plan, cost, bound float64)
	Log      func(line string)
}

// Outcome is what a run has found, in the instance's own costs.
type Outcome struct {
	Method string
	// Plan is nil and Cost +Inf where no plan was found. Bound is −Inf where there is none.
	Plan        *vrp.Plan
	Cost, Bound float64
	// Reason is not empty where it is proved that there is no plan.
	Reason   string
	Estimate *float64
	// Prices has each place's dual price, or is nil.
	Prices []float64
	// Fault says what went wrong without harming the plan or the bound.
	Fault error
}

// InputError blames the call, and not the product.
type InputError struct{ Err error }

func (e *InputError) Error() string { return e.Err.Error() }

// Run runs a method until it is done or ctx ends. The outcome may come with an error, as a
// result of fleetbound.Solve may.
func Run(ctx context.Context, command string, instance *vrp.Instance, options Options) (*Outcome, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	r, err := newRun(ctx, command, instance, options, stop)
	if err != nil {
		return nil, &InputError{err}
	}
	defer func() { r.proofLog.Close() }()
	if remains := salvage.From(ctx); remains != nil {
		return r.restore(remains)
	}
	if customer, reason := combinatorial.Unreachable(ctx, r.problem); customer != 0 {
		r.reason = reason
		r.proofLog.Unreachable(customer)
		return r.outcome()
	}
	if r.reason = combinatorial.Impossible(ctx, r.problem); r.reason != "" {
		r.proofLog.Combinatorial(math.Inf(1))
		return r.outcome()
	}
	if r.problem.N == 0 {
		r.best.Offer(nil)
		if r.method.proves {
			r.raise(0)
		}
		return r.outcome()
	}
	err = r.runMethod(ctx)
	if _, wrongCall := errors.AsType[*InputError](err); wrongCall {
		return nil, err
	}
	if err != nil && !errors.Is(err, ctx.Err()) && !errors.Is(err, heuristics.ErrNoPlan) {
		r.fault = err
	}
	return r.outcome()
}

// runMethod turns a panic into an error, since the plan and the bound so far still hold.
func (r *run) runMethod(ctx context.Context) (err error) {
	defer func() {
		if crash := recover(); crash != nil {
			cause, _, _ := strings.Cut(fmt.Sprint(crash), "\n")
			err = errors.New("the engine crashed: " + cause)
			for line := range strings.Lines(fmt.Sprintf("%v\n%s", crash, debug.Stack())) {
				r.logf("%s", strings.TrimSpace(line))
			}
		}
	}()
	if r.method.minimises {
		r.shrinkHugeCosts(ctx)
	}
	return r.method.run(ctx, r)
}

// restore returns the result of a run that died in another process.
func (r *run) restore(remains *salvage.Remains) (*Outcome, error) {
	if remains.Plan != nil {
		plan, err := r.problem.Import(*remains.Plan)
		if err != nil {
			return nil, fmt.Errorf("fault: the solver crashed, and its last plan is not feasible: %w", err)
		}
		r.best.Offer(plan)
	}
	if remains.LowerBound != nil {
		r.raise(*remains.LowerBound)
	}
	return r.outcome()
}

// outcome also writes the certificate.
func (r *run) outcome() (*Outcome, error) {
	o := &Outcome{Method: r.method.Name, Cost: r.cost, Bound: r.shrunk.Bound(r.bound), Estimate: r.estimate, Fault: r.fault}
	if r.shrunk.KeepsCosts() {
		o.Prices = r.prices
	}
	if plan, found := r.best.Plan(); found {
		o.Plan = new(plan.Export())
	} else if r.reason != "" || math.IsInf(r.bound, 1) {
		o.Reason = cmp.Or(r.reason, "no choice of routes serves every customer within the fleet's counts and limits")
	}
	if o.Plan != nil && (r.reason != "" || r.bound > r.best.Cost()*(1+OptimalGap)) {
		// The plan has passed the checker, so it is the proof that is wrong.
		o.Fault = fmt.Errorf("fault: a plan that costs %v contradicts the lower bound %v %s", o.Cost, o.Bound, r.reason)
		o.Bound = math.Inf(-1)
		return o, o.Fault
	}
	if r.Certificate != nil {
		if err := r.proofLog.Write(r.Certificate, r.best, r.bound); err != nil {
			return o, fmt.Errorf("the certificate cannot be written: %w", err)
		}
	}
	return o, r.unsaved
}
