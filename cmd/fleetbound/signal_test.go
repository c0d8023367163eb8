package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/fleetbound/fleetbound"
)

// patience only keeps a run that ignores its signal from hanging the tests.
const patience = 30 * time.Second

// signalled starts an hour's solve of a named pipe, lets feed write to it, and sends a signal
// twice, as a wrapper would. Opening the pipe waits for the program, whose handlers are then set.
func signalled(t *testing.T, signal os.Signal, feed func(pipe *os.File)) (result fleetbound.Result, exitCode int) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "instance")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	cmd := exec.CommandContext(ctx, "fleetbound", "solve", path, "--json", "--threads=1", "--time-limit=1h")
	var stdout bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, t.Output()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	pipe, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer pipe.Close()
	feed(pipe)
	if err := cmd.Process.Signal(signal); err != nil {
		t.Fatal(err)
	}
	_ = cmd.Process.Signal(signal) // the program may have ended already
	waited := cmd.Wait()
	if err := json.Unmarshal(stdout.Bytes(), &result); err != nil {
		t.Fatalf("no result (%v): %v", waited, err)
	}
	return result, cmd.ProcessState.ExitCode()
}

func classicTown(customers int) string {
	random := rand.New(rand.NewPCG(1, 2))
	var classic strings.Builder
	fmt.Fprintf(&classic, "%d\n0 500 500 0\n", customers)
	for i := range customers {
		fmt.Fprintln(&classic, i+1, random.IntN(1000), random.IntN(1000), 1+random.IntN(30))
	}
	classic.WriteString("2\n100 50 1 0 300\n300 200 1.5 0 300\n")
	return classic.String()
}

func TestSignalDeliversTheBestSoFar(t *testing.T) {
	const customers = 300

	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		result, code := signalled(t, signal, func(pipe *os.File) {
			fmt.Fprint(pipe, classicTown(customers))
			pipe.Close()
			time.Sleep(time.Second)
		})
		served := 0
		for _, route := range result.Routes {
			served += len(route.Customers)
		}
		if code != exitDelivered || result.Status != fleetbound.Feasible || served != customers {
			t.Errorf("%v: exit code %d, status %s, %d customers served", signal, code, result.Status, served)
		}
	}
}

func TestSignalWhileReading(t *testing.T) {
	result, code := signalled(t, os.Interrupt, func(pipe *os.File) { fmt.Fprint(pipe, `{"name": `) })
	if code != exitUnknown || result.Status != fleetbound.Unknown {
		t.Errorf("exit code %d, status %s", code, result.Status)
	}
}

func TestKilledRunResumes(t *testing.T) {
	folder := t.TempDir()
	instance, checkpoint := filepath.Join(folder, "town.txt"), filepath.Join(folder, "proof")
	if err := os.WriteFile(instance, []byte(classicTown(46)), 0o600); err != nil {
		t.Fatal(err)
	}
	solve := func(more ...string) *exec.Cmd {
		return exec.CommandContext(t.Context(), "fleetbound", append([]string{"solve", instance, "--json", "--threads=1"}, more...)...)
	}
	optimum := func(cmd *exec.Cmd) float64 {
		var result fleetbound.Result
		if out, err := cmd.Output(); err != nil || json.Unmarshal(out, &result) != nil || result.Status != fleetbound.Optimal {
			t.Fatalf("%v: %s", err, out)
		}
		return *result.Cost
	}

	// Without these features the proof takes many seconds, so the kill finds its tree open.
	victim := solve("--checkpoint", checkpoint, "--checkpoint-interval=5ms", "--verbose",
		"--without=rank-1-cuts,capacity-cuts,extended-cuts,mip,diving,strong-branching,fleet-branching,enumeration,arc-fixing,ng-growth,branch-cut")
	log, err := victim.StderrPipe()
	if err := cmp.Or(err, victim.Start()); err != nil {
		t.Fatal(err)
	}
	// A slow disk delays the checkpoints. The third one seen since the first branch was begun after it, and so has the tree.
	savedAt := map[int64]bool{}
	for lines, branches := bufio.NewScanner(log), 0; (branches < 10 || len(savedAt) < 3) && lines.Scan(); {
		branches += strings.Count(lines.Text(), "branch on")
		if file, err := os.Stat(checkpoint); err == nil && branches > 0 {
			savedAt[file.ModTime().UnixNano()] = true
		}
	}
	if err := victim.Process.Kill(); err != nil || victim.Wait() == nil {
		t.Fatalf("the run ended before it was killed: %v", err)
	}

	var resumedLog bytes.Buffer
	resumed := solve("--checkpoint", checkpoint, "--verbose")
	resumed.Stderr = &resumedLog
	if got, want := optimum(resumed), optimum(solve()); math.Abs(got-want) > 1e-7*want {
		t.Errorf("the resumed run proved %v, a fresh one %v", got, want)
	}
	if !strings.Contains(resumedLog.String(), "resuming with") {
		t.Errorf("the run did not resume:\n%s", &resumedLog)
	}
}
