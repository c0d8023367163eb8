package fleetbound

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"strings"

	"github.com/fleetbound/fleetbound/internal/quickbound"
	"github.com/fleetbound/fleetbound/internal/salvage"
	"github.com/fleetbound/fleetbound/internal/trace"
	"github.com/fleetbound/fleetbound/vrp"
)

// Solve finds a plan and, with the default method, a lower bound. It returns when the plan is
// proved optimal or within Options.Gap, or else with the best so far when the time limit is
// reached or ctx ends; neither of those is an error. The instance must not change meanwhile.
//
// The error is an *InputError where the instance or an option is at fault. There is a result
// beside an error where the last checkpoint or the certificate could not be written, or where the
// plan shows the bound to be wrong. A solver that gives up, or a panic, is no error: see Result.Fault.
func Solve(ctx context.Context, instance *vrp.Instance, options Options) (*Result, error) {
	return execute(ctx, solveCommand, instance, options)
}

// Bound is Solve for the lower bound. Its methods need a plan to bound well, so the result has
// the best that they came across.
func Bound(ctx context.Context, instance *vrp.Instance, options Options) (*Result, error) {
	return execute(ctx, boundCommand, instance, options)
}

func execute(ctx context.Context, command string, instance *vrp.Instance, options Options) (*Result, error) {
	ctx, stop := context.WithTimeout(ctx, cmp.Or(options.TimeLimit, DefaultTimeLimit))
	defer stop()
	r, err := newRun(ctx, command, instance, options, stop)
	if err != nil {
		return nil, &InputError{err}
	}
	if remains := salvage.From(ctx); remains != nil {
		return r.restore(ctx, remains)
	}
	if r.reason = quickbound.Impossible(ctx, r.problem); r.reason != "" {
		r.transcript.Simple(math.Inf(1))
		return r.result()
	}
	if r.problem.N == 0 {
		r.best.Offer(nil)
		if r.method.proves {
			r.raise(0)
		}
		return r.result()
	}
	err = r.runMethod(ctx)
	if _, wrongCall := errors.AsType[*InputError](err); wrongCall {
		return nil, err
	}
	if err != nil && !errors.Is(err, ctx.Err()) {
		r.fault = err
	}
	return r.result()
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
	// A trace shows the user's own numbers.
	if r.method.minimises && trace.From(ctx) == nil {
		r.shrinkHugeCosts(ctx)
	}
	return r.method.run(ctx, r)
}

// restore returns the result of a run that died in another process.
func (r *run) restore(ctx context.Context, remains *salvage.Remains) (*Result, error) {
	if remains.Plan != nil {
		plan, err := r.problem.Import(context.WithoutCancel(ctx), *remains.Plan)
		if err != nil {
			return nil, fmt.Errorf("fault: the solver crashed, and its last plan is not feasible: %w", err)
		}
		r.best.Offer(plan)
	}
	if remains.LowerBound != nil {
		r.raise(*remains.LowerBound)
	}
	return r.result()
}
