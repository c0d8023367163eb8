package methods

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"sync/atomic"
	"time"

	"github.com/fleetbound/fleetbound/internal/exact/bcp"
	"github.com/fleetbound/fleetbound/internal/exact/branchcut"
	"github.com/fleetbound/fleetbound/internal/exact/checkpoint"
	"github.com/fleetbound/fleetbound/internal/methods/auto"
	"github.com/fleetbound/fleetbound/internal/parallel"
)

const defaultCheckpointInterval = 10 * time.Second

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
	var proof atomic.Pointer[bcp.Proof]
	var edgeProof atomic.Pointer[branchcut.Proof]
	save := func() error {
		contents := resumed
		if t := edgeProof.Load(); t != nil {
			contents.Edges = t.State()
		}
		if t := proof.Load(); t != nil {
			contents.Tree = t.State()
		}
		contents.Plan, _ = r.best.Plan() // after the state, so that its cutoff is none below the plan's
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

// every calls work at intervals until ctx ends.
func every(ctx context.Context, interval time.Duration, work func()) {
	for {
		select {
		case <-time.After(interval):
			work()
		case <-ctx.Done():
			return
		}
	}
}
