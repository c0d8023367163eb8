package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/fleetbound/fleetbound"
)

const (
	// RunVariable is set for the fleetbound of a run. It then exits with ExitInterrupted after a
	// signal, since its result would not tell that from the time limit.
	RunVariable = "FLEETBOUND_CAMPAIGN_RUN"
	// ExitInterrupted is what a shell reports for a death by SIGTERM.
	ExitInterrupted = 128 + int(syscall.SIGTERM)

	// signalDelay is how much later than its run a driver may hear of a signal that went to both.
	signalDelay = 100 * time.Millisecond
	// minResumedSeconds lets a proof that was stopped at its limit read its checkpoint again.
	minResumedSeconds = 1
)

// The files in a run's work folder.
const (
	stdoutFile, stderrFile, planFile = "stdout", "stderr", "plan"
	checkpointFile, spentFile        = "checkpoint", "spent.json"
)

// spent is what a proof had taken by the time of its checkpoint.
type spent struct {
	FormatVersion int `json:"format_version"`
	usage
	Attempts int `json:"attempts"`
}

func (s spent) plus(more usage) spent {
	return spent{1, usage{s.Seconds + more.Seconds, max(s.PeakMegabytes, more.PeakMegabytes)}, s.Attempts + 1}
}

// attempt is one process's try at a task, under the task's lock.
type attempt struct {
	*Task
	folder *Folder
	lock   *os.File
	before spent
}

func (a *attempt) path(file string) string { return filepath.Join(a.folder.workPath(a.ID), file) }

// perform makes a run, unless it is done. It reports whether another process has the run, which
// it does only if it is not to wait.
func (f *Folder) perform(ctx context.Context, task *Task, wait bool) (busy bool, err error) {
	held, err := lock(ctx, f.workPath(task.ID), wait)
	if held == nil {
		return true, err
	}
	defer held.Close()
	if done, err := f.isDone(task); done || err != nil {
		return false, err
	}
	a := &attempt{Task: task, folder: f, lock: held}
	record, err := a.run(ctx)
	if record == nil {
		f.Log(fmt.Sprintf("%s: stopped before its end", task))
		return false, err
	}
	record.Ended = time.Now().UTC().Format(time.RFC3339Nano)
	if err := writeJSON(f.recordPath(task.ID), record); err != nil {
		return false, err
	}
	f.Log(fmt.Sprintf("%s: %s, %.1f s", task, record.Describe(), record.Seconds))
	return false, a.remove(spentFile, checkpointFile)
}

// run returns no record if the run was interrupted.
func (a *attempt) run(ctx context.Context) (*Record, error) {
	if err := cmp.Or(a.checkUnchanged(), a.resume()); err != nil {
		return nil, err
	}
	limit := a.timeLeft()
	record := &Record{FormatVersion: recordFormatVersion, Run: a.Run, Driver: Driver{fleetbound.Version, a.folder.Build}, Machine: thisMachine()}
	end, err := a.execute(ctx, a.arguments(limit), "", limit, a.checkpointWatcher())
	if unfit, ok := errors.AsType[*fs.PathError](err); ok && unfit.Path == a.Program {
		record.Outcome, record.Message = Error, fmt.Sprintf("cannot start %s: %v", a.Program, unfit.Err)
		return record, nil
	} else if err != nil {
		return nil, err
	}
	if a.Program != "" {
		pause(ctx, signalDelay)
	}
	if end.interrupted(ctx) {
		return nil, a.noteSpent(end.usage)
	}
	total := a.before.plus(end.usage)
	record.Seconds, record.PeakMegabytes, record.Resumptions = total.Seconds, total.PeakMegabytes, a.before.Attempts
	switch {
	case end.capped != "":
		record.Outcome = end.capped
	case a.Options.Exec == nil:
		a.readResult(record, end)
	default:
		return a.checkPlan(ctx, record, end)
	}
	return record, nil
}

func (e *exitState) interrupted(ctx context.Context) bool {
	return ctx.Err() != nil || e.status.ExitStatus() == ExitInterrupted || e.status.Signal() == syscall.SIGTERM || e.status.Signal() == syscall.SIGINT
}

// resume starts a proof afresh if it had run for less than one interval: little is lost, and the
// run gives the very record that it would have given undisturbed.
func (a *attempt) resume() error {
	_, missing := os.Stat(a.path(checkpointFile))
	if missing == nil && readJSON(a.path(spentFile), &a.before) == nil && a.before.Seconds >= a.Options.CheckpointInterval {
		a.folder.Log(fmt.Sprintf("%s: resuming after %.1f s", a.Task, a.before.Seconds))
		return nil
	}
	a.before = spent{}
	return a.remove(spentFile, checkpointFile, planFile, stderrFile)
}

