package fleetbound

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"time"

	"github.com/fleetbound/fleetbound/internal/methods"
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
	return execute(ctx, methods.SolveCommand, instance, options)
}

// Bound is Solve for the lower bound. Its methods need a plan to bound well, so the result has
// the best that they came across.
func Bound(ctx context.Context, instance *vrp.Instance, options Options) (*Result, error) {
	return execute(ctx, methods.BoundCommand, instance, options)
}

func execute(ctx context.Context, command string, instance *vrp.Instance, o Options) (*Result, error) {
	started := time.Now()
	ctx, stop := context.WithTimeout(ctx, cmp.Or(o.TimeLimit, DefaultTimeLimit))
	defer stop()
	if err := o.validate(); err != nil {
		return nil, &InputError{err}
	}
	options := methods.Options{
		Method: o.Method, Parameters: o.Parameters, Gap: o.Gap, Seed: o.Seed, Iterations: o.Iterations, Backend: o.Backend, Start: o.Start,
		Threads: min(cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), maxThreads), MemoryLimit: cmp.Or(o.MemoryLimit, DefaultMemoryLimit),
		Checkpoint: o.Checkpoint, CheckpointInterval: o.CheckpointInterval, Certificate: o.Certificate, Without: o.Without, Log: o.Log,
	}
	if o.Progress != nil {
		options.Progress = func(plan *vrp.Plan, cost, bound float64) {
			o.Progress(Progress{finite(cost), finite(min(bound, cost)), time.Since(started), plan})
		}
	}
	outcome, err := methods.Run(ctx, command, instance, options)
	if wrongCall, ok := errors.AsType[*methods.InputError](err); ok {
		return nil, &InputError{wrongCall.Err}
	} else if outcome == nil {
		return nil, err
	}
	result, fault := newResult(instance, outcome)
	if fault != nil {
		return nil, fault
	}
	result.Seconds = time.Since(started).Seconds()
	return result, err
}
