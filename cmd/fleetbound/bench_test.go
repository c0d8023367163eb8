package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/cmd/internal/bench"
)

// eventually waits for a condition. Its limit only keeps a failure from hanging the tests.
func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for started := time.Now(); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Since(started) > 4*patience {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// laboratory is a folder in which campaigns run.
type laboratory struct {
	t           *testing.T
	folder      string
	environment []string
}

// The name is what a careless shell script, or a pattern of sbatch's, would trip over.
func newLaboratory(t *testing.T) *laboratory {
	lab := &laboratory{t: t, folder: filepath.Join(t.TempDir(), "it's 100%j $odd")}
	lab.check(os.CopyFS(lab.folder, os.DirFS("../../examples")))
	return lab
}

func (lab *laboratory) check(err error) {
	lab.t.Helper()
	if err != nil {
		lab.t.Fatal(err)
	}
}

func (lab *laboratory) path(name string) string { return filepath.Join(lab.folder, name) }

func (lab *laboratory) write(name, text string) {
	lab.check(os.WriteFile(lab.path(name), []byte(text), 0o600))
}

func (lab *laboratory) words(name string) []string {
	text, err := os.ReadFile(lab.path(name))
	if !errors.Is(err, fs.ErrNotExist) {
		lab.check(err)
	}
	return strings.Fields(string(text))
}

func (lab *laboratory) files(pattern string) []string {
	names, err := fs.Glob(os.DirFS(lab.folder), pattern)
	lab.check(err)
	return names
}

// start drives campaign.json.
func (lab *laboratory) start(out string, flags ...string) *exec.Cmd {
	cmd := exec.CommandContext(lab.t.Context(), "fleetbound", append([]string{"bench", "--campaign=campaign.json", "--out", out}, flags...)...)
	cmd.Dir, cmd.Stderr = lab.folder, lab.t.Output()
	cmd.Env = append(cmd.Environ(), lab.environment...)
	lab.check(cmd.Start())
	lab.t.Cleanup(func() { _ = cmd.Wait() })
	return cmd
}

func (lab *laboratory) await(driver *exec.Cmd, exitCode int) {
	lab.t.Helper()
	if err := driver.Wait(); driver.ProcessState.ExitCode() != exitCode {
		lab.t.Fatalf("the driver ended with %v, want the exit code %d", err, exitCode)
	}
}

func (lab *laboratory) kill(driver *exec.Cmd) {
	lab.check(driver.Process.Kill())
	lab.await(driver, -1)
}

func (lab *laboratory) records(out string) (records []bench.Record) {
	for _, name := range lab.files(out + "/runs/*.json") {
		text, err := os.ReadFile(lab.path(name))
		lab.check(err)
		records = append(records, bench.Record{})
		lab.check(json.Unmarshal(text, &records[len(records)-1]))
	}
	return records
}

// wantSameRecords compares with the undisturbed gatedCampaign. Times, memory and the machine may differ.
func (lab *laboratory) wantSameRecords(got string) {
	lab.t.Helper()
	repeatable := func(out string) []bench.Record {
		records := lab.records(out)
		for at := range records {
			r := &records[at]
			if r.Outcome != bench.Finished || r.Result.Cost == nil {
				lab.t.Fatalf("%s: no plan: %+v", out, r)
			}
			r.Machine, r.Seconds, r.PeakMegabytes, r.Ended, r.Result.Seconds = bench.Machine{}, 0, 0, "", 0
		}
		return records
	}
	records := repeatable("undisturbed")
	if difference := cmp.Diff(records, repeatable(got)); difference != "" || len(records) != 6 {
		lab.t.Errorf("%d records, want 6\n%s", len(records), difference)
	}
}

// gatedCampaign has six runs. The outside command notes its seeds, and with the second seed waits
// for as long as there is a file named gate, in a process of its own that it notes too.
const gatedCampaign = `{
	"instances": [{"file": "tutorial.json"}], "seeds": [1, 2], "checkpoint_interval": 1000, "memory_cap_megabytes": 500,
	"methods": [
		{"method": "heuristic", "flags": ["--iterations", "2000"]},
		{"label": "gated", "exec": ["sh", "gated.sh", "{instance}", "{seed}", "{plan}"]},
		{"method": "auto"}
	]
}`

const gatedScript = `echo "$2" >> started
if [ "$2" = 2 ] && [ -e gate ]; then
	(while [ -e gate ]; do sleep 0.1; done) &
	echo $! >> waiting
	wait
fi
fleetbound solve "$1" --method cw --json > "$3"
`

func newGatedLaboratory(t *testing.T) *laboratory {
	lab := newLaboratory(t)
	lab.write("campaign.json", gatedCampaign)
	lab.write("gated.sh", gatedScript)
	lab.await(lab.start("undisturbed"), 0)
	lab.write("started", "")
	lab.write("gate", "")
	return lab
}

// awaitGate returns the process that waits there, once so many have.
func (lab *laboratory) awaitGate(arrivals int) (pid int) {
	eventually(lab.t, "a run is at the gate", func() bool { return len(lab.words("waiting")) == arrivals })
	pid, err := strconv.Atoi(lab.words("waiting")[arrivals-1])
	lab.check(err)
	return pid
}

func (lab *laboratory) wantStarted(seeds string) {
	lab.t.Helper()
	if got := strings.Join(lab.words("started"), " "); got != seeds {
		lab.t.Errorf("the outside command started with the seeds %q, want %q", got, seeds)
	}
}

// isDead also counts a process that nobody has reaped yet.
func isDead(pid int) bool {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	return syscall.Kill(pid, 0) != nil || strings.Contains(string(status), ") Z ")
}

func TestBenchSurvivesAKillAndLeavesNoOrphan(t *testing.T) {
	t.Parallel()
	lab := newGatedLaboratory(t)
	driver := lab.start("killed")
	grandchild := lab.awaitGate(1)
	lab.kill(driver)
	eventually(t, "the run's own child is dead", func() bool { return isDead(grandchild) })
	before := lab.records("killed")
	if len(before) != 4 {
		t.Fatalf("%d records at the kill, want 4", len(before))
	}

	lab.check(os.Remove(lab.path("gate")))
	lab.await(lab.start("killed"), 0)
	lab.wantSameRecords("killed")
	lab.wantStarted("1 2 2")
	ended := map[string]string{}
	for _, record := range lab.records("killed") {
		ended[record.ID] = record.Ended
	}
	for _, record := range before {
		if ended[record.ID] != record.Ended {
			t.Errorf("%s was made again", &record.Run)
		}
	}
}

func TestTwoBenchDriversShareTheRuns(t *testing.T) {
	t.Parallel()
	lab := newGatedLaboratory(t)
	first := lab.start("shared")
	lab.awaitGate(1)
	second := lab.start("shared", "--jobs=2")
	eventually(t, "the second driver has passed the first", func() bool { return len(lab.records("shared")) == 5 })
	lab.check(os.Remove(lab.path("gate")))
	lab.await(first, 0)
	lab.await(second, 0)
	lab.wantSameRecords("shared")
	lab.wantStarted("1 2")
}

// newProofLaboratory has a campaign of one proof that begins at once, and lacks the means to end.
func newProofLaboratory(t *testing.T, limit float64) *laboratory {
	lab := newLaboratory(t)
	lab.write("town.txt", classicTown(70))
	lab.write("campaign.json", fmt.Sprintf(`{"instances": [{"file": "town.txt"}],
		"methods": [{"flags": ["--verbose", "--iterations=1000", "--without=rank-1-cuts,capacity-cuts,extended-cuts,enumeration,mip,arc-fixing,fleet-branching"]}],
		"time_limit": %v, "grace": 100, "checkpoint_interval": 0.1, "memory_cap_megabytes": 500}`, limit))
	return lab
}

// awaitProof waits until the proof's log has a row, and a checkpoint has been made since. It
// returns the time that the proof has been charged.
func (lab *laboratory) awaitProof(out string) float64 {
	charged := func() float64 {
		var spent struct{ Seconds float64 }
		for _, name := range lab.files(out + "/work/*/spent.json") {
			_ = json.Unmarshal([]byte(strings.Join(lab.words(name), "")), &spent) // it is removed at the end
		}
		return spent.Seconds
	}
	eventually(lab.t, "the proof has begun", func() bool { return strings.Contains(lab.proofLog(out), "node bound") })
	begun := charged()
	eventually(lab.t, "the proof is saved", func() bool { return charged() > begun+0.5 })
	return charged()
}

func (lab *laboratory) proofLog(out string) (log string) {
	for _, name := range lab.files(out + "/work/*/stderr") {
		log += strings.Join(lab.words(name), " ")
	}
	return log
}

func (lab *laboratory) wantResumed(out string, charged, limit float64) {
	lab.t.Helper()
	records := lab.records(out)
	if len(records) != 1 || records[0].Resumptions != 1 || records[0].Result == nil || !strings.Contains(lab.proofLog(out), "resuming with") {
		lab.t.Fatalf("the proof did not resume once: %+v\n%s", records, lab.proofLog(out))
	}
	if r := records[0]; r.Seconds < limit || r.Seconds-r.Result.Seconds < charged {
		lab.t.Errorf("%v s in all and %v s in the last attempt, after %v s of the limit %v s", r.Seconds, r.Result.Seconds, charged, limit)
	}
}

// proofLimit is far more than it takes to begin a proof and save it.
const proofLimit = 8

func TestAStoppedProofResumesAndIsNotRecordedAsFinished(t *testing.T) {
	t.Parallel()
	lab := newProofLaboratory(t, proofLimit)
	driver := lab.start("runs")
	charged := lab.awaitProof("runs")
	lab.check(driver.Process.Signal(syscall.SIGTERM))
	lab.await(driver, exitUnknown)
	if records := lab.records("runs"); records != nil {
		t.Fatalf("recorded as %s", records[0].Describe())
	}
	lab.await(lab.start("runs"), 0)
	lab.wantResumed("runs", charged, proofLimit)
}

// A scheduler signals every process of a job, and the run may be the first to hear.
func TestARunThatAloneIsSignalledIsNotRecorded(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("finds the run in /proc")
	}
	t.Parallel()
	lab := newProofLaboratory(t, 3600)
	driver := lab.start("runs")
	eventually(t, "the run has a checkpoint", func() bool { return lab.files("runs/work/*/checkpoint") != nil })
	statuses, err := filepath.Glob("/proc/[0-9]*/status")
	lab.check(err)
	for _, path := range statuses {
		status, _ := os.ReadFile(path)
		if text := string(status); strings.HasPrefix(text, "Name:\tfleetbound\n") && strings.Contains(text, fmt.Sprintf("\nPPid:\t%d\n", driver.Process.Pid)) {
			pid, _ := strconv.Atoi(filepath.Base(filepath.Dir(path)))
			lab.check(syscall.Kill(pid, syscall.SIGTERM))
		}
	}
	lab.await(driver, exitUnknown)
	if records := lab.records("runs"); records != nil {
		t.Fatalf("recorded as %s", records[0].Describe())
	}
}
