package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/certify"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

// spreadProof is a proof with a deep tree, since its cuts are off.
type spreadProof struct {
	*laboratory
	instance *vrp.Instance
	flags    []string
	answer   bytes.Buffer
}

func newSpreadProof(t *testing.T, in *vrp.Instance, flags ...string) *spreadProof {
	p := &spreadProof{laboratory: newLaboratory(t), instance: in, flags: flags}
	var text strings.Builder
	p.check(formats.WriteJSON(&text, in))
	p.write("town.json", text.String())
	return p
}

func (p *spreadProof) start(flags ...string) *exec.Cmd {
	cmd := exec.CommandContext(p.t.Context(), "fleetbound", "solve", "town.json", "--json", "--checkpoint=proof", "--checkpoint-interval=50ms", "--certificate=proof.cert",
		"--workers=2", "--threads=1", "--memory-limit=500MB", "--iterations=1", "--without=rank-1-cuts,capacity-cuts,extended-cuts,diving,branch-cut")
	p.answer.Reset()
	cmd.Args, cmd.Env = append(append(cmd.Args, p.flags...), flags...), append(cmd.Environ(), p.environment...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = p.folder, &p.answer, p.t.Output()
	p.check(cmd.Start())
	return cmd
}

// isAtWork waits until a worker has saved steps of its own. It is false if the proof ends first.
func (p *spreadProof) isAtWork() (atWork bool) {
	eventually(p.t, "a worker is at work", func() bool {
		for _, name := range p.files("proof.work/task-*/checkpoint.steps") {
			if file, err := os.Stat(p.path(name)); err == nil && file.Size() > 100 {
				atWork = true
			}
		}
		return atWork || p.files("proof.cert") != nil
	})
	return atWork
}

// wantCertified compares the last answer with its certificate.
func (p *spreadProof) wantCertified() (result fleetbound.Result) {
	p.t.Helper()
	p.check(json.Unmarshal(p.answer.Bytes(), &result))
	file, err := os.ReadFile(p.path("proof.cert"))
	p.check(err)
	verdict, err := certify.Verify(p.t.Context(), p.instance, bytes.NewReader(file), certify.Options{})
	if err != nil || !verdict.Verified || *verdict.LowerBound < *result.LowerBound*(1-2e-7) || result.Fault != "" {
		p.t.Fatalf("got %+v and %v for %s", verdict, err, &p.answer)
	}
	return result
}

// survives kills a worker or the coordinator at random, some times over, and wants the optimum all the same.
func (p *spreadProof) survives(rng *rand.Rand, killWorker func(coordinator *exec.Cmd)) {
	coordinator, kills := p.start(), 0
	for ; kills < 4 && p.isAtWork(); kills++ {
		if time.Sleep(time.Duration(rng.IntN(100)) * time.Millisecond); kills%2 == 0 {
			killWorker(coordinator)
			continue
		}
		_ = coordinator.Process.Kill() // it may have ended
		_ = coordinator.Wait()
		_ = os.Remove(p.path("proof.cert"))
		coordinator = p.start()
	}
	p.await(coordinator, 0)
	want, err := fleetbound.Solve(p.t.Context(), p.instance, fleetbound.Options{Threads: 1})
	p.check(err)
	if got := p.wantCertified(); got.Status != fleetbound.Optimal || math.Abs(*got.Cost-*want.Cost) > 1e-6**want.Cost || kills == 0 {
		p.t.Errorf("after %d kills got %s at %v, want %v", kills, got.Status, *got.Cost, *want.Cost)
	}
	if left := p.files("proof.work"); left != nil {
		p.t.Errorf("%q is left", left)
	}
	p.t.Logf("%d kills", kills)
}

func TestSpreadProofsSurviveKills(t *testing.T) {
	t.Parallel()
	ps := instances.Tool(t, "ps")
	for seed := range instances.Seeds(2) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			in := instances.Town(1, 22)
			if seed%2 == 1 { // so that the workers get shrunk costs
				in.Customers = append(in.Customers, vrp.Customer{ID: "far too heavy", Demand: 1e6, Penalty: new(1e12)})
			}
			newSpreadProof(t, in).survives(rand.New(rand.NewPCG(seed, 1)), func(coordinator *exec.Cmd) {
				children, _ := exec.Command(ps, "-o", "pid=,args=", "--ppid", strconv.Itoa(coordinator.Process.Pid)).Output() // none, once it has ended
				for child := range strings.Lines(string(children)) {
					if pid, _ := strconv.Atoi(strings.Fields(child)[0]); strings.Contains(child, " work ") {
						_ = syscall.Kill(pid, syscall.SIGKILL)
						return
					}
				}
			})
		})
	}
}

func TestAStoppedSpreadProofIsCertifiedAndGoesOnAlone(t *testing.T) {
	t.Parallel()
	p := newSpreadProof(t, instances.Town(1, 26))
	coordinator := p.start()
	p.isAtWork()
	p.check(coordinator.Process.Signal(os.Interrupt))
	p.await(coordinator, 0)
	if stopped := p.wantCertified(); stopped.Status != fleetbound.Feasible {
		t.Fatalf("got %s", stopped.Status)
	}
	var file bytes.Buffer
	_, err := fleetbound.Solve(t.Context(), p.instance, fleetbound.Options{Checkpoint: p.path("proof"), Certificate: &file})
	p.check(err)
	if verdict, err := certify.Verify(t.Context(), p.instance, &file, certify.Options{}); err != nil || !verdict.Optimal {
		t.Error(verdict, err)
	}
}

func TestSpreadProofsOnSlurm(t *testing.T) {
	t.Parallel()
	slurm := startSlurm(t)
	for seed := range instances.Seeds(1) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p, rng := newSpreadProof(t, instances.Town(1, 22), "--slurm"), rand.New(rand.NewPCG(seed, 2))
			p.environment = slurm.environment
			p.survives(rng, func(*exec.Cmd) {
				if jobs := strings.Fields(slurm.ask("squeue", "--noheader", "--states=RUNNING", "--format=%i")); len(jobs) > 0 {
					slurm.ask("scancel", "--full", "--signal=KILL", jobs[rng.IntN(len(jobs))])
				}
			})
			slurm.awaitEmptyQueue()
		})
	}
}