func (a *attempt) timeLeft() float64 {
	return max(a.Options.TimeLimit-a.before.Seconds, min(a.Options.TimeLimit, minResumedSeconds))
}

// checkpointWatcher charges a proof for the time that its checkpoint holds, in case it is killed.
func (a *attempt) checkpointWatcher() func(usage) {
	var noted time.Time
	return func(used usage) {
		// A failure to write is tried again at the next look.
		if info, err := os.Stat(a.path(checkpointFile)); err == nil && !info.ModTime().Equal(noted) && a.noteSpent(used) == nil {
			noted = info.ModTime()
		}
	}
}

func (a *attempt) noteSpent(used usage) error {
	if a.Options.CheckpointInterval == 0 {
		return nil
	}
	return writeJSON(a.path(spentFile), a.before.plus(used))
}

func (a *attempt) remove(files ...string) error {
	for _, file := range files {
		if err := os.RemoveAll(a.path(file)); err != nil {
			return err
		}
	}
	return nil
}

func (a *attempt) arguments(limit float64) []string {
	o := &a.Options
	seed, threads := strconv.FormatUint(o.Seed, 10), strconv.Itoa(cmp.Or(o.Threads, runtime.NumCPU()))
	filler := strings.NewReplacer("{instance}", a.Inputs[0], "{seed}", seed, "{time_limit}", decimal(limit),
		"{threads}", threads, "{plan}", a.path(planFile), "{work}", a.path(""))
	fill := func(templates []string) (filled []string) {
		for _, template := range templates {
			filled = append(filled, placeholderSyntax.ReplaceAllStringFunc(template, func(found string) string {
				if found[0] == '$' {
					return found
				}
				return filler.Replace(found)
			}))
		}
		return filled
	}
	if o.Exec != nil {
		return append([]string{a.Program}, fill(o.Exec[1:])...)
	}
	arguments := []string{cmp.Or(a.Program, a.folder.program()), o.Command, a.Inputs[0], "--json", "--time-limit", decimal(limit), "--seed", seed, "--method", o.Method}
	if o.Threads > 0 {
		arguments = append(arguments, "--threads", threads)
	}
	if o.CheckpointInterval > 0 {
		arguments = append(arguments, "--checkpoint", a.path(checkpointFile), "--checkpoint-interval", decimal(o.CheckpointInterval))
	}
	return slices.Concat(arguments, fill(o.Flags), o.InstanceFlags)
}

func decimal(number float64) string { return strconv.FormatFloat(number, 'f', -1, 64) }

func duration(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }

// execute sends a command's output to files whose names start with the prefix.
func (a *attempt) execute(ctx context.Context, arguments []string, prefix string, limit float64, watch func(usage)) (exitState, error) {
	stdout, err := os.Create(a.path(prefix + stdoutFile))
	if err != nil {
		return exitState{}, err
	}
	defer stdout.Close()
	stderr, err := os.OpenFile(a.path(prefix+stderrFile), os.O_CREATE|os.O_WRONLY|os.O_APPEND, fileMode)
	if err != nil {
		return exitState{}, err
	}
	defer stderr.Close()
	cmd := exec.Command(arguments[0], arguments[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = a.Base, stdout, stderr
	if a.Options.Exec == nil || prefix == checkPrefix { // an outside command may stop a fleetbound of its own
		cmd.Env = append(cmd.Environ(), RunVariable+"="+a.ID)
	}
	return runCapped(ctx, cmd, caps{duration(limit + a.Options.Grace), a.Options.MemoryCap, duration(a.Options.Grace)}, a.lock, watch)
}

// RunHere performs tasks on this machine, so many at a time. It first passes over those that
// another driver has, and then waits for them: that driver may die.
func (f *Folder) RunHere(ctx context.Context, tasks []Task, jobs int) error {
	left := slices.Repeat([]bool{true}, len(tasks))
	for _, wait := range []bool{false, true} {
		workers, working := errgroup.WithContext(ctx)
		workers.SetLimit(jobs)
		for at := range tasks {
			workers.Go(func() (err error) {
				if left[at] && working.Err() == nil {
					left[at], err = f.perform(working, &tasks[at], wait)
				}
				return err
			})
		}
		if err := workers.Wait(); err != nil {
			return err
		}
	}
	return nil
}
