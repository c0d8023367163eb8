// Package isolate runs a call of the engine in a child process of the program's own executable.
// The child reports each better plan and bound, so that its death, by any cause, loses neither.
package isolate

import (
	"context"
	"errors"
	"fmt"
	"html/template"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/exact/trace"
	"github.com/fleetbound/fleetbound/internal/methods/salvage"
	"github.com/fleetbound/fleetbound/internal/methods/spread"
	"github.com/fleetbound/fleetbound/vrp"
)

// Function names a function of package fleetbound.
type Function int

// The functions that can be called.
const (
	Solve Function = iota
	Bound
	Check
)

// Call is a function and its arguments.
type Call struct {
	Function Function
	Instance *vrp.Instance
	// Plans are for Check.
	Plans   []formats.PlanFile
	Options fleetbound.Options
	// Traced asks for Answer.Steps.
	Traced bool
	// Spread, unless it is nil, has Solve coordinate workers.
	Spread *spread.Request
}

// Answer is what a function returned.
type Answer struct {
	Result   *fleetbound.Result
	Verdicts []fleetbound.Verdict
	// Steps is the trace of the proof, as a part of the report.
	Steps template.HTML
}

// Run makes the call in a child process, or in this one if none can be started. If the child
// dies, the result has the best plan and the last bound that it reported, and a Fault.
func Run(ctx context.Context, call Call) (answer Answer, err error) {
	started := time.Now()
	parent := listener{options: call.Options, started: started}
	crash := parent.runChild(ctx, call)
	if call.Options.TimeLimit > 0 {
		call.Options.TimeLimit = max(call.Options.TimeLimit-time.Since(started), time.Nanosecond)
	}
	switch {
	case !parent.ready:
		answer, err = call.runInProcess(ctx)
	case parent.end == nil:
		answer, err = call.answerAfterCrash(ctx, &parent.remains, crash)
	default:
		answer, err = parent.end.Answer, parent.end.Failure.restore()
	}
	if result := answer.Result; result != nil {
		result.Seconds = time.Since(started).Seconds()
		if cause := context.Cause(ctx); errors.Is(cause, errAborted) && result.Fault == "" {
			result.Fault = cause.Error()
		}
	}
	return answer, err
}

// runInProcess makes the call in this process.
func (c *Call) runInProcess(ctx context.Context) (answer Answer, err error) {
	var recorder *trace.Recorder
	if c.Traced {
		if recorder, err = trace.New(c.Instance); err != nil {
			return answer, &fleetbound.InputError{Err: err}
		}
		ctx = trace.With(ctx, recorder)
	}
	ctx = spread.With(ctx, c.Spread)
	switch c.Function {
	case Solve:
		answer.Result, err = fleetbound.Solve(ctx, c.Instance, c.Options)
	case Bound:
		answer.Result, err = fleetbound.Bound(ctx, c.Instance, c.Options)
	case Check:
		answer.Verdicts, answer.Result, err = fleetbound.Check(ctx, c.Instance, c.Plans, c.Options)
	}
	if c.Traced && answer.Result != nil {
		var notShown error
		layout := view.LayOut(c.Instance)
		answer.Steps, notShown = recorder.HTML(layout.At, report.Escape)
		err = errors.Join(err, notShown)
	}
	return answer, err
}

// answerAfterCrash makes an answer of what a dead child had reported.
func (c Call) answerAfterCrash(ctx context.Context, remains *salvage.Remains, crash string) (Answer, error) {
	// Check has to judge its plans again, even if the time is up.
	const leastTime = 500 * time.Millisecond
	certified := c.Options.Certificate != nil
	c.Traced, c.Options.Certificate, c.Options.Progress = false, nil, nil
	c.Options.TimeLimit = max(c.Options.TimeLimit, leastTime)
	answer, err := c.runInProcess(salvage.With(ctx, remains))
	if answer.Result != nil {
		answer.Result.Fault = "the solver crashed: " + crash
	}
	if err == nil && certified {
		err = errors.New("the certificate cannot be written: the solver crashed")
	}
	return answer, err
}

var errAborted = errors.New("the run was stopped from outside")

// CatchAborts returns a context that ends when another process sends this one a signal of a
// crash. A call that it stops has a Fault. After restore, such a signal ends the program.
func CatchAborts(ctx context.Context) (_ context.Context, restore func()) {
	ctx, stop := context.WithCancelCause(ctx)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGABRT, syscall.SIGSEGV, syscall.SIGBUS)
	go func() { stop(fmt.Errorf("%w: signal: %v", errAborted, <-signals)) }()
	return ctx, func() { signal.Stop(signals) }
}
