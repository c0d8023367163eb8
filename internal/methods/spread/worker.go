package spread

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"sync"
	"syscall"
	"time"

	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/problem"
)

// Worker is a process that solves tasks.
type Worker struct {
	Job
	folder Folder
	job    watched
	// attended is when the coordinator was last seen.
	attended time.Time
}

// Join reads a folder's job. It returns nil and no error if there is none any more.
func Join(folder Folder) (*Worker, error) {
	w := &Worker{folder: folder, attended: time.Now()}
	w.job.changed(folder.Path(jobFile))
	text, err := os.ReadFile(folder.Path(jobFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	if json.Unmarshal(text, &w.Job) != nil || w.FormatVersion != jobVersion || w.Threads < 1 || w.Interval <= 0 {
		return nil, fmt.Errorf("%s is damaged, or is from another release", folder.Path(jobFile))
	}
	return w, folder.touch(startedFile)
}

func (w *Worker) isNeeded() bool {
	if w.folder.isLocked(coordinatorFile) {
		w.attended = time.Now()
	}
	return w.folder.has(jobFile) && !w.job.changed(w.folder.Path(jobFile)) && time.Since(w.attended) < w.Patience
}

// Turn is a worker's time with one task.
type Turn struct {
	// Checkpoint is the task's file.
	Checkpoint string
	// Yield is bcp.Config.Yield.
	Yield func(open int) bool
	// SharePlans must be called first, with the run's incumbent.
	SharePlans func(*problem.Problem, *problem.Incumbent)
}

// Work solves tasks until no worker is needed or ctx ends. The coordinator is told of an error too.
func (w *Worker) Work(ctx context.Context, solve func(context.Context, Turn) error) error {
	ctx, leave := context.WithCancel(ctx)
	defer leave()
	for ctx.Err() == nil && w.isNeeded() {
		task, held := w.claim()
		if held == nil {
			parallel.Pause(ctx, w.poll())
			continue
		}
		err := w.takeTurn(ctx, task, solve, leave)
		if err == nil && ctx.Err() == nil {
			err = w.folder.touch(task, returnedFile)
		}
		if _ = held.Close(); err != nil && w.folder.has(task, treeFile) { // or else it was taken away
			return errors.Join(err, os.WriteFile(w.folder.Path(faultFile), []byte(err.Error()), fileMode))
		}
	}
	return nil
}

// claim locks a task, if one is free.
func (w *Worker) claim() (task string, held *os.File) {
	for _, task = range w.folder.tasks() {
		if held, _ = lock(w.folder.Path(task, lockFile), syscall.LOCK_EX); held != nil && !w.folder.has(task, returnedFile) {
			return task, held
		} else if held != nil {
			_ = held.Close()
		}
	}
	return "", nil
}

func (w *Worker) takeTurn(ctx context.Context, task string, solve func(context.Context, Turn) error, leave func()) error {
	var watching sync.WaitGroup
	defer watching.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	started := time.Now()
	return solve(ctx, Turn{
		Checkpoint: w.folder.Path(task, treeFile),
		Yield: func(open int) bool {
			return open > 1 && time.Since(started) > w.LeastTurn() && os.Remove(w.folder.Path(wantedFile)) == nil
		},
		SharePlans: func(p *problem.Problem, best *problem.Incumbent) {
			plans := planSharer{path: w.folder.Path(planFile), problem: p, best: best, shared: math.Inf(1)}
			plans.share()
			watching.Go(func() {
				for parallel.Pause(ctx, w.poll()) {
					if plans.share(); !w.isNeeded() {
						leave()
					} else if !w.folder.has(task, lockFile) {
						stop()
					}
				}
			})
		},
	})
}
