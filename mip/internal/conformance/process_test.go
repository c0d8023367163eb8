package conformance

import (
	"context"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/backend"
	"github.com/fleetbound/fleetbound/mip/clp"
	"github.com/fleetbound/fleetbound/mip/internal/probe"
	"github.com/fleetbound/fleetbound/mip/internal/sample"
)

// patience only tells a stop from a solve that runs on; it allows for a busy machine.
const patience = 3 * time.Second

// exercise takes every solver to an optimum, a cutoff, a limit and a deadline.
func exercise(t *testing.T, seed uint64) {
	model := sample.Partitioning(seed, 14, 90)
	cutoff := relaxation(t, model) + 0.1
	relaxation(t, sample.Small(seed))
	for _, name := range []string{"cbc", "lpsolve"} {
		solver, _ := backend.New(name)
		solve(t, solver, sample.Small(seed), mip.Options{})
		solve(t, solver, model, mip.Options{Cutoff: &cutoff})
		solve(t, solver, model, mip.Options{MaxNodes: 2})
		ctx, cancel := context.WithTimeout(t.Context(), time.Duration(seed%20)*200*time.Microsecond)
		if _, err := solver.Solve(ctx, model, mip.Options{}); err != nil {
			t.Error(err)
		}
		cancel()
	}
}

func TestDeadlineStopsAHardSolve(t *testing.T) {
	models := []*mip.Model{sample.Partitioning(1, 150, 5000), sample.Partitioning(1, 500, 20000)}
	eachSolver(t, func(t *testing.T, solver mip.Solver) {
		for _, model := range models {
			for _, limit := range []time.Duration{0, 30 * time.Millisecond, 200 * time.Millisecond} {
				ctx, cancel := context.WithTimeout(t.Context(), limit)
				start := time.Now()
				got, err := solver.Solve(ctx, model, mip.Options{})
				cancel()
				late := time.Since(start) - limit
				t.Logf("%d columns, %v: %v late", len(model.Columns), limit, late)
				if err != nil || got.Status != mip.Stopped || late > patience {
					t.Errorf("status %v, error %v", got.Status, err)
				}
			}
		}
	})
}

func TestStopAtAnyMomentNeverFakesAProof(t *testing.T) {
	eachSolver(t, func(t *testing.T, solver mip.Solver) {
		for seed := range uint64(seeds / 15) {
			model := knapsacks(seed)
			if seed%4 == 0 {
				model = sample.Partitioning(seed, 14, 90)
			}
			start := time.Now()
			want := proven(solve(t, solver, model, mip.Options{}))
			limit := rand.New(rand.NewPCG(seed, 3)).Float64() * float64(time.Since(start))
			ctx, cancel := context.WithTimeout(t.Context(), time.Duration(limit))
			got, err := solver.Solve(ctx, model, mip.Options{})
			cancel()
			if err != nil || got.Status != mip.Stopped && !near(proven(got), want) {
				t.Fatalf("seed %d: got %+v, %v, want %g", seed, got, err, want)
			}
		}
	})
}

func TestStoppedLinearProgramResumes(t *testing.T) {
	model := sample.Partitioning(1, 200, 6000)
	want := relaxation(t, model)
	for _, dual := range []bool{false, true} {
		lp := clp.New(model)
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Millisecond)
		status, err := lp.Solve(ctx, mip.LPOptions{Dual: dual})
		cancel()
		if status != mip.Stopped || err != nil {
			t.Errorf("status %v, error %v", status, err)
		}
		if solveLP(t, lp, mip.LPOptions{Dual: dual}) != mip.Optimal || !near(lp.Objective(), want) {
			t.Errorf("resumed to %g, want %g", lp.Objective(), want)
		}
		lp.Close()
	}
}

func TestSolvesRepeatExactlySideBySide(t *testing.T) {
	model := sample.Partitioning(3, 40, 400)
	master := clp.New(model)
	defer master.Close()
	run := func(lp mip.LP) (solutions []mip.Solution) {
		defer lp.Close()
		for j, name := range backend.Names() {
			lp.SetColumnBounds(j, 1, 1)
			status := solveLP(t, lp, mip.LPOptions{Dual: j > 0})
			solver, _ := backend.New(name)
			solution, err := solver.Solve(t.Context(), model, mip.Options{MaxNodes: 30})
			if err != nil {
				t.Error(err)
			}
			solutions = append(solutions, solution, mip.Solution{Status: status, Values: lp.Values(), Nodes: lp.Iterations()})
		}
		return solutions
	}
	want := run(master.Clone())
	var group sync.WaitGroup
	for range 4 {
		lp := master.Clone()
		group.Go(func() {
			if diff := cmp.Diff(want, run(lp)); diff != "" {
				t.Error(diff)
			}
		})
	}
	group.Wait()
}

