package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
)

// longRun is the program at work on town.txt, which it cannot finish.
type longRun struct {
	*exec.Cmd
	stdout bytes.Buffer
	stderr *bufio.Reader
	// reached is a step of progress with a plan and a bound.
	reached fleetbound.Result
	solver  int
}

func townFolder(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "town.txt"), []byte(classicTown(300)), 0o600); err != nil {
		t.Fatal(err)
	}
	return folder
}

// startLongRun returns once the run has a plan and a bound.
func startLongRun(t *testing.T, folder string, args ...string) *longRun {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	r := &longRun{Cmd: exec.CommandContext(ctx, "fleetbound", append(args, "--json", "--progress=json", "--threads=1", "--time-limit=1h")...)}
	r.Dir, r.Stdout = folder, &r.stdout
	stderr, err := r.StderrPipe()
	if err := cmp.Or(err, r.Start()); err != nil {
		t.Fatal(err)
	}
	r.stderr = bufio.NewReader(stderr)
	for r.reached.Cost == nil || r.reached.LowerBound == nil {
		line, err := r.stderr.ReadBytes('\n')
		if err != nil {
			t.Fatalf("the run ended early: %s", line)
		}
		_ = json.Unmarshal(line, &r.reached) // it may be a line of the log
	}
	for pid, process := range processes(t) {
		if process.parent == r.Process.Pid {
			r.solver = pid
			return r
		}
	}
	t.Fatal("the program has no child")
	return nil
}

type process struct {
	parent int
	state  string
}

// processes asks ps where there is no /proc.
func processes(t *testing.T) map[int]process {
	t.Helper()
	var listing []byte
	files, _ := filepath.Glob("/proc/[0-9]*/stat")
	for _, file := range files {
		if stat, err := os.ReadFile(file); err == nil && len(stat) > 0 {
			listing = fmt.Append(listing, filepath.Base(filepath.Dir(file)), string(stat[bytes.LastIndexByte(stat, ')')+1:]))
		}
	}
	if files == nil {
		listing, _ = exec.CommandContext(t.Context(), "ps", "-A", "-o", "pid=", "-o", "state=", "-o", "ppid=").Output()
	}
	found := map[int]process{}
	for line := range strings.Lines(string(listing)) {
		var pid int
		var p process
		if _, err := fmt.Sscan(line, &pid, &p.state, &p.parent); err == nil {
			found[pid] = p
		}
	}
	return found
}

// finish sends a signal, and reads the answer.
func (r *longRun) finish(t *testing.T, pid int, signal syscall.Signal, wantCode int, answer any) (stderr string) {
	t.Helper()
	if err := syscall.Kill(pid, signal); err != nil {
		t.Fatal(err)
	}
	rest, _ := io.ReadAll(r.stderr)
	waited := r.Wait()
	if err := json.Unmarshal(r.stdout.Bytes(), answer); err != nil || r.ProcessState.ExitCode() != wantCode {
		t.Fatalf("the run ended with %v, want exit code %d; its answer: %v\n%s", waited, wantCode, err, rest)
	}
	return string(rest)
}

func (r *longRun) mustHaveKept(t *testing.T, cost, bound *float64) {
	t.Helper()
	if cost == nil || bound == nil || *cost > *r.reached.Cost*(1+1e-12) || *bound < *r.reached.LowerBound {
		t.Errorf("the run had reached %v and %v, and delivered:\n%s", *r.reached.Cost, *r.reached.LowerBound, &r.stdout)
	}
}

func TestACrashLosesNothing(t *testing.T) {
	for signal, cause := range map[syscall.Signal]string{syscall.SIGABRT: "SIGABRT", syscall.SIGSEGV: "SIGSEGV", syscall.SIGKILL: "memory"} {
		t.Run(cause, func(t *testing.T) {
			folder := townFolder(t)
			r := startLongRun(t, folder, "solve", "town.txt", "--out=plan.json", "--report=plan.html", "--checkpoint=proof")
			var result fleetbound.Result
			stderr := r.finish(t, r.solver, signal, exitDelivered, &result)
			r.mustHaveKept(t, result.Cost, result.LowerBound)
			if result.Status != fleetbound.Feasible || !strings.Contains(result.Fault, cause) {
				t.Errorf("status %s, fault %q", result.Status, result.Fault)
			}
			if !strings.Contains(stderr, "fleetbound: warning: "+result.Fault+"\n") || strings.Contains(stderr, "goroutine") {
				t.Errorf("standard error:\n%s", stderr)
			}
			saved, _ := os.ReadFile(filepath.Join(folder, "plan.json"))
			page, _ := os.ReadFile(filepath.Join(folder, "plan.html"))
			if !bytes.Equal(saved, r.stdout.Bytes()) || !bytes.Contains(page, []byte(report.Amount(*result.Cost))) {
				t.Error("a file lacks the answer")
			}
		})
	}
}

