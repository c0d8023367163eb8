// Package bench runs instances × methods × seeds, on this machine or on Slurm, and keeps one
// record for each run.
//
// A run is named by a hash of all that decides its result. It is made under a file lock, and its
// record appears by a rename. So any number of drivers, killed at any moment, lose no finished
// run and repeat none.
package bench

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"
)

const (
	fileFormatVersion = 1
	// maxSeconds is ten years, which keeps sums of times far from overflow.
	maxSeconds = 3.2e8
)

// Campaign is what to run. Its JSON form is the campaign file. Times are in seconds.
type Campaign struct {
	FormatVersion int `json:"format_version"`
	// References names a references.csv. With it, an instance's file may be a pattern for its rows.
	References string     `json:"references"`
	Instances  []Instance `json:"instances"`
	Methods    []Method   `json:"methods"`
	Seeds      []uint64   `json:"seeds"`
	TimeLimit  float64    `json:"time_limit"`
	// Threads is 0 for all cores.
	Threads int `json:"threads"`
	// Grace is how long after its time limit a run is killed.
	Grace     float64 `json:"grace"`
	MemoryCap float64 `json:"memory_cap_megabytes"`
	// CheckpointInterval is 0 for no checkpoints.
	CheckpointInterval float64 `json:"checkpoint_interval"`
	// Base is the folder from which relative paths start, and in which the runs work.
	Base string `json:"base"`
}

// New returns a campaign that has only the defaults.
func New() *Campaign {
	return &Campaign{
		FormatVersion: fileFormatVersion, Seeds: []uint64{0}, TimeLimit: 60, Threads: 1,
		Grace: 10, MemoryCap: 5000, CheckpointInterval: 10,
	}
}

// Method is a way to solve: one of fleetbound's, or with Exec an outside command.
type Method struct {
	Label string `json:"label"`
	// Command is solve or bound.
	Command string   `json:"command"`
	Method  string   `json:"method"`
	Flags   []string `json:"flags"`
	// Program is another build of fleetbound.
	Program string   `json:"program"`
	Exec    []string `json:"exec"`
	// NoPlan says that the outside command is only to be timed.
	NoPlan bool `json:"no_plan"`
	// Version tells apart what the program's hash does not, such as a script's libraries.
	Version   string   `json:"version"`
	TimeLimit float64  `json:"time_limit"`
	Seeds     []uint64 `json:"seeds"`
	// Instances, if there are any, are the names or patterns of the only ones to run on.
	Instances []string `json:"instances"`
}

// Outside reports whether the method is an outside command.
func (m *Method) Outside() bool { return m.Exec != nil }

func (m *Method) covers(instance string) bool {
	return len(m.Instances) == 0 || slices.ContainsFunc(m.Instances, func(pattern string) bool { return matches(pattern, instance) })
}

// matches reports whether a pattern is the name itself, a folder above it, or a glob for it.
func matches(pattern, name string) bool {
	globbed, _ := path.Match(pattern, name)
	return globbed || pattern == name || strings.HasPrefix(name, strings.TrimRight(pattern, "/")+"/")
}

// Resolve checks the campaign, fills in its methods' defaults and replaces patterns by instances.
func (c *Campaign) Resolve() error {
	switch {
	case len(c.Instances) == 0:
		return errors.New("instances: there are none")
	case len(c.Methods) == 0:
		return errors.New("methods: there are none")
	case c.Threads < 0:
		return errors.New("threads: give a number of cores, or 0 for all")
	case c.MemoryCap <= 0:
		return errors.New("memory_cap_megabytes: give a size above zero")
	}
	if err := cmp.Or(checkTime("time_limit", c.TimeLimit), checkTime("grace", c.Grace),
		checkTime("checkpoint_interval", cmp.Or(c.CheckpointInterval, 1)), checkSeeds(c.Seeds), c.resolveInstances()); err != nil {
		return err
	}
	for at := range c.Methods {
		m := &c.Methods[at]
		if err := c.resolveMethod(m); err != nil {
			return fmt.Errorf("method %q: %w", m.Label, err)
		}
		if slices.ContainsFunc(c.Methods[:at], func(other Method) bool { return other.Label == m.Label }) {
			return fmt.Errorf("two methods have the label %q", m.Label)
		}
	}
	return nil
}

func checkTime(field string, seconds float64) error {
	if seconds <= 0 || seconds > maxSeconds {
		return fmt.Errorf("%s: give seconds above zero, and at most ten years", field)
	}
	return nil
}

