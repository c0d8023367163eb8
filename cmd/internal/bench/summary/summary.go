// Package summary sums up a campaign's records: gaps, shifted geometric means, performance
// profiles, and the claims that contradict what is known.
package summary

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/bench"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
)

// The shifts keep instances that take next to no time, or have next to no gap, from deciding a mean.
const secondsShift, gapShift = 1, 0.01

// Report is a campaign so far. Its JSON form is the command line's. Gaps are fractions.
type Report struct {
	FormatVersion int             `json:"format_version"`
	Missing       int             `json:"missing"`
	Failures      []Failure       `json:"failures"`
	Methods       []MethodSummary `json:"methods"`
	Instances     []Instance      `json:"instances"`
	// CostProfile compares mean costs, and TimeProfile mean times to a proof.
	CostProfile []report.Profile `json:"cost_profile"`
	TimeProfile []report.Profile `json:"time_profile"`
	Runs        []*Run           `json:"runs"`
}

// Instance is what is known of one, and how each method did on it.
type Instance struct {
	Name      string          `json:"name"`
	Reference *float64        `json:"reference"`
	BestCost  *float64        `json:"best_cost"`
	BestBound *float64        `json:"best_bound"`
	Methods   []MethodSummary `json:"methods"`
}

// Run is a record's figures. Its outcome is "missing" if there is no record.
type Run struct {
	ID            string            `json:"id"`
	Instance      string            `json:"instance"`
	Label         string            `json:"label"`
	Seed          uint64            `json:"seed"`
	Outcome       bench.Outcome     `json:"outcome"`
	Status        fleetbound.Status `json:"status,omitempty"`
	Cost          *float64          `json:"cost"`
	LowerBound    *float64          `json:"lower_bound"`
	Seconds       float64           `json:"seconds"`
	PeakMegabytes float64           `json:"peak_megabytes"`
	// AboveReference and BelowReference are the cost's and the bound's distance, over the reference.
	AboveReference *float64 `json:"above_reference"`
	BelowReference *float64 `json:"below_reference"`
	// Gap is (cost − the campaign's best bound) / cost.
	Gap *float64 `json:"gap"`

	message   string
	outside   bool
	timeLimit float64
}

const missing bench.Outcome = "missing"

func (r *Run) proved() bool {
	return r.Status == fleetbound.Optimal || r.Status == fleetbound.Infeasible
}

// MethodSummary sums up a method's recorded runs. Each mean is over the runs that have its figure.
type MethodSummary struct {
	Label          string   `json:"label"`
	Runs           int      `json:"runs"`
	Plans          int      `json:"plans"`
	Proofs         int      `json:"proofs"`
	Cost           *float64 `json:"mean_cost"`
	AboveReference *float64 `json:"mean_above_reference"`
	BelowReference *float64 `json:"mean_below_reference"`
	Gap            *float64 `json:"mean_gap"`
	ShiftedGap     *float64 `json:"shifted_geometric_mean_gap"`
	Seconds        *float64 `json:"mean_seconds"`
	// ShiftedSeconds is the time to a proof: a run without one counts as its limit.
	ShiftedSeconds *float64 `json:"shifted_geometric_mean_seconds"`
	PeakMegabytes  float64  `json:"peak_megabytes"`
}

// New sums up a resolved campaign. find returns a run's record, or nil.
func New(c *bench.Campaign, tasks []bench.Task, find func(id string) (*bench.Record, error)) (*Report, error) {
	r := &Report{FormatVersion: 1, Failures: []Failure{}}
	byInstance := map[string][]*Run{}
	for _, task := range tasks {
		record, err := find(task.ID)
		if err != nil {
			return nil, err
		}
		run := newRun(&task.Run, record)
		if r.Runs = append(r.Runs, run); record == nil {
			r.Missing++
		} else {
			byInstance[run.Instance] = append(byInstance[run.Instance], run)
		}
	}
	for _, known := range c.Instances {
		runs := byInstance[known.Name]
		in := measure(&known, runs)
		in.Methods = summariseMethods(c.Methods, runs)
		r.Instances, r.Failures = append(r.Instances, in), append(r.Failures, failures(&known, in.BestCost, runs)...)
	}
	r.Methods = summariseMethods(c.Methods, r.Runs)
	r.CostProfile, r.TimeProfile = r.profiles(costScore), r.profiles(timeScore)
	return r, nil
}

