package methods

import (
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/heuristics"
	"github.com/fleetbound/fleetbound/internal/methods/ilssp"
)

func TestILSDefaultsAreThePapers(t *testing.T) {
	want := ilssp.Config{MaxTime: time.Minute, MaxRootGap: 0.02, ILS: heuristics.ILSOptions{
		Restarts: 30, StartPatience: 1000, MaxGamma: 1.7, Swaps: 0.5, Shifts: 1, Trials: 2,
	}}
	if diff := cmp.Diff(want, new(run).hybridConfig()); diff != "" {
		t.Error(diff)
	}
}

func TestEveryILSParameterArrives(t *testing.T) {
	r := &run{Options: Options{Iterations: 99, Parameters: map[string]string{
		"restarts": "3", "patience": "0", "start-patience": "5", "insertion-gamma": "0.6", "swaps": "0.7", "shifts": "0.8",
		"trials": "9", "sp-seconds": "1.5", "sp-root-gap": "0.25",
	}}}
	want := ilssp.Config{MaxTime: 1500 * time.Millisecond, MaxRootGap: 0.25, ILS: heuristics.ILSOptions{
		Restarts: 3, Patience: heuristics.None, StartPatience: 5, MaxGamma: 0.6, Swaps: 0.7, Shifts: 0.8, Trials: 9,
	}}
	if diff := cmp.Diff(want, r.hybridConfig()); diff != "" {
		t.Error(diff)
	}
	delete(r.Parameters, "restarts")
	if got := r.ilsOptions().Restarts; got != 99 {
		t.Errorf("99 iterations gave %d restarts", got)
	}
}
