package bench

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/fleetbound/fleetbound/cmd/internal/slurm"
)

const (
	// The queue is polled after a tenth of the time waited so far, within these limits.
	minPoll, maxPoll = 500 * time.Millisecond, time.Minute
	// maxFailedPolls in a row outlast a restart of the controller.
	maxFailedPolls = 10
	// sharedPatience is how long to wait for other users' jobs to free a slot. sbatch's message
	// does not tell those from a limit of 0.
	sharedPatience = time.Hour
)

var (
	// noRoom matches sbatch's refusals for the number of jobs. The words "job submit limit" are no
	// sign of one: they also come with the limits on a job's size and time.
	noRoom = regexp.MustCompile(`(Max|Grp)SubmitJob|` + slurm.RetryNotice)
	// ownLimit matches those against which only the user's own jobs count.
	ownLimit = regexp.MustCompile(`AssocMaxSubmitJob|MaxSubmitJobs?PerUser`)
)

// waves submits a campaign as fast as Slurm takes it. Which limits of associations and QOS apply
// depends on the site's defaults and plugins, so those are learnt from sbatch's refusals.
type waves struct {
	*Folder
	Slurm
	tasks  []Task
	config string
	// most is how many runs may be in the queue, and size how many the next array tries for.
	most, size int
	// out has the runs that are done or have been in the queue. A cancelled one is not submitted again.
	out map[string]bool
	// inQueue counts the runs in the queue at the last poll.
	inQueue int
	// refusal is sbatch's, if the last poll ended with one.
	refusal error
	// idle is whether the user had no job in the queue at the last poll, and lastBusy when there last was one.
	idle     bool
	lastBusy time.Time
}

// RunOnSlurm submits the tasks that are not in the queue already, as Slurm has room for them, and
// waits until none is left. If ctx ends first, the jobs go on.
func (f *Folder) RunOnSlurm(ctx context.Context, tasks []Task, s Slurm) error {
	if len(tasks) == 0 {
		return nil
	}
	w := &waves{Folder: f, Slurm: s, tasks: tasks, out: map[string]bool{}, lastBusy: time.Now()}
	err := w.run(ctx)
	if ctx.Err() != nil {
		f.Log("the jobs go on; the same command waits for them again, and scancel ends them")
		if w.unsent() > 0 {
			f.Log(fmt.Sprintf("%d of the runs are not submitted until you repeat the command", w.unsent()))
		}
		err = nil
	}
	return err
}

func (w *waves) unsent() int { return len(w.tasks) - len(w.out) }

func (w *waves) run(ctx context.Context) (err error) {
	if w.config, err = slurm.Run(ctx, "scontrol", "show", "config"); err != nil {
		return err
	}
	w.size = arraySize(w.config)
	if w.size == 0 {
		return errors.New("this Slurm allows no job arrays: its MaxArraySize is 0")
	}
	// At MaxJobCount nobody on the cluster can submit, so half is left to the others.
	w.most = max(setting(w.config, "MaxJobCount", math.MaxInt)/2, 1)
	if len(w.tasks) > w.most {
		w.holdToJobs()
	}
	started, failed, said := time.Now(), 0, ""
	for first := true; ; first = false {
		switch err := w.poll(ctx); {
		case err != nil:
			// An error at the start is most likely the user's, and a later one the controller's.
			failed++
			if first || failed == maxFailedPolls {
				return err
			}
		case w.inQueue+w.unsent() == 0:
			return nil
		case w.hopeless():
			return &SubmitError{fmt.Errorf("a limit on the number of jobs lets none be submitted, although you have none in the queue: %w", w.refusal)}
		default:
			failed = 0
			if status := w.status(); status != said {
				said = status
				w.Log(status)
			}
		}
		if !pause(ctx, min(max(time.Since(started)/10, minPoll<<failed), maxPoll)) {
			return nil
		}
	}
}

// holdToJobs keeps Jobs in force: Slurm applies it to each array, and waves are many small arrays.
func (w *waves) holdToJobs() {
	if w.Jobs > 0 {
		w.most = min(w.most, w.Jobs)
	}
}

// poll reads the queue and submits what fits, under a lock so that no other driver does so between.
func (w *waves) poll(ctx context.Context) error {
	held, err := lock(ctx, w.slurmPath(""), true)
	if held == nil {
		return errors.Join(err, ctx.Err())
	}
	defer held.Close()
	queued, busy, err := w.queued(ctx)
	if err != nil {
		return err
	}
	w.inQueue, w.refusal = 0, nil
	var missing []Task
	for _, task := range w.tasks {
		if queued[task.ID] {
			w.inQueue++
			w.out[task.ID] = true
		} else if w.out[task.ID] {
			continue
		} else if done, err := w.isDone(&task); err != nil {
			return err
		} else if done {
			w.out[task.ID] = true
		} else {
			missing = append(missing, task)
		}
	}
	err = w.fill(ctx, missing)
	w.idle = !busy && w.inQueue == 0
	if !w.idle {
		w.lastBusy = time.Now()
	}
	return err
}

// fill submits until Slurm refuses a single job. A refusal halves the next array and a success doubles it.
func (w *waves) fill(ctx context.Context, missing []Task) error {
	for len(missing) > 0 && w.inQueue < w.most {
		count := min(w.size, len(missing), w.most-w.inQueue)
		switch err := w.submit(ctx, missing[:count], w.Slurm); {
		case err == nil:
			for _, task := range missing[:count] {
				w.out[task.ID] = true
			}
			missing, w.inQueue, w.size = missing[count:], w.inQueue+count, min(2*w.size, arraySize(w.config))
		case noRoom.MatchString(err.Error()):
			w.holdToJobs()
			w.size = max(count/2, 1)
			if count == 1 {
				w.refusal = err
				return nil
			}
		default:
			return err
		}
	}
	return nil
}

// hopeless reports whether no slot is going to come free.
func (w *waves) hopeless() bool {
	if w.refusal == nil || !w.idle {
		return false
	}
	// Finished jobs count against MaxJobCount for MinJobAge, or for ever if that is 0.
	age := time.Duration(setting(w.config, "MinJobAge", 300)) * time.Second
	message := w.refusal.Error()
	// Slurm holds one job fewer than MaxJobCount.
	fullForGood := strings.Contains(message, slurm.RetryNotice) && (age == 0 || setting(w.config, "MaxJobCount", math.MaxInt) < 2)
	return fullForGood || ownLimit.MatchString(message) || time.Since(w.lastBusy) > sharedPatience+age
}

func (w *waves) status() string {
	status := fmt.Sprintf("%d of the runs in Slurm's queue", w.inQueue)
	if w.unsent() > 0 {
		status += fmt.Sprintf(", and %d waiting for a slot", w.unsent())
	}
	if w.refusal != nil && w.inQueue == 0 {
		status += fmt.Sprintf(" (%v)", w.refusal)
	}
	return status
}
