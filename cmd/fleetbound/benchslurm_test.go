package main

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
)

// slurmConfig is one node with two cores, on loopback. The partition "urgent" pre-empts the other.
// Arrays are short, so that six runs take two, and cred_expire is how long a requeued job waits.
const slurmConfig = `ClusterName=test
SlurmctldHost={host}(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmctldPort={controller}
SlurmdPort={node}
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket,cred_expire=5
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
MaxArraySize=4
NodeName=one NodeHostname={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=usual Nodes=one Default=YES PriorityTier=1
PartitionName=urgent Nodes=one PriorityTier=2
`

// cluster is a real Slurm with its own key, ports and state.
type cluster struct {
	t           *testing.T
	environment []string
}

// startSlurm adds the settings to slurmConfig.
func startSlurm(t *testing.T, settings ...string) *cluster {
	daemon := func(name string) string { return instances.Tool(t, name, "/usr/sbin/"+name) }
	munged, slurmctld, slurmd := daemon("munged"), daemon("slurmctld"), daemon("slurmd")
	check := (&laboratory{t: t}).check
	folder := t.TempDir()
	path := func(name string) string { return filepath.Join(folder, name) }
	host, err := os.Hostname()
	check(err)
	host, _, _ = strings.Cut(host, ".")
	me, err := user.Current()
	check(err)
	controller, node := freePorts(t)
	config := strings.NewReplacer("{host}", host, "{user}", me.Username, "{folder}", folder, "{controller}", controller, "{node}", node).Replace(slurmConfig)
	check(os.WriteFile(path("slurm.conf"), []byte(config+strings.Join(settings, "\n")+"\n"), 0o600))
	check(os.WriteFile(path("munge.key"), []byte(rand.Text()+rand.Text()), 0o600))

	c := &cluster{t, []string{"SLURM_CONF=" + path("slurm.conf")}}
	// munged would refuse a socket in a folder that not everyone can reach.
	c.serve(munged, "--foreground", "--force", "--socket", path("munge.socket"), "--key-file", path("munge.key"),
		"--pid-file", path("munged.pid"), "--seed-file", path("munged.seed"))
	eventually(t, "munged listens", func() bool { _, err := os.Stat(path("munge.socket")); return err == nil })
	c.serve(slurmctld, "-D")
	c.serve(slurmd, "-D", "-N", "one")
	eventually(t, "the node is idle", func() bool { return c.ask("sinfo", "--noheader", "--partition=usual", "--format=%T") == "idle" })
	t.Cleanup(func() {
		c.ask("scancel", "--user="+me.Username)
		c.awaitEmptyQueue()
	})
	return c
}

func freePorts(t *testing.T) (first, second string) {
	var ports [2]string
	for at := range ports {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		defer listener.Close()
		_, ports[at], _ = net.SplitHostPort(listener.Addr().String())
	}
	return ports[0], ports[1]
}

// serve runs a daemon until the test ends, and shows its log if the test fails.
func (c *cluster) serve(program string, arguments ...string) {
	log, err := os.CreateTemp(c.t.TempDir(), "log")
	cmd := exec.Command(program, arguments...)
	cmd.Env, cmd.Stdout, cmd.Stderr = append(cmd.Environ(), c.environment...), log, log
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		c.t.Fatal(err)
	}
	c.t.Cleanup(func() {
		_ = cmd.Process.Signal(syscall.SIGKILL) // its state is thrown away
		_ = cmd.Wait()
		if text, _ := os.ReadFile(log.Name()); log.Close() == nil && c.t.Failed() {
			c.t.Logf("%s:\n%s", program, text)
		}
	})
}

// ask returns a command's output, or its failure.
func (c *cluster) ask(program string, arguments ...string) string {
	cmd := exec.Command(program, arguments...)
	cmd.Env = append(cmd.Environ(), c.environment...)
	output, err := cmd.CombinedOutput()
	if err != nil {
		return fmt.Sprintf("%v: %s", err, output)
	}
	return strings.TrimSpace(string(output))
}

