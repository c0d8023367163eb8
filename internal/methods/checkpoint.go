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

// StepsEnding follows a checkpoint's name in that of the file with the certificate's steps.
const StepsEnding = ".steps"

// proveWithCheckpoints resumes from the run's checkpoint, if there is one, and keeps it up to date.
func proveWithCheckpoints(ctx context.Context, r *run) error {
	resumed, err := checkpoint.Load(r.Checkpoint, r.original, r.problem)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return &InputError{err}
	}
	if resumed.Plan != nil {
		r.best.Offer(resumed.Plan)
		if resumed.Tree == nil && resumed.Edges == nil {
			r.logf("the checkpoint has no proof that holds here; going on from its plan")
		}
	}
	if err := r.resumeLog(resumed); err != nil {
		return &InputError{err}
	}
	var proof atomic.Pointer[bcp.Proof]
	var edgeProof atomic.Pointer[branchcut.Proof]
	save := func() error {
		// Each part may rely on the next, which is therefore taken later.
		contents := resumed
		if t := proof.Load(); t != nil {
			contents.Tree = t.State()
		}
		if t := edgeProof.Load(); t != nil {
			contents.Edges = t.State()
		}
		var err error
		if contents.Log, err = r.proofLog.Record(); err != nil {
			return fmt.Errorf("checkpoint %s cannot be written: %w", r.Checkpoint, err)
		}
		if plan, found := r.best.Plan(); found { // after the state, so that its cutoff is none below the plan's
			contents.Plan = plan
		}
		return checkpoint.Save(r.Checkpoint, r.original, r.problem, contents)
	}
	if err := save(); err != nil {
		return &InputError{err}
	}

	config := r.autoConfig()
	// Nodes within the gap are kept, since a later run may ask for a smaller one.
	config.Proof.Gap, config.Proof.Resume, config.Begun = 0, resumed.Tree, proof.Store
	config.ResumeEdges, config.BegunEdges = resumed.Edges, edgeProof.Store
	defer func() { r.unsaved = save() }() // also after a panic
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	parallel.Together(ctx, 2, func(ctx context.Context, thread int) {
		if thread == 0 {
			err = auto.Prove(ctx, r.problem, config)
			stop()
			return
		}
		every(ctx, cmp.Or(r.CheckpointInterval, defaultCheckpointInterval), func() {
			if err := save(); err != nil {
				r.logf("%v", err)
			}
		})
	})
	return err
}

// resumeLog has the proof's steps kept beside the checkpoint, if this run is to be certified or an earlier one was.
func (r *run) resumeLog(resumed checkpoint.Contents) error {
	begun, steps := resumed.Tree != nil || resumed.Edges != nil, r.Checkpoint+StepsEnding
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
	for wait := interval; ; {
		select {
		case <-time.After(wait):
			started := time.Now()
			work()
			wait = max(interval, mostShare*time.Since(started))
		case <-ctx.Done():
			return
		}
	}
}
