package bench

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// standIns are Slurm's commands over a file with a line for each job. The limits of associations
// and QOS would need a database.
var standIns = map[string]string{
	"scontrol": `echo "$CONFIG"`,
	"squeue":   `cat queue`,
	"sbatch": `for word; do case $word in
	--array=*) last=${word#*-*-*-}; last=${last%\%*};;
	--job-name=*) name=${word#*=};;
esac; done
if [ $(($(wc -l < queue) + last)) -ge "$LIMIT" ]; then
	echo "$REFUSAL" >&2
	case $REFUSAL in *retrying) (sleep 5; echo >> slept);; esac
	exit 1
fi
for index in $(seq 0 "$last"); do echo "$index $name"; done >> queue
if [ -e flaky ]; then
	rm flaky
	echo "sbatch: error: Batch job submission failed: Socket timed out on send/recv operation" >&2
	exit 1
fi
echo 1`,
}

func TestWaves(t *testing.T) {
	policy := func(reason string) string {
		return "sbatch: error: " + reason + "\nsbatch: error: Batch job submission failed: " +
			"Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)"
	}
	const full = "sbatch: error: Slurm temporarily unable to accept job, sleeping and retrying"
	for name, c := range map[string]struct {
		config, refusal     string
		limit, others, jobs int
		flaky               bool
		// peak is the most of the eight runs in the queue. If it is 0, the driver gives up after patience.
		peak     int
		patience time.Duration
	}{
		"an association's limit":    {refusal: policy("AssocMaxSubmitJobLimit"), limit: 5, peak: 5},
		"other jobs have all slots": {refusal: policy("QOSMaxSubmitJobPerUserLimit"), limit: 3, others: 3, peak: 3},
		"--jobs holds across waves": {refusal: policy("MaxSubmitJobsPerAccount"), limit: 5, jobs: 2, peak: 2},
		"an answer is lost":         {refusal: policy("QOSGrpSubmitJobsLimit"), limit: 3, flaky: true, peak: 3},
		"sbatch would sleep":        {refusal: full, limit: 3, peak: 3},
		"half of MaxJobCount":       {config: "MaxJobCount = 9", limit: 8, peak: 4},
		"an own limit of 0":         {refusal: policy("AssocMaxSubmitJobLimit")},
		"a shared limit of 0":       {config: "MinJobAge = 600 sec", refusal: policy("AssocGrpSubmitJobsLimit"), patience: 70 * time.Minute},
		"jobs are never purged":     {config: "MinJobAge = 0 sec", refusal: full},
		"a MaxJobCount of 1":        {config: "MaxJobCount = 1", refusal: full},
		"a limit on time":           {refusal: policy("QOSMaxWallDurationPerJobLimit"), others: 1},
	} {
		t.Run(name, func(t *testing.T) {
			f := &Folder{path: t.TempDir(), Build: shortHash(nil), Log: func(string) {}}
			t.Chdir(f.path)
			t.Setenv("PATH", f.path+string(filepath.ListSeparator)+os.Getenv("PATH"))
			t.Setenv("CONFIG", c.config)
			t.Setenv("REFUSAL", c.refusal)
			t.Setenv("LIMIT", strconv.Itoa(c.limit))
			synctest.Test(t, func(t *testing.T) {
				write := func(file, text string) {
					if err := os.WriteFile(file, []byte(text), 0o700); err != nil {
						t.Fatal(err)
					}
				}
				for command, script := range standIns {
					write(command, "#!/bin/sh\n"+script)
				}
				write("queue", strings.Repeat("N/A other\n", c.others))
				want := strings.Fields("a b c d e f g h")
				var tasks []Task
				for _, id := range want {
					tasks = append(tasks, Task{Run: Run{ID: id}})
				}
				ctx, cancel := context.WithTimeout(t.Context(), 2*time.Hour)
				defer cancel()
				started, ended := time.Now(), make(chan error, 1)
				go func() { ended <- f.RunOnSlurm(ctx, tasks, Slurm{Jobs: c.jobs}) }()

				// A job ends each second. It leaves no record, like one that is cancelled.
				var ran []string
				peak := 0
				for synctest.Wait(); len(ended) == 0; synctest.Wait() {
					if c.flaky && ran == nil {
						write("flaky", "")
					}
					queue, _ := os.ReadFile("queue")
					peak = max(peak, strings.Count(string(queue), jobPrefix))
					if job, rest, found := strings.Cut(string(queue), "\n"); found {
						ids, _ := f.listed(job)
						ran = slices.AppendSeq(ran, maps.Keys(ids))
						write("queue", rest)
					}
					time.Sleep(time.Second)
				}
				err, took := <-ended, time.Since(started)
				if _, missing := os.Stat("slept"); missing == nil {
					t.Error("sbatch was left to retry")
				}
				if c.peak > 0 {
					if err != nil || !slices.Equal(ran, want) || peak != c.peak {
						t.Errorf("ran %q with up to %d in the queue, want each once with up to %d; error: %v", ran, peak, c.peak, err)
					}
					return
				}
				reason, _, _ := strings.Cut(c.refusal, "\n")
				if _, ok := errors.AsType[*SubmitError](err); !ok || !strings.Contains(err.Error(), reason) || took < c.patience || took > c.patience+c.patience/10 {
					t.Errorf("%v after %v, want sbatch's refusal after %v", err, took, c.patience)
				}
			})
		})
	}
}
