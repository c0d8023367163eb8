package spread

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"syscall"
	"time"

	"github.com/google/renameio/v2"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/bounds"
	"github.com/fleetbound/fleetbound/internal/exact/bcp"
	"github.com/fleetbound/fleetbound/internal/exact/prooflog"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/problem"
)

// Coordinator lends a proof's open nodes to workers, and takes back what they make of them.
type Coordinator struct {
	Job
	Problem *problem.Problem
	Best    *problem.Incumbent
	// Tree has all open nodes, also those that are lent. Log is nil unless the proof is to be certified.
	Tree *bcp.State
	Log  *prooflog.Log
	// Save stores those three, whole or not at all. Improved is called with a bound on all plans.
	Save     func() error
	Improved func(bound float64)
	Logf     func(format string, args ...any)

	folder Folder
	held   *os.File
	// progress has what is known of each task that is out.
	progress map[string]*progress
}

// grace is how long the coordinator waits for another process to save its work and let go.
const grace = 2 * time.Second

// Open makes the folder if need be, and keeps other coordinators out of it.
func Open(ctx context.Context, folder Folder) (*Coordinator, error) {
	if entries, _ := os.ReadDir(string(folder)); len(entries) > 0 && !folder.has(coordinatorFile) {
		return nil, fmt.Errorf("the folder %s is needed for the workers, but holds something else", folder)
	}
	if err := cmp.Or(os.MkdirAll(string(folder), folderMode), folder.touch(coordinatorFile)); err != nil {
		return nil, err
	}
	// A worker takes the lock for a moment, to see whether it is held.
	const retry = 10 * time.Millisecond
	for started := time.Now(); ; parallel.Pause(ctx, retry) {
		switch held, err := lock(folder.Path(coordinatorFile), syscall.LOCK_EX); {
		case err != nil:
			return nil, err
		case held != nil:
			_ = os.Remove(folder.Path(faultFile)) // an earlier run's
			return &Coordinator{folder: folder, held: held, progress: map[string]*progress{}}, nil
		case time.Since(started) > grace || ctx.Err() != nil:
			return nil, fmt.Errorf("the folder %s is in use by another run", folder)
		}
	}
}

// Close removes the folder, unless it has work that the checkpoint lacks.
func (c *Coordinator) Close() {
	if tasks := c.folder.tasks(); len(tasks) == 0 {
		_ = os.RemoveAll(string(c.folder))
	}
	_ = c.held.Close()
}

// Run goes on until no node is open or ctx ends. It then takes back all tasks.
func (c *Coordinator) Run(ctx context.Context) (err error) {
	plans := planSharer{path: c.folder.Path(planFile), problem: c.Problem, best: c.Best, shared: math.Inf(1)}
	for err = c.announce(); err == nil && len(c.Tree.Nodes) > 0 && ctx.Err() == nil; parallel.Pause(ctx, c.poll()) {
		plans.share()
		if err = c.exchange(false); err == nil && c.folder.has(faultFile) {
			cause, _ := os.ReadFile(c.folder.Path(faultFile))
			err = fmt.Errorf("a worker failed: %.500q", cause)
		}
	}
	_ = os.Remove(c.folder.Path(jobFile)) // which stops the workers
	for started := time.Now(); time.Since(started) < grace && c.isAnyTaskLocked(); {
		time.Sleep(c.poll())
	}
	plans.share()
	return errors.Join(err, c.exchange(true))
}

// announce leaves an earlier coordinator's job in place if it is the same, so that its workers stay.
func (c *Coordinator) announce() error {
	var instance bytes.Buffer
	if err := formats.WriteJSON(&instance, c.Problem.Instance); err != nil {
		return err
	}
	c.FormatVersion, c.Instance = jobVersion, instance.Bytes()
	text, err := json.Marshal(c.Job)
	if earlier, _ := os.ReadFile(c.folder.Path(jobFile)); err != nil || bytes.Equal(earlier, text) {
		return err
	}
	return renameio.WriteFile(c.folder.Path(jobFile), text, fileMode)
}

func (c *Coordinator) isAnyTaskLocked() bool {
	for _, task := range c.folder.tasks() {
		if c.folder.isLocked(task, lockFile) {
			return true
		}
	}
	return false
}

// exchange takes back the tasks that were returned, or at last all, and lends their nodes anew. The checkpoint is written
// before the folder changes. So after a crash, a task that it does not name is done with, and one that is missing is lent again.
func (c *Coordinator) exchange(last bool) error {
	changed := false
	for _, task := range c.lent() {
		if last || c.folder.has(task, returnedFile) || !c.folder.has(task, treeFile) {
			c.takeBack(task)
			changed = true
		}
	}
	var fresh []string
	if !last {
		fresh = c.deal()
	}
	if changed || fresh != nil {
		if err := c.Save(); err != nil {
			return err
		}
	}
	c.removeOtherTasks()
	for _, task := range fresh {
		if err := c.lend(task); err != nil {
			return err
		}
	}
	c.report()
	if last || len(c.lent()) >= c.Workers {
		_ = os.Remove(c.folder.Path(wantedFile))
		return nil
	}
	return c.folder.touch(wantedFile)
}

// report takes a lent node's bound from its task's latest checkpoint.
func (c *Coordinator) report() {
	wholeCosts := bounds.HasWholeCosts(c.Problem)
	bound := min(c.Tree.Cutoff, bounds.Cutoff(c.Best.Cost(), 0, wholeCosts))
	byTask := map[string]float64{"": math.Inf(-1)}
	for _, task := range c.lent() {
		byTask[task] = c.boundOf(task)
	}
	for _, n := range c.Tree.Nodes {
		bound = min(bound, max(n.Bound, byTask[n.Task]))
	}
	if wholeCosts {
		bound = math.Ceil(bound)
	}
	c.Improved(bound)
}
