package methods

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"sync/atomic"
	"time"

	"github.com/fleetbound/fleetbound/internal/exact/bcp"
	"github.com/fleetbound/fleetbound/internal/exact/branchcut"
	"github.com/fleetbound/fleetbound/internal/exact/checkpoint"
	"github.com/fleetbound/fleetbound/internal/exact/prooflog"
	"github.com/fleetbound/fleetbound/internal/methods/auto"
	"github.com/fleetbound/fleetbound/internal/parallel"
)

const defaultCheckpointInterval = 10 * time.Second

// keeper keeps a run's checkpoint up to date.
type keeper struct {
	*run
	// Contents is what was last read or saved.
	checkpoint.Contents
	// The proofs are nil unless they are running.
	proof     atomic.Pointer[bcp.Proof]
	edgeProof atomic.Pointer[branchcut.Proof]
}

// openCheckpoint reads the run's checkpoint if there is one, and makes sure that it can be written.
func (r *run) openCheckpoint() (*keeper, error) {
	resumed, err := checkpoint.Load(r.Checkpoint, r.original, r.problem)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, &InputError{err}
	}
	if resumed.Plan != nil {
		r.best.Offer(resumed.Plan)
		if resumed.Tree == nil && resumed.Edges == nil {
			r.logf("the checkpoint has no proof that holds here; going on from its plan")
		}
	}
	k := &keeper{run: r, Contents: resumed}
	if err = r.resumeLog(resumed); err == nil {
		err = k.save()
	}
	if err != nil {
		return nil, &InputError{err}
	}
	return k, nil
}

// save takes each part after those that may rely on it.
func (k *keeper) save() (err error) {
	if t := k.proof.Load(); t != nil {
		k.Tree = t.State()
	}
	if t := k.edgeProof.Load(); t != nil {
		k.Edges = t.State()
	}
	if k.Log, err = k.proofLog.Record(); err != nil {
		return fmt.Errorf("checkpoint %s cannot be written: %w", k.Checkpoint, err)
	}
	if plan, found := k.best.Plan(); found {
		k.Plan = plan
	}
	return checkpoint.Save(k.Checkpoint, k.original, k.problem, k.Contents)
}

// prove resumes the proof, and saves it at intervals. yield is that of bcp.Config.
func (k *keeper) prove(ctx context.Context, yield func(open int) bool) (err error) {
	config := k.autoConfig()
	// Nodes within the gap are kept, since a later run may ask for a smaller one.
	config.Proof.Gap, config.Proof.Resume, config.Proof.Yield, config.Begun = 0, k.Tree, yield, k.proof.Store
	config.ResumeEdges, config.BegunEdges = k.Edges, k.edgeProof.Store
	defer func() { // also after a panic
		k.unsaved = k.save()
		k.proof.Store(nil)
		k.edgeProof.Store(nil)
	}()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	parallel.Together(ctx, 2, func(ctx context.Context, thread int) {
		if thread == 0 {
			err = auto.Prove(ctx, k.problem, config)
			stop()
			return
		}
		every(ctx, cmp.Or(k.CheckpointInterval, defaultCheckpointInterval), func() {
			if err := k.save(); err != nil {
				k.logf("%v", err)
			}
		})
	})
	return err
}

// edgesAreAhead reports whether branch-and-cut has the better bound while both proofs run.
func (k *keeper) edgesAreAhead() bool {
	edges := k.edgeProof.Load()
	return edges != nil && edges.Bound() >= k.proof.Load().Reported()
}

// hasNodesToShare is false too where branch-and-cut has finished the proof.
func (k *keeper) hasNodesToShare() bool {
	return k.Tree != nil && (len(k.Tree.Nodes) > 1 || len(k.Tree.Nodes) == 1 && k.Tree.Nodes[0].Task != "") && (k.Edges == nil || len(k.Edges.Nodes) > 0)
}

// resumeLog has the proof's steps kept beside the checkpoint, if this run is to be certified or an earlier one was.
func (r *run) resumeLog(resumed checkpoint.Contents) error {
	begun, steps := resumed.Tree != nil || resumed.Edges != nil, r.Checkpoint+checkpoint.StepsEnding
	switch {
	case r.Certificate == nil && resumed.Log == nil:
		return nil
	case resumed.Log == nil && begun:
		return fmt.Errorf("checkpoint %s was made without a certificate, so it lacks the closed part of the proof; "+
			"go on without one, or certify the proof with a new checkpoint", r.Checkpoint)
	}
	r.proofLog = prooflog.New(r.problem, r.shrunk)
	err := r.proofLog.Keep(steps, resumed.Log)
	if errors.Is(err, prooflog.ErrOtherSteps) && r.Certificate == nil {
		r.logf("%v; going on with no record for a certificate", err)
		r.proofLog.Close()
		r.proofLog, err = nil, nil
	}
	return err
}

// every calls work at intervals until ctx ends. Where work is slow, it waits longer.
func every(ctx context.Context, interval time.Duration, work func()) {
	const mostShare = 10
	for wait := interval; parallel.Pause(ctx, wait); {
		started := time.Now()
		work()
		wait = max(interval, mostShare*time.Since(started))
	}
}
