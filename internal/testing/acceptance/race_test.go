//go:build race

package acceptance

import (
	"io"
	"math/rand/v2"
	"path/filepath"
	"testing"
	"time"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

// The race detector slows a run many times over, so this test asks for no proof within a time.
func TestSeveralThreads(t *testing.T) {
	solve := func(name string, in *vrp.Instance, options fleetbound.Options) {
		t.Run(name, func(t *testing.T) {
			calls := 0 // unguarded, since the callbacks come one at a time
			options.Threads, options.Progress, options.Log = 3, func(fleetbound.Progress) { calls++ }, func(string) { calls++ }
			result, err := fleetbound.Solve(t.Context(), in, options)
			if err != nil || result.Fault != "" {
				t.Fatalf("got %+v, %v", result, err)
			}
			if checked := in.Check(result.Plan); result.Cost != nil && (!checked.Feasible() || calls == 0) {
				t.Errorf("the plan has the violations %v, after %d callbacks", checked.Violations, calls)
			}
		})
	}
	for _, m := range fleetbound.Methods() {
		if m.Command == "solve" {
			solve(m.Name, instances.Town(1, 12), fleetbound.Options{Method: m.Name, TimeLimit: time.Second})
		}
	}
	const limit = 6 * time.Second
	solve("cuts and a certificate", instances.Town(5, 30), fleetbound.Options{TimeLimit: limit, Iterations: 1, Certificate: io.Discard})
	solve("a deep tree and checkpoints", instances.Town(3, 22), fleetbound.Options{
		TimeLimit: limit, Iterations: 1, Without: []string{"rank-1-cuts", "enumeration"},
		Checkpoint: filepath.Join(t.TempDir(), "proof"), CheckpointInterval: 20 * time.Millisecond,
	})
	solve("a Lagrangian bound", instances.Town(1, 120), fleetbound.Options{TimeLimit: limit, Iterations: 100})
	solve("a large search", instances.Town(1, 1500), fleetbound.Options{Method: "heuristic", TimeLimit: limit})
	for seed := range uint64(10) {
		solve("several trips", instances.RandomMultiTrip(rand.New(rand.NewPCG(seed, 1)), 9), fleetbound.Options{TimeLimit: time.Second})
	}
}
