package bench

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// idLength is in hexadecimal digits. Among a million runs, two would share an id once in 10¹² campaigns.
const idLength = 20

// Options are all that decides a run's result, but for the machine. Their hash is the run's id.
type Options struct {
	// InstanceFile is without its folder, so that a campaign can move.
	InstanceFile string `json:"instance_file"`
	// InputHash covers the instance, its tables and any plan to start from.
	InputHash     string   `json:"input_sha256"`
	InstanceFlags []string `json:"instance_flags,omitempty"`
	Command       string   `json:"command,omitempty"`
	Method        string   `json:"method,omitempty"`
	Flags         []string `json:"flags,omitempty"`
	Exec          []string `json:"exec,omitempty"`
	// Build is the SHA-256 of the program that solves.
	Build              string  `json:"build"`
	Version            string  `json:"version,omitempty"`
	Seed               uint64  `json:"seed"`
	Threads            int     `json:"threads"`
	TimeLimit          float64 `json:"time_limit"`
	Grace              float64 `json:"grace"`
	MemoryCap          float64 `json:"memory_cap_megabytes"`
	CheckpointInterval float64 `json:"checkpoint_interval"`
}

// Run is one method on one instance with one seed.
type Run struct {
	ID       string  `json:"id"`
	Instance string  `json:"instance"`
	Label    string  `json:"label"`
	Options  Options `json:"options"`
}

func (r *Run) String() string {
	return fmt.Sprintf("%s, %s, seed %d", r.Instance, r.Label, r.Options.Seed)
}

// Task is a run with what it takes to make it.
type Task struct {
	Run
	Base string `json:"base"`
	// Inputs are the instance's file, and then the others that InputHash covers.
	Inputs []string `json:"inputs"`
	// Program is "" for the build that drives the campaign.
	Program string `json:"program"`
	// Supersedes is when the failed attempt ended that this task is to replace, if any. A later
	// failure is another driver's try at the same task.
	Supersedes string `json:"supersedes"`
}

// Tasks lists the runs of a resolved campaign. The methods take turns, so that a machine whose
// speed drifts treats them alike.
func (c *Campaign) Tasks(ownBuild string) ([]Task, error) {
	hashes, turns := hashCache{}, 0
	programs := make([]string, len(c.Methods))
	for at, m := range c.Methods {
		var err error
		if programs[at], err = c.findProgram(&m); err != nil {
			return nil, fmt.Errorf("method %q: %w", m.Label, err)
		}
		turns = max(turns, len(m.Seeds))
	}
	var tasks []Task
	for _, in := range c.Instances {
		for turn := range turns {
			for at, m := range c.Methods {
				if turn >= len(m.Seeds) || !m.covers(in.Name) {
					continue
				}
				task := Task{Run: Run{Instance: in.Name, Label: m.Label, Options: c.options(&in, &m, m.Seeds[turn])}, Base: c.Base, Inputs: c.inputs(&in, &m), Program: programs[at]}
				if err := task.identify(hashes, ownBuild); err != nil {
					return nil, err
				}
				tasks = append(tasks, task)
			}
		}
	}
	return tasks, nil
}

func (c *Campaign) findProgram(m *Method) (string, error) {
	program := m.Program
	if m.Outside() {
		program = m.Exec[0]
	} else if program == "" {
		return "", nil
	}
	if strings.Contains(program, "/") {
		program = c.absolute(program)
	}
	return exec.LookPath(program)
}

func (c *Campaign) options(in *Instance, m *Method, seed uint64) Options {
	o := Options{
		InstanceFile: filepath.Base(in.File), InstanceFlags: in.Flags,
		Command: m.Command, Method: m.Method, Flags: m.Flags, Exec: m.Exec, Version: m.Version,
		Seed: seed, Threads: c.Threads, TimeLimit: m.TimeLimit, Grace: c.Grace, MemoryCap: c.MemoryCap,
	}
	flags := slices.Concat(m.Flags, in.Flags)
	if threads, err := strconv.Atoi(flagValue(flags, "threads")); err == nil {
		o.Threads = threads
	}
	// Another build may not say that a signal ended it, and a certificate needs the whole proof.
	if m.Method == "auto" && m.Program == "" && flagValue(flags, "certificate") == "" {
		o.CheckpointInterval = c.CheckpointInterval
	}
	return o
}

func (c *Campaign) inputs(in *Instance, m *Method) []string {
	files := []string{in.File}
	for _, flag := range []string{"fleet", "depots", "distances", "durations", "start"} {
		if file := flagValue(slices.Concat(m.Flags, in.Flags), flag); file != "" && !placeholderSyntax.MatchString(file) {
			files = append(files, c.absolute(file))
		}
	}
	return files
}

func (t *Task) identify(hashes hashCache, ownBuild string) (err error) {
	if t.Options.InputHash, err = hashes.of(t.Inputs...); err != nil {
		return err
	}
	if t.Options.Build = ownBuild; t.Program != "" {
		if t.Options.Build, err = hashes.of(t.Program); err != nil {
			return err
		}
	}
	encoded, err := json.Marshal(t.Options)
	t.ID = shortHash(encoded)
	return err
}

func shortHash(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])[:idLength]
}

// hashCache has the SHA-256 of files' joined contents, by their joined names.
type hashCache map[string]string

func (h hashCache) of(paths ...string) (hash string, err error) {
	key := strings.Join(paths, "\x00")
	if h[key] == "" {
		h[key], err = hashFiles(paths...)
	}
	return h[key], err
}

func hashFiles(paths ...string) (string, error) {
	sum := sha256.New()
	for _, path := range paths {
		if err := copyFile(sum, path); err != nil {
			return "", err
		}
	}
	return hex.EncodeToString(sum.Sum(nil)), nil
}

func copyFile(to io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(to, file)
	return err
}

// checkUnchanged keeps a record from naming files that its run did not use.
func (t *Task) checkUnchanged() error {
	if err := checkHash(t.Options.InputHash, t.Inputs...); err != nil || t.Program == "" {
		return err
	}
	return checkHash(t.Options.Build, t.Program)
}

func checkHash(want string, paths ...string) error {
	if hash, err := hashFiles(paths...); err != nil || hash != want {
		return cmp.Or(err, fmt.Errorf("%s has changed since the campaign began", strings.Join(paths, " or ")))
	}
	return nil
}
