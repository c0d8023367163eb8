package bench

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/cmd/internal/slurm"
)

const (
	// TaskFlag is the flag of `fleetbound bench` with which a Slurm task calls RunArrayTask.
	TaskFlag  = "slurm-task"
	jobPrefix = "fleetbound-"

	// maxArrayTasks keeps short the list that each task reads.
	maxArrayTasks = 1000
	// A job asks for this much beyond its run's caps, so that our caps apply before Slurm's and the run leaves a record.
	spareMegabytes, spareSeconds = 200, 60
)

// array is the tasks of one job array, by index. It is stored under the job's name before it is
// submitted, so the queue itself says which runs are out, whenever a driver died.
type array struct {
	FormatVersion int    `json:"format_version"`
	Tasks         []Task `json:"tasks"`
}

// Slurm says how to submit.
type Slurm struct {
	// Jobs is the most tasks of an array to run at once, or 0 for no limit.
	Jobs int
	// Options go to sbatch, and override the resources that the campaign asks for.
	Options []string
}

// SubmitError is sbatch's refusal, most often of an option.
type SubmitError struct{ error }

func (f *Folder) slurmPath(file string) string { return filepath.Join(f.path, "slurm", file) }

var arrayLimits = regexp.MustCompile(`(?i)\b(?:MaxArraySize|max_array_tasks) *= *(\d+)`)

// arraySize is the most tasks that an array may have, if it counts them from 0.
func arraySize(config string) int {
	size := maxArrayTasks
	for _, found := range arrayLimits.FindAllStringSubmatch(config, -1) {
		if limit, err := strconv.Atoi(found[1]); err == nil {
			size = min(size, limit)
		}
	}
	return size
}

// setting returns a number from scontrol's configuration, or fallback if it is not there.
func setting(config, name string, fallback int) int {
	if found := regexp.MustCompile(`(?m)^` + name + ` *= *(\d+)`).FindStringSubmatch(config); found != nil {
		if value, err := strconv.Atoi(found[1]); err == nil {
			return value
		}
	}
	return fallback
}

func (f *Folder) submit(ctx context.Context, tasks []Task, s Slurm) error {
	encoded, err := json.Marshal(array{1, tasks})
	if err != nil {
		return err
	}
	name := jobPrefix + shortHash(append(encoded, f.path...))
	list, script := f.slurmPath(name+".json"), f.slurmPath("task.sh")
	if err := cmp.Or(writeJSON(list, json.RawMessage(encoded)), writeWhole(script, fileMode, func(w io.Writer) error {
		_, err := io.WriteString(w, slurm.Script)
		return err
	})); err != nil {
		return err
	}
	indices := fmt.Sprintf("--array=0-%d", len(tasks)-1)
	if s.Jobs > 0 {
		indices += "%" + strconv.Itoa(s.Jobs)
	}
	// A later option wins, so those that the campaign relies on come last.
	job, err := slurm.Run(ctx, "sbatch", slices.Concat(
		[]string{"--requeue", "--open-mode=append", "--output=" + strings.ReplaceAll(f.slurmPath(name), "%", "%%") + "-%a.log"},
		resources(tasks, s.Options), s.Options,
		[]string{"--parsable", "--job-name=" + name, indices, script, f.program(), "bench", "--" + TaskFlag, list},
	)...)
	if err != nil {
		return &SubmitError{err}
	}
	f.Log(fmt.Sprintf("submitted job array %s, with %d of the runs", strings.TrimSpace(job), len(tasks)))
	return nil
}

// resources asks for what the largest of the tasks needs.
func resources(tasks []Task, given []string) []string {
	threads, seconds, megabytes := 1, 0.0, 0.0
	for _, task := range tasks {
		o := &task.Options
		took := o.TimeLimit + o.Grace
		if o.Exec != nil {
			took += checkSeconds
		}
		threads, seconds, megabytes = max(threads, o.Threads), max(seconds, took), max(megabytes, o.MemoryCap)
	}
	options := []string{"--ntasks=1", "--cpus-per-task=" + strconv.Itoa(threads), "--time=" + decimal(math.Ceil((seconds+spareSeconds)/60))}
	// sbatch refuses two ways of asking for memory.
	if firstFlag(given, []string{"mem-per-cpu", "mem-per-gpu"}) == "" {
		options = append(options, "--mem="+decimal(math.Ceil((megabytes+spareMegabytes)*megabyte/(1<<20))))
	}
	return options
}

// queued has the ids of this folder's runs that wait in the queue, run or are about to be requeued.
// It also reports whether the user has any job there.
func (f *Folder) queued(ctx context.Context) (ids map[string]bool, busy bool, err error) {
	listing, err := slurm.Run(ctx, "squeue", "--noheader", "--all", "--array", "--user="+strconv.Itoa(os.Getuid()), "--format=%K %j")
	if err != nil {
		return nil, false, err
	}
	ids, err = f.listed(listing)
	return ids, listing != "", err
}

// ownJobName passes over the user's other jobs, whose names may be anything.
var ownJobName = regexp.MustCompile(fmt.Sprintf(`^%s[0-9a-f]{%d}$`, jobPrefix, idLength))

// listed reads squeue's lines, each an index and a job's name.
func (f *Folder) listed(listing string) (map[string]bool, error) {
	ids, arrays := map[string]bool{}, map[string]*array{}
	for line := range strings.Lines(listing) {
		number, name, _ := strings.Cut(strings.TrimSpace(line), " ")
		index, err := strconv.Atoi(number)
		if err != nil || index < 0 || !ownJobName.MatchString(name) {
			continue
		}
		if arrays[name] == nil {
			arrays[name] = &array{}
			// The job of another folder has no list here.
			if err := readJSON(f.slurmPath(name+".json"), arrays[name]); err != nil && !errors.Is(err, os.ErrNotExist) {
				return nil, err
			}
		}
		if index < len(arrays[name].Tasks) {
			ids[arrays[name].Tasks[index].ID] = true
		}
	}
	return ids, nil
}

// RunArrayTask performs the task of a stored array that Slurm's environment names, and reports
// whether the run is on record.
func RunArrayTask(ctx context.Context, list string, say func(string)) (done bool, err error) {
	var stored array
	if err := readJSON(list, &stored); err != nil {
		return false, err
	}
	index, err := strconv.Atoi(os.Getenv("SLURM_ARRAY_TASK_ID"))
	if err != nil || index < 0 || index >= len(stored.Tasks) {
		return false, fmt.Errorf("%s: SLURM_ARRAY_TASK_ID names none of its %d tasks", list, len(stored.Tasks))
	}
	f, err := Open(filepath.Dir(filepath.Dir(list)))
	if err != nil {
		return false, err
	}
	f.Log = say
	if _, err := f.perform(ctx, &stored.Tasks[index], true); err != nil {
		return false, err
	}
	return f.isDone(&stored.Tasks[index])
}
