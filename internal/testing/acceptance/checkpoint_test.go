package acceptance

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/exact/checkpoint"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
)

// interrupted solves until the log has had so many lines with a word.
func interrupted(t *testing.T, c instances.Case, options fleetbound.Options, word string, lines int) *fleetbound.Result {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options.Log = func(line string) {
		if strings.Contains(line, word) {
			if lines--; lines == 0 {
				cancel()
			}
		}
	}
	result, err := fleetbound.Solve(ctx, c.Instance, options)
	if err != nil {
		t.Fatal(err)
	}
	if result.LowerBound != nil && *result.LowerBound > c.Optimum*(1+1e-10) {
		t.Fatalf("the bound %v is above the optimum %v", *result.LowerBound, c.Optimum)
	}
	return result
}

// Cuts, dives and the search are off, so that the tree is deep and has to find the optimum.
func TestResumedProofsReachTheOptimum(t *testing.T) {
	resumed := 0
	for seed := range instances.Seeds(3) {
		c := instances.Case{Instance: instances.Town(seed, 22)}
		c.Optimum = optimum(t, c.Instance) * (1 + 1e-10)
		options := fleetbound.Options{
			Threads: 1 + int(seed%2), Iterations: 1, Checkpoint: filepath.Join(t.TempDir(), "proof"),
			Without: []string{"rank-1-cuts", "diving", "enumeration"}[:2+seed%3/2],
		}
		for stop, bound := 0, 0.0; stop < 3; stop++ {
			result := interrupted(t, c, options, "branch on", 2)
			// A finished proof reports its cutoff, which is a hair below a bound that met the optimum.
			if *result.LowerBound < bound*(1-1e-7) {
				t.Errorf("seed %d: the bound fell from %v to %v", seed, bound, *result.LowerBound)
			}
			if bound = *result.LowerBound; result.Status != fleetbound.Optimal {
				resumed++
			}
		}
		mustProve(t, fmt.Sprint("seed ", seed), c, options)
		if again := interrupted(t, c, options, "rounds", 1); again.Status != fleetbound.Optimal {
			t.Errorf("seed %d: a finished proof came back as %s", seed, again.Status)
		}
	}
	if resumed < 3 {
		t.Errorf("only %d runs were stopped short", resumed)
	}
}

func TestBranchAndCutResumes(t *testing.T) {
	resumed := 0
	for seed := range instances.Seeds(6) {
		c := instances.Case{Instance: instances.Town(seed, 13)}
		c.Optimum = optimum(t, c.Instance) * (1 + 1e-10)
		options := fleetbound.Options{Method: "branch-cut", Threads: 1 + int(seed%2), Iterations: 1, Checkpoint: filepath.Join(t.TempDir(), "proof")}
		stopped := interrupted(t, c, options, "branch on", 3)
		if again := interrupted(t, c, options, "branch on", 1); *again.LowerBound < *stopped.LowerBound*(1-1e-7) {
			t.Errorf("seed %d: the bound fell from %v to %v", seed, *stopped.LowerBound, *again.LowerBound)
		} else if again.Status != fleetbound.Optimal {
			resumed++
		}
		mustProve(t, fmt.Sprint("seed ", seed), c, options)
	}
	if resumed < 2 {
		t.Errorf("only %d runs were stopped short", resumed)
	}
}

func TestAStoredTreeOfBranchAndCutResumes(t *testing.T) {
	c, resumed := instances.Case{Instance: instances.Town(1, 13)}, false
	c.Optimum = optimum(t, c.Instance) * (1 + 1e-10)
	log := func(line string) { resumed = resumed || strings.Contains(line, "branch-and-cut: resuming") }
	if mustProve(t, "sample", c, fleetbound.Options{Method: "branch-cut", Checkpoint: copyOf(t, "../../../testdata/town-edges-v2.checkpoint"), Log: log}); !resumed {
		t.Error("the stored proof was not used")
	}
}

func TestAGapLeavesTheRestOfTheProofInTheCheckpoint(t *testing.T) {
	c := instances.Case{Instance: instances.Town(5, 30)}
	c.Optimum = optimum(t, c.Instance) * (1 + 1e-10)
	options := fleetbound.Options{Gap: 0.1, Iterations: 1, Checkpoint: filepath.Join(t.TempDir(), "proof")}
	if result := interrupted(t, c, options, "", math.MaxInt); result.Status != fleetbound.Feasible {
		t.Fatalf("got %s, want an early stop", result.Status)
	}
	options.Gap = 0
	mustProve(t, "resumed", c, options)
}

func TestAPlanThatServesNobodyIsKept(t *testing.T) {
	in, path := instances.Town(1, 3), filepath.Join(t.TempDir(), "proof")
	for i := range in.Customers {
		in.Customers[i].Penalty = new(0.5)
	}
	mustProve(t, "first", instances.Case{Instance: in, Optimum: 1.5}, fleetbound.Options{Checkpoint: path})
	p := instances.LayOut(t, in)
	if stored, err := checkpoint.Load(path, p, p); err != nil || stored.Plan == nil {
		t.Errorf("got %+v and %v", stored, err)
	}
}

const sampleCheckpoint = "../../../testdata/town-v1.checkpoint"

func sampleCase() instances.Case {
	return instances.Case{Instance: instances.Town(13, 45), Optimum: 1389.137254055699}
}

func copyOf(t *testing.T, sample string, changes ...func([]byte) []byte) string {
	t.Helper()
	contents, err := os.ReadFile(sample)
	if err != nil {
		t.Fatal(err)
	}
	for _, change := range changes {
		contents = change(contents)
	}
	path := filepath.Join(t.TempDir(), "proof")
	if err := os.WriteFile(path, contents, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestVersion1CheckpointResumes(t *testing.T) {
	resumed := false
	log := func(line string) { resumed = resumed || strings.HasPrefix(line, "resuming") }
	if mustProve(t, "sample", sampleCase(), fleetbound.Options{Checkpoint: copyOf(t, sampleCheckpoint), Log: log}); !resumed {
		t.Error("the stored proof was not used")
	}
}

func TestBadCheckpointsAreRefusedAndKept(t *testing.T) {
	for _, c := range []struct {
		want     string
		change   func([]byte) []byte
		capacity float64
	}{
		{"another instance", func(b []byte) []byte { return b }, 51},
		{"damaged", func(b []byte) []byte { return b[:len(b)-1] }, 50},
		{"damaged", func(b []byte) []byte { b[len(b)/2] ^= 4; return b }, 50},
		{"version 7", func(b []byte) []byte { return []byte(strings.Replace(string(b), " 1 ", " 7 ", 1)) }, 50},
		{"not a checkpoint", func([]byte) []byte { return []byte("my notes\n") }, 50},
		{"not a checkpoint", func([]byte) []byte { return nil }, 50},
	} {
		path, instance := copyOf(t, sampleCheckpoint, c.change), sampleCase().Instance
		instance.VehicleTypes[0].Capacity = c.capacity
		before, _ := os.ReadFile(path)
		_, err := fleetbound.Solve(t.Context(), instance, fleetbound.Options{Checkpoint: path})
		if _, ok := errors.AsType[*fleetbound.InputError](err); !ok || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), path) {
			t.Errorf("got %v, want an input error with the path and %q", err, c.want)
		}
		if after, _ := os.ReadFile(path); string(after) != string(before) {
			t.Errorf("%s: the file was changed", c.want)
		}
	}
}
