package summary

import (
	"encoding/json"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/bench"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
)

// ran has no cost or bound where that is 0.
func ran(instance, label string, status fleetbound.Status, cost, bound, seconds float64) *bench.Record {
	orNil := func(value float64) *float64 {
		if value == 0 {
			return nil
		}
		return &value
	}
	return &bench.Record{
		Run: bench.Run{Instance: instance, Label: label, Options: bench.Options{TimeLimit: 15}}, Outcome: bench.Finished, Seconds: seconds,
		Result: &fleetbound.Result{Status: status, Cost: orNil(cost), LowerBound: orNil(bound)},
	}
}

func reportOf(t *testing.T, instances []bench.Instance, records ...*bench.Record) *Report {
	var tasks []bench.Task
	byID := map[string]*bench.Record{}
	for at, record := range records {
		record.ID = strconv.Itoa(at)
		tasks, byID[record.ID] = append(tasks, bench.Task{Run: record.Run}), record
	}
	c := &bench.Campaign{Instances: instances, Methods: []bench.Method{{Label: "x"}, {Label: "y|z"}}}
	r, err := New(c, tasks, func(id string) (*bench.Record, error) { return byID[id], nil })
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func twoByTwo(t *testing.T) *Report {
	return reportOf(t, []bench.Instance{{Name: "a", Value: new(100.0)}, {Name: "b"}},
		ran("a", "x", fleetbound.Optimal, 100, 100, 3), ran("a", "y|z", fleetbound.Optimal, 100, 100, 1),
		ran("b", "x", fleetbound.Feasible, 50, 46, 15), ran("b", "y|z", fleetbound.Feasible, 200, 0, 2))
}

func TestFigures(t *testing.T) {
	r := twoByTwo(t)
	want := MethodSummary{
		Label: "x", Runs: 2, Plans: 2, Proofs: 1, Cost: new(75.0), AboveReference: new(0.0), BelowReference: new(0.0), Seconds: new(9.0),
		Gap:            new(0.04), // of 0 and 4/50
		ShiftedGap:     new(0.02), // √(1% × 9%) − 1%
		ShiftedSeconds: new(7.0),  // √(4 × 16) − 1
	}
	near := cmpopts.EquateApprox(1e-12, 0)
	for _, difference := range []string{
		cmp.Diff(want, r.Methods[0], near),
		cmp.Diff(new(0.77), r.Runs[3].Gap, near), // by the other method's bound
		cmp.Diff([]report.Profile{{Label: "x", Steps: []report.Step{{Ratio: 1, Share: 1}}}, {Label: "y|z", Steps: []report.Step{{Ratio: 1, Share: 0.5}, {Ratio: 4, Share: 1}}}}, r.CostProfile),
		cmp.Diff([]report.Profile{{Label: "x", Steps: []report.Step{{Ratio: 3, Share: 0.5}}}, {Label: "y|z", Steps: []report.Step{{Ratio: 1, Share: 0.5}}}}, r.TimeProfile),
	} {
		if difference != "" {
			t.Error(difference)
		}
	}
	if text := r.Text(true); !strings.Contains(text, `| b | y\|z | 1/1 | 0/1 | - | 46.00 | 200.00 | - | 77.000 | 2.00 |`) {
		t.Error(text)
	}
}

func TestTheSampleReport(t *testing.T) {
	var want, got any
	sample, err := os.ReadFile("testdata/report.json")
	written, _ := json.MarshalIndent(twoByTwo(t), "", "  ")
	if err != nil || json.Unmarshal(sample, &want) != nil || json.Unmarshal(written, &got) != nil || !cmp.Equal(want, got, cmpopts.EquateApprox(1e-12, 0)) {
		t.Errorf("%v; the report is\n%s", err, written)
	}
}

func TestFalseClaimsFailAndWeakOnesPass(t *testing.T) {
	known, proven := bench.Instance{Value: new(100.0)}, bench.Instance{Value: new(100.0), Kind: bench.KindOptimal}
	capped, cappedOutside := &bench.Record{Outcome: bench.TimeCap}, &bench.Record{Outcome: bench.TimeCap}
	cappedOutside.Options.Exec = []string{"theirs"}
	run := func(status fleetbound.Status, cost, bound float64) *bench.Record {
		return ran("", "x", status, cost, bound, 1)
	}
	for at, c := range []struct {
		instance bench.Instance
		record   *bench.Record
		want     string
	}{
		{known, run(fleetbound.Feasible, 120, 100.009), ""},
		{known, run(fleetbound.Feasible, 120, 100.02), "the bound 100.02 is above the reference 100"},
		{known, run(fleetbound.Optimal, 120, 50), "120 is called optimal"},
		{known, run(fleetbound.Infeasible, 0, 0), "called infeasible"},
		{known, run(fleetbound.Feasible, 99, 0), ""},
		{proven, run(fleetbound.Feasible, 99, 0), "below the proven optimum"},
		{bench.Instance{}, run(fleetbound.Unknown, 0, 150), ""},
		{bench.Instance{}, run(fleetbound.Unknown, 0, 150.001), "the bound 150.001 is above a checked plan of cost 150"},
		{bench.Instance{Kind: bench.KindInfeasible}, run(fleetbound.Infeasible, 0, 0), "for an infeasible instance"},
		{known, capped, "killed at the time-cap"},
		{known, cappedOutside, ""},
	} {
		var messages string
		for _, failure := range reportOf(t, []bench.Instance{c.instance}, c.record, run(fleetbound.Feasible, 150, 0)).Failures {
			messages += failure.Message
		}
		if !strings.Contains(messages, c.want) || (messages == "") != (c.want == "") {
			t.Errorf("case %d: got %q, want %q", at, messages, c.want)
		}
	}
}

func TestARunThatOutlivedACrashCountsAndFails(t *testing.T) {
	crashed := ran("a", "x", fleetbound.Feasible, 100, 90, 3)
	crashed.Message = "the solver crashed"
	r := reportOf(t, []bench.Instance{{Name: "a"}}, crashed)
	want := []Failure{{"0", bench.Error, "a, x, seed 0: the solver crashed"}}
	if diff := cmp.Diff(want, r.Failures); diff != "" || r.Instances[0].BestCost == nil {
		t.Error(diff, r.Instances[0].BestCost)
	}
}
