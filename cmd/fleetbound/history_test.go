package main

import (
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/fleetbound/fleetbound"
)

func TestProgressLinesMatchTheSampleAndSkipRepeats(t *testing.T) {
	var lines strings.Builder
	c := &console{out: io.Discard, events: &lines}
	c.update(fleetbound.Progress{Elapsed: 250 * time.Millisecond, LowerBound: new(12.5)})
	c.update(fleetbound.Progress{Elapsed: 500 * time.Millisecond, Cost: new(20.0), LowerBound: new(12.5)})
	c.update(fleetbound.Progress{Elapsed: 750 * time.Millisecond, Cost: new(20.0), LowerBound: new(12.5)})
	c.update(fleetbound.Progress{Elapsed: time.Second, Cost: new(20.0), LowerBound: new(20.0)})
	want, err := os.ReadFile("testdata/progress.jsonl")
	if err != nil || lines.String() != string(want) {
		t.Errorf("%v; got\n%swant\n%s", err, lines.String(), want)
	}
	if first, second := c.takeHistory(), c.takeHistory(); len(first) != 3 || len(second) != 0 {
		t.Errorf("histories of %d and %d points, want 3 and 0", len(first), len(second))
	}
}

func TestALongHistoryKeepsItsEndsAndItsOrder(t *testing.T) {
	const steps = 5 * maxHistory
	var h history
	for step := range steps {
		h.add(fleetbound.Progress{LowerBound: new(float64(step))})
	}
	if len(h) > maxHistory || *h[0].LowerBound != 0 || *h[len(h)-1].LowerBound != steps-1 {
		t.Fatalf("%d points from %v to %v", len(h), *h[0].LowerBound, *h[len(h)-1].LowerBound)
	}
	for at := 1; at < len(h); at++ {
		if *h[at].LowerBound <= *h[at-1].LowerBound {
			t.Fatalf("point %d is out of order", at)
		}
	}
}
