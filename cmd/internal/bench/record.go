package bench

import (
	"encoding/json"
	"os"
	"regexp"
	"runtime"

	"github.com/fleetbound/fleetbound"
)

// recordFormatVersion follows that of the lines which the scripts in bench/ once wrote.
const recordFormatVersion = 2

// Outcome says how a run ended.
type Outcome string

// Only a finished run has a result. One that was refused or ended in an error is tried again.
const (
	Finished    Outcome = "finished"
	InvalidPlan Outcome = "invalid-plan"
	TimeCap     Outcome = "time-cap"
	MemoryCap   Outcome = "memory-cap"
	Refused     Outcome = "refused"
	Error       Outcome = "error"
)

// Record is a run that has ended.
type Record struct {
	FormatVersion int `json:"format_version"`
	Run
	Driver  Driver  `json:"driver"`
	Machine Machine `json:"machine"`
	Outcome Outcome `json:"outcome"`
	Message string  `json:"message,omitempty"`
	// Seconds is wall time, with that of the attempts which the run resumed from.
	Seconds       float64 `json:"seconds"`
	PeakMegabytes float64 `json:"peak_megabytes"`
	Resumptions   int     `json:"resumptions"`
	Ended         string  `json:"ended"`
	// Result, for an outside command, has only what the checker found.
	Result *fleetbound.Result `json:"result"`
	// Output is what an outside command printed, if that is a small JSON value. It is not believed.
	Output json.RawMessage `json:"output,omitempty"`
}

// largestFigure is above any cost of a valid instance, and keeps a report's sums finite.
const largestFigure = 1e60

func (r *Record) isPlausible() bool {
	within := func(figure *float64, least float64) bool {
		return figure == nil || *figure >= least && *figure <= largestFigure
	}
	return within(&r.Seconds, 0) && (r.Result == nil || within(r.Result.Cost, 0) && within(r.Result.LowerBound, -largestFigure))
}

// Driver is the fleetbound that made the run, and checked an outside command's plan.
type Driver struct {
	Version string `json:"version"`
	Build   string `json:"build"`
}

// Machine is where a run ended.
type Machine struct {
	Host      string `json:"host"`
	System    string `json:"system"`
	Processor string `json:"processor"`
	// Cores counts those that the run was allowed.
	Cores    int    `json:"cores"`
	SlurmJob string `json:"slurm_job,omitempty"`
}

var processorLine = regexp.MustCompile(`(?m)^model name\s*: (.*)$`)

func thisMachine() Machine {
	m := Machine{System: runtime.GOOS + "/" + runtime.GOARCH, Cores: runtime.NumCPU(), SlurmJob: os.Getenv("SLURM_JOB_ID")}
	m.Host, _ = os.Hostname()
	description, _ := os.ReadFile("/proc/cpuinfo")
	if found := processorLine.FindSubmatch(description); found != nil {
		m.Processor = string(found[1])
	}
	return m
}

// Describe says in a few words what came of the run.
func (r *Record) Describe() string {
	if r.Result != nil && (r.Options.Exec == nil || r.Result.Cost != nil) {
		return string(r.Result.Status)
	}
	return string(r.Outcome)
}