func checkSeeds(seeds []uint64) error {
	if len(seeds) == 0 || len(slices.Compact(slices.Sorted(slices.Values(seeds)))) < len(seeds) {
		return errors.New("seeds: give at least one, and none twice")
	}
	return nil
}

func (c *Campaign) resolveMethod(m *Method) error {
	if m.TimeLimit = cmp.Or(m.TimeLimit, c.TimeLimit); m.Seeds == nil {
		m.Seeds = c.Seeds
	}
	resolveKind := m.resolveOwn
	if m.Outside() {
		resolveKind = m.resolveOutside
	}
	if err := cmp.Or(resolveKind(), checkTime("time_limit", m.TimeLimit), checkSeeds(m.Seeds)); err != nil {
		return err
	}
	for _, pattern := range m.Instances {
		if !slices.ContainsFunc(c.Instances, func(in Instance) bool { return matches(pattern, in.Name) }) {
			return fmt.Errorf("instances: none is named %q", pattern)
		}
	}
	return nil
}

func (m *Method) resolveOwn() error {
	m.Command = cmp.Or(m.Command, "solve")
	m.Method = cmp.Or(flagValue(m.Flags, "method"), m.Method, "auto")
	m.Label = cmp.Or(m.Label, m.Method)
	switch {
	case m.Command != "solve" && m.Command != "bound":
		return fmt.Errorf("command: give solve or bound, not %q; an outside command goes in exec", m.Command)
	case m.NoPlan:
		return errors.New("no_plan is for an outside command")
	}
	// Runs of one instance are held against each other, so they must solve the same problem.
	if flag := firstFlag(m.Flags, instanceFlags); flag != "" {
		return fmt.Errorf("--%s changes the problem, so it belongs to an instance's flags", flag)
	}
	return cmp.Or(checkNotReserved(m.Flags), checkPlaceholders(m.Flags))
}

func (m *Method) resolveOutside() error {
	if len(m.Exec) == 0 {
		return errors.New("exec: give a program and its arguments")
	}
	m.Label = cmp.Or(m.Label, path.Base(m.Exec[0]))
	switch {
	case m.Command != "" || m.Method != "" || m.Program != "" || m.Flags != nil:
		return errors.New("exec excludes command, method, flags and program")
	case !m.NoPlan && !strings.Contains(strings.Join(m.Exec, " "), "{plan}"):
		return errors.New("exec: no argument has {plan}, the file to which the command writes its plan")
	}
	return checkPlaceholders(m.Exec)
}

var (
	instanceFlags = []string{"rounding", "open", "vehicles", "partial", "fleet", "depots", "distances", "durations", "column", "ignore", "depot", "osrm", "encoding"}
	reservedFlags = []string{"time-limit", "seed", "checkpoint", "checkpoint-interval", "json"}

	placeholders = []string{"{instance}", "{seed}", "{time_limit}", "{threads}", "{plan}", "{work}"}
	// A shell's ${variable} is no placeholder.
	placeholderSyntax = regexp.MustCompile(`\$?\{[a-z_-]+\}`)
)

func checkNotReserved(flags []string) error {
	if flag := firstFlag(flags, reservedFlags); flag != "" {
		return fmt.Errorf("--%s is set by the campaign", flag)
	}
	return nil
}

func checkPlaceholders(arguments []string) error {
	for _, found := range placeholderSyntax.FindAllString(strings.Join(arguments, " "), -1) {
		if found[0] != '$' && !slices.Contains(placeholders, found) {
			return fmt.Errorf("there is no placeholder %s; there are %s", found, strings.Join(placeholders, ", "))
		}
	}
	return nil
}

// firstFlag returns the first of the names that is among the arguments, or "".
func firstFlag(arguments, names []string) string {
	for _, argument := range arguments {
		flag, _, _ := strings.Cut(argument, "=")
		if name, isFlag := strings.CutPrefix(flag, "--"); isFlag && slices.Contains(names, name) {
			return name
		}
	}
	return ""
}

// flagValue returns what a flag is last set to, or "".
func flagValue(arguments []string, name string) (value string) {
	for at, argument := range arguments {
		if joined, found := strings.CutPrefix(argument, "--"+name+"="); found {
			value = joined
		} else if argument == "--"+name && at+1 < len(arguments) {
			value = arguments[at+1]
		}
	}
	return value
}
