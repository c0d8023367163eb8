package acceptance

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/certify"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

// certifiedUntil solves until the log has had so many lines, and wants the result's bound verified. With crash, the
// checkpoint is then put back to one that was written while the run went on.
func certifiedUntil(t *testing.T, in *vrp.Instance, options fleetbound.Options, lines int, crash bool) *fleetbound.Result {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var file bytes.Buffer
	var earlier []byte
	options.Certificate, options.CheckpointInterval, options.Log = &file, time.Millisecond, func(string) {
		if lines--; lines == 0 {
			earlier, _ = os.ReadFile(options.Checkpoint)
			cancel()
		}
	}
	result, err := fleetbound.Solve(ctx, in, options)
	if err != nil || result.Fault != "" {
		t.Fatal(err, result)
	}
	verdict, err := certify.Verify(t.Context(), in, &file, certify.Options{})
	if err != nil || !verdict.Verified || verdict.Infeasible != (result.Status == fleetbound.Infeasible) ||
		result.LowerBound != nil && *verdict.LowerBound < *result.LowerBound*(1-2e-7) {
		t.Fatalf("%s at %v: got %+v at %v, and %v", result.Status, valueOf(result.LowerBound), verdict, valueOf(verdict.LowerBound), err)
	}
	if crash && earlier != nil {
		if err := os.WriteFile(options.Checkpoint, earlier, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return result
}

func valueOf(number *float64) any {
	if number == nil {
		return nil
	}
	return *number
}

func TestResumedProofsAreCertified(t *testing.T) {
	stopped := 0
	for seed := range instances.Seeds(12) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 18))
			in := []func(*rand.Rand, int) *vrp.Instance{instances.Random, instances.RandomMultiTrip, instances.RandomTimed}[seed/2%3](rng, 8+rng.IntN(6))
			if seed%2 == 0 {
				in = instances.Town(seed, 18+rng.IntN(8))
			} else if seed%5 == 0 {
				instances.AddLoads(rng, in)
			}
			options := fleetbound.Options{
				Threads: 1 + rng.IntN(2), Iterations: 1, Checkpoint: filepath.Join(t.TempDir(), "proof"),
				Without: []string{"rank-1-cuts", "diving", "enumeration"}[:rng.IntN(4)],
			}
			if seed%8 == 2 {
				in, options.Method, options.Without = instances.Town(seed, 12), "branch-cut", nil
			}
			for range 4 {
				if certifiedUntil(t, in, options, 3+rng.IntN(15), rng.IntN(2) == 0).Status == fleetbound.Feasible {
					stopped++
				}
			}
			if last := certifiedUntil(t, in, options, math.MaxInt, false); last.Status != fleetbound.Optimal && last.Status != fleetbound.Infeasible {
				t.Errorf("got %s", last.Status)
			}
		})
	}
	if stopped < 4 {
		t.Errorf("only %d runs were stopped short", stopped)
	}
}

const certifiedSample = "../../../testdata/town-certified-v3.checkpoint"

func copyOfCertified(t *testing.T, changes ...func([]byte) []byte) string {
	t.Helper()
	path := copyOf(t, certifiedSample)
	if err := os.Rename(copyOf(t, certifiedSample+".steps", changes...), path+".steps"); err != nil {
		t.Fatal(err)
	}
	return path
}

// The sample was stopped below an enumeration. A run without a certificate must not spoil the record for a later one.
func TestVersion3CheckpointResumes(t *testing.T) {
	c := instances.Case{Instance: instances.Town(1, 22), Optimum: math.Inf(1)}
	options := fleetbound.Options{Threads: 1, Checkpoint: copyOfCertified(t)}
	interrupted(t, c, options, "resuming", 1)
	if result := certifiedUntil(t, c.Instance, options, math.MaxInt, false); result.Status != fleetbound.Optimal {
		t.Errorf("got %s", result.Status)
	}
}

func TestDamagedStepsGiveNoCertificateButSpoilNoProof(t *testing.T) {
	c := instances.Case{Instance: instances.Town(1, 22)}
	c.Optimum = optimum(t, c.Instance) * (1 + 1e-10)
	for _, damage := range []func([]byte) []byte{func(b []byte) []byte { return b[:len(b)/2] }, func(b []byte) []byte { b[len(b)/2] ^= 4; return b }} {
		options := fleetbound.Options{Checkpoint: copyOfCertified(t, damage), Certificate: &bytes.Buffer{}}
		_, err := fleetbound.Solve(t.Context(), c.Instance, options)
		if _, ok := errors.AsType[*fleetbound.InputError](err); !ok || !strings.Contains(err.Error(), "proof.steps is missing or damaged") {
			t.Errorf("got %v", err)
		}
		options.Certificate = nil
		mustProve(t, "without steps", c, options)
	}
}

func TestAUsersFileIsNotTakenForTheSteps(t *testing.T) {
	notes := copyOf(t, certifiedSample, func([]byte) []byte { return []byte("my notes") })
	if err := os.Rename(notes, notes+".steps"); err != nil {
		t.Fatal(err)
	}
	_, err := fleetbound.Solve(t.Context(), instances.Town(1, 5), fleetbound.Options{Checkpoint: notes, Certificate: &bytes.Buffer{}})
	if kept, _ := os.ReadFile(notes + ".steps"); err == nil || string(kept) != "my notes" {
		t.Errorf("got %v, and the file has %q", err, kept)
	}
}
