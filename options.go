package fleetbound

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/fleetbound/fleetbound/internal/methods"
	"github.com/fleetbound/fleetbound/vrp"
)

// DefaultTimeLimit applies where Options.TimeLimit is zero.
const DefaultTimeLimit = 60 * time.Second

// DefaultMemoryLimit applies where Options.MemoryLimit is zero: 4 GB.
const DefaultMemoryLimit int64 = 4e9

const (
	// leastMemoryLimit leaves room for a proof beside the program itself.
	leastMemoryLimit = 64e6
	// maxThreads is more than any method can keep busy.
	maxThreads = 256
)

// Options steer Solve and Bound. The zero value is the default of each.
type Options struct {
	// Method names one of Methods; the default is "auto".
	Method string
	// Parameters sets the method's own parameters, which Methods lists, by name.
	Parameters map[string]string
	// TimeLimit is wall time. The context may end the run sooner.
	TimeLimit time.Duration
	// Gap stops the run once (cost − lower bound) / cost is at most this fraction.
	Gap float64
	// Threads is the number of cores to use; the default is all.
	Threads int
	// Seed makes a run repeatable, given one thread and no time limit reached.
	Seed uint64
	// Iterations limits the search, in the method's own steps; zero leaves it to the method.
	Iterations int
	// Backend solves the integer programs: "lpsolve", "cbc" or, by default, "auto".
	Backend string
	// Start is a feasible plan to begin from.
	Start *vrp.Plan
	// MemoryLimit is the most bytes that the proof takes. Near it, the proof gets slower or
	// stops rising; it does not fail.
	MemoryLimit int64
	// Checkpoint names a file in which "auto" or "branch-cut" keeps its plan and the open part of its proof: at
	// intervals, and when it ends. If the file exists, the run resumes from it.
	Checkpoint string
	// CheckpointInterval is the time between checkpoints; the default is 10 seconds.
	CheckpointInterval time.Duration
	// Certificate, if not nil, receives what proves the result when the run ends, for package certify
	// to check. It is for the methods "auto", "branch-cut" and "root". With a Checkpoint, the steps so far are kept
	// in a second file, whose name has ".steps" added.
	Certificate io.Writer
	// Without names parts of the proof to switch off, to study what they are worth.
	Without []string
	// Progress is called when the cost or the bound improves, one call at a time. It should
	// return quickly.
	Progress func(Progress)
	// Log is called with each line of the solver's log, one call at a time.
	Log func(line string)
}

func (o *Options) validate() error {
	switch {
	case o.TimeLimit < 0:
		return fmt.Errorf("the time limit %v is negative", o.TimeLimit)
	case !(o.Gap >= 0 && o.Gap <= 1):
		return fmt.Errorf("the gap %v is not a fraction from 0 to 1", o.Gap)
	case o.Threads < 0:
		return fmt.Errorf("the number of threads, %d, is negative", o.Threads)
	case o.Iterations < 0:
		return fmt.Errorf("the number of iterations, %d, is negative", o.Iterations)
	case o.MemoryLimit != 0 && o.MemoryLimit < leastMemoryLimit:
		return fmt.Errorf("the memory limit of %d bytes is below the least, %.0f MB", o.MemoryLimit, leastMemoryLimit/1e6)
	case o.Checkpoint != "" && !slices.Contains(methods.Checkpointing, cmp.Or(o.Method, methods.DefaultMethod)):
		return fmt.Errorf("only these methods keep a checkpoint: %s", strings.Join(methods.Checkpointing, ", "))
	case o.Certificate != nil && !slices.Contains(methods.Certifying, cmp.Or(o.Method, methods.DefaultMethod)):
		return fmt.Errorf("only these methods write a certificate: %s", strings.Join(methods.Certifying, ", "))
	case o.CheckpointInterval < 0:
		return fmt.Errorf("the checkpoint interval %v is negative", o.CheckpointInterval)
	}
	return nil
}

// Progress is the state of a run.
type Progress struct {
	// Cost and LowerBound are nil while there is none.
	Cost, LowerBound *float64
	Elapsed          time.Duration
	// Plan is the plan that costs Cost, in the call that first reports it, and else nil. The
	// callee may keep it, and must not change it.
	Plan *vrp.Plan
}

// InputError reports an instance or option that cannot be used as given. Any other error
// from Solve or Bound is a fault of the product or the machine.
type InputError struct {
	Err error
}

func (e *InputError) Error() string { return e.Err.Error() }

// Unwrap gives the cause, which is a *vrp.FieldError where a field of the instance is at fault.
func (e *InputError) Unwrap() error { return e.Err }
