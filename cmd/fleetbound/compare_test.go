package main

import (
	"context"
	"errors"
	"io"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/vrp"
)

// rehearse runs a minute's comparison on a fake clock, with act in place of each method. It
// returns each method's time limit and outcome.
func rehearse(ctx context.Context, t *testing.T, act func(fleetbound.Options) error, names ...string) (map[string]string, error) {
	t.Helper()
	limits := map[string]time.Duration{}
	c := &comparison{methodSelection: methodSelection{listed: names}}
	c.options.TimeLimit = time.Minute
	c.solve = func(_ context.Context, _ *vrp.Instance, options fleetbound.Options) (*fleetbound.Result, error) {
		limits[options.Method] = options.TimeLimit
		return nil, act(options)
	}
	entries, err := c.entries(nil)
	if err != nil {
		t.Fatal(err)
	}
	synctest.Test(t, func(*testing.T) { err = c.runAll(ctx, nil, entries, &console{out: io.Discard, started: time.Now()}) })
	outcomes := map[string]string{}
	for _, entry := range entries {
		outcomes[entry.Method] = string(entry.Outcome)
		if entry.Outcome != report.Skipped {
			outcomes[entry.Method] += " within " + limits[entry.Method].String()
		}
	}
	return outcomes, err
}

func TestCompareSharesTheTimeAndOutlivesAFailure(t *testing.T) {
	broken := errors.New("broken")
	got, err := rehearse(t.Context(), t, func(options fleetbound.Options) error {
		if options.Method == "cw" {
			return broken
		}
		time.Sleep(options.TimeLimit)
		return nil
	}, "auto", "cw", "heuristic", "ils-rvnd")
	want := map[string]string{
		"cw": "failed within 15s", "heuristic": "finished within 15s", "ils-rvnd": "finished within 15s", "auto": "finished within 30s",
	}
	if diff := cmp.Diff(want, got); diff != "" || !errors.Is(err, broken) {
		t.Error(diff, err)
	}
}

func TestCompareKeepsWhatIsDoneWhenInterrupted(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	got, err := rehearse(ctx, t, func(options fleetbound.Options) error {
		if options.Method == "heuristic" {
			interrupt()
		}
		return nil
	}, "cw", "heuristic")
	want := map[string]string{"cw": "finished within 20s", "heuristic": "interrupted within 20s", "auto": "skipped"}
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Error(diff, err)
	}
}