func TestACrashCostsTheCertificateAndShowsItsStackOnRequest(t *testing.T) {
	folder := townFolder(t)
	r := startLongRun(t, folder, "bound", "town.txt", "--certificate=proof", "--verbose")
	var result fleetbound.Result
	stderr := r.finish(t, r.solver, syscall.SIGABRT, exitFault, &result)
	r.mustHaveKept(t, result.Cost, result.LowerBound)
	if _, err := os.Stat(filepath.Join(folder, "proof")); err == nil {
		t.Error("there is a certificate")
	}
	if !strings.Contains(stderr, "fleetbound: the certificate cannot be written") || !strings.Contains(stderr, "goroutine") {
		t.Errorf("standard error:\n%s", stderr)
	}
}

func TestCheckOutlivesACrash(t *testing.T) {
	folder := townFolder(t)
	var plan strings.Builder
	for customer := range 300 {
		plan.WriteString(strconv.Itoa(customer+1) + "\n")
	}
	if err := os.WriteFile(filepath.Join(folder, "plan.txt"), []byte(plan.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	r := startLongRun(t, folder, "check", "town.txt", "plan.txt")
	var check report.Check
	stderr := r.finish(t, r.solver, syscall.SIGKILL, exitDelivered, &check)
	r.mustHaveKept(t, check.BestCost, check.LowerBound)
	if check.Fault == "" || !check.Plans[0].Valid || check.Plans[0].Gap == nil || !strings.Contains(stderr, "warning: town.txt: the solver crashed") {
		t.Errorf("fault %q, verdict %q, standard error:\n%s", check.Fault, check.Plans[0].Summary, stderr)
	}
}

func TestCompareOutlivesACrash(t *testing.T) {
	r := startLongRun(t, townFolder(t), "compare", "town.txt", "--methods=cw,auto")
	var table report.Comparison
	stderr := r.finish(t, r.solver, syscall.SIGKILL, exitDelivered, &table)
	r.mustHaveKept(t, table.BestCost, table.LowerBound)
	if table.Methods[0].Result.Fault != "" || table.Methods[1].Result.Fault == "" || !strings.Contains(stderr, "warning: auto: the solver crashed") {
		t.Errorf("%s%s", &r.stdout, stderr)
	}
}

func TestAnAbortFromOutsideIsAStopWithAFault(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGABRT, syscall.SIGSEGV} {
		r := startLongRun(t, townFolder(t), "solve", "town.txt")
		var result fleetbound.Result
		r.finish(t, r.Process.Pid, signal, exitDelivered, &result)
		if r.mustHaveKept(t, result.Cost, result.LowerBound); !strings.Contains(result.Fault, signal.String()) {
			t.Errorf("%v: the fault is %q", signal, result.Fault)
		}
	}
}

func TestTerminatingTheSolverIsAnOrdinaryStop(t *testing.T) {
	r := startLongRun(t, townFolder(t), "solve", "town.txt", "--certificate=proof")
	var result fleetbound.Result
	r.finish(t, r.solver, syscall.SIGTERM, exitDelivered, &result)
	if r.mustHaveKept(t, result.Cost, result.LowerBound); result.Fault != "" {
		t.Errorf("the fault is %q", result.Fault)
	}
}

func TestTheSolverDiesWithTheProgram(t *testing.T) {
	r := startLongRun(t, townFolder(t), "solve", "town.txt")
	if err := r.Process.Kill(); err != nil || r.Wait() == nil {
		t.Fatalf("the run ended before it was killed: %v", err)
	}
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if solver, found := processes(t)[r.solver]; !found || strings.HasPrefix(solver.state, "Z") {
			return
		}
	}
	t.Error("the solver runs on: ", syscall.Kill(r.solver, syscall.SIGKILL))
}