func newRun(run *bench.Run, record *bench.Record) *Run {
	r := &Run{
		ID: run.ID, Instance: run.Instance, Label: run.Label, Seed: run.Options.Seed, Outcome: missing,
		outside: run.Options.Exec != nil, timeLimit: run.Options.TimeLimit,
	}
	if record == nil {
		return r
	}
	r.Outcome, r.message, r.Seconds, r.PeakMegabytes = record.Outcome, record.Message, record.Seconds, record.PeakMegabytes
	if result := record.Result; result != nil {
		r.Status, r.Cost, r.LowerBound = result.Status, result.Cost, result.LowerBound
	}
	return r
}

// measure gives an instance's runs their gaps.
func measure(known *bench.Instance, runs []*Run) Instance {
	in := Instance{
		Name: known.Name, Reference: known.Value,
		BestCost:  aggregate(runs, func(r *Run) *float64 { return r.Cost }, slices.Min),
		BestBound: aggregate(runs, func(r *Run) *float64 { return r.LowerBound }, slices.Max),
	}
	for _, r := range runs {
		r.AboveReference, r.BelowReference = excess(r.Cost, in.Reference, in.Reference), excess(in.Reference, r.LowerBound, in.Reference)
		if r.Gap = excess(r.Cost, in.BestBound, r.Cost); r.Gap != nil {
			*r.Gap = max(*r.Gap, 0)
		}
	}
	return in
}

// excess is (high − low) / base, or nil where there is no such number. The base is one of the two.
func excess(high, low, base *float64) *float64 {
	const leastBase = 1e-100 // the quotient might overflow below it
	switch {
	case high == nil || low == nil:
		return nil
	case *high == *low:
		return new(0.0)
	case *base < leastBase:
		return nil
	}
	return new((*high - *low) / *base)
}

func summariseMethods(methods []bench.Method, runs []*Run) []MethodSummary {
	byLabel := map[string][]*Run{}
	for _, r := range runs {
		if r.Outcome != missing {
			byLabel[r.Label] = append(byLabel[r.Label], r)
		}
	}
	list := []MethodSummary{}
	for _, m := range methods {
		if own := byLabel[m.Label]; own != nil {
			list = append(list, summariseMethod(m.Label, own))
		}
	}
	return list
}

func summariseMethod(label string, runs []*Run) MethodSummary {
	gap := func(r *Run) *float64 { return r.Gap }
	s := MethodSummary{
		Label: label, Runs: len(runs),
		Cost:           aggregate(runs, func(r *Run) *float64 { return r.Cost }, mean),
		AboveReference: aggregate(runs, func(r *Run) *float64 { return r.AboveReference }, mean),
		BelowReference: aggregate(runs, func(r *Run) *float64 { return r.BelowReference }, mean),
		Gap:            aggregate(runs, gap, mean),
		ShiftedGap:     aggregate(runs, gap, shiftedGeometricMean(gapShift)),
		Seconds:        aggregate(runs, func(r *Run) *float64 { return &r.Seconds }, mean),
		ShiftedSeconds: aggregate(runs, chargedSeconds, shiftedGeometricMean(secondsShift)),
	}
	for _, r := range runs {
		if s.PeakMegabytes = max(s.PeakMegabytes, r.PeakMegabytes); r.Cost != nil {
			s.Plans++
		}
		if r.proved() {
			s.Proofs++
		}
	}
	return s
}

func chargedSeconds(r *Run) *float64 {
	if r.proved() {
		return new(min(r.Seconds, r.timeLimit))
	}
	return &r.timeLimit
}

// aggregate sums up a figure of the runs that have it. It is nil if none has.
func aggregate(runs []*Run, figure func(*Run) *float64, summary func([]float64) float64) *float64 {
	var values []float64
	for _, r := range runs {
		if value := figure(r); value != nil {
			values = append(values, *value)
		}
	}
	if values == nil {
		return nil
	}
	return new(summary(values))
}

func mean(values []float64) float64 { return stat.Mean(values, nil) }

// shiftedGeometricMean is exp(mean(ln(value + shift))) − shift.
func shiftedGeometricMean(shift float64) func([]float64) float64 {
	return func(values []float64) float64 {
		var sum float64
		for _, value := range values {
			sum += math.Log1p(value / shift)
		}
		return shift * math.Expm1(sum/float64(len(values)))
	}
}