// The solvers run in a process of their own, to catch all that C writes to either stream.
func TestNothingIsPrinted(t *testing.T) {
	const child = "FLEETBOUND_TEST_CHILD"
	if os.Getenv(child) != "" {
		for seed := range uint64(20) {
			exercise(t, seed)
		}
		probe.FlushC()
		return
	}
	command := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestNothingIsPrinted$")
	command.Env = append(os.Environ(), child+"=1")
	output, err := command.CombinedOutput()
	if before, _, _ := strings.Cut(string(output), "PASS\n"); err != nil || before != "" {
		t.Errorf("error %v, output:\n%s", err, output)
	}
}

func TestInterruptHandlerIsNeverReplaced(t *testing.T) {
	want := probe.InterruptHandler()
	var done, replaced atomic.Bool
	var group sync.WaitGroup
	group.Go(func() {
		for !done.Load() {
			replaced.CompareAndSwap(false, probe.InterruptHandler() != want)
		}
	})
	for seed := range uint64(10) {
		exercise(t, seed)
	}
	done.Store(true)
	group.Wait()
	if replaced.Load() {
		t.Error("a solver put in its own handler for SIGINT")
	}
}

func TestNoCMemoryLeaks(t *testing.T) {
	if probe.AllocatedC() == 0 {
		t.Skip("only glibc counts its allocations")
	}
	// Each thread has a cache of freed blocks, which count as allocated, unless the process
	// starts without them.
	const noCaches = "glibc.malloc.tcache_count=0"
	if os.Getenv("GLIBC_TUNABLES") != noCaches {
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestNoCMemoryLeaks$")
		child.Env = append(os.Environ(), "GLIBC_TUNABLES="+noCaches)
		if output, err := child.CombinedOutput(); err != nil {
			t.Errorf("%v: %s", err, output)
		}
		return
	}
	round := func() int {
		for seed := range uint64(20) {
			exercise(t, seed)
		}
		return probe.AllocatedC()
	}
	// New threads take memory in some rounds, but a leak shows in all.
	const noise = 1024
	last, growths := round(), []int{}
	for range 6 {
		now := round()
		if now-last < noise {
			return
		}
		last, growths = now, append(growths, now-last)
	}
	t.Errorf("C's heap grew by %v bytes", growths)
}

// CLP asserts that no cost reaches 10²⁵.
func TestAFailedAssertionIsAnError(t *testing.T) {
	lp := clp.New(&mip.Model{
		Rows:    []mip.Row{{Lower: 1, Upper: 1}},
		Columns: []mip.Column{{Cost: 1e26, Upper: 2, Entries: mip.Sparse{Index: []int32{0}, Value: []float64{1}}}},
	})
	defer lp.Close()
	for range 2 {
		if status, err := lp.Solve(t.Context(), mip.LPOptions{}); err == nil {
			t.Errorf("got status %v and no error", status)
		}
	}
	exercise(t, 1)
}

func TestAPanicInACallbackReachesTheCaller(t *testing.T) {
	model := &mip.Model{
		Rows:    []mip.Row{{Lower: 1.5, Upper: 9}},
		Columns: []mip.Column{{Cost: 1, Upper: 5, Integer: true, Entries: mip.Sparse{Index: []int32{0}, Value: []float64{1}}}},
	}
	eachSolver(t, func(t *testing.T, solver mip.Solver) {
		breakDown := func(options mip.Options) {
			defer func() {
				if got := recover(); got != "broken" {
					t.Errorf("the panic is %v", got)
				}
			}()
			solve(t, solver, model, options)
		}
		const rounds, noise = 50, 10_000 // a solver that is not let finish loses tens of kilobytes a round
		before := probe.AllocatedC()
		for range rounds {
			breakDown(mip.Options{Root: func(float64) bool { panic("broken") }})
			breakDown(mip.Options{Incumbent: func([]float64, float64) float64 { panic("broken") }})
		}
		if lost := (probe.AllocatedC() - before) / rounds; lost > noise {
			t.Errorf("each round lost %d bytes of C's heap", lost)
		}
	})
}
