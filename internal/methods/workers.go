package methods

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/methods/spread"
)

// coordinate begins a proof here, and spreads it over workers once its tree has nodes to share.
func coordinate(ctx context.Context, r *run, request *spread.Request) error {
	c, err := spread.Open(ctx, spread.FolderOf(r.Checkpoint))
	if err != nil {
		return &InputError{err}
	}
	defer c.Close()
	c.Job = spread.Job{Request: *request, Without: r.Without, Backend: r.Backend, Interval: cmp.Or(r.CheckpointInterval, defaultCheckpointInterval)}
	k, err := r.openCheckpoint()
	if err != nil {
		return err
	}
	if !k.hasNodesToShare() {
		started, yielded := time.Now(), false
		err := k.prove(ctx, func(open int) bool {
			yielded = open > 1 && time.Since(started) > c.LeastTurn() && !k.edgesAreAhead()
			return yielded
		})
		if err != nil || !yielded || !k.hasNodesToShare() || r.unsaved != nil {
			return err
		}
	}
	if k.Edges != nil {
		r.raise(min(k.Edges.Bound(), r.best.Cost()))
	}
	c.Problem, c.Best, c.Tree, c.Log, c.Save, c.Improved, c.Logf = r.problem, r.best, k.Tree, r.proofLog, k.save, r.raise, r.logf
	err = c.Run(ctx)
	r.unsaved = k.save()
	return err
}

// Work solves the tasks of the proof that a coordinator spreads through a folder. It calls joined with its limit on memory.
func Work(ctx context.Context, folder spread.Folder, joined func(memoryLimit int64)) error {
	w, err := spread.Join(folder)
	if w == nil || err != nil {
		return err
	}
	joined(w.MemoryLimit)
	instance, _, unread := formats.Read(bytes.NewReader(w.Instance), "the workers' instance")
	return w.Work(ctx, func(ctx context.Context, turn spread.Turn) error {
		if unread != nil {
			return unread
		}
		// Branch-and-cut would work on the whole problem, and each search gets a seed of its own.
		r, err := newRun(ctx, SolveCommand, instance, Options{
			Backend: w.Backend, Checkpoint: turn.Checkpoint, CheckpointInterval: w.Interval, Threads: w.Threads, MemoryLimit: w.MemoryLimit,
			Without: append(slices.Clip(w.Without), branchCut), Seed: rand.Uint64(),
		}, func() {})
		if err != nil {
			return err
		}
		defer func() { r.proofLog.Close() }()
		turn.SharePlans(r.problem, r.best)
		k, err := r.openCheckpoint()
		if err != nil {
			return err
		} else if k.Tree == nil {
			return errors.New("a task has no nodes")
		}
		if err = k.prove(ctx, turn.Yield); errors.Is(err, ctx.Err()) {
			err = nil
		}
		return cmp.Or(err, r.unsaved)
	})
}