func (c *cluster) awaitEmptyQueue() {
	eventually(c.t, "the queue is empty", func() bool { return c.ask("squeue", "--noheader") == "" })
}

func TestBenchOnSlurm(t *testing.T) {
	t.Parallel()
	slurm := startSlurm(t)
	jobsSoFar := func() int {
		return len(strings.Fields(slurm.ask("squeue", "--noheader", "--array", "--states=all", "--format=%i")))
	}

	t.Run("the same records as here, also after kills", func(t *testing.T) {
		lab := newGatedLaboratory(t)
		lab.environment = slurm.environment
		flags := []string{"--slurm", "--jobs=2", "--sbatch=--partition=usual", "--sbatch=--mem-per-cpu=600"}
		driver := lab.start("cluster", flags...)
		waiting := lab.awaitGate(1)
		eventually(t, "the other runs are done", func() bool { return len(lab.records("cluster")) == 5 })
		lab.kill(driver)
		slurm.ask("scancel", "--partition=usual")
		eventually(t, "the cancelled run is dead", func() bool { return isDead(waiting) })
		slurm.awaitEmptyQueue()

		lab.check(os.Remove(lab.path("gate")))
		lab.await(lab.start("cluster", flags...), 0)
		lab.wantSameRecords("cluster")
		lab.wantStarted("1 2 2")
		if jobs, logs := jobsSoFar(), lab.files("cluster/slurm/*.log"); jobs != 7 || len(logs) != 7 {
			t.Errorf("%d jobs and the logs %q, want one for each run and one for the cancelled run", jobs, logs)
		}
		for _, record := range lab.records("cluster") {
			if record.Machine.SlurmJob == "" {
				t.Errorf("%s ran outside Slurm", &record.Run)
			}
		}
	})

	t.Run("a pre-empted proof resumes", func(t *testing.T) {
		lab := newProofLaboratory(t, proofLimit)
		lab.environment = slurm.environment
		before, driver := jobsSoFar(), lab.start("cluster", "--slurm")
		charged := lab.awaitProof("cluster")
		t.Log(slurm.ask("sbatch", "--partition=urgent", "--cpus-per-task=2", "--output=/dev/null", "--wrap=true"))
		// A new driver takes up the job in the queue, and submits none.
		lab.kill(driver)
		lab.await(lab.start("cluster", "--slurm"), 0)
		lab.wantResumed("cluster", charged, proofLimit)
		if jobs := jobsSoFar() - before; jobs != 2 {
			t.Errorf("%d jobs, want the proof and the urgent one", jobs)
		}
	})

	t.Run("an option that sbatch refuses", func(t *testing.T) {
		lab := newProofLaboratory(t, proofLimit)
		lab.environment = slurm.environment
		lab.await(lab.start("cluster", "--slurm", "--sbatch=--partition=none"), exitBadInput)
	})
}

func TestBenchOnSlurmGoesInWaves(t *testing.T) {
	t.Parallel()
	// Slurm holds five jobs, so the last two runs must wait until finished ones are purged.
	slurm := startSlurm(t, "MaxJobCount=6", "MinJobAge=2")
	t.Log(slurm.ask("sbatch", "--hold", "--output=/dev/null", "--wrap=true"))
	lab := newGatedLaboratory(t)
	lab.environment = slurm.environment
	lab.check(os.Remove(lab.path("gate")))
	driver := lab.start("cluster", "--slurm")
	eventually(t, "the first wave is under way", func() bool { return len(lab.records("cluster")) > 0 })
	lab.kill(driver)

	lab.await(lab.start("cluster", "--slurm"), 0)
	lab.wantSameRecords("cluster")
	started, logs := slices.Sorted(slices.Values(lab.words("started"))), lab.files("cluster/slurm/*.log")
	if !slices.Equal(started, []string{"1", "2"}) || len(logs) != 6 {
		t.Errorf("the seeds %q started and the logs are %q, want one job for each run", started, logs)
	}
}
